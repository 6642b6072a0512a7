"""What goes wrong overnight: bad files, bad loaders, a full disk and a killed run."""
import json
import os
import resource
import signal
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image

import core
import scriptfu
from desktop import wait_for
from pictures import scene, to_bytes

PIXELS = to_bytes(scene(200, 150, 3, 12))
RECIPE = ["-r", "perona-malik"]


def save(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        Image.fromarray(PIXELS).save(folder / name)


def everything_in(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*"))


def processes_in(folder):
    """Whatever a run started keeps its working folder."""
    return [link for link in Path("/proc").glob("[0-9]*/cwd") if os.path.realpath(link) == str(folder)]


def test_every_damaged_file_is_named_and_the_rest_go_on(command, gimp, tmp_path):
    names = ["a.jpg", "a.png", "a.tif", "a.webp", "a.bmp", "a.ppm"]
    save(tmp_path / "in", *names)
    image, layers = gimp.open_layers([PIXELS, PIXELS[::-1]])
    gimp.file_save(1, image, layers[0], tmp_path / "in/a.xcf", "a.xcf")
    tifffile.imwrite(tmp_path / "in/zip.tif", PIXELS, compression="zlib", rowsperstrip=16)
    names += ["a.xcf", "zip.tif"]
    bad = {"empty.jpg": b"", "text.tif": b"not a picture"}
    for name in names:
        whole = (tmp_path / "in" / name).read_bytes()
        bad |= {f"half-{name}": whole[:len(whole) // 2], f"most-{name}": whole[:-len(whole) // 20]}
        if name in ("a.jpg", "a.png", "zip.tif"):
            bad[f"hole-{name}"] = whole[:len(whole) // 3] + whole[len(whole) // 2:][:999][::-1] + b"\xff\xd3" * 99 + (
                whole[len(whole) // 3 + 999 + 198:])
    tifffile.imwrite(tmp_path / "raw.tif", PIXELS, subfiletype=1)
    bad["only-a-thumbnail.tif"] = (tmp_path / "raw.tif").read_bytes()
    strips, endless = struct.pack("<HHI", 273, 4, 1), struct.pack("<HHI", 273, 99, 2**31)
    bad["endless-strips.tif"] = (tmp_path / "in/a.tif").read_bytes().replace(strips, endless)
    for name, content in bad.items():
        (tmp_path / "in" / name).write_bytes(content)
    (tmp_path / "in/gone.png").symlink_to("nowhere")
    result = command(*RECIPE, "-o", "out", "in")
    assert everything_in(tmp_path / "out") == sorted(names)
    assert result.returncode == 1 and result.stdout == f"{len(names)} restored, {len(bad) + 1} failed\n"
    assert all(f"/{name}: " in result.stderr for name in [*bad, "gone.png"])


def test_a_loader_that_crashes_or_hangs_costs_one_file(tmp_path):
    profile = scriptfu.make_profile(tmp_path / "home")
    scriptfu.install_plug_in(profile, core.BUILD / f"faulty-loader{scriptfu.GIMP_VERSION}")
    save(tmp_path, "in/a.png", "in/z.png")
    for fault in "crash", "hang", "kill":
        (tmp_path / f"in/{fault}.png").write_text(f"FAULT {fault}")
    result = subprocess.run(["gimp-anneal", *RECIPE, "--timeout", "8", "-o", "out", "in"], cwd=tmp_path, env=profile,
                            capture_output=True, text=True, timeout=300)
    assert result.returncode == 1 and result.stdout == "2 restored, 3 failed\n"
    assert "crash.png: GIMP cannot open it" in result.stderr and "hang.png: GIMP made no progress" in result.stderr
    assert "kill.png: GIMP or the plug-in stopped" in result.stderr
    wait_for(lambda: not processes_in(tmp_path), "the hung loader to end", 10)
    assert [name for name in everything_in(tmp_path / "out") if not name.startswith(".")] == ["a.png", "z.png"]


@pytest.mark.parametrize("fault, cause", [(signal.SIGSEGV, "crashed"), (signal.SIGSTOP, "no progress on it for 2 s")])
def test_a_worker_that_crashes_or_hangs_costs_one_file(profile, tmp_path, fault, cause):
    save(tmp_path, "in/z.png")
    Image.new("RGB", (3000, 3000)).save(tmp_path / "in/a.png")
    with subprocess.Popen(["gimp-anneal", "-r", "perona-malik iterations=2000", "--timeout=2", "-o", "out", "in"],
                          cwd=tmp_path, env=profile, stderr=subprocess.PIPE, text=True) as run:
        wait_for(lambda: list(tmp_path.glob("out/.anneal-*/a.png")), "the first draft")
        os.kill(int(subprocess.check_output(["pgrep", "-P", str(run.pid)])), fault)
        assert cause in run.communicate(timeout=120)[1]
    assert run.returncode == 1 and everything_in(tmp_path / "out") == ["z.png"]


def test_a_sound_file_that_cannot_be_read_is_not_called_corrupt(command, tmp_path):
    save(tmp_path, "a.jpg")
    jpeg = (tmp_path / "a.jpg").read_bytes()
    (tmp_path / "deep.jpg").write_bytes(jpeg.replace(b"\xff\xc0\0\x11\x08", b"\xff\xc1\0\x11\x0c"))
    (tmp_path / "lossless.jpg").write_bytes(jpeg.replace(b"\xff\xc0\0\x11", b"\xff\xc3\0\x11"))
    tifffile.imwrite(tmp_path / "complex.tif", np.zeros((8, 8), np.complex64))
    tifffile.imwrite(tmp_path / "mosaic.tif", PIXELS[..., 0], photometric="cfa")
    causes = {"deep.jpg": "12 bits", "lossless.jpg": "lossless", "complex.tif": "SampleFormat 6", "mosaic.tif": "32803"}
    lines = command("-o", "out", *causes).stderr.splitlines()
    assert len(lines) == 4 and all("cannot read this kind" in line for line in lines)
    assert all(cause in line for cause, line in zip(causes.values(), lines))


def test_a_full_disk_leaves_no_part_of_a_file(profile, command, tmp_path):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000000, 5000000))

    noise = np.random.default_rng(0).integers(0, 256, (1500, 1500, 3), np.uint8)
    for name in "a.bmp", "a.tif", "a.png", "a.ppm":
        Image.fromarray(noise).save(tmp_path / name)
    save(tmp_path, "small.png")
    result = subprocess.run(["gimp-anneal", "-r", "biased iterations=1 start=input", "-o", "out", "."],
                            cwd=tmp_path, env=profile, capture_output=True, text=True, preexec_fn=limit_file_size)
    assert result.stdout == "1 restored, 4 failed\n" and everything_in(tmp_path / "out") == ["small.png"]


def test_a_folder_that_cannot_be_written(command, tmp_path):
    save(tmp_path, "a.png")
    # Unlike a folder without permission, this one stops root too.
    result = command("-o", "/proc/self/", "a.png")
    assert result.returncode == 1 and "a.png: cannot write" in result.stderr


@pytest.mark.parametrize("ending, status", [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_run_leaves_nothing_behind_and_resumes(profile, command, tmp_path, ending, status):
    names = [f"{index}.png" for index in range(6)]
    save(tmp_path / "in", *names)
    recipe = ["-r", "perona-malik gamma=1 iterations=3000"]
    original = (tmp_path / "in/0.png").read_bytes()
    with subprocess.Popen(["gimp-anneal", *recipe, "-j2", "-o", "out", "in"], cwd=tmp_path, env=profile,
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        wait_for((tmp_path / "out/0.png").exists, "the first result")
        run.send_signal(ending)
    wait_for(lambda: not processes_in(tmp_path), "the workers to end", 10)
    done = len(list(tmp_path.glob("out/[0-9].png")))
    assert run.returncode == status and done < len(names)

    result = command(*recipe, "--skip-existing", "-o", "out", "in")
    assert result.stdout == f"{len(names) - done} restored, 0 failed, {done} skipped\n" and result.returncode == 0
    assert everything_in(tmp_path / "out") == names
    for name in names:
        assert (tmp_path / "in" / name).read_bytes() == original
        assert np.array_equal(Image.open(tmp_path / "out" / name), core.apply(recipe[1], PIXELS))


def test_a_huge_picture_is_refused_before_it_is_decoded(profile, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    save(tmp_path, "a.png", "a.bmp")
    png, bmp = (bytearray((tmp_path / name).read_bytes()) for name in ("a.png", "a.bmp"))
    png[16:24], bmp[18:26] = struct.pack(">II", 100000, 100000), struct.pack("<II", 100000, 100000)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    (tmp_path / "a.png").write_bytes(png)
    tifffile.imwrite(tmp_path / "a.tif", PIXELS)
    with tifffile.TiffFile(tmp_path / "a.tif", mode="r+b") as file:
        for side in "ImageWidth", "ImageLength":
            file.pages[0].tags[side].overwrite(100000)
    save(tmp_path, "a.jpg")
    jpeg = (tmp_path / "a.jpg").read_bytes()
    (tmp_path / "a.jpg").write_bytes(jpeg.replace(struct.pack(">HH", 150, 200), struct.pack(">HH", 65000, 65000)))
    (tmp_path / "a.bmp").write_bytes(bmp)
    for recipe, cause, count in [("restore", "megapixels, and the limit is 2000", 4),
                                 ("restore|" * 3000, "limit", 1),
                                 ("biased iterations=10001", "range", 1), ("deblur radius=9", "range", 1)]:
        result = subprocess.run(["gimp-anneal", "-r", recipe, "-o", "out", "a.png", "a.bmp", "a.tif", "a.jpg"],
                                cwd=tmp_path, env=profile, capture_output=True, text=True, preexec_fn=cap, timeout=120)
        assert result.returncode > 0 and result.stderr.count(cause) == count


def test_a_tree_is_mirrored_and_nothing_in_it_is_passed_over_silently(command, tmp_path):
    save(tmp_path / "in", "a.png", "1974/b.png", os.fsdecode(b"1974/\xe9t\xe9/c.png"), "out/old.png")
    (tmp_path / "in/notes.txt").write_text("Box 7")
    (tmp_path / "in/1974/again").symlink_to("..")
    result = command(*RECIPE, "-o", "flat", "in")
    assert result.stdout == "1 restored, 0 failed, 3 skipped\n" and "1974: left out" in result.stderr

    result = command(*RECIPE, "-R", "--format=tif", "--report=report", "-o", "in/out", "in")
    assert result.returncode == 0 and "notes.txt: left out" in result.stderr
    assert [name for name in everything_in(tmp_path / "in/out") if "." in name] == [
        "1974/b.tif", os.fsdecode(b"1974/\xe9t\xe9/c.tif"), "a.tif", "old.png"]
    lines = [json.loads(line) for line in (tmp_path / "report").read_text().splitlines()]
    assert sorted(line["status"] for line in lines) == ["restored"] * 3 + ["skipped"]
    assert sum(line.get("input_uri", "").endswith("/%E9t%E9/c.png") for line in lines) == 1


def test_gnu_parallel_and_rival_runs_share_a_folder(profile, tmp_path):
    names = [f"{year}/it's {index}.png" for year in ("1950 a", "1960") for index in range(2)]
    save(tmp_path / "scans", *names)
    documented = next(line for line in (core.SOURCE / "docs/batch.md").read_text().splitlines() if "| parallel" in line)
    commands = [documented.replace("--sshloginfile hosts", "--sshlogin 2/:"), "gimp-anneal -R -o out/scans scans"]
    runs = [subprocess.Popen(each, shell=True, cwd=tmp_path, env=profile, stderr=subprocess.PIPE, text=True)
            for each in commands]
    complaints = "".join(run.communicate(timeout=300)[1] for run in runs)
    assert all("exists" in line for line in complaints.splitlines() if line.startswith("gimp-anneal"))
    out = tmp_path / "out/scans"
    assert list(out.parent.iterdir()) == [out]
    assert everything_in(out) == everything_in(tmp_path / "scans")
    assert all(np.array_equal(Image.open(out / name), core.apply("restore", PIXELS)) for name in names)
    assert len((tmp_path / "report.jsonl").read_text().splitlines()) == len(names)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_recipe_from_notepad_in_a_german_locale(command, tmp_path, encoding):
    save(tmp_path, "a.png")
    (tmp_path / "recipe.txt").write_bytes("# Für Dias\r\nPerona_Malik  GAMMA=0,5 |\r\n shock\r\n".encode(encoding))
    result = command("-r", "@recipe.txt", "-o", "b.png", "a.png", **scriptfu.german_locale(tmp_path))
    assert result.returncode == 0 and "failed" not in result.stdout
    assert np.array_equal(Image.open(tmp_path / "b.png"), core.apply("perona-malik gamma=0.5 | shock", PIXELS))
