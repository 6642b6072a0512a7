"""Trains one of Anneal's networks, or draws a sheet of the damage that it is trained on.  See docs/networks.md."""
import argparse
import ctypes
import importlib
import time
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch

import network as networks
from gradients import Gradients
from optimiser import Optimiser
from patches import Random, read_photographs, to_bytes

WARMING_STEPS, SAVING_STEPS = 100, 500

# The weights that are written are the mean over about this many steps, which is better than the last of them.
AVERAGED_STEPS = 400


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["dust", "restore"])
    parser.add_argument("output", type=Path, help="the weights file; or a PNG file, for a sheet of damage")
    parser.add_argument("pictures", type=Path, nargs="+", help="folders of clean PNG files")
    parser.add_argument("--outlines", type=Path, help="outlines of real marks, for dust")
    parser.add_argument("--steps", type=int, default=20000, help="in all, with those of the checkpoint")
    parser.add_argument("--cooling", type=int, help="the last steps, in which the rate falls to zero (half of them)")
    parser.add_argument("--start", type=Path, help="a weights file to go on from, if there is no checkpoint")
    parser.add_argument("--cores", type=int, default=1, help="each adds a batch to every step")
    parser.add_argument("--seed", type=int, default=1)
    return parser.parse_args()


def prepare_machine() -> None:
    """One core for each process.  glibc would hand each large tensor back to the system, and fault it in
    again at the next step."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)
    trim_threshold, mmap_threshold = -1, -3
    for option in trim_threshold, mmap_threshold:
        ctypes.CDLL(None).mallopt(option, 1 << 30)


def draw_sheet(task: Any, random: Random, path: Path) -> None:
    rows = [np.hstack([task.example(random)[..., :3] for _ in range(10)]) for _ in range(7)]
    cv2.imwrite(str(path), to_bytes(np.vstack(rows))[..., ::-1])


def train(task: Any, options: argparse.Namespace) -> None:
    network = networks.load(options.start) if options.start else task.new_network()
    optimiser, parameters = Optimiser(network), network.parameters()
    means, done = [each.detach().clone() for each in parameters], 0
    checkpoint = options.output.with_suffix(".checkpoint")
    if checkpoint.exists():
        done, saved, means, state = torch.load(checkpoint)
        optimiser.resume(state)
        for each, values in zip(parameters, saved):
            each.data = values.detach()
    steps, losses = range(done + 1, options.steps + 1), []
    gradients = Gradients(task, network, steps, options.seed, options.cores)
    for step in steps:
        losses.append(gradients.find(step))
        if not all(each.grad.isfinite().all() for each in network.biases):
            raise SystemExit(f"at step {step} the gradient is not a number; the last checkpoint stands")
        cooled = (options.steps + 1 - step) / (options.cooling or options.steps / 2)
        optimiser.step(task.rate * min(step / WARMING_STEPS, 1, cooled))
        for mean, each in zip(means, parameters):
            mean.lerp_(each.detach(), 1 / min(1 + step / 8, AVERAGED_STEPS))
        if step % SAVING_STEPS == 0 or step == options.steps:
            torch.save((step, parameters, means, optimiser.state()), checkpoint.with_suffix(".unfinished"))
            checkpoint.with_suffix(".unfinished").replace(checkpoint)
            network.save(options.output, means)
            print(f"step {step}: loss {np.mean(losses):.4f}, {time.process_time() / 60:.1f} minutes", flush=True)
            losses.clear()


def main() -> None:
    options = parse_arguments()
    prepare_machine()
    torch.manual_seed(options.seed)
    random = np.random.default_rng(options.seed)
    task = importlib.import_module(options.task).Task(random, read_photographs(options.pictures), options.outlines)
    if options.output.suffix == ".png":
        draw_sheet(task, random, options.output)
    else:
        train(task, options)


if __name__ == "__main__":
    main()
