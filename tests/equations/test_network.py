"""The shipped networks, against a plain reading of docs/networks.md in double precision."""
import hashlib
import struct

import numpy as np
import pytest

import core
import scans

FILES = sorted(core.SOURCE.glob("core/filters/*/*.weights"))
POINT, WINDOW, DOWN, UP = range(4)


def respond(kind, weights, features):
    height, width = features.shape[:2]
    if kind == POINT:
        return features @ weights[0]
    if kind == WINDOW:
        padded = np.pad(features, ((1, 1), (1, 1), (0, 0)))
        return sum(padded[tap // 3:, tap % 3:][:height, :width] @ weights[tap] for tap in range(9))
    if kind == DOWN:
        return sum(features[tap // 2::2, tap % 2::2] @ weights[tap] for tap in range(4))
    result = np.empty((2 * height, 2 * width, weights.shape[2]))
    for tap in range(4):
        result[tap // 2::2, tap % 2::2] = features @ weights[tap]
    return result


def reference(data, planes):
    inputs, outputs, count = struct.unpack_from("<3I", data, 12)
    gains, offsets = np.frombuffer(data, "<f4", 2 * (inputs + outputs), 24).reshape(-1, 2).T[..., None, None]
    table = np.frombuffer(data, "<u4", 5 * count, 24 + 8 * (inputs + outputs)).reshape(-1, 5)
    numbers = np.frombuffer(data[24 + 8 * (inputs + outputs) + table.nbytes:-32], "<f2").astype(float)
    planes = planes[:inputs] * gains[:inputs] + offsets[:inputs]
    folded = np.dstack([plane[j::2, i::2] for plane in planes for j in (0, 1) for i in (0, 1)])
    results = [np.pad(folded, ((0, 0), (0, 0), (0, -4 * inputs % 16)))]
    for kind, rectified, source, addend, channels in table:
        shape = (1, 9, 4, 4)[kind], results[source].shape[2], channels
        weights, biases, numbers = np.split(numbers, [np.prod(shape), np.prod(shape) + channels])
        result = respond(kind, weights.reshape(shape), results[source]) + biases
        results.append((np.maximum(result, 0) if rectified else result) + (results[addend] if addend else 0))
    assert not len(numbers)
    unfolded = np.empty((outputs, *planes.shape[1:]))
    for channel in range(4 * outputs):
        unfolded[channel // 4, channel // 2 % 2::2, channel % 2::2] = results[-1][..., channel]
    return unfolded * gains[inputs:] + offsets[inputs:], gains[inputs:]


def test_every_file_is_whole_and_small():
    assert FILES
    for path in FILES:
        data = path.read_bytes()
        assert data[:12] == b"ANNEALNN\1\0\0\0" and data[-32:] == hashlib.sha256(data[:-32]).digest()
        assert len(data) <= 3e6


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_core_computes_the_layers_of_the_file(path):
    picture = scans.dusty(scans.photograph()[64:192, 100:292], count=20)[0] / 255
    planes = np.moveaxis(np.dstack([picture, picture[::-1], picture[:, ::-1]]), 2, 0).astype(np.float32)
    expected, gains = reference(path.read_bytes(), planes.astype(float))
    result = core.run_network(path.read_bytes(), planes, len(expected))
    assert np.ptp(expected / gains) > 0.1
    assert np.abs((result - expected) / gains).max() < 1e-3
