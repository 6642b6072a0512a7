"""Times the core beside its peers on 12 MP, in one run and on the same threads.

Usage: speed.py [FOLDER OF PHOTOGRAPHS]
"""
import statistics
import sys
import time

import numpy as np
from PIL import Image

import core
import peers
from pictures import add_noise, read_folder, scene, to_bytes

WIDTH, HEIGHT, SIGMA = 4000, 3000, 15
THREADS = peers.THREADS
RACES = [
    ("OpenCV anisotropicDiffusion, 10 iterations", 5, peers.anisotropic_diffusion, [
        "perona-malik",
        "perona-malik neighbours=eight conductivity=exponential",
        "forward-backward iterations=10",
        "biased prefilter=vector-median",
        "multiscale",
    ]),
    ("gegl:denoise-dct", 1, lambda noisy: peers.gegl(f"denoise-dct sigma={SIGMA}", noisy), [
        "restore",
        "restore quality=fast",
    ]),
]


def mosaic(folder):
    """The folder's photographs side by side, repeated to fill the frame."""
    if not folder:
        return np.tile(to_bytes(scene(500, 500)), (HEIGHT // 500, WIDTH // 500, 1))
    photographs = [Image.fromarray(each) for each in read_folder(folder)]
    frame, (width, height) = Image.new("RGB", (WIDTH, HEIGHT)), photographs[0].size
    corners = [(x, y) for y in range(0, HEIGHT, height) for x in range(0, WIDTH, width)]
    for i, corner in enumerate(corners):
        frame.paste(photographs[i % len(photographs)], corner)
    return np.asarray(frame)


def timed(work, runs=5):
    """The median time, and the last result."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def main(folder=None):
    clean = mosaic(folder)
    noisy = to_bytes(add_noise(clean, SIGMA))
    room = np.zeros_like(noisy)
    print(f"{WIDTH}x{HEIGHT} RGB, 8 bits, {THREADS} threads; the input is at {core.psnr(clean, noisy):.1f} dB\n")
    for name, runs, peer, recipes in RACES:
        to_beat, result = timed(lambda: peer(noisy), runs)
        print(f"{name:58}{to_beat:7.3f} s {core.psnr(clean, result):5.1f} dB")
        for recipe in recipes:
            seconds, (result, _) = timed(lambda: core.run(recipe, noisy, THREADS, room))
            print(f"  {recipe:56}{seconds:7.3f} s {core.psnr(clean, result):5.1f} dB {to_beat / seconds:6.1f}x")


if __name__ == "__main__":
    main(*sys.argv[1:])
