# SPDX-License-Identifier: GPL-3.0-or-later
"""Metadata survives in every format that holds it, and what cannot is named."""

import shutil
import zlib

import numpy as np
import pytest
from PIL import Image, ImageOps

from command_formats import (
    IDENTITY,
    INPUTS,
    ORIENTATION,
    QUARTERS,
    card,
    card_image,
    chunk,
    close,
    levels,
    png,
)
from command_harness import DISPLAY_P3, exiftool, icc_profile, photo, tags, to_linear

EXIF = {"Make": "Testcam", "Artist": "A. Painter", "ImageDescription": "A cup"}
EXIF |= {"DateTimeOriginal": "2020:01:02 03:04:05", "UserComment": "Taken at noon", "ISO": 200}
EXIF |= {
    "GPSLatitude": 48.858333,
    "GPSLatitudeRef": "N",
    "XPKeywords": "cup",
    "ExposureTime": 0.004,
}
XMP = {"Title": "A cup", "Title-de": "Eine Tasse", "Title-ja": "カップ", "Label": "Red"}
IPTC = {"By-line": "A. Painter", "Keywords": ["cup", "saucer"]}
HOLDS_IPTC = ["jpg", "png", "tif"]
FORMATS = [*HOLDS_IPTC, "webp", "avif", "heic", "jxl"]


def assignments(group, values):
    for tag, value in values.items():
        yield from (
            f"-{group}:{tag}#={one}" for one in (value if isinstance(value, list) else [value])
        )


def picked(found, wanted):
    return {tag: found.get(tag) for tag in wanted}


@pytest.fixture(scope="module")
def tagged(tmp_path_factory):
    """A JPEG, a PNG and a TIFF that ExifTool has filled, stored on their side."""
    folder = tmp_path_factory.mktemp("tagged") / "in"
    folder.mkdir()
    for extension in HOLDS_IPTC:
        turned = card_image().transpose(Image.ROTATE_90)
        turned.save(
            folder / f"{extension}.{extension}",
            dpi=(300, 300),
            icc_profile=icc_profile("P3", DISPLAY_P3),
        )
    exiftool(
        folder,
        *assignments("EXIF", EXIF | {"Orientation": 6, "XResolution": 300, "YResolution": 300}),
        *assignments("XMP", XMP),
        *assignments("IPTC", IPTC),
        "-XMP-tiff:Orientation#=6",
    )
    return folder


def test_it_survives_from_each_format_to_each(flowpaint, tagged):
    work, out = tagged.parent / "trips", tagged.parent / "back"
    work.mkdir()
    for extension in FORMATS:
        folder = tagged.parent / extension
        said = flowpaint(IDENTITY, tagged, "-o", folder, f"--format={extension}").stderr
        assert said.count("cannot hold it: IPTC\n") == (0 if extension in HOLDS_IPTC else 3), said
        for path in folder.iterdir():
            path.rename(work / f"{path.stem}-{extension}{path.suffix}")
    assert flowpaint(IDENTITY, work, "-o", out, "--format=png").stderr == ""

    found = tags(work, out)
    assert len(found) == 2 * len(HOLDS_IPTC) * len(FORMATS) - len(HOLDS_IPTC)
    for name, entry in found.items():
        holds_iptc = name.partition(".")[0].split("-")[1] in HOLDS_IPTC
        wanted = EXIF | XMP | (IPTC if holds_iptc else {})
        wanted |= {"PixelsPerUnitX": 11811} if name.endswith("png") else {"XResolution": 300}
        wanted |= {"ImageWidth": 64, "GPSLatitude": pytest.approx(EXIF["GPSLatitude"], abs=1e-7)}
        assert picked(entry, wanted) == wanted, name
        assert entry.get("Orientation", 1) == 1, name
    assert "Orientation>6" not in (work / "jpg-png.png").read_bytes().decode("latin-1")
    for name in ("jpg-heic.png", "png-avif.png", "tif-webp.png"):
        assert close(levels(out / name), QUARTERS, 5)


@pytest.mark.parametrize("extension", FORMATS)
def test_strip_drops_all_but_colour_and_size(flowpaint, tagged, tmp_path, extension):
    assert (
        flowpaint(IDENTITY, tagged, "-o", tmp_path, f"--format={extension}", "--strip").stderr == ""
    )
    for name, entry in tags(tmp_path).items():
        assert not entry.keys() & (EXIF | XMP | IPTC).keys()
        assert b"Painter" not in (tmp_path / name).read_bytes()
        assert extension == "jxl" or entry["ProfileDescription"] == "P3"
    for source, result in (
        (tmp_path / f"jpg.{extension}", "found.ppm"),
        (tagged / "jpg.jpg", "wanted.ppm"),
    ):
        flowpaint(IDENTITY, source, "-o", tmp_path / result)
    assert close(
        *(to_linear(levels(tmp_path / f"{name}.ppm") / 255) for name in ("found", "wanted")), 0.02
    )


def test_a_phones_exif_stays(flowpaint, tmp_path):
    flowpaint(IDENTITY, INPUTS / "p3.heic", INPUTS / "exif-10-bit.avif", "-o", tmp_path)
    for entry in tags(tmp_path).values():
        wanted = {"DateTimeOriginal": "2020:01:02 03:04:05", "Orientation": 1, "ImageWidth": 128}
        assert picked(entry, wanted) == wanted


def test_the_eight_orientations(flowpaint, tmp_path):
    source = tmp_path / "in"
    source.mkdir()
    for turn in range(1, 9):
        exif = Image.Exif()
        exif[ORIENTATION] = turn
        photo().save(source / f"png-{turn}.png", exif=exif)
        photo().save(source / f"webp-{turn}.webp", exif=exif, lossless=True)
        photo().save(source / f"tif-{turn}.tif", tiffinfo={ORIENTATION: turn})
        with Image.open(source / f"png-{turn}.png") as image:
            Image.fromarray(np.asarray(ImageOps.exif_transpose(image))).save(
                source / f"plain-{turn}.png"
            )
    flowpaint("kuwahara", source, "-o", tmp_path, "--format=ppm")
    for turn in range(1, 9):
        results = {
            (tmp_path / f"{kind}-{turn}.ppm").read_bytes()
            for kind in ("plain", "png", "webp", "tif")
        }
        assert len(results) == 1, turn


def test_the_thumbnail_of_the_unfiltered_photo_goes(flowpaint, tmp_path):
    photo((16, 16)).save(tmp_path / "small.jpg")
    photo().save(tmp_path / "in.jpg")
    exiftool(tmp_path / "in.jpg", f"-ThumbnailImage<={tmp_path / 'small.jpg'}", "-Make=Testcam")
    flowpaint(IDENTITY, tmp_path / "in.jpg", "-o", tmp_path / "out.jpg")
    assert (tmp_path / "small.jpg").read_bytes()[-60:] not in (tmp_path / "out.jpg").read_bytes()
    assert picked(tags(tmp_path)["out.jpg"], ["Make", "ThumbnailLength"]) == {
        "Make": "Testcam",
        "ThumbnailLength": None,
    }


def test_text_stays_or_moves_or_is_named(flowpaint, tmp_path):
    after = chunk(b"zTXt", b"Comment\0\0" + zlib.compress("Café".encode("latin-1")))
    mood = chunk(b"iTXt", "Mood\0\0\0ja\0気分\0静か".encode())
    before = chunk(b"tEXt", b"Copyright\0CC0 test card")
    (tmp_path / "in.png").write_bytes(png(card().astype("u1"), before, after + mood))
    said = {
        extension: flowpaint(
            IDENTITY, tmp_path / "in.png", "-o", tmp_path / f"out.{extension}"
        ).stderr
        for extension in ("png", "jpg", "gif", "tif", "ppm")
    }
    assert [extension for extension, text in said.items() if "cannot hold it: text" in text] == [
        "tif",
        "ppm",
    ]
    flowpaint(IDENTITY, INPUTS / "copyright.png", "-o", tmp_path)

    found = tags(tmp_path)
    wanted = {"Copyright": "CC0 test card", "Comment": "Café"}
    assert picked(found["out.png"], wanted) == wanted
    assert mood in (tmp_path / "out.png").read_bytes()
    for name in ("out.jpg", "out.tif", "copyright.png"):
        assert found[name]["Copyright"] == "CC0 test card"
    for name in ("out.jpg", "out.gif"):
        assert all(
            text.encode() in (tmp_path / name).read_bytes() for text in ("Café", "Mood: 静か")
        )


def test_xmp_beyond_one_segment_of_a_jpeg(flowpaint, tmp_path):
    story = "A long story. " * 6000 + "The end."
    photo().save(tmp_path / "a.jpg")
    exiftool(tmp_path / "a.jpg", f"-XMP:Description={story}", "-XMP:Label=Red")
    for source, result in (("a.jpg", "b.jpg"), ("b.jpg", "c.webp"), ("c.webp", "d.jpg")):
        assert flowpaint(IDENTITY, tmp_path / source, "-o", tmp_path / result).stderr == ""
    for name, entry in tags(tmp_path).items():
        assert (entry.get("Description") == story, entry.get("Label")) == (True, "Red"), name


def test_damaged_metadata_costs_no_pixels(flowpaint, tagged, tmp_path):
    source = tmp_path / "in"
    source.mkdir()
    whole = (tagged / "jpg.jpg").read_bytes()
    start = whole.index(b"Exif\0\0") + 10
    length = int.from_bytes(whole[start - 12 : start - 10], "big") - 12
    random = np.random.default_rng(1)
    for number in range(40):
        data = np.frombuffer(whole, np.uint8).copy()
        data[start + random.integers(0, length, 12)] = random.choice([0, 1, 8, 127, 255], 12)
        (source / f"{number}.jpg").write_bytes(data.tobytes())
    shutil.copy(tagged / "jpg.jpg", source)
    for extension in ("jpg", "tif", "webp"):
        flowpaint(IDENTITY, source, "-o", tmp_path / extension, f"--format={extension}")
        assert len(list((tmp_path / extension).iterdir())) == 41
