"""`record FILE` keeps pictures and what one GIMP makes of them; `compare FILE` asks the same of another."""
import sys
import tempfile
from pathlib import Path

import numpy as np

import core
import scans
import scriptfu
from pictures import add_noise, blur, to_bytes

REPLACE = 2
RECIPES = [*core.filters(), "descreen period=4 | dust | restore | deblur radius=1.2 | unfade"]


def make_pictures():
    levels = add_noise(blur(scans.dusty(scans.photograph()[:160, :200])[0], 1), 6)
    alpha = np.broadcast_to(np.linspace(50, 255, 200), (160, 200))
    return {"rgb 8": to_bytes(levels), "grey and alpha 8": to_bytes(np.dstack([levels[..., 1], alpha])),
            "rgb 16": (levels.clip(0, 255) * 257).astype(np.uint16)}


def filter_all(gimp, pictures):
    for kind, pixels in pictures.items():
        for recipe in RECIPES:
            image, layer = gimp.open_pixels(pixels)
            if recipe == "inpaint":
                gimp.image_select_rectangle(image, REPLACE, 90, 20, 8, 100)
            gimp.apply(layer, recipe)
            yield f"{recipe} on {kind}", gimp.pixels(layer)
            gimp.image_delete(image)


def main(action, path):
    recorded = dict(np.load(path)) if action == "compare" else None
    pictures = {kind: recorded[kind] if recorded else pixels for kind, pixels in make_pictures().items()}
    with tempfile.TemporaryDirectory() as home:
        gimp = scriptfu.Gimp(scriptfu.make_profile(Path(home)))
        try:
            results = dict(filter_all(gimp, pictures))
        finally:
            gimp.close()
    if not recorded:
        np.savez(path, **pictures, **results)
        return
    unequal = [name for name, pixels in results.items() if not np.array_equal(pixels, recorded[name])]
    for name in unequal:
        difference = abs(results[name].astype(int) - recorded[name])
        print(f"{name}: {np.count_nonzero(difference)} values differ, by up to {difference.max()}")
    print(f"{len(results) - len(unequal)} of {len(results)} results are equal in both GIMPs")
    sys.exit(bool(unequal))


if __name__ == "__main__":
    main(*sys.argv[1:])
