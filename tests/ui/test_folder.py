"""Restore a Folder, in the real GIMP."""
import numpy as np
import pytest
from PIL import Image

import core
from desktop import middle, wait_for
from pictures import scene, to_bytes

FIRST = to_bytes(scene(400, 300, 3, 15))
SECOND = FIRST[::-1].copy()


@pytest.fixture
def scans(tmp_path):
    (tmp_path / "scans/1974").mkdir(parents=True)
    Image.fromarray(FIRST).save(tmp_path / "scans/1974/a.png")
    Image.fromarray(SECOND).save(tmp_path / "scans/b.png")
    Image.fromarray(FIRST).save(tmp_path / "whole.jpg")
    (tmp_path / "scans/broken.jpg").write_bytes((tmp_path / "whole.jpg").read_bytes()[:400])
    (tmp_path / "scans/notes.txt").write_text("not a picture")
    return tmp_path / "scans"


def shown(desktop, caption):
    desktop.find(caption)
    return middle(desktop.preview(), 400, 300)


def wait_for_summary(desktop, start):
    return wait_for(lambda: (text := desktop.find("summary").text).startswith(start) and text, start)


def test_a_job_is_previewed_run_reviewed_and_remembered(desktop, scans):
    (desktop.folder / "anneal").mkdir()
    (desktop.folder / "anneal" / "biased.ini").write_text(
        "[anneal]\nversion=1\n[preset 1]\nname=Mine\nrecipe=biased alpha=0.5\n")
    results = scans.parent / "out"
    desktop.start("batch", FIRST)
    desktop.enter("input", scans)
    desktop.click("recursive", 0.03)
    desktop.enter("output", results)
    desktop.choose("job", "Mine — Remove Specks and Noise (Biased Diffusion)")
    assert desktop.find("summary").text == "3 pictures to restore. 1 left out, because it is not a picture."
    desktop.click("Result")
    first, second = (core.apply("biased alpha=0.5", each) for each in (FIRST, SECOND))
    assert np.array_equal(shown(desktop, "b.png, and a preview of the job"), second)
    desktop.click("Previous picture")
    assert np.array_equal(shown(desktop, "a.png, and a preview of the job"), first)

    desktop.key("alt+r")
    wait_for_summary(desktop, "2 pictures restored. 1 failed")
    assert np.array_equal(Image.open(results / "1974/a.png"), first)
    assert np.array_equal(shown(desktop, "a.png, and the result that was saved"), first)
    states = dict(row.split(": ", 1) for row in desktop.find("files").text.split(" / "))
    assert states["broken.jpg"].startswith("failed: ") and "execution error" not in states["broken.jpg"].lower()
    Image.fromarray(255 - second).save(results / "b.png")
    desktop.key("Down")
    assert np.array_equal(shown(desktop, "b.png, and the result that was saved"), 255 - second)
    desktop.finish("Escape")

    desktop.open_dialog("batch")
    assert [desktop.find(name).text for name in ("input", "output")] == [str(scans), str(results)]
    assert "2 skipped, because their results exist already." in wait_for_summary(desktop, "1 picture to restore.")
    assert desktop.recipe() == "biased alpha=0.5"


def test_it_refuses_to_overwrite_and_can_be_stopped(desktop, scans):
    Image.fromarray(np.tile(FIRST, (4, 4, 1))).save(scans / "b.png")
    desktop.start("batch", FIRST)
    desktop.enter("input", scans)
    desktop.enter("output", scans)
    assert "would overwrite the input" in desktop.find("summary").text
    desktop.key("alt+r")
    desktop.dismiss_message()
    desktop.enter("output", scans.parent / "out")
    desktop.enter("recipe", "perona-malik iterations=10000")
    desktop.key("alt+r")
    desktop.click("S_top")
    desktop.find("_Close")
    assert not (scans.parent / "out/b.png").exists() and "to restore" in desktop.find("summary").text
    desktop.finish("Escape")
