import numpy as np
import pytest
from skimage.restoration import inpaint_biharmonic

import core
import scans
from pictures import add_noise, to_bytes

y, x = np.mgrid[:200, :300, :1][:2]


@pytest.mark.parametrize("width", [3, 8, 20])
def test_it_beats_a_biharmonic_fill_and_touches_only_the_selection(width):
    clean = to_bytes(scans.photograph("coffee"))
    selection = scans.tear(clean.shape, width)
    result = core.apply("inpaint", np.where(selection[..., None], np.uint8(255), clean), selection)
    assert np.array_equal(result[selection == 0], clean[selection == 0])
    assert core.psnr(clean, result) > core.psnr(clean, 255 * inpaint_biharmonic(clean, selection, channel_axis=2))


@pytest.mark.parametrize("width", [4, 60])
def test_a_ramp_comes_back_across_cells(width):
    down, across = np.mgrid[:900, :700, :1][:2]
    ramp = (0.1 + 0.0006 * across + 0.0004 * down).astype(np.float32)
    result = core.apply("inpaint", ramp, scans.tear(ramp.shape, width))
    assert abs(result - ramp)[40:-40].max() * 255 < 1.5


def test_stripes_and_edges_cross_the_gap():
    for picture in 128 + 80 * np.sin(y / 1.7), 50 + 150 * np.clip(y - 100 + 0.3 * (x - 150), 0, 1):
        selection = (abs(x[..., 0] - 150) < 3) * 255
        result = core.apply("inpaint", to_bytes(picture), selection)
        assert np.sqrt(np.mean((result - picture)[10:-10, 148:153] ** 2)) < 7


def test_grain_matches_the_surroundings():
    grainy, selection = to_bytes(add_noise(np.full((200, 300, 1), 128.0), 8)), scans.tear((200, 300), 24)
    smooth, matched = (core.apply(f"inpaint grain={share}", grainy, selection)[selection > 0] for share in (0, 1))
    assert smooth.std() < 4 and 7 < matched.std() < 9.5


@pytest.mark.parametrize("selection, alpha, cause", [
    (None, 255, "select the tear"), (x * 0, 255, "select the tear"), (x * 0 + 1, 255, "select only the tear"),
    (x < 5, (x >= 5) * 255, "is transparent"),
])
def test_a_useless_selection_is_refused(selection, alpha, cause):
    with pytest.raises(ValueError, match=cause):
        core.apply("inpaint", to_bytes(np.dstack([x, x * 0 + alpha])), selection)
