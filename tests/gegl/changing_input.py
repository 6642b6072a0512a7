"""Edits a buffer under a live graph, as GIMP does.  It runs alone, since GEGL reads its folders once."""
import numpy as np

import core
from gegl_graph import Graph
from pictures import scene, to_bytes

quiet, noisy = (to_bytes(scene(300, 200, 3, sigma)) for sigma in (3, 25))
with Graph("anneal:restore", quiet) as graph:
    for pixels in quiet, noisy:
        graph.set_input(pixels)
        parts = [graph.render((0, top, 300, 50)) for top in (150, 0, 100, 50)]
        assert np.array_equal(np.vstack([parts[1], parts[3], parts[2], parts[0]]), core.apply("restore", pixels))
