"""The dialog's controls, presets and buttons, in the real GIMP."""
import re

import numpy as np
import pytest

import core
from desktop import middle, wait_for
from pictures import scene, to_bytes

PIXELS = to_bytes(scene(400, 300, 3, 15))


@pytest.mark.parametrize("name", core.filters() + ["scan"])
def test_every_dialog_fits_explains_itself_and_cancels(desktop, name):
    image, layer = desktop.gimp.open_pixels(PIXELS)
    desktop.gimp.image_select_rectangle(image, 2, 100, 100, 8, 100)
    desktop.gimp.image_clean_all(image)
    desktop.show(image)
    desktop.open_dialog(name)
    desktop.key("alt+a")
    desktop.settle()
    window, *widgets = desktop.widgets()
    assert all(widget.x + widget.width <= window.x + window.width for widget in widgets)
    assert window.x + window.width <= 1366 and window.y + window.height <= 768
    sliders = [widget for widget in widgets if widget.name.endswith(" slider")]
    assert sliders and all(slider.tooltip and slider.width >= (140 if name == "scan" else 350) for slider in sliders)
    for widget in widgets:
        assert widget.sensitive or not widget.focusable or re.search(r"\bTo \w+", widget.tooltip), widget
    desktop.finish("Escape")
    assert not desktop.gimp.image_is_dirty(image) and not (desktop.folder / "anneal").exists()


def test_a_slider_changes_the_preview_and_ok_applies_its_recipe(desktop):
    _, layer = desktop.start("perona-malik", PIXELS)
    before = desktop.preview()
    assert float(desktop.find("beta").text) == float(core.resolved("perona-malik", PIXELS)["beta"])
    assert desktop.find("Auto", beside="beta").active

    desktop.drag_slider("beta", 0.85)
    assert not np.array_equal(desktop.preview(), before) and not desktop.find("Auto", beside="beta").active
    desktop.click("Copy recipe")
    recipe = desktop.run("xclip", "-o", "-selection", "clipboard")
    assert float(recipe.removeprefix("perona-malik beta=")) == float(desktop.find("beta").text) > 60
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(layer), core.apply(recipe, PIXELS))


def test_arrows_and_keys_take_small_steps(desktop):
    desktop.start("multiscale", PIXELS)
    desktop.settle()
    assert float(desktop.find("k").text) == 0.00002
    desktop.click("k", 0.96, 0.25)
    assert desktop.recipe() == "multiscale k=2.1e-05"
    desktop.key("Tab", "Right", "Right")
    assert desktop.recipe() == "multiscale k=2.3e-05"
    desktop.enter("k", "nonsense")
    assert desktop.recipe() == "multiscale k=2.3e-05"


def test_a_click_picks_the_colour_that_should_be_grey(desktop):
    pixels = PIXELS.copy()
    pixels[60:80, 300:320] = 170, 130, 110
    _, layer = desktop.start("unfade", pixels)
    desktop.settle()
    desktop.click_picture(pixels, 310, 70)
    assert desktop.recipe() == "unfade neutral=#aa826e"
    desktop.click(desktop.find("Auto", beside="neutral"))
    assert desktop.recipe() == "unfade"
    desktop.click_picture(pixels, 310, 70)
    desktop.settle()
    desktop.click("Copy as measured")
    measured = desktop.run("xclip", "-o", "-selection", "clipboard")
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(layer), core.apply("unfade neutral=#aa826e", pixels))
    assert "cyan=" in measured and np.array_equal(desktop.gimp.pixels(layer), core.apply(measured, pixels))


def test_the_keyboard_is_enough_and_last_values_come_back(desktop):
    _, layer = desktop.start("perona-malik", PIXELS)
    desktop.key("alt+i")
    desktop.type("3")
    desktop.finish()
    once = core.apply("perona-malik iterations=3", PIXELS)
    assert np.array_equal(desktop.gimp.pixels(layer), once)

    desktop.press_in_gimp("ctrl+f")
    twice = core.apply("perona-malik iterations=3", once)
    wait_for(lambda: np.array_equal(desktop.gimp.pixels(layer), twice), "Repeat")
    desktop.press_in_gimp("ctrl+shift+f")
    assert desktop.recipe() == "perona-malik iterations=3"
    desktop.key("alt+r")
    wait_for(lambda: desktop.recipe() == "perona-malik", "Reset", 20)
    assert desktop.find("preset").text == "Defaults"


def test_controls_keep_each_other_legal(desktop):
    _, layer = desktop.start("forward-backward", PIXELS)
    desktop.enter("beta2", 30)
    desktop.enter("beta1", 90)
    assert "step" not in [widget.name for widget in desktop.widgets()]
    desktop.key("alt+a")
    desktop.enter("step", 9)
    assert not desktop.find("ratio").sensitive
    assert desktop.find("ratio condition").text.endswith('"Edge response" under Advanced to: Two bands (Gilboa)')
    desktop.choose("conductivity", "Two bands (Gilboa)")
    assert desktop.find("ratio").sensitive and desktop.find("ratio slider")
    desktop.choose("neighbours", "Eight")
    recipe = "forward-backward beta1=29.99 beta2=30 step=0.125 conductivity=gilboa neighbours=eight"
    assert desktop.recipe() == recipe
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(layer), core.apply(recipe, PIXELS))


def test_presets_are_chosen_saved_renamed_and_deleted(desktop):
    def answer(button, text):
        desktop.click(button)
        desktop.find("GtkMessageDialog")
        wait_for(lambda: any(widget.focused for widget in desktop.widgets()), "the focus")
        desktop.type(text)
        desktop.key("Return")
        wait_for(lambda: "GtkMessageDialog" not in [widget.name for widget in desktop.widgets()], "the question to go")

    desktop.start("perona-malik", PIXELS)
    desktop.choose("preset", "The paper's settings")
    assert desktop.recipe() == "perona-malik beta=40 gamma=0.8" and not desktop.find("Delete this preset").sensitive
    desktop.enter("iterations", 6)
    assert desktop.find("preset").text == "Custom"
    answer("Save as a preset", "<b>Mine & [yours]")
    desktop.find("<b>Mine & [yours]")
    answer("Rename this preset", "Ours")
    desktop.find("Ours")
    desktop.click("_Cancel")
    desktop.wait_for_end()

    desktop.open_dialog("perona-malik")
    assert desktop.recipe() == "perona-malik"
    desktop.choose("preset", "Ours")
    assert desktop.recipe() == "perona-malik beta=40 gamma=0.8 iterations=6"
    answer("Delete this preset", "")
    desktop.find("Custom")
    assert "preset" not in (desktop.folder / "anneal" / "perona-malik.ini").read_text()


def test_a_damaged_file_is_set_aside_with_a_message(desktop):
    stored = desktop.folder / "anneal" / "biased.ini"
    stored.parent.mkdir()
    stored.write_text("precious, but damaged")
    desktop.start("biased", PIXELS)
    wait_for(lambda: any("set aside as biased.ini.damaged" in each.text for each in desktop.widgets()), "the message")
    desktop.dismiss_message()
    desktop.settle()
    desktop.finish()
    assert stored.with_suffix(".ini.damaged").read_text() == "precious, but damaged"
    assert "recipe=biased" in stored.read_text()


def assert_one_undo_restores(desktop, image):
    assert desktop.gimp.image_is_dirty(image)
    desktop.press_in_gimp("ctrl+z")
    wait_for(lambda: not desktop.gimp.image_is_dirty(image), "the undo")
    (layer,) = desktop.gimp.image_get_layers(image)[1]
    assert np.array_equal(desktop.gimp.pixels(layer), PIXELS)


def test_a_long_recipe_is_one_undo_step(desktop):
    image, layer = desktop.gimp.open_pixels(PIXELS)
    desktop.show(image)
    desktop.gimp.image_clean_all(image)
    desktop.gimp.apply(layer, "biased | perona-malik | forward-backward")
    assert_one_undo_restores(desktop, image)


def test_a_new_layer_is_named_after_the_recipe(desktop):
    image, layer = desktop.start("biased", PIXELS)
    desktop.gimp.image_clean_all(image)
    desktop.enter("alpha", 0.5)
    desktop.key("alt+n")
    desktop.finish()
    new, old = desktop.gimp.image_get_layers(image)[1]
    assert old == layer and desktop.gimp.item_get_name(new) == "biased alpha=0.5"
    assert np.array_equal(desktop.gimp.pixels(new), core.apply("biased alpha=0.5", PIXELS))
    assert_one_undo_restores(desktop, image)


def test_cancelling_a_run_leaves_no_trace(desktop):
    large = np.tile(PIXELS, (6, 6, 1))
    image, layer = desktop.start("perona-malik", large)
    desktop.gimp.image_clean_all(image)
    desktop.enter("iterations", 10000)
    desktop.key("alt+n", "alt+o")
    wait_for((desktop.folder / "anneal" / "perona-malik.ini").exists, "the run to start")
    desktop.activate("GIMP$")
    # GIMP's Cancel button ends in the same signal.
    desktop.kill_plug_in()
    assert not desktop.gimp.image_is_dirty(image) and np.array_equal(desktop.gimp.pixels(layer), large)


@pytest.mark.parametrize("change", ["edit", "resize"])
def test_the_dialog_follows_changes_to_the_picture(desktop, change):
    image, layer = desktop.start("biased", PIXELS)
    desktop.click("Result")
    desktop.settle()
    desktop.activate("GIMP$")
    if change == "edit":
        desktop.gimp.drawable_invert(layer, False)
    else:
        desktop.gimp.image_crop(image, 200, 100, 50, 50)
    expected = core.apply("biased", desktop.gimp.pixels(layer))
    desktop.activate("Biased")
    wait_for(lambda: np.array_equal(middle(desktop.preview(), *expected.shape[1::-1]), expected), "the new picture")
    desktop.finish()
    assert np.array_equal(desktop.gimp.pixels(layer), expected)


@pytest.mark.parametrize("what", ["image", "layer"])
def test_the_dialog_closes_with_its_picture(desktop, what):
    image, layer = desktop.start("biased", PIXELS)
    desktop.settle()
    if what == "image":
        desktop.gimp.display_delete(desktop.shown)
    else:
        desktop.gimp.image_remove_layer(image, layer)
    desktop.wait_for_end()


def test_a_stack_is_previewed_as_a_volume_and_is_one_undo_step(desktop):
    slices = np.stack([PIXELS[:100], PIXELS[100:200], PIXELS[200:]])
    image, layers = desktop.gimp.open_layers(slices)
    desktop.gimp.image_clean_all(image)
    desktop.show(image)
    desktop.open_dialog("multiscale-stack")
    desktop.click("Result")
    shown = middle(desktop.preview(), 400, 300)
    desktop.finish()
    assert np.array_equal(shown, np.vstack([desktop.gimp.pixels(layer) for layer in layers]))
    assert not np.array_equal(shown, PIXELS)
    desktop.press_in_gimp("ctrl+z")
    wait_for(lambda: not desktop.gimp.image_is_dirty(image), "the undo")
    assert np.array_equal([desktop.gimp.pixels(layer) for layer in layers], slices)


def test_restore_says_what_it_found_and_shows_what_it_applies(desktop):
    _, layer = desktop.start("restore", PIXELS)
    desktop.click("Result")
    shown = middle(desktop.preview(), 400, 300)
    assert desktop.find("finding").text.startswith("Found ") and desktop.find("Keep grain")
    desktop.finish()
    assert np.array_equal(shown, desktop.gimp.pixels(layer)) and np.array_equal(shown, core.apply("restore", PIXELS))
