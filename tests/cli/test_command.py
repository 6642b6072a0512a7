"""The gimp-anneal command, as installed by `make install-user`."""
import os
import subprocess

import numpy as np
import pytest
from PIL import Image

import core
import scriptfu
from pictures import scene, to_bytes

PIXELS = to_bytes(scene(70, 50, 3, 15))


@pytest.fixture(autouse=True)
def picture(tmp_path):
    Image.fromarray(PIXELS).save(tmp_path / "a.png")


@pytest.fixture
def counted_gimp(tmp_path):
    """A GIMP that leaves a line in the file `starts` each time."""
    wrapper = tmp_path / "counted-gimp"
    wrapper.write_text(f'#!/bin/sh\necho >>starts\nexec {scriptfu.CONSOLE} "$@"\n')
    wrapper.chmod(0o755)
    return str(wrapper)


def test_help_version_and_list(command):
    assert "--recipe" in command("--help").stdout
    assert command("--version").stdout.startswith("gimp-anneal 1.")
    for line in command("--list").stdout.splitlines():
        assert "preset=" in command("--help", line.split()[0]).stdout
    assert "gamma=0.9" in command("--help", "perona-malik").stdout


@pytest.mark.parametrize("arguments, cause", [
    (["-r", "biased alhpa=1", "-o", "out", "a.png"], 'did you mean "alpha"'),
    (["a.png"], "no output"),
    (["-o", "out"], "no input"),
    (["-r", "inpaint", "-o", "out", "a.png"], "selection"),
    (["-r", "@gone.txt", "-o", "out", "a.png"], "gone.txt"),
    (["-r", "@/dev/zero", "-o", "out", "a.png"], "longer than the limit"),
    (["--quality=0", "-o", "out", "a.png"], "from 1 to 100"),
    (["--format=gif", "-o", "out", "a.png"], "cannot be saved"),
    (["--format=/../x.png", "-o", "out", "a.png"], "cannot be saved"),
    (["--format=tif", "-o", "b.png", "a.png"], "contradict"),
    (["--format=tif", "-o", "out", "a.png", "a.jpg"], "would both be saved as"),
    (["--report=soft.png", "-o", "out", "a.png"], "not a report"),
    (["--froce"], "Unknown option"),
    (["-o", "b.png", "a.png", "c.png"], "must name a folder"),
    (["-o", "out", "a.png", "other/a.png"], "would both be saved as"),
    (["--force", "-o", ".", "a.png"], "would overwrite the input"),
    (["--force", "-o", "hard.png", "a.png"], "would overwrite the input"),
    (["--force", "-o", "soft.png", "a.png"], "would overwrite the input"),
])
def test_mistakes_are_refused_before_gimp_starts(command, counted_gimp, tmp_path, arguments, cause):
    os.link(tmp_path / "a.png", tmp_path / "hard.png")
    (tmp_path / "soft.png").symlink_to("a.png")
    result = command(*arguments, ANNEAL_GIMP=counted_gimp)
    assert result.returncode == 2 and cause in result.stderr
    assert not (tmp_path / "starts").exists()


def test_one_gimp_serves_all_files_and_a_bad_one_is_named(command, counted_gimp, tmp_path):
    names = ['b "1" \\ $x (y) [z] %20.png', "-c.png", "фото.png", os.fsdecode(b"latin-\xe9.png")]
    names += [name.replace("png", "bmp") for name in names]
    for name in names:
        Image.fromarray(PIXELS).save(tmp_path / name)
    (tmp_path / "bad.png").write_text("not a picture")
    result = command("-r", "perona-malik", "-o", "out", "--", "bad.png", "gone.png", *names, ANNEAL_GIMP=counted_gimp)
    assert result.returncode == 1 and "bad.png" in result.stderr and "gone.png" in result.stderr
    assert result.stdout == "8 restored, 2 failed\n" and len(result.stderr.splitlines()) == 2
    assert (tmp_path / "starts").read_text() == "\n"
    assert sorted(os.listdir(tmp_path / "out")) == sorted(names)
    for name in names:
        assert np.array_equal(Image.open(tmp_path / "out" / name), core.apply("perona-malik", PIXELS))


def test_an_output_is_replaced_only_by_force(command, tmp_path):
    (tmp_path / "b.png").write_text("precious")
    assert "already exists" in command("-o", "b.png", "a.png").stderr
    assert (tmp_path / "b.png").read_text() == "precious"
    assert command("--force", "-o", "b.png", "a.png").returncode == 0
    assert np.array_equal(Image.open(tmp_path / "b.png"), core.apply("restore", PIXELS)), "the default recipe"


def test_progress_shows_on_a_terminal(command):
    screen, terminal = os.openpty()
    assert command("-o", "b.png", "a.png", stderr=terminal).returncode == 0
    assert b"[1/1] 100 %  a.png" in os.read(screen, 65536)


def test_a_missing_gimp_or_plug_in_stops_only_the_files_that_need_it(command, tmp_path):
    Image.fromarray(PIXELS).save(tmp_path / "a.bmp")
    result = command("-o", "out", "a.bmp", "a.png", ANNEAL_GIMP="no-such-gimp")
    assert result.returncode == 1 and "cannot start GIMP" in result.stderr and os.listdir(tmp_path / "out") == ["a.png"]
    result = command("-o", "b.bmp", "a.png", ANNEAL_GIMP="true")
    assert result.returncode == 2 and "did not run the Anneal plug-in" in result.stderr


@pytest.mark.parametrize("targets", [("install", "uninstall"), ("install-user", "uninstall-user")])
def test_uninstalling_removes_what_was_installed(tmp_path, targets):
    root = tmp_path / "root"
    environment = {"PATH": os.environ["PATH"], "HOME": str(root), "DESTDIR": str(root)}
    files = []
    for target in targets:
        subprocess.run(["make", "-C", core.BUILD, target], env=environment, check=True, capture_output=True)
        files.append({path.name for path in root.rglob("*") if path.is_file()})
    assert {"anneal", "gimp-anneal", "anneal-gegl.so", "gimp-anneal.mo", "dust.html"} <= files[0] and not files[1]
