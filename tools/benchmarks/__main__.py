# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs parts of the benchmark and prints a table for each. tools/bench starts it."""

import importlib
import os
import sys
from pathlib import Path

PARTS = [
    "peers",
    "core",
    "frames",
    "scaling",
    "large",
    "looks",
    "painters",
    "limits",
    "gimp",
    "dialog",
    "gegl",
    "command",
    "video",
    "gpu",
    "flicker",
]


def main() -> None:
    prefix, parts = Path(sys.argv[1]), sys.argv[2:]
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"There is no part {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
    parts = ["against", *parts] if os.environ.get("FLOWPAINT_AGAINST") else parts or PARTS

    # The figures are for two threads and AVX2, whatever the machine has beyond that.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    os.environ.update(OMP_NUM_THREADS="2", FLOWPAINT_DEVICE="cpu")
    os.environ.setdefault("FLOWPAINT_CPU", "avx2")

    g = importlib.import_module("benchmarks.peers").measure_g()
    print(f"G = {g:.2f} s", flush=True)
    for part in parts:
        print(f"\n## {part}\n\n| What | Measured | Target |\n| --- | --- | --- |")
        for row in importlib.import_module(f"benchmarks.{part}").run(prefix, g):
            print(f"| {' | '.join(row)} |", flush=True)


main()
