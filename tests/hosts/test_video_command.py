# SPDX-License-Identifier: GPL-3.0-or-later
"""Clips in the command: names, folders, maps, progress, and all that can go wrong."""

import os
import pty
import re
import resource
import shutil
import signal
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import clips
from clips import EACH_BY_ITSELF, LOSSLESS, UNCHANGED, Painter
from command_harness import heed_ctrl_c
from stills import levels_apart, photo, read_rgba

ENDLESS = "coherence iterations=20"  # on the long clip


@pytest.fixture
def painter(prefix, tmp_path):
    return Painter(prefix, tmp_path)


@pytest.fixture(scope="module")
def short_clip(tmp_path_factory):
    return clips.synthesize(tmp_path_factory.mktemp("clips") / "short.mp4")


@pytest.fixture(scope="module")
def long_clip(tmp_path_factory):
    return clips.synthesize(tmp_path_factory.mktemp("clips") / "long.avi", "", "320x240", 30)


def test_a_name_is_only_a_name(painter, tmp_path, short_clip):
    names = ["-i.mp4", "pipe:0.mp4", "concat:a|b.mp4", "%d [x] 'it;s', é\n.MOV"]
    for name in names:
        shutil.copy(short_clip, tmp_path / name)
    assert painter.run(UNCHANGED, *names, "-o", "subfile:out/") == (0, "")
    assert {path.name for path in (tmp_path / "subfile:out").iterdir()} == set(names)


def test_a_playlist_is_not_followed(painter, tmp_path, short_clip):
    shutil.copy(short_clip, tmp_path / "other.mp4")
    (tmp_path / "list.mp4").write_text("ffconcat version 1.0\nfile other.mp4\n")
    assert "list.mp4" in painter.refuse(UNCHANGED, "list.mp4", "out.mp4")


def test_a_folder_holds_clips_only_on_request(painter, tmp_path, short_clip):
    (tmp_path / "in").mkdir()
    Image.fromarray(photo(32, 24)).save(tmp_path / "in/a.png")
    shutil.copy(short_clip, tmp_path / "in/b.mov")
    clips.synthesize(tmp_path / "in/c.MTS")

    def written(folder, *options):
        status, printed = painter.run(UNCHANGED, "in", "-o", folder, *options)
        assert status == 0, printed
        return sorted(path.name for path in (tmp_path / folder).iterdir())

    assert painter.run(UNCHANGED, "in/b.mov", "in/c.MTS", "-o", "one.mp4")[0] == 2
    assert written("photos") == ["a.png"]
    assert written("all", "--clips") == ["a.png", "b.mov", "c.mp4"]
    assert written("jpeg", "--clips", "--format", "jpg") == ["a.jpg", "b.mov", "c.mp4"]
    assert written("webm", "--clips", "--format", "webm") == ["a.png", "b.webm", "c.webm"]


def test_standard_input_and_output(painter, tmp_path, short_clip):
    with short_clip.open("rb") as source, (tmp_path / "out").open("wb") as result:
        words = [UNCHANGED, "-", "-o", "-", "--format", "mkv"]
        assert painter.run(*words, stdin=source, stdout=result) == (0, "")
    assert len(clips.frame_times(tmp_path / "out")) == 10


def test_maps(painter, tmp_path):
    frames = np.array([photo(96, 64)] * 2)
    clip = clips.write(tmp_path / "in.mkv", frames[..., :3])
    Image.fromarray(frames[0]).save(tmp_path / "in.png")
    Image.linear_gradient("L").resize((96, 64)).save(tmp_path / "detail.png")
    Image.radial_gradient("L").resize((96, 64)).save(tmp_path / "flow.png")
    Image.fromarray(photo(16, 16)).save(tmp_path / "texture.png")
    maps = ["--detail-map", "detail.png", "--flow-guide", "flow.png", "--texture", "texture.png"]
    recipe = "kuwahara hatching"

    result = painter.paint(recipe, clip, "out.mkv", *maps, *LOSSLESS, *EACH_BY_ITSELF)
    expected = read_rgba(painter.paint(recipe, "in.png", "out.png", *maps))
    assert levels_apart(clips.read(result, frames)[1], expected) <= 1
    assert levels_apart(read_rgba(painter.paint(recipe, "in.png", "out.png")), expected) > 30


@pytest.mark.parametrize(
    "words", [["kuwahara radios=3"], ["xdog", "--steady", "11"], ["xdog", "--steady", "-1"]]
)
def test_bad_usage_writes_nothing(painter, tmp_path, short_clip, words):
    status, printed = painter.run(*words, short_clip, "-o", "out.mp4")
    assert status == 2 and re.search("radios|0 to 10", printed) and not list(tmp_path.iterdir())


def test_without_ffmpeg(painter, tmp_path, short_clip):
    painter.env["PATH"] = str(tmp_path)
    assert "apt install ffmpeg" in painter.refuse(UNCHANGED, short_clip, "out.mp4")


def test_what_is_no_clip_or_cannot_become_one(painter, tmp_path, short_clip):
    clips.ffmpeg("-f", "lavfi", "-i", "sine=d=0.1", tmp_path / "sound.mp4")
    assert "holds no video" in painter.refuse(UNCHANGED, "sound.mp4", "out.mp4")
    assert "mp4 m4v mov" in painter.refuse(UNCHANGED, short_clip, "out.png")


@pytest.mark.parametrize(
    ("name", "options", "into_frame"),
    [
        ("in.mp4", "", 9),
        ("in.mp4", "-movflags +faststart", 9),
        ("in.mp4", "-movflags +faststart", 0),
        ("in.mkv", "", 9),
        ("in.avi", "", 9),
        ("in.avi", "", -8),
        ("in.ts", "", 9),
    ],
)
def test_a_truncated_clip_fails(painter, tmp_path, name, options, into_frame):
    clip = clips.synthesize(tmp_path / name, options, seconds=2)
    packets = clips.probe(clip, "-show_entries", "packet=pos")["packets"]
    os.truncate(clip, int(packets[20]["pos"]) + into_frame)
    (tmp_path / "out.mp4").write_text("earlier")
    assert re.search(f"{name}.*truncated", painter.refuse(UNCHANGED, name, "out.mp4"))
    assert (tmp_path / "out.mp4").read_text() == "earlier"


def wrap_ffmpeg(painter, first):
    """Has a line of bash run before the real ffmpeg."""
    wrapper = painter.folder / "ffmpeg"
    wrapper.write_text(f'#!/bin/bash\n{first}\nexec {shutil.which("ffmpeg")} "$@"\n')
    wrapper.chmod(0o755)
    painter.env["PATH"] = f"{painter.folder}:{painter.env['PATH']}"


@pytest.mark.parametrize("name", ["out.mp4", "out.mkv"])
def test_a_full_disk(painter, short_clip, name):
    """The real ffmpeg is given /dev/full. It writes Matroska only at the end, and then exits 0."""
    wrap_ffmpeg(painter, '[[ ${!#} = file:* ]] && set -- "${@:1:$#-1}" file:/dev/full')
    assert "No space left on device" in painter.refuse(UNCHANGED, short_clip, name)


def test_a_librarys_chatter_is_no_failure(painter, short_clip):
    """As x265's, where a container keeps it from choosing processors."""
    wrap_ffmpeg(painter, "echo 'set_mempolicy: Operation not permitted' >&2")
    assert len(clips.frame_times(painter.paint(UNCHANGED, short_clip, "out.mov"))) == 10


def test_a_limit_on_file_size(painter, long_clip):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

    printed = painter.refuse(UNCHANGED, long_clip, "out.y4m", preexec_fn=limit)
    assert re.search("could not be written.*(File size limit|File too large)", printed)


def ffmpegs_in(folder):
    """The processes at work in the folder, by their role."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        try:
            words = (process / "cmdline").read_bytes().split(b"\0")
            if words[0] == b"ffmpeg" and (process / "cwd").readlink() == folder:
                found["encoder" if b"pipe:0" in words else "decoder"] = int(process.name)
        except OSError:
            continue
    return found


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize(
    ("victim", "number", "status", "message"),
    [
        ("group", signal.SIGINT, -signal.SIGINT, "Interrupted"),
        ("command", signal.SIGTERM, -signal.SIGTERM, "Interrupted"),
        ("decoder", signal.SIGKILL, 1, "ffmpeg was ended by a signal"),
        ("decoder", signal.SIGTERM, 1, "could not be decoded"),
        ("encoder", signal.SIGKILL, 1, "ffmpeg was ended by a signal"),
    ],
)
def test_an_early_end_leaves_nothing(painter, tmp_path, long_clip, victim, number, status, message):
    process = painter.start(
        ENDLESS, long_clip, "-o", "out.mp4", start_new_session=True, preexec_fn=heed_ctrl_c
    )
    try:
        wait_for(lambda: len(ffmpegs_in(tmp_path)) == 2 and list(tmp_path.rglob("*.mp4")))
        targets = ffmpegs_in(tmp_path) | {"command": process.pid, "group": -process.pid}
        os.kill(targets[victim], number)
        printed = process.communicate(timeout=120)[1]
    finally:
        process.kill()
    assert process.returncode == status and message in printed, printed
    wait_for(lambda: not ffmpegs_in(tmp_path))
    assert not list(tmp_path.iterdir())


def test_progress_shows_the_time_left(painter, long_clip):
    screen, terminal = pty.openpty()
    painter.env["TERM"] = "xterm"
    process = painter.start(ENDLESS, long_clip, "-o", "out.mp4", stderr=terminal)
    os.close(terminal)
    shown = b""
    try:
        while not re.search(rb"\d+%, [\d:]+ left", shown):
            shown += os.read(screen, 1000)
    finally:
        process.terminate()
        process.wait()
        os.close(screen)
    assert process.returncode == -signal.SIGTERM
