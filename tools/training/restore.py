"""The network of `restore`: pictures with every kind of noise, and the change that removes it.

It is told nothing but whether impulses are to be removed, in a fourth plane.
"""
from pathlib import Path

import cv2
import numpy as np
from torch import Tensor

import camera
import scenes
from network import COLOURS, Kind, Network, u_net
from patches import (Picture, Random, between, blur, crop, jpeg, normal, pick, saturate, to_bytes, to_floats, turn)

# Damage is made on a larger patch, so that JPEG's blocks can start anywhere in the one that is kept.
SIDE, SPARE = 96, 8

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
DAMAGE = {white_noise: (27, 0.15), impulses: (6, 0.15), camera.unprocessed: (13, 0.03), camera.processed: (26, 0.04),
          film_grain: (14, 0.55), compression: (8, 0.15), untouched: (6, 0.25)}


class Task:
    batch, rate = 10, 0.036

    def __init__(self, random: Random, photographs: list[Picture], _: Path | None) -> None:
        self.pictures = photographs + scenes.draw(random, photographs, {scenes.page: 4, scenes.stars: 3,
                                                                        scenes.rigging: 1})
        self.kinds = [kind for kind, (share, _) in DAMAGE.items() for _ in range(share)]

    @staticmethod
    def new_network() -> Network:
        return Network(COLOURS + [(1, 0)], [(0.125, 0)] * 3, u_net((32, 64, 96), (1, 1, 3), (2, 2), 3, Kind.WINDOW))

    def scene(self, random: Random) -> Picture:
        side = SIDE + SPARE
        taken = side if random.random() < 0.8 else int(side * between(random, 0.6, 2))
        patch = cv2.resize(crop(random, pick(random, self.pictures), taken), (side, side),
                           interpolation=cv2.INTER_AREA if taken > side else cv2.INTER_CUBIC)
        patch = turn(random, patch[..., random.permutation(3)] if random.random() < 0.15 else patch)
        if random.random() < 0.5:
            return to_floats(patch)
        curve = np.linspace(random.uniform(0, 0.12), random.uniform(0.75, 1), 256) ** between(random, 0.65, 1.3)
        return saturate(cv2.LUT(patch, curve.astype(np.float32)), random.uniform(0.5, 1))

    def example(self, random: Random) -> Picture:
        """Channels: the noisy picture, whether it has impulses, and the clean picture."""
        kind = pick(random, self.kinds)
        clean = self.scene(random)
        if grey := random.random() < DAMAGE[kind][1]:
            clean = saturate(clean, 0)
        noisy, clean = kind(random, clean)
        if grey:
            noisy, clean = (cv2.merge([each[..., 1]] * 3) for each in (noisy, clean))
        told = kind is impulses or random.random() < 0.02
        planes = np.dstack([to_floats(to_bytes(noisy)), np.full(clean.shape[:2], told, np.float32), clean.clip(0, 1)])
        return crop(random, planes, SIDE) if random.random() < 0.25 else planes[:SIDE, :SIDE]

    @staticmethod
    def loss(_: Random, network: Network, batch: Tensor) -> Tensor:
        """The mean of the patches' PSNR, so that faint noise counts as much as heavy noise."""
        errors = network(batch[:, :4]) + (batch[:, :3] - batch[:, 4:])
        return (errors.square().mean((1, 2, 3)) + NEGLIGIBLE).log().mean()
