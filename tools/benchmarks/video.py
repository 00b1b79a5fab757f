# SPDX-License-Identifier: GPL-3.0-or-later
"""The frame rate of video against core's, and its memory: through the command and as frei0r."""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from PIL import Image

PHOTO = Path(__file__).resolve().parents[2] / "data/photos/astronaut.png"
ROUNDS = 5
FRAMES = 36
SIZE = 1280, 720


def effect(recipe: str) -> str:
    return f"frei0r=filter_name=flowpaint:filter_params='{recipe}'"


def environment(prefix: Path) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
    return inherited | {"FREI0R_PATH": str(prefix / "lib/frei0r-1")}


def raw_input(width: int, height: int, source: str) -> list[str]:
    return ["-f", "rawvideo", "-pix_fmt", "rgba", "-s", f"{width}x{height}", "-i", source]


def through_ffmpeg(prefix: Path, frames: np.ndarray, graph: str) -> tuple[np.ndarray, str]:
    """8-bit RGBA frames after a filter graph, and what was printed."""
    _, height, width, _ = frames.shape
    done = subprocess.run(
        ["ffmpeg", "-v", "error", *raw_input(width, height, "-"), "-vf", graph]
        + ["-f", "rawvideo", "-pix_fmt", "rgba", "-"],
        input=frames.tobytes(),
        env=environment(prefix),
        capture_output=True,
        check=True,
    )
    return np.frombuffer(done.stdout, np.uint8).reshape(frames.shape), done.stderr.decode()


def measure(prefix: Path, command: list[str]) -> tuple[float, int]:
    """The seconds that a command takes, and the peak resident kilobytes of its largest process."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        # A child's peak starts from its parent's size, so the parent is GNU time and not Python.
        timed = ["time", "-f", "%M", "-o", report.name, *command]
        subprocess.run(timed, env=environment(prefix), check=True)
        return time.perf_counter() - start, int(report.read())


def make_clip(folder: Path, size: tuple[int, int], count: int) -> Path:
    """The photo, repeated to fill the frame as time-core repeats it, in a cheap codec."""
    path = folder / f"{size[0]}-{count}.mkv"
    with Image.open(PHOTO) as image:
        frame = np.asarray(image.convert("RGBA"))
    frame = np.tile(frame, (size[1] // len(frame) + 1, size[0] // len(frame[0]) + 1, 1))
    subprocess.run(
        ["ffmpeg", "-v", "error", "-y", *raw_input(*size, "-"), "-pix_fmt", "yuv420p"]
        + ["-vf", f"loop={count - 1}:1", "-c:v", "mpeg4", "-q:v", "2", str(path)],
        input=frame[: size[1], : size[0]].tobytes(),
        check=True,
    )
    return path


def by_command(prefix: Path, recipe: str, clip: Path, extension: str = "y4m") -> list[str]:
    result = clip.with_name(f"result.{extension}")
    return [str(prefix / "bin/flowpaint"), recipe, str(clip), "-o", str(result)]


def by_command_to_mp4(prefix: Path, recipe: str, clip: Path) -> list[str]:
    return by_command(prefix, recipe, clip, "mp4")


def by_frei0r(prefix: Path, recipe: str, clip: Path) -> list[str]:
    return [
        *["ffmpeg", "-v", "error", "-nostdin", "-i"],
        str(clip),
        "-vf",
        effect(recipe),
        "-f",
        "null",
        "-",
    ]


Host = Callable[[Path, str, Path], list[str]]
HOSTS: list[tuple[str, Host, str]] = [
    ("the command, to y4m", by_command, ">= 85%"),
    ("the command, to mp4", by_command_to_mp4, ""),
    ("frei0r in ffmpeg", by_frei0r, ">= 80%"),
]


def rate_rows(prefix: Path, folder: Path, recipe: str) -> Iterator[tuple[str, str, str]]:
    time_core = [f"{os.environ['FLOWPAINT_BUILD']}/tools/time-core", f"--photo={PHOTO}", "--runs=5"]
    clips = [make_clip(folder, SIZE, count) for count in (4, 4 + FRAMES)]

    def rates(host: Host) -> tuple[float, float]:
        core = float(subprocess.check_output([*time_core, *map(str, SIZE), recipe]))
        # The difference of two lengths leaves the programs' start-up out.
        short, long = (measure(prefix, host(prefix, recipe, clip))[0] for clip in clips)
        rate = FRAMES / (long - short)
        return rate * core, rate

    for name, host, target in HOSTS:
        # The median of neighbouring runs, which met the same load.
        share, rate = sorted(rates(host) for _ in range(ROUNDS))[ROUNDS // 2]
        measured = f"{share:.0%} ({rate:.1f} frames/s)"
        yield f"720p {recipe} by {name} / core's frame rate", measured, target


def memory_rows(prefix: Path, folder: Path) -> Iterator[tuple[str, str, str]]:
    clips = [make_clip(folder, (160, 90), count) for count in (1000, 10000)]
    for name, host, _ in HOSTS[1:]:
        early, late = (measure(prefix, host(prefix, "kuwahara", clip))[1] for clip in clips)
        measured = f"{late / early:.2f} ({late / 1024:.0f} MB)"
        yield f"Peak memory of {name}: 10,000 frames / 1,000", measured, "<= 1.05"


def run(prefix: Path, g: float) -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        # The quicker the filter, the more a host's own work shows.
        for recipe in ("xdog", "kuwahara", "look=gouache"):
            yield from rate_rows(prefix, Path(folder), recipe)
        yield from memory_rows(prefix, Path(folder))
