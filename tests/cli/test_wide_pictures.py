"""Pictures so wide that they are filtered in panels."""
import resource
import subprocess

import numpy as np
import pytest
import tifffile

import core
from memory import follow_memory
from pictures import scene

PIXELS = scene(500, 500, 3, 12).clip(0, 255) / 255
MANY_PASSES = "perona-malik beta=20 gamma=1 iterations=200"


def wide(sample, rows, columns):
    pixels = PIXELS * np.iinfo(sample).max if np.issubdtype(sample, np.integer) else PIXELS
    return np.tile(pixels.astype(sample), (rows // 500 + 1, columns // 500 + 1, 1))[:rows, :columns]


@pytest.mark.parametrize("sample, options", [(np.uint16, {}), (np.uint8, {"compression": "zlib"})])
def test_the_panels_are_joined_as_they_were_cut(command, tmp_path, sample, options):
    pixels = wide(sample, 150, 24001)
    tifffile.imwrite(tmp_path / "a.tif", pixels, **options)
    assert command("-r", MANY_PASSES, "-o", "b.tif", "a.tif").returncode == 0
    assert np.array_equal(tifffile.imread(tmp_path / "b.tif"), core.run(MANY_PASSES, pixels)[0])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.tif", "b.tif"]


def test_no_room_for_the_panels_leaves_nothing(profile, tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", wide(np.uint8, 150, 24001))
    run = subprocess.run(["gimp-anneal", "-r", MANY_PASSES, "-o", "b.tif", "a.tif"], cwd=tmp_path, env=profile,
                         text=True, capture_output=True,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20)))
    assert run.returncode == 1 and "too large" in run.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.tif"]


def test_the_costliest_settings_of_restore_stay_under_350_mb(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", wide(np.uint16, 1100, 12000))
    recipe = "restore strength=1.5 specks=on detail=0.3"
    peaks = follow_memory([core.BUILD / "gimp-anneal", "-r", recipe, "-o", tmp_path / "b.tif", tmp_path / "a.tif"])
    assert (tmp_path / "b.tif").exists() and 0 < peaks[-1] < 350
