"""Whatever a file says beside its pixels stays, stays true, and nothing is made up."""
import base64
import io
import itertools
import struct

import numpy as np
import pytest
import tifffile
from PIL import Image, PngImagePlugin

import core
from files import jpeg_segment, linear_profile, photoshop_resource, png_chunk, restore_folder, run, tags, write_tags
from pictures import scene, swapped_profile, to_bytes

RECIPE = "perona-malik"
PIXELS = to_bytes(scene(96, 64, 3, 12))
PICTURE = Image.fromarray(PIXELS)
SEGMENT, CHUNK, TRAILER = jpeg_segment(9, b"Scanner\0lamp=7"), png_chunk(b"scAn", b"lamp=7"), b"a phone's video"
LONG_TEXT = " ".join(map(str, range(20000)))
REGION = "{AppliedToDimensions={W=96,H=64,Unit=pixel},RegionList=[{Area={X=0.2,Y=0.25,W=0.3,H=0.1,Unit=normalized}}]}"
FORMATS = ["jpg", "png", "tif"]


def path_resource(x, y):
    """A path of one knot."""
    return photoshop_resource(2000, struct.pack(">H6i", 1, *[round(y * 2**24), round(x * 2**24)] * 3))


FLAG = photoshop_resource(1034, b"\1")


def make_unknown(folder):
    PICTURE.save(folder / "unknown.jpg")
    data = (folder / "unknown.jpg").read_bytes()
    resources = jpeg_segment(13, b"Photoshop 3.0\0" + FLAG + path_resource(0.25, 0.125))
    (folder / "unknown.jpg").write_bytes(data[:20] + SEGMENT + resources + data[20:] + TRAILER)
    text = PngImagePlugin.PngInfo()
    text.add_text("Title", "Box 7")
    text.add_itxt("Author", "Zoë", "fr", zip=True)
    text.add(b"gAMA", struct.pack(">I", 55556))
    PICTURE.save(folder / "unknown.png", pnginfo=text)
    data = (folder / "unknown.png").read_bytes()
    (folder / "unknown.png").write_bytes(data[:-12] + CHUNK + data[-12:] + TRAILER)
    resources = FLAG + path_resource(0.25, 0.125)
    tifffile.imwrite(folder / "unknown.tif", PIXELS, bigtiff=True, metadata=None, extratags=[
        (34377, "B", len(resources), resources), (274, "H", 1, 6), (65001, "s", 0, "lamp=7")])
    tifffile.imwrite(folder / "layers.tif", PIXELS, extratags=[(37724, "B", 16, b"the old pixels..")])


def make_camera_file(folder):
    """Its maker's note holds an offset from the start of the EXIF block, as Canon's do."""
    def entry(tag, kind, count, value):
        return struct.pack("<HHII", tag, kind, count, value)

    first = b"\2\0" + entry(271, 2, 6, 38) + entry(34665, 4, 1, 44) + bytes(4) + b"Canon\0"
    photo = b"\1\0" + entry(37500, 7, 26, 62) + bytes(4)
    note = b"\1\0" + entry(9, 2, 8, 80) + bytes(4) + b"Archive\0"
    PICTURE.save(folder / "camera.jpg", exif=b"Exif\0\0II*\0\x08\0\0\0" + first + photo + note)


def make_files(folder):
    make_unknown(folder)
    make_camera_file(folder)
    for extension in FORMATS:
        PICTURE.save(folder / f"bare.{extension}")
        PICTURE.save(folder / f"turned.{extension}", dpi=(200, 100))
        write_tags(folder / f"turned.{extension}", "-EXIF:Orientation#=6", "-EXIF:XResolution=200",
                   "-EXIF:YResolution=100", "-EXIF:ResolutionUnit#=2", f"-RegionInfo={REGION}")
        PICTURE.save(folder / f"linear.{extension}", icc_profile=linear_profile())
        PICTURE.save(folder / f"rich.{extension}", icc_profile=swapped_profile(), dpi=(1200, 1200))
        write_tags(folder / f"rich.{extension}", f"-XMP-dc:Description={LONG_TEXT}", "-EXIF:Artist=Archive",
                   "-GPSLatitude=48.5", "-ExposureTime=0.25", "-IPTC:City=Brest", "-HistoryAction=scanned")
    Image.new("RGB", (24, 16)).save(folder / ".black.jpg")
    PICTURE.save(folder / "thumbnail.jpg")
    write_tags(folder / "thumbnail.jpg", f"-ThumbnailImage<={folder / '.black.jpg'}", "-EXIF:Orientation#=8")
    PICTURE.save(folder / "web.jfif", "JPEG")
    PICTURE.convert("CMYK").save(folder / "cmyk.jpg", quality=100)


@pytest.fixture(scope="module")
def batch(profile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("metadata")
    (folder / "in").mkdir()
    make_files(folder / "in")
    return folder, restore_folder(profile | {"ANNEAL_GIMP": "no-gimp"}, folder, "-r", RECIPE)


@pytest.fixture
def out(batch):
    return batch[0] / "out"


def test_only_photoshops_layers_are_dropped_and_with_a_note(batch, out):
    assert [name for name, line in batch[1].items() if line["notes"]] == ["layers.tif"]
    assert "Photoshop's layers" in batch[1]["layers.tif"]["notes"][0]
    assert b"the old pixels" not in (out / "layers.tif").read_bytes()


def test_what_is_not_understood_stays(out):
    jpeg, png = (out / "unknown.jpg").read_bytes(), (out / "unknown.png").read_bytes()
    assert SEGMENT in jpeg and FLAG + path_resource(0.25, 0.125) in jpeg and jpeg.endswith(TRAILER)
    assert CHUNK in png and png.endswith(TRAILER)
    picture = Image.open(out / "unknown.png")
    assert (picture.text["Title"], picture.text["Author"], picture.info["gamma"]) == ("Box 7", "Zoë", 0.55556)
    with tifffile.TiffFile(out / "unknown.tif") as file:
        assert file.is_bigtiff and file.pages[0].tags[65001].value == "lamp=7"
        assert file.pages[0].tags[34377].value == FLAG + path_resource(0.875, 0.25)


@pytest.mark.parametrize("name", [f"bare.{extension}" for extension in FORMATS] + ["web.jfif"])
def test_nothing_is_made_up_but_the_history(batch, out, name):
    before, after = (tags(folder / name, "-G0") for folder in (batch[0] / "in", out))
    assert set(after) - set(before) <= {"XMP:History", "EXIF:PlanarConfiguration"}
    event, = after["XMP:History"]
    assert event["Parameters"] == batch[1][name]["recipe"] and event["SoftwareAgent"].startswith("Anneal")


@pytest.mark.parametrize("extension", FORMATS)
def test_regions_and_resolutions_turn_with_the_picture(out, extension):
    found = tags(out / f"turned.{extension}", "-EXIF:all", "-RegionInfo")
    assert (found["Orientation"], found["XResolution"], found["YResolution"]) == (1, 100, 200)
    assert [round(each) for each in Image.open(out / f"turned.{extension}").info["dpi"]] == [100, 200]
    assert found["RegionInfo"] == {"AppliedToDimensions": {"W": 64, "H": 96, "Unit": "pixel"}, "RegionList": [
        {"Area": {"X": 0.75, "Y": 0.2, "W": 0.1, "H": 0.3, "Unit": "normalized"}}]}


def test_the_exif_thumbnail_shows_the_result(out):
    thumbnail = base64.b64decode(tags(out / "thumbnail.jpg", "-ThumbnailImage")["ThumbnailImage"].split(":")[1])
    assert core.psnr(Image.open(out / "thumbnail.jpg"), Image.open(io.BytesIO(thumbnail))) > 28


@pytest.mark.parametrize("extension", FORMATS)
def test_linear_values_stay_linear(out, extension):
    result = Image.open(out / f"linear.{extension}")
    assert result.info["icc_profile"][128:] == linear_profile()[128:]
    assert abs(np.mean(result) - PIXELS.mean()) < 1 and core.psnr(scene(96, 64), result) > 30


def test_a_cmyk_jpeg_stays_cmyk_and_gains_no_black(out):
    result = Image.open(out / "cmyk.jpg")
    assert result.mode == "CMYK" and np.asarray(result)[..., 3].max() <= 1
    assert core.psnr(core.apply(RECIPE, PIXELS), result.convert("RGB")) > 40


@pytest.mark.parametrize("old, new", list(itertools.product(FORMATS, FORMATS)))
def test_metadata_passes_between_the_formats(batch, command, tmp_path, old, new):
    result = command("-r", RECIPE, "-o", f"a.{new}", batch[0] / f"in/rich.{old}", ANNEAL_GIMP="no-gimp")
    found, picture = tags(tmp_path / f"a.{new}"), Image.open(tmp_path / f"a.{new}")
    assert result.stderr == "" and "Warning" not in found
    assert [found[name] for name in ("Description", "Artist", "GPSLatitude", "ExposureTime", "City")] == [
        LONG_TEXT, "Archive", 48.5, 0.25, "Brest"]
    assert [event["Action"] for event in found["History"]] == ["scanned", "edited"]
    assert picture.info["icc_profile"][128:] == swapped_profile()[128:] and round(picture.info["dpi"][0]) == 1200


@pytest.mark.parametrize("extension", FORMATS)
def test_a_makers_note_stays_readable(batch, command, tmp_path, extension):
    assert command("-r", RECIPE, "-o", f"a.{extension}", batch[0] / "in/camera.jpg").stderr == ""
    assert run("exiftool", "-s3", "-Canon:OwnerName", "-Warning", tmp_path / f"a.{extension}") == b"Archive\n"


def test_converting_names_what_has_no_place(batch, command):
    said = command("-r", RECIPE, "-o", "a.png", batch[0] / "in/unknown.jpg").stderr
    assert "APP9" in said and "data after the picture" in said
    said = command("-r", RECIPE, "-o", "a.tif", batch[0] / "in/unknown.png").stderr
    assert all(name in said for name in ("Title", "gAMA", "scAn"))
    assert "holds no CMYK" in command("-r", RECIPE, "-o", "b.png", batch[0] / "in/cmyk.jpg").stderr
