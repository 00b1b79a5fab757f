# SPDX-License-Identifier: GPL-3.0-or-later
"""What the automatic choice of device costs, and each filter on each device that there is."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from benchmarks.peers import SIZE, output_of, photo

RUNS = 7

Row = tuple[str, str, str]


def time_core(device: str, *arguments: str) -> list[float]:
    timer = Path(os.environ["FLOWPAINT_BUILD"]) / "tools/time-core"
    env = os.environ | {"FLOWPAINT_DEVICE": device}
    said = subprocess.run([timer, *arguments], env=env, capture_output=True, text=True, check=True)
    return [float(word) for word in said.stdout.split()]


def first_run_seconds(device: str) -> float:
    arguments = ["--runs=1", "--threads=1", "16", "16", "kuwahara shape=classic"]
    return min(time_core(device, *arguments)[0] for _ in range(RUNS))


def measure(device: str, name: str) -> str:
    """The best of three runs, which leaves out the first one's compiling and self-check."""
    arguments = [f"--photo={photo()}", "--runs=3", "--traffic", *map(str, SIZE), name]
    seconds, launches, uploads, up, downloads, down = time_core(device, *arguments)
    ratio = seconds / time_core("cpu", *arguments)[0]
    return (
        f"{seconds * 1000:.0f} ms, {ratio:.2f} times the CPU's; {launches:.0f} launches; "
        f"{up / 1e6:.1f} MB up in {uploads:.0f}, {down / 1e6:.1f} MB down in {downloads:.0f}"
    )


def device_rows(device: str, filters: list[str]) -> Iterator[Row]:
    for name in filters:
        try:
            yield f"`{name}` on `{device}`", measure(device, name), ""
        except subprocess.CalledProcessError as failure:
            yield f"`{name}` on `{device}`", " ".join(failure.stderr.split()), ""
            return


def run(prefix: Path, g: float) -> Iterator[Row]:
    extra = max(first_run_seconds("auto") - first_run_seconds("cpu"), 0)
    yield "Looking for a GPU", f"{extra * 1000:.1f} ms", "under 50 ms without a card"

    command = str(prefix / "bin/flowpaint")
    # A device that fails its check is still listed, and its row then says why.
    report = subprocess.run([command, "--devices"], capture_output=True, text=True, check=False)
    filters = [line.split()[0] for line in output_of(command, "--list").splitlines()]
    for device, description in re.findall(r"^((?:cuda|opencl):\d+) +(.*)", report.stdout, re.M):
        yield f"`{device}`", description, ""
        yield from device_rows(device, filters)
