import subprocess

import pytest


@pytest.fixture
def command(profile, tmp_path):
    """Runs the installed gimp-anneal in an empty folder."""

    def run(*arguments, stderr=subprocess.PIPE, **variables):
        return subprocess.run(
            ["gimp-anneal", *arguments], cwd=tmp_path, env=profile | variables, text=True, errors="replace",
            stdout=subprocess.PIPE, stderr=stderr, timeout=300)

    return run
