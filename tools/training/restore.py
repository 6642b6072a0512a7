"""The network of `restore`: pictures with every kind of noise, and what `restore quality=fast` makes of them.

core/kernels/refine.h gives the network the same planes as `denoise` here.  The draft comes from the built
core, so tests/support must be on the path.
"""
import re
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor, cat
from torch.nn.functional import avg_pool2d, pixel_shuffle

import camera
import core
import scenes
from network import Kind, Network, u_net
from patches import (Picture, Random, between, blur, crop, jpeg, normal, pick, saturate, to_bytes, to_floats, turn)

# The draft measures the noise, so damage is made on a sheet that holds several patches.  They are mixed in a pool.
SIDE, SHEET, PATCHES_A_SHEET, POOL = 96, 288, 8, 600

# The mean square error that is as good as none: 47 dB.
NEGLIGIBLE = 2e-5

# Differences are measured in a unit that follows the noise, so that one set of weights serves every level of it.
LEAST_UNIT = 6 / 255
SMOOTH_SIGMA, SMOOTH_RADIUS = 4, 8

# A network that has the draft from the start learns to copy it.  In these first steps, fewer and fewer go without.
UNAIDED_STEPS = 9000


def untouched(_: Random, clean: Picture) -> tuple[Picture, Picture]:
    return clean, clean


def white_noise(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    deviation = pick(random, [between(random, 2, 60), random.uniform(5, 55)]) / 255
    noise = normal(random, *clean.shape) * deviation
    if random.random() < 0.15:
        # It rises or falls with the tone.
        noise *= np.exp((clean.clip(0, 1) - 0.5) * random.uniform(-3, 3))
    return clean + noise, clean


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
    size = pick(random, [random.uniform(0.4, 1), between(random, 0.4, 3)])
    clean = blur(clean, max(size - 0.5, 0) * random.uniform(0, 1.6))
    field = blur(normal(random, *clean.shape), size)
    if random.random() < 0.3:
        field = field - blur(field, 2.5 * size) * random.uniform(0, 0.7)
    if random.random() < 0.3:
        field = field + normal(random, *clean.shape) * (float(field[::3, ::3].std()) * random.uniform(0, 0.6))
    field = saturate(field, pick(random, [0, random.random(), 1]))
    field = field * (between(random, 3, 24) / 255 / float(field[::3, ::3].std()))
    noisy = clean + field * (1 + random.uniform(0, 0.85) * (4 * clean * (1 - clean) - 1))
    if random.random() < 0.25:
        # The scanner adds its own.
        noisy = noisy + normal(random, *clean.shape) * (between(random, 1, 6) / 255)
    return jpeg(noisy, random.uniform(60, 97)) if random.random() < 0.25 else noisy, clean


def compression(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    noisy = clean + normal(random, *clean.shape) * between(random, 0.005, 0.06) if random.random() < 0.2 else clean
    return jpeg(noisy, between(random, 9, 90), pick(random, camera.SAMPLINGS[:1] * 5 + camera.SAMPLINGS)), clean


# Each kind of damage: its share of the patches, and the chance of its being in grey.
DAMAGE = {white_noise: (35, 0.15), impulses: (4, 0.15), camera.unprocessed: (7, 0.03), camera.processed: (26, 0.04),
          film_grain: (16, 0.55), compression: (11, 0.2), untouched: (6, 0.3)}


def keep_shadows(noisy: Picture, clean: Picture) -> Picture:
    """Noise that is cut off at black lightens the shadows.  In real pictures, taking that back makes them too dark."""
    if (noisy[::3, ::3] == 0).mean() < 0.003:
        return clean
    tones = (clean.clip(0, 1) * 32).astype(int).ravel()
    lifts = np.bincount(tones, (noisy - clean).ravel(), 33) / (np.bincount(tones, minlength=33) + 100)
    return clean + np.interp(clean * 32, np.arange(9) + 0.5, [*lifts[:8].clip(0), 0]).astype(np.float32)


def calmness(sheet: Picture) -> float:
    """Low for grass, gravel and fur that fill the frame, which the draft takes for noise."""
    grey = to_floats(sheet[..., 1])
    return -float(np.percentile(cv2.resize(abs(grey - blur(grey, 1.2)), (24, 24), interpolation=cv2.INTER_AREA), 5))


def add_points(random: Random, scene: Picture) -> Picture:
    """Stars and glints of a single pixel."""
    count = int(between(random, 20, 1000))
    rows, columns = random.integers(SHEET, size=(2, count))
    scene[rows, columns] += (0.12 + 0.3 * random.pareto(1.3, (count, 1))) * random.uniform(0.85, 1.15, (count, 3))
    return scene.clip(0, 1)


def draft(pixels: Picture, settings: str) -> tuple[Picture, float]:
    """Also the deviation of the noise that was found."""
    result, report = core.run(f"restore quality=fast {settings}", pixels, threads=1)
    levels = re.findall(r"(?:grain|noise) of ([0-9.]*[0-9])", report)
    return np.broadcast_to(result, (*result.shape[:2], 3)), float(np.linalg.norm(np.array(levels, float))) / 255


def prepare(noisy: Picture, impulses_mended: bool) -> Picture:
    """Channels: the noisy picture, the draft, the noisy picture smoothed, and the unit."""
    drafted, deviation = draft(noisy, "specks=on" if impulses_mended else "specks=off")
    if impulses_mended:
        noisy = draft(noisy, "specks=on luma=0 chroma=0")[0]
    noisy = np.ascontiguousarray(np.broadcast_to(noisy, drafted.shape))
    smooth = cv2.GaussianBlur(noisy, (2 * SMOOTH_RADIUS + 1,) * 2, SMOOTH_SIGMA, borderType=cv2.BORDER_REFLECT)
    return np.dstack([noisy, drafted, smooth, np.full_like(noisy[..., 0], np.hypot(deviation, LEAST_UNIT))])


def denoise(network: Network, noisy: Tensor, drafted: Tensor, smooth: Tensor, unit: Tensor) -> Tensor:
    removed, fineness = noisy - drafted, LEAST_UNIT / unit
    # What changes slowly shares one plane, in squares of 2x2.
    setting = pixel_shuffle(cat([smooth, fineness], 1)[..., ::2, ::2], 2)
    differences = 0.5 + cat([noisy - smooth, removed], 1) * (fineness / 2)
    change, share = network(cat([differences, setting], 1).clamp(0, 1)).split(3, 1)
    return noisy - share * removed + unit * change


class Task:
    batch, rate = 10, 0.03

    def __init__(self, random: Random, photographs: list[Picture], _: Path | None) -> None:
        drawn = scenes.draw(random, photographs, {scenes.page: 12, scenes.stars: 4, scenes.rigging: 2})
        self.pictures = [each for each in photographs + drawn if min(each.shape[:2]) >= SHEET]
        self.kinds = [kind for kind, (share, _) in DAMAGE.items() for _ in range(share)]
        self.pool: list[Picture] = []

    @staticmethod
    def new_network() -> Network:
        return Network([(40., -20.)] * 3 + [(64., -32.)] * 3 + [(2., -1.)], [(0.5, 0)] * 3 + [(0.25, 0.5)],
                       u_net((32, 64, 80), (1, 1, 2), (1, 1), 4, Kind.WINDOW))

    def view(self, random: Random) -> Picture:
        picture = pick(random, self.pictures)
        taken = min(SHEET if random.random() < 0.8 else int(SHEET * between(random, 0.6, 2)), *picture.shape[:2])
        return cv2.resize(crop(random, picture, taken), (SHEET, SHEET),
                          interpolation=cv2.INTER_AREA if taken > SHEET else cv2.INTER_CUBIC)

    def scene(self, random: Random, busy: bool) -> Picture:
        sheet = min((self.view(random) for _ in range(16)), key=calmness) if busy else self.view(random)
        sheet = turn(random, sheet[..., random.permutation(3)] if random.random() < 0.15 else sheet)
        if random.random() < 0.5:
            scene = to_floats(sheet)
        else:
            curve = np.linspace(random.uniform(0, 0.12), random.uniform(0.75, 1), 256) ** between(random, 0.65, 1.3)
            scene = saturate(cv2.LUT(sheet, curve.astype(np.float32)), random.uniform(0.5, 1))
        if random.random() < 0.65:
            # These pictures were reduced.  At full size, cameras and scanners give softer colour than luminance.
            grey = saturate(scene, 0)
            scene = grey + blur(scene - grey, random.uniform(0.6, 1.5))
        return add_points(random, scene) if random.random() < 0.04 else scene

    def sheet(self, random: Random) -> Picture:
        """Channels: those of `prepare`, and the clean picture."""
        kind = pick(random, self.kinds)
        clean = self.scene(random, busy=random.random() < (0.4 if kind is untouched else 0.1))
        if grey := random.random() < DAMAGE[kind][1]:
            clean = saturate(clean, 0)
        noisy, clean = kind(random, clean)
        noisy = to_floats(to_bytes(noisy))
        if grey:
            noisy, clean = noisy[..., 1:2], clean[..., [1, 1, 1]]
        if kind not in (white_noise, impulses, compression):
            clean = keep_shadows(noisy, clean)
        return np.dstack([prepare(noisy, kind is impulses), clean.clip(0, 1)])

    def example(self, random: Random) -> Picture:
        while len(self.pool) < POOL:
            sheet = self.sheet(random)
            # Where JPEG's blocks show, the core makes them start at the network's corner.
            grid = 8 if random.random() < 0.9 else 1
            for top, left in random.integers(SHEET - SIDE + 1, size=(PATCHES_A_SHEET, 2)) // grid * grid:
                self.pool.append(sheet[top:top + SIDE, left:left + SIDE].copy())
        return self.pool.pop(random.integers(len(self.pool)))

    @staticmethod
    def loss(random: Random, network: Network, batch: Tensor, step: int) -> Tensor:
        """The mean of the patches' PSNR, so that faint noise counts as much as heavy noise."""
        noisy, drafted, smooth, unit, clean = batch.split([3, 3, 3, 1, 3], 1)
        unaided = torch.from_numpy(random.random((len(batch), 1, 1, 1)) > step / UNAIDED_STEPS)
        errors = denoise(network, noisy, torch.where(unaided, noisy, drafted), smooth, unit) - clean
        # A shift of tone or colour shows more than its share of the error.
        shifts = avg_pool2d(errors, SIDE // 3)
        return (errors.square().mean((1, 2, 3)) + 2 * shifts.square().mean((1, 2, 3)) + NEGLIGIBLE).log().mean()
