# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenes: a picture goes into GIMP, some Script-Fu works on it, and it comes back."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import xcf
from harness import GIMP_3, PHOTOS, Outcome, assert_sound, load, quote
from tables import FILTERS

PRELUDE_2 = """
(define (load-xcf file) (car (gimp-xcf-load 0 file file)))
(define (save-xcf image file) (gimp-xcf-save 0 image (nth-layer image 0) file file))
(define listed cadr)
(define select-layer gimp-image-set-active-layer)
(define (new-group image) (car (gimp-layer-group-new image)))
(define (copy-of layer) (car (gimp-layer-copy layer FALSE)))
(define (float-selection image layer) (car (gimp-selection-float layer 0 0)))
"""
PRELUDE_3 = """
(define (load-xcf file) (car (gimp-xcf-load RUN-NONINTERACTIVE file)))
(define (save-xcf image file) (gimp-xcf-save RUN-NONINTERACTIVE image file))
(define listed car)
(define (select-layer image layer) (gimp-image-set-selected-layers image (vector layer)))
(define (new-group image) (car (gimp-group-layer-new image "")))
(define (copy-of layer) (car (gimp-layer-copy layer)))
(define (float-selection image layer)
  (gimp-edit-copy (vector layer))
  (vector-ref (car (gimp-edit-paste layer FALSE)) 0))
"""
PRELUDE = PRELUDE_3 if GIMP_3 else PRELUDE_2
PRELUDE += """
(define (open-scene file) (let ((image (load-xcf file))) (gimp-image-clean-all image) image))
(define (close-scene image file)
  (let ((dirty (car (gimp-image-is-dirty image))))
    (save-xcf image file)
    (gimp-image-delete image)
    dirty))
(define (nth-layer image n) (vector-ref (listed (gimp-image-get-layers image)) n))
(define (named image name) (car (gimp-image-get-layer-by-name image name)))
(define (channel-of image) (vector-ref (listed (gimp-image-get-channels image)) 0))
(define (mask-of layer) (car (gimp-layer-get-mask layer)))
(define (group-of image layer)
  (let ((group (new-group image)))
    (gimp-item-set-name group "group")
    (gimp-image-insert-layer image group 0 0)
    (gimp-image-reorder-item image layer group 0)
    group))
(define image #f)
(define layer #f)
"""


def photo():
    """Small, of odd size, and more than one of GIMP's tiles each way."""
    return load(PHOTOS / "coffee.png")[60:201, 70:519]


def stored(values, dtype="float32"):
    """Values from 0 to 1 as a precision holds them."""
    if np.dtype(dtype).kind == "f":
        return values.astype(dtype)
    return np.rint(values * np.iinfo(dtype).max).astype(dtype)


def unit(pixels):
    """The reverse of stored()."""
    return pixels / np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else pixels.astype(float)


def flat(values, dtype="float32", **options):
    """A picture of one layer."""
    return xcf.Picture([xcf.Layer(stored(values, dtype))], **options)


def target(drawable):
    """A drawable as the procedures take it."""
    return f"(vector {drawable})" if GIMP_3 else drawable


def own_procedure(mode, settings="", name="kuwahara", drawable="layer"):
    """A call of a filter's own procedure with every typed argument at its default."""
    spell = {"choice": quote, "color": quote, "bool": str.upper}
    rows = [row for row in FILTERS[name]["settings"] if row["main"]]
    typed = " ".join(spell.get(row["type"], str)(row["default"]) for row in rows)
    return f"(plug-in-flowpaint-{name} {mode} image {target(drawable)} {typed} {quote(settings)})"


def paint(recipe, drawable="layer"):
    return f"(plug-in-flowpaint RUN-NONINTERACTIVE image {target(drawable)} {quote(recipe)})"


def guided(recipe, drawable="layer", detail=-1, flow=-1, texture=-1, options=""):
    return (
        f"(plug-in-flowpaint-guided RUN-NONINTERACTIVE image {target(drawable)} {quote(recipe)} "
        f"{detail} {flow} {texture} {quote(options)})"
    )


@dataclass
class Result:
    outcome: Outcome
    touched: bool  # whether anything entered the undo history
    file: Path

    def picture(self):
        """The picture after a scene that succeeded."""
        self.outcome.value()
        return xcf.read(self.file)

    def values(self):
        """Its top layer, from 0 to 1."""
        return unit(self.picture().layers[0].pixels)

    def effects(self):
        """The recipes of its layer effects."""
        self.outcome.value()
        return xcf.effects(self.file)

    def refusal(self):
        """The error of a scene that failed without leaving a trace."""
        assert not self.touched
        return self.outcome.error()


def play(gimp, scenes, **options):
    """Each scene is (picture, Scheme), in which `image` and `layer`, its top one, are defined.
    All run in one start of GIMP, in order."""
    folder = Path(tempfile.mkdtemp(prefix="scenes-", dir=gimp.home))
    inputs, outputs, cases = {}, {}, {}
    for number, (key, (picture, body)) in enumerate(scenes.items()):
        if id(picture) not in inputs:
            inputs[id(picture)] = folder / f"{number}-before.xcf"
            xcf.write(inputs[id(picture)], picture)
        outputs[key] = folder / f"{number}-after.xcf"
        cases[key, "run"] = (
            f"(set! image (open-scene {quote(inputs[id(picture)])}))"
            f"(set! layer (nth-layer image 0)) {body}"
        )
        cases[key, "close"] = f"(close-scene image {quote(outputs[key])})"
    outcomes = gimp.run_cases(cases, PRELUDE, **options)
    assert_sound(gimp.log)
    return {
        key: Result(outcomes[key, "run"], outcomes[key, "close"].value() != "0", outputs[key])
        for key in scenes
    }
