# SPDX-License-Identifier: GPL-3.0-or-later
"""How many times as fast this tree is as another commit, which tools/bench has built.

The two take turns, so that they meet the same load. Each figure is the median of the pairs' ratios.
"""

import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

from PIL import Image

from benchmarks.core import FILTERS, LARGE, core_seconds
from benchmarks.gimp import Session, paint
from benchmarks.peers import SIZE, output_of, photo

WHOLE_CALLS = ["kuwahara", "cartoon"]

Timer = Callable[[str, Path], float]  # from a recipe and a build folder to seconds


def compare(what: str, timer: Timer, names: list[str], rounds: int) -> list[tuple[str, str, str]]:
    ours, theirs = (Path(os.environ[name]) for name in ("FLOWPAINT_BUILD", "FLOWPAINT_AGAINST"))
    pairs: dict[str, list[dict[Path, float]]] = {name: [] for name in names}
    for turn in range(rounds):
        for name in names:
            order = (ours, theirs) if turn % 2 else (theirs, ours)
            pairs[name].append({build: timer(name, build) for build in order})

    gains = {name: median(pair[theirs] / pair[ours] for pair in pairs[name]) for name in names}
    rows = []
    for name, gain in gains.items():
        now, before = (min(pair[build] for pair in pairs[name]) for build in (ours, theirs))
        measured = f"{gain:.2f} times; at best {now * 1000:.0f} ms against {before * 1000:.0f}"
        rows.append((f"{what}, `{name}`", measured, ""))
    return [*rows, (f"{what}, geometric mean", f"{geometric_mean(gains.values()):.2f} times", "")]


def in_core(size: tuple[int, int], runs: int, recipe: str, build: Path) -> float:
    return core_seconds(recipe, size, runs, build=build)


def in_gimp(recipe: str, build: Path) -> float:
    with tempfile.TemporaryDirectory() as home:
        seconds, _ = Session(build / "prefix", Path(home)).measure(LARGE, [paint(recipe)] * 2)
    return min(seconds)


def in_command(jpeg: Path, recipe: str, build: Path) -> float:
    start = time.perf_counter()
    command = [build / "prefix/bin/flowpaint", recipe, jpeg, "-o", jpeg.with_stem("painted")]
    output_of(*map(str, command))
    return time.perf_counter() - start


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    rows = compare("Core, 1280x720", partial(in_core, SIZE, 3), FILTERS, rounds=9)
    rows += compare("Core, 24 MP", partial(in_core, LARGE, 1), FILTERS, rounds=3)
    rows += compare("GIMP, 24 MP", in_gimp, WHOLE_CALLS, rounds=3)
    with tempfile.TemporaryDirectory() as folder, Image.open(photo()) as image:
        jpeg = Path(folder) / "camera.jpg"
        image.resize(LARGE).save(jpeg, quality=90)
        return rows + compare("Command, 24 MP", partial(in_command, jpeg), WHOLE_CALLS, rounds=3)
