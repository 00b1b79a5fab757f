# SPDX-License-Identifier: GPL-3.0-or-later
"""Other programs' nearest filters on the benchmark's photo, without start-up and file handling."""

import os
import subprocess
import time
from pathlib import Path

from PIL import Image, ImageOps

SOURCE = "/usr/share/backgrounds/mate/nature/Dune.jpg"
SIZE = (1280, 720)


def photo() -> str:
    path = Path(os.environ["FLOWPAINT_BUILD"]) / "photo-720.png"
    if not path.exists():
        with Image.open(SOURCE) as image:
            ImageOps.fit(image, SIZE).save(path)
    return str(path)


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def gmic(name: str, arguments: str, runs: int = 3) -> float:
    """By G'MIC's own clock, which it calls $|."""
    timed = ["t={$|}", name, arguments, "echo_stdout", "{$|-$t}", "remove"]
    return min(float(output_of("gmic", "-v", "-", photo(), *timed)) for _ in range(runs))


def measure_g() -> float:
    return gmic("kuwahara", "7", runs=7)


def seconds(command: list[str]) -> float:
    def once() -> float:
        start = time.perf_counter()
        output_of(*command)
        return time.perf_counter() - start

    return min(once() for _ in range(3))


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    times = {"G'MIC `kuwahara 7`": g}
    for name, arguments in ("smooth", "60,0.16,0.63,0.6,2.35"), ("cartoon", "3,200,20,0.25,1.5,8"):
        times[f"G'MIC `{name} {arguments}`"] = gmic(name, arguments)

    convert = ["convert", photo()]
    idle = seconds([*convert, "null:"])
    times["ImageMagick `-kuwahara 6`"] = seconds([*convert, "-kuwahara", "6", "null:"]) - idle

    gegl = ["gegl", photo(), "-o", str(prefix / "scratch.ppm"), "--"]
    idle = seconds([*gegl, "nop"])
    for operation in "cartoon", "photocopy", "oilify mask-radius=6":
        times[f"GEGL `{operation}`"] = seconds([*gegl, *operation.split()]) - idle

    if python := os.environ.get("BLENDER_PYTHON"):
        printed = output_of(python, str(Path(__file__).with_name("blender.py")), photo())
        times["Blender's anisotropic Kuwahara, size 6"] = float(printed.split()[-1])
    return [(what, f"{time:.2f} s, {time / g:.1f} G", "") for what, time in times.items()]
