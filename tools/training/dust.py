"""The network of `dust`: scans with dirt on them, and what it is to say of each pixel.

Its planes are the logit of being damaged, the logit of that damage being long, and the change that repairs it.
"""
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

import dirt
import scenes
from network import COLOURS, Kind, Network, u_net
from patches import (Picture, Random, between, blur, clouds, crop, jpeg, luma, normal, pick, saturate, sharpen,
                     to_bytes, to_floats, turn)

SIDE = 128
SHEETS_OF_A_KIND = 60
HARD_GROUNDS = 4000


class Damage(NamedTuple):
    draw: Callable[[Random, dirt.Outlines], Picture]
    frequency: float
    long: bool
    light: float  # The chance that it is light.


DAMAGE = [Damage(dirt.traced_dust, 5, False, 0.55), Damage(dirt.specks, 6, False, 0.55),
          Damage(dirt.flakes, 1.5, False, 0.65), Damage(dirt.hairs, 4, True, 0.5), Damage(dirt.streaks, 3, True, 0.85),
          Damage(dirt.scratches, 2, True, 1), Damage(dirt.cracks, 5, True, 0.97)]


class Ground(NamedTuple):
    """The middle of a patch in one of the clean pictures."""
    picture: int
    y: int
    x: int


def fine_contrast(patch: Picture) -> float:
    green = patch[..., 1]
    detail = cv2.absdiff(green, cv2.blur(green, (7, 7))).astype(np.float32)
    return float(cv2.norm(detail * detail))


class Stock(NamedTuple):
    """The tones of a print or a film."""
    grey: bool
    black: Picture
    white: Picture


def age(random: Random, scene: Picture) -> tuple[Picture, Stock]:
    kind, black, white = random.random(), np.zeros(3), np.ones(3)
    if grey := kind < 0.45:
        scene = saturate(scene, 0)
        warmth = np.array([0, 0.4, 1], np.float32) * max(random.uniform(-0.2, 0.25), 0)
        black, white = random.uniform(0, 0.2) * (1 - 1.5 * warmth), random.uniform(0.72, 1) * (1 - 0.6 * warmth)
    elif kind < 0.7:
        scene = saturate(scene, random.uniform(0.3, 1.1))
        black, white = random.uniform(0, 0.12, 3), random.uniform(0.85, 1, 3)
    black, white = black.astype(np.float32), white.astype(np.float32)
    return cv2.transform(scene, np.c_[np.diag(white - black), black]), Stock(grey, black, white)


def grain(random: Random, grey: bool) -> tuple[Picture, float]:
    deviation, size = between(random, 0.003, 0.05), random.uniform(0, 1.1) * pick(random, [1, 1, 1, 1.6])
    field = saturate(blur(normal(random, SIDE, SIDE, 3), size), 0 if grey else random.uniform(0, 1.3))
    return field * (deviation / float(field[::4, ::4, 1].std())), deviation


class Task:
    batch, rate = 8, 0.028

    def __init__(self, random: Random, photographs: list[Picture], outlines: Path | None) -> None:
        if outlines is None:
            raise SystemExit("dust needs --outlines")
        self.outlines = dirt.read_outlines(outlines)
        drawn = scenes.draw(random, photographs, {scenes.page: 14, scenes.stars: 6, scenes.lamps: 24, scenes.faces: 40,
                                                  scenes.joinery: 14, scenes.rigging: 36, scenes.horizons: 14,
                                                  scenes.beads: 16, scenes.metalware: 50, scenes.dapples: 16})
        reduced = [cv2.resize(each, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
                   for each, scale in zip(photographs, random.uniform(0.4, 0.7, len(photographs)))]
        self.pictures = [each for each in photographs + photographs + reduced + drawn if min(each.shape[:2]) > SIDE]
        self.sheets = [[kind.draw(random, self.outlines) for _ in range(SHEETS_OF_A_KIND)] for kind in DAMAGE]
        self.hard: list[Ground] = []
        self.pending: list[Ground] = []

    @staticmethod
    def new_network() -> Network:
        return Network(COLOURS, [(4, -4), (4, 0)] + [(0.25, 0)] * 3,
                       u_net((32, 48, 64, 96), (1, 1, 1, 2), (1, 1, 1), 5, Kind.POINT))

    def window(self, ground: Ground, side: int) -> Picture:
        picture = self.pictures[ground.picture]
        top, left = (min(max(middle - side // 2, 0), size - side) for middle, size in zip(ground[1:], picture.shape))
        return picture[top:top + side, left:left + side]

    def choose_ground(self, random: Random) -> Ground:
        """Highlights and fine lines are what gets mistaken, so they come up more often."""
        if len(self.hard) > 200 and random.random() < 0.2:
            return pick(random, self.hard)
        indices = random.integers(len(self.pictures), size=pick(random, [1, 1, 1, 3]))
        grounds = [Ground(index, *random.integers(self.pictures[index].shape[:2])) for index in indices]
        return max(grounds, key=lambda each: fine_contrast(self.window(each, SIDE))) if grounds[1:] else grounds[0]

    def scene(self, random: Random, ground: Ground) -> Picture:
        zoom = pick(random, [1, 1, between(random, 1, 1.6), between(random, 1, 4)])
        patch = cv2.resize(self.window(ground, round(SIDE / zoom)), (SIDE, SIDE), interpolation=cv2.INTER_CUBIC)
        patch = turn(random, patch) if random.random() < 0.5 else patch
        curve = np.linspace(0, 1, 256) ** between(random, 0.7, 1.5)
        curve += random.uniform(-0.2, 0.8) * (curve**2 * (3 - 2 * curve) - curve)
        return cv2.LUT(patch, curve.astype(np.float32))

    def soil(self, random: Random, clean: Picture, stock: Stock, softness: float) -> tuple[Picture, Picture, Picture]:
        """Returns the dirty picture, the core of each mark, and where the marks are long."""
        dirty, cores, long = clean, np.zeros((SIDE, SIDE), np.float32), np.zeros((SIDE, SIDE), np.float32)
        frequencies = np.array([kind.frequency for kind in DAMAGE])
        count, side = pick(random, [0, 1, 1, 2, 2, 2, 3, 3, 4]), random.random()
        for index in random.choice(len(DAMAGE), count, p=frequencies / frequencies.sum()):
            kind = DAMAGE[index]
            sheet = pick(random, self.sheets[index])
            part = max((crop(random, sheet, SIDE) for _ in range(3)), key=cv2.countNonZero)
            cover = blur(to_floats(turn(random, part)), softness)
            if random.random() < 0.3:
                cover = cover * (1 + 1.5 * clouds(random, SIDE, 70)).clip(0, 1) ** 2
            # Most pictures have one polarity of dirt.
            light = (side if random.random() < 0.7 else random.random()) < kind.light
            tone = stock.white * random.uniform(0.85, 1.25) if light else stock.black + random.uniform(-0.08, 0.15)
            if not stock.grey and random.random() < 0.3:
                tone = tone * np.exp(random.normal(0, 0.2 if kind.draw is dirt.streaks else 0.07, 3))
            shown = cover * pick(random, [1, 1, between(random, 0.3, 1)])
            dirty = dirty + shown[..., None] * (tone.astype(np.float32) - dirty)
            if kind.draw is dirt.cracks and random.random() < 0.3:
                # The scanner's lamp lights one side of a crease, and shades the other.
                shadow = np.roll(shown, random.integers(-2, 3, 2), (0, 1)) * (1 - cover) * random.uniform(0.1, 0.5)
                dirty = dirty * (1 - shadow[..., None])
            core = cover / (cv2.dilate(cover, np.ones((5, 5), np.uint8)) + 0.01)
            cores, long = np.maximum(cores, core), np.maximum(long, core * kind.long)
        return dirty, cores, long

    def example(self, random: Random) -> Picture:
        """Channels: the dirty scan, the change that repairs it, then its damaged, long and near-damage pixels."""
        if random.random() < 0.02:
            index = random.integers(len(DAMAGE))
            self.sheets[index][random.integers(SHEETS_OF_A_KIND)] = DAMAGE[index].draw(random, self.outlines)
        self.pending.append(ground := self.choose_ground(random))
        # The scanner blurs the dirt and the scene alike; the camera's lens only blurred the scene.
        softness = pick(random, [random.uniform(0, 0.6), random.uniform(0.2, 0.9), random.uniform(0.3, 1.4)])
        lens = pick(random, [0, random.uniform(0, 0.8), random.uniform(0, 1.8)])
        clean, stock = age(random, blur(self.scene(random, ground), float(np.hypot(lens, 0.7 * softness))))
        field, deviation = grain(random, stock.grey)
        clean = clean + field
        dirty, cores, long = self.soil(random, clean, stock, softness)
        if random.random() < 0.4:
            dirty = dirty + saturate(normal(random, SIDE, SIDE, 3), 0) * between(random, 0.002, 0.012)
        if random.random() < 0.5:
            sigma, amount = random.uniform(0.6, 1.3), random.uniform(0, 1.6)
            dirty, clean = sharpen(dirty, sigma, amount), sharpen(clean, sigma, amount)
            deviation *= 1 + amount / 2
        dirty, clean = dirty.clip(0, 1), clean.clip(0, 1)
        harm = abs(luma(dirty - clean)) * (cores > 0.02)
        damaged = (2 * harm / (0.02 + 1.3 * deviation) - 1).clip(0, 1) * (4 * cores - 1).clip(0, 1)
        if random.random() < 0.4:
            quality = random.uniform(65, 98)
            dirty, clean = jpeg(dirty, quality), jpeg(clean, quality)
        near = cv2.dilate((damaged > 0.3).astype(np.float32), np.ones((7, 7), np.uint8))
        return np.dstack([to_floats(to_bytes(dirty)), clean - dirty, damaged, (long > 0.25).astype(np.float32), near])

    def loss(self, random: Random, network: Network, batch: Tensor, _: int) -> Tensor:
        dirty, change, (damaged, long, near) = batch[:, :3], batch[:, 3:6], batch[:, 6:].unbind(1)
        planes = network(dirty)
        verdicts, changes = planes.split((2, 3), 1)
        logits, long_logits = verdicts.unbind(1)
        # A wide crack has hundreds of times the pixels of a speck, and is not that much more important.
        crowding = torch.from_numpy(np.stack([cv2.blur(each, (9, 9)) for each in damaged.numpy()]))
        weights = near / (0.7 + 1.5 * crowding) + 1.3 * (1 - near)
        errors = binary_cross_entropy_with_logits(logits, damaged, weights, reduction="none")
        self.remember_hard(random, (errors.detach() * (1 - near)).amax((1, 2)))
        kinds = binary_cross_entropy_with_logits(long_logits, long, damaged * weights)
        # The repair is learnt only where there is damage: what it gives must not be weakened by doubt.
        misses = ((changes - change).square().mean(1) + 1e-4).sqrt()
        return 30 * (errors.mean() + 0.1 * kinds + 6 * (misses * near * weights).mean())

    def remember_hard(self, random: Random, worst_errors: Tensor) -> None:
        for ground, error in zip(self.pending, worst_errors.tolist()):
            if error > 1.3 and ground not in self.hard:
                self.hard.append(ground)
                if len(self.hard) > HARD_GROUNDS:
                    del self.hard[random.integers(HARD_GROUNDS)]
        self.pending.clear()
