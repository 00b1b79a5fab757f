# SPDX-License-Identifier: GPL-3.0-or-later
"""Watercolour and brush strokes, against Kuwahara and G'MIC's Brushify in the same run."""

import os
import subprocess
from pathlib import Path

from benchmarks.core import LARGE, core_seconds
from benchmarks.peers import gmic, photo

PAINTERS = ["watercolor", "brush"]
BRUSHIFY = "7,0.25,4,64,25,12,0,2,4,0.2,0.5,30,1,1,1,5,0,0.2,1"
ROUNDS = 5


def peak_megabytes(recipe: str) -> float:
    program = str(Path(os.environ["FLOWPAINT_BUILD"]) / "tools/time-core")
    command = [program, f"--photo={photo()}", "--runs=1", *map(str, LARGE), recipe]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, command)
    return usage.ru_maxrss / 1024


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    # In rounds, so that a busy spell on a shared machine does not fall on one figure alone.
    recipes = ["kuwahara", *PAINTERS]
    rounds = [[core_seconds(recipe, runs=2) for recipe in recipes] for _ in range(ROUNDS)]
    best = {recipe: min(times[i] for times in rounds) for i, recipe in enumerate(recipes)}

    rows = []
    for name in PAINTERS:
        measured = f"{best[name] * 1000:.0f} ms, {best[name] / best['kuwahara']:.1f} times"
        rows.append((f"`{name}` against `kuwahara`", measured, "at most 3 times"))
        time = core_seconds(name, LARGE, runs=2)
        rows.append((f"`{name}`, 24 MP", f"{time:.2f} s, {time / g:.2f} G", "3 G"))
        rows.append((f"`{name}`, 24 MP, memory", f"{peak_megabytes(name):.0f} MB", "512 MB"))
        wait = core_seconds(name, LARGE, runs=1, cancel=True)
        rows.append((f"`{name}`, 24 MP, wait for a cancel", f"{wait * 1000:.0f} ms", "100 ms"))

    peer = gmic("fx_brushify", BRUSHIFY, runs=1)
    measured = f"{peer:.1f} s, {peer / best['brush']:.0f} times"
    rows.append(("G'MIC's Brushify against `brush`", measured, "at least 20 times"))
    return rows
