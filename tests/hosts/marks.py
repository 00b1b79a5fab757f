# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures of gross failure in a look; docs/looks.md defines them. Pictures are 8-bit levels."""

import numpy as np
from scipy import ndimage


def decode(picture):
    value = picture[..., :3] / 255
    return np.where(value > 0.04045, ((value + 0.055) / 1.055) ** 2.4, value / 12.92)


def darkened(picture, stops):
    light = decode(picture) / 2 ** np.asarray(stops)[..., None]
    value = np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)
    return np.rint(255 * value)


def with_grain(picture, seed):
    noise = np.random.default_rng(seed).normal(scale=4, size=picture.shape)
    return np.rint(picture + noise).clip(0, 255)


def cie_lightness(picture):
    luminance = decode(picture) @ [0.2126, 0.7152, 0.0722]
    return np.where(luminance > 216 / 24389, 116 * np.cbrt(luminance) - 16, 24389 / 27 * luminance)


def blocks(plane, side):
    """Axes 1 and 3 run within a block."""
    height, width = (length // side for length in plane.shape)
    return plane[: height * side, : width * side].reshape(height, side, width, side)


def reduced(plane, side):
    return blocks(plane, side).mean((1, 3))


def cosine(a, b):
    return abs(np.vdot(a, b)) / max(np.linalg.norm(a) * np.linalg.norm(b), 1e-9)


def band(plane, fine, coarse):
    return ndimage.gaussian_filter(plane, fine) - ndimage.gaussian_filter(plane, coarse)


# The rest take lightness.


def drowned(photo, drawing):
    shows_something = blocks(reduced(photo, 4), 8).std((1, 3)) > 3
    return (reduced(drawing < 20, 32) > 0.95)[shows_something].mean()


def tone_shift(drawing, other):
    return np.abs(reduced(drawing - other, 16)).mean()


def likeness(photo, picture):
    a, b = (blocks(reduced(plane, 4), 4) for plane in (photo, picture))
    return cosine(*(cells - cells.mean((1, 3), keepdims=True) for cells in (a, b)))


def departure(photo, picture):
    blurs = [ndimage.gaussian_filter(reduced(photo, 2), sigma) for sigma in (0, 1, 2, 4)]
    basis = np.stack([band(blur, 0, 8).ravel() for blur in blurs], axis=1)
    made = band(reduced(picture, 2), 0, 8).ravel()
    return np.abs(made - basis @ np.linalg.lstsq(basis, made, rcond=None)[0]).mean()


def expression(photo, picture, features):
    around = ndimage.gaussian_filter(reduced(features, 2), 4) > 0.1
    return cosine(*(band(reduced(plane, 2), 1, 5)[around] for plane in (photo, picture)))


def stubble(drawing, skin):
    open_skin = ndimage.gaussian_filter(reduced(skin, 2), 4) > 0.99
    return (reduced(drawing, 2)[open_skin] < 75).mean()
