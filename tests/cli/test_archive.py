"""Files as ImageMagick, Pillow and exiftool write them, restored in one run and checked with the same tools."""
import json

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

import core
from files import restore_folder, run
from pictures import scene, swapped_profile, to_bytes

LEVELS = scene(96, 64, 3, 12).clip(0, 255)
RECIPE, PROFILE = "perona-malik", swapped_profile()
TAGS = ["-EXIF:Make=Scanner", "-EXIF:DateTimeOriginal=1974:07:01 12:00:00", "-EXIF:Software=Scan 1.0",
        "-EXIF:Artist=Archive", "-GPSLatitude=48.5", "-GPSLatitudeRef=N", "-EXIF:UserComment=Box 7",
        "-XMP-dc:Title=Été", "-XMP-dc:Subject=family", "-XMP-dc:Subject=beach, 1974",
        "-XMP-iptcExt:LocationShownCity=Brest", "-XMP:Rating=4"]
IPTC = ["-IPTC:Keywords=family", "-IPTC:Keywords=beach", "-IPTC:Caption-Abstract=At the sea"]
ALPHA = "( +clone -fx j/h ) -alpha off -compose copy-opacity -composite"

# What ImageMagick is told for each.
FILES = {
    "plain.JPG": "-quality 85", "progressive.jpg": "-quality 98 -interlace plane", "grey.jpg": "-colorspace gray",
    "8.png": "-depth 8", "16.png": "", "alpha.png": ALPHA, "grey.png": "-colorspace gray -depth 8",
    "8.tif": "-depth 8 -compress lzw", "16.tif": "-compress zip", "alpha.tif": ALPHA + " -depth 8",
    "tiled.tiff": "-depth 8 -define tiff:tile-geometry=32x32 -define tiff:endian=msb",
    "float.tif": "-define quantum:format=floating-point -depth 32 -compress zip",
    "lossless.webp": "-define webp:lossless=true",
}
TURNED = [f"turned-{way}.jpg" for way in range(1, 9)] + ["turned-6.tif", "turned-8.png", "turned-3.webp"]


def make_files(folder):
    tifffile.imwrite(folder / ".source.tif", (LEVELS * 257).astype(np.uint16))
    (folder / ".profile.icc").write_bytes(PROFILE)
    for name, options in FILES.items():
        profile = [] if "grey" in name else ["-profile", ".profile.icc"]
        run("convert", ".source.tif", "-units", "PixelsPerInch", "-density", "1200", *profile, *options.split(), name,
            folder=folder)
    run("exiftool", "-overwrite_original", *TAGS, *IPTC, *FILES, folder=folder)
    for name in TURNED:
        run("convert", ".source.tif", "-depth", "8", "-quality", "100", name, folder=folder)
        run("exiftool", "-overwrite_original", f"-EXIF:Orientation#={name[7]}", name, folder=folder)
    for name, options in {"bilevel.tif": "-monochrome -compress group4", "a.bmp": "-depth 8",
                          "cmyk.jpg": "-colorspace cmyk", "cmyk.tif": "-colorspace cmyk -depth 8"}.items():
        run("convert", ".source.tif", *options.split(), name, folder=folder)
    with tifffile.TiffWriter(folder / "thumbnail.tif") as writer:
        writer.write(to_bytes(LEVELS))
        writer.write(to_bytes(LEVELS)[::4, ::4], subfiletype=1)


@pytest.fixture(scope="module")
def archive(profile, tmp_path_factory):
    """The folder, with `in` and `out`; and the report, by name."""
    folder = tmp_path_factory.mktemp("archive")
    (folder / "in").mkdir()
    make_files(folder / "in")
    return folder, restore_folder(profile, folder, "-r", RECIPE, "-j2")


def pair(archive, name):
    return archive[0] / "in" / name, archive[0] / "out" / name


def samples(path):
    raw = run("convert", path, "-auto-orient", "-depth", "16", "-endian", "LSB", "rgba:-")
    return np.frombuffer(raw, "<u2").reshape(-1, 4) / 257


@pytest.mark.parametrize("name", [*FILES, "a.bmp"])
def test_depth_alpha_profile_and_resolution_stay(archive, name):
    def describe(path):
        return (run("identify", "-format", "%m %wx%h %z %[channels] %[interlace]", path),
                [round(each) for each in Image.open(path).info.get("dpi", [])] if name != "float.tif" else [],
                run("exiftool", "-s3", "-EXIF:XResolution", path))

    before, after = pair(archive, name)
    assert describe(after) == describe(before)
    assert "grey" in name or name == "a.bmp" or run("exiftool", "-b", "-ICC_Profile", after) == PROFILE
    given, result = (samples(path).reshape(64, 96, 4) for path in (before, after))
    assert len(np.unique(given[..., 3])) == (64 if "alpha" in name else 1)
    assert np.array_equal(result[..., 3], given[..., 3])

    colours = [0] if "grey" in name else [0, 1, 2]
    expected = core.apply_to_levels(RECIPE, given[..., colours + [3] * ("alpha" in name)])[..., :len(colours)]
    error, change = (np.abs(each[..., colours] - expected) for each in (result, given))
    # A JPEG is quantised again, and the others are only rounded.
    assert error.mean() < change.mean() / 2 if name.lower().endswith("jpg") else error.max() < 0.51 < change.mean()


@pytest.mark.parametrize("name", FILES)
def test_exif_xmp_and_iptc_stay(archive, name):
    wanted = sorted({tag.split("=")[0] for tag in TAGS + IPTC})
    before, after = json.loads(run("exiftool", "-json", "-G1", *wanted, *pair(archive, name)))
    del before["SourceFile"], after["SourceFile"]
    assert len(before) > 9 and after == before


@pytest.mark.parametrize("name", TURNED)
def test_the_same_way_stays_up(archive, name):
    def as_shown(path):
        way = run("exiftool", "-s3", "-n", "-EXIF:Orientation", path).decode().strip() or "1"
        stored = Image.fromarray(tifffile.imread(path, key=0) if name.endswith("tif") else np.asarray(Image.open(path)))
        stored.getexif()[0x0112] = int(way)
        return np.asarray(ImageOps.exif_transpose(stored).convert("RGB"))

    before, after = map(as_shown, pair(archive, name))
    assert after.shape == before.shape and core.psnr(before, after) > 24


def test_no_jpeg_is_coarser_than_it_came(archive):
    for name in "plain.JPG", "progressive.jpg", "grey.jpg":
        before, after = (Image.open(path).quantization for path in pair(archive, name))
        assert all((np.array(after[table]) <= before[table]).all() for table in before)


def test_a_bilevel_scan_becomes_grey_and_a_thumbnail_is_no_page(archive):
    before, after = map(Image.open, pair(archive, "bilevel.tif"))
    assert after.mode == "L" and np.array_equal(after, core.apply(RECIPE, np.asarray(before.convert("L"))))
    assert np.array_equal(tifffile.imread(pair(archive, "thumbnail.tif")[1]), core.apply(RECIPE, to_bytes(LEVELS)))


def test_only_the_bilevel_scan_needs_a_note(archive):
    assert [name for name, line in archive[1].items() if line["notes"]] == ["bilevel.tif"]


@pytest.mark.parametrize("name", ["cmyk.jpg", "cmyk.tif"])
def test_cmyk_stays_cmyk(archive, name):
    before, after = map(Image.open, pair(archive, name))
    clean = scene(96, 64, 3)
    assert after.mode == "CMYK" and core.psnr(clean, after.convert("RGB")) > core.psnr(clean, before.convert("RGB"))


def test_the_reported_recipe_repeats_the_result(archive, command, tmp_path):
    line = archive[1]["16.png"]
    assert "beta=auto" not in line["recipe"]
    assert command("-r", line["recipe"], "-o", "b.png", line["input"]).returncode == 0
    assert np.array_equal(samples(tmp_path / "b.png"), samples(line["output"]))


def test_converting_says_what_the_format_cannot_hold(archive, command, tmp_path):
    source = pair(archive, "alpha.png")[0]
    said = command("-r", RECIPE, "--format", "JPG", "--quality", "60", "-o", "out", source).stderr
    assert "fewer bits" in said and "no transparency" in said
    assert run("identify", "-format", "%Q %[EXIF:Make]", tmp_path / "out/alpha.JPG") == b"60 Scanner"
    assert "no metadata" in command("-r", RECIPE, "-o", "a.bmp", source).stderr
