import re
import shutil

import pytest

import core
import scriptfu
from desktop import Desktop


@pytest.fixture(scope="session")
def running_desktop(tmp_path_factory):
    desktop = Desktop(scriptfu.make_profile(tmp_path_factory.mktemp("desktop")))
    yield desktop
    desktop.close()


@pytest.fixture
def desktop(running_desktop):
    """With no stored settings.  Any warning from the plug-in fails the test."""
    shutil.rmtree(running_desktop.folder / "anneal", ignore_errors=True)
    running_desktop.gimp.messages.clear()
    yield running_desktop
    if running_desktop.plug_in_runs():
        running_desktop.kill_plug_in()
    assert not [line for line in running_desktop.gimp.messages if re.search(r"\(anneal:\d+\)|anneal: fatal", line)]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    """Keeps a screenshot of each failure in the build folder."""
    yield
    if call.when == "call" and call.excinfo and "desktop" in item.funcargs:
        item.funcargs["desktop"].screenshot().save(core.BUILD / f"{item.name}.png")
