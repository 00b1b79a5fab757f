# SPDX-License-Identifier: GPL-3.0-or-later
"""Flicker and ghosts of the command's video, on real footage. docs/video.md defines the measures.

Clips are arrays of frames x rows x columns x channels, in 8-bit levels.
"""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

# From Debian's opencv-doc and python3-imageio.
FIXED = Path("/usr/share/doc/opencv-doc/examples/data/vtest.avi")
HAND_HELD = Path("/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4")
# The stretches of the two that are measured. The many looks get the short ones.
LONG = "trim=10:14", "trim=6:7.5,scale=640:360"
SHORT = "trim=10:12,crop=320:240:340:150", "trim=7.1:7.5,scale=640:360,crop=320:240"
MOVING = 25  # levels from the pixel's median, in any channel
CLEARANCE = 8  # pixels between a still part and anything that ever moves
TRAIL = 3  # frames for which a place counts as just left


def grown(mask: np.ndarray, radius: int) -> np.ndarray:
    for axis in (-1, -2):
        shifts = range(-radius, radius + 1)
        mask = np.logical_or.reduce([np.roll(mask, shift, axis) for shift in shifts])
    return mask


def moving_parts(clip: np.ndarray) -> np.ndarray:
    return np.abs(clip - np.median(clip, axis=0).astype(np.int16)).max(axis=-1) > MOVING


def still_parts(clip: np.ndarray) -> np.ndarray:
    return ~grown(moving_parts(clip).any(axis=0), CLEARANCE)


def trails(clip: np.ndarray) -> np.ndarray:
    """For each frame, the places that something has just left."""
    moving = moving_parts(clip)
    before = np.zeros_like(moving)
    for age in range(1, TRAIL + 1):
        before[age:] |= moving[:-age]
    return before & ~moving


def flicker(clip: np.ndarray, where: np.ndarray) -> float:
    return float(np.abs(np.diff(clip[:, where].astype(np.int16), axis=0)).mean())


def ghost(steadied: np.ndarray, plain: np.ndarray, where: np.ndarray | None = None) -> float:
    """How much of the frame before shows in a frame: 0 for none, 0.5 for an even blend. It is the
    least-squares share of the step back to that frame in the departure from the plain result."""
    chosen = np.ones(plain[1:].shape[:3], bool) if where is None else where[1:]
    now = plain[1:][chosen].astype(np.float32)
    departure, back = steadied[1:][chosen] - now, plain[:-1][chosen] - now
    return float((departure * back).sum() / (back * back).sum())


def decode(path: Path) -> np.ndarray:
    probe = ["ffprobe", "-v", "error", "-select_streams", "v", "-of", "csv=p=0"]
    size = subprocess.check_output([*probe, "-show_entries", "stream=height,width", str(path)])
    width, height = map(int, size.split(b",")[:2])
    command = ["ffmpeg", "-v", "error", "-i", str(path), "-fps_mode", "passthrough"]
    pixels = subprocess.check_output([*command, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"])
    return np.frombuffer(pixels, np.uint8).reshape(-1, height, width, 3)


def excerpt(source: Path, stretch: str, path: Path) -> Path:
    command = ["ffmpeg", "-v", "error", "-i", str(source), "-an", "-vf", f"{stretch},format=bgr0"]
    command += ["-sws_flags", "bilinear+accurate_rnd+full_chroma_int", "-fps_mode", "passthrough"]
    subprocess.run([*command, "-c:v", "ffv1", str(path)], check=True)
    return path


def filtered(prefix: Path, recipe: str, clip: Path, *options: str) -> np.ndarray:
    result = clip.with_name("result.mkv")
    command = [str(prefix / "bin/flowpaint"), recipe, str(clip), "-o", str(result)]
    subprocess.run([*command, "--quality", "100", *options], check=True)
    return decode(result)


def look_recipes(prefix: Path) -> list[str]:
    listing = subprocess.check_output([prefix / "bin/flowpaint", "--list-looks"], text=True)
    return [f"look={line.split()[0]}" for line in listing.splitlines()]


def rows(
    prefix: Path, recipes: list[str], stretches: tuple[str, str]
) -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        fixed = excerpt(FIXED, stretches[0], Path(folder, "fixed.mkv"))
        hand_held = excerpt(HAND_HELD, stretches[1], Path(folder, "hand-held.mkv"))
        frames = decode(fixed)
        still, left = still_parts(frames), trails(frames)
        limit = flicker(frames, still)

        for recipe in recipes:
            plain, steadied, shaky, calmed = (
                filtered(prefix, recipe, clip, *options)
                for clip in (fixed, hand_held)
                for options in (("--steady", "0"), ())
            )
            yield (
                f"`{recipe}`: flicker at 0 and steadied, ghost, smear",
                f"{flicker(plain, still):.2f}, {flicker(steadied, still):.2f}, "
                f"{ghost(steadied, plain, left):.1%}, {ghost(calmed, shaky):.1%}",
                f"steadied < {limit:.2f}, the input's",
            )


def run(prefix: Path, g: float) -> Iterator[tuple[str, str, str]]:
    yield from rows(prefix, ["xdog", "lines"], LONG)
    yield from rows(prefix, look_recipes(prefix), SHORT)
