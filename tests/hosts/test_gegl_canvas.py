# SPDX-License-Identifier: GPL-3.0-or-later
"""The operations on the canvas of the real GIMP 2.10, through Tools > GEGL Operation."""

import numpy as np
import pytest
from PIL import Image

from desktop import Desktop, wait_for
from harness import GIMP_3, Gimp, quote
from stills import gegl_path, levels_apart, photo, still
from tables import FILTERS

pytestmark = pytest.mark.skipif(GIMP_3, reason="there, test_gimp_effects.py has the operations")

# The layer overhangs the canvas on every side.
LAYER = photo(400, 300)
CANVAS = np.s_[20:260, 30:350]
CHOOSER = np.s_[104:118, 914:1240]  # on the screen, with the dialog at 900, 30
GIMPRC = """
(default-view (show-layer-boundary no) (show-selection no))
(color-management (mode off))
(check-updates no)
(plug-in-path "${gimp_plug_in_dir}/plug-ins/file-png:${gimp_plug_in_dir}/plug-ins/script-fu")
"""
MENURC = """
(gtk_accel_path "<Actions>/tools/tools-gegl" "F5")
"""


def screen(desktop):
    return np.array(Image.fromarray(desktop.grab()).convert("RGBA"))


def locate(picture, shown):
    """Where exactly this picture is within `shown`, as a slice; or None."""
    height, width, _ = picture.shape
    for y, x in np.argwhere((shown == picture[0, 0]).all(axis=2)):
        place = np.s_[y : y + height, x : x + width]
        if np.array_equal(shown[place], picture):
            return place
    return None


@pytest.fixture
def desktop(prefix, tmp_path):
    """A screen on which GIMP shows the layer."""
    Image.fromarray(LAYER).save(tmp_path / "photo.png")
    gimp = Gimp(None, tmp_path, GIMPRC)
    gimp.env["GEGL_PATH"] = gegl_path(prefix)
    (gimp.profile / "menurc").write_text(MENURC)
    (gimp.profile / "sessionrc").write_text(
        '(session-info "toplevel" (factory-entry "gimp-operation-tool-dialog") (position 900 0))'
        '(session-info "toplevel" (factory-entry "gimp-empty-image-window") (position 0 0)'
        " (size 600 500)) (single-window-mode no) (hide-docks yes)"
    )
    script = f"""(let ((image (car (gimp-file-load 1 {quote(tmp_path / "photo.png")} ""))))
        (gimp-image-resize image 320 240 -30 -20)
        (gimp-image-clean-all image)
        (gimp-display-new image))"""

    with Desktop(gimp, "1400x1000") as desktop:
        desktop.start_gimp("-s", "-c", "-b", script)
        yield desktop
        Image.fromarray(desktop.grab()).save(tmp_path / "last.png")


def test_preview_then_apply(desktop):
    canvas = wait_for(lambda: locate(LAYER[CANVAS], screen(desktop)), "the photo")

    def await_canvas(picture, what):
        wait_for(lambda: levels_apart(screen(desktop)[canvas], picture) <= 1, what)

    def next_entry():
        """Chooses it, and returns the left end of the chooser, where GEGL's own have an icon."""
        before = screen(desktop)[CHOOSER]
        desktop.keys("Down")
        wait_for(lambda: (screen(desktop)[CHOOSER] != before).any(), "the next entry")
        return screen(desktop)[CHOOSER][:, :12]

    desktop.activate("photo")
    desktop.keys("F5")
    desktop.xdotool("windowmove", "--sync", desktop.activate("GEGL Operation"), 900, 30)
    # The dialog may still be unpainted, so at first a change is not enough: it has to be text.
    desktop.keys("Down")
    wait_for(lambda: np.ptp(desktop.grab()[CHOOSER]) > 100, "the first entry")
    icon = next_entry()
    while (next_entry() == icon).all():
        pass

    recipes = {"Recipe": "kuwahara", "Recipe - With Maps": "kuwahara"}
    for name, table in FILTERS.items():
        recipes[table["label"]] = name
        if table["maps"]:
            recipes[table["label"] + " - With Maps"] = name
    for number, title in enumerate(sorted(recipes)):
        if number > 0:
            next_entry()
        await_canvas(still(LAYER, recipes[title])[CANVAS], title)

    previewed = screen(desktop)[canvas]
    desktop.keys("alt+o")
    desktop.activate(r"^\*.*photo")  # the title marks the image as changed

    # After undoing and redoing, the canvas can only show the layer's own pixels.
    desktop.keys("ctrl+z")
    wait_for(lambda: (screen(desktop)[canvas] == LAYER[CANVAS]).all(), "the photo again")
    desktop.keys("ctrl+y")
    await_canvas(previewed, "the previewed picture")
    assert "flowpaint" not in desktop.log and "CRITICAL" not in desktop.log, desktop.log
