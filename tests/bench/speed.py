"""Times the core beside its peers on 12 MP, in one run and on the same threads.

Usage: speed.py [FOLDER OF PHOTOGRAPHS]
"""
import statistics
import subprocess
import sys
import time

import numpy as np
from PIL import Image
from skimage.restoration import inpaint_biharmonic

import core
import peers
import scans
from pictures import add_noise, blur, read_folder, scene, to_bytes

WIDTH, HEIGHT, SIGMA = 4000, 3000, 15
THREADS = peers.THREADS
SOFTNESS = 1.4
CHAIN = "descreen | dust | restore detail=0.35 | deblur | unfade"

# Operations for one pixel, counted from the kernels with a fused multiply-add as two, and without tiles' margins.
# perona-malik: 10 iterations of two fluxes (3 differences, 6 for the norm, 3 for the weight, 3 products), and 12 more.
# restore: only its network's products, of which Winograd's form leaves 8036; the draft and the transforms are left out.
OPERATIONS = {"perona-malik": 10 * (2 * 15 + 12), "restore": 2 * 8036}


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


def race(peer, outcome, clean, damaged, recipes):
    to_beat, result = outcome
    print(f"{peer:58}{to_beat:7.3f} s {core.psnr(clean, result):5.1f} dB")
    room = np.zeros_like(damaged)
    for recipe in recipes:
        seconds, _ = timed(lambda: core.run(recipe, damaged, THREADS, room), 5 if to_beat < 2 else 3)
        print(f"  {recipe:56}{seconds:7.3f} s {core.psnr(clean, room):5.1f} dB {to_beat / seconds:6.1f}x", flush=True)


def race_all(clean, noisy):
    soft = to_bytes(add_noise(blur(clean.astype(np.float32), SOFTNESS), 3))
    opencv = timed(lambda: peers.anisotropic_diffusion(noisy))
    race("OpenCV anisotropicDiffusion, 10 iterations", opencv, clean, noisy, [
        "perona-malik", "perona-malik neighbours=eight conductivity=exponential", "forward-backward iterations=10",
        "biased prefilter=vector-median", "biased prefilter=vector-median start=input", "multiscale"])
    for command, damaged, recipes in [
        ("smooth 30,0.5,0.5,0.6,1.1", noisy,
         ["tensor model=coherence", "tensor model=trace", "tensor model=curvature", "directional", "fusion"]),
        ("repeat 5 sharpen 10,1,0.6,1.1 done", soft,
         ["shock iterations=5", "bidirectional iterations=5", "bidirectional iterations=5 preset=crisp"]),
        (f"deblur_richardsonlucy {SOFTNESS},6,1", soft, ["deblur"]),
    ]:
        race(f"G'MIC {command}", peers.timed_gmic(command, damaged), clean, damaged, recipes)
    dct = timed(lambda: peers.gegl(f"denoise-dct sigma={SIGMA}", noisy), 1)
    race("gegl:denoise-dct", dct, clean, noisy, ["restore", "restore quality=fast"])


def time_scans(clean, noisy):
    """One 500-pixel square is damaged and repeated: a screen of 110 cells repeats with it."""

    def scan_of(square):
        return np.tile(to_bytes(add_noise(square, 3)), (HEIGHT // 500, WIDTH // 500, 1))

    square = clean[:500, :500].astype(float)
    dusty = scan_of(scans.dusty(blur(square, SOFTNESS), count=150)[0])
    printed = scan_of(scans.dusty(scans.printed(square, 500 / 110)[0], count=150)[0])
    tear = scans.tear(clean.shape, 12)
    print("\nScans")
    for name, recipe, pixels, peer in [
        ("dust", "dust", dusty,
         ("G'MIC remove_hotpixels", lambda: peers.timed_gmic("remove_hotpixels 7,15%", dusty)[0])),
        ("inpaint, a tear across all of it", "inpaint", dusty,
         ("scikit-image biharmonic", lambda: timed(lambda: inpaint_biharmonic(dusty, tear, channel_axis=2), 1)[0])),
        ("descreen", "descreen", printed, None),
        ("Restore a Scan, on a soft and dusty photograph", CHAIN, dusty, None),
        ("Restore a Scan, on a dusty print", CHAIN, printed, None),
    ]:
        seconds, _ = timed(lambda: core.run(recipe, pixels, THREADS, selection=tear), 3)
        beside = f" {peer[1]() / seconds:15.1f}x {peer[0]}" if peer else ""
        print(f"  {name:56}{seconds:7.3f} s{beside}", flush=True)
    lightly_dusty = scan_of(scans.dusty(blur(square, SOFTNESS), count=15, scratches=1)[0])
    restore, *others = in_turn(3, ("restore", noisy, THREADS), *[
        (recipe, pixels, THREADS) for recipe, pixels in [("dust", lightly_dusty), ("dust", dusty), (CHAIN, dusty),
                                                         (CHAIN, printed)]])
    print("  Times as long as restore: dust {:.2f} with a tenth of the specks, and {:.2f} with all;"
          " Restore a Scan {:.1f}, and {:.1f} on the print".format(*others / restore), flush=True)


def in_turn(runs, *cases):
    """The median seconds for each (recipe, pixels, threads).  Taking turns shares a busy machine's bad moments."""
    room = np.zeros_like(cases[0][1])
    rounds = [[timed(lambda: core.run(*case, room), 1)[0] for case in cases] for _ in range(runs)]
    return np.median(rounds, axis=0)


def time_scaling(noisy):
    peak = float(subprocess.run([core.BUILD / "bench-peak"], capture_output=True, check=True).stdout)
    print(f"\nThe peak rate is {peak / 1e9:.0f} GFLOP/s")
    for recipe, operations in OPERATIONS.items():
        seconds, = in_turn(41 if operations < 1000 else 3, (recipe, noisy, THREADS))
        print(f"  {recipe}: {100 * operations * WIDTH * HEIGHT / seconds / peak:.0f} % of it")
    short, long = in_turn(3, *[(f"perona-malik gamma=1 iterations={n}", noisy, THREADS) for n in (10, 1000)])
    print(f"  1000 iterations take {long / short:.0f} times as long as 10")
    floats = noisy[:1000].astype(np.float32)
    for recipe in "perona-malik beta=20", "restore quality=fast noise=15":
        tiny, ordinary = in_turn(9, (recipe, floats * 1e-42, THREADS), (recipe, floats / 255, THREADS))
        print(f"  {recipe}: denormal pixels take {tiny / ordinary:.2f} times as long as ordinary ones")
    waits = {name: core.cancel_delay(name, noisy, scans.tear(noisy.shape, 12)) for name in core.filters()}
    print(f"  Cancelling takes at most {1000 * max(waits.values()):.0f} ms ({max(waits, key=waits.get)})")


def time_second_thread(noisy):
    print("\nFrom one thread to two")
    acting = {"descreen": "descreen period=4", "deblur": "deblur radius=1.4", "unfade": "unfade kind=colour"}
    for recipe in [acting.get(name, name) for name in core.filters() if name != "inpaint"]:
        seconds, = in_turn(1, (recipe, noisy, 2))
        one, two = in_turn(int(np.clip(3 / seconds, 3, 41)), (recipe, noisy, 1), (recipe, noisy, 2))
        print(f"  {recipe:56}{one / two:7.2f}x", flush=True)


def main(folder=None):
    clean = mosaic(folder)
    noisy = to_bytes(add_noise(clean, SIGMA))
    print(f"{WIDTH}x{HEIGHT} RGB, 8 bits, {THREADS} threads; the input is at {core.psnr(clean, noisy):.1f} dB\n")
    race_all(clean, noisy)
    time_scans(clean, noisy)
    time_scaling(noisy)
    time_second_thread(noisy)


if __name__ == "__main__":
    main(*sys.argv[1:])
