# SPDX-License-Identifier: GPL-3.0-or-later
"""The archive of tools/build-archive, unpacked into a fresh profile that knows no other install."""

import os
import shutil
import subprocess

import numpy as np
import pytest

from desktop import Desktop
from harness import GIMP_3, PHOTOS, ROOT, Gimp, load, only_gimp_3, psnr, quote
from scenes import flat, own_procedure, paint, photo, play

PICTURE = flat(photo(), "uint8")


@pytest.fixture(scope="module")
def archive(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    env = os.environ | {"FLOWPAINT_BUILD": str(build)}
    subprocess.run([ROOT / "tools/build-archive", folder], env=env, check=True)
    [file] = folder.iterdir()
    return file


@pytest.fixture
def user(archive, tmp_path):
    gimp = Gimp(None, tmp_path / "my home")
    subprocess.run(["tar", "-C", gimp.profile / "plug-ins", "-xf", archive], check=True)
    gimp.folder = gimp.profile / "plug-ins/flowpaint"
    return gimp


def test_says_where_it_goes_and_needs_no_build(archive, user, build):
    series = "3.0" if GIMP_3 else "2.10"
    assert f"gimp-{series}" in archive.name
    assert f"GIMP/{series}/plug-ins" in (user.folder / "INSTALL.txt").read_text().splitlines()[0]
    for name in ("flowpaint", "flowpaint-command", "gegl/flowpaint.so"):
        needs = subprocess.check_output(["readelf", "-d", user.folder / name], text=True)
        assert "libflowpaint" not in needs and "PATH" not in needs
        assert name == "flowpaint-command" or "vips" not in needs


def test_procedures_and_translations(user, german, tmp_path):
    files = f"(list {quote(PHOTOS / 'coffee.png')})"
    bodies = {
        "paint": paint("kuwahara"),
        "refusal": paint("kuwahara", "(group-of image layer)"),
        "batch": f"""(plug-in-flowpaint-batch RUN-NONINTERACTIVE "kuwahara"
            {files if GIMP_3 else "1 " + files} {quote(tmp_path / "out.png")} "")""",
    }
    env = german | {"PATH": "/usr/bin"}
    results = play(user, {key: (PICTURE, body) for key, body in bodies.items()}, env=env)
    assert 20 < psnr(results["paint"].values(), photo()) < 40
    assert "Ebenengruppe" in results["refusal"].outcome.error()
    assert results["batch"].outcome.value() == "(1)"
    assert 20 < psnr(load(tmp_path / "out.png"), load(PHOTOS / "coffee.png")) < 40


@only_gimp_3
def test_merges_and_says_why_until_the_module_is_copied(user):
    def press_ok(expected):
        with Desktop(user) as desktop:

            def act():
                desktop.hear(expected)
                desktop.await_dialog()
                desktop.close_dialog("alt+o")

            return play(desktop, {0: (PICTURE, own_procedure("RUN-INTERACTIVE"))}, user=act)[0]

    merged = press_ok("no effect: .*GEGL module is not installed")
    assert merged.effects() == [] and psnr(merged.values(), photo()) < 40

    shutil.copy(user.folder / "gegl/flowpaint.so", user.modules)
    kept = press_ok("")
    assert len(kept.effects()) == 1 and np.array_equal(kept.values(), photo())
