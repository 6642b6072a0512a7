"""A seeded sample of the ways to store a TIFF, written and read back by tifffile."""
import itertools
import random
from collections import namedtuple

import numpy as np
import pytest
import tifffile
from skimage import color

import core
from files import IDLE, restore_folder
from pictures import scene

RECIPE = "perona-malik beta=20 iterations=3"
COLOURS = {"minisblack": 1, "miniswhite": 1, "rgb": 3, "separated": 4, "cielab": 3, "icclab": 3}
EXTRAS = {"none": [], "alpha": [2], "premultiplied": [1], "infrared": [0], "both": [0, 2]}
TURNS = {1: lambda a: a, 2: lambda a: a[:, ::-1], 3: lambda a: a[::-1, ::-1], 4: lambda a: a[::-1],
         5: lambda a: a.swapaxes(0, 1), 6: lambda a: np.rot90(a, -1), 7: lambda a: a[::-1, ::-1].swapaxes(0, 1),
         8: np.rot90}

Layout = namedtuple("Layout", "type photometric planar tile extras order compression big orientation")
PRODUCT = [Layout(*each) for each in itertools.product(
    ["uint8", "uint16", "uint32", "int16", "float16", "float32", "float64"], COLOURS, [False, True],
    [None, (32, 48)], EXTRAS, "<>", [None, "zlib", "zlib with a predictor", "lzma"], [False, True], TURNS)]


def is_defined(layout):
    """Lab has 8 or 16 bits and is not premultiplied.  tifffile cannot predict floats."""
    return ("lab" not in layout.photometric or layout.type in ("uint8", "uint16") and layout.extras != "premultiplied"
            ) and not ("float" in layout.type and layout.compression == "zlib with a predictor")


LAYOUTS = random.Random(1).sample(list(filter(is_defined, PRODUCT)), 300)
LEVELS = scene(70, 50, 3, 8).clip(20, 235) / 255


def quantise(values, name):
    if "float" in name:
        return values.astype(name)
    limits = np.iinfo(name)
    return np.rint(values * (float(limits.max) - limits.min) + limits.min).astype(name)


def as_fractions(samples):
    if samples.dtype.kind == "f":
        return samples.astype(float)
    limits = np.iinfo(samples.dtype)
    return (samples.astype(float) - limits.min) / (float(limits.max) - limits.min)


def lab_coding(layout):
    """The steps of L, a and b, and what is added to those, by TIFF 6.0 and Adobe's technical notes."""
    unit = 1 if layout.type == "uint8" else 256
    is_icc = layout.photometric == "icclab"
    white = 255 * unit if is_icc else 256 * unit - 1
    return np.array([100 / white, 1 / unit, 1 / unit]), np.array([0, 128, 128]) * unit * is_icc


def samples_for(layout):
    y, x = np.mgrid[:LEVELS.shape[0], :LEVELS.shape[1]] / max(LEVELS.shape)
    alpha, infrared = 0.6 + 0.4 * x, np.random.default_rng(0).random(x.shape) * y
    black = 0.5 * (1 - LEVELS.max(axis=2, keepdims=True))
    colours = {"minisblack": LEVELS[..., :1], "miniswhite": 1 - LEVELS[..., :1],
               "separated": np.dstack([1 - LEVELS / (1 - black), black])}.get(layout.photometric, LEVELS)
    colours = colours * (alpha[..., None] if layout.extras == "premultiplied" else 1)
    samples = quantise(np.dstack([colours] + [alpha if kind else infrared for kind in EXTRAS[layout.extras]]),
                       layout.type)
    if "lab" in layout.photometric:
        steps, offsets = lab_coding(layout)
        samples[..., :3] = np.rint(color.rgb2lab(LEVELS) / steps + offsets).astype(int).astype(layout.type)
    return samples


def as_seen(samples, layout):
    """Grey or RGB, from 0 to 1."""
    values = as_fractions(samples)
    colours = values[..., :COLOURS[layout.photometric]] / (values[..., -1:] if layout.extras == "premultiplied" else 1)
    if "lab" in layout.photometric:
        steps, offsets = lab_coding(layout)
        numbers = samples[..., :3].astype(float)
        if layout.photometric == "cielab":
            numbers[..., 1:] = samples[..., 1:3].astype(layout.type[1:])
        return color.lab2rgb((numbers - offsets) * steps)
    if layout.photometric == "separated":
        return (1 - colours[..., :3]) * (1 - colours[..., 3:])
    return 1 - colours if layout.photometric == "miniswhite" else colours


def write(path, layout):
    samples = samples_for(layout)
    many = samples.shape[2] > 1
    tifffile.imwrite(
        path, samples[..., 0] if not many else samples.transpose(2, 0, 1) if layout.planar else samples,
        photometric=layout.photometric, planarconfig=("separate" if layout.planar else "contig") if many else None,
        extrasamples=EXTRAS[layout.extras] or None, tile=layout.tile, rowsperstrip=None if layout.tile else 7,
        byteorder=layout.order, bigtiff=layout.big, compression=layout.compression and layout.compression.split()[0],
        predictor="predictor" in str(layout.compression), metadata=None,
        extratags=[(274, "H", 1, layout.orientation), (65000, "d", 2, (1.5, -2))])


def read(path):
    with tifffile.TiffFile(path) as file:
        page = file.pages[0]
        samples = page.asarray()
        facts = (len(file.pages), file.byteorder, file.is_bigtiff, page.dtype, page.photometric, page.planarconfig,
                 page.tile, page.extrasamples, page.compression, page.predictor, page.tags[65000].value)
        return samples.transpose(1, 2, 0) if page.axes == "SYX" else np.atleast_3d(samples), facts, page.tags[274].value


@pytest.fixture(scope="module")
def results(profile, tmp_path_factory):
    """For each layout: itself, its input, and its outputs under both recipes."""
    folder = tmp_path_factory.mktemp("layouts")
    (folder / "in").mkdir()
    for index, layout in enumerate(LAYOUTS):
        write(folder / f"in/{index}.tif", layout)
    for recipe, output in (RECIPE, "filtered"), (IDLE, "idle"):
        report = restore_folder(profile | {"ANNEAL_GIMP": "no-gimp"}, folder, "-r", recipe, output=output)
        assert recipe == IDLE or not any(line["notes"] for line in report.values())
    return [(layout, *(read(folder / kind / f"{index}.tif") for kind in ("in", "filtered", "idle")))
            for index, layout in enumerate(LAYOUTS)]


def test_the_sample_has_every_value_of_every_field():
    for field in Layout._fields:
        assert {getattr(each, field) for each in LAYOUTS} == {getattr(each, field) for each in PRODUCT}


def test_the_way_of_storing_stays_and_the_picture_is_upright(results):
    for layout, (_, before, _), (_, after, orientation), _ in results:
        assert after == before and orientation == 1, layout


def test_what_no_filter_changed_stays_bit_for_bit(results):
    for layout, (before, *_), (filtered, *_), (idle, *_) in results:
        upright, colours = TURNS[layout.orientation](before), COLOURS[layout.photometric]
        assert np.array_equal(idle, upright), layout
        assert np.array_equal(filtered[..., colours:], upright[..., colours:]), layout


def test_the_colours_are_those_of_the_filter(results):
    """Within what storing them rounds away.  Lab is filtered under wider primaries, so it can only be close."""
    for layout, (before, *_), (after, *_), _ in results:
        seen = as_seen(TURNS[layout.orientation](before), layout)
        expected = core.apply(RECIPE, seen.astype(np.float32))
        error = 255 * (as_seen(after, layout) - expected)
        if "lab" in layout.photometric:
            assert error.std() < 0.5 * 255 * (seen - expected).std() and abs(error.mean(axis=(0, 1))).max() < 1, layout
        else:
            assert abs(error).max() < (2 if layout.type == "uint8" else 0.5), layout
