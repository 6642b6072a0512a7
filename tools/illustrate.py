"""Draws the manual's before-and-after pictures, from scikit-image's public-domain and CC0 samples.

Usage: make pictures
"""
import sys
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray
from PIL import Image

import core
import pictures
import scans

Picture = NDArray[Any]
SIDE, GAP = 300, 6


def save_pair(path: Path, before: Picture, after: Picture) -> None:
    pair = np.hstack([before, np.full_like(before[:, :GAP], 255), after])
    Image.fromarray(pair.squeeze()).save(path, quality=88, subsampling=0)


def draw(path: Path, recipe: str, damaged: Picture, corner: tuple[int, int],
         selection: Optional[Picture] = None) -> None:
    before = pictures.to_bytes(damaged)
    after = core.apply(recipe, before, selection)
    halves = [each[corner[1]:corner[1] + SIDE, corner[0]:corner[0] + SIDE] for each in (before, after)]
    save_pair(path / f"{recipe.split()[0]}.jpg", *halves)


def draw_headline(path: Path, portrait: Picture) -> None:
    aged = scans.faded(pictures.blur(portrait, 0.5), (0.55, 0.9, 0.75), (0.1, 0.3, 0.35))
    before = pictures.to_bytes(pictures.add_noise(scans.dusty(aged, count=50)[0], 7))
    after = core.apply("dust | restore detail=0.35 | deblur | unfade", before)
    save_pair(path / "scan.jpg", before[:290, :440], after[:290, :440])


def main(folder: Path) -> None:
    portrait, coffee, camera = (scans.photograph(name) for name in ("astronaut", "coffee", "camera"))
    tear = scans.tear(coffee.shape, 7)
    draw_headline(folder, portrait)
    draw(folder, "restore", pictures.add_noise(portrait, 22), (80, 10))
    draw(folder, "unfade", scans.faded(portrait, (0.5, 0.9, 0.75), (0.1, 0.3, 0.35)), (80, 10))
    draw(folder, "dust", scans.dusty(pictures.add_noise(scans.grey(scans.photograph()), 2), count=120)[0], (90, 0))
    draw(folder, "inpaint", np.where(tear[..., None], 240, coffee), (150, 40), tear)
    draw(folder, "descreen", scans.printed(scans.enlarged(portrait[:300, 80:380], 1.5), 4.2, 2)[0], (70, 20))
    draw(folder, "deblur", pictures.add_noise(pictures.blur(camera, 1.6), 2), (110, 50))
    draw(folder, "fusion", pictures.add_noise(pictures.oriented_pattern(SIDE), 25), (0, 0))
    draw(folder, "shock iterations=24", pictures.blur(20 + 215 * scans.photograph("horse"), 2.5), (100, 5))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
