# SPDX-License-Identifier: GPL-3.0-or-later
"""Core's time on large photos."""

from pathlib import Path

from benchmarks.core import FILTERS, LARGE, core_seconds

# The settings whose single pixels cost the most.
HEAVY = [
    "kuwahara radius=64 scale=1",
    "bilateral kernel=isotropic radius=20 iterations=1 scale=1",
    "coherence stroke-length=40 scale=1",
]


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    rows = []
    for name in FILTERS:
        time = core_seconds(name, LARGE, runs=2)
        target = "3 G" if name in ("coherence", "simplify") else "2 G"
        rows.append((f"`{name}`, 24 MP", f"{time:.2f} s, {time / g:.2f} G", target))

    small = core_seconds("kuwahara scale=1", (4000, 2500), runs=1) / 10
    large = core_seconds("kuwahara scale=1", (12500, 8000), runs=1) / 100
    measured = f"{large / small:.2f} times that at 10 MP"
    rows.append(("`kuwahara scale=1`, time a pixel at 100 MP", measured, "1.25 times"))

    cases = [(name, LARGE) for name in FILTERS] + [(recipe, (640, 360)) for recipe in HEAVY]
    wait, slowest = max((core_seconds(r, size, runs=2, cancel=True), r) for r, size in cases)
    rows.append(("Longest wait for a cancel", f"{wait * 1000:.0f} ms (`{slowest}`)", "100 ms"))
    return rows
