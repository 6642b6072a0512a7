"""The dialogs for scans, in the real GIMP."""
import numpy as np

import core
import scans
from desktop import middle, wait_for
from pictures import to_bytes

CAT = scans.photograph()[:, :400]
DUSTY = to_bytes(scans.dusty(CAT)[0])


def tinted(recipe):
    found = core.apply(f"{recipe} output=selection", DUSTY) > 0
    assert found[core.apply(recipe, DUSTY) != DUSTY].all() and 0 < found.mean() < 0.1
    return np.where(found, [255, 0, 255], DUSTY)


def test_dust_tints_what_it_found_and_selects_it_in_one_undo_step(desktop):
    image, layer = desktop.start("dust", DUSTY)
    desktop.choose("output", "Only select it")
    assert np.array_equal(middle(desktop.preview(), 400, 300), tinted("dust"))
    desktop.gimp.image_clean_all(image)
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(layer), DUSTY) and not desktop.gimp.selection_is_empty(image)
    desktop.press_in_gimp("ctrl+z")
    wait_for(lambda: desktop.gimp.selection_is_empty(image) and not desktop.gimp.image_is_dirty(image), "the undo")


def test_inpaint_opens_on_what_it_applies(desktop):
    image, layer = desktop.gimp.open_pixels(DUSTY)
    desktop.gimp.image_select_ellipse(image, 2, 190, 20, 14, 260)
    desktop.show(image)
    desktop.open_dialog("inpaint")
    desktop.click("Show its outline")
    shown = middle(desktop.preview(), 400, 300)
    desktop.finish()
    assert abs(shown - 1.0 * desktop.gimp.pixels(layer)).max() <= 1 < abs(shown - 1.0 * DUSTY).max()


def test_inpaint_says_plainly_that_it_needs_a_selection(desktop):
    desktop.start("inpaint", DUSTY)
    assert any(each.text.startswith("Mend a Tear") and "select the tear" in each.text for each in desktop.widgets())
    desktop.dismiss_message()
    desktop.wait_for_end()
    assert not [line for line in desktop.gimp.messages if "error" in line.lower()]


def test_so_does_repeating_it(desktop):
    image, _ = desktop.gimp.open_pixels(DUSTY)
    desktop.gimp.image_select_ellipse(image, 2, 190, 20, 14, 60)
    desktop.show(image)
    desktop.open_dialog("inpaint")
    desktop.settle()
    desktop.finish()
    desktop.gimp.selection_none(image)
    desktop.press_in_gimp("ctrl+f")
    desktop.find("GtkMessageDialog")
    assert any(each.text.startswith("Mend a Tear") and "select the tear" in each.text for each in desktop.widgets())
    desktop.dismiss_message()
    desktop.wait_for_end()
    assert not [line for line in desktop.gimp.messages if "error" in line.lower()]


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
    assert desktop.recipe() == "descreen | dust | restore detail=0.35 | deblur | unfade"
    assert desktop.find("unfade").y < desktop.find("descreen").y
    desktop.settle()
    assert not desktop.find("amount").sensitive and "found nothing to do" in desktop.find("amount").tooltip
    for name in "descreen", "unfade", "deblur", "restore", "dust":
        desktop.click(name, 0.02)
    assert desktop.recipe() == "dust" and any("tick another" in each.tooltip for each in desktop.widgets())
    desktop.click("restore", 0.02)
    desktop.choose("polarity", "Light, as from a negative")
    desktop.click("Found")
    assert np.array_equal(middle(desktop.preview(), 400, 300), tinted("dust polarity=light"))
    desktop.click("Result")
    shown = middle(desktop.preview(), 400, 300)
    desktop.click("Copy recipe")
    recipe = desktop.run("xclip", "-o", "-selection", "clipboard")
    desktop.finish()
    assert recipe == "dust polarity=light | restore detail=0.35"
    new, old = desktop.gimp.image_get_layers(image)[1]
    assert old == layer and np.array_equal(desktop.gimp.pixels(old), DUSTY)
    assert np.array_equal(shown, desktop.gimp.pixels(new)) and np.array_equal(shown, core.apply(recipe, DUSTY))

    desktop.press_in_gimp("ctrl+z")
    wait_for(lambda: not desktop.gimp.image_is_dirty(image), "the undo")
    desktop.open_dialog("scan")
    assert desktop.recipe() == recipe


def test_restore_a_scan_keeps_old_settings_free_of_colour_and_picks_on_request(desktop):
    stored = desktop.folder / "anneal" / "scan.ini"
    stored.parent.mkdir()
    stored.write_text("[anneal]\nversion=1\n\n[last-used]\nrecipe=restore\nnew-layer=false\n")
    pixels = DUSTY.copy()
    pixels[60:80, 300:320] = 170, 130, 110
    desktop.start("scan", pixels)
    assert desktop.recipe() == "restore" and not desktop.find("Put the result on a _new layer").active
    assert "Remove dust" in desktop.find("Found").tooltip
    desktop.settle()
    desktop.click("unfade", 0.02)
    wait_for(lambda: desktop.find("neutral").sensitive, "the step to be on")
    desktop.settle()
    desktop.click("neutral")
    wait_for(lambda: desktop.find("neutral").active, "the picker", 20)
    desktop.click_picture(pixels, 310, 70)
    assert desktop.recipe() == "restore | unfade neutral=#aa826e" and not desktop.find("neutral").active
