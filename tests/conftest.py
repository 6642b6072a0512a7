import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
import scriptfu  # noqa: E402


def pytest_configure(config):
    for version in 2, 3:
        config.addinivalue_line("markers", f"gimp{version}: only for GIMP {version}")


def pytest_collection_modifyitems(items):
    other = "gimp3" if scriptfu.GIMP_VERSION == 2 else "gimp2"
    items[:] = [item for item in items if not item.get_closest_marker(other)]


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
