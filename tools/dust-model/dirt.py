"""Sheets of generated dust, fibres and scratches."""
import numpy as np
from scipy import ndimage

from grounds import Picture

SIDE = 768
COVER, TONE, LONG = range(3)


def log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def lay(sheet: Picture, random: np.random.Generator, window: tuple[slice, slice], inside: Picture, edge: float,
        long: bool) -> None:
    """Adds one mark.  `inside` is the distance from its outline, positive within."""
    cover = np.clip(inside / edge + 0.5, 0, 1) * (1 - 0.6 * random.random() ** 2.5)
    light = random.random() < (0.8 if long else 0.55)
    tone = 1 - 0.28 * random.random() ** 1.6 if light else 0.28 * random.random() ** 1.6
    part = sheet[window]
    on_top = cover > part[..., COVER]
    part[on_top] = np.stack([cover, np.full_like(cover, tone), np.full_like(cover, long)], -1)[on_top]


def add_speck(sheet: Picture, random: np.random.Generator, edge: float, largest: float) -> None:
    radius, stretch = log_uniform(random, 0.55, largest), 1 + 1.3 * random.random() ** 1.5
    reach = int(1.5 * radius * stretch + edge + 2)
    left, top = random.integers(0, SIDE - 2 * reach, 2)
    y, x = np.mgrid[-reach:reach, -reach:reach] + random.random((2, 1, 1))
    turned = (x + 1j * y) * np.exp(2j * np.pi * random.random())
    place = turned.real / stretch + 1j * turned.imag
    raggedness = max(random.uniform(-0.1, 0.16), 0)
    outline = radius * (1 + sum(random.normal(0, raggedness) * np.cos(k * np.angle(place) + random.uniform(0, 7))
                                for k in (2, 3, 4, 5)))
    lay(sheet, random, np.s_[top:top + 2 * reach, left:left + 2 * reach], outline - abs(place), edge, False)


def add_line(sheet: Picture, random: np.random.Generator, edge: float, length: float, curl: float) -> None:
    """Drawn on a grid that may be as coarse as the pixels, since scanners alias thin lines."""
    steps, fineness = int(4 * length), int(random.choice([1, 3]))
    heading = random.uniform(0, 2 * np.pi) if random.random() < 0.9 else np.pi / 2 * random.integers(4)
    turns = random.normal(0, curl, steps) + random.normal(0, curl / 8)
    path = complex(*random.uniform(0, SIDE, 2)) + np.cumsum(np.exp(1j * (heading + np.cumsum(turns)))) / 4
    points = np.stack([path.imag, path.real], -1)
    points = points[((points > 0) & (points < SIDE - 1)).all(1)]
    if len(points) == 0:
        return
    start, end = np.maximum(points.min(0) - 6, 0).astype(int), np.minimum(points.max(0) + 6, SIDE).astype(int)
    blank = np.ones((end - start) * fineness, bool)
    blank[tuple(np.rint((points - start) * fineness).astype(int).T)] = False
    distance = ndimage.distance_transform_edt(blank)[::fineness, ::fineness] / fineness
    lay(sheet, random, np.s_[start[0]:end[0], start[1]:end[1]], log_uniform(random, 0.3, 1.8) - distance, edge, True)


def sheet(random: np.random.Generator) -> Picture:
    """Planes of cover, tone and whether the mark is long.  The marks of a sheet share one focus."""
    result = np.zeros((SIDE, SIDE, 3), np.float32)
    edge, largest = log_uniform(random, 0.6, 2.4), log_uniform(random, 2, 6.5)
    for _ in range(int(log_uniform(random, 150, 900))):
        add_speck(result, random, edge, largest)
    for _ in range(random.integers(0, 20)):
        add_line(result, random, edge, random.uniform(10, 60), 0.07)
    for _ in range(random.integers(3, 20)):
        add_line(result, random, edge, random.uniform(60, 450), random.uniform(0, 0.012))
    return result
