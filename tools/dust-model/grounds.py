"""Clean pictures to put dust on: photographs, and generated things that must not be taken for dust."""
import string
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

Picture = NDArray[Any]
SIDE = 512

# Relative to the root that the Debian packages named in docs/scans.md are installed or unpacked in.
PHOTOGRAPHS = [
    "usr/share/backgrounds/mate/nature/*.jpg",
    "usr/share/backgrounds/*_by_[ABCFJLSfs]*.jpg",
    "usr/share/palapeli/collection/*.jpg",
    "usr/share/wallpapers/[BCEFGOP]*/contents/images/2560x1600.jpg",
    "usr/share/libjxl-testdata/external/wesaturate/500px/*_srgb8.png",
    *(f"usr/lib/python3/dist-packages/skimage/data/{name}.*g" for name in
      "astronaut brick camera coffee grass gravel hubble_deep_field motorcycle_left motorcycle_right rocket".split()),
]
FONTS = "usr/share/fonts/truetype/dejavu/DejaVuS*.ttf"


def photographs(root: Path) -> list[Picture]:
    """Each at several sizes: reducing makes it as crisp as a good scan."""
    found = []
    for path in sorted(path for pattern in PHOTOGRAPHS for path in root.glob(pattern)):
        whole = Image.open(path).convert("RGB")
        sides = (300, 480, 760, 1200) if min(whole.size) > 700 else (300, 400, min(whole.size), min(whole.size))
        for side in sides:
            scale = min(side / min(whole.size), 1)
            size = round(whole.width * scale), round(whole.height * scale)
            found.append(np.asarray(whole.resize(size, Image.Resampling.LANCZOS)))
    return found


def shade(random: np.random.Generator, low: int, high: int) -> tuple[int, ...]:
    return tuple(np.clip(random.integers(low, high) + random.normal(0, 7, 3), 0, 255).astype(int))


def page(random: np.random.Generator, fonts: list[Path]) -> Picture:
    """Print, with its full stops, dotted letters and rules."""
    paper, ink = shade(random, 190, 256), shade(random, 0, 70)
    paper, ink = (ink, paper) if random.random() < 0.2 else (paper, ink)
    sheet = Image.new("RGB", (2 * SIDE, 2 * SIDE), paper)
    pen, size = ImageDraw.Draw(sheet), int(np.exp(random.uniform(np.log(18), np.log(100))))
    font = ImageFont.truetype(str(fonts[random.integers(len(fonts))]), size)
    letters = list(string.ascii_lowercase * 3 + "iiiijeeeäö" + string.digits + string.ascii_uppercase)
    endings = [" ", " ", " ", ". ", ". ", ", ", ": ", "; ", "! ", "? ", "-", "'", "... "]
    for y in range(0, 2 * SIDE, int(size * random.uniform(1.15, 2))):
        words = ("".join(random.choice(letters, random.integers(1, 8))) + random.choice(endings) for _ in range(30))
        if random.random() < 0.1:
            pen.line((0, y + size // 2, 2 * SIDE, y + size // 2), ink, int(random.integers(2, 6)))
        else:
            pen.text((0, y), "".join(words)[:random.integers(10, 200)] + ".", ink, font)
    return np.asarray(sheet.reduce(2) if random.random() < 0.7 else sheet)


def night_sky(random: np.random.Generator) -> Picture:
    """Many faint stars and a few bright ones."""
    light, count = np.zeros((SIDE, SIDE, 3)), int(random.integers(500, 5000))
    strengths = (15 + random.pareto(1.3, (count, 1)) * 60) * random.uniform(0.85, 1.15, (count, 3))
    light[random.integers(0, SIDE, count), random.integers(0, SIDE, count)] = strengths
    spread = random.uniform(0.5, 1.6)
    glow = ndimage.gaussian_filter(light, (spread, spread, 0)) * 4 * spread**2
    return np.clip(glow + shade(random, 0, 35), 0, 255).astype(np.uint8)


def eyes(random: np.random.Generator, ground: Picture) -> Picture:
    """Eyes of people and animals, each with its catchlight."""
    sheet = Image.fromarray(ground).resize((4 * SIDE, 4 * SIDE), Image.Resampling.BICUBIC)
    pen = ImageDraw.Draw(sheet)
    for _ in range(90):
        (x, y), radius = random.uniform(0, 4 * SIDE, 2), np.exp(random.uniform(np.log(12), np.log(80)))

        def disc(dx: float, dy: float, wide: float, high: float, colour: tuple[int, ...]) -> None:
            pen.ellipse((x + (dx - wide) * radius, y + (dy - high) * radius,
                         x + (dx + wide) * radius, y + (dy + high) * radius), colour)

        if random.random() < 0.7:
            disc(0, -0.15, 2.2, 1.05, shade(random, 20, 90))
            disc(0, 0, 2, 0.9, shade(random, 90, 220))
        disc(0, 0, 1, 0.95, tuple(random.integers(15, 100, 3)))
        disc(0, 0, 0.5, 0.5, shade(random, 0, 25))
        glint = random.uniform(0.1, 0.28)
        disc(random.uniform(-0.45, 0.45), random.uniform(-0.45, 0.1), glint, glint * random.uniform(0.7, 1.2),
             shade(random, 180, 256))
    return np.asarray(sheet.resize((SIDE, SIDE), Image.Resampling.LANCZOS))


def joinery(random: np.random.Generator, ground: Picture) -> Picture:
    """Panes, bars and planks in rows, as on buildings, over the texture of a photograph."""
    sheet = Image.fromarray(ground).resize((2 * SIDE, 2 * SIDE), Image.Resampling.BICUBIC)
    pen = ImageDraw.Draw(sheet, "RGBA")
    for _ in range(30):
        (x, y), (wide, high) = random.uniform(-100, 2 * SIDE, 2), np.exp(random.uniform(2.3, 4.8, 2))
        columns, rows, bar = *random.integers(1, 7, 2), int(random.integers(2, 7))
        frame = (*shade(random, *((170, 256) if random.random() < 0.6 else (0, 70))), 230)
        pen.rectangle((x, y, x + columns * wide, y + rows * high), (*shade(random, 0, 230), 190))
        for column in range(columns + 1):
            pen.line((x + column * wide, y, x + column * wide, y + rows * high), frame, bar)
        for row in range(rows + 1):
            pen.line((x, y + row * high, x + columns * wide, y + row * high), frame, bar)
    return np.asarray(sheet.rotate(random.normal(0, 4), Image.Resampling.BICUBIC).reduce(2))


def gather(root: Path, random: np.random.Generator) -> list[Picture]:
    real, fonts = photographs(root), sorted(root.glob(FONTS))
    if not real or not fonts:
        raise SystemExit(f"the photographs or the fonts are missing under {root}")
    return (real + [page(random, fonts) for _ in range(20)] + [night_sky(random) for _ in range(6)]
            + [draw(random, real[random.integers(len(real))]) for draw in [eyes] * 10 + [joinery] * 20])
