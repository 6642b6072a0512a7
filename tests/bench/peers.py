"""Other programs' filters, on arrays of 8 bits and on the same threads as ours."""
import os
import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from gegl_graph import Graph

THREADS = len(os.sched_getaffinity(0))
cv2.setNumThreads(THREADS)


def anisotropic_diffusion(pixels):
    return cv2.ximgproc.anisotropicDiffusion(pixels, 0.1, 0.08, 10)


def non_local_means(strength, pixels):
    if pixels.ndim == 2:
        return cv2.fastNlMeansDenoising(pixels, h=strength)
    return cv2.fastNlMeansDenoisingColored(pixels[..., ::-1], h=strength, hColor=strength)[..., ::-1]


def timed_gmic(command, pixels):
    """The seconds by G'MIC's own clock, which leaves out the files; and the result."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "picture.pnm"
        Image.fromarray(pixels).save(path)
        said = subprocess.run(
            ["gmic", "v", "-1", path, "start=$|", *command.split(), "v", "1", "echo", "seconds={$|-$start}", "v", "-1",
             "round", "cut", "0,255", "output", path],
            check=True, capture_output=True, text=True, env=os.environ | {"OMP_NUM_THREADS": str(THREADS)}).stderr
        return float(said.split("seconds=")[1].split()[0]), np.asarray(Image.open(path))


def gmic(command, pixels):
    return timed_gmic(command, pixels)[1]


def gegl(chain, pixels):
    os.environ["GEGL_THREADS"] = str(THREADS)
    with Graph(chain, pixels) as graph:
        return graph.render()
