# SPDX-License-Identifier: GPL-3.0-or-later
"""Core's time at 1280x720, and what a second thread gains."""

import os
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from operator import truediv
from pathlib import Path
from statistics import median

from benchmarks.peers import SIZE, output_of, photo

TARGETS = {
    "kuwahara": 0.16,
    "kuwahara shape=generalized": 0.12,
    "kuwahara shape=classic": 0.03,
    "kuwahara shape=classic radius=15": 0.03,
    "kuwahara shape=classic radius=64": 0.03,
    "xdog": 0.19,
    "lines": 0.19,
    "bilateral": 0.14,
    "cartoon": 0.24,
    "coherence": 0.5,
    "oil-paint": 0.3,
    "hatching": 0.3,
    "flow": 0.3,
    "simplify": 1,
}
FILTERS = [recipe for recipe in TARGETS if " " not in recipe]
FULL_HD, LARGE = (1920, 1080), (6000, 4000)
ROUNDS = 11
LEVELS = "kuwahara levels=3"
THREADED = ["kuwahara", "xdog", "cartoon", "coherence"]


def core_seconds(
    recipe: str,
    size: tuple[int, int] = SIZE,
    runs: int = 7,
    threads: int = 2,
    cancel: bool = False,
    build: Path | None = None,
) -> float:
    program = str((build or Path(os.environ["FLOWPAINT_BUILD"])) / "tools/time-core")
    options = [f"--photo={photo()}", f"--runs={runs}", f"--threads={threads}"]
    options += ["--cancel"] if cancel else []
    return float(output_of(program, *options, *map(str, size), recipe))


def seconds_side_by_side(recipe: str, runs: int) -> float:
    """A picture's time when two processes of one thread each make one: the machine's own limit."""
    with ThreadPoolExecutor(2) as pool:
        times = pool.map(lambda _: core_seconds(recipe, runs=runs, threads=1), range(2))
    return sum(times) / 4


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    # In rounds, so that a busy spell on a shared machine does not fall on one figure alone.
    two, one, apart = (defaultdict[str, list[float]](list) for _ in range(3))
    for _ in range(ROUNDS):
        for recipe in [*TARGETS, LEVELS]:
            two[recipe].append(core_seconds(recipe, runs=2))
            if recipe in THREADED:
                one[recipe].append(core_seconds(recipe, runs=2, threads=1))
                apart[recipe].append(seconds_side_by_side(recipe, runs=2))

    best = {recipe: min(times) for recipe, times in two.items()}
    rows = [
        (f"`{recipe}`", f"{best[recipe] * 1000:.0f} ms, {best[recipe] / g:.3f} G", f"{target} G")
        for recipe, target in TARGETS.items()
    ]
    ratio = best[LEVELS] / best["kuwahara"]
    rows.append((f"`{LEVELS}`", f"{ratio:.2f} times one level", "1.6 times"))
    for recipe in THREADED:
        # The median of neighbouring runs, which met the same load.
        gain, limit = (median(map(truediv, one[recipe], t[recipe])) for t in (two, apart))
        measured = f"{gain:.2f} times as fast as one; two processes, {limit:.2f}"
        rows.append((f"`{recipe}`, two threads", measured, "1.8 times"))
    return rows
