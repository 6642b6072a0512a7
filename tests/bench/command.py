"""Times the command beside `vips copy`, with a filter that does next to nothing, and follows its memory.

Usage: command.py [FOLDER OF PHOTOGRAPHS [SHARE OF THE FULL SIZES]]
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

import core
import scriptfu
from memory import follow_memory
from pictures import add_noise, to_bytes
from speed import mosaic

ANNEAL = [core.BUILD / "gimp-anneal", "-q", "-r", "perona-malik iterations=1", "-o"]
RUNS = 7


def seconds_for(output, *commands):
    """Starts with no output, and with nothing on its way to the disk."""
    output.unlink(missing_ok=True)
    os.sync()
    start = time.perf_counter()
    for command in commands:
        subprocess.run(command, check=True)
    return time.perf_counter() - start


def race(name, path):
    """Anneal waits until its output is on the disk, and vips does not; so vips is also timed with that wait."""
    output = path.with_stem("result")
    vips = ["vips", "copy", path, output]
    rivals = [[[*ANNEAL, output, path]], [vips], [vips, ["sync", output]]]
    rounds = [[seconds_for(output, *commands) for commands in rivals] for _ in range(RUNS)]
    ours, plain, synced = map(statistics.median, zip(*rounds))
    output.unlink()
    peak = max(follow_memory([*ANNEAL, output, path]))
    print(f"{name:30}{ours:6.2f} s {peak:4.0f} MB; {ours / plain:.2f} times vips copy ({plain:.2f} s),",
          f"{ours / synced:.2f} times that and sync ({synced:.2f} s)", flush=True)


def follow_folder(folder, extensions, count, pixels):
    folder.mkdir()
    for index in range(count):
        Image.fromarray(pixels).save(folder / f"{index}.{extensions[index % len(extensions)]}")
    peaks = follow_memory([*ANNEAL, folder / "out", folder])
    print(f"{count} files ({', '.join(extensions)}): {peaks[len(peaks) // 5]:.1f} MB a fifth of the way in,",
          f"{peaks[-1]:.1f} MB at the end")


def main(folder=None, share="1"):
    noisy = to_bytes(add_noise(mosaic(folder), 3))[:round(3000 * float(share))]
    with tempfile.TemporaryDirectory(dir=core.BUILD) as name:
        scratch = Path(name)
        print("\nThe command, from file to file")
        Image.fromarray(noisy).save(scratch / "a.jpg", quality=92)
        race(f"JPEG, {noisy.size / 3e6:.0f} MP", scratch / "a.jpg")
        scan = np.tile(noisy.astype(np.uint16) * 257, (4, 3, 1))[:round(len(noisy) * 10 / 3)]
        tifffile.imwrite(scratch / "a.tif", scan, rowsperstrip=16)
        race(f"TIFF, 16 bits, {scan.size / 3e6:.0f} MP", scratch / "a.tif")

        os.environ.update(scriptfu.make_profile(scratch / "home"))
        for extensions, count in (("jpg", "png", "tif"), 2000), (("ppm",), 200):
            follow_folder(scratch / str(count), extensions, round(count * float(share)), noisy[:300, :400])


if __name__ == "__main__":
    main(*sys.argv[1:])
