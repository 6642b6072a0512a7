"""Makes and reads files with tools that share no code with Anneal's own."""
import json
import struct
import subprocess
import zlib

import numpy as np
from PIL import Image, ImageCms

# A recipe that finds nothing to do in the test pictures, which have no halftone.
IDLE = "descreen"


def run(*command, folder=None):
    return subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout


def tags(path, *wanted):
    """What exiftool reads, with numbers as numbers."""
    return json.loads(run("exiftool", "-json", "-n", "-b", "-struct", *wanted, path))[0]


def write_tags(path, *assignments):
    run("exiftool", "-overwrite_original", *assignments, path)


def restore_folder(environment, folder, *options, output="out"):
    """Runs the command from `in` to `output`, which must restore all, and returns the report by name."""
    result = subprocess.run(["gimp-anneal", *options, "--report", f"{output}.jsonl", "-o", output, "in"], cwd=folder,
                            env=environment, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0 and "skipped" not in result.stdout, result.stderr
    lines = map(json.loads, (folder / f"{output}.jsonl").read_text().splitlines())
    return {line["input"].split("/")[-1]: line for line in lines}


def linear_profile():
    """The primaries of sRGB, for values that are proportional to light."""
    data = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    start = data.index(b"para") + 12
    return data[:start] + struct.pack(">5i", 65536, 65536, 0, 65536, 0) + data[start + 20:]


def jpeg_segment(application, data):
    return bytes([0xFF, 0xE0 + application]) + struct.pack(">H", len(data) + 2) + data


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def photoshop_resource(number, data):
    return b"8BIM" + struct.pack(">HHI", number, 0, len(data)) + data + bytes(len(data) % 2)


def frames(path):
    picture, result = Image.open(path), []
    for index in range(picture.n_frames):
        picture.seek(index)
        result.append(np.asarray(picture.convert("RGB")))
    return result
