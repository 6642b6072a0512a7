"""A real GIMP in a throwaway profile, driven through its Script-Fu console."""
import json
import os
import queue
import re
import shutil
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import tifffile

import core

TIMEOUT = 300
# Such as {"2": "2.10"}.  Where both plug-ins are built, ANNEAL_TEST_GIMP chooses.
SERIES = dict(re.findall(r"^GIMP(\d)_SERIES = (\S+)", (core.BUILD / "Makefile").read_text(), re.MULTILINE))
GIMP_VERSION = int(os.environ.get("ANNEAL_TEST_GIMP") or min(SERIES))
WINDOWED, CONSOLE = (f"{name}-{SERIES[str(GIMP_VERSION)]}" for name in ("gimp", "gimp-console"))
PROFILE = f"GIMP{GIMP_VERSION}_DIRECTORY"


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
        "HOME": "", "GIMP2_DIRECTORY": "other profile", "GIMP3_DIRECTORY": "other profile", PROFILE: "gimp profile",
        f"GIMP{GIMP_VERSION}_CACHEDIR": "cache/gimp", f"GIMP{GIMP_VERSION}_TEMPDIR": "tmp",
        "XDG_DATA_HOME": "data", "XDG_CACHE_HOME": "cache", "XDG_CONFIG_HOME": "config",
    }.items():
        (home / folder).mkdir(parents=True, exist_ok=True)
        environment[name] = str(home / folder)
    environment.update(LC_ALL="C.UTF-8", LANGUAGE="", NO_AT_BRIDGE="1", PATH=f"{home}/.local/bin:{os.environ['PATH']}")
    if len(SERIES) > 1:
        environment["ANNEAL_GIMP"] = CONSOLE
    subprocess.run(["make", "-C", core.BUILD, "install-user"], env=environment, check=True, capture_output=True)
    if GIMP_VERSION == 3:
        install_plug_in(environment, core.BUILD / "stored-pixels3")
    return environment


def install_plug_in(environment, program):
    folder = Path(environment[PROFILE]) / "plug-ins" / program.name
    folder.mkdir()
    shutil.copy(program, folder)


def german_locale(folder):
    """Compiles it in `folder`, and returns the variables that choose it."""
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8"}


class Gimp2:
    """`gimp.image_new(4, 4, 0)` calls gimp-image-new; `gimp.call` takes any procedure."""

    def __init__(self, environment, options=("-i", "--no-data", "--no-fonts")):
        self.environment = environment
        self.scratch = Path(environment[f"GIMP{GIMP_VERSION}_TEMPDIR"])
        self.messages = []
        self.lines = queue.Queue()
        self.process = subprocess.Popen(
            [CONSOLE if "-i" in options else WINDOWED, *options, "--batch-interpreter=plug-in-script-fu-eval",
             "-b", "-"], env=environment, start_new_session=True, text=True, errors="replace",
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
        )
        for stream, sink in (self.process.stdout, self.lines.put), (self.process.stderr, self.note):
            threading.Thread(target=lambda s=stream, put=sink: [put(line) for line in s], daemon=True).start()
        self.evaluate("0")
        self.messages.clear()

    def note(self, line):
        """On a busy machine GIMP 3.0 hangs up on a plug-in that is saying goodbye, its own too."""
        if GIMP_VERSION == 2 or "gimp_flush(): error: Broken pipe" not in line:
            self.messages.append(line)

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

    def export_tiff(self, image, layer, path):
        self.call("file-tiff-save2", 1, image, layer, path.as_uri(), path, 0, 1)

    def describe_procedures(self):
        """From each name to its blurb, its help and its arguments' names and descriptions."""
        described = {}
        for name in self.procedural_db_query("anneal", *[".*"] * 6)[1]:
            blurb, help_text, *_, count, _ = self.procedural_db_proc_info(name)
            described[name] = blurb, help_text, [self.procedural_db_proc_arg(name, i)[1:] for i in range(count)]
        return described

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
        self.export_tiff(alone, copy, path)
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


class Gimp3(Gimp2):
    """Takes the same calls, in GIMP 2.10's terms, so that one test serves both."""

    RENAMED = {
        "gimp-display-is-valid": "gimp-display-id-is-valid", "gimp-drawable-height": "gimp-drawable-get-height",
        "gimp-drawable-width": "gimp-drawable-get-width", "gimp-image-base-type": "gimp-image-get-base-type",
        "gimp-image-height": "gimp-image-get-height", "gimp-image-list": "gimp-get-images",
        "gimp-image-width": "gimp-image-get-width", "gimp-layer-group-new": "gimp-group-layer-new",
    }
    REARRANGED = {
        "gimp-channel-new": lambda image, width, height, name, *rest: (image, name, width, height, *rest),
        "gimp-file-load": lambda mode, path, _: (mode, path),
        "gimp-file-save": lambda mode, image, _, path, __: (mode, image, path, -1),
        "gimp-image-set-color-profile-from-file": lambda image, uri: (image, uri.removeprefix("file://")),
        "gimp-layer-copy": lambda layer, _: (layer,),
        "gimp-layer-group-new": lambda image: (image, "group"),
        "gimp-layer-new": lambda image, width, height, kind, name, *rest: (image, name, width, height, kind, *rest),
    }
    COUNTED = "gimp-image-get-channels", "gimp-image-get-layers", "gimp-image-list"

    def call(self, name, *arguments):
        if name.startswith("plug-in-anneal-"):
            return self.call_by_name(name, **self.name_arguments(name, arguments))
        arguments = self.REARRANGED[name](*arguments) if name in self.REARRANGED else arguments
        values = super().call(self.RENAMED.get(name, name), *arguments)
        return [len(values), values] if name in self.COUNTED else values

    def call_by_name(self, procedure, **arguments):
        return super().call(procedure, *(Code(f"#:{name} {spell(value)}") for name, value in arguments.items()))

    def name_arguments(self, procedure, values):
        """A drawable becomes a vector of one, and the number of a choice its word."""
        named = {}
        for (name, description), value in zip(self.describe_procedures()[procedure][2], values, strict=True):
            words = re.search(r"{ ([a-z][\w-]*(, [\w-]+)+) }", description)
            if name == "drawables":
                value = Code(f"(vector {value})")
            elif words and words[1] != "true, false" and isinstance(value, int):
                value = (words[1].split(", ") + [str(value)] * value)[value]
            named[name] = value
        return named

    def python(self, code):
        """Runs it in GIMP's Python; returns what it leaves in `result`."""
        path = self.scratch / "result.json"
        script = self.scratch / "script.py"
        script.write_text(f"import json, pathlib\nresult = None\n{code}\n"
                          f"pathlib.Path({str(path)!r}).write_text(json.dumps(result))\n")
        self.call_by_name("python-fu-eval", script=f"exec(open({str(script)!r}).read(), {{'Gimp': Gimp}})")
        return json.loads(path.read_text())

    described = None

    def describe_procedures(self):
        Gimp3.described = Gimp3.described or self.python("""
pdb = Gimp.get_pdb()
result = {name: [each.get_blurb(), each.get_help(), [[spec.name, spec.blurb] for spec in each.get_arguments()]]
          for name in pdb.query_procedures("anneal", *[".*"] * 7) for each in [pdb.lookup_procedure(name)]}""")
        return Gimp3.described

    def apply(self, drawable, recipe):
        self.call_by_name("plug-in-anneal-apply", image=self.item_get_image(drawable),
                          drawables=Code(f"(vector {drawable})"), recipe=recipe)

    def image_get_active_layer(self, image):
        return self.image_get_layers(image)[1][0]

    def export_tiff(self, image, layer, path):
        self.call_by_name("file-tiff-export", image=image, file=path, **{"save-transparent-pixels": 1})

    def write_stored(self, drawable, pixels):
        pixels.tofile(self.scratch / "stored")
        self.call_by_name("test-write-stored", drawable=drawable, path=self.scratch / "stored")

    def read_stored(self, drawable, dtype):
        self.call_by_name("test-read-stored", drawable=drawable, path=self.scratch / "stored")
        shape = self.drawable_height(drawable), self.drawable_width(drawable), -1
        return np.fromfile(self.scratch / "stored", dtype).reshape(shape)


Gimp = Gimp2 if GIMP_VERSION == 2 else Gimp3
