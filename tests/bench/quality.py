"""Scores each filter at its defaults, and the installed peers at their best, as Markdown tables of mean PSNR.

Usage: make quality SUITES=FOLDER, which holds SUITE/clean/NAME.png and SUITE/damaged/NAME.png
"""
import functools
import shutil
import sys
from pathlib import Path

import numpy as np
from PIL import Image
from skimage.restoration import inpaint_biharmonic

import core
import peers
from pictures import blur, to_bytes

# Each peer's main setting, from gentle to strong.
DENOISERS = {
    "GEGL denoise-dct": ([3, 5, 7, 10, 14, 20, 28, 40, 56, 80], lambda v, p: peers.gegl(f"denoise-dct sigma={v}", p)),
    "GEGL median-blur": ([1, 2, 3], lambda v, p: peers.gegl(f"median-blur radius={v}", p)),
    "OpenCV non-local means": ([2, 3, 5, 7, 10, 14, 20, 28, 40], peers.non_local_means),
    "G'MIC smooth": ([2, 5, 10, 20, 40, 80, 160], lambda v, p: peers.gmic(f"smooth {v},0.5,0.5,0.6,1.1", p)),
}

# For each suite: our filter, and a peer.
REPAIRS = {
    "dust": ("dust", "G'MIC remove_hotpixels", [30, 20, 15, 10],
             lambda v, p: peers.gmic(f"remove_hotpixels 7,{v}%", p)),
    "holes": ("inpaint", "scikit-image biharmonic", [0],
              lambda _, p: to_bytes(255 * inpaint_biharmonic(p, magenta(p), channel_axis=2))),
    "halftone": ("descreen", "Gaussian blur", [1, 1.2, 1.4, 1.7, 2], lambda v, p: to_bytes(blur(p * 1.0, v))),
    "soft": ("deblur", "G'MIC Richardson-Lucy", [2, 4, 6, 9, 14],
             lambda v, p: peers.gmic(f"deblur_richardsonlucy 1.4,{v},1", p)),
}


def magenta(pixels):
    """The holes, in the suite of that name."""
    return (pixels == (255, 0, 255)).all(2)


def selection_for(recipe, pixels):
    return magenta(pixels) if recipe == "inpaint" else None


def read_suite(folder):
    return [tuple(np.asarray(Image.open(folder / kind / path.name)) for kind in ("clean", "damaged"))
            for path in sorted((folder / "clean").glob("*.png"))]


def score(pairs, restore):
    return np.mean([core.psnr(clean, restore(damaged)) for clean, damaged in pairs])


def score_recipe(pairs, recipe):
    return score(pairs, lambda pixels: core.apply(recipe, pixels, selection_for(recipe, pixels)))


def score_at_best(pairs, settings, peer):
    """Climbs to the best setting on every fourth picture, with the clean ones in hand."""
    trial = functools.cache(lambda i: score(pairs[::4], functools.partial(peer, settings[i])))
    best = len(settings) // 2
    for step in -1, 1:
        while 0 <= best + step < len(settings) and trial(best + step) > trial(best):
            best += step
    return score(pairs, functools.partial(peer, settings[best]))


def is_installed(peer):
    return not peer.startswith("G'MIC") or shutil.which("gmic")


def print_row(*cells):
    print("|", " | ".join(cell if isinstance(cell, str) else f"{cell:.2f}" for cell in cells), "|", flush=True)


def print_heading(*names):
    print_row(*names)
    print("|---" * len(names) + "|")


def print_repairs(suites):
    print_heading("Suite", "Input", "Filter", "Result", "On clean", "Peer", "Result")
    for suite, (recipe, peer, *search) in REPAIRS.items():
        if pairs := suites.get(suite):
            print_row(suite, score(pairs, lambda same: same), f"`{recipe}`", score_recipe(pairs, recipe),
                      score_recipe(suites["clean"], recipe) if "clean" in suites and recipe != "inpaint" else "",
                      peer, score_at_best(pairs, *search) if is_installed(peer) else "")


def print_denoisers(suites):
    recipes = [name for name in core.filters() if name not in [repair[0] for repair in REPAIRS.values()]]
    recipes.insert(1, "restore quality=fast")
    print_heading("", *suites)
    print_row("Input", *(score(pairs, lambda same: same) for pairs in suites.values()))
    for recipe in recipes:
        print_row(f"`{recipe}`", *(score_recipe(pairs, recipe) for pairs in suites.values()))
    for name in filter(is_installed, DENOISERS):
        print_row(name, *(score_at_best(pairs, *DENOISERS[name]) for pairs in suites.values()))


def main(folder):
    suites = {path.parent.name: read_suite(path.parent) for path in sorted(Path(folder).glob("*/damaged"))}
    print_repairs(suites)
    print()
    print_denoisers({name: pairs for name, pairs in suites.items() if name == "soft" or name not in REPAIRS})


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
