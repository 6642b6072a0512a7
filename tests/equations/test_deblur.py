import numpy as np
import pytest

import core
import scans
from pictures import add_noise, blur, lettering, to_bytes

y, x = np.mgrid[:256, :256, :1][:2]
DISC = 70 + 110 * np.clip(80 - np.hypot(x - 128, y - 128), 0, 1)


@pytest.mark.parametrize("sigma", [1, 1.8, 3, 5])
def test_the_blur_is_measured_and_undone_without_a_halo(sigma):
    soft = to_bytes(add_noise(blur(DISC, sigma), 1))
    assert float(core.resolved("deblur", soft)["radius"]) == pytest.approx(sigma, rel=0.12)
    result = core.apply("deblur", soft)
    assert core.psnr(DISC, result) > core.psnr(DISC, soft) + 1.5
    assert soft.min() <= result.min() and result.max() <= soft.max()


@pytest.mark.parametrize("sigma, noise", [(0.9, 1), (2, 2), (1.2, 8)])
def test_a_photograph_gains(sigma, noise):
    clean = scans.photograph("coffee")
    soft = to_bytes(add_noise(blur(clean, sigma), noise))
    assert core.psnr(clean, core.apply("deblur", soft)) > core.psnr(clean, soft) + 1.2


@pytest.mark.parametrize("size", [0, 0.8])
def test_grain_is_not_amplified(size):
    grain = blur(add_noise(0 * DISC, 1), size)
    soft = to_bytes(blur(DISC, 1.5) + 5 * grain / grain.std())
    assert core.apply("deblur", soft)[90:166, 90:166].std() < 5


@pytest.mark.parametrize("picture", [DISC, 0 * DISC, lettering(), *map(scans.photograph, ["camera", "coffee"])])
def test_a_sharp_picture_is_left_alone(picture):
    assert core.psnr(to_bytes(picture), core.apply("deblur", to_bytes(picture))) > 45
