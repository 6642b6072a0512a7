"""The dialogs for scans, in the real GIMP."""
import numpy as np

import core
import scans
from desktop import middle, wait_for
from pictures import to_bytes

CAT = scans.photograph()[:, :400]
DUSTY = to_bytes(scans.dusty(CAT)[0])


def test_dust_tints_what_it_found_and_selects_it_in_one_undo_step(desktop):
    image, layer = desktop.start("dust", DUSTY)
    desktop.choose("output", "Only select it")
    changed = (core.apply("dust", DUSTY) != DUSTY).any(2, keepdims=True)
    assert np.array_equal(middle(desktop.preview(), 400, 300), np.where(changed, [255, 0, 255], DUSTY))
    desktop.gimp.image_clean_all(image)
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(layer), DUSTY) and not desktop.gimp.selection_is_empty(image)
    desktop.press_in_gimp("ctrl+z")
    wait_for(lambda: desktop.gimp.selection_is_empty(image) and not desktop.gimp.image_is_dirty(image), "the undo")


def test_inpaint_shows_what_it_applies(desktop):
    image, layer = desktop.gimp.open_pixels(DUSTY)
    desktop.gimp.image_select_ellipse(image, 2, 190, 20, 14, 260)
    desktop.show(image)
    desktop.open_dialog("inpaint")
    desktop.click("Result")
    shown = middle(desktop.preview(), 400, 300)
    desktop.finish()
    assert abs(shown - 1.0 * desktop.gimp.pixels(layer)).max() <= 1 < abs(shown - 1.0 * DUSTY).max()


def test_descreen_reports_the_ruling(desktop):
    image, _ = desktop.gimp.open_pixels(to_bytes(scans.printed(scans.grey(CAT), 600 / 133)[0]))
    desktop.gimp.image_set_resolution(image, 600, 600)
    desktop.show(image)
    desktop.open_dialog("descreen")
    desktop.settle()
    assert desktop.find("finding").text == "Found a screen of 133 lines an inch (dots 4.5 pixels apart), at 45°."


def test_restore_a_scan_is_a_view_of_a_recipe(desktop):
    image, layer = desktop.start("scan", DUSTY)
    desktop.gimp.image_clean_all(image)
    assert desktop.recipe() == "descreen | dust | restore | deblur"
    for name in "descreen", "restore", "deblur", "dust":
        desktop.click(name, 0.02)
    assert desktop.recipe() == "dust" and not desktop.find("amount").sensitive
    desktop.click("deblur", 0.02)
    desktop.enter("amount", 0.5)
    desktop.click("Result")
    shown = middle(desktop.preview(), 400, 300)
    desktop.click("Copy recipe")
    recipe = desktop.run("xclip", "-o", "-selection", "clipboard")
    desktop.finish()
    assert recipe == "dust | deblur amount=0.5"
    assert np.array_equal(shown, desktop.gimp.pixels(layer)) and np.array_equal(shown, core.apply(recipe, DUSTY))

    desktop.press_in_gimp("ctrl+z")
    wait_for(lambda: not desktop.gimp.image_is_dirty(image), "the undo")
    desktop.open_dialog("scan")
    assert desktop.recipe() == recipe
