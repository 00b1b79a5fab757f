# SPDX-License-Identifier: GPL-3.0-or-later
"""How near the three hottest inner loops come to one core's multiply-add and load limits.

A loop's time is the difference between two recipes that differ only in how often it goes round.
"""

import math
import os
import subprocess
from pathlib import Path

from benchmarks.core import core_seconds
from benchmarks.peers import SIZE, output_of

# The two recipes; the extra samples a pixel; and what a sample takes, counted from the source:
# eight-float operations of any kind, and four-float loads.
LOOPS = {
    "`sectors`": ("kuwahara radius=6", "kuwahara radius=10", math.pi * (100 - 36) / 2, 9, 4),
    "`bilateral_line`": (
        "bilateral kernel=separable radius=3",
        "bilateral kernel=separable radius=8",
        4 * 2 * 2 * (16 - 6),
        35 / 8,
        2,
    ),
    "`smooth_along`": ("flow stroke-length=5", "flow stroke-length=15", 2 * (30 - 10), 76 / 8, 3),
}


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    try:
        limits = output_of(str(Path(os.environ["FLOWPAINT_BUILD"]) / "tools/time-limits"))
    except (FileNotFoundError, subprocess.CalledProcessError):
        return [("The limits", "measured only with AVX2", "")]
    multiply_adds, loads = map(float, limits.split())

    measured = f"{multiply_adds / 1e9:.1f} multiply-adds and {loads / 1e9:.1f} loads a nanosecond"
    rows = [("One core's limits", measured, "")]
    for name, (few, many, samples, operations, fetches) in LOOPS.items():
        time = core_seconds(many, runs=5, threads=1) - core_seconds(few, runs=5, threads=1)
        rate = samples * SIZE[0] * SIZE[1] / time
        measured = (
            f"{1e9 / rate:.1f} ns a sample: vector operations at"
            f" {rate * operations / multiply_adds:.0%} of the multiply-add limit,"
            f" loads at {rate * fetches / loads:.0%} of theirs"
        )
        rows.append((name, measured, ""))
    return rows
