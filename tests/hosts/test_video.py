# SPDX-License-Identifier: GPL-3.0-or-later
"""The installed frei0r effects in the real ffmpeg, and in MLT, which Kdenlive and Shotcut use."""

import re
import subprocess

import numpy as np
import pytest
from PIL import Image

from benchmarks import video
from benchmarks.flicker import flicker
from clips import with_grain
from harness import examples
from stills import cut_out, levels_apart, photo, plain_environment, read_rgba, still
from tables import FILTERS

FRAME = photo(160, 120)


@pytest.fixture
def env(build, prefix, tmp_path):
    return plain_environment(tmp_path) | {
        "FREI0R_PATH": str(prefix / "lib/frei0r-1"),
        "LD_PRELOAD": str(build / "tests/hosts/libmlt-start.so"),
    }


def test_every_filter_equals_the_still(prefix):
    """The frames differ, so anything left over from the one before would show."""
    frames = np.array([FRAME, FRAME[::-1], cut_out(FRAME, 0), cut_out(FRAME, 255), FRAME])
    for name in FILTERS:
        expected = [still(frame, name) for frame in frames[[0, 1, 2]]]
        for graph in (video.effect(name), f"frei0r=flowpaint_{name}"):
            results, printed = video.through_ffmpeg(prefix, frames, graph)
            assert printed == ""
            assert (results[..., 3] == frames[..., 3]).all(), graph
            for result, index in zip(results, [0, 1, 2, 2, 0], strict=True):
                assert levels_apart(result, expected[index]) <= 1, graph


def test_sliders_by_position(prefix):
    low, high = FILTERS["kuwahara"]["settings"][0]["slider"]
    graph = f"frei0r=flowpaint_kuwahara:custom|{(2 - low) / (high - low)}"
    results, _ = video.through_ffmpeg(prefix, FRAME[None], graph)
    assert levels_apart(results[0], still(FRAME, "kuwahara scale=2")) <= 1


def test_several_instances(prefix):
    recipes = ["kuwahara radius=3", "kuwahara radius=9"]
    left, right = map(video.effect, recipes)
    graph = f"split[a][b];[a]{left}[l];[b]{right}[r];[l][r]vstack,crop=iw:ih/2:0:ih/4"
    results, _ = video.through_ffmpeg(prefix, np.array([FRAME] * 3), graph)
    both = np.vstack([still(FRAME, recipe) for recipe in recipes])
    assert levels_apart(results[-1], both[60:180]) <= 1


def test_bad_recipe_is_reported_once_and_loses_nothing(prefix):
    frames = np.array([FRAME] * 5)
    bad = video.effect("kuwahara radios=3")
    results, printed = video.through_ffmpeg(prefix, frames, f"{bad},{bad}")
    assert len(printed.splitlines()) == 1 and "“radios”" in printed and "radius" in printed
    assert (results == frames).all()


@pytest.mark.parametrize("width", [451, 600, 854, 1080])
def test_padding_line_in_the_manual(env, tmp_path, width):
    """ffmpeg 5.1 hands over padded rows at these widths."""
    (example,) = [block for block in examples("video.md") if "pad=" in block]
    example = example.replace("854", str(width)).replace(".mp4", ".png")
    frame = photo(width, 48)
    Image.fromarray(frame).save(tmp_path / "narrow.png")
    subprocess.run(["sh", "-ec", example], cwd=tmp_path, env=env, capture_output=True, check=True)
    result = read_rgba(tmp_path / "narrow-painted.png")
    padded = np.pad(frame, ((0, 0), (0, -width % 16), (0, 0)), "edge")
    assert levels_apart(result, still(padded, "kuwahara")[:, :width]) <= 1


def test_anisotropic_kuwahara_flickers_least(prefix):
    frames = np.array([photo(512, 512)] * 6)
    frames[..., :3] = with_grain(frames[..., :3], 4)
    everywhere = np.ones(frames.shape[1:3], bool)
    anisotropic, classic = (
        flicker(video.through_ffmpeg(prefix, frames, video.effect(recipe))[0], everywhere)
        for recipe in ("kuwahara shape=anisotropic", "kuwahara shape=classic")
    )
    assert 0 < anisotropic < min(flicker(frames, everywhere), classic)


def melt(env, folder, size, *words):
    width, height = size
    (folder / "profile").write_text(
        f"description=Test\nwidth={width}\nheight={height}\nframe_rate_num=25\nframe_rate_den=1\n"
        "progressive=1\nsample_aspect_num=1\nsample_aspect_den=1\n"
        f"display_aspect_num={width}\ndisplay_aspect_den={height}\n"
    )
    done = subprocess.run(
        ["melt", "-silent", "-profile", "./profile", *words],
        cwd=folder,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0 and "flowpaint: " not in done.stderr, done.stderr


def test_melt(env, tmp_path):
    """MLT addresses parameters by name, and sets them all before each frame."""
    Image.fromarray(FRAME).save(tmp_path / "in.png")

    def result(*words):
        (tmp_path / "out.png").unlink(missing_ok=True)
        consumer = ["avformat:out.png", "vcodec=png", "pix_fmt=rgba", "mlt_image_format=rgba"]
        melt(env, tmp_path, (160, 120), "avformat:in.png", "out=0", *words, "-consumer", *consumer)
        return read_rgba(tmp_path / "out.png")

    expected = still(result(), "kuwahara shape=classic")
    for recipe in ("kuwahara shape:classic", "0=kuwahara shape=classic"):
        by_recipe = result("-filter", "frei0r.flowpaint", f"recipe={recipe}")
        assert levels_apart(by_recipe, expected) <= 1
    by_sliders = result("-filter", "frei0r.flowpaint_kuwahara", "shape=classic")
    assert levels_apart(by_sliders, expected) <= 1


@pytest.mark.parametrize(
    "effect",
    [
        ["frei0r.flowpaint", "recipe=kuwahara shape:classic radius:2"],
        ["frei0r.flowpaint", "recipe=kuwahara shape\uff1dclassic radius\uff1d2"],  # Shotcut's
        ["frei0r.flowpaint_kuwahara", "shape=classic", "radius=0=0;-1=0.1"],
    ],
)
def test_melt_with_threads(env, tmp_path, effect):
    """A text in keyframes crashes most such runs of MLT 7.12."""
    # With any effect, MLT waits for ever if its workers finish the whole queue between its look at
    # the first frame and its wait for it. On a busy machine they can, if the queue is short.
    long_queue = ["buffer=2000", "prefill=1"]
    for threads in (2, 4):
        consumer = ["null", f"real_time=-{threads}", "terminate_on_pause=1", *long_queue]
        words = ["color:red", "out=2999", "-filter", *effect, "-consumer", *consumer]
        melt(env | {"OMP_NUM_THREADS": "1"}, tmp_path, (64, 48), *words)


def test_search_path_in_the_manual_keeps_other_effects(env, prefix, tmp_path):
    (example,) = [block for block in examples("video.md") if "FREI0R_PATH" in block]
    (tmp_path / ".frei0r-1/lib").mkdir(parents=True)
    (tmp_path / ".frei0r-1/lib/other.so").symlink_to(prefix / "lib/frei0r-1/flowpaint.so")
    (tmp_path / ".local").symlink_to(prefix)
    del env["FREI0R_PATH"]
    script = f"{example}melt -query filters"
    listed = subprocess.check_output(["sh", "-ec", script], env=env, text=True).split()
    assert {"frei0r.other", "frei0r.flowpaint"} <= set(listed)


def test_examples_in_the_manual(env, prefix, tmp_path):
    (tmp_path / ".local").mkdir()
    (tmp_path / ".local/lib").symlink_to(prefix / "lib")
    (tmp_path / ".local/share").symlink_to(prefix / "share")
    del env["FREI0R_PATH"]
    env["PATH"] += f":{prefix}/bin"
    clips = {"clip.mp4": "160x120", "narrow.mp4": "854x48"}
    script = "\n".join(block for block in examples("video.md") if "FREI0R_PATH" not in block)
    sources = [
        f"ffmpeg -v error -f lavfi -i testsrc2=s={size}:d=0.2 {name}"
        for name, size in clips.items()
    ]

    done = subprocess.run(
        ["sh", "-ec", "\n".join([*sources, script])],
        cwd=tmp_path,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0 and "flowpaint: " not in done.stderr, done.stderr[-2000:]
    results = [path for path in tmp_path.glob("*.mp4") if path.name not in clips]
    named = set(re.findall(r"[\w-]+\.mp4", script)) - set(clips)
    assert {path.name for path in results} == named != set()
    for path in results:
        count = ["ffprobe", "-v", "error", "-select_streams", "v", "-of", "csv=p=0"]
        count += ["-show_entries", "stream=nb_frames", path]
        assert int(subprocess.check_output(count)) == 5, path.name
