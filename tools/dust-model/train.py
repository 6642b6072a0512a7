"""Fits the network that finds dust, and writes its weights.  core/filters/repair/dust-net.c runs the same layers.

Usage: train.py ROOT WEIGHTS [STEPS]
"""
import sys
from pathlib import Path

import numpy as np
import torch
from scipy import ndimage
from torch import Tensor, nn
from torch.nn.functional import avg_pool2d, binary_cross_entropy_with_logits, interpolate, relu

import dirt
import grounds
from grounds import Picture

PATCH, BATCH = 96, 12
RATE, DECAY = 0.02, 0.02
FIXED_POINT = 4096
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]], np.float32) / np.sqrt([[3], [2], [6]], dtype=np.float32)

# A change of this much costs 1; one of under a seventh of it is no damage.
NOTICEABLE = 0.16


class Network(nn.Module):
    """A U-Net at a half, a quarter and an eighth of the size.  It gives the logits of damaged, dark and long."""

    def __init__(self) -> None:
        super().__init__()

        def square(channels: int) -> nn.Module:
            return nn.Conv2d(channels, channels, 3, padding=1)

        self.layers = nn.ModuleList([
            nn.Conv2d(3, 16, 6, 2, 2), square(16),
            nn.Conv2d(16, 24, 2, 2), square(24), square(24),
            nn.Conv2d(24, 32, 2, 2), square(32), square(32), square(32),
            nn.ConvTranspose2d(32, 24, 2, 2), square(24),
            nn.ConvTranspose2d(24, 16, 2, 2), square(16),
            nn.Conv2d(16, 12, 1),
        ])
        for layer in self.layers[:-1]:
            nn.init.kaiming_normal_(layer.weight, 0.5)

    def forward(self, planes: Tensor) -> Tensor:
        skipped = []
        for index, layer in enumerate(self.layers[:-1]):
            if index in (2, 5):
                skipped.append(planes)
            planes = relu(layer(planes) + skipped.pop() if index in (9, 11) else layer(planes))
        return nn.functional.pixel_shuffle(self.layers[-1](planes), 2)

    def save(self, path: Path) -> None:
        """As convolutions of stride 1 on folded planes: for each output, the bias and then its weights."""
        rows = []
        for layer in self.layers:
            weights, biases = layer.weight.detach(), layer.bias.detach()
            if isinstance(layer, nn.ConvTranspose2d):
                weights, biases = weights.permute(1, 2, 3, 0).flatten(0, 2), biases.repeat_interleave(4)
            elif layer.stride[0] == 2:
                weights = nn.functional.pixel_unshuffle(weights.contiguous(), 2)
            rows.append(torch.cat([biases[:, None], weights.flatten(1)], 1).flatten())
        numbers = (torch.cat(rows) * FIXED_POINT).round()
        assert numbers.abs().max() < 2**15
        numbers.numpy().astype("<i2").tofile(path)


def crop(pictures: list[Picture], random: np.random.Generator) -> Picture:
    picture = pictures[random.integers(len(pictures))]
    top, left = (random.integers(0, side - PATCH) for side in picture.shape[:2])
    patch = picture[top:top + PATCH, left:left + PATCH][::random.choice([1, -1]), ::random.choice([1, -1])]
    return (patch.swapaxes(0, 1) if random.random() < 0.5 else patch).astype(np.float32)


def vary(clean: Picture, random: np.random.Generator) -> Picture:
    """Other exposures, colours and lenses."""
    if random.random() < 0.3:
        clean = clean[..., random.permutation(3)]
    grey = clean.mean(2, keepdims=True)
    clean = (grey + (clean - grey) * np.float32(random.uniform(0.2, 1.1))).clip(0, 1)
    clean = clean ** np.float32(dirt.log_uniform(random, 0.65, 1.4)) * np.float32(random.uniform(0.8, 1.25))
    focus = random.random()
    if focus < 0.45:
        soft = ndimage.gaussian_filter(clean, (*[random.uniform(0.6, 1.6)] * 2, 0))
        clean = soft if focus < 0.15 else clean + (clean - soft) * np.float32(random.uniform(0, 1))
    return clean.clip(0, 1)


def example(pictures: list[Picture], sheets: list[Picture], noise: list[Picture],
            random: np.random.Generator) -> Picture:
    """Planes of the three inputs, the harm done, and the dirt."""
    # Plain ground teaches little, so the busiest of a few is taken.
    ground = max((crop(pictures, random) for _ in range(random.integers(1, 5))), key=lambda patch: patch[::4].std())
    clean, marks = vary(ground / 255, random), crop(sheets, random)
    marks[..., dirt.COVER] *= random.random() > 0.15
    tint = 1 + random.normal(0, 0.04, 3).astype(np.float32) * (random.random() < 0.3)
    harm = marks[..., [dirt.COVER]] * (marks[..., [dirt.TONE]] * tint - clean)
    scan = clean + harm + crop(noise, random) * np.float32(max(random.uniform(-0.3, 1), 0) ** 2 * 0.04)
    if random.random() < 0.35:
        scan, harm = (np.repeat(each.mean(2, keepdims=True), 3, 2) for each in (scan, harm))
        scan = scan * (1 + np.array([1, 0, -1.4], np.float32) * np.float32(max(random.uniform(-0.3, 0.15), 0)))
    inputs = 2 * (scan.clip(0, 1) - 0.5) @ OPPONENT.T
    return np.dstack([inputs, np.sqrt((harm**2).mean(2)), marks[..., dirt.TONE] < 0.5, marks[..., dirt.LONG]])


def loss_of(network: Network, batch: Tensor) -> Tensor:
    """A miss costs the harm that stays, and a false find the detail that filling it would lose."""
    inputs, harm, kinds = batch[:, :3], batch[:, 3:4] / NOTICEABLE, batch[:, 4:]
    damaged = (harm > 1 / 7).float()
    brightness = inputs[:, :1].contiguous() / np.sqrt(12)
    around = interpolate(avg_pool2d(avg_pool2d(brightness, 4), 3, 1, 1, count_include_pad=False), None, 4, "bilinear")
    detail = (brightness - around) / NOTICEABLE
    cost = damaged * (0.25 + harm.square().clamp(max=4)) + (harm == 0) * (0.4 + 2 * detail.square().clamp(max=4))
    logits = network(inputs)
    return (binary_cross_entropy_with_logits(logits[:, :1], damaged, cost)
            + 0.1 * binary_cross_entropy_with_logits(logits[:, 1:], kinds, damaged))


def orthogonalised(update: Tensor) -> Tensor:
    """The nearest matrix with equal singular values, roughly: the step of Jordan's Muon optimiser."""
    matrix = update.flatten(1) / (update.norm() + 1e-12)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * gram @ gram - 4.775 * gram) @ matrix
    return matrix.view(update.shape)


def descend(weights: list[Tensor], momenta: list[Tensor], rate: float) -> None:
    for weight, momentum in zip(weights, momenta):
        assert weight.grad is not None
        gradient, weight.grad = weight.grad.contiguous(), None
        momentum.lerp_(gradient, 0.07)
        weight.data.mul_(1 - DECAY * rate).sub_(orthogonalised(gradient.lerp(momentum, 0.93)), alpha=rate)


def main(root: Path, path: Path, steps: int) -> None:
    random = np.random.default_rng(1)
    torch.manual_seed(1)
    torch.set_flush_denormal(True)
    pictures, sheets = grounds.gather(root, random), [dirt.sheet(random) for _ in range(80)]
    noise = [ndimage.gaussian_filter(random.normal(size=(400, 400, 3)), (size, size, colour))
             for size in (0, 0, 0.6, 1) for colour in (0, 2)]
    noise = [each / each.std() for each in noise]
    network = Network().to(memory_format=torch.channels_last)
    weights = [layer.weight for layer in network.layers[:-1]]
    momenta = [torch.zeros(weight.shape) for weight in weights]
    optimiser = torch.optim.Adam([network.layers[-1].weight] + [layer.bias for layer in network.layers])
    recent = 0.0
    for step in range(1, steps + 1):
        batch = np.stack([example(pictures, sheets, noise, random) for _ in range(BATCH)])
        loss = loss_of(network, torch.from_numpy(batch).float().permute(0, 3, 1, 2))
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 0.3)
        share = min(step / 100, 1 - step / steps)
        optimiser.param_groups[0]["lr"] = 2e-3 * share
        optimiser.step()
        descend(weights, momenta, RATE * share)
        recent += loss.item()
        if step % 500 == 0 or step == steps:
            print(f"step {step}: loss {recent / 500:.5f}", flush=True)
            recent = 0
            network.save(path)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]) if len(sys.argv) == 4 else 16000)
