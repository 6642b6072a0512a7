import numpy as np
import pytest
from skimage.color import deltaE_ciede2000, rgb2lab

import core
import scans
from pictures import add_noise, blur, to_bytes

ASTRONAUT = scans.photograph("astronaut")[::2, ::2]
RED_SLIDE = (0.5, 0.9, 0.75), (0.1, 0.3, 0.35)
GREEN_SLIDE, BLUE_SLIDE = ((0.8, 0.5, 0.8), 0.4), ((0.9, 0.8, 0.5), 0.3)
SLIDE = to_bytes(scans.faded(ASTRONAUT, *RED_SLIDE))
GIVEN = "unfade kind=colour cyan=0.4 magenta=0.4 yellow=0.4 red=200 green=200 blue=200"


def colour_error(first, second):
    return deltaE_ciede2000(rgb2lab(first / 255), rgb2lab(second / 255)).mean()


@pytest.mark.parametrize("fading, dye", [(RED_SLIDE, "cyan"), (GREEN_SLIDE, "magenta"), (BLUE_SLIDE, "yellow")])
def test_the_lost_dye_is_named_and_put_back(fading, dye):
    slide = to_bytes(scans.faded(ASTRONAUT, *fading))
    result, report = core.run("unfade", slide)
    assert f"The {dye} dye has lost about" in report
    assert colour_error(result, ASTRONAUT) < min(8, colour_error(slide, ASTRONAUT) / 2)


def framed(*frames):
    picture = SLIDE
    for width, level in frames:
        picture = np.pad(picture, ((width, width), (width, width), (0, 0)), constant_values=level)
    return to_bytes(add_noise(picture, 1))


def blown_out():
    picture = SLIDE.copy()
    picture[20:60, 180:240] = 255
    return picture


@pytest.mark.parametrize("scan", [
    framed((20, 4)), framed((50, 238)), framed((9, 6), (30, 232)), blown_out(),
    to_bytes(scans.dusty(SLIDE.astype(float), (1, 3), 40, 1, (240, 5))[0]),
], ids=["film border", "white mount", "both", "blown highlight", "dust"])
def test_what_is_not_the_photograph_does_not_steer_it(scan):
    recipe = core.run("unfade", scan)[1].splitlines()[0]
    assert colour_error(core.apply(recipe, SLIDE), core.apply("unfade", SLIDE)) < 2


def scenery(dark, middle, light):
    tone = scans.grey(scans.photograph("camera"))[::2, ::2] / 255
    tone = np.clip(tone + 0.3 * blur(add_noise(0 * SLIDE, 1), 3), 0, 1)
    return np.dstack([np.interp(tone[..., c], (0, 0.55, 1), (dark[c], middle[c], light[c])) for c in range(3)])


def labelled_wood():
    wood = scenery((115, 100, 40), (195, 175, 135), (215, 200, 165))
    wood[90:170, 30:130] = add_noise(np.full((80, 100, 3), (221, 217, 216)), 2)
    return wood


@pytest.mark.parametrize("picture", [
    ASTRONAUT, scans.photograph("coffee"), scans.photograph("camera"), np.full((64, 64, 3), (200, 120, 90)),
    scenery((8, 4, 6), (215, 95, 30), (255, 225, 130)), scenery((6, 14, 4), (75, 135, 35), (225, 240, 190)),
    scenery((2, 4, 60), (8, 45, 130), (30, 110, 160)), scenery((60, 20, 30), (190, 35, 25), (215, 110, 60)),
    ASTRONAUT * [0.25, 0.35, 0.6], ASTRONAUT * 0.5, ASTRONAUT * [0.55, 0.4, 0.45], labelled_wood(),
], ids=["portrait", "warm still life", "grey", "plain", "sunset", "field", "night sky", "red paint", "blue dusk",
        "underexposed", "dim magenta light", "wood with no black"])
def test_what_has_not_faded_is_left_alone(picture):
    result, report = core.run("unfade", to_bytes(picture))
    assert np.array_equal(result, to_bytes(picture)) and "no fading" in report


def test_a_slide_that_lost_a_dye_but_kept_a_clean_base_is_corrected():
    slide = to_bytes(scans.faded(ASTRONAUT, (0.45, 0.9, 0.8), 0))
    assert colour_error(core.apply("unfade", slide), ASTRONAUT) < colour_error(slide, ASTRONAUT) / 2


@pytest.mark.parametrize("tone", [[0], [0, 0, 0], [18, 0, -26]])
def test_a_print_gets_its_range_back_and_keeps_its_tone(tone):
    pale = to_bytes(75 + 0.45 * scans.photograph("camera") + tone)
    result, report = core.run("unfade", pale)
    assert "keeps its tone" in report
    assert np.ptp(np.quantile(result.mean(2), (0.01, 0.99))) > 1.5 * np.ptp(np.quantile(pale.mean(2), (0.01, 0.99)))
    middle = result[abs(result.mean(2) - 140) < 30].mean(0)
    assert middle - middle[len(tone) // 2] == pytest.approx(tone, rel=0.2, abs=0.1)


def test_the_resolved_recipe_corrects_another_frame_of_the_roll():
    result, report = core.run("unfade", SLIDE)
    recipe = report.splitlines()[0]
    assert np.array_equal(core.apply(recipe, SLIDE), result)
    cat = scans.photograph()
    assert colour_error(core.apply(recipe, to_bytes(scans.faded(cat, *RED_SLIDE))), cat) < 8


def test_a_second_step_sees_what_the_first_did():
    assert colour_error(core.apply("unfade | unfade", SLIDE), core.apply("unfade", SLIDE)) < 1


@pytest.mark.parametrize("colour", [(150, 110, 120), (225, 190, 170), (90, 50, 60)])
def test_the_neutral_colour_becomes_grey(colour):
    slide = SLIDE.copy()
    slide[100:140, 100:140] = colour
    result = core.apply("unfade neutral=%d" % int.from_bytes(bytes(colour), "big"), slide)
    assert np.ptp(result[112:128, 112:128].mean((0, 1))) < 1.5


@pytest.mark.parametrize("setting, measure", [
    ("contrast=0.5", lambda lab: lab[..., 0].std()),
    ("saturation=1.4", lambda lab: np.hypot(lab[..., 1], lab[..., 2]).mean()),
    ("warmth=0.5", lambda lab: lab[..., 2].mean()), ("tint=0.5", lambda lab: lab[..., 1].mean()),
])
def test_each_slider_does_what_it_says(setting, measure):
    assert measure(rgb2lab(core.apply(f"unfade {setting}", SLIDE))) > measure(rgb2lab(core.apply("unfade", SLIDE))) + 1


def test_strength_scales_the_correction():
    errors = [colour_error(core.apply(f"unfade strength={strength}", SLIDE), SLIDE) for strength in (0, 0.5, 1, 1.5)]
    assert errors[0] == 0 and all(np.diff(errors) > 2)


def test_a_stretched_sky_has_no_bands():
    sky = to_bytes(np.broadcast_to(np.linspace(150, 180, 360)[:, None], (128, 360, 3)))
    result = core.apply(GIVEN, sky)[..., 0]
    assert len(np.unique(result)) == np.ptp(result) + 1
    assert abs(np.diff(result.mean(0))).max() < 1


@pytest.mark.parametrize("settings", ["", "contrast=1 strength=1.5", "saturation=2 warmth=1"])
def test_highlights_are_not_clipped(settings):
    ramp = np.broadcast_to(np.linspace(0.3, 1, 180, dtype=np.float32)[:, None], (4, 180, 3))
    result = core.apply(f"{GIVEN} {settings}", ramp)[0]
    assert (np.diff(result.mean(1)) > 0).all() and result.max() <= 1 + 1e-6
