# SPDX-License-Identifier: GPL-3.0-or-later
"""A private X screen with a window manager, on which GIMP runs and is worked as by a user."""

import os
import queue
import re
import signal
import subprocess
import threading
import time
from contextlib import ExitStack, suppress

import numpy as np
from PIL import ImageGrab

from harness import batch

PATIENCE = 120  # seconds
DIALOG_TITLE = "Flowpaint$"


def wait_for(find, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, f"never saw {what}"
        time.sleep(0.05)
    return found


def end_group(process):
    """GIMP's handler for SIGTERM can deadlock. The X server needs its own, to remove its socket."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGTERM if process.args[0] == "Xvfb" else signal.SIGKILL)


class Desktop(ExitStack):
    """Use it in a `with` statement. It can stand in for the harness's Gimp that it is given."""

    def __init__(self, gimp, size="1366x768"):
        super().__init__()
        self.gimp, self.home, self.log = gimp, gimp.home, ""
        self.env = gimp.env | {
            "G_MESSAGES_DEBUG": "flowpaint-ui",
            "GSETTINGS_BACKEND": "memory",
            "GTK_IM_MODULE": "gtk-im-context-simple",
            "NO_AT_BRIDGE": "1",
        }
        self.events = queue.Queue()
        # Without -r, a key repeats if xdotool is held up between its press and its release.
        screen = ["-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset", "-r"]
        server = self.start("Xvfb", "-displayfd", "1", *screen, stdout=subprocess.PIPE)
        self.env["DISPLAY"] = ":" + server.stdout.readline().strip()
        self.start("openbox", stderr=subprocess.DEVNULL)
        wait_for(lambda: self.xdotool("get_num_desktops"), "the window manager")

    def start(self, *command, **options):
        options = {"stdin": subprocess.DEVNULL, "errors": "replace"} | options
        process = subprocess.Popen(command, env=self.env, start_new_session=True, **options)
        self.enter_context(process)
        self.callback(end_group, process)
        return process

    def start_gimp(self, *arguments):
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        process = self.start("gimp", "-n", "-d", "-f", *arguments, **output)
        threading.Thread(target=self.listen, args=[process.stdout], daemon=True).start()
        return process

    def listen(self, lines):
        with suppress(ValueError):  # closed on the way out
            for line in lines:
                if "flowpaint-ui-DEBUG" in line:
                    self.events.put((time.time(), line))
                else:
                    self.log += line
        self.events.put((0, None))

    def run_cases(self, cases, prelude="", *, user):
        """As Gimp.run_cases(), while `user` works the dialogs that the cases open."""
        command, outcomes = self.gimp.script(cases, prelude)
        process = self.start_gimp("-i", *batch(command))
        user()
        process.wait(PATIENCE)
        return outcomes()

    def hear(self, pattern):
        """Waits for the dialog to log something, and returns the time at which it did."""
        while True:
            when, line = self.events.get(timeout=PATIENCE)
            assert line, f"GIMP ended before {pattern}:\n{self.log}"
            if re.search(pattern, line):
                return when

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        done = subprocess.run(command, env=self.env, capture_output=True, timeout=PATIENCE)
        return done.stdout.decode().strip()

    def windows(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title).split()

    def activate(self, title):
        window = wait_for(lambda: self.windows(title), title)[0]
        self.xdotool("windowactivate", "--sync", window)
        return window

    def keys(self, names):
        self.xdotool("key", *names.split())

    def point(self, window, x, y, *more):
        """Moves the mouse to a place in the window; what is negative counts from its far side."""
        lines = self.xdotool("getwindowgeometry", "--shell", window).split()
        size = {name: int(value) for name, value in (line.split("=") for line in lines)}
        self.xdotool("mousemove", "--window", window, x % size["WIDTH"], y % size["HEIGHT"], *more)

    def await_dialog(self, showing=""):
        self.hear(f"showing original.*{showing}")
        return self.activate(DIALOG_TITLE)

    def close_dialog(self, key):
        self.keys(key)
        self.hear("closing")

    def grab(self):
        return np.array(ImageGrab.grab(xdisplay=self.env["DISPLAY"]).convert("RGB"))

    def clipboard(self):
        command = ["xclip", "-o", "-selection", "clipboard"]
        return subprocess.run(command, env=self.env, capture_output=True, text=True).stdout

    def paste(self, text):
        quiet = {"stdin": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        owner = self.start("xclip", "-quiet", "-selection", "clipboard", **quiet)
        owner.stdin.write(text)
        owner.stdin.close()
        wait_for(lambda: self.clipboard() == text, "the clipboard")
        self.keys("ctrl+v")
