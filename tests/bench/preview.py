"""Times the real dialog, from a key on a slider or a click of the dust brush to new pixels.

Usage: preview.py [--small]
"""
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np

import scans
import scriptfu
from desktop import Desktop
from pictures import add_noise, scene, to_bytes

MOVES = 15
SLIDERS = [("restore", "Noise Removal", "strength"), ("scan", "Restore a Scan", "detail"),
           ("scan", "Restore a Scan", "sensitivity")]


def measure(desktop, name, title, slider, width, height):
    desktop.start(name, np.tile(to_bytes(scene(500, 500, 3, 15)), (height // 500, width // 500, 1)))
    window, preview = desktop.widgets()[0], desktop.find("preview")
    desktop.run("xdotool", "windowsize", "--sync", desktop.activate(title),
                window.width + 800 - preview.width, window.height + 600 - preview.height)
    desktop.settle()
    desktop.drag_slider(slider, 0.55 if name == "perona-malik" else 0.3)
    desktop.settle()
    times = []
    for move in range(MOVES):
        desktop.key("Right")
        desktop.settle()
        times.append(int(desktop.read_listing()[0].split()[1]) / 1000)
    preview = desktop.find("preview")
    desktop.finish("Escape")
    print(f"  {name}, {slider}, {preview.width}x{preview.height} of {width * height // 10**6} MP: "
          f"median {statistics.median(times):.1f} ms, slowest {max(times):.1f} ms")


def measure_brush(desktop, name, view, width, height):
    """Each click spares the speck in the middle of the picture, or repairs it again."""
    square = scans.dusty(scans.photograph("astronaut")[:500, :500], count=40)[0]
    pixels = np.tile(to_bytes(add_noise(square, 3)), (height // 500, width // 500, 1))
    y, x = np.mgrid[-20:20, -20:20]
    cover = np.clip(3.5 - np.hypot(x + y / 3, 1.3 * y), 0, 1)[..., None]
    pixels[height // 2 + y, width // 2 + x] = to_bytes(add_noise(np.repeat(100 + 137 * cover, 3, 2), 3))
    desktop.start(name, pixels)
    desktop.click(view)
    desktop.settle()
    times = []
    for _ in range(MOVES):
        desktop.click("preview")
        desktop.settle()
        times.append(int(desktop.read_listing()[0].split()[1]) / 1000)
    desktop.finish("Escape")
    assert len(set(times)) > MOVES / 2, "the clicks changed nothing"
    print(f"  {name}, {view}, {width * height // 10**6} MP: "
          f"median {statistics.median(times):.1f} ms, slowest {max(times):.1f} ms", flush=True)


def main(small):
    with tempfile.TemporaryDirectory() as home:
        desktop = Desktop(scriptfu.make_profile(Path(home)), "1600x1000", ANNEAL_TIME_CLICKS="1")
        try:
            print("\nThe preview, from a slider's move to new pixels")
            for size in [(1500, 1000)] if small else [(6000, 4000), (12000, 8000)]:
                measure(desktop, "perona-malik", "Perona-Malik", "beta", *size)
            for case in SLIDERS:
                measure(desktop, *case, *((1500, 1000) if small else (4000, 3000)))
            print("\nThe dust brush, from a click to the new pixels under it")
            for name, view in ("dust", "Result"), ("scan", "Result"):
                measure_brush(desktop, name, view, *((1500, 1000) if small else (4000, 3000)))
        finally:
            desktop.close()


if __name__ == "__main__":
    main("--small" in sys.argv)
