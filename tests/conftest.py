import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
import scriptfu  # noqa: E402


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    return scriptfu.make_profile(tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="session")
def running_gimp(profile):
    gimp = scriptfu.Gimp(profile)
    yield gimp
    gimp.close()


@pytest.fixture
def gimp(running_gimp):
    """GIMP with no display, so that any attempt at a window fails."""
    running_gimp.messages.clear()
    yield running_gimp
    assert not [line for line in running_gimp.messages if "anneal" in line and "CRITICAL" in line or "crashed" in line]
