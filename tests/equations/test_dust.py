"""dust, on a photograph and on kinds of dirt that its network was not fitted to."""
import numpy as np
import pytest
from scipy import ndimage

import core
import scans
from pictures import add_noise, blur, lettering, star_field, to_bytes

CAT = scans.photograph()


def found(pixels, settings=""):
    return core.apply(f"dust output=selection {settings}", pixels)[..., 0] > 0


@pytest.mark.parametrize("clean", [CAT, scans.grey(CAT)], ids=["colour", "grey"])
@pytest.mark.parametrize("sizes, tones", [((2, 5), (235, 20)), ((4, 10), (250,)), ((3, 7), (200, 50))])
def test_dirt_goes_and_nothing_else_changes(clean, sizes, tones):
    dirty, cover = scans.dusty(clean, sizes, tones=tones)
    dirty = to_bytes(dirty)
    result, mask = core.apply("dust", dirty), found(dirty)
    assert core.psnr(clean, result) > core.psnr(clean, dirty) + 5
    assert np.array_equal(result[~mask], dirty[~mask])
    # The cat's whiskers pass for scratches.
    assert (found(dirty, "scratches=false") & ~ndimage.binary_dilation(cover > 0.02, iterations=3)).mean() < 0.002


@pytest.mark.parametrize("enlargement, sizes", [(2, (12, 22)), (4, (20, 44))])
def test_the_large_soft_specks_of_a_film_scanner(enlargement, sizes):
    clean = add_noise(scans.enlarged(scans.grey(CAT), enlargement), 4)
    dirty = to_bytes(scans.dusty(clean, sizes, 40, 1, softness=enlargement / 2.5)[0])
    assert core.psnr(clean, core.apply("dust", dirty)) > core.psnr(clean, dirty) + 5


def test_polarity_size_and_scratches_each_spare_their_kind():
    ground = add_noise(np.full((120, 200, 1), 128.0), 2)
    y, x = np.mgrid[:120, :200, :1][:2]
    marks = {"light": (30, 30, 2.5, 240), "dark": (30, 80, 2.5, 15), "wide": (30, 140, 5.5, 240)}
    for row, column, radius, tone in marks.values():
        ground += np.clip(radius - np.hypot(y - row, x - column) + 0.5, 0, 1) * (tone - ground)
    ground += np.clip(1.2 - abs(y - 70 - x * 0.15 - 3 * np.sin(x / 40)), 0, 1) * (240 - ground)

    def kinds(settings):
        mask = found(to_bytes(ground), settings)
        return {name for name, (row, column, *_) in marks.items() if mask[row, column]} | (
            {"scratch"} if mask[60:].sum() > 200 else set())

    everything = {"light", "dark", "wide", "scratch"}
    assert kinds("") == everything
    assert kinds("polarity=dark") == {"dark"}
    assert kinds("polarity=light") == everything - {"dark"}
    assert kinds("size=7") == everything - {"wide"}
    assert kinds("scratches=false") == everything - {"scratch"}


@pytest.mark.parametrize("picture", [CAT, lettering(), blur(lettering(), 0.6), star_field()],
                         ids=["catchlights", "print", "scanned print", "stars"])
def test_what_only_looks_like_dust_is_spared(picture):
    pixels = to_bytes(picture)
    assert core.psnr(pixels, core.apply("dust", pixels)) > 37


def test_more_sensitivity_finds_more():
    dirty = to_bytes(scans.dusty(CAT, tones=(190, 70))[0])
    counts = [found(dirty, f"sensitivity={each}").sum() for each in (0, 0.5, 1)]
    assert counts[0] < counts[1] < counts[2] < dirty[..., 0].size / 10
