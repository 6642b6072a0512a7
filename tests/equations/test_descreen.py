import re

import numpy as np
import pytest
from scipy import ndimage

import core
import scans
from pictures import add_noise, blur, lettering, to_bytes, typeset

CAT = scans.photograph()[:, :400]
y, x = np.mgrid[:300, :400, :1][:2]


def best_blur(tones, scan, period):
    """The usual way, with the true tones in hand."""
    return max(core.psnr(tones, blur(scan, share * period)) for share in (0.3, 0.4, 0.5, 0.6, 0.8))


@pytest.mark.parametrize("inks", [1, 4])
@pytest.mark.parametrize("dpi, lpi, turn", [(300, 200, 1), (300, 133, 0), (300, 65, -45), (600, 150, 8), (1200, 65, 3)])
def test_the_screen_is_found_and_goes(dpi, lpi, turn, inks):
    period = dpi / lpi
    picture = scans.enlarged(CAT, max(period / 5, 1))[:500, :500]
    scan, tones = scans.printed(scans.grey(picture) if inks == 1 else picture, period, turn, max(0.4, period / 12))
    result, report = core.run("descreen", to_bytes(scan))
    spacing, angle = map(float, re.search(r"dots (\S+) pixels apart, at (\d+)", report).groups())
    assert spacing == pytest.approx(period, abs=0.05 + 0.01 * period)
    assert inks == 4 or abs((angle - turn - 45 + 45) % 90 - 45) <= 1
    assert core.psnr(tones, result) > best_blur(tones, scan, period)


@pytest.mark.parametrize("colour", [[120], [200, 140, 90]])
def test_borders_are_as_smooth_as_the_middle(colour):
    scan, _ = scans.printed(np.ones((300, 330, 1)) * colour, 4.3, 6)
    result = core.apply("descreen", to_bytes(scan)).astype(float)
    ripple = result - result.mean((0, 1))
    assert max(edge.std() for edge in (ripple[:2], ripple[-2:], ripple[:, :2], ripple[:, -2:])) < 2.5


def test_text_beside_a_picture_stays_crisp_and_its_paper_clean():
    scan, tones = scans.printed(scans.grey(CAT), 4.5)
    page = 15 + blur(lettering(400, 300), 0.5) * 230 / 255
    page[:, :40] = page[100:140] = 245
    result = core.apply("descreen", to_bytes(np.hstack([scan, add_noise(page, 1.5)])))
    assert core.psnr(tones, result[:, :400]) > best_blur(tones, scan, 4.5)
    assert core.psnr(page[:, 20:], result[:, 420:]) > 27
    assert abs(result[106:134, 410:] - 245.0).max() < 5


@pytest.mark.parametrize("picture", [
    CAT, lettering(), CAT + 60 * np.sign(np.sin(x * 0.9)),
    CAT + (x < 150) * 45 * (np.sin(x * 1.1) + np.sin(y * 1.1)),
    CAT + 9 * (np.sin(x * 0.8) + np.sin(y * 0.8)),
], ids=["photograph", "text", "fence", "checked shirt", "canvas"])
def test_without_a_screen_nothing_changes(picture):
    result, report = core.run("descreen", to_bytes(picture))
    assert np.array_equal(result, to_bytes(picture)) and "no halftone screen" in report


@pytest.mark.parametrize("size, leading", [(7, 10), (8, 9), (9, 10), (10, 10), (11, 12)])
def test_close_lines_of_small_print_are_no_screen(size, leading):
    assert "no halftone screen" in core.run("descreen", to_bytes(lettering(size=size, leading=leading)))[1]


def test_a_given_period_removes_a_line_screen_and_a_canvas():
    for pattern in 50 * np.sin(2 * np.pi * (0.8 * x + 0.6 * y) / 5), 9 * (np.sin(x * 1.257) + np.sin(y * 1.257)):
        scan = to_bytes(CAT + pattern)
        assert core.psnr(CAT, core.apply("descreen period=5", scan)) > core.psnr(CAT, scan) + 2


def ripple(picture):
    """The deviation of all that is finer than a few pixels."""
    return (picture - blur(picture.astype(float), 3))[12:-12, 12:-12].std()


@pytest.mark.parametrize("period", [4, 5.5])
def test_uneven_dots_on_rough_paper_leave_no_rosette(period):
    scan, _ = scans.printed(np.ones((300, 330, 1)) * (90, 130, 150), period, 6, stray=0.1)
    assert ripple(core.apply("descreen", to_bytes(scan))) < 2.5


def test_a_screen_of_low_contrast_in_several_inks_is_found():
    scan, _ = scans.printed(np.ones((200, 320, 1)) * (200, 110, 80), 4, paper=170, ink=125, noise=0.7)
    result, report = core.run("descreen", to_bytes(scan))
    assert "4.0 pixels" in report and ripple(result) < ripple(scan) / 5


def test_a_plate_on_a_page_that_was_photographed_at_a_slant():
    plate, tones = scans.printed(scans.grey(scans.photograph()), 3.4, 3, 0.8)
    page = 20 + blur(scans.enlarged(lettering(400, 400), 3), 0.8) * 225 / 255
    rows, columns = np.mgrid[:1200, :1200].astype(float)
    places = rows * (1 + 4e-5 * columns), 0.93 * columns * (1 + 3e-5 * rows) + 0.04 * rows

    def photographed(picture):
        page[500:800, 500:951] = picture
        return to_bytes(ndimage.map_coordinates(page[..., 0], places, mode="reflect") * (0.8 - 1e-4 * columns))

    scan, wanted = photographed(plate), photographed(tones)
    result, inside = core.apply("descreen", scan), np.s_[510:750, 530:950]
    assert core.psnr(wanted[inside], result[inside]) > core.psnr(wanted[inside], scan[inside]) + 8
    assert core.psnr(scan[:400], result[:400]) > 30


def test_a_scan_in_black_and_white_alone_keeps_no_dots():
    scan, _ = scans.printed(np.linspace(10, 245, 400)[None, :, None].repeat(300, 0), 1.95, noise=25)
    page = np.hstack([scan, lettering(100, 150).repeat(2, 0).repeat(2, 1)]) > 128
    result = core.apply("descreen", to_bytes(255 * page))
    assert abs(np.diff(result[:, :380].astype(int), axis=0)).max() < 64
    assert core.psnr(255 * page[:, 430:], result[:, 430:]) > 25


def test_the_text_of_a_scan_in_black_and_white_is_not_smudged():
    scan, _ = scans.printed(np.linspace(10, 245, 400)[None, :, None].repeat(300, 0), 1.95, noise=25)
    page = 255 * (np.hstack([scan, add_noise(blur(typeset(400, 300, 36), 0.7), 18)]) > 128)
    assert abs(core.apply("descreen", to_bytes(page)) - page)[:, 450:].max() < 30


def test_the_solid_ink_beside_coarse_dots_gets_no_ripple():
    picture = np.where(np.hypot(x - 200, y - 150) < 60, 0, 150)
    result = core.apply("descreen", to_bytes(scans.printed(picture, 13, optics=1, paper=220, ink=80, noise=5)[0]))
    assert result[np.hypot(x - 200, y - 150) < 48].std() < 1.5


@pytest.mark.parametrize("wave", [(0.174, 0.003), (0.043, 0.061)], ids=["rosette", "moire"])
def test_what_a_screen_folds_back_to_lower_frequencies_goes(wave):
    scan, _ = scans.printed(np.ones((300, 400, 1)) * (90, 130, 150), 2.6)
    pattern = np.sin(2 * np.pi * (wave[0] * x + wave[1] * y))
    result = core.apply("descreen", to_bytes(scan + 5 * pattern))
    assert abs(2 * ((result - result.mean((0, 1))) * pattern).mean()) < 1


@pytest.mark.parametrize("picture, spacing, angles", [
    (CAT, 12, (10, 70, 130)), (scans.grey(CAT), 7, (0, 60, 120)), (scans.enlarged(CAT, 1.6), 30, (25, 85, 145)),
    (CAT, 10, (20, 110)),
], ids=["honeycomb", "fine", "coarse", "silk"])
def test_embossed_paper_is_named_and_goes(picture, spacing, angles):
    scan = to_bytes(scans.embossed(picture, spacing, angles))
    result, report = core.run("descreen", scan)
    assert float(re.search(r"embossed paper.* (\S+) pixels", report)[1]) == pytest.approx(spacing, rel=0.03)
    assert core.psnr(picture, result) > core.psnr(picture, scan) + 7
    assert core.psnr(picture[:8], result[:8]) > core.psnr(picture[:8], scan[:8]) + 5


@pytest.mark.parametrize("picture", [
    np.where(x < 220, scans.embossed(CAT, 12, (10, 70, 130)), CAT), scans.embossed(0 * CAT + 120, 12, (10, 70, 130)),
    np.where(((x + y) % 24 < 2) | ((x - y) % 24 < 2), (40, 110, 50), CAT),
], ids=["knitted jumper", "swatch", "wire fence"])
def test_a_lattice_in_the_scene_is_not_taken_for_paper(picture):
    assert np.array_equal(core.apply("descreen", to_bytes(picture)), to_bytes(picture))
