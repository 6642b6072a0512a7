"""Semi-implicit additive operator splitting with a general linear solver."""
import numpy as np


def solve(u, p, k, iterations):
    """`u` has any number of axes, and then its channels."""
    axes = [axis for axis in range(u.ndim - 1) if u.shape[axis] > 1]
    for _ in range(iterations):
        parts = []
        for axis in axes:
            lines = np.moveaxis(u, axis, -2)
            difference = np.diff(np.eye(lines.shape[-2]), axis=0)
            weights = (np.sqrt((np.diff(lines, axis=-2) ** 2).mean(-1)) + 0.001) ** -float(p)
            matrix = np.eye(lines.shape[-2]) + len(axes) * k * difference.T @ (weights[..., None] * difference)
            parts.append(np.moveaxis(np.linalg.solve(matrix, lines), -2, axis))
        u = np.mean(parts, axis=0)
    return u
