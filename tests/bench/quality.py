"""Scores each filter at its defaults, and the installed peers at their best, as a Markdown table of mean PSNR.

Usage: make quality SUITES=FOLDER, which holds SUITE/clean/NAME.png and SUITE/damaged/NAME.png
"""
import functools
import shutil
import sys
from pathlib import Path

import numpy as np
from PIL import Image

import core
import peers

# Each peer's main setting, from gentle to strong.
PEERS = {
    "GEGL denoise-dct": ([3, 5, 7, 10, 14, 20, 28, 40, 56, 80], lambda v, p: peers.gegl(f"denoise-dct sigma={v}", p)),
    "GEGL median-blur": ([1, 2, 3], lambda v, p: peers.gegl(f"median-blur radius={v}", p)),
    "OpenCV non-local means": ([2, 3, 5, 7, 10, 14, 20, 28, 40], peers.non_local_means),
}
if shutil.which("gmic"):
    PEERS["G'MIC smooth"] = ([2, 5, 10, 20, 40, 80, 160], lambda v, p: peers.gmic(f"smooth {v},0.5,0.5,0.6,1.1", p))


def read_suite(folder):
    return [tuple(np.asarray(Image.open(folder / kind / path.name)) for kind in ("clean", "damaged"))
            for path in sorted((folder / "clean").glob("*.png"))]


def score(pairs, restore):
    return np.mean([core.psnr(clean, restore(damaged)) for clean, damaged in pairs])


def score_at_best(pairs, settings, peer):
    """Climbs to the best setting on every fourth picture, with the clean ones in hand."""
    trial = functools.cache(lambda i: score(pairs[::4], functools.partial(peer, settings[i])))
    best = len(settings) // 2
    for step in -1, 1:
        while 0 <= best + step < len(settings) and trial(best + step) > trial(best):
            best += step
    return score(pairs, functools.partial(peer, settings[best]))


def main(folder):
    suites = {path.parent.name: read_suite(path.parent) for path in sorted(Path(folder).glob("*/damaged"))}
    recipes = core.filters()
    recipes.insert(1, "restore quality=fast")

    def row(name, measure):
        print(f"| {name} | " + " | ".join(f"{measure(pairs):.2f}" for pairs in suites.values()) + " |", flush=True)

    print("| | " + " | ".join(suites) + " |\n" + "|---" * (len(suites) + 1) + "|")
    row("Input", lambda pairs: score(pairs, lambda same: same))
    for recipe in recipes:
        row(f"`{recipe}`", lambda pairs: score(pairs, functools.partial(core.apply, recipe)))
    for name, peer in PEERS.items():
        row(name, lambda pairs: score_at_best(pairs, *peer))


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
