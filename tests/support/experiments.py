"""The central experiment of each paper.  Pictures are lists of clean arrays, in levels."""
import numpy as np

import core
from pictures import add_impulses, add_noise, blur, oriented_pattern, scene

EPSILON = 0.001
PREFILTERS = ["gaussian", "marginal-median", "vector-median", "trimmed-vector-median"]
SHOCK_MODELS = ["osher-rudin", "alvarez-mazorra", "coupled", "adaptive"]


def generated():
    return [scene(256, 256)]


def scorer(pictures, damage):
    """A function from recipes to the best mean PSNR among them; the recipe None changes nothing."""
    pairs = [(clean, damage(clean).clip(0, 255)) for clean in pictures]
    return lambda *recipes: max(
        np.mean([core.psnr(clean, core.apply_to_levels(recipe, bad) if recipe else bad) for clean, bad in pairs])
        for recipe in recipes)


def cooling(pictures):
    """Gaussian noise of 25, stopped in time and left running."""
    score = scorer(pictures, lambda clean: add_noise(clean, 25))
    return {
        f"{name}, {count} iterations": score(f"perona-malik beta=40 gamma={gamma} iterations={count}")
        for name, gamma in [("fixed", 1), ("cooled", 0.9)] for count in (10, 200)
    }


def forward_backward(pictures):
    """A blur of 1 and noise of 10.  The rise is the mean slope at the clean picture's edges, over its own."""

    def damage(clean):
        return add_noise(blur(clean, 1), 10)

    def rise(recipe):
        shares = []
        for clean in pictures:
            slopes = [np.abs(np.diff(each, axis=1)) for each in (clean, core.apply_to_levels(recipe, damage(clean)))]
            shares.append(slopes[1][slopes[0] > 30].mean() / slopes[0][slopes[0] > 30].mean())
        return np.mean(shares)

    score = scorer(pictures, damage)
    recipes = {"plain": "perona-malik", "forward-backward": "forward-backward"}
    return {f"{name}, {what}": measure(recipe)
            for what, measure in [("PSNR", score), ("edge rise", rise)] for name, recipe in recipes.items()}


def bias(pictures):
    """Gaussian noise of 30 and 30 % impulses; each diffusion at the best of a grid."""
    score = scorer(pictures, lambda clean: add_impulses(add_noise(clean, 30), 0.3))
    betas = [20, 40, 80, 160]
    figures = {
        "input": score(None),
        "plain": score(*[f"biased prefilter=none alpha=0 beta={b} iterations={n}" for b in betas for n in (3, 10, 30)]),
        "biased": score(*[f"biased prefilter=none beta={b} iterations=40" for b in betas]),
    }
    for name in PREFILTERS:
        figures[f"{name} alone"] = score(f"biased prefilter={name} beta=0.01 iterations=1")
        figures[f"modified, {name}"] = score(*[f"biased prefilter={name} beta={b}" for b in betas])
    return figures


def pulses(p, alpha=0.3, width=1):
    """The share of its height that is left of a pulse of a half, and of twice, alpha."""
    figures = {}
    for name, height in [("lower", alpha / 2), ("higher", alpha * 2)]:
        signal = np.full((1, 101, 1), 0.2, np.float32)
        signal[0, 50:50 + width] += height
        result = core.apply(f"multiscale alpha={alpha} p={p}", signal)
        figures[name] = float(result[0, 50, 0] - result[0, 49, 0]) / height
    return figures


def three_pixel_matrix(left, right, p, r):
    """The paper's B / d, for the differences on either side of the middle pixel."""
    a, b = (abs(left) + EPSILON) ** p, (abs(right) + EPSILON) ** p
    return np.array([
        [a * b + 2 * r * a + r * b + r * r, r * (b + r), r * r + 0 * a],
        [r * (b + r), a * b + r * a + r * b + r * r, r * (a + r)],
        [r * r + 0 * a, r * (a + r), a * b + r * a + 2 * r * b + r * r],
    ]) / (a * b + 2 * r * a + 2 * r * b + 3 * r * r)


def analytic_gap(p):
    """The mean distance, in levels, between the three-pixel scheme and the solver on a noisy step."""
    u = signal = np.repeat([0.0, 1.0], 50) + np.random.default_rng(0).normal(0, 0.1, 100)
    for _ in range(10):
        triples = np.stack([np.r_[u[0], u[:-1]], u, np.r_[u[1:], u[-1]]])
        u = (three_pixel_matrix(*np.diff(triples, axis=0), p, 0.02)[1] * triples).sum(0)
    return 255 * np.abs(core.apply(f"multiscale alpha=1 p={p}", signal[None].astype(np.float32))[0] - u).mean()


def fusion():
    """The oriented pattern at 20.2 dB; the tensor models at the paper's σ and their best stopping time."""
    score = scorer([oriented_pattern()], lambda clean: add_noise(clean, 25))
    return {
        "gentle branch": score("directional preset=paper"),
        "strong branch": score("directional preset=paper-strong"),
        "fusion": score("fusion preset=paper"),
        "coherence": score(*[f"tensor model=coherence sigma=0.5 iterations={n}" for n in (4, 8, 17)]),
        "trace": score(*[f"tensor model=trace sigma=0.5 iterations={n}" for n in (80, 120, 180)]),
        "curvature": score(*[f"tensor model=curvature sigma=0.5 step=16 iterations={n}" for n in (2, 3, 4)]),
    }


def bidirectional(pictures):
    """A blur of 1.4 and noise of 5; each filter at its defaults."""
    score = scorer(pictures, lambda clean: add_noise(blur(clean, 1.4), 5))
    return {"input": score(None), **{model: score(f"shock model={model}") for model in SHOCK_MODELS},
            "bidirectional": score("bidirectional")}


def fidelity(pictures):
    """What Wang et al. tabulate: the PSNR against the filter's own input."""
    score = scorer([add_noise(blur(clean, 1.4), 5).clip(0, 255) for clean in pictures], lambda same: same)
    return {**{model: score(f"shock model={model}") for model in SHOCK_MODELS},
            "bidirectional": score("bidirectional preset=paper")}
