"""The procedures' arguments, errors and batch, through Script-Fu."""
import os
import re
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import core
from desktop import wait_for
from pictures import scene, to_bytes
from scriptfu import GIMP_VERSION, Code, Gimp, GimpError

PIXELS = to_bytes(scene(70, 50, 3, 15))


def test_argument_lists_are_those_that_scripts_rely_on(gimp):
    """Script-Fu rejects a wrong count, so a released line of procedures.txt must never change."""
    lines = []
    for name, (blurb, help_text, arguments) in sorted(gimp.describe_procedures().items()):
        assert blurb and help_text and all(description for _, description in arguments)
        lines.append(" ".join([name] + [argument for argument, _ in arguments]))
    pinned = (Path(__file__).parent / "procedures.txt").read_text()
    assert lines == (pinned if GIMP_VERSION == 2 else pinned.replace("image drawable", "image drawables")).splitlines()


@pytest.mark.parametrize("arguments, recipe", [
    ((30, 0.8, 4, 0.05, 0, 1, 1, 0.5),
     "perona-malik beta=30 gamma=0.8 iterations=4 step=0.05 conductivity=exponential neighbours=eight norm=l1"
     " sigma=0.5"),
    ((50, 90, 0.7, 3, 0, 2, 0, 0, 0, 20, 0.4, 0),
     "forward-backward beta1=50 beta2=90 gamma=0.7 iterations=3 conductivity=gilboa width=20 ratio=0.4 limit=false"),
    ((0.5, 0, 6, 0.08, 1, 2, 2, 1),
     "biased alpha=0.5 iterations=6 step=0.08 conductivity=rational prefilter=marginal-median radius=2 start=input"),
])
def test_arguments_mean_what_the_recipe_words_mean(gimp, arguments, recipe):
    image, layer = gimp.open_pixels(PIXELS)
    gimp.call("plug-in-anneal-" + recipe.split()[0], 1, image, layer, *arguments)
    assert np.array_equal(gimp.pixels(layer), core.apply(recipe, PIXELS))


@pytest.mark.parametrize("name", core.filters())
def test_the_defaults_in_the_procedure_browser_are_the_recipes(gimp, name):
    procedure, arguments = f"plug-in-anneal-{name}", []
    for _, description in gimp.describe_procedures()[procedure][2][3:]:
        default = re.search(r"default (\S+)\. ", description)[1]
        number = re.search(rf"[{{,] {default} \((\d+)\)", description, re.IGNORECASE)
        automatic = "'(0 0 0)" if "#rrggbb" in description else "0"
        word = {"true": True, "false": False}.get(default, default)
        arguments.append(int(number[1]) if number else word if re.search(r"{ [a-z]", description)
                         else Code(default.replace("auto", automatic)))
    image, layer = gimp.open_pixels(PIXELS)
    selection = np.zeros(PIXELS.shape[:2])
    selection[:, 3:] = 255
    gimp.image_select_rectangle(image, 2, 3, 0, 99, 99)
    gimp.call(procedure, 1, image, layer, *arguments)
    assert np.array_equal(gimp.pixels(layer)[:, 3:], core.apply(name, PIXELS, selection)[:, 3:])


def test_a_colour_is_one_argument(gimp):
    image, layer = gimp.open_pixels(PIXELS)
    gimp.call("plug-in-anneal-unfade", 1, image, layer, 1, 0, 1, 0, 0, Code("'(160 128 112)"), *[0] * 7)
    assert np.array_equal(gimp.pixels(layer), core.apply("unfade neutral=#a08070", PIXELS))
    assert not np.array_equal(gimp.pixels(layer), core.apply("unfade", PIXELS))
    assert core.resolved("unfade neutral=#0A8070", PIXELS)["neutral"] == "#0a8070"
    with pytest.raises(ValueError, match="neutral=#a080 is not a colour"):
        core.apply("unfade neutral=#a080", PIXELS)


def assert_refused(gimp, image, cause, *call):
    gimp.image_clean_all(image)
    with pytest.raises(GimpError, match=cause):
        gimp.call(*call)
    assert not gimp.image_is_dirty(image)


@pytest.mark.parametrize("index, value, cause, cause_in_3", [
    (0, -999, "beta=-999 is out of range", "-999.* out of range"),
    (0, Code("1e300"), "beta=1e.300 is out of range", "out of range"),
    (1, Code("(* 1e300 1e300)"), "inf.*gamma", "inf out of range"),
    (2, 0, "iterations=0 is out of range", "0 out of range: 1 to"),
    (3, 0.3, "the limit is 0.25", "the limit is 0.25"),
    pytest.param(4, 2, "conductivity=2 is out of range", None, marks=pytest.mark.gimp2),
])
def test_bad_values_are_named(gimp, index, value, cause, cause_in_3):
    """GIMP 3 checks ranges and choices itself."""
    cause = cause if GIMP_VERSION == 2 else cause_in_3
    image, layer = gimp.open_pixels(PIXELS)
    arguments = [0, 0.9, 10, 0, 1, 0, 0, 0]
    arguments[index] = value
    assert_refused(gimp, image, cause, "plug-in-anneal-perona-malik", 1, image, layer, *arguments)


@pytest.mark.parametrize("recipe, cause", [("biased | perona-mailk", "did you mean .perona-malik"), ("", "empty")])
def test_a_bad_step_stops_the_whole_recipe(gimp, recipe, cause):
    image, layer = gimp.open_pixels(PIXELS)
    assert_refused(gimp, image, cause, "plug-in-anneal-apply", 1, image, layer, recipe)


@pytest.mark.parametrize("cause", ["indexed", "locked", "group", "inside a locked group", "no drawable", "added"])
def test_unfit_drawables_are_refused(gimp, cause):
    image, layer = gimp.open_pixels(PIXELS)
    group = gimp.layer_group_new(image)
    if cause == "indexed":
        gimp.image_convert_indexed(image, 0, 0, 16, 0, 0, "")
    elif cause == "locked":
        gimp.item_set_lock_content(layer, True)
    elif cause == "no drawable":
        layer, cause = -1, "no drawable|one drawable, not 0"
    elif cause == "added":
        layer = gimp.layer_copy(layer, False)
    else:
        gimp.image_insert_layer(image, group, 0, 0)
        gimp.image_reorder_item(image, layer, group, 0)
        gimp.item_set_lock_content(group, cause != "group")
        layer, cause = (group, "layer group") if cause == "group" else (layer, "locked")
    assert_refused(gimp, image, cause, "plug-in-anneal-apply", 1, image, layer, "biased")


@pytest.mark.gimp3
def test_arguments_left_out_take_their_defaults_whatever_came_before(gimp):
    for arguments, words in ({"conductivity": "exponential", "beta": 30}, "conductivity=exponential beta=30"), ({}, ""):
        image, layer = gimp.open_pixels(PIXELS)
        gimp.call_by_name("plug-in-anneal-perona-malik", image=image, drawables=Code(f"(vector {layer})"), **arguments)
        assert np.array_equal(gimp.pixels(layer), core.apply(f"perona-malik {words}", PIXELS))


@pytest.mark.gimp3
def test_several_drawables_are_refused(gimp):
    image, layers = gimp.open_layers([PIXELS, PIXELS])
    assert_refused(gimp, image, "exactly one drawable, not 2", "plug-in-anneal-apply", 1, image,
                   "{} {}".format(*layers), "biased")


def test_batch_carries_on_past_a_bad_file_and_names_it(gimp, tmp_path):
    for name in "a.png", 'c "quoted".PNG':
        Image.fromarray(PIXELS).save(tmp_path / name)
    (tmp_path / "b.png").write_text("not a picture")
    images = gimp.image_list()
    with pytest.raises(GimpError, match="1 of 3 files were not restored:\n.*b.png"):
        gimp.call("plug-in-anneal-batch", 1, tmp_path / "*.png", tmp_path / "out", "biased")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["a.png", 'c "quoted".PNG']
    assert np.array_equal(Image.open(tmp_path / "out" / "a.png"), core.apply("biased", PIXELS))
    assert gimp.image_list() == images


@pytest.mark.parametrize("pattern, cause", [("*.png", "would overwrite the input"), ("*.jpg", "no file matches")])
def test_batch_refuses_before_it_starts(gimp, tmp_path, pattern, cause):
    Image.fromarray(PIXELS).save(tmp_path / "a.png")
    with pytest.raises(GimpError, match=cause):
        gimp.call("plug-in-anneal-batch", 1, tmp_path / pattern, tmp_path, "biased")
    assert np.array_equal(Image.open(tmp_path / "a.png"), PIXELS)


@pytest.mark.parametrize("threads", [1, 5])
def test_gimps_thread_setting_is_honoured(profile, tmp_path, threads):
    (tmp_path / "gimprc").write_text(f"(num-processors {threads})")
    gimp = Gimp(profile, ["-i", "--no-data", "--no-fonts", "--gimprc", tmp_path / "gimprc"])
    _, layer = gimp.open_pixels(np.tile(PIXELS, (20, 20, 1)))
    helpers = set()
    with ThreadPoolExecutor() as background:
        call = background.submit(gimp.apply, layer, "perona-malik iterations=500")
        while not wait([call], 0.05).done:
            listing = subprocess.run(
                ["ps", "-wwL", "-s", str(gimp.process.pid), "-o", "tid=,comm=,cmd="], capture_output=True, text=True)
            helpers.update(re.findall(r"(\d+) pool(?!-spawner)\S* .*/anneal/anneal", listing.stdout))
        call.result()
    gimp.close()
    assert not helpers if threads == 1 else len(helpers) >= threads - 1


@pytest.mark.parametrize("extension", ["png", "bmp"])
def test_a_cancelled_batch_leaves_no_image_and_no_process(profile, tmp_path, extension):
    Image.fromarray(np.tile(PIXELS, (30, 30, 1))).save(tmp_path / f"a.{extension}")
    gimp = Gimp(profile)

    def plug_ins():
        listing = subprocess.run(["pgrep", "-s", str(gimp.process.pid), "-x", "-r", "RSD", "anneal"],
                                 capture_output=True)
        return listing.stdout.split()

    with ThreadPoolExecutor() as background:
        call = background.submit(gimp.call, "plug-in-anneal-batch", 1, tmp_path / "a.*", tmp_path / "out",
                                 "perona-malik iterations=10000")
        wait_for(lambda: list(tmp_path.glob("out/.anneal-*")), "the draft")
        # GIMP's Cancel button does this to the plug-in that it started.
        os.kill(int(subprocess.check_output(["pgrep", "-P", str(gimp.process.pid), "-x", "anneal"])), signal.SIGKILL)
        assert isinstance(call.exception(), GimpError)
    wait_for(lambda: not plug_ins(), "the worker to end", 10)
    assert gimp.image_list()[0] == 0 and not list(tmp_path.glob("out/a.*"))
    gimp.close()


def test_batch_filters_every_layer_of_an_xcf_and_keeps_its_selection(gimp, tmp_path):
    image, layers = gimp.open_layers([PIXELS, PIXELS[::-1]])
    gimp.image_select_rectangle(image, 2, 5, 6, 10, 10)
    gimp.file_save(1, image, layers[0], tmp_path / "a.xcf", "a.xcf")
    gimp.call("plug-in-anneal-batch", 1, tmp_path / "a.xcf", tmp_path / "out", "biased")
    result = gimp.file_load(1, tmp_path / "out" / "a.xcf", "a.xcf")
    assert gimp.selection_bounds(result) == [1, 5, 6, 15, 16] and gimp.image_get_channels(result)[0] == 0
    for layer, pixels in zip(gimp.image_get_layers(result)[1], [PIXELS, PIXELS[::-1]], strict=True):
        assert np.array_equal(gimp.pixels(layer), core.apply("biased", pixels))
