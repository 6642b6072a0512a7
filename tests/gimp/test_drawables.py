"""Every kind of drawable, through Script-Fu in the real `gimp -i`."""
import numpy as np
import pytest

import core
from pictures import scene, swapped_profile, to_bytes, to_linear, to_perceptual

RECIPE = "perona-malik beta=40"
TYPES = {100: np.uint8, 200: np.uint16, 300: np.uint32, 500: np.float16, 600: np.float32, 700: np.float64}
GAMMA = 50
REPLACE, NORMAL = 2, 28


def white(dtype):
    return np.iinfo(dtype).max if np.issubdtype(dtype, np.integer) else 1


def new_layer(gimp, width, height, channels, precision):
    image = gimp.image_new_with_precision(width, height, int(channels < 3), precision)
    layer = gimp.layer_new(image, width, height, {3: 0, 4: 1, 1: 2, 2: 3}[channels], "layer", 100, NORMAL)
    gimp.image_insert_layer(image, layer, 0, 0)
    return image, layer


def assert_filters_stored_values(gimp, drawable, dtype, channels, linear):
    colours = 3 if channels > 2 else 1
    values = np.clip(scene(12, 9, colours, 15) / 255, 0, 1)
    if white(dtype) == 1:
        values[:4] += 1.5
    if channels > colours:
        values = np.dstack([values, np.random.default_rng(1).uniform(0.2, 1, (9, 12))])
    stored = (values * white(dtype)).astype(dtype)
    gimp.write_stored(drawable, stored)
    gimp.apply(drawable, RECIPE)
    result = gimp.read_stored(drawable, dtype)

    before = stored[..., :colours].astype(float) / white(dtype)
    expected = core.apply_to_levels(RECIPE, 255 * (to_perceptual(before) if linear else before)) / 255
    expected = to_linear(expected) if linear else expected
    tolerance = {np.uint8: 0.51 / 255, np.float16: 2e-3}.get(dtype, 2e-5)
    assert np.abs(result[..., :colours] / white(dtype) - expected).max() < tolerance
    assert np.abs(result[..., colours:].astype(float) - stored[..., colours:]).max(initial=0) <= 2e-7 * white(dtype)


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("linear", [False, True])
@pytest.mark.parametrize("precision", TYPES)
def test_layers_at_every_precision(gimp, precision, linear, channels):
    _, layer = new_layer(gimp, 12, 9, channels, precision + (0 if linear else GAMMA))
    assert_filters_stored_values(gimp, layer, TYPES[precision], channels, linear)


@pytest.mark.parametrize("precision", [100, 150, 250, 600])
@pytest.mark.parametrize("kind", ["mask", "channel"])
def test_masks_and_channels_keep_their_own_curve(gimp, kind, precision):
    image, layer = new_layer(gimp, 12, 9, 3, precision)
    if kind == "mask":
        drawable = gimp.layer_create_mask(layer, 0)
        gimp.layer_add_mask(layer, drawable)
    else:
        drawable = gimp.channel_new(image, 12, 9, "channel", 50, "black")
        gimp.image_insert_channel(image, drawable, 0, 0)
    assert_filters_stored_values(gimp, drawable, TYPES[precision // 100 * 100], 1, linear=False)


@pytest.mark.parametrize("width, height", [(1, 1), (300, 1), (1, 300), (4200, 700)])
def test_any_size_gives_what_the_core_gives(gimp, width, height):
    pixels = to_bytes(scene(width, height, 3, 15))
    recipe = "biased | perona-malik iterations=30"
    _, layer = gimp.open_pixels(pixels)
    gimp.apply(layer, recipe)
    assert np.array_equal(gimp.pixels(layer), core.apply(recipe, pixels))


@pytest.mark.parametrize("offset", [(0, 0), (-70, -45), (33, 140)])
@pytest.mark.parametrize("feather", [0, 25])
def test_a_selection_gives_what_the_whole_layer_would(gimp, offset, feather):
    pixels = to_bytes(scene(400, 400, 3, 15))
    image, layer = gimp.open_pixels(pixels)
    gimp.layer_set_offsets(layer, *offset)
    gimp.image_select_rectangle(image, REPLACE, 100, 170, 150, 130)
    if feather:
        gimp.selection_feather(image, feather)
    gimp.apply(layer, "biased")
    result, whole = gimp.pixels(layer).astype(int), core.apply("biased", pixels)

    def region(inset):
        x, y = 100 - offset[0], 170 - offset[1]
        return np.s_[y + inset:y + 130 - inset, x + inset:x + 150 - inset]

    assert np.array_equal(result[region(feather)], whole[region(feather)])
    assert (result >= np.minimum(pixels, whole)).all() and (result <= np.maximum(pixels, whole)).all()
    result[region(-feather)] = pixels[region(-feather)]
    assert np.array_equal(result, pixels)


def test_a_selection_that_misses_the_layer_changes_nothing(gimp):
    pixels = to_bytes(scene(50, 50, 3, 15))
    image, layer = gimp.open_pixels(pixels)
    gimp.layer_set_offsets(layer, 30, 30)
    gimp.image_select_rectangle(image, REPLACE, 0, 0, 10, 10)
    gimp.image_clean_all(image)
    gimp.apply(layer, RECIPE)
    assert not gimp.image_is_dirty(image)
    assert np.array_equal(gimp.pixels(layer), pixels)


def test_hidden_colour_does_not_bleed(gimp):
    pixels = np.full((40, 40, 4), (0, 0, 200, 255), np.uint8)
    pixels[:, :20] = (255, 0, 0, 0)
    _, layer = gimp.open_pixels(pixels)
    gimp.apply(layer, "perona-malik beta=1000 gamma=1 iterations=50")
    result = gimp.pixels(layer)
    assert np.array_equal(result[:, 20:], pixels[:, 20:]) and not result[:, :20, 3].any()


def test_another_profile_does_not_change_the_values(gimp):
    pixels = to_bytes(scene(60, 40, 3, 15))
    image, layer = gimp.open_pixels(pixels)
    path = gimp.scratch / "swapped.icc"
    path.write_bytes(swapped_profile())
    gimp.image_set_color_profile_from_file(image, path.as_uri())
    gimp.apply(layer, RECIPE)
    assert np.array_equal(gimp.read_stored(layer, np.uint8), core.apply(RECIPE, pixels))
