"""Finds the gradient of a task's loss, on a batch for each core."""
import multiprocessing
from typing import Any

import numpy as np
import torch
from torch import Tensor

from network import Network
from patches import Random

# Seconds after which a process stops waiting for one that has died.
PATIENCE = 300


def draw_batch(task: Any, random: Random) -> Tensor:
    return torch.from_numpy(np.stack([task.example(random).transpose(2, 0, 1) for _ in range(task.batch)])).contiguous()


class Gradients:
    """The other cores' processes share the weights, and draw their next batch while those are moved."""

    def __init__(self, task: Any, network: Network, steps: range, seed: int, cores: int) -> None:
        self.task, self.network, self.parameters = task, network, network.parameters()
        self.random = np.random.default_rng([seed, steps.start - 1])
        for each in self.parameters:
            each.share_memory_()
        self.others = [[torch.zeros_like(each).share_memory_() for each in self.parameters] for _ in range(cores - 1)]
        context = multiprocessing.get_context("fork")
        self.barrier = context.Barrier(cores, timeout=PATIENCE)
        for number, gradients in enumerate(self.others, 1):
            random = np.random.default_rng([seed, steps.start - 1, number])
            context.Process(target=self.assist, args=(random, steps, gradients), daemon=True).start()

    def assist(self, random: Random, steps: range, gradients: list[Tensor]) -> None:
        for step in steps:
            batch = draw_batch(self.task, random)
            self.barrier.wait()
            found = torch.autograd.grad(self.task.loss(random, self.network, batch, step), self.parameters)
            for shared, each in zip(gradients, found):
                shared.copy_(each)
            self.barrier.wait()

    def find(self, step: int) -> float:
        """Leaves the mean gradient in the parameters, and returns this process's loss."""
        batch = draw_batch(self.task, self.random)
        self.barrier.wait()
        loss = self.task.loss(self.random, self.network, batch, step)
        loss.backward()
        self.barrier.wait()
        for each, *others in zip(self.parameters, *self.others):
            each.grad = sum(others, each.grad) / (1 + len(others))
        return float(loss.item())
