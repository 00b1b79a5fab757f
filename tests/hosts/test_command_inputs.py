# SPDX-License-Identifier: GPL-3.0-or-later
"""What the command takes in: folders and trees, standard streams, and maps."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from command_formats import IDENTITY, INPUTS, QUARTERS, close, levels
from command_harness import names_in, photo
from harness import load, psnr


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    photo().save("photo.png")
    return tmp_path


def files_under(folder):
    return sorted(
        str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file()
    )


def test_a_file_is_known_by_its_content(flowpaint, here):
    Path("in/deeper").mkdir(parents=True)
    names = {"saved.jfif": "JPEG", "bare": "JPEG", "IMG.0001": "PNG", "download.php": "WEBP"}
    for name, kind in names.items():
        photo().save(f"in/{name}", kind)
    photo().save("in/misnamed.jpg", "PNG")
    photo().save("in/.hidden.png")
    Path("in/notes.txt").write_text("P1 is no picture, and nor is BM.")
    os.mkfifo("in/pipe")

    said = flowpaint("kuwahara", "in", "-o", "out", env={"PATH": "/nonexistent"}).stderr
    assert [line.split(": ")[1:3] for line in said.splitlines()] == [
        [f"in/{name}", "Skipped"] for name in ("deeper", "notes.txt", "pipe")
    ]
    assert {name: Image.open(f"out/{name}").format for name in names_in(here / "out")} == names | {
        "misnamed.jpg": "JPEG"
    }

    flowpaint(IDENTITY, INPUTS / "saved.jfif", "-o", "named.JFIF", "--format=jpg")
    assert Image.open("named.JFIF").format == "JPEG"


def test_a_tree_is_kept_and_its_output_never_read(flowpaint):
    for name in ("tree/a.png", "tree/x/a.png", "tree/x/y/b.png", "elsewhere/c.png"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        photo().save(name)
    Path("tree/empty").mkdir()
    links = {
        "x/y/loop": "../..",
        "alias": "x",
        "far": "../elsewhere",
        "self": "self",
        "again": "x/out/x",
    }
    for name, target in links.items():
        Path("tree", name).symlink_to(target)

    wanted = ["a.png", "far/c.png", "x/a.png", "x/y/b.png"]
    for _ in range(2):
        said = flowpaint("kuwahara", "tree", "-o", "tree/x/out", "--recursive").stderr
        assert files_under("tree/x/out") == wanted
        assert "tree/x/y/loop: Skipped" in said
        Path("tree/result.png").unlink(missing_ok=True)
        Path("tree/result.png").symlink_to("x/out/a.png")
    assert "tree/result.png: Skipped" in said


def pipe(flowpaint, data, *arguments, status=0):
    done = subprocess.run(
        [flowpaint.path, *arguments], input=data, env=flowpaint.env, capture_output=True
    )
    assert done.returncode == status, done.stderr
    return done


def test_standard_input_and_output(flowpaint, here):
    flowpaint("kuwahara", "photo.png", "-o", "file.png")
    wanted, data = Path("file.png").read_bytes(), Path("photo.png").read_bytes()
    Path("-").mkdir()
    assert pipe(flowpaint, data, "kuwahara", "-", "-o", "-").stdout == wanted
    assert pipe(flowpaint, b"", "kuwahara", "photo.png", "-o", "-").stdout == wanted
    pipe(flowpaint, data, "kuwahara", "-", "-o", "piped.png")
    assert Path("piped.png").read_bytes() == wanted

    for extension in ("tif", "avif", "heic"):
        done = pipe(
            flowpaint,
            (INPUTS / "p3.heic").read_bytes(),
            IDENTITY,
            "-",
            "-o",
            "-",
            "--format",
            extension,
        )
        Path("piped").write_bytes(done.stdout)
        assert close(levels(here / "piped"), QUARTERS)

    for broken, cause in ((data[:900], b"truncated"), (b"", b"empty")):
        failed = pipe(flowpaint, broken, "kuwahara", "-", "-o", "-", status=1)
        assert failed.stdout == b""
        assert b"standard input: " in failed.stderr and cause in failed.stderr
    with Path("/dev/full").open("w") as full:
        said = flowpaint("kuwahara", "photo.png", "-o", "-", stdout=full, status=1).stderr
    assert "No space" in said
    assert names_in(here / "-") == names_in(flowpaint.cache) == []


def test_a_detail_map_of_any_size_covers_the_picture(flowpaint):
    recipe = "kuwahara radius=10"
    flowpaint(recipe, "photo.png", "-o", "plain.png")
    for size in ((96, 64), (24, 8), (300, 300)):
        half = Image.new("L", size)
        half.paste(255, (size[0] // 2, 0, *size))
        half.save("map[shrink=2].png")
        flowpaint(recipe, "photo.png", "-o", "mapped.png", "--detail-map", "map[shrink=2].png")
        source, plain, mapped = (load(f"{name}.png") for name in ("photo", "plain", "mapped"))
        assert np.abs(mapped - plain)[:, :40].max() <= 1 / 255
        assert psnr(mapped[:, 56:], source[:, 56:]) > psnr(plain[:, 56:], source[:, 56:]) + 2


def roughness(path):
    """Across, and down."""
    return [np.abs(np.diff(load(path), axis=axis)).mean() for axis in (1, 0)]


def test_strokes_follow_a_flow_guide(flowpaint):
    noise = np.random.default_rng(0).integers(0, 256, (96, 96), np.uint8)
    Image.fromarray(noise).save("noise.png")
    stripes = np.tile(np.arange(48) // 4 % 2 * 255, (48, 1)).astype(np.uint8)
    for guide, smooth in ((stripes, 1), (stripes.T, 0)):
        Image.fromarray(guide).save("guide.png")
        flowpaint("coherence", "noise.png", "-o", "out.png", "--flow-guide=guide.png")
        found = roughness("out.png")
        assert found[smooth] < found[1 - smooth] / 2


def test_a_texture_is_used_or_said_to_be_idle(flowpaint):
    photo((32, 32), "astronaut.png").save("texture.jpg")
    flowpaint("hatching", "photo.png", "-o", "plain.png")
    assert flowpaint("hatching", "photo.png", "-o", "out.png", "--texture=texture.jpg").stderr == ""
    assert psnr(load("out.png"), load("plain.png")) < 30
    said = flowpaint("kuwahara", "photo.png", "-o", "out.png", "--texture=texture.jpg").stderr
    assert "texture.jpg: No filter" in said


def test_a_broken_map_is_named_once_and_nothing_is_written(flowpaint, here):
    Path("map.png").write_bytes(Path("photo.png").read_bytes()[:900])
    photo().save("other.png")
    said = flowpaint(
        "kuwahara", "photo.png", "other.png", "-o", "out", "--detail-map=map.png", status=1
    )
    assert said.stderr.count("map “map.png”: The file is truncated") == 1
    assert names_in(here / "out") == []
