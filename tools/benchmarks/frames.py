# SPDX-License-Identifier: GPL-3.0-or-later
"""Each filter's frames a second at 1920x1080."""

from pathlib import Path

from benchmarks.core import FILTERS, FULL_HD, core_seconds
from benchmarks.painters import PAINTERS

ROUNDS = 3


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    recipes = [*FILTERS, "kuwahara shape=classic", *PAINTERS]
    rounds = [[core_seconds(recipe, FULL_HD, runs=2) for recipe in recipes] for _ in range(ROUNDS)]
    return [
        (f"`{recipe}`", f"{1 / min(times):.1f} frames a second", "")
        for recipe, *times in zip(recipes, *rounds, strict=True)
    ]
