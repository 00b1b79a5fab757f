# SPDX-License-Identifier: GPL-3.0-or-later
"""Every filter in real GIMP, on the inputs that have broken other tools of this kind.

None of this has a display, so none of it can have opened a dialog.
"""

import numpy as np
import pytest

import xcf
from harness import psnr, quote
from scenes import flat, guided, paint, photo, play, stored, target, unit
from tables import FILTERS

PHOTO = photo()
HEIGHT, WIDTH, _ = PHOTO.shape
STEP = 1 / 255
ROWS, COLUMNS = np.mgrid[:HEIGHT, :WIDTH]
RADIUS = np.hypot(ROWS - 70, COLUMNS - 200)
DISC = RADIUS < 50
PLAIN = np.broadcast_to([0.8, 0.7, 0.6], PHOTO.shape)
CORNER = np.s_[37:, 301:]
BROKEN = {(20, 30): np.nan, (90, 200): np.inf, (100, 400): -np.inf}

every_filter = pytest.mark.parametrize("name", FILTERS)


def with_pixels(changes):
    values = PHOTO.copy()
    for place, value in changes:
        values[place] = value
    return flat(values)


def cut_out(visible, hidden):
    return flat(np.dstack([np.where(DISC[..., None], visible, hidden), DISC]))


def large_photo():
    """Four megapixels, for an automatic scale of 2, of which little is selected."""
    selection = np.zeros((2000, 2000, 1), np.uint8)
    selection[:HEIGHT, :WIDTH] = 255
    values = np.zeros((2000, 2000, 3))
    values[:HEIGHT, :WIDTH] = PHOTO
    return flat(values, "uint8", selection=selection)


def typed_call(name):
    """The filter's own procedure with each typed argument off its default; and that as a recipe."""
    arguments, pairs = [], []
    for row in (row for row in FILTERS[name]["settings"] if row["main"]):
        value = row["default"]
        if row["name"] == "scale":
            value = 1.5
        elif row["type"] in ("real", "int", "seed"):
            low, high = row["slider"]
            value = low + (high - low) / 4 if row["type"] == "real" else low + 1
        elif row["type"] == "choice":
            value = next(choice for choice in row["choices"] if choice != value)
        elif row["type"] == "color":
            value = "#804020"
        else:
            value = "false" if value == "true" else "true"
        pairs.append(f"{row['name']}={value}")
        if row["type"] in ("choice", "color"):
            value = quote(value)
        arguments.append(str(value).upper() if row["type"] == "bool" else str(value))
    typed = " ".join([target("layer"), *arguments])
    call = f'(plug-in-flowpaint-{name} RUN-NONINTERACTIVE image {typed} "")'
    return call, " ".join([name, *pairs])


@pytest.fixture(scope="module")
def results(gimp):
    selection = np.zeros((HEIGHT, WIDTH, 1), np.float32)
    selection[CORNER] = 1
    pictures = {
        "plain": flat(PHOTO),
        "8-bit": flat(PHOTO, "uint8"),
        "16-bit": flat(PHOTO, "uint16"),
        "grey": flat(PHOTO[..., 1:2]),
        "grey as RGB": flat(PHOTO[..., [1, 1, 1]]),
        "hot pixel": with_pixels([((70, 10), 1e6)]),
        "out of range": with_pixels([(np.s_[30:60, 50:90], -1), (np.s_[50:90, 80:130], 4)]),
        "not numbers": with_pixels(BROKEN.items()),
        "on black": cut_out(PHOTO, 0),
        "on green": cut_out(PHOTO, [0, 1, 0]),
        "one colour": flat(PLAIN),
        "one colour cut out": cut_out(PLAIN, 0),
        "offset": xcf.Picture([xcf.Layer(stored(PHOTO), (-131, 17))], size=(200, 100)),
        "selection": flat(PHOTO, selection=selection),
        "one pixel": flat(PHOTO[:1, :1], "uint8"),
    }
    large, crop = large_photo(), f"(gimp-image-crop image {WIDTH} {HEIGHT} 0 0)"
    white, stripes = np.ones_like(PHOTO), np.dstack([(ROWS + COLUMNS) // 6 % 2] * 3)
    maps = xcf.Picture([xcf.Layer(stored(values)) for values in (PHOTO, white, stripes)])
    scenes = {}
    for name, table in FILTERS.items():
        scenes |= {(name, key): (picture, paint(name)) for key, picture in pictures.items()}
        scenes[name, "automatic"] = (large, paint(name) + crop)
        scenes[name, "scale 2"] = (large, paint(f"{name} scale=2") + crop)
        call, recipe = typed_call(name)
        scenes[name, "typed"] = (pictures["plain"], call)
        scenes[name, "as typed"] = (pictures["plain"], paint(recipe))
        for kind in table["maps"]:
            layer = f"(nth-layer image {1 if kind == 'detail' else 2})"
            scenes[name, kind] = (maps, guided(name, **{kind: layer}))
    return play(gimp, scenes)


def difference(a, b):
    assert a.shape == b.shape
    return np.abs(a - b).max()


@every_filter
def test_changes_the_picture(results, name):
    assert results[name, "plain"].touched
    assert 3 < psnr(results[name, "plain"].values(), PHOTO) < 45


@every_filter
def test_own_procedure_equals_the_recipe(results, name):
    typed = results[name, "typed"].values()
    assert difference(typed, results[name, "as typed"].values()) < 1e-6
    assert difference(typed[..., :3], results[name, "plain"].values()) > STEP


@every_filter
def test_keeps_its_precision(results, name):
    exact = results[name, "plain"].values().clip(0, 1)
    assert psnr(results[name, "8-bit"].values(), exact) > 45
    deep = results[name, "16-bit"].values()
    assert psnr(deep, exact) > 45
    assert np.quantile(np.abs(deep - exact), 0.95) < STEP / 20


@every_filter
def test_grey_equals_grey_in_rgb(results, name):
    coloured = results[name, "grey as RGB"].values()
    grey = results[name, "grey"].values()
    assert grey.shape == (HEIGHT, WIDTH, 1)
    # A filter may add colour of its own, which GIMP weighs into a grey between the channels.
    assert psnr(grey, grey.clip(coloured.min(2)[..., None], coloured.max(2)[..., None])) > 45


@every_filter
def test_hot_pixel_has_no_distant_effect(results, name):
    hot = results[name, "hot pixel"].values()
    assert np.isfinite(hot).all()
    assert difference(hot[:, 250:], results[name, "plain"].values()[:, 250:]) < 1e-5


@every_filter
def test_values_out_of_range_stay_finite(results, name):
    assert np.isfinite(results[name, "out of range"].values()).all()


@every_filter
def test_nan_and_infinity_do_not_spread(results, name):
    finite = np.isfinite(results[name, "not numbers"].values()).all(axis=2)
    assert set(zip(*np.nonzero(~finite), strict=True)) <= set(BROKEN)


@every_filter
def test_cut_out_keeps_alpha_and_ignores_hidden_colour(results, name):
    black, green = results[name, "on black"].values(), results[name, "on green"].values()
    assert np.array_equal(black[..., 3], DISC)
    assert difference(black[DISC], green[DISC]) < 1e-5


@every_filter
def test_cut_out_has_no_fringe(results, name):
    rim = DISC & (RADIUS > 47)
    whole = results[name, "one colour"].values()[rim]
    assert difference(results[name, "one colour cut out"].values()[rim][:, :3], whole) <= STEP


@every_filter
def test_layer_beyond_the_canvas_stays_in_place(results, name):
    layer = results[name, "offset"].picture().layers[0]
    assert layer.offset == (-131, 17)
    assert difference(unit(layer.pixels), results[name, "plain"].values()) < 1e-5


@every_filter
def test_selection_at_the_border_equals_that_part_of_the_whole(results, name):
    expected = PHOTO.copy()
    expected[CORNER] = results[name, "plain"].values()[CORNER]
    assert difference(results[name, "selection"].values(), expected) <= STEP


@every_filter
def test_one_pixel(results, name):
    assert results[name, "one pixel"].values().shape == (1, 1, 3)


@every_filter
def test_automatic_scale_follows_the_layer_and_not_the_selection(results, name):
    automatic = results[name, "automatic"].values()
    assert difference(automatic, results[name, "scale 2"].values()) <= STEP
    assert psnr(automatic[:100, :400], results[name, "8-bit"].values()[:100, :400]) < 45


@pytest.mark.parametrize(
    ("name", "kind"), [(name, kind) for name, table in FILTERS.items() for kind in table["maps"]]
)
def test_each_map_reaches_the_filter(results, name, kind):
    assert difference(results[name, kind].values(), results[name, "plain"].values()) > 4 * STEP
