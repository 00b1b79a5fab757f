# SPDX-License-Identifier: GPL-3.0-or-later
"""--steady: less flicker than the input, and neither ghosts nor smear.

The footage is made up, so that no test needs a download; tools/bench flicker has real footage.
"""

import numpy as np
import pytest
from PIL import Image

import clips
from benchmarks.flicker import flicker, ghost, still_parts, trails
from clips import LOSSLESS, UNCHANGED, Painter
from stills import levels_apart, photo, still

SCENE = photo(224, 160)[..., :3]
COUNT = 16


@pytest.fixture
def paint(prefix, tmp_path):
    def paint(recipe, frames, *strengths):
        """The results at each strength; None is the default."""
        painter, clip = Painter(prefix, tmp_path), clips.write(tmp_path / "in.mkv", frames)
        for strength in strengths:
            options = () if strength is None else ("--steady", str(strength))
            yield clips.read(painter.paint(recipe, clip, "out.mkv", *LOSSLESS, *options), frames)

    return paint


def walker(grain):
    frames = np.array([SCENE] * COUNT)
    for number, frame in enumerate(frames):
        frame[100:150, 10 + 7 * number :][:, :16] = (30, 40, 160)
    return clips.with_grain(frames, grain)


@pytest.mark.parametrize("recipe", ["xdog", "lines", "brush"])
def test_still_parts_are_calmer_than_the_input_and_nothing_trails(paint, recipe):
    frames = walker(grain=1)
    calm, left = still_parts(frames), trails(frames)
    plain, steadied, strongest = paint(recipe, frames, 0, None, 10)
    assert flicker(strongest, calm) < flicker(steadied, calm) < flicker(frames, calm) / 2
    assert flicker(steadied, calm) < flicker(plain, calm) / 2
    assert ghost(steadied, plain, left) < 0.03 and ghost(strongest, plain, left) < 0.05

    blended = (plain + np.roll(plain, 1, axis=0)) / 2
    assert ghost(blended, plain, left) == pytest.approx(0.5)


def test_heavy_grain_is_not_taken_for_motion(paint):
    frames = walker(grain=4)
    (steadied,) = paint("lines", frames, None)
    assert flicker(steadied, still_parts(frames)) < flicker(frames, still_parts(frames)) / 2


@pytest.mark.parametrize(("contrast", "bars"), [(1, 0), (0.1, 0), (1, 72)])
def test_a_cut_leaves_no_trace(paint, contrast, bars):
    """Also at night, when the scenes are only some levels apart, and between wide grey bars."""
    frames = np.array([SCENE] * 8 + [SCENE[::-1, ::-1]]) * contrast
    frames[:, :, :bars] = frames[:, :, SCENE.shape[1] - bars :] = 100
    frames = clips.with_grain(frames, 1)
    after = np.dstack([frames[-1], np.full(SCENE.shape[:2], 255, np.uint8)])
    (steadied,) = paint("xdog", frames, None)
    assert levels_apart(np.dstack([steadied[-1], after[..., 3]]), still(after, "xdog")) <= 1


@pytest.mark.parametrize("speed", [0.3, 2])
def test_a_moving_camera_does_not_smear(paint, speed):
    scene = Image.fromarray(photo(256, 160)[..., :3])
    boxes = [(speed * number, 0, speed * number + 224, 160) for number in range(COUNT)]
    frames = np.array([np.asarray(scene.resize((224, 160), box=box)) for box in boxes])
    plain, steadied = paint("xdog", clips.with_grain(frames, 1), 0, None)
    lag = ghost(steadied, plain) * speed
    assert lag < 0.1  # of a pixel


def test_a_speck_and_a_fade_get_through(paint):
    frames = np.array([np.full_like(SCENE, 60 + number) for number in range(COUNT)])
    for number, frame in enumerate(frames):
        frame[80, 10 + 13 * number] = 160
    (steadied,) = paint(UNCHANGED, frames, None)
    assert np.abs(steadied - frames).max() <= 4
