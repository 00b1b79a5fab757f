# SPDX-License-Identifier: GPL-3.0-or-later
"""Layer effects in GIMP 3: made, saved, reopened and edited through the dialog, and undone."""

import numpy as np
import pytest

import xcf
from command_harness import ADOBE_RGB, icc_profile
from desktop import Desktop, wait_for
from harness import ROOT, Gimp, assert_sound, only_gimp_3, psnr, quote
from scenes import flat, own_procedure, paint, photo, play, stored, unit

pytestmark = only_gimp_3

PHOTO = photo()
HEIGHT, WIDTH, _ = PHOTO.shape
STEP = 1 / 255
# Its bristles are a pattern from the layer's corner, so they betray any shift or crop.
FIRST = "kuwahara radius=3 oil-paint"
SECOND = "kuwahara radius=9"
THIRD = "kuwahara radius=4"
INK = "kuwahara radius=2 xdog background=transparent"

DIALOG = own_procedure("RUN-INTERACTIVE")
REPEAT = own_procedure("RUN-WITH-LAST-VALS")
SHOW = '(gimp-image-insert-layer image (car (gimp-layer-new-from-visible image image "")) 0 0)'
DESELECT = "(gimp-selection-none image)"
SELECT_CORNER = "(gimp-image-select-rectangle image CHANNEL-OP-REPLACE 0 0 40 30)"
FEATHER = """(gimp-image-select-ellipse image CHANNEL-OP-REPLACE 90 20 250 100)
    (gimp-selection-feather image 40)"""
INVERT = '(gimp-drawable-append-new-filter layer "gegl:invert-gamma" "" LAYER-MODE-REPLACE 1.0)'
SHADOW = INVERT.replace("invert-gamma", "dropshadow")  # it makes the layer grow
INVERTED = "(gimp-drawable-invert layer FALSE)"


def reopen(file):
    return f"""(close-scene image {quote(file)})
        (set! image (open-scene {quote(file)})) (set! layer (nth-layer image 0))"""


def scripted_effect(recipe, opacity=1.0):
    return f"""(gimp-drawable-append-new-filter layer "flowpaint:recipe" "Mine" LAYER-MODE-REPLACE
        {opacity} "recipe" {quote(recipe)})"""


def selected_picture():
    """A layer that overhangs the canvas, under a feathered oval."""
    y, x = np.mgrid[:150, :400]
    oval = np.clip((70 - np.hypot((x - 230) / 2, y - 80)) / 20, 0, 1)[..., None]
    layer = xcf.Layer(stored(PHOTO, "uint8"), (-30, 9))
    return xcf.Picture([layer], size=(400, 150), selection=stored(oval, "uint8"))


def large_picture():
    """Its automatic scale is 1.5, and that of the selection alone would be 1."""
    values, selection = np.zeros((1500, 1500, 3)), np.zeros((1500, 1500, 1), np.uint8)
    values[:HEIGHT, :WIDTH], selection[20:120, 50:300] = PHOTO, 255
    return flat(values, "uint8", selection=selection)


PLAIN, SELECTED = flat(PHOTO, "uint8"), selected_picture()
CUT_OUT = flat(np.dstack([PHOTO, PHOTO[..., :1] > 0.5]), "uint8")
TWO = xcf.Picture([xcf.Layer(stored(PHOTO[:70], "uint8"), (0, y)) for y in (0, 70)], (WIDTH, 140))
MASKED = xcf.Picture([xcf.Layer(stored(PHOTO, "uint8"), mask=stored(PHOTO[..., 1:2], "uint8"))])
AWKWARD = {
    "selection": SELECTED,
    "large": large_picture(),
    "16-bit linear": flat(PHOTO**2.2, "uint16", linear=True),
    "grey": flat(PHOTO[..., 1:2], "uint8"),
    "profile": flat(PHOTO, "uint8", profile=icc_profile("Adobe RGB", ADOBE_RGB)),
}


def click_ok(desktop):
    """It is the last button at the foot of the window."""
    size = desktop.xdotool("getactivewindow", "getwindowgeometry").split()[-1]
    width, height = map(int, size.split("x"))
    window = desktop.xdotool("getactivewindow")
    desktop.xdotool("mousemove", "--window", window, width - 40, height - 26, "click", 1)
    desktop.hear("closing")


@pytest.fixture(scope="module")
def results(prefix, tmp_path_factory):
    """Each scene ends with a new top layer of what the image shows."""
    home = tmp_path_factory.mktemp("effects")
    again, scenes, acts = reopen(home / "saved.xcf"), {}, []

    def scene(key, picture, body, *dialogs):
        """For each dialog: what it opens with, another recipe to paste, and what else to do."""
        scenes[key] = (picture, body + SHOW)
        acts.extend(dialogs)

    both = "layer (nth-layer image 1)"
    scene("effect", PLAIN, DIALOG, ("", FIRST, "mouse"))
    scene("several", TWO, own_procedure("RUN-WITH-LAST-VALS", drawable=both))
    scene("mask", MASKED, own_procedure("RUN-WITH-LAST-VALS", drawable="(mask-of layer)"))
    for key, picture in AWKWARD.items():
        scene(key, picture, REPEAT)
        scene((key, "pixels"), picture, paint(FIRST))
    scene("reopened", SELECTED, REPEAT + DESELECT + again)
    stroke = (
        f"(gimp-pencil layer #(60 60 120 100)) (gimp-drawable-update layer 0 0 {WIDTH} {HEIGHT})"
    )
    scene("painted on", PLAIN, REPEAT + stroke)
    scene("edited", PLAIN, REPEAT + again + DIALOG, ("oil-paint", SECOND, ""))
    scene(
        "edited under a selection",
        SELECTED,
        scripted_effect(FIRST) + SELECT_CORNER + again + DIALOG,
        ("oil-paint", SECOND, ""),
    )
    scene(
        "edited, feathered",
        PLAIN,
        FEATHER + scripted_effect(FIRST) + DESELECT + DIALOG,
        ("oil-paint", SECOND, ""),
    )
    scene("faded", PLAIN, scripted_effect(FIRST, 0.5) + DIALOG, ("oil-paint", SECOND, ""))
    scene(
        "between others",
        PLAIN,
        INVERT + scripted_effect(FIRST) + INVERT + again + DIALOG,
        ("oil-paint", SECOND, ""),
    )
    scene("added", PLAIN, scripted_effect(FIRST) + DIALOG, ("oil-paint", SECOND, "alt+e"))
    scene("on a shadow", CUT_OUT, SHADOW + DIALOG, ("", THIRD, ""))
    scene("ink", PLAIN, DIALOG, ("", INK, ""))
    # "Merge" is remembered from here on.
    scene("merged", PLAIN, DIALOG, ("", FIRST, "alt+m"))
    scene(
        "replaced by pixels",
        SELECTED,
        scripted_effect(FIRST) + DESELECT + DIALOG,
        ("oil-paint", SECOND, ""),
    )
    for key, (picture, body) in {
        "first": (PLAIN, paint(FIRST)),
        "second": (PLAIN, paint(SECOND)),
        "both": (flat(PHOTO), paint(FIRST) + paint(SECOND)),
        "ink": (PLAIN, paint(INK)),
        "several": (TWO, paint(FIRST, both)),
        "second, selected": (SELECTED, paint(SECOND)),
        "feathered": (PLAIN, FEATHER + paint(SECOND)),
        "painted on": (PLAIN, stroke + paint(FIRST)),
        "on a shadow": (CUT_OUT, SHADOW + scripted_effect(THIRD)),
        "faded": (PLAIN, scripted_effect(SECOND, 0.5)),
        "between others": (PLAIN, INVERTED + paint(SECOND) + INVERTED),
    }.items():
        scene((key, "pixels"), picture, body)
    scene("images", PLAIN, "(if (> (vector-length (car (gimp-get-images))) 1) (error 'leaked))")

    with Desktop(Gimp(prefix, home)) as desktop:

        def user():
            for opening, recipe, keys in acts:
                desktop.await_dialog(showing=opening)
                if keys.startswith("alt"):
                    desktop.keys(keys)
                desktop.paste(recipe)
                desktop.hear("showing result.* " + recipe.split()[1] + " ")
                if keys == "mouse":
                    click_ok(desktop)
                else:
                    desktop.close_dialog("alt+o")

        return play(desktop, scenes, user=user)


def layer_of(result):
    return result.picture().layers[1]


def assert_shows(result, expected):
    shown, wanted = result.values(), expected.values()
    assert np.abs(shown[..., -1] - wanted[..., -1]).max() < 1.5 * STEP
    assert np.abs(shown - wanted)[wanted[..., -1] > 0.1].max() < 1.5 * STEP


def test_ok_adds_an_effect_with_the_recipe_spelt_out(results):
    [recipe] = results["effect"].effects()
    assert recipe.startswith("kuwahara scale=0 radius=3 ") and " oil-paint scale=0 " in recipe
    assert np.array_equal(unit(layer_of(results["effect"]).pixels), PHOTO)
    assert_shows(results["effect"], results["first", "pixels"])


def test_merge_and_scripts_write_pixels(results):
    for result in (results["merged"], results["first", "pixels"]):
        assert result.effects() == []
        assert psnr(unit(layer_of(result).pixels), PHOTO) < 35
    assert_shows(results["merged"], results["first", "pixels"])


@pytest.mark.parametrize("key", [*AWKWARD, "several", "painted on", "ink", "on a shadow"])
def test_effect_shows_what_merging_gives(results, key):
    assert len(results[key].effects()) == (2 if key == "several" else 1)
    assert_shows(results[key], results[key, "pixels"])


def test_mask_gets_pixels(results):
    assert results["mask"].effects() == []
    assert psnr(unit(layer_of(results["mask"]).mask), PHOTO[..., 1:2]) < 35


def test_effect_is_saved_with_its_selection(results):
    assert len(results["reopened"].effects()) == 1
    assert_shows(results["reopened"], results["selection", "pixels"])


@pytest.mark.parametrize(
    ("key", "like"),
    [
        ("edited", "second"),
        ("edited under a selection", "second, selected"),
        ("edited, feathered", "feathered"),
        ("faded", "faded"),
        ("between others", "between others"),
    ],
)
def test_editing_changes_the_recipe_and_nothing_else(results, key, like):
    [recipe] = results[key].effects()
    assert " radius=9 " in recipe and "oil-paint" not in recipe
    assert results[key].touched
    assert np.array_equal(unit(layer_of(results[key]).pixels), PHOTO)
    assert_shows(results[key], results[like, "pixels"])


def test_editing_leaves_the_selection_and_the_name(results):
    edited = results["edited under a selection"]
    assert (
        edited.picture().selection.sum() == edited.picture().selection[:30, :40].sum() == 255 * 1200
    )
    assert b"Mine\0" in edited.file.read_bytes()


def test_another_effect_can_go_on_top(results):
    assert len(results["added"].effects()) == 2
    assert psnr(results["added"].values(), results["both", "pixels"].values().clip(0, 1)) > 45


def test_merging_an_edited_effect_replaces_it(results):
    assert results["replaced by pixels"].effects() == []
    assert_shows(results["replaced by pixels"], results["second, selected", "pixels"])


def test_no_scratch_image_is_left(results):
    results["images"].outcome.value()


def test_menu_edit_and_undo_in_gimps_window(prefix, tmp_path):
    """The file is saved after each step."""
    file, steps = tmp_path / "photo.xcf", []
    xcf.write(file, SELECTED)
    gimp = Gimp(prefix, tmp_path, "(check-updates no)")
    gimp.bind_keys({"plug-in-flowpaint-kuwahara": "F5"})

    with Desktop(gimp) as desktop:
        desktop.start_gimp("-s", "-c", file)

        def press(keys, title):
            desktop.activate("photo.*GIMP")
            desktop.keys(keys)
            desktop.activate(title)

        def save():
            wait_for(lambda: not gimp.plug_in_process(), "the plug-in end")
            desktop.activate(r"^\*.*photo")
            press("ctrl+s", "^photo")
            steps.append(xcf.effects(file))

        for recipe in (FIRST, SECOND):
            press("F5", "photo")
            desktop.await_dialog()
            desktop.paste(recipe)
            desktop.hear("showing result.* " + recipe.split()[1] + " ")
            desktop.close_dialog("alt+o")
            save()
        for keys in ("ctrl+z", "ctrl+z", "ctrl+y"):
            press(keys, "photo")
            save()

    assert_sound(desktop.log)
    added, edited, *undone = steps
    assert len(added) == len(edited) == 1 and added != edited
    assert undone == [added, [], added]
    assert np.array_equal(xcf.read(file).selection, SELECTED.selection)


def test_file_saved_with_the_released_module(gimp):
    """GIMP 3.0.4 saved it with the module of version 1.0.0. Each layer has one operation, the last
    under a selection, and the hidden top layer is what it showed on reopening."""
    file = ROOT / "tests/gimp3/released-effects.xcf"
    body = f"(gimp-image-delete image) (set! image (open-scene {quote(file)})) {SHOW}"
    result = play(gimp, {0: (PLAIN, body)})[0]
    assert "XCF Warning" not in gimp.log
    assert result.file.read_bytes().count(b"flowpaint:") == 12

    now, then = (unit(layer.pixels) for layer in result.picture().layers[:2])
    for cell_now, cell_then in zip(xcf.tiles(now), xcf.tiles(then), strict=True):
        assert psnr(cell_now, cell_then) > 40  # as between instruction sets
