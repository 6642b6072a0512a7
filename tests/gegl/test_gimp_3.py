"""The operations as GIMP 3's non-destructive filters."""
import contextlib
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import core
import scriptfu
from desktop import Desktop, bind_shortcuts, wait_for
from pictures import scene, to_bytes

pytestmark = pytest.mark.gimp3
CHECKS = Path(__file__).with_name("layer_effects.py")
NOISY = to_bytes(scene(200, 150, 3, 25))


@pytest.mark.parametrize("check", re.findall(r"^def (check_\w+)", CHECKS.read_text(), re.MULTILINE))
def test_a_layer_effect(gimp, check):
    fault = gimp.python(f"""
import runpy, sys, traceback
sys.dont_write_bytecode = True
sys.path.insert(0, {str(core.SOURCE / "tests/support")!r})
try:
    runpy.run_path({str(CHECKS)!r})[{check!r}]()
except Exception:
    result = traceback.format_exc()""")
    assert not fault, fault


def test_script_fu_names_the_properties(gimp):
    image, layer = gimp.open_pixels(NOISY)
    gimp.evaluate(f'(gimp-drawable-append-new-filter {layer} "anneal:restore" "Restore" LAYER-MODE-REPLACE 1.0'
                  ' #:specks "off" #:noise 12.0)')
    assert np.array_equal(gimp.pixels(gimp.image_flatten(image)), core.apply("restore specks=off noise=12", NOISY))


def is_on_screen(desktop, pixels):
    """But for its rim, where GIMP outlines the layer."""
    screen = np.asarray(desktop.screenshot()).tobytes()
    return all(row.tobytes() in screen for row in pixels[2:-2, 2:-2])


def is_gone(desktop, window):
    """A search would fail if the window went while it was looked at."""
    asked = subprocess.run(["xdotool", "getwindowname", window], env=desktop.environment, capture_output=True)
    return asked.returncode != 0


def bind_the_operation_too(folder):
    """To the action that GIMP's search offers."""
    shortcuts = bind_shortcuts(folder)
    with (folder / "shortcutsrc").open("a") as file:
        file.write('(action "filters-anneal-restore" "F12")\n')
    return shortcuts


def test_it_is_previewed_on_the_canvas_and_kept(tmp_path, monkeypatch):
    monkeypatch.setattr("desktop.bind_shortcuts", bind_the_operation_too)
    with contextlib.closing(Desktop(scriptfu.make_profile(tmp_path))) as desktop:
        image, layer = desktop.gimp.open_pixels(NOISY)
        desktop.show(image)
        wait_for(lambda: is_on_screen(desktop, NOISY), "the picture")
        desktop.press_in_gimp("F12")
        dialog = desktop.activate("anneal:restore")
        desktop.run("xdotool", "windowmove", dialog, 800, 0, "mousemove", 0, 0)
        restored = core.apply("restore", NOISY)
        wait_for(lambda: is_on_screen(desktop, restored), "the preview")

        desktop.key("alt+o")
        wait_for(lambda: is_gone(desktop, dialog), "the dialog to close")
        assert len(desktop.gimp.drawable_get_filters(layer)) == 1
        assert np.array_equal(desktop.gimp.read_stored(layer, np.uint8), NOISY)
        wait_for(lambda: is_on_screen(desktop, restored), "the result")
