"""Generated pictures, as unrounded levels from 0 to 255."""
import io
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms, ImageDraw, ImageFont
from scipy import ndimage


def scene(width, height, channels=3, sigma=0, seed=0):
    """Shading, a disc, a bar and stripes, with Gaussian noise."""
    y, x = np.mgrid[:height, :width]
    picture = np.dstack([70 + 50 * x / width + 20 * y / height + 15 * c for c in range(channels)])
    picture += (30 * np.sin(0.5 * x + 0.3 * y) * (x > 0.75 * width))[..., None]
    picture[np.hypot(x - 0.4 * width, y - 0.45 * height) < 0.25 * min(width, height)] = [190, 150, 60][:channels]
    picture[(abs(y - 0.85 * height) < 0.04 * height) & (x < 0.6 * width)] = [40, 50, 110][:channels]
    return add_noise(picture, sigma, seed)


def add_noise(picture, sigma, seed=0):
    return picture + np.random.default_rng(seed).normal(0, sigma, picture.shape)


def add_impulses(picture, share, seed=0):
    random = np.random.default_rng(seed + 1000)
    hit = random.random(picture.shape[:2]) < share
    return np.where(hit[..., None], random.uniform(0, 255, picture.shape), picture)


def blur(picture, sigma):
    return ndimage.gaussian_filter(picture, (sigma, sigma, 0), mode="nearest")


def to_bytes(picture):
    return np.clip(np.rint(picture), 0, 255).astype(np.uint8)


def swapped_profile():
    """An ICC profile that is sRGB with its red and blue primaries exchanged."""
    data = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return data.replace(b"rXYZ", b"____").replace(b"bXYZ", b"rXYZ").replace(b"____", b"bXYZ")


def to_linear(value):
    return np.where(value <= 0.04045, value / 12.92, ((np.abs(value) + 0.055) / 1.055) ** 2.4)


def to_perceptual(value):
    return np.where(value <= 0.0031308, value * 12.92, 1.055 * np.abs(value) ** (1 / 2.4) - 0.055)


def oriented_pattern(size=256):
    """Four quadrants: fine stripes, coarse diagonal stripes, checks and rings."""
    y, x = np.mgrid[:size // 2, :size // 2]
    waves = [
        [np.sin(2 * np.pi * x / 7), np.sin(2 * np.pi * (x + y) / 28)],
        [np.sign(np.sin(np.pi * (x + 0.5) / 8) * np.sin(np.pi * (y + 0.5) / 8)),
         np.sin(2 * np.pi * np.hypot(x - size / 4, y - size / 4) / 10)],
    ]
    return (128 + 64 * np.block(waves))[..., None]


def read_folder(folder):
    pictures = [np.asarray(Image.open(path).convert("RGB")) for path in sorted(Path(folder).glob("*.png"))]
    if not pictures:
        raise SystemExit(f"no PNG files in {folder}")
    return pictures


def lettering(width=400, height=300, size=None, leading=12):
    """Crisp black text and lines on white.  Without a SIZE the type is Pillow's own, which differs by version."""
    font = size and ImageFont.truetype("DejaVuSans.ttf", size)
    page = Image.new("L", (width, height), 255)
    pen = ImageDraw.Draw(page)
    for y in range(4, height - 60, leading):
        pen.text((4, y), f"{y}. Pack my box with five dozen liquor jugs; i, j, full stops. " * 2, 0, font)
    for x in range(0, width, 9):
        pen.line((x, height - 55, x + 30, height), fill=0)
    return np.asarray(page, float)[..., None]


def typeset(width, height, size):
    """Lines of a serif type, SIZE pixels high, with many dots."""
    fine = 3
    page, font = Image.new("L", (fine * width, fine * height), 255), ImageFont.truetype("DejaVuSerif.ttf", fine * size)
    text = 'In his time it is still quite plain, i.e. simple: jin, fiji; why? No! Müller, 3.14 "in it". ' * 3
    for line, y in enumerate(range(0, page.height, fine * size * 4 // 3)):
        ImageDraw.Draw(page).text((20, y), text[17 * line % 60:], 0, font)
    return np.asarray(page.reduce(fine), float)[..., None]


def star_field(size=384, count=1500, spread=0.6):
    random = np.random.default_rng(3)
    sky = np.zeros((size, size, 1))
    sky[random.integers(0, size, count), random.integers(0, size, count), 0] = 60 + random.pareto(1.5, count) * 120
    return (12 + blur(sky, spread) * [1, 0.95, 0.9]).clip(0, 255)


def through_camera(picture, gain, quality=88, seed=0):
    """Shot noise in linear light, smeared as by demosaicing, and then JPEG."""
    light = to_linear(picture / 255)
    noise = blur(add_noise(np.zeros_like(light), 1, seed), 0.6) * np.sqrt(gain * (light + 0.01))
    return compressed(255 * to_perceptual(light + noise), quality)


def compressed(picture, quality):
    file = io.BytesIO()
    Image.fromarray(to_bytes(picture).squeeze()).save(file, "JPEG", quality=quality)
    return np.asarray(Image.open(file), float).reshape(picture.shape)
