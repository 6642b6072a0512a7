"""tensor, directional and fusion against closed forms."""
import numpy as np
import pytest

import core
from pictures import scene

Y, X = np.mgrid[-30:31, -30:31].astype(float)


def change_in_the_middle(recipe, picture):
    return (core.apply_to_levels(recipe, picture[..., None])[..., 0] - picture)[30, 30]


@pytest.mark.parametrize("angle", [0, 0.5, np.pi / 4, 2])
@pytest.mark.parametrize("bend_along, bend_across", [(0.02, 0), (0, 0.02)])
@pytest.mark.parametrize("words, along, across", [
    # In divergence form the turning tensor cancels the rate along, which the next test covers.
    ("tensor model=coherence alpha=0.1 contrast=3 step=0.2", 0.2 * 0.1, 0.2 * 0.1),
    # A slope of 3 has eigenvalues 9 and 0.
    ("tensor model=trace step=0.2", 0.2 / 10**0.5, 0.2 / 10),
    ("directional beta=1 alpha=100 step=0.1", 0.1, 0.1),
])
def test_a_bent_slope_diffuses_at_the_rates_of_the_equation(words, along, across, bend_along, bend_across, angle):
    normal, tangent = X * np.cos(angle) + Y * np.sin(angle), Y * np.cos(angle) - X * np.sin(angle)
    picture = 128 + 3 * normal + (bend_along * tangent**2 + bend_across * normal**2) / 2
    # A far corner sets directional's thresholds so high that nothing stops the flow.
    picture[:3, :3] = 1e4
    change = change_in_the_middle(f"{words} iterations=1", picture)
    assert change == pytest.approx(along * bend_along + across * bend_across, rel=0.03)


def test_coherence_smooths_along_a_line_at_the_rate_of_equation_6():
    ripple = 0.05 * np.cos(np.pi * Y)
    change = change_in_the_middle("tensor alpha=0.1 contrast=3 step=0.2 iterations=1", 128 + 3 * X + ripple)
    assert change == pytest.approx(-4 * 0.05 * 0.2 * (0.1 + 0.9 / np.e), rel=0.01)


def test_curvature_without_edges_is_a_gaussian():
    """Each direction has variance 2 step, so the mean over them adds step / 2 times the Laplacian."""
    change = change_in_the_middle("tensor model=curvature p1=0 p2=0 step=8", 0.05 * (X**2 + Y**2))
    assert change == pytest.approx(8 / 2 * 0.2, rel=0.05)


def test_coherence_conserves_the_mean():
    picture = scene(60, 45, 3, 20)
    assert core.apply_to_levels("tensor iterations=30", picture).mean() == pytest.approx(picture.mean(), abs=1e-3)


@pytest.mark.parametrize("levels", [1, 2, 8])
def test_fusing_a_branch_with_itself_gives_it_back(levels):
    picture = scene(61, 45, 3, 20)
    fused = core.apply_to_levels(f"fusion beta1=0.5 beta2=0.5 rounds=1 iterations=5 step=0.05 levels={levels}", picture)
    assert np.abs(fused - core.apply_to_levels("directional beta=0.5 iterations=5", picture)).max() < 0.01


def test_fusion_takes_the_detail_that_one_branch_lost():
    """Perona-Malik erases fine detail; directional diffusion with a tiny step does not."""
    fine = np.random.default_rng(0).normal(128, 10, (61, 61, 1))
    fused = core.apply_to_levels("fusion branch2=perona-malik rounds=1 iterations=1 step=0.001", fine)
    assert core.apply_to_levels("perona-malik", fine).std() < 0.6 * fine.std() and fused.std() > 0.9 * fine.std()
