"""Times the real dialog, from a key on a slider to new pixels in an 800x600 preview."""
import statistics
import tempfile
from pathlib import Path

import numpy as np

import scriptfu
from desktop import Desktop
from pictures import scene, to_bytes

MOVES = 15


def measure(desktop, width, height):
    desktop.start("perona-malik", np.tile(to_bytes(scene(500, 500, 3, 15)), (height // 500, width // 500, 1)))
    window, preview = desktop.widgets()[0], desktop.find("preview")
    desktop.run("xdotool", "windowsize", "--sync", desktop.activate("Perona-Malik"),
                window.width + 800 - preview.width, window.height + 600 - preview.height)
    desktop.drag_slider("beta", 0.55)
    times = []
    for move in range(MOVES):
        desktop.key("Left" if move % 2 else "Right")
        desktop.settle()
        times.append(int(desktop.read_listing()[0].split()[1]) / 1000)
    preview = desktop.find("preview")
    desktop.finish("Escape")
    print(f"  {preview.width}x{preview.height} of {width * height // 10**6} MP: "
          f"median {statistics.median(times):.1f} ms, slowest {max(times):.1f} ms")


def main():
    print("\nperona-malik's preview, from a slider move to new pixels")
    with tempfile.TemporaryDirectory() as home:
        desktop = Desktop(scriptfu.make_profile(Path(home)), "1600x1000")
        try:
            measure(desktop, 6000, 4000)
            measure(desktop, 12000, 8000)
        finally:
            desktop.close()


if __name__ == "__main__":
    main()
