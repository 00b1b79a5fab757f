# SPDX-License-Identifier: GPL-3.0-or-later
"""The serial share of each filter, and what its tasks would allow on 16 cores."""

import os
from pathlib import Path

from benchmarks.core import FILTERS, FULL_HD, LARGE
from benchmarks.peers import output_of, photo


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    program = str(Path(os.environ["FLOWPAINT_BUILD"]) / "tools/time-tasks")
    rows = []
    for (width, height), names in {FULL_HD: FILTERS, LARGE: ["kuwahara", "cartoon"]}.items():
        for name in names:
            figures = output_of(program, photo(), str(width), str(height), name)
            serial, host, ready, gain = map(float, figures.split())
            measured = (
                f"{serial:.1%} serial, {host:.1%} in the host; {ready:.0f} patches ready;"
                f" {gain:.1f} times on 16 cores"
            )
            rows.append((f"`{name}`, {width}x{height}", measured, ""))
    return rows
