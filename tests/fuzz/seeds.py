"""Writes small files of many kinds for the fuzzer to start from.

Usage: seeds.py FOLDER
"""
import sys
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

from files import linear_profile, photoshop_resource, run, write_tags
from pictures import scene, to_bytes

PIXELS = to_bytes(scene(18, 10, 3, 8))
REGION = "{AppliedToDimensions={W=18,H=10,Unit=pixel},RegionList=[{Area={X=0.2,Y=0.2,W=0.3,H=0.1,Unit=normalized}}]}"
CONVERTED = {
    "palette.tif": "-colors 16 -type palette", "12.tif": "-depth 12 -compress lzw",
    "planar.tif": "-interlace plane -alpha on -define tiff:tile-geometry=16x16", "lab.tif": "-colorspace lab",
    "cmyk.tif": "-colorspace cmyk -compress rle", "jpeg.tif": "-colorspace ycbcr -compress jpeg",
    "ycbcr.tif": "-colorspace ycbcr", "half.tif": "-define quantum:format=floating-point -depth 16 -compress zip",
    "cmyk.jpg": "-colorspace cmyk -interlace plane", "palette.png": "-colors 9 -transparent white -interlace png",
    "16.png": "-depth 16 -alpha on", "fax.tif": "-monochrome -compress fax", "a.bmp": "", "a.ppm": "",
}


def main(name):
    folder, picture = Path(name), Image.fromarray(PIXELS)
    picture.resize((6, 4)).save(folder / "small.jpg", optimize=True)
    for extension in "jpg", "png", "tif", "webp":
        picture.save(folder / f"tagged.{extension}", icc_profile=linear_profile(), dpi=(200, 100))
        write_tags(folder / f"tagged.{extension}", "-EXIF:Orientation#=6", "-SubjectArea=1 2 3 4", "-GPSLatitude=4",
                   f"-RegionInfo={REGION}", "-IPTC:City=Brest", "-Comment=Box", f"-ThumbnailImage<={folder}/small.jpg")
    for name, options in CONVERTED.items():
        run("convert", "small.jpg", "-resize", "18x10", *options.split(), name, folder=folder)
    for name in "frames.mpo", "frames.png":
        picture.save(folder / name, save_all=True, append_images=[picture.rotate(180), picture.rotate(179)])
    resources = photoshop_resource(2000, b"\0\1" + bytes(24)) + photoshop_resource(1036, bytes(30))
    for name, options in {"pages.tif": {"byteorder": ">"}, "big.tif": {"bigtiff": True}}.items():
        with tifffile.TiffWriter(folder / name, **options) as writer:
            writer.write(PIXELS, subifds=1, extratags=[(274, "H", 1, 8), (34377, "B", len(resources), resources)])
            writer.write(PIXELS[::2, ::2], subfiletype=1)
            writer.write(PIXELS[..., 0].astype(np.uint16), extratags=[(254, "I", 1, 4)])


if __name__ == "__main__":
    main(*sys.argv[1:])
