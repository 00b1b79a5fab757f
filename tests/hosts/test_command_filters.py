# SPDX-License-Identifier: GPL-3.0-or-later
"""Inputs on which tools of this kind have failed, through the command, for every filter.

Each filter gets one run, with a decimal comma and a display that does not exist.
"""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

from command_harness import (
    photo,
    read_deep,
    read_float,
    to_linear,
    to_perceptual,
    write_deep_png,
    write_float_tiff,
)
from harness import load, psnr, quote
from scenes import paint

# Wide, so that most of it is beyond any filter's reach from the left edge.
SIZE = (640, 48)
FAR = np.s_[:, 400:]
# Its automatic scale is exactly 1.25.
LARGE = (1250, 1250)


def write_inputs(folder):
    picture = photo(SIZE)
    values = np.asarray(picture) / 255
    picture.save(folder / "plain.png")
    write_deep_png(folder / "deep.png", values)
    photo(LARGE).save(folder / "large.png", compress_level=0)

    values = to_linear(values)
    write_float_tiff(folder / "float.tif", values)
    write_float_tiff(folder / "wild.tif", values * 5 - 1)
    values[20, 5] = 1e6
    write_float_tiff(folder / "hot.tif", values)

    shown = np.zeros((*SIZE[::-1], 1), bool)
    shown[8:40, 100:300] = True
    for name, hidden in (("on-black", 0), ("on-green", (0, 255, 0))):
        pixels = np.dstack([np.where(shown, picture, hidden), shown * 255])
        Image.fromarray(pixels.astype(np.uint8)).save(folder / f"{name}.png")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hard") / "in"
    folder.mkdir()
    write_inputs(folder)
    return folder


@pytest.fixture(scope="module")
def results(flowpaint, source, german):
    """The folder of each filter's outputs."""
    env = german | {"DISPLAY": "no display"}

    def run(name):
        out = source.parent / name
        assert flowpaint(name, source, "-o", out, "--format=tif", env=env).stderr == ""
        return name, out

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(pool.map(run, flowpaint.filters()))


def check_each(results, holds):
    assert [name for name, folder in results.items() if not holds(folder)] == []


def test_every_filter_changes_the_picture(source, results):
    check_each(results, lambda out: psnr(load(out / "plain.tif"), load(source / "plain.png")) < 45)


def test_16_and_32_bits_give_the_8_bit_picture(results):
    def same(out):
        plain = load(out / "plain.tif")
        deep = read_deep(out / "deep.tif")[..., :3]
        floats = to_perceptual(np.clip(read_float(out / "float.tif"), 0, 1))
        return psnr(deep, plain) > 45 and psnr(floats, plain) > 45

    check_each(results, same)


def test_a_hot_pixel_has_no_effect_far_away(results):
    def contained(out):
        hot, calm = read_float(out / "hot.tif"), read_float(out / "float.tif")
        return np.isfinite(hot).all() and np.array_equal(hot[FAR], calm[FAR])

    check_each(results, contained)


def test_values_from_minus_one_to_four_stay_finite(results):
    check_each(results, lambda out: np.isfinite(read_float(out / "wild.tif")).all())


def test_a_cut_out_keeps_its_alpha_and_ignores_what_is_hidden(source, results):
    alpha = load(source / "on-black.png", "RGBA")[..., 3]

    def clean(out):
        black, green = (load(out / f"on-{name}.tif", "RGBA") for name in ("black", "green"))
        return np.array_equal(black[..., 3], alpha) and (black == green)[alpha > 0].all()

    check_each(results, clean)


def test_a_large_photo_is_scaled_and_has_no_seams(gimp, source, results):
    """It equals a part rendered on its own, with the scale spelt out, in a locale with a point."""
    part = np.s_[300:800, 500:1100]
    outcomes = gimp.run_cases(
        {
            name: f"""
            (let ((image (load-image {quote(source / "large.png")})))
              (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 500 300 600 500)
              {paint(f"{name} scale=1.25", "(layer-of image)")}
              (gimp-image-crop image 600 500 500 300)
              (save-png image {quote(out / "part.png")})
              (gimp-image-delete image))"""
            for name, out in results.items()
        }
    )
    assert all(outcome.value() for outcome in outcomes.values())
    check_each(
        results,
        lambda out: (
            np.abs(load(out / "large.tif")[part] - load(out / "part.png")).max() < 1.5 / 255
        ),
    )
