"""The 3x3 layer for PyTorch, on the core's own Winograd kernels.  Tensors are patch x row x column x channel."""
import ctypes
import functools
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

ROOT = Path(__file__).resolve().parents[2]
SOURCES = "tools/training/convolution.c", "core/kernels/layer-weights.c"

# G of Lavin and Gray's F(4x4, 3x3), and its product with itself: 9 taps by 36 products.
SPREAD = torch.tensor([[6.0, 0, 0], [-4, -4, -4], [-4, 4, -4], [1, 2, 4], [1, -2, 4], [0, 0, 24]]) / 24
PRODUCTS_TO_TAPS = torch.kron(SPREAD, SPREAD).T.contiguous()


@functools.cache
def library() -> ctypes.CDLL:
    glib = subprocess.check_output(["pkg-config", "--cflags", "glib-2.0"], text=True).split()
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-O3", "-march=native", "-shared", "-fPIC", "-I.", *glib, *SOURCES,
                        "-o", f"{folder}/convolution.so"], cwd=ROOT, check=True)
        return ctypes.CDLL(f"{folder}/convolution.so")


def address(tensor: Tensor | None) -> ctypes.c_void_p:
    assert tensor is None or tensor.is_contiguous()
    return ctypes.c_void_p(None if tensor is None else tensor.data_ptr())


def shape_of(features: Tensor, outputs: int) -> Any:
    assert features.shape[1] % 4 == features.shape[2] % 4 == 0
    return (ctypes.c_int * 5)(*features.shape, outputs)


def convolve(features: Tensor, weights: Tensor, biases: Tensor, rectified: bool, addend: Tensor | None) -> Tensor:
    result = torch.empty(*features.shape[:3], len(biases))
    library().convolve(shape_of(features, len(biases)), address(weights), address(biases), rectified,
                       address(features), address(addend), address(result))
    return result


class Window(torch.autograd.Function):
    """The arguments are those of `convolve`.  A rectified layer has no addend."""

    @staticmethod
    def forward(context: Any, features: Tensor, weights: Tensor, biases: Tensor, rectified: bool,
                addend: Tensor | None) -> Tensor:
        result = convolve(features, weights, biases, rectified, addend)
        context.save_for_backward(features, weights, result if rectified else None)
        return result

    @staticmethod
    def backward(context: Any, slopes: Tensor) -> tuple[Tensor | None, ...]:
        features, weights, rectified = context.saved_tensors
        inputs, outputs = weights.shape[1:]
        slopes = slopes.contiguous()
        if rectified is not None:
            slopes = torch.ops.aten.threshold_backward(slopes, rectified, 0)
        products, bias_slopes = torch.zeros(36, inputs * outputs), torch.zeros(outputs)
        library().find_gradient(shape_of(features, outputs), address(features), address(slopes), address(products),
                                address(bias_slopes))
        earlier = None
        if context.needs_input_grad[0]:
            earlier = convolve(slopes, weights.flip(0).transpose(1, 2).contiguous(), torch.zeros(inputs), False, None)
        return (earlier, (PRODUCTS_TO_TAPS @ products).view(weights.shape), bias_slopes, None,
                slopes if context.needs_input_grad[4] else None)
