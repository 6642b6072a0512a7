"""Generated things that look like damage and are not: print, stars, eyes, wires, lamps, beads.  They come in bytes."""
import string
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from patches import Picture, Random, between, blur, clouds, crop, pick, to_bytes, to_floats

SIDE, FINE = 384, 4
FONTS = Path("/usr/share/fonts/truetype/dejavu")
Colour = tuple[int, ...]


class Canvas:
    """Draws in the picture's pixels, on a finer grid."""

    def __init__(self, ground: Picture) -> None:
        self.sheet = Image.fromarray(cv2.resize(ground, None, fx=FINE, fy=FINE, interpolation=cv2.INTER_CUBIC))
        self.pen = ImageDraw.Draw(self.sheet, "RGBA")

    def line(self, points: Picture | list[complex], width: float, colour: Colour) -> None:
        self.pen.line([(FINE * each.real, FINE * each.imag) for each in points], colour, max(round(FINE * width), 1))

    def polygon(self, points: Picture, colour: Colour) -> None:
        self.pen.polygon([(FINE * each.real, FINE * each.imag) for each in points], colour)

    def oval(self, centre: complex, wide: complex, flatness: float, colour: Colour) -> None:
        angles = np.linspace(0, 2 * np.pi, 64)
        self.polygon(centre + wide * (np.cos(angles) + 1j * flatness * np.sin(angles)), colour)

    def picture(self) -> Picture:
        return np.asarray(self.sheet.reduce(FINE))


def shade(random: Random, low: int, high: int, opacity: float = 1) -> Colour:
    return *np.clip(random.integers(low, high) + random.normal(0, 7, 3), 0, 255).astype(int), int(255 * opacity)


def anywhere(random: Random) -> complex:
    return complex(*random.uniform(0, SIDE, 2))


def heading(random: Random) -> complex:
    return np.exp(2j * np.pi * random.random())


def plain(random: Random, low: float, high: float) -> Picture:
    """A sky or a wall."""
    tone = random.uniform(low, high) * (1 + random.uniform(0, 0.12) * clouds(random, SIDE, between(random, 30, 300)))
    return to_bytes(tone[..., None] * (1 + random.normal(0, 0.08, 3)))


def page(random: Random, _: Picture) -> Picture:
    """Print, with its full stops, dotted letters and rules."""
    light = random.random() < 0.75
    canvas = Canvas(plain(random, 0.6, 1) if light else plain(random, 0, 0.4))
    ink, size = shade(random, 0, 90) if light else shade(random, 170, 256), between(random, 7, 45)
    font = ImageFont.truetype(str(pick(random, sorted(FONTS.glob("DejaVuS*.ttf")))), int(FINE * size))
    letters = list(string.ascii_lowercase * 3 + "iiiijeeeäö" + string.digits + string.ascii_uppercase)
    endings = [" ", " ", " ", ". ", ". ", ", ", ": ", "; ", "! ", "? ", "-", "'", "... "]
    for y in np.arange(0, SIDE, size * between(random, 1.15, 4)):
        words = ("".join(random.choice(letters, random.integers(1, 8))) + pick(random, endings) for _ in range(20))
        if random.random() < 0.1:
            canvas.line([1j * (y + size / 2), SIDE + 1j * (y + size / 2)], random.uniform(1, 3), ink)
        else:
            canvas.pen.text((0, FINE * y), "".join(words)[:random.integers(10, 120)] + ".", ink, font)
    return canvas.picture()


def stars(random: Random, _: Picture) -> Picture:
    """Many faint stars and a few bright ones."""
    light, count = np.zeros((2 * SIDE, 2 * SIDE, 3), np.float32), int(between(random, 200, 3000))
    strengths = (0.06 + random.pareto(1.3, (count, 1)) * 0.25) * random.uniform(0.85, 1.15, (count, 3))
    light[random.integers(0, 2 * SIDE, count), random.integers(0, 2 * SIDE, count)] = strengths
    spread = random.uniform(1, 3.2)
    glow = cv2.resize(blur(light, spread) * 4 * spread**2, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
    return cv2.add(to_bytes(glow), plain(random, 0, 0.14))


def lamps(random: Random, ground: Picture) -> Picture:
    """Round lights at night, alone, in pairs and in rows, with or without a glow."""
    night = plain(random, 0.02, 0.22) if random.random() < 0.5 else (ground * random.uniform(0.1, 0.4)).astype(np.uint8)
    canvas, colour = Canvas(np.zeros_like(ground)), between(random, 0.005, 0.3)
    for _ in range(int(between(random, 15, 70))):
        place, radius = anywhere(random), between(random, 1.1, 7)
        step = heading(random) * radius * between(random, 3, 20)
        tint = random.uniform(170, 255) * np.exp(-abs(random.normal(0, colour, 3)) * (0.4, 1, 2))
        for index in range(pick(random, [1, 1, 1, 2, 2, 4, 9])):
            canvas.oval(place + index * step, radius, 1, tuple(tint.astype(int)))
    light = blur(canvas.picture() / np.float32(255), random.uniform(0.5, 1.2)) * random.uniform(1, 1.3)
    return cv2.add(night, to_bytes(light + blur(light, random.uniform(3, 9)) * max(random.uniform(-0.5, 1), 0)))


def draw_eye(random: Random, canvas: Canvas, centre: complex, across: complex, looks: list[float]) -> None:
    """ACROSS is the radius of the iris, along the line of the eyes."""
    opening, gaze, iris, white, socket, glint, glint_x, glint_y = looks
    along = np.linspace(-1, 1, 15)
    upper, lower = (2.1 * along - 1j * height * (1 - along**2)
                    for height in (0.55 + 0.5 * opening, -0.4 - 0.5 * opening))
    for size in 3.4, 3, 2.6, 2.2:
        canvas.oval(centre - 0.5j * across, size * across, 0.6, (30, 20, 20, int(45 * socket)))
    canvas.line(centre + across * (1.3 * upper - 1.9j), abs(across) * 0.7, shade(random, 20, 90, 0.3 + 0.6 * socket))
    canvas.polygon(centre + across * np.r_[upper, lower[::-1]], (*[int(90 + 150 * white)] * 3, 230))
    middle = centre + across * (gaze - 0.5)
    canvas.oval(middle, across, 0.6 + 0.4 * opening, (*[int(15 + 40 * iris)] * 3, 255))
    canvas.oval(middle, 0.8 * across, 0.6 + 0.4 * opening, (*[int(15 + 150 * iris**2)] * 3, 255))
    canvas.oval(middle, 0.42 * across, 1, shade(random, 0, 35))
    canvas.line(centre + across * upper, abs(across) * 0.35, shade(random, 5, 60))
    canvas.line(centre + across * lower, abs(across) * 0.15, shade(random, 30, 120, 0.6))
    if glint > 0.15:
        canvas.oval(middle + across * complex(glint_x - 0.5, 0.6 * glint_y - 0.45), across * (0.08 + 0.25 * glint),
                    random.uniform(0.7, 1.3), shade(random, 160, 256))


def faces(random: Random, ground: Picture) -> Picture:
    """Eyes with their catchlights, nostrils and mouths, from a figure in a crowd to a portrait."""
    canvas, size = Canvas(ground), between(random, 1, 9)
    for _ in range(int(4 + 250 / size**1.5)):
        centre, across = anywhere(random), size * random.uniform(0.7, 1.4) * np.exp(1j * random.normal(0, 0.2))
        canvas.oval(centre - 2j * across, 11.5 * across, 1.2, shade(random, 5, 120))
        canvas.oval(centre + 2.5j * across, 9.5 * across, 1.3, shade(random, 90, 250))
        looks = list(random.random(8))
        for side in -1, 1:
            draw_eye(random, canvas, centre + 4.5 * side * across, across, looks)
            canvas.oval(centre + (1.3 * side + 6j) * across, 0.8 * across, 0.5, shade(random, 10, 90, 0.7))
        canvas.oval(centre + 9.5j * across, 3.5 * across, random.uniform(0.08, 0.3), shade(random, 20, 110, 0.8))
    return blur(canvas.picture(), 0.3 + size / 14)


def joinery(random: Random, ground: Picture) -> Picture:
    """Panes, bars and planks in rows, as on buildings."""
    canvas, slant = Canvas(ground), np.exp(1j * random.normal(0, 0.06))
    for _ in range(18):
        corner, wide, high = anywhere(random) - 30 - 30j, between(random, 5, 60) * slant, between(random, 5, 60) * 1j
        (columns, rows), bar = random.integers(1, 7, 2), random.uniform(0.8, 3.5)
        frame = shade(random, 170, 256, 0.9) if random.random() < 0.6 else shade(random, 0, 70, 0.9)
        canvas.polygon(corner + np.array([0, columns * wide, columns * wide + rows * high, rows * high]),
                       shade(random, 0, 230, 0.75))
        for column in range(columns + 1):
            canvas.line(corner + column * wide + np.array([0, rows * high]), bar, frame)
        for row in range(rows + 1):
            canvas.line(corner + row * high + np.array([0, columns * wide]), bar, frame)
    return canvas.picture()


def rigging(random: Random, ground: Picture) -> Picture:
    """Masts, and wires that run taut or sag from one to another."""
    dark = random.random() < 0.75
    canvas = Canvas(ground if random.random() < 0.4 else plain(random, *((0.5, 1) if dark else (0.1, 0.5))))
    tones, along = (0, 90) if dark else (150, 256), np.linspace(0, 1, 30)
    masts = [(x + random.normal(0, 20) - 20j, x + (SIDE + 20) * 1j) for x in random.uniform(-100, SIDE + 100, 5)]
    for _ in range(int(between(random, 6, 40))):
        start, end = (top + (foot - top) * random.random() for top, foot in (pick(random, masts), pick(random, masts)))
        sag = abs(end - start) * max(random.uniform(-0.4, 0.3), 0)
        canvas.line(start + (end - start) * along + 1j * sag * along * (1 - along), between(random, 0.5, 3.5),
                    shade(random, *tones, random.uniform(0.6, 1)))
    for mast in masts:
        canvas.line(list(mast), between(random, 2, 16), shade(random, *tones))
    return canvas.picture()


def horizons(random: Random, ground: Picture) -> Picture:
    """Far boats, people and posts, which stand on the line between sky and ground."""
    canvas = Canvas(ground)
    for level in range(random.integers(50, 100), SIDE, 130):
        sky = random.integers(130, 250)
        canvas.polygon(np.array([0, SIDE, SIDE - 70j, -70j]) + 1j * level, shade(random, sky, sky + 1))
        canvas.polygon(np.array([0, SIDE, SIDE + 60j, 60j]) + 1j * level,
                       shade(random, sky // 2, sky - 10, random.uniform(0.6, 0.95)))
        for x in random.uniform(0, SIDE, 7):
            wide, high = between(random, 0.7, 5), between(random, 3, 14)
            corners = np.array([-wide + 1j, wide + 1j, *(random.uniform(-wide, wide, 2) - 1j * high)])
            canvas.polygon(x + 1j * level + corners, shade(random, 0, 256, random.uniform(0.5, 1)))
    return canvas.picture()


def beads(random: Random, ground: Picture) -> Picture:
    """Buttons and rivets in rows, pearls on strings, stones in clusters: each with its shadow and its glint."""
    canvas = Canvas(ground)
    for _ in range(22):
        place, radius, step = anywhere(random), between(random, 1.3, 6), heading(random)
        bend, gap = pick(random, [0, 0, 0.12, 0.8]), pick(random, [2.1, 2.5, random.uniform(3, 8)])
        body = shade(random, 10, 256)
        for _ in range(random.integers(4, 14)):
            canvas.oval(place + (0.15 + 0.25j) * radius, 1.2 * radius, 1, shade(random, 0, 40, 0.7))
            canvas.oval(place, radius, 1, body)
            canvas.oval(place - (0.25 + 0.3j) * radius, 0.35 * radius, 1, shade(random, 200, 256))
            step *= np.exp(1j * bend)
            place += step * gap * radius
    return canvas.picture()


def metalware(random: Random, ground: Picture) -> Picture:
    """Dials, rings and levers on one another, whose rounded edges catch the light."""
    picture = to_floats(ground if random.random() < 0.5 else plain(random, 0.1, 0.7))
    lamp, tint = heading(random), np.exp(random.normal(0, 0.1, 3))
    for _ in range(int(between(random, 20, 45))):
        canvas, place, size = Canvas(np.zeros_like(ground)), anywhere(random), between(random, 8, 80)
        if random.random() < 0.5:
            along, flatness = size * heading(random), pick(random, [1, random.uniform(0.4, 1)])
            canvas.oval(place, along, flatness, (255,) * 4)
            if random.random() < 0.5:
                canvas.oval(place, along * random.uniform(0.6, 0.93), flatness, (0, 0, 0, 255))
        else:
            corners = np.array([-1, 1, 1, -1]) + 1j * between(random, 0.06, 0.8) * np.array([-1, -1, 1, 1])
            canvas.polygon(place + size * pick(random, [1, 1j, heading(random)]) * corners, (255,) * 4)
        bevel = between(random, 0.7, 4)
        cover = blur(to_floats(canvas.picture()[..., 0]), 0.6)
        down, across = np.gradient(blur(cover, bevel) * 2.5 * bevel)
        facing = ((across + 1j * down) * lamp).real
        glint = abs(facing) if random.random() < 0.3 else facing.clip(0)
        glint = (1.25 * glint).clip(0, 1.05) ** between(random, 1.5, 8)
        glint = glint * (1 + 0.5 * clouds(random, SIDE, between(random, 15, 90))).clip(0)
        tones = between(random, 0.06, 0.7) * (1 + 0.5 * facing) + glint * random.uniform(0.3, 1.1)
        picture = picture * (1 - random.uniform(0, 0.6) * blur(cover, 2 * bevel))[..., None]
        picture = picture + cover[..., None] * (tones[..., None] * tint - picture)
    return to_bytes(picture)


def dapples(random: Random, ground: Picture) -> Picture:
    """Snow or sky between trees, and glitter on water: ragged patches of every size, which come in drifts."""
    size, stretch = between(random, 2, 7), between(random, 1, 4)
    field = np.sum([clouds(random, SIDE, size * 2**octave) * 0.8**octave for octave in range(4)], 0)
    field = cv2.resize(field[:, :int(SIDE / stretch)], (SIDE, SIDE), interpolation=cv2.INTER_CUBIC)
    field = field + clouds(random, SIDE, 2) * 0.4 + clouds(random, SIDE, 90)
    cover = ((field - random.uniform(1.2, 3)) * between(random, 0.4, 2)).clip(0, 1)
    shades = to_floats(ground if random.random() < 0.75 else plain(random, 0.3, 1)) * random.uniform(0.1, 0.6)
    shades = shades * (1 + random.uniform(0.03, 0.2) * field[..., None])
    light = random.uniform(0.5, 1) * np.exp(random.normal(0, 0.1, 3))
    return to_bytes(shades + cover[..., None] * (light - shades))


def draw(random: Random, photographs: list[Picture],
         counts: dict[Callable[[Random, Picture], Picture], int]) -> list[Picture]:
    """So many pictures of each kind, over parts of the photographs."""
    large = [each for each in photographs if min(each.shape[:2]) >= SIDE]
    return [scene(random, crop(random, pick(random, large), SIDE)) for scene, count in counts.items()
            for _ in range(count)]
