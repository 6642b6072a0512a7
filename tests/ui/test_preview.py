"""The preview on the screen against the result in the layer, pixel for pixel."""
import numpy as np
import pytest

import core
from desktop import middle, wait_for
from pictures import scene, swapped_profile, to_bytes, to_linear, to_perceptual

SMALL = to_bytes(scene(400, 300, 3, 15))
LARGE = to_bytes(scene(2400, 1600, 3, 15))
REPLACE = 2


def shown_and_applied(desktop, image, layer, name="biased"):
    desktop.show(image)
    desktop.open_dialog(name)
    desktop.click("Result")
    if not desktop.gimp.selection_is_empty(image):
        desktop.click("Show its outline")
    shown = middle(desktop.preview(), desktop.gimp.drawable_width(layer), desktop.gimp.drawable_height(layer))
    desktop.finish()
    return shown.astype(int), desktop.gimp.pixels(layer)


@pytest.mark.parametrize("channels", [1, 3])
def test_the_whole_picture_with_its_borders(desktop, channels):
    shown, applied = shown_and_applied(desktop, *desktop.gimp.open_pixels(SMALL[..., :channels]))
    assert (shown == applied).all() and np.array_equal(applied, core.apply("biased", SMALL[..., :channels]))


def test_16_bits(desktop):
    pixels = (scene(400, 300, 3, 15).clip(0, 255) * 257).astype(np.uint16)
    shown, applied = shown_and_applied(desktop, *desktop.gimp.open_pixels(pixels))
    assert np.array_equal(shown, to_bytes(applied / 257))


@pytest.mark.parametrize("channels, precision", [(1, 250), (3, 100), (3, 600)])
def test_the_thumbnail_has_the_pictures_colour(desktop, channels, precision):
    colour = [200, 120, 40][:channels]
    image, _ = desktop.gimp.open_pixels(np.full((300, 400, channels), colour, np.uint8))
    desktop.gimp.image_convert_precision(image, precision)
    desktop.show(image)
    desktop.open_dialog("biased")
    desktop.settle()
    assert abs(middle(np.asarray(desktop.screenshot(desktop.find("overview")), int), 40, 40) - colour).max() <= 3


def test_alpha(desktop):
    pixels = np.dstack([SMALL, np.full((300, 400), 255, np.uint8)])
    pixels[100:200, 150:250] = (255, 0, 0, 0)
    shown, applied = shown_and_applied(desktop, *desktop.gimp.open_pixels(pixels))
    opaque = applied[..., 3] == 255
    assert np.array_equal(shown[opaque], applied[opaque][:, :3])
    assert len(np.unique(shown[~opaque])) == 2, "two greys of the checks"


@pytest.mark.parametrize("feather", [0, 40])
def test_a_selection_on_an_offset_layer(desktop, feather):
    gimp = desktop.gimp
    image, layer = gimp.open_pixels(SMALL)
    gimp.layer_set_offsets(layer, -60, 35)
    gimp.image_select_rectangle(image, REPLACE, 0, 10, 220, 200)
    if feather:
        gimp.selection_feather(image, feather)
    shown, applied = shown_and_applied(desktop, image, layer)
    assert not np.array_equal(applied, SMALL)
    # Where the selection is partial, GIMP's own rounding may fall the other way.
    assert np.abs(shown - applied).max() <= bool(feather) and (shown != applied).mean() < 0.002


def test_colours_are_managed(desktop):
    image, layer = desktop.gimp.open_pixels(SMALL)
    path = desktop.gimp.scratch / "swapped.icc"
    path.write_bytes(swapped_profile())
    desktop.gimp.image_set_color_profile_from_file(image, path.as_uri())
    shown, _ = shown_and_applied(desktop, image, layer)
    assert np.abs(shown - core.apply("biased", SMALL)[..., ::-1]).max() <= 1


def test_jumping_dragging_and_keys_show_parts_of_the_whole_result(desktop):
    desktop.start("perona-malik", LARGE)
    whole = core.apply("perona-malik", LARGE)
    desktop.click("Result")
    desktop.click("overview", 0.97, 0.97)
    shown = desktop.preview()
    height, width = shown.shape[:2]
    assert np.array_equal(shown, whole[-height:, -width:])

    desktop.drag("preview", (0, 0), (100.5 / width, 50.5 / height))
    assert np.array_equal(desktop.preview(), whole[-height - 50:-50, -width - 100:-100])

    desktop.key("shift+Tab", *["ctrl+Left", "ctrl+Up"] * 3)
    inside_focus_line = np.s_[1:height - 1, 1:width - 1]
    assert np.array_equal(desktop.preview()[inside_focus_line], whole[inside_focus_line])


def test_zoomed_out_it_is_the_reduced_result(desktop):
    desktop.start("perona-malik", LARGE)
    desktop.click("Result")
    desktop.click("Show the whole picture")
    preview = desktop.find("preview")
    assert desktop.find("zoom").text == f"{100 * min(preview.width / 2400, preview.height / 1600):.3g} %"
    desktop.click("Zoom in")
    assert desktop.find("zoom").text == "50 %"
    desktop.click("overview", 0.03, 0.03)
    shown = desktop.preview()
    light = to_linear(core.apply("perona-malik", LARGE) / 255).reshape(800, 2, 1200, 2, 3).mean((1, 3))
    assert np.abs(shown - 255 * to_perceptual(light[:preview.height, :preview.width])).max() < 0.51


def test_a_leftover_selection_is_shown_announced_and_followed(desktop):
    image, layer = desktop.gimp.open_pixels(np.full_like(LARGE, 128))
    desktop.gimp.image_select_rectangle(image, REPLACE, 1700, 1100, 60, 40)
    desktop.show(image)
    desktop.open_dialog("biased")
    desktop.click("Result")
    assert desktop.find("selection").text == "Only the selection will change."
    outline = np.zeros((43, 63), bool)
    outline[1:-1, 1:-1], outline[2:-2, 2:-2] = True, False
    shown = desktop.preview()[..., 0] != 128
    top, left = shown.shape[0] // 2 - 21, shown.shape[1] // 2 - 31
    assert np.array_equal(shown[top:top + 43, left:left + 63], outline) and shown.sum() == outline.sum()

    desktop.gimp.selection_none(image)
    wait_for(lambda: "selection" not in [widget.name for widget in desktop.widgets()], "the notice to go")
    assert (desktop.preview() == 128).all()


def test_split_hold_and_removed(desktop):
    desktop.start("biased", SMALL)
    result = core.apply("biased", SMALL)

    def shown():
        return middle(desktop.preview(), 400, 300)

    assert np.array_equal(shown()[:, :180], SMALL[:, :180]) and np.array_equal(shown()[:, 220:], result[:, 220:])
    desktop.drag("preview", (0.5, 0.3), (0.05, 0.3))
    assert np.array_equal(shown(), result)

    desktop.point("Hold to compare")
    desktop.run("xdotool", "mousedown", 1)
    held = shown()
    desktop.run("xdotool", "mouseup", 1)
    assert np.array_equal(held, SMALL) and np.array_equal(shown(), result)

    desktop.click("Removed")
    assert np.array_equal(shown(), to_bytes(128 + 4 * (SMALL.astype(int) - result)))


def test_a_slow_render_shows_progress_and_gives_way_to_a_newer_one(desktop):
    desktop.start("perona-malik", LARGE)
    desktop.enter("iterations", 10000)
    assert desktop.wait_for_status("Iteration").endswith("of 10000")
    desktop.enter("iterations", 3)
    desktop.settle()


def test_a_whole_picture_filter_shows_a_draft_and_then_the_exact_result(desktop):
    desktop.start("multiscale", LARGE)
    desktop.click("Result")
    desktop.enter("iterations", 2000)
    desktop.wait_for_status("Draft")
    desktop.enter("iterations", 2)
    desktop.click("overview", 0.03, 0.03)
    shown = desktop.preview()
    assert np.array_equal(shown, core.apply("multiscale iterations=2", LARGE)[:shown.shape[0], :shown.shape[1]])
