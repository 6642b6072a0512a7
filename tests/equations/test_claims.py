"""The papers' claims that hold, and that each filter's defaults help."""
import pytest

import experiments
from pictures import add_noise, blur, oriented_pattern

PICTURES = experiments.generated()


def test_cooling_needs_no_stopping_rule():
    psnr = experiments.cooling(PICTURES)
    assert psnr["cooled, 200 iterations"] > psnr["fixed, 200 iterations"] + 3
    assert psnr["cooled, 200 iterations"] > psnr["cooled, 10 iterations"] - 0.5


def test_backward_diffusion_gives_steeper_edges():
    figures = experiments.forward_backward(PICTURES)
    assert figures["forward-backward, edge rise"] > figures["plain, edge rise"]


def test_the_bias_helps_only_with_a_prefilter():
    psnr = experiments.bias(PICTURES)
    # Without one the bias pulls back towards the noise: it still cleans, but less than plain diffusion does.
    assert psnr["input"] + 3 < psnr["biased"] < psnr["plain"]
    for name in experiments.PREFILTERS[1:]:
        assert psnr[f"modified, {name}"] > max(psnr["plain"], psnr[f"{name} alone"]) + 1


@pytest.mark.parametrize("p", [2, 3])
def test_the_time_formula_parts_low_pulses_from_high_ones(p):
    left = experiments.pulses(p)
    assert left["lower"] < 0.01 and left["higher"] > 0.7


def test_the_three_pixel_scheme_parts_from_the_solver_above_p_1():
    assert all(experiments.analytic_gap(p) > 1.5 * experiments.analytic_gap(1) for p in (2, 3, 4))


def test_fusion_beats_its_branches_and_coherence():
    psnr = experiments.fusion()
    assert psnr["fusion"] > max(psnr["gentle branch"], psnr["strong branch"], psnr["coherence"]) + 0.3


def test_bidirectional_changes_its_input_least():
    psnr = experiments.fidelity(PICTURES)
    assert max(psnr, key=psnr.get) == "bidirectional"


@pytest.mark.parametrize("recipe", ["tensor", "tensor model=trace", "tensor model=curvature", "directional", "fusion"])
def test_defaults_clean_an_oriented_pattern(recipe):
    score = experiments.scorer([oriented_pattern()], lambda clean: add_noise(clean, 25))
    assert score(recipe) > score(None) + 3


@pytest.mark.parametrize("recipe, sigma, noise", [("multiscale", 0, 15), ("shock", 1.4, 5), ("bidirectional", 1.4, 5)])
def test_defaults_improve_flat_areas_with_edges(recipe, sigma, noise):
    score = experiments.scorer(PICTURES, lambda clean: add_noise(blur(clean, sigma), noise))
    assert score(recipe) > score(None) + 1
