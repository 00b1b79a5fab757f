# SPDX-License-Identifier: GPL-3.0-or-later
"""Damaged files, hostile headers and a full disk, through the flowpaint command."""

import re
import resource
import struct

import pytest

from command_formats import (
    IDENTITY,
    INPUTS,
    QUARTERS,
    RGB,
    card,
    card_image,
    chunk,
    close,
    png,
    tiff,
)
from command_harness import (
    names_in,
    photo,
)
from harness import load

RECIPE = "kuwahara radius=3"


def test_a_file_whose_pixels_are_all_there_is_done(flowpaint, tmp_path):
    source, out = tmp_path / "in", tmp_path / "out"
    source.mkdir()

    def saved(kind, **options):
        card_image().save(tmp_path / "saved", kind, **options)
        return (tmp_path / "saved").read_bytes()

    jpeg, pixels = saved("JPEG", quality=98), card().astype("u1")
    files = {
        "no-end.jpg": (INPUTS / "no-end-marker.jpg").read_bytes(),
        "no-end-progressive.jpg": saved("JPEG", quality=98, progressive=True)[:-2],
        "stray-bytes.jpg": jpeg.replace(b"\xff\xda", b"\0\0\0\xff\xda"),
        "trailing.jpg": jpeg + b"A clip, as some phones append.",
        "no-iend.png": png(pixels)[:-12],
        "cut-in-text.png": png(pixels, after=chunk(b"tEXt", b"Title\0A card"))[:-18],
        "bad-text.png": png(pixels, chunk(b"tEXt", b"Title\0A card")[:-1] + b"?"),
        "many-texts.png": png(pixels, chunk(b"tEXt", b"Title\0A card") * 80),
        "after-iend.png": png(pixels) + b"More bytes.",
        "no-trailer.gif": saved("GIF")[:-1],
        "unknown-tag.tif": tiff((pixels, RGB, {65000: 1})),
    }
    for name, data in files.items():
        (source / name).write_bytes(data)
    assert (
        "bad-text.png: Some of its metadata is damaged"
        in flowpaint(IDENTITY, source, "-o", out, "--format=png").stderr
    )
    for name in names_in(out):
        assert close(load(out / name)[12::24, 16::32].reshape(4, 3) * 255, QUARTERS), name
    assert len(names_in(out)) == len(files)


def test_broken_files_are_named_and_the_others_done(flowpaint, tmp_path):
    plain = tmp_path / "plain.png"
    photo().save(plain)
    source, out, whole = tmp_path / "in", tmp_path / "out", tmp_path / "whole"
    for folder in (source, out, whole):
        folder.mkdir()
    for extension in (
        "gif",
        "webp",
        "bmp",
        "ppm",
        "tga",
        "jpg",
        "png",
        "tif",
        "avif",
        "heic",
        "jxl",
        "jp2",
        "hdr",
    ):
        flowpaint(IDENTITY, plain, "-o", whole / f"{extension}.{extension}")
    photo().save(whole / "head-first.tif")
    photo().save(whole / "lzw.tif", compression="tiff_lzw")
    photo().save(whole / "progressive.jpg", progressive=True)
    frames = {"save_all": True, "append_images": [photo().rotate(180), photo().rotate(90)]}
    for extension in ("png", "gif", "tif", "webp"):
        photo().save(whole / f"frames-{extension}.{extension}", **frames)

    broken = {"empty.jpg": (b"", "empty"), "text.png": (b"This is no picture.\n", "cannot read")}
    for path in whole.iterdir():
        data = path.read_bytes()
        broken[f"half-{path.name}"] = (data[: len(data) * 3 // 4], "truncated")
    for name in ("jpg.jpg", "png.png", "lzw.tif"):
        data = (whole / name).read_bytes()
        broken[f"holed-{name}"] = (
            data[:1500] + b"\xff" * (0 if name == "jpg.jpg" else 1000) + data[2500:],
            "corrupt",
        )
    data = (whole / "progressive.jpg").read_bytes()
    broken["last-scan.jpg"] = (data[: data.rindex(b"\xff\xc4")], "truncated")
    broken["last-rows.jpg"] = ((whole / "jpg.jpg").read_bytes()[:-40], "truncated")
    broken["last-row.ppm"] = ((whole / "ppm.ppm").read_bytes()[:-3], "truncated")
    for name, (data, _) in broken.items():
        (source / name).write_bytes(data)
    (out / "half-jpg.tif").write_text("an earlier result")

    files = [source, source / "missing.jpg", plain]
    result = flowpaint(RECIPE, *files, "-o", out, "--format=tif", status=1)
    said = dict(re.findall(r"/in/(.*?): (.*)", result.stderr))
    assert {
        name: said.get(name)
        for name, (_, cause) in broken.items()
        if cause not in said.get(name, "")
    } == {}
    assert "No such file" in said["missing.jpg"]
    assert f"{len(broken) + 1} of {len(broken) + 2} files failed" in result.stderr
    assert names_in(out) == ["half-jpg.tif", "plain.tif"]
    assert (out / "half-jpg.tif").read_text() == "an earlier result"


def test_a_header_that_claims_too_much_is_refused_at_once(flowpaint, tmp_path):
    source = tmp_path / "in"
    source.mkdir()
    pixels = card().astype("u1")

    def claiming(name, kind, mark, offset, claim):
        card_image().save(source / name, kind)
        data = (source / name).read_bytes()
        at = data.index(mark) + offset
        (source / name).write_bytes(data[:at] + claim + data[at + len(claim) :])

    for name, side in (("over", 60000), ("under", 40000)):
        claiming(f"{name}-jpg.jpg", "JPEG", b"\xff\xc0", 5, struct.pack(">HH", side, side))
        claiming(f"{name}-bmp.bmp", "BMP", b"BM", 18, struct.pack("<ii", side, side))
        claiming(f"{name}-tga.tga", "TGA", b"", 12, struct.pack("<HH", side, side))
        (source / f"{name}-png.png").write_bytes(png(pixels, size=(side, side)))
        (source / f"{name}-tif.tif").write_bytes(tiff((pixels, RGB, {256: side, 257: side})))
        (source / f"{name}-ppm.ppm").write_bytes(b"P6 %d %d 255\n" % (side, side) + bytes(99))
    claiming("over-gif.gif", "GIF", b"GIF", 6, b"\xff" * 4)
    (source / "over-wide.png").write_bytes(png(pixels, size=(2**31 - 1, 1)))
    (source / "over-svg.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="90000" height="90000"/>'
    )
    card_image().save(source / "sound.png")

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 24, 1 << 24))

    options = {"status": 1, "preexec_fn": cap, "env": {"OMP_NUM_THREADS": "2"}}
    result = flowpaint(IDENTITY, source, "-o", tmp_path / "out", "--format=png", **options)
    said = dict(re.findall(r"/in/(.*?): (.*)", result.stderr))
    for name in set(names_in(source)) - {"sound.png"}:
        assert ("too large" if name.startswith("over") else "truncated") in said[name], name
    assert names_in(tmp_path / "out") == ["sound.png"]


def test_a_full_disk_is_named_and_loses_nothing(flowpaint, tmp_path):
    (tmp_path / "disk").mkdir()
    mount, private = "mount -t tmpfs -o size=32k none disk", ["unshare", "--map-root-user", "-m"]
    if flowpaint.shell(mount, tmp_path, private).returncode != 0:
        pytest.skip("this user cannot mount a small file system in a private namespace")

    names = [f"large.{extension}" for extension in ("jpg", "png", "tif", "webp", "gif", "bmp")]
    for name in names:
        photo((600, 400)).save(tmp_path / name)
    photo((16, 16)).save(tmp_path / "small.png")
    result = flowpaint.shell(
        f"""{mount}
        echo earlier > disk/large.png
        flowpaint kuwahara {" ".join(names)} small.png -o disk --quality=100 || echo status $?
        ls -A disk
        cat disk/large.png""",
        tmp_path,
        private,
    )
    assert result.stdout.split() == ["status", "1", "large.png", "small.png", "earlier"]
    for name in names:
        said = [line for line in result.stderr.splitlines() if f" {name}: " in line]
        assert "No space left on device" in said[-1], result.stderr
