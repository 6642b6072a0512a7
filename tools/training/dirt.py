"""Sheets of one kind of damage each: how much of every pixel it covers, in bytes.

Real marks are often thinner than a pixel, so they are drawn on a finer grid.  Points are complex numbers, in pixels.
"""
import gzip
import json
from pathlib import Path

import cv2
import numpy as np

from patches import Picture, Random, between, blur, clouds, pick, to_bytes

SIDE, FINE = 384, 4
Outlines = dict[str, list[Picture]]


def read_outlines(path: Path) -> Outlines:
    """Of real marks, by kind, each about its own centre."""
    outlines: Outlines = {}
    for mark in map(json.loads, gzip.open(path)):
        points = np.array(mark["outline"]) @ [1, 1j]
        outlines.setdefault(mark["kind"], []).append(points - points.mean())
    return outlines


def blank() -> Picture:
    return np.zeros((SIDE * FINE, SIDE * FINE), np.uint8)


def reduce(sheet: Picture) -> Picture:
    return cv2.resize(sheet, (SIDE, SIDE), interpolation=cv2.INTER_AREA)


def anywhere(random: Random) -> complex:
    return complex(*random.uniform(-10, SIDE + 10, 2))


def wander(random: Random, count: int, length: float) -> Picture:
    """COUNT values of deviation about 1, which change over LENGTH of them."""
    knots = int(count / length) + 2
    return np.interp(np.linspace(0, knots - 1, count), np.arange(knots), random.standard_normal(knots))


def walk(start: complex, headings: Picture, step: float = 1.5) -> Picture:
    return start + step * np.cumsum(np.exp(1j * headings))


def fill(sheet: Picture, points: Picture, opacity: float) -> None:
    cv2.fillPoly(sheet, [(FINE * np.stack([points.real, points.imag], 1)).astype(np.int32)], int(255 * opacity))


def stroke(random: Random, sheet: Picture, path: Picture, width: float, opacity: float, unevenness: float) -> None:
    """A line whose width and opacity wander along it."""
    widths = FINE * width * np.exp(0.7 * unevenness * wander(random, len(path), between(random, 2, 15)))
    opacities = 255 * opacity * (1 + unevenness * wander(random, len(path), between(random, 2, 25)))
    points = (FINE * np.stack([path.real, path.imag], 1)).astype(int).tolist()
    for start, end, thickness, tone in zip(points, points[1:], widths.tolist(), opacities.clip(0, 255).tolist()):
        if tone > 10:
            cv2.line(sheet, start, end, tone, max(round(thickness), 1))


def blob(random: Random, radius: float, raggedness: float, stretch: float) -> Picture:
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    waves = sum(random.normal(0, raggedness / order**0.8) * np.cos(order * angles + random.uniform(0, 7))
                for order in range(2, 9))
    return radius * np.exp(waves + 7j * random.random()) * (stretch * np.cos(angles) + 1j * np.sin(angles))


def traced_dust(random: Random, outlines: Outlines) -> Picture:
    sheet, scale = blank(), between(random, 0.09, 0.8)
    crowd = between(random, 0.2, 2.5) / (1 + 4 * scale)
    for kind, count in ("dust", 200 * crowd), ("dirt", 40 * crowd):
        for _ in range(int(count) + 1):
            points = pick(random, outlines[kind]) * scale * between(random, 0.6, 1.3) * np.exp(7j * random.random())
            if abs(points).max() < 14:
                fill(sheet, points + anywhere(random), 1 - 0.8 * random.random() ** 1.5)
    # The outlines were drawn loosely and with few corners.
    return reduce(np.minimum(sheet, blur(sheet, 1.2 * FINE * scale)))


def specks(random: Random, _outlines: Outlines) -> Picture:
    """From round to ragged, and stubs of fibre."""
    sheet, size, faintest = blank(), between(random, 0.5, 3), between(random, 0.2, 0.9)
    raggedness = between(random, 0.02, 0.4)
    for _ in range(int(between(random, 25, 250) / size**0.7)):
        radius, opacity = size * between(random, 0.5, 1.8), random.uniform(faintest, 1)
        if random.random() < 0.15:
            headings = random.uniform(0, 7) + 0.3 * wander(random, random.integers(3, 12), 4)
            stroke(random, sheet, walk(anywhere(random), headings), min(1.3 * radius, 4), opacity, 0.25)
        else:
            fill(sheet, anywhere(random) + blob(random, radius, raggedness, between(random, 1, 2)), opacity)
    return reduce(sheet)


def flakes(random: Random, outlines: Outlines) -> Picture:
    """Large and mottled, or rings, as drops and bubbles leave them."""
    sheet = blank()
    for _ in range(random.integers(8, 25)):
        place, radius = anywhere(random), between(random, 3, 10)
        if random.random() < 0.25:
            ring = blob(random, min(radius, 7), 0.08, between(random, 1, 1.3))
            fill(sheet, place + ring, random.uniform(0.4, 1))
            fill(sheet, place + ring * random.uniform(0.2, 0.7), random.uniform(0.1, 0.6))
        else:
            fill(sheet, place + blob(random, radius, random.uniform(0.2, 0.45), between(random, 1, 1.6)),
                 random.uniform(0.6, 1))
    mottle = 1 - random.uniform(0, 0.25) * abs(clouds(random, SIDE, between(random, 1.5, 5)))
    return np.maximum(to_bytes(reduce(sheet) * mottle / 255), specks(random, outlines) // 2)


def hairs(random: Random, outlines: Outlines) -> Picture:
    """Curled and tangled."""
    sheet, width = blank(), between(random, 0.35, 2.2)
    for _ in range(int(between(random, 6, 30))):
        if random.random() < 0.2:
            points = pick(random, outlines[pick(random, ["short hair", "long hair"])])
            fill(sheet, points * width / 7 * np.exp(7j * random.random()) + anywhere(random), random.uniform(0.4, 1))
            continue
        count, curl = int(between(random, 6, 110)), between(random, 0.04, 0.3)
        bends = curl * wander(random, count, between(random, 2, 15)) + random.normal(0, 0.03)
        stroke(random, sheet, walk(anywhere(random), random.uniform(0, 7) + np.cumsum(bends)),
               width * between(random, 0.7, 1.4), random.uniform(0.4, 1.1), random.uniform(0.05, 0.25))
    return reduce(sheet)


def streaks(random: Random, _outlines: Outlines) -> Picture:
    """Along the film: mostly short and broken, some across the whole frame."""
    sheet, slant, width = blank(), random.normal(0, 0.012), between(random, 0.3, 1.6)
    for _ in range(int(between(random, 4, 120))):
        whole = random.random() < 0.06
        count, start = 130 if whole else int(between(random, 2, 30)), anywhere(random)
        path = walk(1j * start.imag if whole else start, slant + random.normal(0, 0.008) + np.zeros(count), 3)
        stroke(random, sheet, path, width * between(random, 0.6, 1.6), between(random, 0.25, 1),
               random.uniform(0.1, 0.5))
    return reduce(sheet)


def scratches(random: Random, _outlines: Outlines) -> Picture:
    """Long, gently curved, and in any direction."""
    sheet, width = blank(), between(random, 0.5, 2.4)
    for _ in range(random.integers(3, 12)):
        count = int(between(random, 15, 220))
        headings = random.uniform(0, 7) + np.cumsum(random.normal(0, between(random, 0.008, 0.04), count))
        path = walk(anywhere(random), headings)
        stroke(random, sheet, np.round(path) if random.random() < 0.2 else path, width * between(random, 0.7, 1.4),
               random.uniform(0.5, 1.1), between(random, 0.05, 0.45))
    return reduce(sheet)


def cracks(random: Random, _outlines: Outlines) -> Picture:
    """Where a print was folded: ragged and forked, with fibres and chips along the sides."""
    sheet, typical = blank(), between(random, 1, 8)

    def crack(start: complex, heading: float, count: int, width: float, forks: int) -> None:
        headings = (heading + between(random, 0.03, 0.4) * wander(random, count, 25)
                    + random.uniform(0.1, 0.6) * wander(random, count, between(random, 1, 5)))
        path = walk(start, headings)
        stroke(random, sheet, path, width, random.uniform(0.7, 1.3), random.uniform(0.2, 0.55))
        for index in random.integers(count, size=int(count * random.uniform(0, 0.07) * width)):
            side = path[index] + 1j * np.exp(1j * heading) * random.normal(0, 0.6 * width + 0.5)
            fibre = walk(side, heading + random.normal(0, 0.9) + 0.5 * wander(random, random.integers(2, 7), 2), 1.2)
            stroke(random, sheet, fibre, between(random, 0.4, 1.3), random.uniform(0.3, 1), 0.2)
        for index in random.integers(count, size=forks):
            crack(path[index], heading + random.normal(0, 0.7), random.integers(5, 50),
                  width * random.uniform(0.3, 0.8), 0)

    for _ in range(random.integers(3, 7)):
        count, heading = int(between(random, 15, 260)), random.uniform(0, 7)
        crack(anywhere(random) - 0.7 * count * np.exp(1j * heading), heading, count,
              typical * between(random, 0.6, 1.4), random.integers(4))
    cover = reduce(sheet).astype(np.float32)
    sway = [along + 0.16 * typical * random.random() * clouds(random, SIDE, between(random, 2, 4))
            for along in np.mgrid[:SIDE, :SIDE].astype(np.float32)[::-1]]
    worn = 1 - random.uniform(0, 0.2) * abs(clouds(random, SIDE, between(random, 1.5, 6)))
    return to_bytes(cv2.remap(cover, *sway, cv2.INTER_LINEAR) * worn / 255)
