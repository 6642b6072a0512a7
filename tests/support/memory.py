"""Watches how much memory the plug-in and the command take."""
import re
import subprocess
import threading
import time
from pathlib import Path

import numpy as np


def status_bytes(pid, field):
    """0 once the process has gone."""
    try:
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])
    except (OSError, TypeError):
        return 0


def family(pid):
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return []
    return [pid] + [each for child in children for each in family(child)]


def follow_memory(command):
    """Over time, in MB: the most that the peaks of the command and all that it started have added up to."""
    totals = []
    with subprocess.Popen(command) as run:
        while run.poll() is None:
            totals.append(sum(status_bytes(pid, "VmHWM") for pid in family(run.pid)) / 1e6)
            time.sleep(0.005)
    return np.maximum.accumulate(totals)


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
