"""restore at its defaults, on pictures and noise that it was not tuned on."""
import re

import numpy as np
import pytest
from scipy import ndimage
from skimage import data

import core
from pictures import add_impulses, add_noise, blur, lettering, scene, star_field, through_camera, to_bytes

PHOTOGRAPH = data.astronaut()[:384, 64:448].astype(float)
GREY = PHOTOGRAPH.mean(2, keepdims=True)
NOISY = to_bytes(add_noise(PHOTOGRAPH, 15))


def grain(size, sigma):
    field = blur(add_noise(0 * GREY, 1), size)
    return sigma * field / field.std()


def finding(pixels, recipe="restore"):
    return core.run(recipe, pixels)[1].splitlines()[1]


def measured_grain(pixels):
    return float(re.search(r"grain of ([\d.]+)", finding(pixels))[1])


@pytest.mark.parametrize("clean, damaged, gain", [
    (PHOTOGRAPH, add_noise(PHOTOGRAPH, 5), 4),
    (PHOTOGRAPH, add_noise(PHOTOGRAPH, 40), 11),
    (PHOTOGRAPH, through_camera(PHOTOGRAPH, 0.02, 75), 1.5),
    (GREY, GREY + grain(1.3, 10), 2),
    (PHOTOGRAPH, add_noise(PHOTOGRAPH + grain(1.3, 8), 3), 2),
    (PHOTOGRAPH, add_impulses(add_noise(PHOTOGRAPH, 4), 0.01), 10),
    (GREY, add_impulses(add_noise(GREY, 8), 0.15), 12),
], ids=["faint", "heavy", "camera", "coarse grain", "scanned print", "few specks", "grey specks"])
def test_each_kind_of_noise_is_reduced(clean, damaged, gain):
    best, fast = (core.psnr(clean, core.apply(f"restore quality={q}", to_bytes(damaged))) for q in ("best", "fast"))
    assert min(best, fast) > core.psnr(clean, to_bytes(damaged)) + gain and best > fast - 0.1


@pytest.mark.parametrize("picture, least", [
    (PHOTOGRAPH, 42), (data.coffee(), 42), (lettering(), 60), (blur(lettering(), 0.7), 60),
    (scene(300, 200), 55), (star_field(), 55),
], ids=["portrait", "still life", "line art", "smooth text", "flat fills", "stars"])
def test_clean_pictures_are_not_harmed(picture, least):
    assert core.psnr(to_bytes(picture), core.apply("restore", to_bytes(picture))) >= least


@pytest.mark.parametrize("quality", ["best", "fast"])
def test_a_scan_of_text_loses_only_its_jpeg_ripples(quality):
    page = data.page()[..., None]
    result = core.apply(f"restore quality={quality}", page)
    assert "JPEG" in finding(page) and core.psnr(blur(page * 1.0, 1), blur(result * 1.0, 1)) >= 50


@pytest.mark.parametrize("clean, share", [(PHOTOGRAPH, 0.02), (PHOTOGRAPH, 0.3), (GREY, 0.4)])
def test_black_and_white_specks_are_removed_better_than_by_a_median(clean, share):
    draw = np.random.default_rng(0).random(GREY.shape)
    damaged = to_bytes(np.where(draw < share, 255 * (draw < share / 2), clean))
    median = ndimage.median_filter(damaged, (3, 3, 1))
    assert core.psnr(clean, core.apply("restore", damaged)) > core.psnr(clean, median) + 2


def test_a_night_picture_that_is_half_clipped_is_no_drawing():
    damaged = to_bytes(add_noise(GREY / 12, 20))
    assert core.psnr(GREY / 12, core.apply("restore", damaged)) > core.psnr(GREY / 12, damaged) + 10


def test_single_pixel_stars_survive_in_noise():
    sky = star_field(spread=0)
    stars = sky[..., 0] > 60
    assert (core.apply("restore", to_bytes(add_noise(sky, 3)))[stars] / sky[stars]).mean() > 0.95


def test_specks_can_be_forced_or_left():
    hot = to_bytes(add_noise(np.full((200, 200, 3), 60.0), 3))
    hot[50::50, 50::50] = 255
    assert core.apply("restore specks=on", hot).max() < 75 and core.apply("restore specks=off", hot).max() > 240


@pytest.mark.parametrize("level", [12, 243])
def test_clipped_noise_does_not_shift_the_tone(level):
    picture = np.hstack([np.full((256, 200, 3), float(each)) for each in (level, 128)])
    assert core.apply("restore", to_bytes(add_noise(picture, 30)))[:, :180].mean() == pytest.approx(level, abs=2)


@pytest.mark.parametrize("quality", ["best", "fast"])
def test_the_noisy_shadows_of_a_sensor_keep_their_tone_and_colour(quality):
    noise = blur(add_noise(np.zeros((256, 256, 3)), 1), 0.7)
    noisy = to_bytes([22, 14, 18] + noise * 20 / noise.std())
    assert core.apply(f"restore quality={quality}", noisy).mean((0, 1)) == pytest.approx(noisy.mean((0, 1)), abs=1)


def test_noise_that_grows_with_brightness_is_followed():
    ramp = np.tile(np.linspace(30, 200, 512)[None, :, None], (256, 1, 1))
    result = core.apply("restore", to_bytes(ramp + add_noise(0 * ramp, 1) * np.sqrt(ramp)))
    assert (result - ramp)[:, -100:].std() < 2.5 and (result - ramp)[:, :100].std() < 1.5


def test_copies_of_any_depth_agree():
    floats = core.apply("restore", (NOISY / np.float32(255)).astype(np.float32)).clip(0, 1) * 255
    assert np.abs(core.apply("restore", NOISY) - floats).max() <= 0.501
    assert np.abs(core.apply("restore", NOISY * np.uint16(257)) / 257 - floats).max() <= 0.003


@pytest.mark.parametrize("surround", [(0, 0, 0, 255), (255, 255, 255, 255), (90, 200, 10, 0)])
def test_borders_skies_and_transparency_do_not_fool_the_estimate(surround):
    framed = np.full((1500, 1300, 4), surround, np.uint8)
    framed[501:885, 403:787] = np.dstack([NOISY, np.full((384, 384), 255, np.uint8)])
    assert measured_grain(framed) == pytest.approx(measured_grain(NOISY), rel=0.08)


def test_the_finding_is_true():
    noisy = add_noise(scene(400, 400, 1), 10)
    assert measured_grain(to_bytes(noisy)) == pytest.approx(10, rel=0.05)
    share = re.search(r"About ([\d.]+) %", finding(to_bytes(add_impulses(add_noise(scene(400, 400), 5), 0.1))))[1]
    assert float(share) == pytest.approx(10, abs=1) and finding(to_bytes(lettering())) == "Found no noise."


def test_each_slider_touches_only_its_own_part():
    def parts(recipe):
        result = core.apply_to_levels(recipe, noisy)
        return result.mean(2), result[..., 0] - result[..., 2]

    noisy = add_noise(scene(200, 200), 12)
    (grey, colour), (clean_grey, clean_colour) = parts("restore strength=0"), parts("restore")
    assert np.abs(grey - noisy.mean(2)).max() < 0.01
    assert np.abs(parts("restore luma=0")[0] - grey).max() < 0.01
    assert np.abs(parts("restore chroma=0")[1] - colour).max() < 0.01
    assert (parts("restore preset=colour-noise")[1] - clean_colour).std() < 0.2 * (colour - clean_colour).std()
    assert np.abs(parts("restore detail=0.25")[0] - (0.75 * clean_grey + 0.25 * grey)).max() < 0.01


@pytest.mark.parametrize("deviations", [(3, 8, 16, 24), (14, 9, 4, 2)], ids=["rising", "falling"])
def test_noise_that_changes_steeply_with_the_tone_is_followed(deviations):
    clean = np.repeat([50.0, 90, 130, 170], 128)[None, :, None] * np.ones((256, 1, 3))
    noisy = clean + add_noise(0 * clean, 1) * np.repeat(deviations, 128)[None, :, None]
    left = (core.apply("restore quality=fast", to_bytes(noisy)) - clean).reshape(256, 4, 128, 3)[:, :, 16:-16]
    assert (left.std((0, 2, 3)) < np.array(deviations) / 4).all()


def test_noise_in_only_some_tones_leaves_the_others_alone():
    light = np.tile(np.linspace(235, 234, 128)[None, :, None], (192, 1, 3))
    result = core.apply_to_levels("restore quality=fast", np.hstack([add_noise(0 * light + 45, 20), light]))
    assert np.isfinite(result).all() and np.abs(result[:, -64:] - light[:, -64:]).max() < 0.5
