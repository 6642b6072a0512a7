"""What the network of `restore` must get right, and must not invent."""
import re

import numpy as np
import pytest
from skimage import data

import core
from pictures import add_noise, blur, compressed, lettering, scene, through_camera, to_bytes, typeset

PHOTOGRAPH = data.astronaut()[:256, 96:352].astype(float)
GREY = PHOTOGRAPH.mean(2, keepdims=True)


def field(shape, size, deviation, seed=0):
    values = blur(add_noise(np.zeros(shape), 1, seed), size)
    return deviation * values / values.std()


def finding(pixels):
    return core.run("restore", to_bytes(pixels))[1].splitlines()[1]


def gain(clean, damaged):
    damaged = to_bytes(damaged)
    return core.psnr(clean, core.apply("restore", damaged)) - core.psnr(clean, damaged)


@pytest.mark.parametrize("size", [1.2, 2])
def test_coarse_grain_is_measured_and_removed(size):
    enlarged = blur(np.kron(GREY[:192, :192], np.ones((2, 2, 1))), 2)
    grainy = to_bytes(enlarged + field(enlarged.shape, size, 12))
    assert float(re.search(r"grain of ([\d.]+)", finding(grainy))[1]) == pytest.approx(12, rel=0.3)
    assert gain(enlarged, grainy) > 3


def block_steps(picture, shift):
    """The mean step at the blocks' edges, less that within them."""
    steps = np.abs(np.diff(np.asarray(picture, float).mean(2), axis=1)).clip(0, 10).mean(0)
    edges = (np.arange(len(steps)) + shift) % 8 == 7
    return steps[edges].mean() - steps[~edges].mean()


@pytest.mark.parametrize("clean", [PHOTOGRAPH, GREY], ids=["colour", "grey"])
@pytest.mark.parametrize("quality, cropped", [(10, 0), (30, 0), (20, 3)])
def test_jpeg_blocks_are_reported_and_removed(clean, quality, cropped):
    blocky = to_bytes(compressed(clean, quality))[cropped:, cropped:]
    assert "JPEG" in finding(blocky) and gain(clean[cropped:, cropped:], blocky) > 0.6
    assert block_steps(core.apply("restore", blocky), cropped) < block_steps(blocky, cropped) / 3


@pytest.mark.parametrize("size", [8, 10, 14])
@pytest.mark.parametrize("quality", ["best", "fast"])
def test_dense_small_print_is_neither_noise_nor_specks(size, quality):
    page = blur(typeset(400, 300, size), 0.6)
    scan = to_bytes(compressed(page, 85))
    result, report = core.run(f"restore quality={quality}", scan)
    assert "specks." not in report and core.psnr(page, result) > core.psnr(page, scan) - 0.1


def test_ringing_round_compressed_text_is_reduced():
    assert gain(blur(lettering(), 0.6), compressed(blur(lettering(), 0.6), 30)) > 0.6


@pytest.mark.parametrize("picture", [
    data.coffee(), add_noise(scene(200, 200), 20), lettering(), data.checkerboard(),
    np.kron(PHOTOGRAPH[:40, :40], np.ones((8, 8, 1))),
], ids=["photograph", "noise", "text", "checks", "large pixels"])
def test_other_pictures_have_no_jpeg_blocks(picture):
    assert "JPEG" not in finding(picture)


@pytest.mark.parametrize("texture", [data.grass(), data.gravel(), data.brick()], ids=["grass", "gravel", "brick"])
def test_texture_that_fills_the_frame_is_not_taken_for_grain(texture):
    assert core.psnr(texture, core.apply("restore", texture)) > 38


def test_skin_keeps_its_pores():
    """They are dark pits, twice as deep as the noise's deviation, on a face before a plain wall."""
    y, x = np.mgrid[:256, :256]
    face = (np.hypot(x - 128, y - 128) < 110)[..., None]
    pits = blur((np.random.default_rng(5).random(face.shape) < 0.03) * 1.0, 0.9)
    pores = -10 * 2 * np.pi * 0.9**2 * (pits - pits.mean()) * face
    shading = blur(np.where(face, [205, 160, 135], [90, 100, 110]) * (1 - x / 900)[..., None], 1.5)
    result = core.apply_to_levels("restore", add_noise(shading + pores, 5))
    assert ((result - shading) * pores).mean() / pores.var() > 0.6


def test_small_pictures_of_one_scene_gain_alike():
    pictures = [scene(*size) for size in [(64, 48), (65, 49), (71, 47), (63, 55)]]
    gains = [gain(clean, add_noise(clean, 15, seed)) for seed, clean in enumerate(pictures)]
    assert min(gains) > 8 and max(gains) - min(gains) < 1.5


@pytest.mark.parametrize("colour, deviation", [([128] * 3, 4), ([60, 110, 190], 12), ([190, 140, 110], 20), ([90], 10)])
def test_a_flat_area_gets_no_pattern_and_no_shift(colour, deviation):
    """What repeats with the network's grid stays far below a level, and below the noise that is left."""
    noisy = add_noise(np.full((512, 512, len(colour)), colour, float), deviation)
    result = core.apply_to_levels("restore", noisy)
    assert result.mean((0, 1)) == pytest.approx(noisy.mean((0, 1)), abs=0.5)
    assert result.reshape(64, 8, 64, 8, -1).mean((0, 2)).std((0, 1)).max() < 0.1


@pytest.mark.parametrize("level", [0, 77, 255])
def test_a_blank_area_beside_noise_stays_blank(level):
    picture = np.hstack([to_bytes(add_noise(PHOTOGRAPH, 10)), np.full((256, 160, 3), level, np.uint8)])
    assert np.ptp(core.apply("restore", picture * np.uint16(257))[:, -48:], (0, 1)).max() <= 16


def test_a_gentle_ramp_gets_no_bands_in_16_bits():
    ramp = np.tile(np.linspace(100, 104, 512)[None, :, None], (256, 1, 3))
    result = core.apply("restore", np.rint(add_noise(ramp, 0.7) * 257).astype(np.uint16)) / 257
    error = (result - ramp).mean((0, 2))
    assert np.abs(error - error.mean()).max() < 0.1


def test_floats_beyond_white_are_cleaned_and_not_clipped():
    clean = scene(256, 256) * 3
    noisy = add_noise(clean, 8)
    result = core.apply_to_levels("restore", noisy)
    bright = clean > 300
    assert abs((result - clean)[bright].mean()) < 0.5 and (result - clean)[bright].std() < 4


def test_cells_leave_no_seam():
    """The picture repeats after half a cell."""
    result = core.apply_to_levels("restore", np.tile(through_camera(PHOTOGRAPH, 0.05), (1, 3, 1)))
    assert np.abs(result[:, 496:528] - result[:, 240:272]).max() < 0.5


@pytest.mark.parametrize("name, values", [
    ("strength", [0.02, 0.5, 0.98, 1, 1.02, 1.5, 3]), ("luma", [0.02, 0.5, 0.98, 1, 1.02, 1.5, 3]),
    ("chroma", [0.02, 0.5, 0.98, 1, 1.02, 1.5, 3]), ("noise", [0.2, 5, 9.8, 10, 10.2, 20, 60]),
])
def test_more_is_smoother_and_a_small_step_changes_little(name, values):
    noisy = add_noise(PHOTOGRAPH, 10)
    results = [core.apply_to_levels(f"restore {name}={value}", noisy) for value in values]
    removed = [(noisy - each).std() for each in results]
    assert removed == sorted(removed)
    assert (results[2] - results[3]).std() < 0.5 and (results[3] - results[4]).std() < 0.5
    assert name in ("luma", "chroma") or removed[0] < 0.5


def test_grain_is_put_back_at_any_strength():
    noisy = add_noise(scene(200, 200), 12)
    clean, grainy = (core.apply_to_levels(f"restore strength=2 detail={share}", noisy).mean(2) for share in (0, 0.25))
    assert np.abs(grainy - (0.75 * clean + 0.25 * noisy.mean(2))).max() < 0.01
