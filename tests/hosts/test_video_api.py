# SPDX-License-Identifier: GPL-3.0-or-later
"""The installed effects, called through frei0r's C interface in ways that ffmpeg cannot."""

import _ctypes
import ctypes
import json
import locale
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from frei0r import BOOL, COLOR, DOUBLE, FRAME, STRING, Effect
from stills import levels_apart, photo, still
from tables import FILTERS


def test_parameters_follow_the_tables(prefix):
    kinds = {"bool": BOOL, "choice": STRING, "color": COLOR}
    for name, table in FILTERS.items():
        expected = [("preset", STRING)]
        for row in table["settings"]:
            setting = row["name"]
            expected.append((setting, kinds.get(row["type"], DOUBLE)))
            expected += [(f"{setting}-alpha", DOUBLE)] * (row["type"] == "color")
        with Effect(prefix, name) as effect:
            assert [(key, kind) for key, (_, kind) in effect.params.items()] == expected
            assert effect["preset"] == "custom"
            assert all(0 <= effect[key] <= 1 for key, kind in expected if kind == DOUBLE), name


def test_descriptions_for_kdenlive(prefix):
    described = ElementTree.parse(prefix / "share/kdenlive/effects/flowpaint.xml").getroot()
    for name, element in zip([None, *FILTERS], described, strict=True):
        assert element.get("tag") == "_".join(filter(None, ["frei0r.flowpaint", name]))
        with Effect(prefix, name) as effect:
            expected = effect.update()
            parameters = element.findall("parameter")
            assert [parameter.get("name") for parameter in parameters] == list(effect.params)
            for parameter, (key, (_, kind)) in zip(parameters, effect.params.items(), strict=True):
                default = parameter.get("default")
                assert "=" not in default + parameter.get("paramlist", "")  # MLT's keyframes
                assert default in parameter.get("paramlist", default).split(";")
                if kind == COLOR:
                    effect[key] = [byte / 255 for byte in bytes.fromhex(default[2:8])]
                else:
                    effect[key] = default if kind == STRING else float(default)
            assert levels_apart(effect.update(), expected) <= 1, name


def test_colons_stand_for_equals_signs(prefix):
    usual = "kuwahara shape=classic radius=2 lines"
    with Effect(prefix) as effect:
        for recipe in (
            usual.replace("=", ":"),
            "flowpaint:kuwahara shape:'classic',radius:2 lines",
        ):
            effect["recipe"] = recipe
            assert levels_apart(effect.update(), still(FRAME, usual)) <= 1, recipe


def move(effect, setting, row):
    """Moves a parameter off its default. Returns the value as a recipe spells it."""
    if row["type"] == "choice":
        effect[setting] = next(name for name in row["choices"] if name != row["default"])
        return effect[setting]
    if row["type"] == "color":
        effect[setting], effect[f"{setting}-alpha"] = (0.2, 0.4, 0.6), 0.8
        return "#336699cc"
    if row["type"] == "bool":
        effect[setting] = 0.49 if row["default"] == "true" else 0.5
        return "false" if row["default"] == "true" else "true"
    effect[setting] = 0.27
    low, high = row["slider"]
    number = low + 0.27 * (high - low)
    return number if row["type"] == "real" else round(number)


def test_every_parameter(prefix):
    for name, table in FILTERS.items():
        for row in table["settings"]:
            setting = row["name"]
            with Effect(prefix, name) as effect:
                effect.update()
                recipe = f"{name} {setting}={move(effect, setting, row)}"
                assert levels_apart(effect.update(), still(FRAME, recipe)) <= 1, recipe


def test_every_preset(prefix):
    for name, table in FILTERS.items():
        with Effect(prefix, name) as effect:
            for preset in table["presets"]:
                effect["preset"] = preset
                recipe = f"{name} preset={preset}"
                assert levels_apart(effect.update(), still(FRAME, recipe)) <= 1, recipe


def test_values_that_a_slider_can_reach(prefix, capfd):
    with Effect(prefix, "kuwahara") as effect:
        widest = FILTERS["kuwahara"]["settings"][0]["slider"][1]
        for position, scale in [(0.01, 1), (0.02, 1), (1.1, widest), (-1, 0), (float("nan"), 0)]:
            effect["scale"] = position
            assert levels_apart(effect.update(), still(FRAME, f"kuwahara scale={scale}")) <= 1
            assert str(effect["scale"]) == str(float(position))
    assert len(capfd.readouterr().err.splitlines()) == 2


def test_recovers_from_bad_text(prefix, capfd):
    for name, key, bad, good in [
        (None, "recipe", "kuwahora", "kuwahara"),
        ("kuwahara", "shape", "clasic", "anisotropic"),
        ("kuwahara", "preset", "nonesuch", "custom"),
    ]:
        with Effect(prefix, name) as effect:
            for _ in range(3):
                effect[key] = bad
                assert (effect.update() == FRAME).all()
            assert capfd.readouterr().err.count(bad) == 1
            effect[key] = good
            assert levels_apart(effect.update(), still(FRAME, "kuwahara")) <= 1


@pytest.mark.parametrize("size", [(1, 1), (3, 70), (451, 37), (2051, 5)])
def test_any_size(prefix, size):
    frame = photo(*size)
    for name in FILTERS:
        with Effect(prefix, name, frame) as effect:
            assert levels_apart(effect.update(frame), still(frame, name)) <= 1, name


def test_a_large_frame_is_painted_at_its_automatic_scale(prefix):
    frame = photo(1210, 1000)
    for name in FILTERS:
        with Effect(prefix, name, frame) as effect:
            assert levels_apart(effect.update(frame), still(frame, f"{name} scale=1.1")) <= 1, name


def test_empty_frame_is_refused(prefix):
    with Effect(prefix, frame=FRAME[:0]) as effect:
        assert not effect.instance


def test_in_place(prefix):
    frame = photo(2100, 600)
    with Effect(prefix, frame=frame) as effect:
        expected = effect.update(frame)
        assert (effect.update(frame, frame) == expected).all()


def test_instances_on_threads(prefix):
    def stream(name):
        with Effect(prefix, name) as effect:
            return [effect.update() for _ in range(4)]

    names = list(FILTERS) * 2
    with ThreadPoolExecutor(4) as pool:
        for name, frames in zip(names, pool.map(stream, names), strict=True):
            expected = still(FRAME, name)
            assert max(levels_apart(frame, expected) for frame in frames) <= 1, name


def in_own_process(function, prefix, **variables):
    """What a function of this file returns for `prefix` in a new process."""
    script = f"""import json, pathlib, sys, {__name__} as tests
print(json.dumps(tests.{function.__name__}(pathlib.Path(sys.argv[1]))))"""
    command = [sys.executable, "-c", script, prefix]
    env = os.environ | variables
    return json.loads(subprocess.check_output(command, cwd=Path(__file__).parent, env=env))


def errors_with_a_decimal_comma(prefix):
    """MLT takes on the user's locale. The last preset stands for the numbers in the tables."""
    locale.setlocale(locale.LC_ALL, "")
    assert locale.localeconv()["decimal_point"] == ","
    errors = {}
    for name, table in FILTERS.items():
        recipe = f"{name} preset={table['presets'][-1]} scale=1.5"
        with Effect(prefix) as effect:
            effect["recipe"] = recipe
            errors[name] = float(levels_apart(effect.update(), still(FRAME, recipe)))
    return errors


def test_decimal_comma(prefix, german):
    errors = in_own_process(errors_with_a_decimal_comma, prefix, **german)
    assert max(errors.values()) <= 1, errors


class HeapInfo(ctypes.Structure):
    """glibc's struct mallinfo2."""

    _fields_ = [("counts", ctypes.c_size_t * 10)]


def growth_while_a_slider_moves(prefix):
    """For each filter, the bytes that 200 frames add to the heap once as many have gone before."""
    mallinfo2 = ctypes.CDLL(None).mallinfo2  # only once, as each CDLL takes from the heap
    mallinfo2.restype = HeapInfo
    frame = photo(24, 16)
    output = np.empty_like(frame)

    def allocated_after_frames(effect):
        for number in range(200):
            effect["scale"] = 0.15 + 0.02 * (number % 5)
            effect.update(frame, output)
        counts = mallinfo2().counts
        return counts[4] + counts[7]  # mapped, and in use on the heap

    growth = {}
    for name in FILTERS:
        with Effect(prefix, name, frame) as effect:
            before = allocated_after_frames(effect)
            growth[name] = allocated_after_frames(effect) - before
    return growth


def test_no_growth_while_a_slider_moves(prefix):
    """One leaked block of the smallest size for each frame would come to 6,400 bytes.

    glibc counts as in use whatever any thread holds, and the freed blocks in its own and GLib's
    caches. So this runs alone, with those off.
    """
    exact = {"GLIBC_TUNABLES": "glibc.malloc.tcache_count=0", "G_SLICE": "always-malloc"}
    growth = in_own_process(growth_while_a_slider_moves, prefix, **exact)
    assert max(growth.values()) < 4096, growth


def mapped_after_unloading(prefix):
    for _ in range(3):
        with Effect(prefix, "kuwahara") as effect:
            effect.update()
        _ctypes.dlclose(effect.library._handle)
    return Path("/proc/self/maps").read_text()


def test_unloading_leaves_the_threads_their_code(prefix):
    maps = in_own_process(mapped_after_unloading, prefix)
    assert "flowpaint_kuwahara.so" not in maps and "frei0r-1/flowpaint.so" in maps


def test_core_is_held_once(prefix):
    folder = prefix / "lib/frei0r-1"
    effects = sorted(folder.glob("flowpaint_*.so"))
    assert [path.name for path in effects] == sorted(f"flowpaint_{f}.so" for f in FILTERS)
    assert (
        max(path.stat().st_size for path in effects) < (folder / "flowpaint.so").stat().st_size / 5
    )
