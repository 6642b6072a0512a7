"""Neighbours and derivatives in double precision, with replicated borders."""
import numpy as np

FOUR = [(0, 1), (0, -1), (1, 0), (-1, 0)]
EIGHT = FOUR + [(1, 1), (1, -1), (-1, 1), (-1, -1)]


def shifted(u, dx, dy):
    rows = np.clip(np.arange(u.shape[0]) + dy, 0, u.shape[0] - 1)
    columns = np.clip(np.arange(u.shape[1]) + dx, 0, u.shape[1] - 1)
    return u[rows][:, columns]


def window(u, radius=1):
    offsets = range(-radius, radius + 1)
    return np.stack([shifted(u, dx, dy) for dy in offsets for dx in offsets])


def limited(value, u):
    return np.clip(value, window(u).min(0), window(u).max(0))
