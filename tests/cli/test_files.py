"""What a restored file keeps of the original."""
import os

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

import core
from files import IDLE
from pictures import scene, swapped_profile, to_bytes

PIXELS = to_bytes(scene(96, 64, 3, 12))
RECIPE = "perona-malik"
MAKE, ORIENTATION = 0x010F, 0x0112


@pytest.fixture
def restore(command, tmp_path):
    def run(name):
        result = command("-r", RECIPE, "-o", "out", name)
        assert result.returncode == 0, result.stderr
        return tmp_path / "out" / name

    return run


def test_a_camera_jpeg_keeps_quality_metadata_and_which_way_is_up(restore, tmp_path):
    exif = Image.Exif()
    exif.update({MAKE: "Camera", ORIENTATION: 6})
    profile = swapped_profile()
    Image.fromarray(PIXELS).save(tmp_path / "A.JPG", quality=97, exif=exif, dpi=(400, 400), icc_profile=profile)
    before, after = Image.open(tmp_path / "A.JPG"), Image.open(restore("A.JPG"))
    assert after.quantization == before.quantization and after.getexif()[MAKE] == "Camera"
    assert after.info["icc_profile"] == profile and after.info["dpi"] == (400, 400)
    assert core.psnr(np.rot90(scene(96, 64), -1), ImageOps.exif_transpose(after)) > 30


@pytest.mark.parametrize("compression", [None, "zlib"])
def test_a_16_bit_tiff_keeps_its_depth_and_compression(restore, tmp_path, compression):
    pixels = (scene(96, 64, 3, 12).clip(0, 255) * 257).astype(np.uint16)
    tifffile.imwrite(tmp_path / "a.tif", pixels, compression=compression)
    with tifffile.TiffFile(restore("a.tif")) as result:
        assert len(result.pages) == 1 and (result.pages[0].compression == 1) == (compression is None)
        assert np.array_equal(result.asarray(), core.apply(RECIPE, pixels))


def test_a_jpeg_that_needs_nothing_is_not_encoded_again(command, tmp_path):
    Image.fromarray(PIXELS).save(tmp_path / "a.jpg", quality=60)
    assert command("-r", IDLE, "-o", "b.jpg", "a.jpg").returncode == 0
    assert (tmp_path / "b.jpg").read_bytes().endswith((tmp_path / "a.jpg").read_bytes()[20:])
    assert np.array_equal(Image.open(tmp_path / "b.jpg"), Image.open(tmp_path / "a.jpg"))


def test_16_bits_are_rounded_to_8(command, tmp_path):
    levels = np.arange(65536, dtype=np.uint16).reshape(256, 256)
    tifffile.imwrite(tmp_path / "a.tif", levels)
    assert "fewer bits" in command("-r", IDLE, "-o", "b.bmp", "a.tif").stderr
    assert np.array_equal(Image.open(tmp_path / "b.bmp").convert("L"), np.rint(levels / 257))


def test_lzw_stays_lzw(restore, tmp_path):
    Image.fromarray(PIXELS).save(tmp_path / "a.tif", compression="tiff_lzw")
    assert Image.open(restore("a.tif")).info["compression"] == "tiff_lzw"


def test_a_palette_file_is_converted(restore, tmp_path):
    palette = Image.fromarray(PIXELS).quantize(200)
    palette.save(tmp_path / "a.png")
    assert np.array_equal(Image.open(restore("a.png")), core.apply(RECIPE, np.asarray(palette.convert("RGB"))))


def test_the_date_is_kept_on_request(command, tmp_path):
    for name in "a.png", "a.bmp":
        Image.fromarray(PIXELS).save(tmp_path / name)
        os.utime(tmp_path / name, (0, 1000000000.25))
    assert command("-r", RECIPE, "--keep-date", "-o", "out", "a.png", "a.bmp").returncode == 0
    assert [path.stat().st_mtime for path in (tmp_path / "out").iterdir()] == [1000000000.25] * 2
    assert command("-r", RECIPE, "-o", "b.png", "a.png").returncode == 0
    assert (tmp_path / "b.png").stat().st_mtime > 1500000000


def test_a_webp_loses_nothing_more(restore, tmp_path):
    Image.fromarray(PIXELS).save(tmp_path / "a.webp", lossless=True)
    assert np.array_equal(Image.open(restore("a.webp")).convert("RGB"), core.apply(RECIPE, PIXELS))


def test_files_that_break_off_or_would_degrade_are_refused(command, tmp_path):
    picture = Image.fromarray(PIXELS)
    for name, options in {"a.jpg": {}, "b.jpg": {"progressive": True}, "c.png": {}}.items():
        # The comment holds an end mark, as an embedded thumbnail does.
        picture.save(tmp_path / name, comment=b"\xff\xd9", **options)
        whole = (tmp_path / name).read_bytes()
        (tmp_path / name).write_bytes(whole + b"a phone's appendix")
        (tmp_path / f"cut-{name}").write_bytes(whole[:len(whole) * 2 // 3])
    picture.save(tmp_path / "d.gif")
    result = command("-r", RECIPE, "-o", "out", *sorted(path.name for path in tmp_path.iterdir()))
    assert result.stderr.count("breaks off") == 3 and "d.gif cannot be saved" in result.stderr
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["a.jpg", "b.jpg", "c.png"]
