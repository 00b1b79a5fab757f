# SPDX-License-Identifier: GPL-3.0-or-later
"""Files as people have them, through the flowpaint command."""

import numpy as np
import pytest
from PIL import Image

from command_formats import (
    IDENTITY,
    RGB,
    tiff,
)
from command_harness import (
    ADOBE_RGB,
    DISPLAY_P3,
    icc_profile,
    magick,
    names_in,
    photo,
    read_deep,
    tags,
    write_deep_png,
)
from harness import load, psnr

RECIPE = "kuwahara radius=3"
PROFILES = {"adobe": icc_profile("Adobe RGB", ADOBE_RGB), "p3": icc_profile("P3", DISPLAY_P3)}
NEW_SUBFILE_TYPE, ORIENTATION = 0x00FE, 0x0112
WITHOUT_GIMP = {"PATH": "/nonexistent"}


def cut_out(image):
    alpha = np.zeros(image.size[::-1], np.uint8)
    alpha[10:50, 20:70] = 255
    alpha[50:56, 20:70] = 128
    image = image.copy()
    image.putalpha(Image.fromarray(alpha))
    return image


def write_plain_twin(folder, name, mode="RGB"):
    """What another decoder makes of a file, as NAME-plain.png."""
    with Image.open(folder / name) as image:
        profile = image.info.get("icc_profile")
        pixels = Image.fromarray(np.asarray(image.convert(mode)))
    pixels.save(folder / f"{name.split('.')[0]}-plain.png", icc_profile=profile)


def write_jpegs(folder):
    picture = photo()
    fine = {"quality": 95, "subsampling": 0}
    picture.save(folder / "progressive.jpg", progressive=True, **fine)
    picture.save(folder / "UPPER.JPG", **fine)
    picture.convert("CMYK").save(folder / "cmyk.jpg", **fine)
    picture.convert("L").save(folder / "grey.jpg", **fine)
    for name, profile in PROFILES.items():
        picture.save(folder / f"{name}.jpg", icc_profile=profile, **fine)
    for name in ("progressive.jpg", "UPPER.JPG", "cmyk.jpg", "grey.jpg", "adobe.jpg", "p3.jpg"):
        write_plain_twin(folder, name)

    for orientation, turn in ((6, Image.ROTATE_90), (7, Image.TRANSVERSE)):
        exif = Image.Exif()
        exif[ORIENTATION] = orientation
        picture.transpose(turn).save(folder / f"turned{orientation}.jpg", exif=exif, **fine)
        with Image.open(folder / f"turned{orientation}.jpg") as stored:
            upright = stored.transpose(Image.ROTATE_270 if orientation == 6 else turn)
        Image.fromarray(np.asarray(upright)).save(folder / f"turned{orientation}-plain.png")


def write_pngs(folder):
    picture = photo()
    picture.save(folder / "plain.png")
    picture.quantize(64).save(folder / "palette.png")
    cut_out(picture).quantize(64).save(folder / "palette-alpha.png")
    picture.convert("1", dither=Image.NONE).save(folder / "bilevel.png")
    cut_out(picture.convert("L")).save(folder / "grey-alpha.png")
    magick(folder / "plain.png", "-strip", "-interlace", "PNG", folder / "interlaced.png")
    magick(folder / "plain.png", "-repage", "+30+20", folder / "offset.png")
    write_deep_png(folder / "deep.png", np.asarray(picture) / 255)
    for name in ("palette", "bilevel", "interlaced", "offset"):
        write_plain_twin(folder, f"{name}.png")
    for name in ("palette-alpha", "grey-alpha"):
        write_plain_twin(folder, f"{name}.png", "RGBA")


def write_tiffs(folder):
    photo().rotate(180).save(folder / "upside-down.tiff", tiffinfo={ORIENTATION: 3})
    pages = [
        (np.asarray(photo()), RGB, {}),
        (np.asarray(photo((24, 16))), RGB, {NEW_SUBFILE_TYPE: 1}),
    ]
    (folder / "with-thumbnail.tiff").write_bytes(tiff(*pages))


@pytest.fixture(scope="module")
def kinds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds") / "in"
    folder.mkdir()
    write_jpegs(folder)
    write_pngs(folder)
    write_tiffs(folder)
    return folder


@pytest.fixture(scope="module")
def as_png(flowpaint, kinds):
    out = kinds.parent / "png"
    assert flowpaint(RECIPE, kinds, "-o", out, "--format=png", env=WITHOUT_GIMP).stderr == ""
    return out


def test_the_filter_is_applied(kinds, as_png):
    assert 15 < psnr(load(as_png / "plain.png"), load(kinds / "plain.png")) < 32


@pytest.mark.parametrize(
    "name", ["palette", "palette-alpha", "bilevel", "grey-alpha", "interlaced", "offset"]
)
def test_a_png_of_any_kind_gives_the_plain_picture(as_png, name):
    result, plain = (load(as_png / f"{name}{end}.png", "RGBA") for end in ("", "-plain"))
    assert np.array_equal(result[..., 3], plain[..., 3])
    assert np.abs(result - plain)[plain[..., 3] > 0].max() < 1.5 / 255


@pytest.mark.parametrize(
    "name", ["progressive", "UPPER", "cmyk", "grey", "adobe", "p3", "turned6", "turned7"]
)
def test_a_jpeg_of_any_kind_gives_the_plain_picture(as_png, name):
    # Two JPEG decoders differ by a level here and there.
    assert psnr(load(as_png / f"{name}.png"), load(as_png / f"{name}-plain.png")) > 45


@pytest.mark.parametrize("name", ["upside-down", "with-thumbnail"])
def test_a_tiff_of_any_kind_gives_the_plain_picture(as_png, name):
    assert np.array_equal(load(as_png / f"{name}.png"), load(as_png / "plain.png"))


def test_depth_channels_and_profiles_are_kept(as_png):
    found = tags(as_png)
    layout = {name: (entry["BitDepth"], entry["ColorType"]) for name, entry in found.items()}
    assert layout["plain.png"] == layout["palette.png"] == layout["cmyk.png"] == (8, 2)
    assert layout["deep.png"] == (16, 2)
    assert layout["grey.png"] == (8, 0)
    assert layout["grey-alpha.png"] == (8, 4)
    assert found["turned6.png"]["Orientation"] == 1

    deep = read_deep(as_png / "deep.png")[..., :3]
    assert np.abs(deep - load(as_png / "plain.png")).max() <= 1 / 255
    assert len(np.unique(deep)) > 2000
    for name, profile in PROFILES.items():
        with Image.open(as_png / f"{name}.png") as image:
            assert image.info["icc_profile"] == profile


def test_each_file_keeps_its_own_format(flowpaint, as_png, tmp_path):
    source, out = tmp_path / "in", tmp_path / "out"
    source.mkdir()
    exact = ["a.bmp", "a.ppm", "a.tga", "a.tif", "a.jp2"]
    for name in [*exact, "a.JPG", "a.webp", "a.gif", "a.pgm", "a.pbm"]:
        photo().convert({"a.pgm": "L", "a.pbm": "1"}.get(name, "RGB")).save(source / name)
    photo().save(source / "from-the-top.tga", orientation=1, rle=True)
    for name in ("cut-out.bmp", "cut-out.tga"):
        cut_out(photo()).save(tmp_path / "cut-out.png")
        flowpaint(IDENTITY, tmp_path / "cut-out.png", "-o", source / name)

    assert flowpaint(RECIPE, source, "-o", out, "--quality=77", env=WITHOUT_GIMP).stderr == ""
    for name in names_in(source):
        with Image.open(source / name) as before, Image.open(out / name) as after:
            assert (after.format, after.mode) == (before.format, before.mode), name
    for name in [*exact, "from-the-top.tga"]:
        assert np.array_equal(load(out / name), load(as_png / "plain.png")), name
    for name in ("cut-out.bmp", "cut-out.tga"):
        assert np.array_equal(
            load(out / name, "RGBA")[..., 3] * 255, np.asarray(cut_out(photo()))[..., 3]
        )
    assert magick(out / "a.JPG", "-format", "%Q", "info:") == b"77"
    assert load(out / "a.pbm").mean() == pytest.approx(load(out / "a.pgm").mean(), abs=0.1)


def test_alpha_is_added_for_ink_and_laid_on_white_where_it_must_go(flowpaint, kinds, tmp_path):
    flowpaint(RECIPE, kinds / "grey-alpha.png", "-o", tmp_path / "flat.ppm")
    assert (load(tmp_path / "flat.ppm")[:8] == 1).all()
    flowpaint("lines background=transparent", kinds / "plain.png", "-o", tmp_path / "ink.png")
    assert np.ptp(load(tmp_path / "ink.png", "RGBA")[..., 3]) == 1
