"""GIMP with its windows on a virtual screen, worked by mouse and keyboard."""
import os
import subprocess
import time
from collections import namedtuple
from pathlib import Path

import numpy as np
from PIL import ImageGrab

import core
from scriptfu import GIMP_VERSION, PROFILE, Gimp

Widget = namedtuple("Widget", "name text tooltip x y width height sensitive focused focusable active")
# Shift+F6 does not reach a menu entry.
FREE_KEYS = 2, 3, 4, 5, 7, 9
SETTINGS = "(check-updates no)\n" + '(config-version "3.99.0")\n(show-welcome-dialog no)\n' * (GIMP_VERSION == 3)


def wait_for(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.02)
    return value


def bind_shortcuts(folder):
    """Gives each menu entry a key, as a user can; every entry has an icon of its name."""
    names = sorted(icon.stem for icon in (core.SOURCE / "icons").glob("*.svg"))
    modifiers = "ctrl", "shift", "ctrl+shift"
    keys = {name: (modifiers[i // 6], f"F{FREE_KEYS[i % 6]}") for i, name in enumerate(names)}
    file, start, entry = {2: ("menurc", "", 'gtk_accel_path "<Actions>/plug-in/'),
                          3: ("shortcutsrc", "(file-version 1)\n", 'action "')}[GIMP_VERSION]
    (folder / file).write_text(start + "".join(
        f'({entry}plug-in-anneal-{name}" "<{modifier.replace("+", "><")}>{key}")\n'
        for name, (modifier, key) in keys.items()))
    return {name: "+".join(key) for name, key in keys.items()}


class Desktop:
    def __init__(self, profile, size="1366x768", settings="", **variables):
        reader, writer = os.pipe()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writer), "-screen", "0", f"{size}x24", "-nolisten", "tcp"],
            pass_fds=[writer], **quiet)
        self.display = ":" + os.read(reader, 16).decode().strip()
        self.folder = Path(profile[PROFILE])
        self.listing = Path(profile[f"GIMP{GIMP_VERSION}_TEMPDIR"]) / "widgets"
        self.environment = profile | variables | {
            "DISPLAY": self.display, "GTK_MODULES": str(core.BUILD / ".libs" / f"inspector{GIMP_VERSION}.so"),
            "ANNEAL_WIDGETS": str(self.listing),
        }
        (self.folder / "gimprc").write_text(SETTINGS + settings)
        self.shortcuts = bind_shortcuts(self.folder)
        self.manager = subprocess.Popen(["openbox"], env=self.environment, **quiet)
        self.gimp = Gimp(self.environment, [
            "--no-splash", "--new-instance", "--no-data", "--no-fonts", "--console-messages"])
        assert not (self.folder / "gimprc~").exists(), "GIMP could not read its settings"
        self.shown = None
        self.scale = int(variables.get("GDK_SCALE", 1))

    def close(self):
        self.gimp.close()
        for process in self.manager, self.server:
            process.terminate()
            process.wait()

    def run(self, *command):
        return subprocess.run(
            list(map(str, command)), env=self.environment, check=True, capture_output=True, text=True,
            timeout=30).stdout

    def key(self, *keys):
        self.run("xdotool", "key", *keys)

    def type(self, text):
        self.run("xdotool", "type", "--", text)

    def show(self, image):
        """Makes it GIMP's one open image."""
        if self.shown and self.gimp.display_is_valid(self.shown):
            self.gimp.display_delete(self.shown)
        self.shown = self.gimp.display_new(image)
        self.gimp.displays_flush()

    def activate(self, title):
        def search():
            """xdotool fails if any window closes while it looks."""
            try:
                return self.run("xdotool", "search", "--sync", "--onlyvisible", "--name", title)
            except subprocess.CalledProcessError:
                return None

        window = wait_for(search, f"the window {title}").split()[-1]
        self.run("xdotool", "windowactivate", "--sync", window)
        return window

    def press_in_gimp(self, *keys):
        self.activate("GIMP$")
        time.sleep(0.2)
        self.key(*keys)

    def open_dialog(self, name):
        """Through the shortcut that `bind_shortcuts` gave its menu entry."""
        self.listing.unlink(missing_ok=True)
        self.press_in_gimp(self.shortcuts[name])
        wait_for(lambda: self.listing.exists() and self.widgets(), "the dialog")

    def plug_in_runs(self):
        found = subprocess.run(["pgrep", "-s", str(self.gimp.process.pid), "-x", "anneal"], capture_output=True)
        return found.returncode == 0

    def wait_for_end(self):
        wait_for(lambda: not self.plug_in_runs(), "the plug-in to end")

    def kill_plug_in(self):
        self.run("pkill", "-KILL", "-s", self.gimp.process.pid, "-x", "anneal")
        self.wait_for_end()

    def finish(self, key="alt+o"):
        self.key(key)
        self.wait_for_end()

    def read_listing(self):
        """A listing made after everything that was typed or clicked so far."""
        since = time.monotonic() + 0.03

        def fresh():
            lines = self.listing.read_text().splitlines()
            return int(lines[0].split()[0]) > since * 1e6 and lines

        return wait_for(fresh, "the dialog to answer")

    def widgets(self):
        rows = [line.split("\t") for line in self.read_listing()[1:]]
        return [Widget(*row[:3], *(self.scale * int(size) for size in row[3:7]), *map(int, row[7:])) for row in rows]

    def dismiss_message(self):
        self.find("GtkMessageDialog")
        widgets = self.widgets()
        box = widgets[[widget.name for widget in widgets].index("GtkMessageDialog"):]
        self.click(next(widget for widget in box if widget.name == "GtkButton"))

    def find(self, key, beside=None):
        """The first widget with that name, text or tooltip; or the first in the row of another."""

        def search():
            widgets = self.widgets()
            if beside:
                anchor = next(widget for widget in widgets if beside in widget[:3])
                widgets = [widget for widget in widgets if abs(widget.y - anchor.y) < anchor.height / 2]
            return next((widget for widget in widgets if key in widget[:3]), None)

        return wait_for(search, key, 30)

    def wait_for_status(self, start):
        return wait_for(lambda: (text := self.find("GtkProgressBar").text).startswith(start) and text, start)

    def settle(self):
        self.wait_for_status("Up to date")

    def point(self, widget, across=0.5, down=0.5):
        widget = self.find(widget) if isinstance(widget, str) else widget
        self.run("xdotool", "mousemove", int(widget.x + across * widget.width), int(widget.y + down * widget.height))

    def click(self, widget, across=0.5, down=0.5, button=1):
        self.point(widget, across, down)
        self.run("xdotool", "click", button)

    def drag(self, widget, start, end):
        self.point(widget, *start)
        self.run("xdotool", "mousedown", 1)
        self.point(widget, *end)
        self.run("xdotool", "mouseup", 1)

    def drag_slider(self, name, position):
        """With the button that takes the knob straight to the pointer."""
        self.click(f"{name} slider", position, button=2 if GIMP_VERSION == 2 else 1)

    def point_at_picture(self, pixels, x, y):
        """For a picture that the preview shows whole, at 100 %."""
        preview = self.find("preview")
        self.run("xdotool", "mousemove", preview.x + (preview.width - pixels.shape[1]) // 2 + x,
                 preview.y + (preview.height - pixels.shape[0]) // 2 + y)

    def click_picture(self, pixels, x, y):
        self.point_at_picture(pixels, x, y)
        self.run("xdotool", "click", 1)

    def enter(self, name, value):
        self.click(name, 0.3)
        self.key("ctrl+a")
        self.type(f"{value}\t")

    def screenshot(self, widget=None):
        box = widget and (widget.x, widget.y, widget.x + widget.width, widget.y + widget.height)
        return ImageGrab.grab(box, xdisplay=self.display)

    def preview(self):
        """The preview's pixels, once it is up to date."""
        self.settle()
        return np.asarray(self.screenshot(self.find("preview")))

    def start(self, name, pixels):
        """Opens the dialog on a new image; returns the image and its layer."""
        image, layer = self.gimp.open_pixels(pixels)
        self.show(image)
        self.open_dialog(name)
        return image, layer

    def recipe(self):
        return self.find("recipe").text

    def choose(self, combo, text):
        self.click(combo)
        self.key("Home", "Return")
        for _ in range(20):
            if self.find(combo).text == text:
                return
            self.click(combo, button=5)
        raise AssertionError(f"{combo} has no {text}")


def middle(pixels, width, height):
    """The part of a larger array that a smaller one is centred on."""
    top, left = (pixels.shape[0] - height) // 2, (pixels.shape[1] - width) // 2
    return pixels[top:top + height, left:left + width]
