# SPDX-License-Identifier: GPL-3.0-or-later
"""The flowpaint command against core's own time and `vips copy` of the same files."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

PHOTO = Path(__file__).resolve().parents[2] / "data/photos/coffee.png"
SIZE, CAMERA, PANORAMA = (1224, 816), (6000, 4000), (30000, 8000)
RECIPE = "kuwahara"
FILES = 50


def measure(command: list[str], work: Path) -> tuple[float, float]:
    """Seconds, and the peak megabytes of its largest process."""
    start = time.perf_counter()
    subprocess.run(["/usr/bin/time", "-f%M", "-opeak", *command], cwd=work, check=True)
    return time.perf_counter() - start, int((work / "peak").read_text()) / 1024


def best(command: list[str], work: Path, runs: int) -> float:
    return min(measure(command, work)[0] for _ in range(runs))


def time_core() -> float:
    tool = Path(os.environ["FLOWPAINT_BUILD"]) / "tools/time-core"
    return float(subprocess.check_output([str(tool), *map(str, SIZE), RECIPE]))


def write_photos(work: Path) -> None:
    (work / "in").mkdir()
    with Image.open(PHOTO) as image:
        for name, size in (("in/0.jpg", SIZE), ("camera.jpg", CAMERA)):
            image.convert("RGB").resize(size, Image.BICUBIC).save(work / name, quality=90)
    for number in range(1, FILES):
        (work / f"in/{number}.jpg").write_bytes((work / "in/0.jpg").read_bytes())
    across, down = (str(PANORAMA[axis] // CAMERA[axis]) for axis in (0, 1))
    tiled = ["vips", "replicate", "camera.jpg", "panorama.jpg[Q=90]", across, down]
    subprocess.run(tiled, cwd=work, check=True)


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    flowpaint = [str(prefix / "bin/flowpaint"), RECIPE]
    each_copied = ["sh", "-ec", 'for file in in/*; do vips copy "$file" copy.jpg; done']
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        write_photos(work)
        core = time_core()
        copy = best(["vips", "copy", "in/0.jpg", "copy.jpg"], work, 9)
        one = best([*flowpaint, "in/0.jpg", "-o", "one.jpg"], work, 9)
        copies = best(each_copied, work, 1)
        many = best([*flowpaint, "in", "-o", "out"], work, 1)
        camera, camera_peak = min(
            measure([*flowpaint, "camera.jpg", "-o", "one.jpg"], work) for _ in range(2)
        )
        panorama, panorama_peak = measure([*flowpaint, "panorama.jpg", "-o", "one.jpg"], work)

    return [
        (
            "Command, one JPEG of 1 MP, against core plus twice `vips copy`",
            f"{one / (core + 2 * copy):.2f}x ({one:.3f} s against {core:.3f} + 2 x {copy:.3f} s)",
            "at most 1x",
        ),
        (
            f"Command, {FILES} such JPEGs, against core plus `vips copy` of each",
            f"{many / (FILES * core + copies):.2f}x "
            f"({many:.1f} s against {FILES * core:.1f} + {copies:.1f} s)",
            "at most 1.15x",
        ),
        ("Command, peak memory at 24 MP", f"{camera_peak:.0f} MB", "under 400 MB"),
        ("Command, peak memory at 240 MP", f"{panorama_peak:.0f} MB", "under 1 GB"),
        (
            "Command, time a pixel at 240 MP against 24 MP",
            f"{panorama / camera / 10:.2f}x ({panorama:.1f} s against {camera:.1f} s)",
            "at most 1.25x",
        ),
    ]
