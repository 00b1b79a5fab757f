# SPDX-License-Identifier: GPL-3.0-or-later
"""The installed module in the real `gegl` command. tests/gegl has the regions and hard inputs."""

import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from harness import examples, quote
from scenes import paint
from stills import (
    cut_out,
    gegl_path,
    levels_apart,
    photo,
    plain_environment,
    read_rgba,
    still,
)
from tables import FILTERS

PICTURE = photo(200, 150)


@pytest.fixture
def env(prefix, tmp_path):
    return plain_environment(tmp_path) | {"GEGL_PATH": gegl_path(prefix), "BABL_INHIBIT_CACHE": "1"}


@pytest.fixture
def gegl(env, tmp_path):
    """Runs a chain on a picture. Returns the result and what was printed."""

    def run(picture, *chain, options=(), **variables):
        Image.fromarray(picture).save(tmp_path / "in.png")
        (tmp_path / "out.png").unlink(missing_ok=True)
        done = subprocess.run(
            ["gegl", "in.png", *options, "-o", "out.png", "--", *chain],
            cwd=tmp_path,
            env=env | variables,
            capture_output=True,
            text=True,
            timeout=120,
            check=True,
        )
        return read_sixteen_bits(tmp_path / "out.png"), done.stderr

    return run


def read_sixteen_bits(path):
    """In 8-bit levels, unrounded. GEGL writes 16 bits, which PIL would truncate."""
    with Image.open(path) as image:
        shape = (image.height, image.width, 4)
    raw = subprocess.check_output(["convert", path, "-depth", "16", "-endian", "LSB", "rgba:-"])
    return np.frombuffer(raw, "<u2").reshape(shape) / 257


def test_operations_are_listed(env):
    listed = subprocess.check_output(["gegl", "--list-all"], env=env, text=True).split()
    guided = [f"{name}-guided" for name, table in FILTERS.items() if table["maps"]]
    expected = {f"flowpaint:{name}" for name in [*FILTERS, *guided, "recipe", "guided"]}
    assert {name for name in listed if name.startswith("flowpaint:")} == expected


def test_every_filter_equals_the_still(gegl):
    picture = cut_out(PICTURE, 0)
    for name in FILTERS:
        result, printed = gegl(picture, f"flowpaint:{name}")
        assert levels_apart(result, still(picture, name)) <= 1, name
        assert "flowpaint" not in printed


def test_chunks_equal_the_plug_in(gegl, gimp, tmp_path):
    Image.fromarray(PICTURE).save(tmp_path / "photo.png")
    outcomes = gimp.run_cases(
        {
            name: f"""(let ((image (load-image {quote(tmp_path / "photo.png")})))
                {paint(name, "(layer-of image)")}
                (save-png image {quote(tmp_path / f"{name}.png")}))"""
            for name in FILTERS
        }
    )
    for name, outcome in outcomes.items():
        outcome.value()
        result, _ = gegl(PICTURE, f"flowpaint:{name}", GEGL_CHUNK_SIZE="4096")
        assert levels_apart(result, read_rgba(tmp_path / f"{name}.png")) <= 1, name


def test_recipe(gegl):
    recipe = "kuwahara radius=2.5 " + list(FILTERS)[-1]
    result, _ = gegl(PICTURE, "flowpaint:recipe", f"recipe={recipe}")
    assert levels_apart(result, still(PICTURE, recipe)) <= 1


def test_bad_recipe_is_reported_once_and_loses_nothing(gegl):
    result, printed = gegl(
        PICTURE, "flowpaint:recipe", "recipe=kuwahara radios=3", GEGL_CHUNK_SIZE="4096"
    )
    assert printed.count("radios") == 1 and "radius" in printed
    assert levels_apart(result, PICTURE) < 0.5


def test_gap_in_scale_is_reported(gegl):
    _, printed = gegl(PICTURE, "flowpaint:kuwahara", "scale=0.5")
    assert printed.count("counts as 1") == 1


def test_decimal_comma(gegl, german):
    for name, table in FILTERS.items():
        settings = [f"preset={preset}" for preset in table["presets"][-1:]] + ["scale=1.5"]
        result, _ = gegl(PICTURE, f"flowpaint:{name}", *settings, **german)
        assert levels_apart(result, still(PICTURE, " ".join([name, *settings]))) <= 1, name


def test_mipmap_rendering(gegl):
    """Here gegl:invert-gamma fills in only the reduced level of its buffer."""
    chain = ("gegl:invert-gamma", "flowpaint:kuwahara")
    exact, _ = gegl(PICTURE, *chain, options=("-s", "0.5"))
    quick, _ = gegl(PICTURE, *chain, options=("-s", "0.5"), GEGL_MIPMAP_RENDERING="1")
    assert np.abs(quick - exact).mean() < 8


def test_installed_twice(gegl, prefix, tmp_path):
    shutil.copytree(prefix / "lib/gegl-0.4", tmp_path / "copy")
    result, printed = gegl(
        PICTURE, "flowpaint:kuwahara", GEGL_PATH=f"{tmp_path}/copy:{gegl_path(prefix)}"
    )
    assert "Fp" not in printed and "flowpaint" not in printed
    assert levels_apart(result, still(PICTURE, "kuwahara")) <= 1


def test_module_keeps_to_itself(prefix):
    module = prefix / "lib/gegl-0.4/flowpaint.so"
    assert [path.name for path in module.parent.iterdir()] == [module.name]
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", "-j", module], text=True)
    assert symbols.split() == ["g_module_check_init", "gegl_module_query", "gegl_module_register"]
    assert "libgimp" not in subprocess.check_output(["ldd", module], text=True)


def test_examples_in_the_manual(env, prefix, tmp_path):
    Image.fromarray(PICTURE[..., :3]).save(tmp_path / "photo.jpg")
    Image.fromarray(cut_out(np.full_like(PICTURE, 255), 0)).save(tmp_path / "mask.png")
    (tmp_path / ".local").mkdir()
    (tmp_path / ".local/lib").symlink_to(prefix / "lib")
    del env["GEGL_PATH"]
    original = read_rgba(tmp_path / "photo.jpg")

    script = "\n".join(block for block in examples("gegl.md") if "tools/" not in block)
    done = subprocess.run(
        ["sh", "-ec", script],
        cwd=tmp_path,
        env=env,
        capture_output=True,
        errors="replace",
        check=True,
    )
    assert not any(word in done.stderr for word in ("flowpaint", "Error", "GObject")), done.stderr
    results = [path for path in tmp_path.glob("*.png") if path.name != "mask.png"]
    assert len(results) == script.count(" -o ") > 0
    for path in results:
        assert levels_apart(read_rgba(path), original) > 20, path.name
