"""Calls the core on NumPy arrays, through the library that `make` builds."""
import ctypes
import functools
import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ANNEAL_BUILD", SOURCE / "build")).resolve()
SAMPLE_TYPES = {"uint8": 0, "uint16": 1, "float32": 2}


@functools.cache
def library():
    return ctypes.CDLL(str(BUILD / ".libs" / "bridge.so"))


def filters():
    listing = subprocess.run([BUILD / "gimp-anneal", "--list"], capture_output=True, text=True, check=True)
    return [line.split()[0] for line in listing.stdout.splitlines()]


def pointer(array):
    return ctypes.c_void_p(array.ctypes.data)


def run(recipe, pixels, threads=0, result=None, selection=None):
    """Returns the result, in the type of `pixels`, and the core's report."""
    pixels = np.ascontiguousarray(pixels)
    result = np.empty_like(pixels) if result is None else result
    height, width, channels = np.atleast_3d(pixels).shape
    mask = None if selection is None else np.ascontiguousarray(selection, np.uint8)
    report = ctypes.create_string_buffer(4096)
    if not library().anneal_bridge_apply(
        recipe.encode(), pointer(pixels), None if mask is None else pointer(mask), pointer(result),
        width, height, channels, SAMPLE_TYPES[pixels.dtype.name], threads, report, len(report),
    ):
        raise ValueError(report.value.decode())
    return result, report.value.decode()


def run_network(file, planes, outputs):
    planes = np.ascontiguousarray(planes, np.float32)
    result = np.empty((outputs, *planes.shape[1:]), np.float32)
    assert library().anneal_bridge_network(file, len(file), pointer(planes), pointer(result), *planes.shape[:0:-1])
    return result


def cancel_delay(recipe, pixels, selection):
    """The longest that a run goes on after it is cancelled, at a few moments, in seconds."""
    delays, room = [], np.zeros_like(pixels)
    with ThreadPoolExecutor(1) as pool:
        for moment in 0.01, 0.04, 0.12, 0.3:
            outcome = pool.submit(run, recipe, pixels, 0, room, selection)
            time.sleep(moment)
            start = time.perf_counter()
            library().anneal_bridge_cancel()
            outcome.exception()
            delays.append(time.perf_counter() - start)
    return max(delays)


def apply(recipe, pixels, selection=None):
    return run(recipe, pixels, selection=selection)[0]


def apply_to_levels(recipe, levels):
    """For unrounded values on the scale of 0 to 255."""
    return apply(recipe, (levels / 255).astype(np.float32)).astype(float) * 255


def resolved(recipe, pixels):
    """The parameters of the recipe's last step, with every `auto` resolved."""
    words = run(recipe, pixels)[1].splitlines()[0].split("|")[-1].split()
    return dict(word.split("=") for word in words[1:])


def psnr(clean, result):
    error = np.mean((np.asarray(clean, float) - result) ** 2)
    return 10 * np.log10(255**2 / max(error, 255**2 * 1e-6))
