"""Memory, which unlike time is the same on a busy machine."""
import numpy as np
import pytest

import scriptfu
from memory import MemoryWatch
from pictures import scene, to_bytes
from scriptfu import GimpError

PIXELS = to_bytes(scene(500, 500, 3, 12))


def peak_of(gimp, recipe, rows, columns=4):
    image, layer = gimp.open_pixels(np.tile(PIXELS, (rows, columns, 1)))
    gimp.image_undo_disable(image)
    with MemoryWatch(gimp.process.pid) as watch:
        gimp.apply(layer, recipe)
    gimp.image_delete(image)
    return watch.peak


@pytest.mark.parametrize("recipe", ["perona-malik iterations=200", "restore", "fusion rounds=1 iterations=3"])
def test_a_taller_picture_takes_no_more_memory(gimp, recipe):
    """One float copy of the difference would be 72 MB."""
    assert 0 < peak_of(gimp, recipe, 12) < peak_of(gimp, recipe, 6) + 30e6


@pytest.mark.parametrize("recipe", ["restore", "restore strength=1.5 specks=on", "dust"])
def test_a_network_stays_under_350_mb_on_a_very_wide_picture(gimp, recipe):
    assert 0 < peak_of(gimp, recipe, 2, 24) < 350e6


def test_the_scan_chain_stays_under_500_mb_on_a_very_wide_picture(gimp):
    assert 0 < peak_of(gimp, "descreen period=4 | dust | restore | deblur radius=1.4", 3, 24) < 500e6


def test_a_whole_picture_filter_takes_one_copy_and_a_half_at_most(gimp):
    assert 0 < peak_of(gimp, "multiscale", 16) < 1.5 * 2000 * 8000 * 12


def test_it_refuses_when_that_cannot_be_had(tmp_path):
    profile = scriptfu.make_profile(tmp_path)
    plug_in = tmp_path / "gimp profile/plug-ins/anneal/anneal"
    plug_in.rename(tmp_path / "anneal")
    plug_in.write_text(f'#!/bin/sh\nulimit -v 1300000\nexec "{tmp_path}/anneal" "$@"\n')
    plug_in.chmod(0o755)
    gimp = scriptfu.Gimp(profile)
    try:
        image = gimp.image_new(12000, 10000, 0)
        layer = gimp.layer_new(image, 12000, 10000, 0, "large", 100, 0)
        gimp.image_insert_layer(image, layer, 0, 0)
        gimp.image_clean_all(image)
        with pytest.raises(GimpError, match=r"not enough memory: 1\.4.GB"):
            gimp.apply(layer, "multiscale")
        assert not gimp.image_is_dirty(image)
    finally:
        gimp.close()
