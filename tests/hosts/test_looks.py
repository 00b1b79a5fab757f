# SPDX-License-Identifier: GPL-3.0-or-later
"""Every look meets the marks of docs/looks.md on the sample photos, dim and grainy ones too."""

import functools
import itertools

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy import ndimage

import marks
from harness import PHOTOS
from stills import still
from tables import LOOKS

DRAWINGS = [
    name
    for name, look in LOOKS.items()
    if look["family"] in ("ink", "pencil") and not look["shows_colors"]
]
PORTRAITS = [name for name in LOOKS if "portrait" in name]

# The astronaut's head, enlarged to the size that a face has in a portrait. Model-labelled ellipses
# mark her face, and in it the brows, eyes and mouth, and the nose and the creases beside it.
HEAD, ZOOM = (140, 10, 310, 210), 3
FACE = [(182, 72, 268, 172)]
FEATURES = [(190, 86, 217, 107), (233, 89, 260, 110), (203, 138, 245, 156)]
NOSE = [(197, 108, 251, 150)]


def mask(ellipses):
    image = Image.new("F", (ZOOM * (HEAD[2] - HEAD[0]), ZOOM * (HEAD[3] - HEAD[1])))
    for box in ellipses:
        corners = [ZOOM * (edge - HEAD[i % 2]) for i, edge in enumerate(box)]
        ImageDraw.Draw(image).ellipse(corners, fill=1)
    return np.array(image)


def load(name, box, zoom=1):
    with Image.open(PHOTOS / name) as image:
        part = image.convert("RGB").crop(box)
    return np.array(part.resize((zoom * part.width, zoom * part.height), Image.Resampling.LANCZOS))


@functools.cache
def photo(name):
    match name.split():
        case ["face"]:
            return load("astronaut.png", HEAD, ZOOM)
        case ["coffee"]:
            return load("coffee.png", (60, 0, 508, 384))
        case ["dogs"]:
            return load("dogs.jpg", (160, 80, 608, 464))
        case ["wall", seed]:
            y, x = np.mgrid[:384, :384, :1][:2]
            return marks.with_grain(0.04 * x + 0.02 * y + [170, 130, 110], int(seed))
        case ["dark-skinned", "face"]:
            return marks.darkened(photo("face"), 2 * ndimage.gaussian_filter(mask(FACE), 8))
        case ["dim", subject]:
            return marks.darkened(photo(subject), 1.5)
        case ["grainy", subject]:
            return marks.with_grain(photo(subject), 0)


@functools.lru_cache(maxsize=16)
def result(look, name):
    return still(np.dstack([photo(name), np.full(photo(name).shape[:2], 255)]), f"look={look}")


def seen(look, name):
    """The lightness of a photo, and of what the look makes of it."""
    return marks.cie_lightness(photo(name)), marks.cie_lightness(result(look, name))


def check_any_look(look):
    assert np.abs(seen(look, "wall 1")[1] - seen(look, "wall 2")[1]).mean() <= 1.5, "jitter"
    likeness = [marks.likeness(*seen(look, name)) for name in ("face", "coffee", "dogs")]
    assert np.mean(likeness) >= 0.4
    assert marks.departure(*seen(look, "face")) >= 2

    faces = ("face", "dim face", "grainy face")
    kept = [marks.expression(*seen(look, name), mask(FEATURES)) for name in faces]
    mean, worst = (0.8, 0.65) if look in PORTRAITS else (0.55, 0.3)
    assert np.mean(kept) >= mean
    assert min(kept) >= worst


def check_drawing(look):
    subjects = ("face", "coffee", "dogs")
    lost = [marks.drowned(*seen(look, dim + name)) for name in subjects for dim in ("", "dim ")]
    shifts = [marks.tone_shift(seen(look, n)[1], seen(look, "dim " + n)[1]) for n in subjects]
    assert np.mean(lost) <= 0.02
    assert max(lost) <= 0.08
    assert np.mean(shifts) <= 15


def check_complexion(look):
    skin = mask(FACE) > mask(FEATURES)
    change = np.subtract(seen(look, "face"), seen(look, "dark-skinned face"))[:, skin].mean(1)
    assert change[1] / change[0] >= 0.5


def check_clean_skin(look):
    skin = mask(FACE) > mask(FEATURES + NOSE)
    for name in ("face", "dim face", "grainy face"):
        assert marks.stubble(seen(look, name)[1], skin) <= 0.015, name


@pytest.mark.parametrize("look", LOOKS)
def test_marks(look):
    check_any_look(look)
    if look in DRAWINGS:
        check_drawing(look)
    if look in PORTRAITS:
        check_complexion(look)
    if look in DRAWINGS and LOOKS[look]["filter"] == "lines":
        check_clean_skin(look)


def test_the_marks_catch_the_faults_that_looks_cure():
    face, dim = photo("face"), photo("dim coffee")
    opaque = [np.dstack([picture, np.full(picture.shape[:2], 255)]) for picture in (face, dim)]
    blurred, buried = still(opaque[0], "kuwahara"), still(opaque[1], "xdog preset=stencil")
    assert marks.departure(marks.cie_lightness(face), marks.cie_lightness(blurred)) < 2
    assert marks.drowned(marks.cie_lightness(dim), marks.cie_lightness(buried)) > 0.08


def test_looks_differ_as_thumbnails():
    def thumbnail(look):
        return np.dstack([marks.reduced(result(look, "dogs")[..., c], 3) for c in range(3)])

    small = {look: thumbnail(look) for look in LOOKS}
    for one, other in itertools.combinations(LOOKS, 2):
        assert np.abs(small[one] - small[other]).mean() >= 8, (one, other)
