"""Files that hold more than one picture, and pixels that are stored in rare ways."""
import io
import struct

import numpy as np
import pytest
import tifffile
from PIL import Image

import core
from files import IDLE, frames, restore_folder, run, write_tags
from pictures import scene, to_bytes

RECIPE = "perona-malik"
FIRST, SECOND = to_bytes(scene(96, 64, 3, 12)), to_bytes(scene(96, 64, 3, 20, seed=1))[::-1]
INFRARED = np.random.default_rng(0).integers(0, 65536, (64, 96), np.uint16)
TURNED = (274, "H", 1, 6)
RARE = {"12-bit.tif": "-depth 12", "big-endian.tif": "-compress lzw -define tiff:endian=msb",
        "10-bit-tiles.tif": "-depth 10 -define tiff:tile-geometry=32x32 -compress lzw",
        "packbits.tif": "-depth 8 -compress rle -interlace plane", "palette.tif": "-colors 200 -depth 8 -type palette",
        "4-bit.tif": "-colorspace gray -depth 4", "jpeg.tif": "-depth 8 -compress jpeg",
        "reversed-bits.tif": "-depth 8 -define tiff:fill-order=lsb", "interlaced.png": "-depth 16 -interlace png",
        "2-bit.png": "-colorspace gray -depth 2 -background gray(170)"}


def make_tiffs(folder):
    with tifffile.TiffWriter(folder / "book.tif") as writer:
        writer.write(FIRST, resolution=(600, 600), description="one")
        writer.write(SECOND[:40, :, 0], resolution=(300, 300), description="two", compression="zlib")
    for name, turn in ("film.tif", []), ("turned-film.tif", [TURNED]):
        with tifffile.TiffWriter(folder / name) as writer:
            writer.write(FIRST, resolution=(4000, 4000), extratags=turn, metadata=None)
            writer.write(np.zeros((16, 24, 3), np.uint8), subfiletype=1, resolution=(72, 72), metadata=None)
            writer.write(INFRARED, compression="zlib", extratags=[(254, "I", 1, 4)], metadata=None)
    with tifffile.TiffWriter(folder / "pyramid.tif") as writer:
        writer.write(FIRST, tile=(32, 32), subifds=2)
        for step in 2, 4:
            writer.write(FIRST[::step, ::step], tile=(16, 16), subfiletype=1)
        writer.write(SECOND[:, :20], subfiletype=1, description="label")
    with tifffile.TiffWriter(folder / "thumbnail-first.tif") as writer:
        writer.write(np.zeros((16, 24, 3), np.uint8), subfiletype=1, subifds=1)
        writer.write(FIRST)
    tifffile.imwrite(folder / "ycbcr.tif", np.asarray(Image.fromarray(FIRST).convert("YCbCr")), photometric="ycbcr",
                     subsampling=(1, 1), extratags=[(280, "H", 3, (0, 0, 0)), (281, "H", 3, (255, 255, 255))])
    Image.fromarray(FIRST).convert("YCbCr").save(folder / "ycbcr-jpeg.tif", compression="jpeg", quality=95)


def make_frames(folder):
    first, second = Image.fromarray(FIRST), Image.fromarray(SECOND)
    first.save(folder / "stereo.mpo", save_all=True, append_images=[second], quality=95)
    first.save(folder / "map.jpg", "MPO", save_all=True, append_images=[second.convert("L").reduce(2)], quality=95)
    (folder / "turned-map.jpg").write_bytes((folder / "map.jpg").read_bytes())
    write_tags(folder / "turned-map.jpg", "-EXIF:Orientation#=6")
    first.save(folder / "preview.jpg", "MPO", save_all=True, append_images=[Image.new("RGB", (48, 32))])
    data = bytearray((folder / "preview.jpg").read_bytes())
    second_entry = data.index(struct.pack("<I", 0x030000), data.index(b"MPF\0") + 50) + 16
    data[second_entry:second_entry + 4] = struct.pack("<I", 0x010001)
    (folder / "preview.jpg").write_bytes(data)
    patched = second.copy()
    patched.paste((255, 0, 0), (10, 20, 40, 30))
    exif = Image.Exif()
    exif[274] = 8
    for name, options in {"film.png": {}, "turned-film.png": {"exif": exif}}.items():
        first.save(folder / name, save_all=True, append_images=[second, patched], duration=[10, 20, 30], **options)


@pytest.fixture(scope="module")
def batch(profile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    (folder / "in").mkdir()
    make_tiffs(folder / "in")
    make_frames(folder / "in")
    tifffile.imwrite(folder / "source.tif", (scene(96, 64, 3, 12).clip(0, 255) * 257).astype(np.uint16))
    for name, options in RARE.items():
        run("convert", "source.tif", *options.split(), f"in/{name}", folder=folder)
    Image.fromarray(FIRST).save(folder / "in/key.png", transparency=tuple(FIRST[5, 5]))
    return folder, restore_folder(profile | {"ANNEAL_GIMP": "no-gimp"}, folder, "-r", RECIPE)


@pytest.fixture
def out(batch):
    return batch[0] / "out"


def shrunk(pixels, step):
    return pixels.reshape(pixels.shape[0] // step, step, pixels.shape[1] // step, step, -1).mean(axis=(1, 3))


def test_only_real_differences_are_noted(batch):
    noted = {name: " ".join(line["notes"]) for name, line in batch[1].items() if line["notes"]}
    assert sorted(noted) == ["2-bit.png", "4-bit.tif", "film.png", "key.png", "palette.tif", "turned-film.png"]
    assert "only a part" in noted["film.png"] and "palette" in noted["palette.tif"]


def test_each_page_is_restored_and_keeps_its_own_tags(out):
    with tifffile.TiffFile(out / "book.tif") as file:
        one, two = file.pages
        assert np.array_equal(one.asarray(), core.apply(RECIPE, FIRST))
        assert np.array_equal(two.asarray(), core.apply(RECIPE, SECOND[:40, :, 0]))
        assert [(page.description, page.resolution[0], page.compression) for page in file.pages] == [
            ("one", 600, 1), ("two", 300, 8)]


@pytest.mark.parametrize("name, quarters", [("film.tif", 0), ("turned-film.tif", -1)])
def test_a_film_scan_keeps_its_infrared_and_gets_a_new_thumbnail(out, name, quarters):
    with tifffile.TiffFile(out / name) as file:
        picture, thumbnail, infrared = file.pages
        assert np.array_equal(picture.asarray(), core.apply(RECIPE, np.rot90(FIRST, quarters)))
        assert abs(thumbnail.asarray() - shrunk(picture.asarray(), 4)).max() < 0.51
        assert np.array_equal(infrared.asarray(), np.rot90(INFRARED, quarters))
        assert [page.subfiletype for page in file.pages] == [0, 1, 4] and picture.resolution == (4000, 4000)


def test_a_pyramid_is_rebuilt_and_a_label_is_left_alone(out):
    with tifffile.TiffFile(out / "pyramid.tif") as file:
        picture, label = file.pages
        assert np.array_equal(label.asarray(), SECOND[:, :20]) and len(picture.pages) == 2
        for level, step in zip(picture.pages, (2, 4)):
            assert level.tile == (16, 16)
            assert abs(level.asarray() - shrunk(core.apply(RECIPE, FIRST), step)).max() < 0.51


def test_the_picture_may_lie_below_its_thumbnail(out):
    with tifffile.TiffFile(out / "thumbnail-first.tif") as file:
        assert np.array_equal(file.pages[0].pages[0].asarray(), core.apply(RECIPE, FIRST))
        assert abs(file.pages[0].asarray() - shrunk(core.apply(RECIPE, FIRST), 4)).max() < 0.51


def by_imagemagick(path):
    return np.frombuffer(run("convert", path, "-depth", "16", "-endian", "LSB", "rgb:-"), "<u2").reshape(64, 96, 3)


@pytest.mark.parametrize("name", RARE)
def test_rare_depths_and_compressions(batch, out, name):
    before, after = batch[0] / "in" / name, out / name
    seen = by_imagemagick(before)
    expected = np.atleast_3d(core.apply(RECIPE, seen[..., 0] if "gray" in RARE[name] else seen))
    assert abs(by_imagemagick(after).astype(int) - expected).max() <= 257
    old, new = (int(run("identify", "-format", "%z", path)) for path in (before, after))
    assert new == max(old, 8) or name == "palette.tif"


@pytest.mark.parametrize("order", "<>")
def test_24_bits(command, tmp_path, order):
    """Neither tifffile nor ImageMagick knows them, so the bytes are laid out here."""
    weights = np.array([1, 256, 65536])[::1 if order == "<" else -1]
    levels = FIRST[..., 0].astype(int) * 65000
    stored = (levels[..., None] // weights % 256).astype(np.uint8)
    tifffile.imwrite(tmp_path / "a.tif", stored.reshape(64, -1), byteorder=order, metadata=None)
    with tifffile.TiffFile(tmp_path / "a.tif", mode="r+b") as file:
        file.pages[0].tags["ImageWidth"].overwrite(96)
        file.pages[0].tags["BitsPerSample"].overwrite(24)
    assert command("-r", RECIPE, "-o", "b.tif", "a.tif").stderr == ""
    with tifffile.TiffFile(tmp_path / "b.tif") as file:
        result = np.fromfile(tmp_path / "b.tif", np.uint8, stored.size, offset=file.pages[0].dataoffsets[0])
    expected = core.apply(RECIPE, (levels / (2**24 - 1)).astype(np.float32)) * (2**24 - 1)
    assert abs(result.reshape(stored.shape) @ weights - expected).max() < 8


@pytest.mark.parametrize("name", ["ycbcr.tif", "ycbcr-jpeg.tif"])
def test_ycbcr_becomes_lossless_rgb(out, name):
    with tifffile.TiffFile(out / name) as file:
        assert file.pages[0].photometric == 2 and file.pages[0].compression in (1, 5)
    assert core.psnr(core.apply(RECIPE, FIRST), Image.open(out / name)) > 35


def test_a_background_colour_follows_the_new_depth(out):
    assert run("exiftool", "-s3", "-BackgroundColor", out / "2-bit.png") == b"170\n"


def test_a_key_colour_becomes_alpha(batch, out):
    before, after = (np.asarray(Image.open(folder / "key.png").convert("RGBA")) for folder in (batch[0] / "in", out))
    assert before[5, 5, 3] == 0 and np.array_equal(after, core.apply(RECIPE, before))


def test_both_frames_of_a_stereo_pair_are_restored(batch, out):
    before, after = frames(batch[0] / "in/stereo.mpo"), frames(out / "stereo.mpo")
    assert len(after) == 2
    assert all(core.psnr(core.apply(RECIPE, old), new) > core.psnr(old, new) + 3 for old, new in zip(before, after))


def test_a_gain_map_is_copied_or_turned_and_a_preview_rebuilt(batch, out):
    original, copied, turned = (run("exiftool", "-b", "-MPImage2", path)
                                for path in (batch[0] / "in/map.jpg", out / "map.jpg", out / "turned-map.jpg"))
    assert copied == original
    assert core.psnr(np.rot90(Image.open(io.BytesIO(original)), -1), Image.open(io.BytesIO(turned))) > 35
    preview = Image.open(io.BytesIO(run("exiftool", "-b", "-PreviewImage", out / "preview.jpg")))
    assert core.psnr(shrunk(np.asarray(Image.open(out / "preview.jpg")), 2), preview) > 25


@pytest.mark.parametrize("name, quarters", [("film.png", 0), ("turned-film.png", 1)])
def test_an_animated_png_keeps_its_frames(out, name, quarters):
    one, two, three = frames(out / name)
    assert np.array_equal(one, core.apply(RECIPE, np.rot90(FIRST, quarters)))
    assert np.array_equal(two, core.apply(RECIPE, np.rot90(SECOND, quarters)))
    patched = np.rot90(two, -quarters).copy()
    patched[20:30, 10:40] = 255, 0, 0
    assert np.array_equal(three, np.rot90(patched, quarters))


def test_converting_names_the_pages_that_it_cannot_keep(batch, command, tmp_path):
    names = [batch[0] / "in" / name for name in ("book.tif", "film.tif", "stereo.mpo")]
    book, film, stereo = command("-r", RECIPE, "--format=png", "-o", "out", *names).stderr.splitlines()
    assert "several pages" in book and "infrared" in film and "further frames" in stereo
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["film.png", "stereo.png"]


@pytest.mark.parametrize("options", [{}, {"compression": "zlib", "compressionargs": {"level": 1}}])
def test_a_scan_in_one_strip_too_large_for_memory(command, tmp_path, options):
    pixels = np.tile(FIRST.astype(np.float64) / 255, (42, 27, 1))
    tifffile.imwrite(tmp_path / "a.tif", pixels, rowsperstrip=len(pixels), extratags=[TURNED], metadata=None,
                     photometric="rgb", **options)
    assert command("-r", IDLE, "-o", "b.tif", "a.tif").returncode == 0
    assert np.array_equal(tifffile.imread(tmp_path / "b.tif"), np.rot90(pixels, -1))
