"""The formats whose pixels GIMP reads or writes."""
import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

import core
import scriptfu
from files import linear_profile, restore_folder, run, tags, write_tags
from pictures import scene, swapped_profile, to_bytes, to_linear

RECIPE = "perona-malik"
PIXELS = to_bytes(scene(96, 64, 3, 12))
PICTURE, RESTORED = Image.fromarray(PIXELS), core.apply(RECIPE, PIXELS)
PROFILE = swapped_profile()


@pytest.fixture(scope="module")
def careless_profile(tmp_path_factory):
    """That of a user who has told GIMP to convert profiles, and to export neither them nor metadata."""
    environment = scriptfu.make_profile(tmp_path_factory.mktemp("home"))
    (Path(environment[scriptfu.PROFILE]) / "gimprc").write_text("(color-profile-policy convert)\n" + "".join(
        f"(export-{kind} no)\n" for kind in ("color-profile", "metadata-exif", "metadata-xmp", "metadata-iptc")))
    return environment


@pytest.fixture
def inputs(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


def bmp_profile(path):
    data = path.read_bytes()
    offset, size = struct.unpack_from("<II", data, 126)
    return data[14 + offset:][:size] if data[70:74] == b"DEBM" else None


def test_each_format_keeps_what_it_holds_whatever_gimps_preferences(careless_profile, inputs, tmp_path):
    PICTURE.save(inputs / "linear.webp", lossless=True, icc_profile=linear_profile())
    PICTURE.save(inputs / "tagged.webp", lossless=True, icc_profile=PROFILE)
    write_tags(inputs / "tagged.webp", "-EXIF:Artist=Archive", "-XMP:Rating=4", "-EXIF:Orientation#=6")
    PICTURE.save(tmp_path / "source.png", icc_profile=PROFILE, dpi=(600, 600))
    run("convert", tmp_path / "source.png", inputs / "profile.bmp")
    PICTURE.save(inputs / "a.ppm")
    report = restore_folder(careless_profile, tmp_path, "-r", RECIPE)
    assert [(line["status"], line["notes"]) for line in report.values()] == [("restored", [])] * 4

    out = tmp_path / "out"
    linear, tagged = Image.open(out / "linear.webp"), Image.open(out / "tagged.webp")
    assert linear.info["icc_profile"][128:] == linear_profile()[128:] and abs(np.mean(linear) - PIXELS.mean()) < 1
    assert tagged.info["icc_profile"] == PROFILE and np.array_equal(tagged, core.apply(RECIPE, np.rot90(PIXELS, -1)))
    found = tags(out / "tagged.webp")
    assert (found["Artist"], found["Rating"], found["Orientation"], len(found["History"])) == ("Archive", 4, 1, 1)
    assert bmp_profile(out / "profile.bmp") == PROFILE and round(Image.open(out / "profile.bmp").info["dpi"][0]) == 600
    assert all(np.array_equal(Image.open(out / name), RESTORED) for name in ("profile.bmp", "a.ppm"))


def test_a_webp_looks_as_its_input_does_and_losses_are_named(profile, inputs, tmp_path):
    to_lab = ImageCms.buildTransform(ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB"), "RGB", "LAB")
    ImageCms.applyTransform(PICTURE, to_lab).save(inputs / "lab.tif")
    tifffile.imwrite(inputs / "linear.tif", (to_linear(PIXELS / 255) * 65535).astype(np.uint16),
                     extratags=[(34675, 7, len(linear_profile()), linear_profile())])
    PICTURE.save(inputs / "iptc.tif", dpi=(600, 600))
    write_tags(inputs / "iptc.tif", "-IPTC:City=Brest")
    run("convert", inputs / "iptc.tif", "-colorspace", "lab", "-depth", "16", inputs / "lab-d65.tif")
    report = restore_folder(profile, tmp_path, "-r", "restore strength=0", "--format=webp")
    for name in "lab", "lab-d65", "linear", "iptc":
        result = Image.open(tmp_path / f"out/{name}.webp")
        assert core.psnr(PIXELS, result) > 40 and not result.info.get("icc_profile")
    assert report["iptc.tif"]["notes"] == ["Not kept: IPTC."]
    assert tags(tmp_path / "out/iptc.webp")["XResolution"] == 600


def test_a_webp_has_alpha_only_if_it_says_so(profile, inputs, tmp_path):
    PICTURE.save(inputs / "opaque.webp")
    Image.fromarray(np.dstack([PIXELS, PIXELS[..., 0]])).save(inputs / "clear.webp")
    report = restore_folder(profile, tmp_path, "-r", RECIPE, "--format=png")
    assert [Image.open(line["output"]).mode for line in report.values()] == ["RGBA", "RGB"]


def test_a_layer_keeps_its_place_and_opacity_in_a_flat_format(command, gimp, tmp_path):
    image, (layer,) = gimp.open_layers([PIXELS])
    gimp.layer_set_offsets(layer, 10, 5)
    gimp.layer_set_opacity(layer, 50)
    gimp.file_save(1, image, layer, tmp_path / "a.xcf", "a.xcf")
    assert command("-r", "restore strength=0", "-o", "a.png", "a.xcf").returncode == 0
    result = np.asarray(Image.open(tmp_path / "a.png"))
    assert np.array_equal(result[5:, 10:, :3], PIXELS[:-5, :-10])
    assert not result[:5, :, 3].any() and not result[:, :10, 3].any() and abs(result[5:, 10:, 3] - 127.5).max() < 1


@pytest.mark.parametrize("extension, depth", [("xcf", 16), ("ppm", 16), ("exr", 32), ("pfm", 32), ("bmp", 8)])
def test_there_and_back(command, tmp_path, extension, depth):
    pixels = PIXELS.astype(np.uint16) * 256
    tifffile.imwrite(tmp_path / "a.tif", pixels, resolution=(600, 600),
                     extratags=[(315, "s", 0, "Archive")] + [(34675, 7, len(PROFILE), PROFILE)] * (extension == "xcf"))
    there = command("-r", "restore strength=0", "-o", f"b.{extension}", "a.tif")
    back = command("-r", "restore strength=0", "-o", "c.png", f"b.{extension}")
    assert there.returncode == back.returncode == 0 and ("Not kept" in there.stderr) == (extension != "xcf")
    result = np.frombuffer(run("convert", tmp_path / "c.png", "-depth", "16", "-endian", "LSB", "rgb:-"), "<u2")
    assert abs(result.astype(int) - pixels.ravel()).max() <= {8: 129, 16: 0, 32: 64}[depth]
    found = tags(tmp_path / "c.png")
    assert ("PixelsPerUnitX" in found) == (extension in ("xcf", "bmp"))
    assert extension != "xcf" or (found["Artist"], Image.open(tmp_path / "c.png").info["icc_profile"]) == (
        "Archive", PROFILE)


def test_pages_become_the_layers_of_an_xcf(command, gimp, tmp_path):
    PICTURE.save(tmp_path / "a.tif", save_all=True, append_images=[PICTURE.rotate(180)])
    assert command("-r", RECIPE, "-o", "a.xcf", "a.tif").returncode == 0
    count, layers = gimp.image_get_layers(gimp.file_load(1, tmp_path / "a.xcf", "a.xcf"))
    assert count == 2 and np.array_equal(gimp.pixels(layers[0]), RESTORED)
    assert "it has 2 pages or layers" in command("-o", "b.tif", "a.xcf").stderr
