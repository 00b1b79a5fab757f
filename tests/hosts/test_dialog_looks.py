# SPDX-License-Identifier: GPL-3.0-or-later
"""The gallery of looks and painted detail, in the real GIMP, worked by mouse and keyboard."""

import re

import numpy as np
import pytest

import xcf
from desktop import Desktop
from harness import GIMP_3, Gimp, quote
from image_window import ImageWindow
from scenes import flat, guided, paint, photo, play, stored, target

PHOTO = photo()
HEIGHT, WIDTH, _ = PHOTO.shape
PIXELS = stored(PHOTO, "uint8")
RECIPE = "kuwahara radius=5"
RAMP = stored(np.clip((np.mgrid[:HEIGHT, :WIDTH][1][..., None] - 150) / 100, 0, 1), "uint8")
PLAIN = flat(PHOTO, "uint8")
# The same pixels twice, for the dialog and for a script, away from the image's corner.
SHIFTED = xcf.Picture(
    [xcf.Layer(PIXELS, offset=(30, 20), name=name) for name in ("top", "bottom")],
    size=(WIDTH + 50, HEIGHT + 40),
)
ACTIVE, BOTTOM = "(layer-of image)", '(named image "bottom")'
# Places in the dialog.
SECOND_TILE, PREVIEW, OK = (180, 160), (660, 310), (-60, -25)


def looks(mode="RUN-INTERACTIVE", recipe="", drawable="layer"):
    return f"(plug-in-flowpaint {mode} image {target(drawable)} {quote(recipe)})"


def choose(desktop, recipe):
    desktop.paste(recipe)
    desktop.hear("showing result.*: " + ".*".join(map(re.escape, recipe.split())))


def paint_a_stroke(desktop, window):
    """Across the middle of the picture."""
    x, y = PREVIEW
    desktop.keys("alt+b")
    desktop.point(window, x - 80, y, "mousedown", 1)
    desktop.point(window, x + 80, y, "mouseup", 1)
    desktop.hear("showing result")


@pytest.fixture(scope="module")
def session(prefix, flowpaint, tmp_path_factory):
    scenes, acts = {}, []

    def scene(key, picture, body=None):
        scenes[key] = (picture, body or looks())
        return acts.append

    @scene("clicks", PLAIN)
    def _(desktop, window):
        desktop.hear("showing the thumbnails in view")
        if GIMP_3:
            desktop.keys("alt+m")  # Merge, which is remembered
        desktop.point(window, *SECOND_TILE, "click", 1)
        desktop.hear("showing result")
        desktop.point(window, *OK, "click", 1)
        desktop.hear("closing")

    again = guided(RECIPE, BOTTOM, "(channel-of image)")

    @scene("channel", SHIFTED, f"(let ((was {ACTIVE})) {looks()} {again} (= was {ACTIVE}))")
    def _(desktop, window):
        choose(desktop, RECIPE)
        paint_a_stroke(desktop, window)
        desktop.close_dialog("alt+p alt+o")

    @scene("repeat", SHIFTED, looks() + looks("RUN-WITH-LAST-VALS", drawable=BOTTOM))
    def _(desktop, window):
        paint_a_stroke(desktop, window)
        desktop.close_dialog("alt+p alt+o")  # no channel this time

    @scene("selection", flat(PHOTO, "uint8", selection=RAMP))
    def _(desktop, window):
        desktop.close_dialog("alt+d alt+n alt+o")

    second = flowpaint("--list-looks").stdout.splitlines()[1].split("\t")[0]
    scenes["second"] = (PLAIN, paint(f"look={second}"))
    scenes["given"] = (PLAIN, looks(recipe=RECIPE))
    scenes["plain"] = (PLAIN, paint(RECIPE))
    scenes["ramp"] = (
        flat(PHOTO, "uint8", channels=[RAMP]),
        guided(RECIPE, detail="(channel-of image)"),
    )
    with Desktop(Gimp(prefix, tmp_path_factory.mktemp("looks"), "(num-processors 1)")) as desktop:

        def user():
            for act in acts:
                act(desktop, desktop.await_dialog())

        return play(desktop, scenes, user=user)


def layers(result):
    return [layer.pixels[..., :3] for layer in result.picture().layers]


def test_a_click_and_ok_apply_that_look(session):
    assert np.array_equal(layers(session["clicks"]), layers(session["second"]))


def test_a_given_recipe_opens_no_dialog(session):
    assert np.array_equal(layers(session["given"]), layers(session["plain"]))


def test_the_kept_channel_gives_the_same_picture(session):
    result = session["channel"]
    [channel] = result.picture().channels
    painted, scripted = layers(result)
    assert np.array_equal(painted, scripted)
    assert result.outcome.value() == "#t", "the channel has taken the place of the active layer"

    changed = (painted != layers(session["plain"])[0]).any(axis=2)
    over_layer = channel[20 : 20 + HEIGHT, 30 : 30 + WIDTH, 0]
    assert over_layer[HEIGHT // 2, WIDTH // 2] == 255
    assert changed[over_layer == 255].mean() > 0.5
    assert not over_layer[:, :100].any() and not changed[:, :100].any()


def test_repeat_repeats_the_painting(session):
    painted, repeated = layers(session["repeat"])
    assert np.array_equal(painted, repeated)
    assert not np.array_equal(painted, layers(session["plain"])[0])
    assert not session["repeat"].picture().channels


def test_the_selection_as_the_map_confines_nothing_and_stays(session):
    picture = session["selection"].picture()
    assert np.array_equal(layers(session["selection"]), [*layers(session["ramp"]), PIXELS])
    assert np.array_equal(picture.selection, RAMP)
    assert np.array_equal(picture.channels, [RAMP])


def test_menu_undo_and_showing_again(prefix, tmp_path):
    with Desktop(Gimp(prefix, tmp_path, "(check-updates no) (num-processors 1)")) as desktop:
        image = ImageWindow(desktop, PLAIN)
        image.open_first_entry()
        window = desktop.await_dialog()
        desktop.keys("ctrl+f")
        desktop.xdotool("type", "ink portr")
        desktop.keys("Return")
        desktop.hear("showing result.*: xdog ")
        choose(desktop, RECIPE)
        paint_a_stroke(desktop, window)
        desktop.close_dialog("alt+n alt+o")
        image.await_plug_in()
        # The new layer and the channel are one step.
        image.keys("Shift_L", until=r"^\*")
        image.keys("ctrl+z", until="^photo")

        image.keys("F5")
        desktop.await_dialog(showing=": kuwahara ")
        choose(desktop, "lines line-width=1.25")
        desktop.close_dialog("alt+o")
        image.await_plug_in()
        for _ in range(2):
            image.keys("ctrl+shift+f")
            desktop.await_dialog(showing=": lines .*line-width=1.25 ")
            desktop.close_dialog("Escape")
            image.await_plug_in()
