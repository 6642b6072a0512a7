"""What only GIMP 3's dialogs have to do."""
import shutil
from pathlib import Path

import numpy as np
import pytest

import core
from desktop import Desktop
from pictures import scene, to_bytes
from test_brush import DUSTY, SPECKS, left_in

pytestmark = pytest.mark.gimp3
PIXELS = to_bytes(scene(400, 300, 3, 15))


def test_presets_from_gimp_2_open_and_stay_as_they_were(desktop):
    older = Path(desktop.environment["GIMP2_DIRECTORY"]) / "anneal" / "biased.ini"
    older.parent.mkdir()
    text = ("[anneal]\nversion=1\n\n[last-used]\nrecipe=biased alpha=0.5\nnew-layer=false\n\n"
            "[preset 1]\nname=Slides\nrecipe=biased beta=12\n")
    older.write_text(text)
    try:
        desktop.start("biased", PIXELS)
        assert desktop.recipe() == "biased alpha=0.5"
        desktop.choose("preset", "Slides")
        desktop.finish()
        desktop.open_dialog("biased")
        assert desktop.recipe() == "biased beta=12" and older.read_text() == text
    finally:
        shutil.rmtree(older.parent)


def starts_with(shown, pixels):
    """GTK gives a window's place in its own pixels, so the screenshot may begin one of the monitor's too soon."""
    height, width = shown.shape[0] - 1, shown.shape[1] - 1
    return any(np.array_equal(shown[y:y + height, x:x + width], pixels[:height, :width])
               for y in (0, 1) for x in (0, 1))


def test_at_a_scale_factor_of_2_the_preview_is_sharp_and_the_brush_hits(profile):
    desktop = Desktop(profile, "2732x1536", GDK_SCALE="2")
    try:
        large = np.tile(PIXELS, (4, 5, 1))
        result = core.apply("biased", large)
        desktop.start("biased", large)
        desktop.click("Result")
        for button, expected in ("Zoom to 100 %", result.repeat(2, 0).repeat(2, 1)), ("Zoom out", result):
            desktop.click(button)
            desktop.click("overview", 0.03, 0.03)
            assert starts_with(desktop.preview(), expected), button
        desktop.finish("Escape")

        _, layer = desktop.start("dust", DUSTY)
        desktop.settle()
        desktop.click_picture(np.empty((600, 800)), *np.multiply(SPECKS[1], 2))
        desktop.settle()
        desktop.finish()
        assert left_in(desktop.gimp.pixels(layer)) == [1]
    finally:
        desktop.close()
