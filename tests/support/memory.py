"""Watches how much memory the plug-in takes."""
import re
import subprocess
import threading
from pathlib import Path


def status_bytes(pid, field):
    """0 once the process has gone."""
    try:
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])
    except (OSError, TypeError):
        return 0


def plug_ins_of(session):
    return subprocess.run(["pgrep", "-s", str(session), "-x", "anneal"], capture_output=True, text=True).stdout.split()


class MemoryWatch:
    """Within `with`, follows the plug-ins of a GIMP.  `peak` is in bytes."""

    def __init__(self, session):
        self.session, self.peak, self.ended = session, 0, threading.Event()
        self.thread = threading.Thread(target=self.follow)

    def follow(self):
        while not self.ended.wait(0.1):
            for pid in plug_ins_of(self.session):
                while (size := status_bytes(pid, "VmHWM")) and not self.ended.wait(0.02):
                    self.peak = max(self.peak, size)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.ended.set()
        self.thread.join()
