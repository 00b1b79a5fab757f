# SPDX-License-Identifier: GPL-3.0-or-later
"""A call is one undo step. The PDB cannot undo, so this presses Ctrl+Z in GIMP's own window."""

import numpy as np

import xcf
from desktop import PATIENCE, Desktop, wait_for
from harness import GIMP_3, Gimp, batch, quote
from scenes import PRELUDE, guided, paint, photo, stored

CALLS = [
    paint("kuwahara"),
    guided("kuwahara", options="layers=all"),
    paint("xdog background=transparent"),
    guided("kuwahara", options="layers=all output=new-layer"),
]
if GIMP_3:
    CALLS.insert(0, paint("kuwahara", "layer (nth-layer image 1)"))


def test_each_call_is_one_undo_step(prefix, tmp_path):
    before, after, applied = (tmp_path / name for name in ("before.xcf", "after.xcf", "applied"))
    layers = [xcf.Layer(stored(values, "uint8")) for values in (photo(), photo()[::-1])]
    xcf.write(before, xcf.Picture(layers))
    body = f"""
        (set! image (open-scene {quote(before)}))
        (set! layer (nth-layer image 0))
        (gimp-display-new image)
        {" ".join(CALLS)}
        (gimp-displays-flush)
        (report {quote(applied)} 0 0)
        (while (= TRUE (car (gimp-image-is-dirty image))) (usleep 50000))
        (save-xcf image {quote(after)})"""
    gimp = Gimp(prefix, tmp_path, "(check-updates no)")
    command, outcomes = gimp.script({0: body}, PRELUDE)

    with Desktop(gimp) as desktop:
        process = desktop.start_gimp("-s", "-c", *batch(command))
        desktop.activate("before.*GIMP")
        wait_for(applied.exists, "the calls end")
        desktop.activate("before.*GIMP")
        desktop.keys("ctrl+z " * len(CALLS))
        process.wait(PATIENCE)

    outcomes()[0].value()
    for restored, layer in zip(xcf.read(after).layers, layers, strict=True):
        assert np.array_equal(restored.pixels, layer.pixels)
