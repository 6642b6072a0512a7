"""perona-malik, forward-backward and biased against their equations in double precision."""
import numpy as np
import pytest

import core
from pictures import add_impulses, blur, scene
from stencils import EIGHT, FOUR, limited, shifted, window

CONDUCTIVITIES = {"exponential": lambda s: np.exp(-(s**2)), "rational": lambda s: 1 / (1 + s**2)}
pytestmark = pytest.mark.parametrize("channels", [1, 3])


def flow(u, conductivity, neighbours, norm=2, sigma=0):
    edges = blur(u, sigma)
    return sum(
        conductivity(np.linalg.norm(shifted(edges, *d) - edges, norm, axis=2, keepdims=True)) * (shifted(u, *d) - u)
        for d in neighbours
    )


def assert_matches(recipe, picture, expected):
    assert np.abs(core.apply_to_levels(recipe, picture) - expected).max() < 0.1


@pytest.mark.parametrize("sigma", [0, 1.3])
@pytest.mark.parametrize("norm", [1, 2])
@pytest.mark.parametrize("neighbours", ["four", "eight"])
@pytest.mark.parametrize("name", CONDUCTIVITIES)
def test_perona_malik(channels, name, neighbours, norm, sigma):
    u = picture = scene(61, 47, channels, 20)
    step, offsets = (0.2, FOUR) if neighbours == "four" else (0.1, EIGHT)
    for n in range(15):
        u = u + step * flow(u, lambda g: CONDUCTIVITIES[name](g / (40 * 0.9**n)), offsets, norm, sigma)
    recipe = f"perona-malik beta=40 iterations=15 conductivity={name} neighbours={neighbours} norm=l{norm}"
    assert_matches(f"{recipe} sigma={sigma}", picture, u)


def forward_and_backward(name, g):
    if name in CONDUCTIVITIES:
        return 2 * CONDUCTIVITIES[name](g / 60) - CONDUCTIVITIES[name](g / 130)
    backward = np.where(abs(g - 130) <= 45, 0.3 * (((g - 130) / 45) ** 2 - 1), 0)
    return np.where(g <= 60, 1 - (g / 60) ** 4, backward)


@pytest.mark.parametrize("limit", [False, True])
@pytest.mark.parametrize("name", [*CONDUCTIVITIES, "gilboa"])
def test_forward_backward(channels, name, limit):
    u = picture = scene(61, 47, channels, 20)
    for n in range(6):
        moved = u + 0.2 * flow(u, lambda g: forward_and_backward(name, g / 0.8**n), FOUR)
        u = limited(moved, u) if limit else moved
    recipe = "forward-backward beta1=60 beta2=130 width=45 ratio=0.3 gamma=0.8 iterations=6"
    assert_matches(f"{recipe} conductivity={name} limit={limit}", picture, u)


def mean_of_best(u, radius, count):
    pixels = window(u, radius)
    scores = sum(np.linalg.norm(pixels - other, axis=3) for other in pixels)
    # Ties go to the darker pixel.
    ranking = np.lexsort((pixels.mean(3), scores.round(7)), axis=0)
    return np.take_along_axis(pixels, ranking[:count, ..., None], 0).mean(0)


PREFILTERS = {
    "none": lambda u, radius: u,
    "gaussian": blur,
    "marginal-median": lambda u, radius: np.median(window(u, radius), 0),
    "vector-median": lambda u, radius: mean_of_best(u, radius, 1),
    "trimmed-vector-median": lambda u, radius: mean_of_best(u, radius, (2 * radius + 1) ** 2 // 2 + 1),
}


@pytest.mark.parametrize(
    "radius, start, name", [(1, "prefiltered", "exponential"), (2, "input", "rational")]
)
@pytest.mark.parametrize("prefilter", PREFILTERS)
def test_biased(channels, prefilter, radius, start, name):
    picture = np.rint(add_impulses(scene(41, 33, channels, 20), 0.1))
    guide = PREFILTERS[prefilter](picture, radius)
    u = guide if start == "prefiltered" else picture
    beta = 30 * np.sqrt(2) if name == "exponential" else 30
    for _ in range(14):
        u = u + 0.1 * (0.35 * (guide - u) + flow(u, lambda g: CONDUCTIVITIES[name](g / beta), EIGHT))
    recipe = f"biased beta=30 iterations=14 prefilter={prefilter} radius={radius} start={start} conductivity={name}"
    assert_matches(recipe, picture, u)
