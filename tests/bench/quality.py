"""Scores each filter at its defaults, and the installed peers at their best, as the tables of docs/quality.md.

Usage: make quality [REAL=FOLDER] [SUITES=FOLDER] [FILTER=NAME] [PEERS=no]
"""
import argparse
import functools
import shutil
from pathlib import Path

import numpy as np
from PIL import Image
from skimage.restoration import inpaint_biharmonic

import core
import peers
import real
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
REPAIRS |= {"softjpeg": REPAIRS["soft"], "paper": REPAIRS["halftone"]}

MARKS = {"speck": "Specks", "hair": "Hairs", "scratch": "Scratches", "crack": "Cracks"}

# For each filter: the columns of its table on real damage, and the peers that do its job.
REAL_TABLES = {
    "restore": {"Cameras, dB": real.psnr("camera"), "Phones, dB": real.psnr("phone")},
    "dust": {"Film scans, dB": real.psnr("dust"),
             **{f"{plural} gone": real.boxes_that_hold(kind) for kind, plural in MARKS.items()},
             "Details unharmed": real.boxes_that_hold("detail")},
    "unfade": {"Faded slides, ΔE": real.colour_error("faded"),
               "Unfaded pictures changed": real.changed("camera", "phone", "soft")},
    "deblur": {"Soft pictures, dB": real.psnr("soft"), "Sharp pictures changed": real.changed("clean")},
    "descreen": {"Prints changed": real.changed("print"), "Embossed paper, dB": real.psnr("texture"),
                 "Photographs changed": real.changed("clean", "dust", "cracks", "grain", "camera")},
}
REAL_PEERS = {"restore": ("GEGL denoise-dct", *DENOISERS["GEGL denoise-dct"]), "dust": REPAIRS["dust"][1:],
              "deblur": REPAIRS["soft"][1:]}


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


def climb(settings, merit):
    """The setting at the top of the hill that the middle one stands on."""
    trial = functools.cache(lambda i: merit(settings[i]))
    best = len(settings) // 2
    for step in -1, 1:
        while 0 <= best + step < len(settings) and trial(best + step) > trial(best):
            best += step
    return settings[best]


def score_at_best(pairs, settings, peer):
    """The setting is chosen on every fourth picture, with the clean ones in hand."""
    best = climb(settings, lambda setting: score(pairs[::4], functools.partial(peer, setting)))
    return score(pairs, functools.partial(peer, best))


def is_installed(peer):
    return not peer.startswith("G'MIC") or shutil.which("gmic")


def print_row(*cells):
    print("|", " | ".join(cell if isinstance(cell, str) else f"{cell:.2f}" for cell in cells), "|", flush=True)


def print_heading(*names):
    print()
    print_row(*names)
    print("|---" * len(names) + "|")


def print_real(name, pictures, with_peers):
    columns = REAL_TABLES[name]

    def results_of(restore):
        return functools.cache(lambda picture: restore(picture.pixels))

    print_heading("", *columns)
    rows = {"Input": results_of(lambda same: same), f"`{name}`": results_of(functools.partial(core.apply, name))}
    for title, result in rows.items():
        print_row(title, *(measure(pictures, result) for measure in columns.values()))
    if with_peers and name in REAL_PEERS and is_installed(REAL_PEERS[name][0]):
        title, settings, peer = REAL_PEERS[name]
        results = {setting: results_of(functools.partial(peer, setting)) for setting in settings}
        cells, best = [], None
        for heading, measure in columns.items():
            # A count is taken at the setting of the column before it.
            if heading.endswith("dB"):
                best = climb(settings, lambda setting: measure(pictures, results[setting]))
            cells.append(measure(pictures, results[best]))
        print_row(title, *cells)


def print_repairs(suites, names, with_peers):
    rows = {suite: row for suite, row in REPAIRS.items() if suite in suites and row[0] in names}
    if rows:
        print_heading("Suite", "Input", "Filter", "Result", "On clean", "Peer", "Result")
    for suite, (recipe, peer, *search) in rows.items():
        pairs = suites[suite]
        print_row(suite, score(pairs, lambda same: same), f"`{recipe}`", score_recipe(pairs, recipe),
                  score_recipe(suites["clean"], recipe) if "clean" in suites and recipe != "inpaint" else "",
                  peer, score_at_best(pairs, *search) if with_peers and is_installed(peer) else "")


def print_fading(pairs):
    print_heading("Suite", "Input, ΔE", "Filter", "Result, ΔE")
    before = np.mean([real.colour_distance(clean, faded) for clean, faded in pairs])
    after = np.mean([real.colour_distance(clean, core.apply("unfade", faded)) for clean, faded in pairs])
    print_row("faded", before, "`unfade`", after)


def print_denoisers(suites, names, with_peers):
    others = {repair[0] for repair in REPAIRS.values()} | REAL_TABLES.keys() - {"restore"}
    recipes = [name for name in names if name not in others]
    if "restore" in recipes:
        recipes.insert(recipes.index("restore") + 1, "restore quality=fast")
    if not recipes:
        return
    print_heading("", *suites)
    print_row("Input", *(score(pairs, lambda same: same) for pairs in suites.values()))
    for recipe in recipes:
        print_row(f"`{recipe}`", *(score_recipe(pairs, recipe) for pairs in suites.values()))
    for name in filter(is_installed, DENOISERS if with_peers else []):
        print_row(name, *(score_at_best(pairs, *DENOISERS[name]) for pairs in suites.values()))


def main():
    parser = argparse.ArgumentParser(usage=__doc__.split("Usage: ")[1])
    parser.add_argument("--real", type=Path)
    parser.add_argument("--suites", type=Path)
    parser.add_argument("--filter", choices=core.filters())
    parser.add_argument("--peers", choices=["yes", "no"], default="yes")
    options = parser.parse_args()
    if not options.real and not options.suites:
        parser.error("name a folder of pictures")
    if options.real and not (options.real / "pictures.tsv").exists():
        parser.error(f"{options.real} has no pictures.tsv")
    if options.suites and not any(options.suites.glob("*/damaged")):
        parser.error(f"{options.suites} has no SUITE/damaged")
    names, with_peers = [options.filter] if options.filter else core.filters(), options.peers == "yes"

    if options.real:
        pictures = real.read_folder(options.real)
        for name in filter(names.__contains__, REAL_TABLES):
            print_real(name, pictures, with_peers)
    if options.suites:
        suites = {path.parent.name: read_suite(path.parent) for path in sorted(options.suites.glob("*/damaged"))}
        print_repairs(suites, names, with_peers)
        if "faded" in suites and "unfade" in names:
            print_fading(suites["faded"])
        noisy = {name: pairs for name, pairs in suites.items() if name == "soft" or name not in [*REPAIRS, "faded"]}
        print_denoisers(noisy, names, with_peers)


if __name__ == "__main__":
    main()
