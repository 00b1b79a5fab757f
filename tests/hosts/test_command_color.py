# SPDX-License-Identifier: GPL-3.0-or-later
"""Colour means what the file says, at every depth, and depth is kept."""

import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms

from command_formats import (
    CMYK,
    EXTRA_SAMPLES,
    GREY,
    ICC_PROFILE,
    IDENTITY,
    INPUTS,
    QUARTERS,
    RGB,
    WHITE_IS_ZERO,
    card,
    card_image,
    chunk,
    close,
    levels,
    png,
    quarters_of,
    stored,
    tiff,
    with_nclx,
)
from command_harness import (
    DISPLAY_P3,
    exiftool,
    icc_profile,
    magick,
    photo,
    tags,
    to_linear,
    to_perceptual,
)

SRGB = [(0.4361, 0.2225, 0.0139), (0.3851, 0.7169, 0.0971), (0.1431, 0.0606, 0.7141)]
LINEAR_SRGB, LINEAR_P3 = (icc_profile("Linear", primaries, 1) for primaries in (SRGB, DISPLAY_P3))
UNIT = QUARTERS / 255
LIGHT = to_linear(UNIT)
GREYS = np.array([[20], [90], [160], [230]])
INKS = np.array([(0, 1, 1, 0), (0.5, 0, 0, 0), (0, 0, 0, 0.5), (0.2, 0.4, 0.6, 0.2)])
PRINTED = 255 * (1 - INKS[:, :3]) * (1 - INKS[:, 3:])


def as_srgb(light, primaries=SRGB):
    converted = light @ np.array(primaries) @ np.linalg.inv(SRGB)
    return 255 * to_perceptual(converted.clip(0, 1))


def samples(values, dtype):
    """A card of values from 0 to 1."""
    if np.dtype(dtype).kind == "f":
        return card(values).astype(dtype)
    limits = np.iinfo(dtype)
    return np.round(card(values) * (float(limits.max) - limits.min) + limits.min).astype(dtype)


def gamma(value):
    return chunk(b"gAMA", struct.pack(">I", round(value * 100000)))


P3_POINTS = struct.pack(">8I", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)
P3_SHOWN = as_srgb(LIGHT, DISPLAY_P3)
HALF_CLEAR = np.hstack([LIGHT / 2, np.full((4, 1), 0.5)])

# Each file, and its quarters in sRGB.
KINDS = {
    "gamma-1.png": ((INPUTS / "gamma-1.png").read_bytes(), as_srgb(UNIT)),
    "gamma-1-deep.png": (png(samples(LIGHT, "u2"), gamma(1)), QUARTERS),
    "gamma-1-grey.png": (
        png(samples(GREYS / 255, "u1"), gamma(1)),
        as_srgb(GREYS / 255 * [1, 1, 1]),
    ),
    "gamma-mac.png": (png(samples(UNIT, "u1"), gamma(1 / 1.8)), as_srgb(UNIT**1.8)),
    "gamma-usual.png": (png(samples(UNIT, "u1"), gamma(0.45455)), QUARTERS),
    "srgb-wins.png": (png(samples(UNIT, "u1"), gamma(1) + chunk(b"sRGB", b"\0")), QUARTERS),
    "chrm.png": (png(samples(UNIT, "u1"), chunk(b"cHRM", P3_POINTS)), P3_SHOWN),
    "cicp.png": (png(samples(UNIT, "u2"), chunk(b"cICP", bytes([12, 13, 0, 1]))), P3_SHOWN),
    "linear-p3.png": (
        png(samples(LIGHT, "u2"), chunk(b"iCCP", b"p\0\0" + zlib.compress(LINEAR_P3))),
        P3_SHOWN,
    ),
    "nclx-srgb.avif": (with_nclx(1, 13), QUARTERS),
    "nclx-p3.avif": (with_nclx(12, 13), P3_SHOWN),
    "nclx-linear.avif": (with_nclx(1, 8), as_srgb(UNIT)),
    "linear-float.tif": ((INPUTS / "linear-float.tif").read_bytes(), 128),
    "half.tif": (tiff((samples(LIGHT, "f2"), RGB, {})), QUARTERS),
    "float.tif": (tiff((samples(LIGHT, "f4"), RGB, {})), QUARTERS),
    "double.tif": (tiff((samples(LIGHT, "f8"), RGB, {})), QUARTERS),
    "float-grey.tif": (tiff((samples(to_linear(GREYS / 255), "f4"), GREY, {})), GREYS),
    "float-p3.tif": (tiff((samples(LIGHT, "f4"), RGB, {ICC_PROFILE: LINEAR_P3})), P3_SHOWN),
    "float-curved.tif": (
        tiff((samples(UNIT, "f4"), RGB, {ICC_PROFILE: icc_profile("Curved", SRGB)})),
        as_srgb(UNIT**2.2),
    ),
    "float-premultiplied.tif": (
        tiff((samples(HALF_CLEAR, "f4"), RGB, {EXTRA_SAMPLES: 1})),
        (QUARTERS + 255) / 2,
    ),
    "linear-16.tif": (tiff((samples(LIGHT, "u2"), RGB, {ICC_PROFILE: LINEAR_SRGB})), QUARTERS),
    "whole-32.tif": (tiff((samples(UNIT, "u4"), RGB, {})), QUARTERS),
    "signed.tif": (tiff((samples(GREYS / 255, "i2"), GREY, {})), GREYS),
    "inverted-float.tif": (
        tiff((samples(1 - to_linear(GREYS / 255), "f4"), WHITE_IS_ZERO, {})),
        GREYS,
    ),
    "ten-bits.ppm": (
        b"P6 64 48 1023\n" + np.round(card(UNIT) * 1023).astype(">u2").tobytes(),
        QUARTERS,
    ),
    "six-bits.pgm": (
        b"P5 64 48 63\n" + np.round(card(GREYS) / 255 * 63).astype("u1").tobytes(),
        GREYS,
    ),
    "light.pfm": (b"PF\n64 48\n-1.0\n" + samples(LIGHT, "<f4")[::-1].tobytes(), QUARTERS),
}
for dtype in ("u1", "u2"):
    KINDS[f"cmyk-{dtype}.tif"] = (tiff((samples(INKS, dtype), CMYK, {})), PRINTED)
    KINDS[f"inverted-{dtype}.tif"] = (
        tiff((samples(1 - GREYS / 255, dtype), WHITE_IS_ZERO, {})),
        GREYS,
    )
MADE_BY_OTHERS = {"cmyk.jpg": PRINTED, "lab.tif": QUARTERS, "twelve-bits.tif": QUARTERS}
MADE_BY_OTHERS |= {"twelve-bits.jp2": QUARTERS, "inverted-u1-bilevel.tif": (GREYS > 128) * 255}


MADE_BY_OTHERS |= {"float-tiled.tif": QUARTERS, "planes.tif": QUARTERS}


@pytest.fixture(scope="module")
def kinds(flowpaint, tmp_path_factory):
    folder = tmp_path_factory.mktemp("color") / "in"
    folder.mkdir()
    for name, (data, _) in KINDS.items():
        (folder / name).write_bytes(data)
    inks = Image.frombytes("CMYK", (64, 48), samples(INKS, "u1").tobytes())
    inks.save(folder / "cmyk.jpg", quality=98)
    plain = folder.parent / "plain.png"
    plain.write_bytes(png(samples(UNIT, "u2")))
    magick(plain, "-colorspace", "Lab", folder / "lab.tif")
    for extension in ("tif", "jp2"):
        magick(plain, "-depth", "12", folder / f"twelve-bits.{extension}")
    (folder.parent / "light.tif").write_bytes(KINDS["float.tif"][0])
    flowpaint.tool(
        "vips",
        "tiffsave",
        folder.parent / "light.tif",
        folder / "float-tiled.tif",
        "--tile",
        "--tile-width=48",
        "--tile-height=32",
        "--bigtiff",
        "--compression=deflate",
        "--predictor=float",
    )
    magick(
        plain,
        "-depth",
        "10",
        "-interlace",
        "plane",
        "-define",
        "tiff:endian=msb",
        folder / "planes.tif",
    )
    bits = np.packbits(card(GREYS) <= 128, axis=1)
    (folder / "inverted-u1-bilevel.tif").write_bytes(tiff((bits, WHITE_IS_ZERO, {256: 64, 258: 1})))
    # The outputs of a folder need names that differ before the extension.
    for path in list(folder.iterdir()):
        path.rename(folder / f"{path.name}{path.suffix}")
    return folder


def convert(flowpaint, kinds, extension):
    out = kinds.parent / extension
    flowpaint(IDENTITY, kinds, "-o", out, f"--format={extension}", "--quality=100")
    return out


def shown(path):
    """The quarters as a viewer with colour management shows them on white."""
    with Image.open(path) as image:
        profile = image.info.get("icc_profile")
        if profile and image.mode != "L":
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, 1)
        pixels = quarters_of(np.asarray(image.convert("RGBA"))) / 255
    return np.round(255 * (pixels[:, :3] * pixels[:, 3:] + 1 - pixels[:, 3:]))


@pytest.mark.parametrize("extension", ["jpg", "bmp"], ids=["with a profile", "without"])
def test_every_kind_shows_its_own_colours(flowpaint, kinds, extension):
    out = convert(flowpaint, kinds, extension)
    wanted = {name: quarters for name, (_, quarters) in KINDS.items()} | MADE_BY_OTHERS
    found = {name: shown(out / f"{name}.{extension}") for name in wanted}
    # In a dark channel beside bright ones, a level of the stored colour is several of sRGB.
    wrong = [
        name for name in wanted if not close(found[name], wanted[name], 3 + 3 * ("p3" in name))
    ]
    assert {name: found[name].tolist() for name in wrong} == {}


def test_depth_and_linear_light_are_kept(flowpaint, kinds):
    out = convert(flowpaint, kinds, "tif")
    found = tags(out)
    depths = {"float.tif": 32, "double.tif": 64, "whole-32.tif": 32, "linear-16.tif": 16}
    depths |= {"cmyk-u1.tif": 8, "cmyk-u2.tif": 16, "nclx-p3.avif": 16, "ten-bits.ppm": 16}
    assert {
        name: int(found[f"{name}.tif"]["BitsPerSample"].split()[0]) for name in depths
    } == depths
    for name in ("float.tif", "float-p3.tif", "linear-16.tif", "linear-p3.png"):
        assert close(levels(out / f"{name}.tif"), 255 * LIGHT, 0.1), name
        assert found[f"{name}.tif"].get("ProfileDescription") == (
            "Linear" if name != "float.tif" else None
        )
    assert found["float-grey.tif.tif"]["SamplesPerPixel"] == 1


def test_cmyk_goes_through_its_profile(flowpaint, tmp_path):
    (tmp_path / "card.png").write_bytes(png(samples(UNIT, "u1")))
    flowpaint.tool("vips", "icc_transform", tmp_path / "card.png", tmp_path / "inks.tif", "cmyk")
    with Image.open(tmp_path / "inks.tif") as inks:
        profile, srgb = io.BytesIO(inks.info["icc_profile"]), ImageCms.createProfile("sRGB")
        black_point = 0x2000  # Pillow's versions name this flag differently
        wanted = ImageCms.profileToProfile(inks, profile, srgb, 1, "RGB", flags=black_point)
    flowpaint(IDENTITY, tmp_path / "inks.tif", "-o", tmp_path / "out.png")
    assert close(shown(tmp_path / "out.png"), quarters_of(np.asarray(wanted)))


def test_a_cameras_adobe_rgb_needs_no_profile(flowpaint, tmp_path):
    card_image().save(tmp_path / "camera.jpg", quality=98)
    exiftool(tmp_path / "camera.jpg", "-ColorSpace#=65535", "-InteropIndex#=R03")
    flowpaint(IDENTITY, tmp_path / "camera.jpg", "-o", tmp_path / "out.png", "--strip")
    assert close(levels(tmp_path / "out.png"), QUARTERS)
    assert shown(tmp_path / "out.png")[0, 0] > 225


def test_high_dynamic_range_is_compressed_with_a_word(flowpaint, tmp_path):
    # Black, and 18%, 100% and 400% of the reference white.
    signals = {16: [[0], [0.38], [0.58], [0.73]], 18: [[0], [0.38], [0.75], [1]]}
    for transfer, values in signals.items():
        codes = chunk(b"cICP", bytes([9, transfer, 0, 1]))
        (tmp_path / "hdr.png").write_bytes(png(samples(np.array(values) * [1, 1, 1], "u2"), codes))
        said = flowpaint(IDENTITY, tmp_path / "hdr.png", "-o", tmp_path / "out.png").stderr
        assert "dynamic range" in said
        assert close(levels(tmp_path / "out.png")[:, 0], [0, 103, 225, 248], 5)


@pytest.mark.parametrize("extension", ["avif", "heic", "jpg", "png", "tif", "webp"])
def test_a_wide_gamut_keeps_its_numbers_and_its_profile(flowpaint, tmp_path, extension):
    for name in ("p3.heic", "p3.jpg"):
        out = tmp_path / f"{name}.{extension}"
        assert flowpaint(IDENTITY, INPUTS / name, "-o", out).stderr == ""
        assert close(levels(out), QUARTERS)
    assert [entry["ProfileDescription"] for entry in tags(tmp_path).values()] == ["P3 test"] * 2


@pytest.mark.parametrize("extension", ["jxl", "gif", "ppm", "jp2", "tga", "pfm", "hdr"])
def test_a_wide_gamut_survives_a_trip_through_other_formats(flowpaint, tmp_path, extension):
    flowpaint(IDENTITY, INPUTS / "p3.jpg", "-o", tmp_path / f"trip.{extension}")
    flowpaint(IDENTITY, tmp_path / f"trip.{extension}", "-o", tmp_path / "back.bmp")
    assert close(shown(tmp_path / "back.bmp"), shown(INPUTS / "p3.jpg"), 6)


@pytest.mark.parametrize("extension", ["avif", "heic", "webp", "jxl"])
def test_quality_100_is_lossless(flowpaint, tmp_path, extension):
    pixels = np.dstack([photo((65, 49)), np.linspace(1, 255, 65 * 49).reshape(49, 65)])
    for name, options in (("plain", {}), ("wide", {"icc_profile": icc_profile("P3", DISPLAY_P3)})):
        picture = Image.fromarray(pixels.astype(np.uint8))
        picture.convert("RGBA" if options else "RGB").save(tmp_path / f"{name}.png", **options)
        for result in ("exact.png", f"result.{extension}"):
            flowpaint(
                "kuwahara", tmp_path / f"{name}.png", "-o", tmp_path / result, "--quality=100"
            )
        assert np.array_equal(
            stored(tmp_path / f"result.{extension}"), stored(tmp_path / "exact.png")
        )


@pytest.mark.parametrize("extension", ["avif", "heic", "jxl", "png", "ppm", "jp2"])
def test_depth_survives_where_the_format_holds_it(flowpaint, tmp_path, extension):
    ramp = np.linspace(0.3, 0.34, 64)[None, :, None] * np.ones((48, 1, 3))
    (tmp_path / "ramp.png").write_bytes(png(np.round(ramp * 65535).astype("u2")))
    trip = tmp_path / f"trip.{extension}"
    flowpaint(IDENTITY, tmp_path / "ramp.png", "-o", trip, "--quality=100")
    flowpaint(IDENTITY, trip, "-o", tmp_path / "back.tif")
    assert close(stored(tmp_path / "back.tif")[:, 2:-2] / 65535, ramp[:, 2:-2], 1 / 4095)


@pytest.mark.parametrize("extension", ["avif", "heic"])
def test_ten_bits_stay_ten_or_more(flowpaint, tmp_path, extension):
    out = tmp_path / f"out.{extension}"
    flowpaint(IDENTITY, INPUTS / "exif-10-bit.avif", "-o", out)
    assert stored(out).dtype == np.uint16
    assert close(levels(out), QUARTERS)
