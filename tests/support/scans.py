"""Generated damage of scans, on unrounded levels from 0 to 255."""

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from skimage import data

from pictures import add_noise, blur

PROCESS_ANGLES = (15, 75, 0, 45)


def photograph(name="chelsea"):
    """One of scikit-image's freely licensed pictures.  The dust network has never seen this cat."""
    return np.atleast_3d(getattr(data, name)()).astype(float)


def grey(picture):
    return picture.mean(2, keepdims=True)


def enlarged(picture, factor):
    return ndimage.zoom(picture, (factor, factor, 1), order=1, grid_mode=True, mode="nearest")


def printed(picture, period, turn=0, optics=0.5, paper=245, ink=15, noise=1.5, stray=0):
    """A scan of a print in black, or in four inks.  Returns it, and the tones that it stands for.

    On rough paper the dots `stray` from their places, by that share of the period."""
    random = np.random.default_rng(0)
    fineness = int(np.ceil(20 / period))
    wanted = 1 - picture / 255
    if picture.shape[2] == 3:
        black = 0.6 * wanted.min(2, keepdims=True)
        wanted = np.dstack([(wanted - black) / (1 - black), black])
    y, x = np.ogrid[:len(picture) * fineness, :picture.shape[1] * fineness]
    bare = []
    for amount, angle in zip(np.moveaxis(wanted, 2, 0), PROCESS_ANGLES[-wanted.shape[2]:]):
        place = (x + 1j * y) * np.exp(1j * np.radians(angle + turn)) / (period * fineness)
        if stray:
            shift = blur(random.normal(size=(*place.shape, 2)), 1.5 * period * fineness)
            place += stray * (shift[..., 0] + 1j * shift[..., 1]) / shift.std()
        distance = np.hypot(place.real % 1 - 0.5, place.imag % 1 - 0.5)
        shares = np.linspace(0.001, 0.999, 99)
        area = np.interp(distance, np.quantile(distance[::3, ::3], shares), shares)
        bare.append(area > np.kron(amount, np.ones((fineness, fineness))))
    light = np.dstack(bare[:3]) & bare[-1][..., None]
    light = light.reshape(len(picture), fineness, -1, fineness, light.shape[2]).mean((1, 3))
    return add_noise(ink + (paper - ink) * blur(light, optics), noise), ink + (paper - ink) * picture / 255


def dusty(picture, sizes=(2, 6), count=60, scratches=2, tones=(235, 20), softness=0.5, seed=0):
    """Ragged specks and wavy scratches.  Returns the picture, and how much of each pixel they cover."""
    random, (height, width) = np.random.default_rng(seed), picture.shape[:2]
    result, covered = picture.copy(), np.zeros((height, width))
    for index, tone in enumerate(tones):
        sheet = Image.new("L", (4 * width, 4 * height))
        pen = ImageDraw.Draw(sheet)
        for _ in range(count // len(tones)):
            radii = 2 * random.uniform(*sizes) * random.uniform(0.75, 1.15, 9)
            corners = radii * np.exp(2j * np.pi * np.arange(9) / 9) + 4 * complex(*random.uniform(0, (width, height)))
            pen.polygon([(each.real, each.imag) for each in corners], int(random.uniform(200, 255)))
        for _ in range(scratches * (index == 0)):
            heading = random.uniform(0, 7) + 0.3 * np.sin(np.arange(60) / 17)
            path = 4 * complex(*random.uniform(0.3, 0.7, 2) * (width, height)) + 10 * np.cumsum(np.exp(1j * heading))
            pen.line([(each.real, each.imag) for each in path], 230, int(3 * sizes[0]))
        cover = blur(np.asarray(sheet.reduce(4), float)[..., None] / 255, softness)
        result += cover * (tone - result)
        covered = np.maximum(covered, cover[..., 0])
    return result, covered


def tear(shape, width, angle=1.2):
    """A selection: a wavering band through the middle."""
    y, x = np.mgrid[:shape[0], :shape[1]] - np.reshape(shape[:2], (2, 1, 1)) / 2
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    return (abs(across + 4 * np.sin(along / 19)) < width / 2) * np.uint8(255)


def faded(picture, kept, stain):
    """Each dye keeps a share of its optical density, the base adds a stain, and the scanner some stray light."""
    density = -2.2 * np.log10(np.maximum(picture, 12) / 255) * kept + stain
    return add_noise(255 * (0.002 + 0.998 * 10 ** -density) ** (1 / 2.2), 0.7)


def embossed(picture, spacing, angles, depth=60):
    """Glints on a warped lattice with rows at `angles`: two for a silk finish, three for a honeycomb."""
    y, x = np.mgrid[:picture.shape[0], :picture.shape[1]]
    place = x + 1j * y + np.sin(y / 70) + 1j * np.sin(x / 90)
    rows = spacing * np.sin(np.pi / len(angles))
    waves = np.mean([np.cos(2 * np.pi * (place * np.exp(1j * np.radians(each))).real / rows) for each in angles], 0)
    glints = np.maximum(waves, 0)[..., None] ** 2
    return picture + depth * (glints - glints.mean()) * (1.5 - picture / 200)
