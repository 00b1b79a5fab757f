# SPDX-License-Identifier: GPL-3.0-or-later
"""The user deletes a layer in GIMP's window while a filter is reading it."""

import numpy as np
import pytest

import xcf
from desktop import PATIENCE, Desktop, wait_for
from harness import Gimp, assert_sound, batch, quote
from scenes import PRELUDE, guided, photo, stored

LARGE = stored(np.tile(photo(), (14, 6, 1)), "uint8")
SLOW = "kuwahara scale=1 radius=32"  # long, and reading all the while
OTHER = "(nth-layer image 1)"
CALLS = {
    "the layer": guided(SLOW, options="output=new-layer"),
    "its map": guided(SLOW, OTHER, detail="layer"),
}


def has_worked(process, ticks=100):
    return process and int((process / "stat").read_text().split()[13]) > ticks


@pytest.mark.parametrize("what", CALLS)
def test_is_an_error_that_leaves_the_rest_untouched(prefix, tmp_path, what):
    before, after = tmp_path / "before.xcf", tmp_path / "after.xcf"
    xcf.write(before, xcf.Picture([xcf.Layer(LARGE, name=name) for name in ("top", "bottom")]))
    cases = {
        "call": f"""(set! image (open-scene {quote(before)}))
            (set! layer (nth-layer image 0))
            (select-layer image layer)
            (gimp-display-new image)
            {CALLS[what]}""",
        "save": f"(save-xcf image {quote(after)})",
    }
    gimp = Gimp(prefix, tmp_path, "(check-updates no) (num-processors 1)")
    gimp.bind_keys({"layers-delete": "F7"})
    command, outcomes = gimp.script(cases, PRELUDE)

    with Desktop(gimp) as desktop:
        process = desktop.start_gimp("-s", "-c", *batch(command))
        wait_for(lambda: has_worked(gimp.plug_in_process()), "the filter at work")
        desktop.activate("before.*GIMP")
        desktop.keys("F7")
        process.wait(PATIENCE)

    assert "deleted" in outcomes()["call"].error()
    assert_sound(desktop.log)
    [layer] = xcf.read(after).layers
    assert layer.name == "bottom" and np.array_equal(layer.pixels, LARGE)
