"""Help and another language, in the real GIMP."""
from pathlib import Path

import numpy as np
import pytest

import core
import scriptfu
from desktop import Desktop, wait_for
from pictures import scene, to_bytes

PIXELS = to_bytes(scene(400, 300, 3, 15))


@pytest.mark.parametrize("name, title", [("dust", "(Dust)"), ("scan", "Scans"), ("batch", "Batch")])
def test_help_opens_the_dialogs_page(desktop, tmp_path, name, title):
    data = Path(desktop.environment["XDG_DATA_HOME"]) / "applications"
    data.mkdir(exist_ok=True)
    (data / "viewer.desktop").write_text(
        f"[Desktop Entry]\nType=Application\nName=Viewer\nExec=cp %f {tmp_path}/opened\n")
    (data / "mimeapps.list").write_text(
        "[Default Applications]\ntext/html=viewer.desktop\nx-scheme-handler/file=viewer.desktop\n")
    desktop.start(name, PIXELS)
    desktop.click("_Help")
    wait_for(lambda: (tmp_path / "opened").exists() and f"{title}</h1>" in (tmp_path / "opened").read_text(), name, 20)
    desktop.finish("Escape")


def test_a_dialog_in_german(tmp_path):
    """With a decimal comma on the screen, and none in the recipe."""
    desktop = Desktop(scriptfu.make_profile(tmp_path), **scriptfu.german_locale(tmp_path))
    try:
        _, layer = desktop.start("restore", PIXELS)
        desktop.enter("strength", "0,5")
        wait_for(lambda: "Rauschen" in desktop.find("finding").text, "a finding in German")
        assert desktop.find("Stärke") and desktop.recipe() == "restore strength=0.5"
        window, *widgets = desktop.widgets()
        assert all(widget.x + widget.width <= window.x + window.width <= 1366 for widget in widgets)
        desktop.click("_OK")
        desktop.wait_for_end()
        assert np.array_equal(desktop.gimp.pixels(layer), core.apply("restore strength=0.5", PIXELS))
    finally:
        desktop.close()
