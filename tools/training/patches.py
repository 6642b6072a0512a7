"""What every model of damage needs: clean pictures, chance, blur, grain and JPEG.  Values are RGB from 0 to 1."""
import math
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Picture = NDArray[Any]
Random = np.random.Generator

LUMA = np.array([[0.299, 0.587, 0.114]], np.float32)
NORMAL = np.random.default_rng(0).standard_normal(1 << 23, np.float32)


def read_photographs(folders: list[Path]) -> list[Picture]:
    """In bytes, in the order of their names."""
    paths = [path for folder in folders for path in sorted(folder.glob("*.png"))]
    if not paths:
        raise SystemExit("there are no PNG files in " + ", ".join(map(str, folders)))
    return [cv2.cvtColor(cv2.imread(str(path)), cv2.COLOR_BGR2RGB) for path in paths]


def between(random: Random, low: float, high: float) -> float:
    """Evenly spread in its logarithm."""
    return float(low * (high / low) ** random.random())


def pick(random: Random, choices: Any) -> Any:
    return choices[random.integers(len(choices))]


def normal(random: Random, *shape: int) -> Picture:
    """Standard normal values, from a table: drawing them afresh would take longer than all the rest."""
    start = random.integers(len(NORMAL) - math.prod(shape))
    return NORMAL[start:start + math.prod(shape)].reshape(shape)


def blur(picture: Picture, sigma: float) -> Picture:
    if sigma < 0.25:
        return picture
    side = 2 * math.ceil(2.6 * sigma) + 1
    return cv2.GaussianBlur(picture, (side, side), sigma).reshape(picture.shape)


def clouds(random: Random, side: int, size: float) -> Picture:
    """A smooth field of deviation about 1, whose features are SIZE pixels across."""
    count = int(side / size) + 2
    return cv2.resize(normal(random, count, count), (side, side), interpolation=cv2.INTER_CUBIC)


def sharpen(picture: Picture, sigma: float, amount: float) -> Picture:
    return cv2.addWeighted(picture, 1 + amount, blur(picture, sigma), -amount, 0)


def saturate(picture: Picture, share: float) -> Picture:
    return cv2.transform(picture, share * np.eye(3, dtype=np.float32) + (1 - share) * LUMA)


def luma(picture: Picture) -> Picture:
    return cv2.transform(picture, LUMA)


def turn(random: Random, picture: Picture) -> Picture:
    """One of the eight ways to lay it down."""
    flip = int(random.integers(-1, 3))
    picture = cv2.transpose(picture) if random.random() < 0.5 else picture
    return cv2.flip(picture, flip) if flip < 2 else picture.copy()


def crop(random: Random, picture: Picture, side: int) -> Picture:
    top, left = (random.integers(size - side + 1) for size in picture.shape[:2])
    return picture[top:top + side, left:left + side]


def to_bytes(picture: Picture) -> Picture:
    return cv2.convertScaleAbs(np.maximum(picture, 0), alpha=255)


def to_floats(picture: Picture) -> Picture:
    return np.multiply(picture, np.float32(1 / 255), dtype=np.float32)


def jpeg(picture: Picture, quality: float, sampling: int = cv2.IMWRITE_JPEG_SAMPLING_FACTOR_420) -> Picture:
    options = [cv2.IMWRITE_JPEG_QUALITY, int(quality), cv2.IMWRITE_JPEG_SAMPLING_FACTOR, sampling]
    file = cv2.imencode(".jpg", cv2.cvtColor(to_bytes(picture), cv2.COLOR_RGB2BGR), options)[1]
    return to_floats(cv2.cvtColor(cv2.imdecode(file, cv2.IMREAD_COLOR), cv2.COLOR_BGR2RGB))
