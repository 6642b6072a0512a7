"""multiscale against a general solver in double precision, and the paper's numbers."""
import numpy as np
import pytest

import core
from aos import solve
from experiments import three_pixel_matrix
from pictures import scene


@pytest.mark.parametrize("shape", [(70, 45, 3), (45, 70, 1), (200, 1, 1), (1, 200, 3)])
@pytest.mark.parametrize("p", [0, 1, 2, 3, 4])
@pytest.mark.parametrize("alpha", [0.1, 0.3])
def test_within_a_quarter_of_a_level(shape, p, alpha):
    picture = (np.rint(scene(*shape, 15)) / 255).astype(np.float32)
    expected = solve(picture.astype(float), p, 2 * alpha**p / 100, 10)
    assert 255 * np.abs(core.apply(f"multiscale alpha={alpha} p={p}", picture) - expected).max() < 0.25


@pytest.mark.parametrize("p", [0, 1, 2, 3, 4])
def test_three_pixels_follow_the_matrix(p):
    u = np.array([0.1, 0.7, 0.55])
    result = core.apply(f"multiscale p={p} k=0.02 iterations=1", u[None].astype(np.float32))
    assert result[0] == pytest.approx(three_pixel_matrix(*np.diff(u), p, 0.02) @ u, abs=1e-6)


@pytest.mark.parametrize("words, k", [
    ("alpha=0.3 p=2", 0.0018), ("preset=paper", 0.00054), ("preset=paper-volume", 4e-5),
])
def test_time_formula(words, k):
    assert float(core.resolved(f"multiscale {words}", np.zeros((2, 2), np.uint8))["k"]) == pytest.approx(k)


@pytest.mark.parametrize("k", [1e-30, 1, 1e6, 1e30])
@pytest.mark.parametrize("p", [0, 3, 8])
def test_any_time_keeps_the_mean_and_the_range(k, p):
    picture = scene(300, 45, 3, 15)
    result = core.apply_to_levels(f"multiscale p={p} k={k}", picture)
    assert result.mean() == pytest.approx(picture.mean(), abs=0.01)
    assert picture.min() - 0.01 < result.min() and result.max() < picture.max() + 0.01
    if k < 1:
        assert np.abs(result - picture).max() < 0.01
    elif k == 1:
        assert np.abs(np.diff(result, axis=1)).mean() < np.abs(np.diff(picture, axis=1)).mean() / 10
    else:
        # In unlimited time each line goes to its mean, and averaging the two axes halves what is left: ten times.
        rows, columns, mean = (picture.mean(axes, keepdims=True) for axes in (1, 0, (0, 1)))
        assert np.abs(result - mean - (rows + columns - 2 * mean) / 2**10).max() < 0.01
