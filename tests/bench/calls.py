"""Times whole calls through the real GIMP, and measures the plug-in's peak memory.

Usage: calls.py [FOLDER OF PHOTOGRAPHS]
"""
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

import core
import scriptfu
from memory import MemoryWatch
from peers import gegl
from pictures import add_noise, to_bytes
from speed import CHAIN, SIGMA, mosaic, timed

STREAMED = ["perona-malik", "restore", "dust", "deblur radius=1.4", "directional iterations=5", "multiscale", CHAIN]


def call(gimp, pixels, work, runs):
    """The median seconds, and the plug-in's peak in MB.  Each run gets a new picture: a restored one is less work."""
    seconds = []
    with MemoryWatch(gimp.process.pid) as watch:
        for _ in range(runs):
            image, layer = gimp.open_pixels(pixels)
            gimp.image_undo_disable(image)
            seconds.append(timed(lambda: work(image, layer), 1)[0])
            gimp.image_delete(image)
    return np.median(seconds), watch.peak / 1e6


def main(folder=None):
    noisy = to_bytes(add_noise(mosaic(folder), SIGMA))
    with tempfile.TemporaryDirectory() as home:
        profile = scriptfu.make_profile(Path(home))
        shutil.copy(core.BUILD / "bench-copy", Path(profile["GIMP2_DIRECTORY"]) / "plug-ins")
        gimp = scriptfu.Gimp(profile)

        def recipe(text):
            return lambda _, layer: gimp.apply(layer, text)

        def copy_layer(*target):
            gimp.call("plug-in-bench-copy", 1, *target)

        copy = call(gimp, noisy, copy_layer, 7)[0]
        quick, best = call(gimp, noisy, recipe("perona-malik"), 7)[0], call(gimp, noisy, recipe("restore"), 3)[0]
        reduction, dct = (timed(lambda: gegl(chain, noisy), 1)[0]
                          for chain in ("noise-reduction iterations=10", f"denoise-dct sigma={SIGMA}"))
        print(f"\nThe whole call: a plug-in that copies takes {copy:.2f} s")
        print(f"  perona-malik {quick:.2f} s: {quick / copy:.2f} of the copy's time, and {reduction / quick:.0f}x"
              f" gegl:noise-reduction ({reduction:.1f} s)")
        print(f"  restore {best:.2f} s: {dct / best:.1f}x gegl:denoise-dct ({dct:.1f} s)")

        for small in noisy, noisy.astype(np.uint16) * 257:
            print(f"\n120 MP, {8 * small.itemsize} bits")
            huge = np.tile(small, (4, 3, 1))[:10000]
            for text in ["the copy", *(STREAMED if small.itemsize == 2 else STREAMED[:2])]:
                work = copy_layer if text == "the copy" else recipe(text)
                short, (long, peak) = call(gimp, small, work, 3)[0], call(gimp, huge, work, 1)
                print(f"  {text[:27]:28}{long:6.1f} s, {long / short:4.1f} times 12 MP; {peak:4.0f} MB", flush=True)
        gimp.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
