"""The GEGL operations, through the stock gegl command and through the library."""
import re
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import core
import live_graphs
import scans
from pictures import add_noise, blur, to_bytes

PIXELS = to_bytes(add_noise(blur(scans.dusty(scans.photograph()[:200, :300])[0], 0.3), 8))
OPERATIONS = [name for name in core.filters() if name != "inpaint"]


@pytest.fixture
def gegl(profile, tmp_path):
    def run(pixels, *chain, **variables):
        Image.fromarray(pixels.squeeze()).save(tmp_path / "in.png")
        result = subprocess.run(["gegl", "in.png", "-o", "out.png", "--", *chain], cwd=tmp_path, timeout=120,
                                env=profile | variables, capture_output=True, text=True, check=True)
        picture = Image.open(tmp_path / "out.png")
        if picture.mode.startswith("I"):
            return np.atleast_3d(picture) // 257, result.stderr
        return np.atleast_3d(picture.convert("LA") if pixels.shape[2] == 2 else picture), result.stderr

    return run


@pytest.mark.parametrize("name", OPERATIONS)
def test_each_equals_the_procedure_in_any_chunks(gegl, name):
    result, said = gegl(PIXELS, f"anneal:{name}", GEGL_CHUNK_SIZE="3000")
    assert np.array_equal(result[..., :3], core.apply(name, PIXELS)) and "anneal" not in said


def test_a_colour_property(gegl):
    result, _ = gegl(PIXELS, "anneal:unfade", "neutral=#a08070")
    assert np.array_equal(result[..., :3], core.apply("unfade neutral=#a08070", PIXELS))


@pytest.mark.parametrize("channels", [1, 2, 4])
def test_properties_of_each_type_on_grey_and_alpha(gegl, channels):
    pixels = np.dstack([PIXELS, PIXELS[::-1, :, :1]])[..., :channels]
    words = ["beta1=20.5", "iterations=3", "neighbours=eight", "limit=false"]
    result, _ = gegl(pixels, "anneal:forward-backward", *words)
    assert np.array_equal(result, core.apply(" ".join(["forward-backward", *words]), pixels))


def test_a_recipe_on_an_input_that_does_not_start_at_the_origin(gegl):
    crop = "crop x=30 y=20 width=200 height=100".split()
    result, _ = gegl(PIXELS, *crop, "anneal:recipe", "recipe=dust | restore")
    assert np.array_equal(result[..., :3], core.apply("dust | restore", PIXELS[20:120, 30:230]))


@pytest.mark.parametrize("recipe, cause", [("restor", 'did you mean "restore"'), ("inpaint", "selection")])
def test_a_bad_recipe_is_named(gegl, recipe, cause):
    result, said = gegl(PIXELS, "anneal:recipe", f"recipe={recipe}")
    assert cause in said and np.array_equal(result[..., :3], PIXELS)


def test_names_and_defaults_are_the_descriptors(profile):
    def output(*command):
        return subprocess.run(command, env=profile, capture_output=True, check=True).stdout.decode(errors="replace")

    assert re.findall(r"anneal:(\S+)", output("gegl", "--list-all")) == sorted(OPERATIONS + ["recipe"])
    info = output("gegl", "--info", "anneal:perona-malik")
    assert "gimp:menu-path" not in info, "GIMP 3's menu would have it beside its procedure"
    for name in re.findall(r"^  (\w+)=", output("gimp-anneal", "--help", "perona-malik"), re.MULTILINE):
        assert name == "preset" or re.search(rf"^ *{name}\b", info, re.MULTILINE)
    assert re.search(r"gamma \[gdouble\][^\[]*default: 0\.9", " ".join(info.split()))


@pytest.mark.parametrize("name, settings", [("perona-malik", {"gamma": 0.99}), ("shock", {"step": 0.1, "sigma": 1.1})])
def test_reals_survive_being_stored_as_floats(gegl, name, settings):
    result, said = gegl(PIXELS, f"anneal:{name}", *(f"{key}={float(np.float32(x))!r}" for key, x in settings.items()))
    recipe = " ".join([name, *(f"{key}={x}" for key, x in settings.items())])
    assert np.array_equal(result[..., :3], core.apply(recipe, PIXELS)) and "out of range" not in said


@pytest.mark.parametrize("check", [name for name in vars(live_graphs) if name.startswith("check_")])
def test_a_live_graph(profile, check):
    subprocess.run([sys.executable, "-B", live_graphs.__file__, check], check=True, timeout=120,
                   env=profile | {"PYTHONPATH": str(core.SOURCE / "tests/support")})
