"""The scan filters where they meet GIMP: selections, depths and messages."""
import numpy as np
import pytest

import core
import scans
from desktop import wait_for
from pictures import to_bytes
from scriptfu import GimpError

REPLACE = 2
CAT = to_bytes(scans.photograph())
DUSTY = to_bytes(scans.dusty(scans.photograph())[0])
FOUND = core.apply("dust output=selection", DUSTY)[..., 0] > 0
PRECISIONS = {"8 linear": 100, "16": 250, "32 linear": 300, "half linear": 500, "float linear": 600, "float": 650}


def selection_of(gimp, image):
    canvas, layer = gimp.open_pixels(np.zeros((gimp.image_height(image), gimp.image_width(image), 1), np.uint8))
    copy = gimp.layer_new_from_drawable(gimp.image_get_selection(image), canvas)
    gimp.image_insert_layer(canvas, copy, 0, 0)
    return gimp.pixels(copy)[..., 0] > 127


@pytest.mark.parametrize("precision", PRECISIONS.values(), ids=PRECISIONS)
def test_undamaged_pixels_stay_bit_for_bit(gimp, precision):
    image, layer = gimp.open_pixels(DUSTY)
    gimp.image_convert_precision(image, precision)
    before = gimp.pixels(layer)
    gimp.apply(layer, "descreen")
    assert np.array_equal(gimp.pixels(layer), before)
    gimp.apply(layer, "dust")
    assert 0.5 * FOUND.sum() < (gimp.pixels(layer) != before).any(2).sum() < 1.2 * FOUND.sum()


def test_dust_hands_over_a_selection_that_inpaint_fills(gimp):
    image, layer = gimp.open_pixels(DUSTY)
    gimp.call("plug-in-anneal-dust", 1, image, layer, 0, 0.5, 0, True, 1)
    assert np.array_equal(gimp.pixels(layer), DUSTY) and np.array_equal(selection_of(gimp, image), FOUND)
    gimp.call("plug-in-anneal-inpaint", 1, image, layer, 24, 0)
    assert np.array_equal(gimp.pixels(layer), core.apply("inpaint", DUSTY, FOUND))


@pytest.mark.parametrize("width", [150, None])
def test_dust_selects_within_the_selection_on_an_offset_layer(gimp, width):
    image, layer = gimp.open_pixels(DUSTY)
    gimp.layer_set_offsets(layer, -30, 20)
    if width:
        gimp.image_select_rectangle(image, REPLACE, 0, 0, width, 300)
    gimp.apply(layer, "dust output=selection")
    expected = np.zeros_like(FOUND)
    expected[20:, :-30] = FOUND[:-20, 30:]
    expected[:, width or 999:] = False
    assert np.array_equal(selection_of(gimp, image), expected)


@pytest.mark.parametrize("precision", [150, 250, 600])
@pytest.mark.parametrize("feather", [0, 4])
def test_a_tear_that_runs_off_the_layer_and_into_transparency(gimp, precision, feather):
    clean = to_bytes(np.mgrid[:300, :451].sum(0)[..., None] * [0.2, 0.3, 0.1])
    torn = np.dstack([clean, np.full(CAT.shape[:2], 255, np.uint8)])
    torn[:, 200:204] = torn[250:] = 255, 0, 255, 255
    torn[250:, :, 3] = 0
    image, layer = gimp.open_pixels(torn)
    gimp.image_resize(image, 500, 400, 10, 50)
    if precision != 150:
        gimp.image_convert_precision(image, precision)
    gimp.image_select_rectangle(image, REPLACE, 210 - 1.5 * feather, 0, 4 + 3 * feather, 400)
    if feather:
        gimp.selection_feather(image, feather)
    gimp.apply(layer, "inpaint")
    if precision != 150:
        gimp.image_convert_precision(image, 150)
    result = gimp.pixels(layer)
    assert np.array_equal(result[..., 3], torn[..., 3])
    assert core.psnr(clean[:250, 200:204], result[:250, 200:204, :3]) > 38
    assert abs(result[247:250, 200:204, :3] - 1.0 * clean[247:250, 200:204]).max() < 8


@pytest.mark.parametrize("rectangle, cause", [
    (None, "select the tear"), ((0, 0, 30, 30), "select the tear"), ((0, 0, 999, 999), "select only the tear"),
])
def test_inpaint_says_what_to_select(gimp, rectangle, cause):
    image, layer = gimp.open_pixels(CAT)
    gimp.image_resize(image, 600, 400, 50, 50)
    if rectangle:
        gimp.image_select_rectangle(image, REPLACE, *rectangle)
    gimp.image_clean_all(image)
    with pytest.raises(GimpError, match=cause):
        gimp.call("plug-in-anneal-inpaint", 1, image, layer, 24, 0)
    assert not gimp.image_is_dirty(image)


def test_descreen_says_when_there_is_no_screen(gimp):
    image, layer = gimp.open_pixels(CAT)
    gimp.call("plug-in-anneal-descreen", 1, image, layer, 0, 1)
    wait_for(lambda: any("no halftone screen" in line for line in gimp.messages), "the message", 5)


def test_the_scan_procedure_is_the_four_steps(gimp):
    image, layer = gimp.open_pixels(DUSTY)
    gimp.call("plug-in-anneal-scan", 1, image, layer)
    assert np.array_equal(gimp.pixels(layer), core.apply("descreen | dust | restore detail=0.35 | deblur", DUSTY))
