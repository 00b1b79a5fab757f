# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples in docs/scripting.md for this version of GIMP work as printed."""

import subprocess

import pytest
from PIL import Image

from harness import GIMP_3, PHOTOS, batch, examples, load, only_gimp_3, psnr
from scenes import flat, play

SECTION = "GIMP 3" if GIMP_3 else "GIMP 2.10"
SCHEME, SHELL, PYTHON = (
    examples("scripting.md", kind, SECTION) for kind in ("scheme", "sh", "python")
)
PHOTO = load(PHOTOS / "astronaut.png")


@pytest.fixture(scope="module")
def results(gimp):
    picture = flat(PHOTO, "uint8")
    return play(gimp, {number: (picture, example) for number, example in enumerate(SCHEME)})


def test_the_page_has_examples():
    assert SCHEME and SHELL


@pytest.mark.parametrize("number", range(len(SCHEME)))
def test_script_fu_example(results, number):
    assert psnr(results[number].values(), PHOTO) < 35


@pytest.mark.parametrize("number", range(len(SHELL)))
def test_shell_example(gimp, tmp_path, number):
    Image.open(PHOTOS / "astronaut.png").save(tmp_path / "photo.jpg", quality=95)
    subprocess.run(
        ["sh", "-ec", SHELL[number]], cwd=tmp_path, env=gimp.env, check=True, timeout=300
    )
    [result] = tmp_path.rglob("*.png")
    assert psnr(load(result), load(tmp_path / "photo.jpg")) < 35


@only_gimp_3
def test_python_example(gimp, tmp_path):
    [example] = PYTHON
    Image.open(PHOTOS / "astronaut.png").save(tmp_path / "photo.jpg", quality=95)
    command = ["gimp-console", "-d", "-f", *batch(example, interpreter="python-fu-eval")]
    subprocess.run(command, cwd=tmp_path, env=gimp.env, check=True, timeout=300)
    assert psnr(load(tmp_path / "painting.png"), load(tmp_path / "photo.jpg")) < 35
