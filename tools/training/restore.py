"""The network of `restore`: pictures with every kind of noise, and what `restore quality=fast` makes of them.

It sees that draft, and what the draft removed, and gives the change that improves the draft.  The draft comes from
the built core, so tests/support must be on the path.
"""
from pathlib import Path

import cv2
import numpy as np
from torch import Tensor, cat

import camera
import core
import scenes
from network import COLOURS, Kind, Network, u_net
from patches import (Picture, Random, between, blur, crop, jpeg, normal, pick, saturate, to_bytes, to_floats, turn)

# The draft measures the noise, so damage is made on a sheet that holds several patches.  They are mixed in a pool.
SIDE, SHEET, PATCHES_A_SHEET, POOL = 96, 288, 5, 400

# The mean square error that is as good as none: 47 dB.
NEGLIGIBLE = 2e-5


def untouched(_: Random, clean: Picture) -> tuple[Picture, Picture]:
    return clean, clean


def white_noise(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    deviation = pick(random, [between(random, 2, 60), random.uniform(5, 55)]) / 255
    return clean + normal(random, *clean.shape) * deviation, clean


def impulses(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    """Pixels of a random colour, salt and pepper, or hot pixels, over any amount of white noise."""
    noisy = clean + normal(random, *clean.shape) * (random.uniform(0, 35) / 255)
    hit = random.random(clean.shape[:2]) < pick(random, [between(random, 0.001, 0.4), random.uniform(0.03, 0.35)])
    values, kind = random.random((hit.sum(), 3)), random.random()
    if kind < 0.15:
        values = np.round(values[:, :1])
    elif kind < 0.3:
        values = np.where(values < 0.4, np.round(values * 2.5), noisy[hit])
    elif kind < 0.36:
        values = values[:, :1]
    noisy[hit] = values
    return noisy, clean


def film_grain(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    """Of any size, and strongest in the middle tones.  Coarse grain comes with an enlarged, soft picture."""
    size = pick(random, [random.uniform(0.4, 1), between(random, 0.4, 2.5)])
    clean = blur(clean, max(size - 0.5, 0) * random.uniform(0, 1.6))
    field = blur(normal(random, *clean.shape), size)
    if random.random() < 0.3:
        field = field - blur(field, 2.5 * size) * random.uniform(0, 0.7)
    if random.random() < 0.3:
        field = field + normal(random, *clean.shape) * (float(field[::3, ::3].std()) * random.uniform(0, 0.6))
    field = saturate(field, pick(random, [0, random.random(), 1]))
    field = field * (between(random, 3, 24) / 255 / float(field[::3, ::3].std()))
    noisy = clean + field * (1 + random.uniform(0, 0.85) * (4 * clean * (1 - clean) - 1))
    return jpeg(noisy, random.uniform(60, 97)) if random.random() < 0.25 else noisy, clean


def compression(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    noisy = clean + normal(random, *clean.shape) * between(random, 0.005, 0.06) if random.random() < 0.2 else clean
    return jpeg(noisy, between(random, 9, 90), pick(random, camera.SAMPLINGS[:1] * 5 + camera.SAMPLINGS)), clean


# Each kind of damage: its share of the patches, and the chance of its being in grey.
DAMAGE = {white_noise: (29, 0.15), impulses: (5, 0.15), camera.unprocessed: (11, 0.03), camera.processed: (24, 0.04),
          film_grain: (16, 0.55), compression: (9, 0.15), untouched: (6, 0.25)}


def draft(pixels: Picture, settings: str) -> Picture:
    return np.broadcast_to(core.run(f"restore quality=fast {settings}", pixels, threads=1)[0], (SHEET, SHEET, 3))


class Task:
    batch, rate = 10, 0.036

    def __init__(self, random: Random, photographs: list[Picture], _: Path | None) -> None:
        drawn = scenes.draw(random, photographs, {scenes.page: 5, scenes.stars: 4, scenes.rigging: 2})
        self.pictures = [each for each in photographs + drawn if min(each.shape[:2]) >= SHEET]
        self.kinds = [kind for kind, (share, _) in DAMAGE.items() for _ in range(share)]
        self.pool: list[Picture] = []

    @staticmethod
    def new_network() -> Network:
        return Network(COLOURS + [(24, -12)] * 3, [(0.0625, 0)] * 3,
                       u_net((32, 64, 80), (0, 1, 2), (1, 2), 3, Kind.WINDOW))

    def scene(self, random: Random) -> Picture:
        picture = pick(random, self.pictures)
        taken = min(SHEET if random.random() < 0.8 else int(SHEET * between(random, 0.6, 2)), *picture.shape[:2])
        sheet = cv2.resize(crop(random, picture, taken), (SHEET, SHEET),
                           interpolation=cv2.INTER_AREA if taken > SHEET else cv2.INTER_CUBIC)
        sheet = turn(random, sheet[..., random.permutation(3)] if random.random() < 0.15 else sheet)
        if random.random() < 0.5:
            return to_floats(sheet)
        curve = np.linspace(random.uniform(0, 0.12), random.uniform(0.75, 1), 256) ** between(random, 0.65, 1.3)
        return saturate(cv2.LUT(sheet, curve.astype(np.float32)), random.uniform(0.5, 1))

    def sheet(self, random: Random) -> Picture:
        """Channels: the noisy picture with any impulses mended, the draft, and the clean picture."""
        kind = pick(random, self.kinds)
        clean = self.scene(random)
        if grey := random.random() < DAMAGE[kind][1]:
            clean = saturate(clean, 0)
        noisy, clean = kind(random, clean)
        noisy = to_floats(to_bytes(noisy))
        if grey:
            noisy, clean = noisy[..., 1:2], clean[..., [1, 1, 1]]
        if kind is impulses:
            return np.dstack([draft(noisy, "specks=on luma=0 chroma=0"), draft(noisy, "specks=on"), clean.clip(0, 1)])
        return np.dstack([np.broadcast_to(noisy, clean.shape), draft(noisy, "specks=off"), clean.clip(0, 1)])

    def example(self, random: Random) -> Picture:
        while len(self.pool) < POOL:
            sheet = self.sheet(random)
            # JPEG's blocks mostly start at the picture's corner.
            grid = 8 if random.random() < 0.75 else 1
            for top, left in random.integers(SHEET - SIDE + 1, size=(PATCHES_A_SHEET, 2)) // grid * grid:
                self.pool.append(sheet[top:top + SIDE, left:left + SIDE].copy())
        return self.pool.pop(random.integers(len(self.pool)))

    @staticmethod
    def loss(_: Random, network: Network, batch: Tensor) -> Tensor:
        """The mean of the patches' PSNR, so that faint noise counts as much as heavy noise."""
        noisy, drafted, clean = batch.split(3, 1)
        errors = network(cat([drafted, 0.5 + (noisy - drafted) / 2], 1).clamp(0, 1)) + (drafted - clean)
        return (errors.square().mean((1, 2, 3)) + NEGLIGIBLE).log().mean()
