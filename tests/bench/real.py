"""Measures on photographs with real damage.  docs/quality.md describes the folder and the measures."""
import csv
import functools
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image
from skimage.color import deltaE_ciede2000, rgb2lab

import core

HARM_LEVELS, HARM_PIXELS = 25, 3
SURROUND = 3
# The share of a mark's contrast that may be left.  Below zero, a ghost of the other tone has taken its place.
LEAST_LEFT, MOST_LEFT = -0.2, 1 / 3


def read_table(path):
    with path.open() as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def read_pixels(path):
    image = Image.open(path)
    return np.asarray(image.convert("L" if image.mode in ("1", "L", "LA") else "RGB"))


def converted(pixels, mode):
    return np.asarray(Image.fromarray(pixels).convert(mode), float)


@dataclass(eq=False)
class Picture:
    path: Path
    kind: str
    boxes: list

    @functools.cached_property
    def pixels(self):
        return read_pixels(self.path)

    @functools.cached_property
    def reference(self):
        path = self.path.parent / "reference" / self.path.name
        return read_pixels(path) if path.exists() else None


def read_folder(folder):
    boxes = read_table(folder / "boxes.tsv")
    return [Picture(folder / row["name"], row["kind"], [box for box in boxes if box["name"] == row["name"]])
            for row in read_table(folder / "pictures.tsv")]


def place_of(box, margin=0):
    left, top, width, height = (int(box[key]) for key in "xywh")
    return np.s_[max(top - margin, 0):top + height + margin, max(left - margin, 0):left + width + margin]


def is_unharmed(box, before, after):
    return np.count_nonzero(abs(after - before)[place_of(box)] > HARM_LEVELS) < HARM_PIXELS


def is_gone(box, before, after):
    ground, sign = np.median(before[place_of(box, SURROUND)]), 1 if box["tone"] == "light" else -1
    was, remains = (sign * (each[place_of(box)] - ground) for each in (before, after))
    mark = was > was.max() / 2
    return LEAST_LEFT < remains[mark].mean() / was[mark].mean() < MOST_LEFT


# A measure takes all the pictures, and a function that gives a picture's result.

def with_reference(pictures, kind):
    return [each for each in pictures if each.kind == kind and each.reference is not None]


def psnr(kind):
    return lambda pictures, result: np.mean([
        core.psnr(converted(each.reference, "RGB"), converted(result(each), "RGB"))
        for each in with_reference(pictures, kind)])


def colour_distance(first, second):
    return deltaE_ciede2000(*(rgb2lab(converted(each, "RGB")[::4, ::4] / 255) for each in (first, second))).mean()


def colour_error(kind):
    return lambda pictures, result: np.mean([
        colour_distance(each.reference, result(each)) for each in with_reference(pictures, kind)])


def count(verdicts):
    return f"{sum(verdicts)} of {len(verdicts)}"


def boxes_that_hold(kind):
    def verdicts(picture, result):
        boxes = [box for box in picture.boxes if box["kind"] == kind]
        pair = [converted(each, "L") for each in (picture.pixels, result(picture))] if boxes else []
        return [(is_unharmed if box["verdict"] == "stay" else is_gone)(box, *pair) for box in boxes]

    return lambda pictures, result: count([verdict for each in pictures for verdict in verdicts(each, result)])


def changed(*kinds):
    return lambda pictures, result: count([
        not np.array_equal(result(each), each.pixels) for each in pictures if each.kind in kinds])
