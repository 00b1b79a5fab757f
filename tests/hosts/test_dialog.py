# SPDX-License-Identifier: GPL-3.0-or-later
"""The dialog, opened by the real GIMP on a real X screen and worked by keyboard."""

import io
import subprocess
import time
from contextlib import suppress

import numpy as np
import pytest
from PIL import Image, ImageCms

import xcf
from command_harness import ADOBE_RGB, DISPLAY_P3, icc_profile, to_perceptual
from desktop import DIALOG_TITLE, Desktop, wait_for
from harness import GIMP_3, Gimp, quote
from image_window import ImageWindow
from scenes import flat, guided, own_procedure, paint, photo, play, stored, unit

PHOTO = photo()
HEIGHT, WIDTH, _ = PHOTO.shape
RECIPE = "kuwahara scale=1.5"
ADOBE = icc_profile("Adobe RGB", ADOBE_RGB)
P3 = icc_profile("Display P3", DISPLAY_P3)
CHECKS = np.array([0x66, 0x99])
TO_DETAIL_MAP = "alt+a Tab"  # the first thing under Advanced


def dialog(drawable="layer"):
    return own_procedure("RUN-INTERACTIVE", drawable=drawable)


def hard_pictures():
    """Each top layer is small enough to be shown at 100%, and too large for 200%."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    disc = np.clip((60 - np.hypot(x - 200, y - 70)) / 20, 0, 1)[..., None]
    feathered = np.clip((np.mgrid[:200, :400][1][..., None] - 100) / 150, 0, 1)
    wild = PHOTO.copy()
    wild[20, 30], wild[90:100, 200:210], wild[50:60, 300:310] = 1e6, -1, 4
    selected = {"size": (400, 200), "selection": stored(feathered, "uint8")}
    masked = xcf.Layer(stored(PHOTO, "uint8"), mask=stored(PHOTO[..., 1:2], "uint8"))
    overhanging = xcf.Layer(stored(PHOTO, "uint8"), offset=(-30, 25))
    return {
        "8-bit": flat(PHOTO, "uint8"),
        "16-bit linear": flat(PHOTO**2.2, "uint16", linear=True),
        "wild floats": flat(wild),
        "grey": flat(PHOTO[..., 1:2], "uint8"),
        "cut-out": flat(np.dstack([PHOTO, disc]), "uint8"),
        "profile": flat(PHOTO, "uint8", profile=ADOBE),
        "selection": xcf.Picture([overhanging], **selected),
        "mask": xcf.Picture([masked], **selected),
    }


HARD = hard_pictures()
DRAWABLES = dict.fromkeys(HARD, "layer") | {"mask": "(mask-of layer)"}
# Where the test has to round, convert or blend for itself, it may do so differently.
SLACK = dict.fromkeys(HARD, 1) | {"8-bit": 0, "grey": 0, "profile": 3}
LAYERS = xcf.Picture(
    [
        xcf.Layer(stored(PHOTO, "uint8"), name="top"),
        xcf.Layer(stored(PHOTO[::-1], "uint8"), name="bottom"),
    ],
    channels=[stored((PHOTO[..., :1] > 0.6).astype(float), "uint8")],
)


def merging_gimp(prefix, home, gimprc):
    """Its user has last ticked Merge, so OK writes pixels in GIMP 3 too."""
    (home / "config/flowpaint").mkdir(parents=True)
    (home / "config/flowpaint/dialog.ini").write_text("[flowpaint]\nformat=1\n[dialog]\nmerge=true")
    return Gimp(prefix, home, gimprc)


def type_stroke_size(desktop, text):
    desktop.keys("F6 F6 Tab")
    desktop.xdotool("type", text)
    desktop.keys("Return")


def convert(color, source, target):
    converted = ImageCms.profileToProfile(
        Image.fromarray(stored(color, "uint8")), source, target, 1
    )
    return np.asarray(converted) / 255


def on_screen(picture):
    """The two colours that each pixel of the filtered drawable can have over the checkerboard."""
    layer = picture.layers[0]
    values = np.clip(unit(layer.pixels if layer.mask is None else layer.mask), 0, 1)
    alpha = values[..., 3:] if values.shape[2] == 4 else 1
    color = np.broadcast_to(values[..., :3], (HEIGHT, WIDTH, 3))
    if picture.linear:
        color = to_perceptual(color)
    if picture.profile == ADOBE:
        color = convert(color, io.BytesIO(ADOBE), ImageCms.createProfile("sRGB"))
    return np.rint([255 * color * alpha + check * (1 - alpha) for check in CHECKS])


def best_match(screen, expected):
    """The smallest greatest difference at any place on the screen."""
    rows, columns = screen.shape[0] - HEIGHT, screen.shape[1] - WIDTH
    green = screen[..., 1].astype(np.int16)
    miss = sum(
        np.abs(green[y : y + rows, x : x + columns] - int(expected[0, y, x, 1]))
        for y in range(45, 100, 13)
        for x in range(170, 230, 13)
    )
    y, x = np.unravel_index(miss.argmin(), miss.shape)
    return np.abs(screen[y : y + HEIGHT, x : x + WIDTH] - expected).max(axis=3).min(axis=0).max()


def await_preview(desktop, expected):
    """The screen, once it is near `expected` or patience has run out. Drawing lags the log."""
    screen = None

    def matches():
        nonlocal screen
        screen = desktop.grab()
        return best_match(screen, expected) <= max(SLACK.values()) + 1

    with suppress(AssertionError):
        wait_for(matches, "the preview")
    return screen


@pytest.fixture(scope="module")
def scripted(gimp):
    """What scripts make of the pictures that the dialog gets."""
    options = "layers=all output=new-layer"
    scenes = {key: (picture, paint(RECIPE, DRAWABLES[key])) for key, picture in HARD.items()}
    scenes["options"] = (LAYERS, guided(RECIPE, detail="(channel-of image)", options=options))
    scenes["twice"] = (HARD["8-bit"], 2 * paint(RECIPE))
    return play(gimp, scenes)


@pytest.fixture(scope="module")
def session(prefix, scripted, tmp_path_factory):
    """The results of all scenes, and what the user saw in each."""
    scenes, acts, seen = {}, [], {}

    def scene(key, picture, body=None):
        scenes[key] = (picture, body or dialog())
        return lambda act: acts.append((key, act))

    @scene("cancel", HARD["8-bit"])
    def _(desktop):
        type_stroke_size(desktop, "3")
        desktop.hear("showing result.* scale=3 ")
        desktop.close_dialog("Escape")

    @scene("ok", HARD["8-bit"])
    def _(desktop):
        type_stroke_size(desktop, "1.5")
        desktop.close_dialog("alt+o")

    # The stroke size is remembered from here on.
    for key, picture in HARD.items():

        @scene(key, picture, dialog(DRAWABLES[key]))
        def _(desktop, key=key):
            screen = await_preview(desktop, on_screen(scripted[key].picture()))
            desktop.close_dialog("Return")
            return screen

    @scene("stop", flat(np.tile(PHOTO, (4, 2, 1)), "uint8"))
    def _(desktop):
        desktop.paste(4 * "kuwahara scale=1 radius=64 iterations=10 ")  # minutes of work
        desktop.hear("showing draft.* radius=64 ")
        desktop.keys("alt+o")
        desktop.hear("applying")
        time.sleep(0.5)
        desktop.keys("Escape")
        desktop.hear("not applied")
        desktop.close_dialog("Escape")

    @scene("options", LAYERS)
    def _(desktop):
        desktop.keys(TO_DETAIL_MAP + " End alt+n alt+l ctrl+shift+c")  # the channel is last
        wait_for(lambda: "flowpaint" in desktop.clipboard(), "the script")
        script = desktop.clipboard()
        (desktop.home / "copied.scm").write_text(script)
        desktop.close_dialog("alt+o")
        return script

    home = tmp_path_factory.mktemp("dialog")
    scenes["copied"] = (
        LAYERS,
        "(eval `(let ((drawable ,layer) (detail-map ,(channel-of image)))"
        f" ,(read (open-input-file {quote(home / 'copied.scm')}))))",
    )

    with Desktop(merging_gimp(prefix, home, "(num-processors 1)")) as desktop:

        def user():
            for key, act in acts:
                desktop.await_dialog()
                seen[key] = act(desktop)

        return play(desktop, scenes, user=user), seen


def same_layers(a, b):
    pairs = zip(a.picture().layers, b.picture().layers, strict=True)
    return all(np.array_equal(first.pixels, second.pixels) for first, second in pairs)


def test_ok_gives_the_pixels_of_the_batch_call(session, scripted):
    results, _ = session
    assert same_layers(results["ok"], scripted["8-bit"])
    assert same_layers(results["8-bit"], scripted["8-bit"])
    assert np.abs(results["ok"].values() - PHOTO).max() > 0.2


@pytest.mark.parametrize("key", ["cancel", "stop"])
def test_cancel_changes_nothing(session, key):
    result = session[0][key]
    assert not result.touched
    after = xcf.read(result.file).layers[0].pixels
    assert np.array_equal(after[:HEIGHT, :WIDTH], stored(PHOTO, "uint8"))


def test_maps_and_outputs_are_those_of_the_guided_call(session, scripted):
    results, seen = session
    assert len(results["options"].picture().layers) == 4
    assert same_layers(results["options"], scripted["options"]), seen["options"]
    assert same_layers(results["copied"], scripted["options"])
    assert not np.array_equal(results["options"].values()[..., :3], results["ok"].values())


@pytest.mark.parametrize("key", HARD)
def test_preview_shows_the_pixels_that_ok_writes(session, key):
    results, seen = session
    assert results[key].touched
    assert best_match(seen[key], on_screen(results[key].picture())) <= SLACK[key]


def test_menu_repeat_and_reshow_in_german(prefix, scripted, german, tmp_path):
    """In GIMP's light theme, on a wide-gamut monitor, set to a language with a decimal comma."""
    (tmp_path / "monitor.icc").write_bytes(P3)
    theme = "(theme-color-scheme light)" if GIMP_3 else '(theme "Light")'
    gimprc = f"""{theme} (check-updates no)
        (color-management (display-profile {quote(tmp_path / "monitor.icc")}))"""
    gimp = merging_gimp(prefix, tmp_path, gimprc)
    gimp.env |= german
    once = scripted["8-bit"].values()
    shown = np.rint([255 * convert(once, ImageCms.createProfile("sRGB"), io.BytesIO(P3))])
    assert np.abs(shown - 255 * once).max() > 4 * SLACK["profile"]

    with Desktop(gimp) as desktop:
        image = ImageWindow(desktop, HARD["8-bit"])
        image.keys("F5")
        window = desktop.await_dialog()
        owner = subprocess.check_output(
            ["xprop", "-id", window, "WM_TRANSIENT_FOR"], env=desktop.env
        )
        assert int(owner.split()[-1], 16) == int(image.id)
        type_stroke_size(desktop, "1,5")
        screen = await_preview(desktop, shown)
        assert best_match(screen, shown) <= SLACK["profile"]
        assert np.median(screen[400:600, 1200:1300]) > 200
        desktop.close_dialog("alt+o")
        image.keys("Shift_L", until=r"^\*")
        assert np.array_equal(unit(image.save()), once)

        image.keys("ctrl+f", until=r"^\*")
        assert np.array_equal(unit(image.save()), scripted["twice"].values())

        image.keys("ctrl+shift+f")
        desktop.await_dialog(showing=" scale=1.5 ")
        desktop.close_dialog("Escape")
        image.await_plug_in()


def test_layers_and_image_vanish_under_the_dialog(prefix, tmp_path):
    with Desktop(Gimp(prefix, tmp_path, "(check-updates no)")) as desktop:

        def assert_refused(stroke_size, cause):
            """A new stroke size makes the preview read again."""
            desktop.activate(DIALOG_TITLE)
            desktop.keys("alt+f F6")
            type_stroke_size(desktop, stroke_size)
            desktop.hear("no picture: A layer that the preview needs has been deleted")
            desktop.keys("alt+o")
            desktop.hear(f"not applied: {cause}")

        image = ImageWindow(desktop, xcf.Picture(LAYERS.layers))
        image.keys("F4 F5")
        desktop.await_dialog()
        desktop.keys(TO_DETAIL_MAP + " Down")
        desktop.hear("showing result")

        image.keys("F3 F7", until=r"^\*")
        assert_refused("2", "The detail map does not exist")
        image.keys("ctrl+z", until="^photo")
        image.keys("F4 F7", until=r"^\*")
        assert_refused("3", "There is no layer")
        image.keys("ctrl+z", until="^photo")
        image.keys("ctrl+w", until="^GNU Image")
        assert_refused("4", "There is no layer")
        desktop.close_dialog("Escape")
        image.await_plug_in()
