import re

import numpy as np
import pytest

import core
import scans
from pictures import add_noise, blur, lettering, to_bytes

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


def test_a_given_period_removes_a_line_screen_and_a_canvas():
    for pattern in 50 * np.sin(2 * np.pi * (0.8 * x + 0.6 * y) / 5), 9 * (np.sin(x * 1.257) + np.sin(y * 1.257)):
        scan = to_bytes(CAT + pattern)
        assert core.psnr(CAT, core.apply("descreen period=5", scan)) > core.psnr(CAT, scan) + 2
