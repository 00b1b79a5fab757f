# SPDX-License-Identifier: GPL-3.0-or-later
"""Files of several pages or frames, through the flowpaint command."""

import numpy as np
from PIL import Image, ImageSequence

from command_formats import (
    GREY,
    IDENTITY,
    INPUTS,
    ORIENTATION,
    QUARTERS,
    RGB,
    card,
    close,
    stored,
    tiff,
)
from command_harness import (
    magick,
    names_in,
    photo,
)
from harness import load, psnr

RECIPE = "kuwahara radius=3"
WITHOUT_GIMP = {"PATH": "/nonexistent"}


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
    if path.suffix == ".gif":
        raw = magick(path, "-coalesce", "-depth", "8", "rgba:-")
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
