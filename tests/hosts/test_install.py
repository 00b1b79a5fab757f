# SPDX-License-Identifier: GPL-3.0-or-later
"""What is installed, and the install for one user."""

import os
import re
import shlex
import subprocess

import pytest

from harness import PHOTOS, PLUG_INS, PROFILE_VARIABLE, ROOT, Gimp, examples, load, psnr


def run(*command, env=None, **options):
    return subprocess.check_output(command, text=True, env=env, **options)


def test_documented_program_builds_through_pkg_config(prefix, tmp_path):
    [program] = examples("install.md", "c")
    (tmp_path / "example.c").write_text(program)
    env = os.environ | {"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"}
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", "flowpaint", env=env))
    strict = ["-std=c11", "-pedantic", "-Wall", "-Werror", f"-Wl,-rpath,{prefix}/lib"]
    run("cc", "example.c", *strict, *flags, cwd=tmp_path)
    assert run(tmp_path / "a.out") == "dark side 0.20, light side 0.80\n"


def test_appstream_metadata_is_valid(prefix):
    [file] = (prefix / "share/metainfo").glob("*.xml")
    command = ["appstreamcli", "validate", "--no-net", file]
    done = subprocess.run(command, capture_output=True, text=True)
    faults = re.findall(r"^[EW]: \S+ (\S+)", done.stdout, re.MULTILINE)
    # AppStream 1.0 warns of a missing home page, and the project has none to name.
    assert done.returncode == 0 or faults == ["url-homepage-missing"], done.stdout


def test_every_file_gives_the_same_version(prefix):
    version = re.search(r"version: '(.*)'", (ROOT / "meson.build").read_text())[1]
    [metadata] = (prefix / "share/metainfo").glob("*.xml")
    assert re.search(r'<release version="(.*?)"', metadata.read_text())[1] == version
    assert (ROOT / "debian/changelog").read_text().startswith(f"flowpaint ({version})")


def test_plug_in_does_not_link_gtk_2(prefix):
    libraries = run("ldd", prefix / PLUG_INS / "flowpaint/flowpaint")
    assert "libgtk-3" in libraries and "libgtk-x11-2" not in libraries


@pytest.fixture
def user(build, tmp_path):
    """A user who has never started GIMP, with a space in the home folder's name."""
    gimp = Gimp(None, tmp_path / "scratch")
    gimp.env = {name: value for name, value in gimp.env.items() if not name.startswith("XDG_")}
    del gimp.env[PROFILE_VARIABLE]
    gimp.env |= {"HOME": str(tmp_path / "my home"), "FLOWPAINT_BUILD": str(build)}
    (tmp_path / "my home").mkdir()
    return gimp


def test_quickstart_installs_for_the_user_and_uninstall_undoes_it(user, flowpaint, tmp_path):
    home = tmp_path / "my home"
    (tmp_path / "coffee-painted.png").write_text("an earlier painting")
    said = run(ROOT / "tools/quickstart", PHOTOS / "coffee.png", env=user.env, cwd=tmp_path)
    painting = tmp_path / "coffee-painted-2.png"
    assert str(painting) in said
    flowpaint("look=watercolor", PHOTOS / "coffee.png", "-o", tmp_path / "expected.png")
    assert (load(painting) == load(tmp_path / "expected.png")).all()
    assert psnr(load(painting), load(PHOTOS / "coffee.png")) < 40

    run(ROOT / "tools/install", env=user.env)
    assert user.run("(defined? 'plug-in-flowpaint)") == "#t"
    assert "flowpaint:kuwahara" in run("gegl", "--list-all", env=user.env)
    assert (home / ".frei0r-1/lib/flowpaint.so").exists()

    presets = home / ".config/flowpaint/presets.ini"
    presets.parent.mkdir(exist_ok=True)
    presets.write_text("")
    run(ROOT / "tools/uninstall", env=user.env)
    assert set(home.rglob("*[fF]lowpaint*")) == {presets.parent}
    assert presets.exists()
