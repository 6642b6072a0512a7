"""The noise of a digital camera, followed from its sensor through its processing."""
import cv2
import numpy as np

from patches import Picture, Random, between, blur, jpeg, luma, normal, pick, saturate, sharpen

# Green at a red or blue site, along one direction (Hamilton and Adams); and bilinear filling of red or blue.
GREEN_TAPS = np.array([[-1, 2, 2, 2, -1]], np.float32) / 4
FILLING_TAPS = np.array([0.5, 1, 0.5], np.float32)
SAMPLINGS = [cv2.IMWRITE_JPEG_SAMPLING_FACTOR_420, cv2.IMWRITE_JPEG_SAMPLING_FACTOR_422,
             cv2.IMWRITE_JPEG_SAMPLING_FACTOR_444]


def to_linear(picture: Picture) -> Picture:
    picture = picture.clip(0, 1)
    return np.maximum(cv2.pow((picture + 0.055) / 1.055, 2.4) * (picture > 0.04045),
                      np.minimum(picture, 0.04045) / 12.92)


def from_linear(light: Picture) -> Picture:
    light = light.clip(0, 1)
    return np.minimum(12.92 * light, 1.055 * cv2.pow(np.maximum(light, 0.0031308), 1 / 2.4) - 0.055)


def demosaic(random: Random, mosaic: Picture, sites: Picture) -> Picture:
    """SITES is 1 in the channel that each pixel has measured."""
    across, down = (cv2.filter2D(mosaic, -1, taps) for taps in (GREEN_TAPS, GREEN_TAPS.T))
    share: float | Picture = 0.5
    if random.random() < 0.7:
        rough_across, rough_down = (blur(abs(each - np.roll(each, 2, axis)), 1.2)
                                    for each, axis in ((across - mosaic, 1), (down - mosaic, 0)))
        share = (rough_across < rough_down).astype(np.float32)
    green = down + share * (across - down)
    green += sites[..., 1] * (mosaic - green)
    red, blue = (green + cv2.sepFilter2D((mosaic - green) * sites[..., c], -1, FILLING_TAPS, FILLING_TAPS)
                 for c in (0, 2))
    return cv2.merge([red, green, blue])


def expose(random: Random, clean: Picture, shot: float) -> Picture:
    """Photon and read noise on a Bayer mosaic, then white balance, demosaicking, the colour matrix and gamma."""
    gains = np.array([random.uniform(1.3, 2.4), 1, random.uniform(1.3, 2.4)], np.float32)
    crosstalk = random.uniform(0.5, 1.3, (3, 3)) * random.uniform(0.3, 1.1) * np.array([[0, 0.6, 0.12], [0.22, 0, 0.35],
                                                                                        [0.05, 0.6, 0]])
    matrix = (np.diag(1 + crosstalk.sum(1)) - crosstalk).astype(np.float32)
    light = to_linear(clean)
    cell = np.roll(np.eye(3, dtype=np.float32)[[[0, 1], [1, 2]]], random.integers(2, size=2), (0, 1))
    sites = np.tile(cell, (len(clean) // 2, len(clean) // 2, 1))
    raw = np.maximum(np.einsum("yxc,yxc->yx", cv2.transform(light, np.linalg.inv(matrix) / gains[:, None]), sites), 0)
    noise = normal(random, *raw.shape) * np.sqrt(shot * raw + shot**2 * between(random, 0.3, 12))
    if random.random() < 0.15:
        noise = noise + normal(random, len(raw), 1) * (shot * random.uniform(0, 0.25))
    if random.random() < 0.5:
        noise = np.maximum(noise, -raw)
    return from_linear(light + cv2.transform(demosaic(random, noise * (sites @ gains), sites), matrix))


def unprocessed(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    """As a raw converter or a phone gives it with no noise reduction.  Returns it, and what it should have been."""
    clean = blur(clean, pick(random, [random.uniform(0, 0.8), random.uniform(0.5, 2)]))
    clean = clean * pick(random, [1, random.uniform(0.2, 1), random.uniform(0.2, 0.6)]) + random.uniform(0, 0.08)
    noisy = expose(random, clean, between(random, 1e-4, 1.2e-2))
    if random.random() < 0.4:
        bend = random.uniform(0, 0.6)
        noisy, clean = (each + bend * (each * each * (3 - 2 * each) - each) for each in (noisy, clean.clip(0, 1)))
    return jpeg(noisy, random.uniform(75, 98), pick(random, SAMPLINGS)) if random.random() < 0.12 else noisy, clean


def processed(random: Random, clean: Picture) -> tuple[Picture, Picture]:
    """As a camera's JPEG: colour noise is smoothed, flat areas more than edges, and all is sharpened."""
    clean = blur(clean, pick(random, [random.uniform(0.3, 1), random.uniform(0.6, 1.5), random.uniform(1, 2.5)]))
    clean = clean * random.uniform(0.55, 1) + random.uniform(0, 0.06)
    noise = expose(random, clean, between(random, 2e-4, 3e-3)) - clean
    noise -= noise.mean((0, 1))
    grey = saturate(noise, 0)
    colour, wide = noise - grey, random.uniform(2, 6)
    grey = blur(grey, random.uniform(0.2, 0.9))
    noise = (grey + blur(grey, wide) * random.uniform(0, 0.8)
             + blur(colour, between(random, 0.7, 3)) * random.uniform(0.5, 1.2)
             + blur(colour, wide) * random.uniform(0, 0.6))
    if random.random() < 0.65:
        tones = luma(clean)
        edges = blur(abs(tones - blur(tones, 2)), random.uniform(1, 2.5))
        spared = 1 + random.uniform(0.2, 2.2) * edges / (edges + between(random, 0.005, 0.03))
        noise *= (spared / spared.mean())[..., None]
    noisy = clean + noise * (between(random, 1.5, 14) / 255 / float(noise[::3, ::3].std() + 1e-6))
    if random.random() < 0.7:
        sigma, amount = random.uniform(0.6, 1.5), random.uniform(0, 1.3)
        noisy, clean = sharpen(noisy, sigma, amount), sharpen(clean, sigma, amount)
    if random.random() < 0.85:
        quality = pick(random, [random.uniform(65, 90), random.uniform(85, 99)])
        noisy = jpeg(noisy, quality, SAMPLINGS[0] if quality < 85 else pick(random, SAMPLINGS))
    return noisy, clean
