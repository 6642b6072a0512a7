"""A real GIMP in a throwaway profile, driven through its Script-Fu console."""
import os
import queue
import re
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import tifffile

import core

TIMEOUT = 300


class GimpError(Exception):
    pass


class Code(str):
    """Scheme that is passed as it is, not as a string."""


def spell(value):
    if isinstance(value, str) and not isinstance(value, Code) or isinstance(value, Path):
        return '"' + str(value).replace("\\", "\\\\").replace('"', '\\"') + '"'
    return str(int(value) if isinstance(value, bool) else value)


def make_profile(home):
    """Installs the build under `home` as a user would, and returns an environment for it."""
    environment = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "LD_LIBRARY_PATH")}
    for name, folder in {
        "HOME": "", "GIMP2_DIRECTORY": "gimp profile", "GIMP2_CACHEDIR": "cache/gimp", "GIMP2_TEMPDIR": "tmp",
        "XDG_DATA_HOME": "data", "XDG_CACHE_HOME": "cache", "XDG_CONFIG_HOME": "config",
    }.items():
        (home / folder).mkdir(parents=True, exist_ok=True)
        environment[name] = str(home / folder)
    environment.update(LC_ALL="C.UTF-8", LANGUAGE="", NO_AT_BRIDGE="1", PATH=f"{home}/.local/bin:{os.environ['PATH']}")
    subprocess.run(["make", "-C", core.BUILD, "install-user"], env=environment, check=True, capture_output=True)
    return environment


def german_locale(folder):
    """Compiles it in `folder`, and returns the variables that choose it."""
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8"}


class Gimp:
    """`gimp.image_new(4, 4, 0)` calls gimp-image-new; `gimp.call` takes any procedure."""

    def __init__(self, environment, options=("-i", "--no-data", "--no-fonts")):
        self.environment = environment
        self.scratch = Path(environment["GIMP2_TEMPDIR"])
        self.messages = []
        self.lines = queue.Queue()
        self.process = subprocess.Popen(
            ["gimp", *options, "-b", "-"], env=environment, start_new_session=True, text=True, errors="replace",
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
        )
        for stream, sink in (self.process.stdout, self.lines.put), (self.process.stderr, self.messages.append):
            threading.Thread(target=lambda s=stream, put=sink: [put(line) for line in s], daemon=True).start()
        self.evaluate("0")
        self.messages.clear()

    def close(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def evaluate(self, code):
        """Returns the value as nested lists of numbers and strings."""
        self.process.stdin.write(f'(list \'value {code})\n(begin (newline) (display "end-of-reply") (newline))\n')
        self.process.stdin.flush()
        reply = "".join(iter(lambda: self.lines.get(timeout=TIMEOUT), "end-of-reply\n"))
        if "(value " not in reply:
            raise GimpError(reply)
        stack = [[]]
        for token in re.findall(r'"(?:\\.|[^"\\])*"|#?\(|\)|[^\s()]+', reply[reply.index("(value "):]):
            if token.endswith("("):
                stack.append([])
            elif token == ")":
                stack[-2].append(stack.pop())
            elif re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", token):
                stack[-1].append(int(token) if token.lstrip("-").isdigit() else float(token))
            else:
                stack[-1].append(token.strip('"'))
        return stack[0][0][1]

    def call(self, name, *arguments):
        values = self.evaluate(f"({name} {' '.join(map(spell, arguments))})")
        return values[0] if len(values) == 1 else values

    def __getattr__(self, name):
        return lambda *arguments: self.call("gimp-" + name.replace("_", "-"), *arguments)

    def apply(self, drawable, recipe):
        self.call("plug-in-anneal-apply", 1, self.item_get_image(drawable), drawable, recipe)

    def open_pixels(self, pixels):
        """A new image from an array of 8 or 16 bits; returns it and its layer."""
        path = self.scratch / "in.tif"
        channels = pixels.shape[2]
        tifffile.imwrite(path, pixels if channels > 1 else pixels[..., 0],
                         photometric="rgb" if channels > 2 else "minisblack",
                         extrasamples=["unassalpha"] * (channels % 2 == 0))
        image = self.file_load(1, path, path)
        return image, self.image_get_active_layer(image)

    def open_layers(self, slices):
        """A new image with a layer for each array, from the top down."""
        image, first = self.open_pixels(slices[0])
        layers = [first]
        for pixels in slices[1:]:
            layers.append(self.layer_new_from_drawable(self.open_pixels(pixels)[1], image))
            self.image_insert_layer(image, layers[-1], 0, len(layers))
        return image, layers

    def pixels(self, layer):
        """The inverse of open_pixels."""
        path = self.scratch / "out.tif"
        image = self.item_get_image(layer)
        alone = self.image_new_with_precision(
            self.drawable_width(layer), self.drawable_height(layer),
            self.image_base_type(image), self.image_get_precision(image))
        copy = self.layer_new_from_drawable(layer, alone)
        self.image_insert_layer(alone, copy, 0, 0)
        self.layer_set_offsets(copy, 0, 0)
        self.call("file-tiff-save2", 1, alone, copy, path.as_uri(), path, 0, 1)
        self.image_delete(alone)
        return np.atleast_3d(tifffile.imread(path, key=0))

    def write_stored(self, drawable, pixels):
        """Sets a small drawable's bytes, with no conversion."""
        height, width = pixels.shape[:2]
        for y in range(height):
            row = [pixels[y, x].tobytes() for x in range(width)]
            self.evaluate("(begin %s)" % "".join(
                f"(gimp-drawable-set-pixel {drawable} {x} {y} {len(pixel)} #({' '.join(map(str, pixel))}))"
                for x, pixel in enumerate(row)))

    def read_stored(self, drawable, dtype):
        width, height = self.drawable_width(drawable), self.drawable_height(drawable)
        rows = [
            self.evaluate("(list %s)" % "".join(
                f"(cadr (gimp-drawable-get-pixel {drawable} {x} {y}))" for x in range(width)))
            for y in range(height)
        ]
        return np.array(rows).astype(np.uint8).view(dtype)
