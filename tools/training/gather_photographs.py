"""Writes the freely licensed photographs of some Debian packages to a folder, reduced until they are crisp.

Usage: gather_photographs.py FOLDER
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

PHOTOGRAPHS = {
    "mate-backgrounds": "backgrounds/mate/nature/*.jpg",
    "lomiri-wallpapers-16.04": "backgrounds/*_by_[ABCFJLSfs]*.jpg",
    "lomiri-wallpapers-20.04": "backgrounds/*_by_[ABCFJLSfs]*.jpg",
    "palapeli-data": "palapeli/collection/*.jpg",
    "plasma-workspace-wallpapers": "wallpapers/[BCEFGOP]*/contents/images/2560x1600.jpg",
    "libjxl-testdata": "libjxl-testdata/external/wesaturate/500px/*_srgb8.png",
}
LONGEST_SIDE = 1100


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for package, pattern in PHOTOGRAPHS.items():
        with tempfile.TemporaryDirectory() as root:
            subprocess.run(["apt-get", "download", "-qq", package], cwd=root, check=True)
            subprocess.run(["dpkg", "-x", next(Path(root).glob("*.deb")), root], check=True)
            for index, path in enumerate(sorted(Path(root, "usr/share").glob(pattern))):
                picture = Image.open(path).convert("RGB")
                # Halving at least leaves little of a JPEG's own errors.
                side = min(LONGEST_SIDE, max(picture.size) // (2 if path.suffix == ".jpg" else 1))
                picture.thumbnail((side, side), Image.Resampling.LANCZOS)
                picture.save(folder / f"{package}-{index:02}.png", compress_level=1)


if __name__ == "__main__":
    main(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__)
