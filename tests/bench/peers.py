"""Other programs' filters, on arrays of 8 bits and on the same threads as ours."""
import ctypes
import functools
import os
import subprocess
import tempfile
from ctypes import c_double, c_void_p
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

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


@functools.cache
def load_gegl():
    os.environ["GEGL_THREADS"] = str(THREADS)
    library = ctypes.CDLL("libgegl-0.4.so.0", ctypes.RTLD_GLOBAL)
    library.gegl_init(None, None)
    return library


def gegl(chain, pixels):
    """Runs a chain of operations, as the gegl command spells it, from memory to memory."""

    def call(name, *arguments):
        function = getattr(load_gegl(), name)
        function.restype = c_void_p
        return c_void_p(function(*arguments))

    pixels, result = np.ascontiguousarray(pixels), np.empty(pixels.shape, np.uint8)
    extent = (ctypes.c_int * 4)(0, 0, *pixels.shape[1::-1])
    pixel_format = call("babl_format", b"Y' u8" if pixels.ndim == 2 else b"R'G'B' u8")
    buffer, graph = call("gegl_buffer_new", extent, pixel_format), call("gegl_node_new")
    call("gegl_buffer_set", buffer, extent, 0, pixel_format, c_void_p(pixels.ctypes.data), 0)
    first = call("gegl_node_new_child", graph, b"operation", b"gegl:buffer-source", b"buffer", buffer, None)
    last = call("gegl_node_new_child", graph, b"operation", b"gegl:nop", None)
    call("gegl_create_chain", chain.encode(), first, last, c_double(0), 0, b"", None)
    call("gegl_node_blit", last, c_double(1), extent, pixel_format, c_void_p(result.ctypes.data), 0, 0)
    for each in graph, buffer:
        call("g_object_unref", each)
    return result
