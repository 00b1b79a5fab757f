# SPDX-License-Identifier: GPL-3.0-or-later
"""Files as people have them, whole and broken, through the flowpaint command."""

import re
import resource
import struct
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageSequence
from PIL.TiffImagePlugin import AppendingTiffWriter

from command_formats import (
    GREY,
    IDENTITY,
    INPUTS,
    QUARTERS,
    RGB,
    card,
    card_image,
    chunk,
    close,
    png,
    stored,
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
    with AppendingTiffWriter(folder / "with-thumbnail.tiff", new=True) as pages:
        for page, kind in ((photo(), 0), (photo((24, 16)), 1)):
            page.save(pages, format="TIFF", tiffinfo={NEW_SUBFILE_TYPE: kind})
            pages.newFrame()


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


def pages_of(path):
    with Image.open(path) as image:
        return [
            (page.mode, page.size, page.convert("RGB").getpixel((5, 5)))
            for page in ImageSequence.Iterator(image)
        ]


def test_each_page_has_its_own_size_mode_and_orientation(flowpaint, tmp_path):
    red, green, blue, grey = (255, 0, 0), (0, 255, 0), (0, 0, 255), (128, 128, 128)
    turned = np.rot90(card(size=(32, 20))).astype("u1")
    pages = [
        (card().astype("u1"), RGB, {}),
        (np.full((9, 7, 1), 128, "u1"), GREY, {}),
        (turned, RGB, {ORIENTATION: 6}),
    ]
    (tmp_path / "mixed.tif").write_bytes(tiff(*pages))
    files = [
        INPUTS / "pages-and-thumbnail.tif",
        INPUTS / "rgb-grey-rgb.tif",
        tmp_path / "mixed.tif",
    ]
    out = tmp_path / "out"
    assert flowpaint(IDENTITY, *files, "-o", out).stderr == ""

    assert [page[2] for page in pages_of(out / "pages-and-thumbnail.tif")] == [red, green, blue]
    assert [page[::2] for page in pages_of(out / "rgb-grey-rgb.tif")] == [
        ("RGB", red),
        ("L", grey),
        ("RGB", blue),
    ]
    corner = tuple(QUARTERS[0])
    assert pages_of(out / "mixed.tif") == [
        ("RGB", (64, 48), corner),
        ("L", (7, 9), grey),
        ("RGB", (32, 20), corner),
    ]

    flowpaint(IDENTITY, files[2], "-o", out / "mixed.webp", "--quality=100")
    assert [page[1:] for page in pages_of(out / "mixed.webp")] == [
        ((64, 48), c) for c in (corner, grey, corner)
    ]
    assert (
        "3 frames or pages" in flowpaint(IDENTITY, files[2], "-o", out / "one.png", status=1).stderr
    )


def test_a_heif_keeps_its_pictures_or_gives_the_main_one(flowpaint, tmp_path):
    flowpaint(IDENTITY, INPUTS / "rgb-grey-rgb.tif", "-o", tmp_path / "three.heic", "--quality=100")
    flowpaint(IDENTITY, tmp_path / "three.heic", "-o", tmp_path / "three.tif")
    assert [page[2] for page in pages_of(tmp_path / "three.tif")] == [
        page[2] for page in pages_of(INPUTS / "rgb-grey-rgb.tif")
    ]
    assert (
        "main one of its 3"
        in flowpaint(IDENTITY, tmp_path / "three.heic", "-o", tmp_path / "one.png").stderr
    )


def test_a_pdf_gives_every_page_or_a_refusal(flowpaint, tmp_path):
    pages = [
        Image.new("RGB", size, color) for size, color in (((72, 144), "red"), ((144, 72), "blue"))
    ]
    pages[0].save(tmp_path / "two.pdf", save_all=True, append_images=pages[1:])
    flowpaint(IDENTITY, tmp_path / "two.pdf", "-o", tmp_path / "two.tif", env=WITHOUT_GIMP)
    found = pages_of(tmp_path / "two.tif")
    assert [page[1] for page in found] == [(100, 200), (200, 100)]
    assert close([page[2] for page in found], [(255, 0, 0), (0, 0, 255)])
    for name in ("one.png", "one.pdf"):
        assert (
            "2 frames or pages"
            in flowpaint(IDENTITY, tmp_path / "two.pdf", "-o", tmp_path / name, status=1).stderr
        )


def test_what_does_not_fit_in_memory_comes_out_the_same(flowpaint, tmp_path):
    """Floats make it so with few pixels: the third page, and the results, go to a file."""
    pixels = np.dstack([card(QUARTERS / 255, (1800, 2000)), np.ones((2000, 1800))]).astype("f4")
    pixels[::97, ::89, :3] = 1
    (tmp_path / "large.tif").write_bytes(tiff(*[(pixels, RGB, {ORIENTATION: 6, 338: 2})] * 3))
    flowpaint(f"{IDENTITY} scale=1", tmp_path / "large.tif", "-o", tmp_path / "out.tif")
    for page in (0, 2):
        assert close(stored(tmp_path / "out.tif", f"page={page}"), np.rot90(pixels, -1), 0.01)
    assert names_in(flowpaint.cache) == []


def read_frames(path):
    """Each frame as a viewer shows it, each delay, and the loop count."""
    frames, delays = [], []
    with Image.open(path) as image:
        loop = image.info.get("loop")
        for frame in ImageSequence.Iterator(image):
            frames.append(np.asarray(frame.convert("RGBA")))
            delays.append(frame.info.get("duration"))
    # Pillow gets some disposals wrong.
    if path.suffix in (".gif", ".png"):
        ffmpeg = ["ffmpeg", "-i", path, "-vsync", "0", "-pix_fmt", "rgba", "-f", "rawvideo", "-"]
        if path.suffix == ".gif":
            raw = magick(path, "-coalesce", "-depth", "8", "rgba:-")
        else:
            raw = subprocess.run(ffmpeg, check=True, capture_output=True).stdout
        frames = np.frombuffer(raw, np.uint8).reshape(-1, *frames[0].shape)
    return frames, delays, loop


def test_animations_are_filtered_frame_by_frame(flowpaint, tmp_path):
    source, out = tmp_path / "in", tmp_path / "out"
    source.mkdir()
    palette = photo().quantize(128)
    moving, floating = [], []
    for step in range(3):
        for frames, ground in ((moving, photo()), (floating, Image.new("RGBA", (96, 64)))):
            ground.paste(photo((24, 24), "astronaut.png"), (10 + 20 * step, 20))
            frames.append(ground)
    moving = [frame.quantize(palette=palette, dither=Image.NONE) for frame in moving]

    def save(name, frames, **options):
        options |= {"save_all": True, "append_images": frames[1:], "duration": [40, 250, 120]}
        frames[0].save(source / name, **options)

    save("patches.gif", moving, loop=3, disposal=1)
    save("cleared.gif", floating, disposal=2)
    save("restored.gif", moving, loop=0, disposal=[1, 3, 1])
    save("moving.webp", [frame.convert("RGB") for frame in moving], loop=2, lossless=True)
    save("moving.png", [frame.convert("RGB") for frame in moving], loop=2)
    save("blended.png", floating, loop=0, blend=1, disposal=[0, 2, 1])
    save("pages.tif", [frame.convert("RGB") for frame in moving])
    animations = names_in(source)
    for name in animations:
        for number, frame in enumerate(read_frames(source / name)[0]):
            Image.fromarray(frame).save(source / f"{name}-{number}.png")

    assert flowpaint(RECIPE, source, "-o", out, "--quality=100").stderr == ""
    for name in animations:
        frames, *timing = read_frames(out / name)
        assert timing == list(read_frames(source / name)[1:]), name
        assert len(frames) == 3
        for number, frame in enumerate(frames):
            still = load(out / f"{name}-{number}.png", "RGBA")
            shown = still[..., 3] > 0
            assert np.array_equal(frame[..., 3] > 0, shown), (name, number)
            # A GIF has only 255 colours.
            mark = 36 if name.endswith("gif") else 50
            assert psnr(frame[shown] / 255, still[shown]) > mark, (name, number)

    refusal = flowpaint(RECIPE, source / "patches.gif", "-o", tmp_path / "one.jpg", status=1)
    assert "3 frames" in refusal.stderr
    assert not (tmp_path / "one.jpg").exists()


def test_timing_passes_between_the_formats_of_animation(flowpaint, tmp_path):
    trip = [INPUTS / "animated.png", *(tmp_path / f"a.{end}" for end in ("gif", "webp", "png"))]
    for source, result in zip(trip, trip[1:], strict=False):
        assert flowpaint(IDENTITY, source, "-o", result, "--quality=100").stderr == ""
    (frames, *timing), (wanted, *wanted_timing) = read_frames(trip[-1]), read_frames(trip[0])
    assert len(frames) == 3 and np.array_equal(frames, wanted) and timing == wanted_timing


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


def test_broken_files_are_named_and_the_others_done(flowpaint, kinds, tmp_path):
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
        flowpaint(IDENTITY, kinds / "plain.png", "-o", whole / f"{extension}.{extension}")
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

    files = [source, source / "missing.jpg", kinds / "plain.png"]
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
