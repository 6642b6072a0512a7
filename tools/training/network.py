"""A network as a list of layers, and its weights file.  docs/networks.md gives the format."""
import hashlib
import struct
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import linear, pad, pixel_shuffle, pixel_unshuffle

from convolution import Window

MAGIC, VERSION, GROUP = b"ANNEALNN", 1, 16


class Kind(IntEnum):
    POINT = 0
    WINDOW = 1
    DOWN = 2
    UP = 3


TAPS = {Kind.POINT: 1, Kind.WINDOW: 9, Kind.DOWN: 4, Kind.UP: 4}


class Layer(NamedTuple):
    """Layers are numbered from 1.  A source of 0 is the network's input, and an addend of 0 is none."""
    kind: int
    rectified: int
    source: int
    addend: int
    outputs: int


# For each plane, a gain and then an offset: from the caller's values to the layers', or back.
Scaling = list[tuple[float, float]]
COLOURS: Scaling = [(4, -2)] * 3


def scale(planes: Tensor, scaling: Scaling) -> Tensor:
    gains, offsets = torch.tensor(scaling, dtype=torch.float32).T[..., None, None]
    return torch.addcmul(offsets, planes, gains)


def folded_channels(planes: int) -> int:
    return -(-4 * planes // GROUP) * GROUP


def u_net(widths: tuple[int, ...], descending: tuple[int, ...], ascending: tuple[int, ...], planes: int,
          last: Kind) -> list[Layer]:
    """Each level, from half size down, has a width and so many residual blocks on the way down and on the way up."""
    layers: list[Layer] = []

    def add(kind: Kind, outputs: int, addend: int = 0, rectified: bool = False) -> None:
        layers.append(Layer(kind, rectified, len(layers), addend, outputs))

    def add_blocks(count: int, width: int) -> None:
        for _ in range(count):
            add(Kind.WINDOW, width, rectified=True)
            add(Kind.WINDOW, width, addend=len(layers) - 1)

    shortcuts = []
    for level, width in enumerate(widths):
        add(Kind.DOWN if level else Kind.WINDOW, width)
        add_blocks(descending[level], width)
        shortcuts.append(len(layers))
    for level in reversed(range(len(widths) - 1)):
        add(Kind.UP, widths[level], addend=shortcuts[level])
        add_blocks(ascending[level], widths[level])
    add(last, folded_channels(planes))
    return layers


def respond(layer: Layer, weights: Tensor, biases: Tensor, features: Tensor, addend: Tensor | None) -> Tensor:
    if layer.kind == Kind.WINDOW:
        return Window.apply(features, weights, biases, bool(layer.rectified), addend)
    count, height, width, channels = features.shape
    if layer.kind == Kind.UP:
        result = (features @ weights.transpose(0, 1).flatten(1) + biases.repeat(4)).view(count, height, width, 2, -1)
        result = result.transpose(2, 3).reshape(count, 2 * height, 2 * width, -1)
    else:
        if layer.kind == Kind.DOWN:
            features = features.view(count, height // 2, 2, width // 2, 2 * channels).transpose(2, 3).flatten(3)
        result = linear(features, weights.flatten(0, 1).T, biases)
    result = result.relu() if layer.rectified else result
    return result if addend is None else result + addend


class Network:
    """Takes and gives patch x plane x row x column.  It starts out giving its outputs' offsets."""

    def __init__(self, inputs: Scaling, outputs: Scaling, layers: list[Layer]) -> None:
        self.inputs, self.outputs, self.layers = inputs, outputs, layers
        channels = [folded_channels(len(inputs))] + [layer.outputs for layer in layers]
        self.weights, self.biases = [], [torch.zeros(layer.outputs, requires_grad=True) for layer in layers]
        # For each rectified layer, by its index: how often each output was above 0, in the last call.
        self.activity: dict[int, Tensor] = {}
        for layer in layers:
            weights = torch.randn(TAPS[Kind(layer.kind)], channels[layer.source], layer.outputs)
            if layer is layers[-1] or (layer.addend and layer.kind == Kind.WINDOW):
                weights.zero_()
            self.weights.append((weights / (2 * len(weights) * weights.shape[1]) ** 0.5).requires_grad_())

    def parameters(self) -> list[Tensor]:
        return [each for pair in zip(self.weights, self.biases) for each in pair]

    def __call__(self, planes: Tensor) -> Tensor:
        folded = pixel_unshuffle(scale(planes, self.inputs), 2).permute(0, 2, 3, 1)
        results = [pad(folded, (0, -folded.shape[3] % GROUP)).contiguous()]
        for layer, weights, biases in zip(self.layers, self.weights, self.biases):
            results.append(respond(layer, weights, biases, results[layer.source],
                                   results[layer.addend] if layer.addend else None))
            if layer.rectified:
                sample = results[-1].detach().flatten(0, 2)
                self.activity[len(results) - 2] = sample[::len(sample) // 1024 | 1].sign().mean(0)
        folded = results[-1][..., :4 * len(self.outputs)].permute(0, 3, 1, 2).contiguous()
        return scale(pixel_shuffle(folded, 2), self.outputs)

    def save(self, path: Path, parameters: list[Tensor]) -> None:
        data = MAGIC + struct.pack("<4I", VERSION, len(self.inputs), len(self.outputs), len(self.layers))
        data += b"".join(struct.pack("<2f", *plane) for plane in self.inputs + self.outputs)
        data += b"".join(struct.pack("<5I", *layer) for layer in self.layers)
        data += b"".join(each.detach().numpy().astype("<f2").tobytes() for each in parameters)
        unfinished = path.with_suffix(".unfinished")
        unfinished.write_bytes(data + hashlib.sha256(data).digest())
        unfinished.replace(path)


def load(path: Path) -> Network:
    data = path.read_bytes()
    if not data.startswith(MAGIC + struct.pack("<I", VERSION)) or hashlib.sha256(data[:-32]).digest() != data[-32:]:
        raise SystemExit(f"{path} is not a whole weights file of version {VERSION}")
    inputs, outputs, count = struct.unpack_from("<3I", data, 12)
    table = 24 + 8 * (inputs + outputs)
    start = table + 20 * count
    scaling = [(gain, offset) for gain, offset in struct.iter_unpack("<2f", data[24:table])]
    layers = [Layer(*each) for each in struct.iter_unpack("<5I", data[table:start])]
    network = Network(scaling[:inputs], scaling[inputs:], layers)
    for each in network.parameters():
        each.data = torch.from_numpy(np.frombuffer(data, "<f2", each.numel(), start).astype(np.float32)).view_as(each)
        start += 2 * each.numel()
    return network
