"""SOAP (Vyas and others, 2024): Adam, in the basis in which a layer's gradients are uncorrelated.

A layer's weights have three axes (tap, input, output), and each gets a basis of its own.
"""
from typing import Any

import torch
from torch import Tensor

from network import Network

MOMENTUM, MEMORY, COVARIANCE_MEMORY, DECAY = 0.93, 0.99, 0.98, 0.002
COVARIANCE_STEPS, BASIS_STEPS = 3, 30
BIAS_SHARE = 0.02

# A rectifier that never opens gets no gradient.  The coarse levels, which are of no use at first, would die so; the
# bias of an output that is above 0 less often than this is raised.
LEAST_ACTIVITY, REVIVAL = 0.15, 0.4


def rotate(values: Tensor, bases: list[Tensor]) -> Tensor:
    taps, inputs, outputs = bases
    return (taps.T @ (inputs.T @ (values @ outputs)).flatten(1)).view_as(values)


def rotate_back(values: Tensor, bases: list[Tensor]) -> Tensor:
    return rotate(values, [each.T for each in bases])


def start_state(weights: Tensor) -> dict[str, Any]:
    return {"mean": torch.zeros_like(weights), "square": torch.zeros_like(weights),
            "covariances": [torch.zeros(size, size) for size in weights.shape],
            "bases": [torch.eye(size) for size in weights.shape]}


def renew_bases(state: dict[str, Any]) -> None:
    mean = rotate_back(state["mean"], state["bases"])
    bases = [torch.linalg.eigh(each / (each.trace() + 1e-30) + 1e-9 * torch.eye(len(each)))[1]
             for each in state["covariances"]]
    state["square"] = rotate(state["square"], [(old.T @ new).square() for old, new in zip(state["bases"], bases)])
    state["mean"], state["bases"] = rotate(mean, bases), bases


class Optimiser:
    def __init__(self, network: Network) -> None:
        self.network, self.steps = network, 0
        self.states = [start_state(each) for each in network.weights]
        self.adam = torch.optim.Adam(network.biases, betas=(MOMENTUM, MEMORY), fused=True)

    def move(self, weights: Tensor, state: dict[str, Any], rate: float) -> None:
        gradient, early = weights.grad.contiguous(), self.steps < BASIS_STEPS
        if early or self.steps % COVARIANCE_STEPS == 0:
            for axis, covariance in enumerate(state["covariances"]):
                rows = gradient.movedim(axis, 0).flatten(1)
                covariance.addmm_(rows, rows.T, beta=COVARIANCE_MEMORY)
        if self.steps % (5 if early else BASIS_STEPS) == 1:
            renew_bases(state)
        gradient = rotate(gradient, state["bases"])
        state["mean"].lerp_(gradient, 1 - MOMENTUM)
        state["square"].mul_(MEMORY).addcmul_(gradient, gradient, value=1 - MEMORY)
        update = rotate_back(state["mean"] / state["square"].sqrt().add_(1e-12), state["bases"])
        # The more weights feed an output, the less each may move.
        size = rate / max(weights[..., 0].numel(), 256) ** 0.5
        size *= (1 - MEMORY**self.steps) ** 0.5 / (1 - MOMENTUM**self.steps)
        weights.mul_(1 - DECAY * rate).sub_(update, alpha=size)

    @torch.no_grad()
    def step(self, rate: float) -> None:
        self.steps += 1
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1)
        self.adam.param_groups[0]["lr"] = BIAS_SHARE * rate
        self.adam.step()
        for weights, state in zip(self.network.weights, self.states):
            self.move(weights, state, rate)
        for index, activity in self.network.activity.items():
            self.network.biases[index].add_((1 - activity / LEAST_ACTIVITY).relu(), alpha=REVIVAL * rate)
        for each in self.network.parameters():
            each.grad = None

    def state(self) -> Any:
        return self.steps, self.states, self.adam.state_dict()

    def resume(self, state: Any) -> None:
        self.steps, self.states, adam = state
        self.adam.load_state_dict(adam)
