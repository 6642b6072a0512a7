import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import core
import scans
from pictures import add_noise, blur, compressed, lettering, to_bytes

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


COFFEE, CAT = scans.photograph("coffee"), scans.photograph()


def gain(clean, soft):
    soft = to_bytes(soft)
    return core.psnr(clean, core.apply("deblur", soft)) - core.psnr(clean, soft)


def fine_detail(picture):
    return (picture - blur(picture.astype(float), 1)).std()


@pytest.mark.parametrize("sigma, quality", [(1.5, 75), (1.5, 92), (3, 60)])
def test_a_soft_jpeg_gains_and_gets_no_grid(sigma, quality):
    soft = compressed(add_noise(blur(COFFEE, sigma), 1), quality)
    assert gain(COFFEE, soft) > 0.5
    assert fine_detail(core.apply("deblur", to_bytes(soft))) < fine_detail(COFFEE)


@pytest.mark.parametrize("radius, quality", [(3, None), (5, None), (3, 90), (6, 85)])
def test_the_reversed_detail_of_a_lens_out_of_focus_is_not_raised(radius, quality):
    disc = np.clip(radius + 0.5 - np.hypot(*np.mgrid[-radius:radius + 1, -radius:radius + 1]), 0, 1)
    soft = add_noise(ndimage.convolve(COFFEE, disc[..., None] / disc.sum()), 1.5)
    assert gain(COFFEE, compressed(soft, quality) if quality else soft) > 0.3


@pytest.mark.parametrize("factor, sharpening", [(2, 0), (2, 0.6), (3, 0.3)])
def test_an_enlarged_picture_is_not_made_worse(factor, sharpening):
    small = np.asarray(Image.fromarray(to_bytes(COFFEE)).reduce(factor), float)
    small = to_bytes(add_noise(small + sharpening * (small - blur(small, 1)), 1.5))
    assert gain(COFFEE, np.asarray(Image.fromarray(small).resize(COFFEE.shape[1::-1], Image.BICUBIC))) > -0.1


def test_faint_texture_is_not_wiped():
    texture = blur(add_noise(0 * DISC, 1), 2)
    soft = to_bytes(blur(DISC, 2) + 4 * texture / texture.std())
    assert core.apply("deblur", soft)[90:166, 90:166].std() >= 0.98 * soft[90:166, 90:166].std()


def test_a_subject_before_a_soft_background_keeps_its_skin():
    subject = blur(1.0 * (np.hypot(*np.mgrid[-150:150, -225:226]) < 80)[..., None], 1)
    portrait = to_bytes(compressed(subject * blur(CAT, 0.6) + (1 - subject) * blur(COFFEE[:300, :451], 4), 90))
    assert core.psnr(portrait, core.apply("deblur", portrait)) > 45


@pytest.mark.parametrize("denoiser", ["restore strength=2", "perona-malik beta=80 iterations=12"])
def test_a_denoisers_smoothing_is_not_taken_for_blur(denoiser):
    grainy = to_bytes(add_noise(CAT, 14))
    assert core.resolved(f"{denoiser} | deblur", grainy)["radius"] == core.resolved("deblur", grainy)["radius"]


def test_blur_is_undone_after_a_denoiser_but_not_twice():
    soft = to_bytes(add_noise(blur(COFFEE, 1.6), 4))
    once = core.psnr(COFFEE, core.apply("restore | deblur", soft))
    assert once > core.psnr(COFFEE, core.apply("restore", soft)) + 1
    assert core.psnr(COFFEE, core.apply("restore | deblur | deblur", soft)) > once - 0.1


def test_the_coarse_grain_of_an_old_photograph_does_not_turn_to_worms():
    grain = blur(add_noise(0 * CAT[..., :1], 1), 0.7)
    old = to_bytes(compressed(blur(CAT, 1.2) + 6 * grain / grain.std(), 88))
    assert fine_detail(core.apply("deblur", old)) < 1.25 * fine_detail(old)


def test_grain_that_restore_kept_is_not_smoothed_away():
    soft = blur(CAT, 1.2)
    noisy = to_bytes(soft + add_noise(0 * soft[..., :1], 4))

    def grain(recipe):
        result = core.apply(recipe, noisy) - core.apply(recipe.replace("0.35", "0"), noisy).astype(float)
        return (result * (noisy - soft)).mean() / (noisy - soft).var()

    assert grain("restore detail=0.35 | deblur") > grain("restore detail=0.35") / 2
