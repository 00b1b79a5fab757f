# SPDX-License-Identifier: GPL-3.0-or-later
"""The plug-in as part of a GIMP session: menus, last values, language, threads, and its death."""

import os
import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from harness import GIMP_3, Gimp
from scenes import flat, guided, own_procedure, paint, photo, play
from tables import FILTERS

PHOTO = flat(photo(), "uint8")
RECIPE = "kuwahara scale=1.5 radius=3"


def again(call):
    return call.replace("RUN-NONINTERACTIVE", "RUN-WITH-LAST-VALS")


@pytest.fixture(scope="module")
def results(gimp):
    preset = FILTERS["kuwahara"]["presets"][-1]
    bodies = {
        "defaults": paint("kuwahara"),
        "no last values": own_procedure("RUN-WITH-LAST-VALS", "radius=2"),
        "recipe": paint(RECIPE),
        "settings": own_procedure("RUN-NONINTERACTIVE", "scale=1.5 radius=3"),
        "bad settings": own_procedure("RUN-NONINTERACTIVE", "radius=-1"),
        "bad argument": own_procedure("RUN-NONINTERACTIVE").replace(" 0 ", " 99 ", 1),
        "last settings": own_procedure("RUN-WITH-LAST-VALS"),
        "last recipe": again(paint("")),
        "guided": guided(RECIPE, options="output=new-layer"),
        "last guided": again(guided("")),
        "preset": own_procedure("RUN-NONINTERACTIVE", f"preset={preset}"),
        "preset recipe": paint(f"kuwahara preset={preset}"),
    }
    return play(gimp, {key: (PHOTO, body) for key, body in bodies.items()})


def same(a, b):
    return np.abs(a.values() - b.values()).max() < 1.5 / 255


def test_settings_string_overrides_typed_arguments(results):
    assert same(results["settings"], results["recipe"])
    assert same(results["preset"], results["preset recipe"])
    assert not same(results["settings"], results["defaults"])


def test_typed_argument_out_of_range_is_refused(results):
    # GIMP 3 knows the range, and refuses the call itself.
    cause = "argument 4 .*out of range" if GIMP_3 else "scale.*99|99.*scale"
    assert re.search(cause, results["bad argument"].refusal(), re.IGNORECASE)


def test_last_values_start_as_the_defaults(results):
    assert same(results["no last values"], results["defaults"])


def test_last_values_are_those_of_the_last_success(results):
    assert "radius" in results["bad settings"].refusal()
    for key in ("last settings", "last recipe", "last guided"):
        assert same(results[key], results["recipe"])
    assert len(results["last guided"].picture().layers) == 2


def test_every_filter_has_one_menu_entry(gimp, results):
    """GIMP lists there what each plug-in has installed: a name, a label, the menu, and more."""
    procedures = (gimp.profile / "pluginrc").read_text(errors="replace").split("(proc-def ")
    in_menu = [text for text in procedures if '"<Image>/Filters/Flowpaint"' in text]
    for table in FILTERS.values():
        assert sum(f'"{table["label"]}..."' in text for text in in_menu) == 1


def test_german_session(gimp, german, results):
    bodies = {
        "recipe": paint(RECIPE),
        "again": again(paint("")),
        "error": paint("kuwahara", "(group-of image layer)"),
    }
    played = play(gimp, {key: (PHOTO, body) for key, body in bodies.items()}, env=german)
    assert same(played["recipe"], results["recipe"]) and same(played["again"], results["recipe"])
    assert "Ebenengruppe" in played["error"].outcome.error()


def test_missing_gpu_is_an_error_only_when_asked_for(gimp):
    env = {"FLOWPAINT_DEVICE": "cuda", "CUDA_VISIBLE_DEVICES": "-1"}
    assert "CUDA" in play(gimp, {0: (PHOTO, paint(RECIPE))}, env=env)[0].refusal()


def test_takes_gimps_thread_count_and_leaves_no_trace_when_ended(prefix, tmp_path):
    """The Cancel button of GIMP's progress bar ends the plug-in as abruptly as this."""
    threads = os.cpu_count() + 8
    if threads > 64:
        pytest.skip("GIMP allows no more threads than this machine has")
    gimp = Gimp(prefix, tmp_path, f"(num-processors {threads})")
    large = flat(np.tile(photo(), (8, 3, 1)), "uint8")
    slow = guided("kuwahara scale=1 radius=40 iterations=8", options="output=new-layer")
    with ThreadPoolExecutor() as pool:
        playing = pool.submit(play, gimp, {0: (large, slow)})
        while not playing.done():
            process = gimp.plug_in_process()
            if process and len(list((process / "task").glob("*"))) >= threads:
                os.kill(int(process.name), signal.SIGKILL)
                break
            time.sleep(0.05)
    assert playing.result()[0].refusal()
