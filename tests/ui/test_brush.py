"""The dust brush, in the real dialogs."""
import numpy as np
import pytest

import core
from desktop import middle, wait_for
from pictures import add_noise, to_bytes

SPECKS = [(60, 70), (140, 220), (330, 90)]


def dusty():
    y, x = np.mgrid[:300, :400]
    picture = add_noise(np.full((300, 400, 3), 100.0), 1.5)
    for index, (left, top) in enumerate(SPECKS):
        cover = np.clip(2.5 + index / 2 - np.hypot(x - left + (y - top) / 3, 1.3 * (y - top)), 0, 1)
        picture += cover[..., None] * (237 - picture)
    return to_bytes(picture)


DUSTY = dusty()


def left_in(pixels):
    return [index for index, (x, y) in enumerate(SPECKS) if pixels[y, x, 1] > 170]


def result(desktop):
    desktop.point("preset")
    return middle(desktop.preview(), 400, 300)


def stroke(desktop, speck):
    x, y = SPECKS[speck]
    desktop.point_at_picture(DUSTY, x - 20, y + 3)
    desktop.run("xdotool", "mousedown", 1, "mousemove_relative", 20, 0, "mousemove_relative", 20, 0, "mouseup", 1)


@pytest.mark.parametrize("name", ["dust", "scan"])
def test_clicks_and_strokes_reach_the_result_but_not_the_next_picture(desktop, name):
    image, _ = desktop.start(name, DUSTY)
    desktop.click("Result")
    assert left_in(result(desktop)) == [] and desktop.find("finds").text == "3 finds"
    desktop.click_picture(DUSTY, *SPECKS[0])
    assert left_in(result(desktop)) == [0] and desktop.find("finds").text == "3 finds, 1 spared"
    desktop.click_picture(DUSTY, *SPECKS[0])
    assert left_in(result(desktop)) == []

    desktop.click("Keep")
    stroke(desktop, 1)
    stroke(desktop, 2)
    assert left_in(result(desktop)) == [1, 2]
    desktop.key("ctrl+z")
    desktop.click("Zoom in")
    desktop.enter("sensitivity", 0.6)
    desktop.click("Zoom to 100 %")
    shown, recipe = result(desktop), desktop.recipe()
    assert left_in(shown) == [1]
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(desktop.gimp.image_get_layers(image)[1][0]), shown)

    image, _ = desktop.gimp.open_pixels(DUSTY)
    desktop.show(image)
    desktop.gimp.image_clean_all(image)
    desktop.press_in_gimp("ctrl+f")
    wait_for(lambda: desktop.gimp.image_is_dirty(image), "Repeat")
    desktop.wait_for_end()
    assert np.array_equal(desktop.gimp.pixels(desktop.gimp.image_get_layers(image)[1][0]), core.apply(recipe, DUSTY))


def test_a_rough_stroke_snaps_to_what_was_missed(desktop):
    desktop.start("dust", DUSTY)
    desktop.choose("polarity", "Dark, as from a slide")
    desktop.click("Result")
    assert left_in(result(desktop)) == [0, 1, 2]
    desktop.click_picture(DUSTY, SPECKS[0][0] + 3, SPECKS[0][1])
    desktop.click("Repair")
    stroke(desktop, 2)
    shown = result(desktop)
    assert left_in(shown) == [1] and (shown != DUSTY).any(2).sum() < 40 * 16 / 2


def test_keys_size_the_cursor_and_step_through_the_finds(desktop):
    def has_cursor_of(width):
        columns = np.flatnonzero((middle(desktop.preview(), 400, 300) != plain).any((0, 2)))
        return width <= len(columns) <= width + 6

    desktop.start("dust", DUSTY)
    desktop.click("Result")
    plain = result(desktop)
    desktop.point_at_picture(DUSTY, 240, 150)
    wait_for(lambda: has_cursor_of(16), "the cursor", 20)
    desktop.key("bracketright", "bracketright")
    wait_for(lambda: has_cursor_of(32), "a larger cursor", 20)

    desktop.key("n", "n", "x", "n", "x", "shift+n")
    assert len(left_in(result(desktop))) == 2 and desktop.find("finds").text == "Find 2 of 3, 2 spared"


def test_a_click_before_the_first_preview_spares_the_mark(desktop):
    _, layer = desktop.start("dust", np.pad(DUSTY, ((850, 850), (1300, 1300), (0, 0)), "wrap"))
    desktop.click_picture(DUSTY, *SPECKS[1])
    wait_for(lambda: desktop.find("finds").text.endswith("1 spared"), "the click to count")
    desktop.finish()
    assert left_in(middle(desktop.gimp.pixels(layer), 400, 300)) == [1]
