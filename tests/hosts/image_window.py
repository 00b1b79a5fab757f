# SPDX-License-Identifier: GPL-3.0-or-later
"""GIMP's own window on a picture, with keys for the menu entries that the dialog's tests need."""

import re

import xcf
from desktop import wait_for
from harness import GIMP_3

KEYS = {
    "layers-select-top": "F3",
    "layers-select-bottom": "F4",
    "plug-in-flowpaint-kuwahara": "F5",
    "layers-delete": "F7",
}


class ImageWindow:
    """Its title shows a star while there are unsaved changes."""

    def __init__(self, desktop, picture):
        self.desktop, self.file = desktop, desktop.home / "photo.xcf"
        xcf.write(self.file, picture)
        desktop.gimp.bind_keys(KEYS)
        self.process = desktop.start_gimp("-s", "-c", self.file)
        self.id = desktop.activate("photo.*GIMP")

    def keys(self, names, until=""):
        """Presses them, and waits for the title to match `until`."""
        self.desktop.xdotool("windowactivate", "--sync", self.id)
        self.desktop.keys(names)
        wait_for(lambda: re.search(until, self.desktop.xdotool("getwindowname", self.id)), until)

    def open_first_entry(self):
        """That of Filters > Flowpaint. It has no access key, and comes last or soon after Web."""
        steps = [("End Right", 2)] if GIMP_3 else [("w", 2), ("Left Down Down Right", 2)]

        def count_windows():
            return len(self.desktop.xdotool("search", "--onlyvisible", "--class", "gimp").split())

        before = count_windows()
        for keys, menus in [("alt+r", 1), *steps]:
            self.desktop.keys(keys)
            wait_for(lambda menus=menus: count_windows() == before + menus, "the menu")
        self.desktop.keys("Return")

    def await_plug_in(self):
        wait_for(lambda: not self.desktop.gimp.plug_in_process(), "the plug-in end")
        # GIMP 3.0 may hang up before a plug-in says goodbye.
        log = self.desktop.log
        assert not re.search(r"flowpaint:(?!.*gimp_flush)|Flowpaint|fatal error", log), log

    def save(self):
        self.await_plug_in()
        self.keys("ctrl+s", until="^photo")
        return xcf.read(self.file).layers[0].pixels
