# SPDX-License-Identifier: GPL-3.0-or-later
"""Each look's time at 1280x720, against its filter's default."""

from operator import truediv
from pathlib import Path
from statistics import median

from benchmarks.core import core_seconds
from benchmarks.peers import output_of

ROUNDS = 3


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    rows = []
    for line in output_of(str(prefix / "bin/flowpaint"), "--list-looks").splitlines():
        name, _, filter_name, _ = line.split("\t")
        # In neighbouring runs, which met the same load.
        pairs = [
            [core_seconds(recipe, runs=2) for recipe in (f"look={name}", filter_name)]
            for _ in range(ROUNDS)
        ]
        best, ratio = min(pair[0] for pair in pairs), median(truediv(*pair) for pair in pairs)
        measured = f"{best * 1000:.0f} ms, {best / g:.2f} G, {ratio:.2f} times `{filter_name}`"
        rows.append((f"`look={name}`", measured, "2 times"))
    return rows
