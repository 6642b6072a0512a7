"""shock and bidirectional against their equations in double precision."""
from types import SimpleNamespace

import numpy as np
import pytest

import core
from pictures import blur, scene
from stencils import EIGHT, limited, shifted, window

pytestmark = pytest.mark.parametrize("channels", [1, 3])


def sign(value):
    """With the dead zone that docs/methods.md gives."""
    return np.sign(value) * (abs(value) > 255e-6)


def luminance(u):
    return u if u.shape[2] == 1 else (u @ [0.299, 0.587, 0.114])[..., None]


def derivatives(u):
    nw, n, ne, w, _, e, sw, s, se = window(u)
    x, y, xx, yy, xy = (e - w) / 2, (s - n) / 2, e - 2 * u + w, s - 2 * u + n, (se - sw - ne + nw) / 4
    nn = (x * x * xx + 2 * x * y * xy + y * y * yy) / (x * x + y * y + 1e-6)
    upwind = [np.where(a * b > 0, np.minimum(abs(a), abs(b)), 0) for a, b in [(e - u, u - w), (s - u, u - n)]]
    return SimpleNamespace(
        slope=np.hypot(x, y), angle=np.arctan2(y, x), nn=nn, tt=xx + yy - nn, minmod=np.hypot(*upwind))


def alvarez_mazorra(u, _, sigma=1, smoothing=0.5):
    d = derivatives(u)
    return u + 0.1 * (smoothing * d.tt - sign(blur(derivatives(luminance(u)).nn, sigma)) * d.minmod)


def coupled(u, original):
    slope, nn = derivatives(blur(luminance(original), 1)).slope, derivatives(luminance(u)).nn
    weight = np.where(slope > 6, 1, np.where(slope > 2, abs(np.tanh(0.1 * nn)), 0))
    v = u - 0.1 * weight * sign(blur(nn, 1)) * derivatives(u).minmod
    d, grey = derivatives(v), derivatives(luminance(v))
    return v + 0.1 * np.where(slope > 2, d.tt / (1 + (grey.tt / (grey.slope + 0.001)) ** 2), d.nn + d.tt)


def adaptive(u, _):
    d = derivatives(u)
    return limited(u + 0.1 * (np.where(derivatives(luminance(u)).slope > 8, -0.5, 0.5) * d.nn + 0.5 * d.tt), u)


def bidirectional(u, _):
    d, grey = derivatives(u), derivatives(luminance(u))
    turns = [np.angle(np.exp(1j * (shifted(grey.angle, *offset) - grey.angle))) for offset in EIGHT]
    salient = grey.slope / np.median(window(luminance(u)), 0) > 0.05
    edge = salient & ((np.abs(turns) <= np.radians(30) + 1e-4).sum(0) >= 3)
    return u + np.where(edge, -0.03 * sign(grey.nn + grey.tt) * d.minmod, 0.015 * d.nn) + 0.015 * d.tt


@pytest.mark.parametrize("recipe, step", [
    ("shock model=osher-rudin", lambda u, _: alvarez_mazorra(u, _, 0, 0)),
    ("shock model=alvarez-mazorra", alvarez_mazorra),
    ("shock model=coupled", coupled),
    ("shock model=adaptive", adaptive),
    ("bidirectional", bidirectional),
])
def test_equation(channels, recipe, step):
    u = picture = blur(scene(61, 47, channels, 20), 1)
    for _ in range(4):
        u = step(u, picture)
    assert np.abs(core.apply_to_levels(f"{recipe} iterations=4", picture) - u).max() < 0.1


def test_a_shock_turns_a_blurred_edge_into_a_step(channels):
    step = np.tile(np.repeat([60.0, 200.0], 20)[None, :, None], (5, 1, channels))
    result = core.apply_to_levels("shock model=osher-rudin iterations=200 step=0.5", blur(step, 2))
    assert np.abs(result - step).max() < 0.1
