# SPDX-License-Identifier: GPL-3.0-or-later
"""The last line of tools/test, from made-up reports."""

import subprocess
import sys
from pathlib import Path

import pytest

TOOL = Path(__file__).parents[2] / "tools/count-tests.py"

PASS = '<testcase classname="kernels" name="1 /kernels/blur"/>'
FAIL = '<testcase classname="kernels" name="1 /kernels/blur"><failure/></testcase>'
HOST = '<testcase classname="test_gimp" name="test_undo"/>'
HOST_SKIPPED = '<testcase classname="test_gimp" name="test_undo"><skipped/></testcase>'

# Each stage is its exit status and its report, which is JUnit's cases or else a log.
RUNS = {
    "a build is no test": ({"build": (0, ""), "unit": (0, PASS)}, (1, 0, 0)),
    "only a build": ({"build": (0, "")}, (0, 0, 0)),
    "a failed build": ({"build": (1, ""), "unit": (0, PASS)}, (1, 1, 0)),
    "lint is no test": ({"lint": (0, ""), "unit": (0, PASS)}, (1, 0, 0)),
    "lint objects": ({"lint": (1, ""), "unit": (0, PASS)}, (1, 1, 0)),
    "three builds of one test": (
        {"unit": (0, PASS), "sanitized": (0, PASS), "neon": (0, "ok 7 /kernels/blur")},
        (1, 0, 0),
    ),
    "fails in one build": ({"unit": (0, PASS), "sanitized": (1, FAIL)}, (0, 1, 0)),
    "fails in a log": ({"unit": (0, PASS), "neon": (0, "not ok 7 /kernels/blur")}, (0, 1, 0)),
    "a leak at exit": ({"unit": (1, PASS)}, (1, 1, 0)),
    "an empty stage": ({"unit": (0, PASS), "hosts": (0, "no tests ran")}, (1, 1, 0)),
    "a stage of skips": ({"unit": (0, PASS), "hosts": (0, HOST_SKIPPED)}, (1, 1, 1)),
    "a stage that says why": ({"unit": (0, PASS), "neon": (0, "1..0 # SKIP on ARM")}, (1, 0, 1)),
    "a skip": ({"hosts": (0, PASS + HOST_SKIPPED)}, (1, 0, 1)),
    "run elsewhere": ({"hosts": (0, PASS + HOST_SKIPPED), "gimp-3": (0, HOST)}, (2, 0, 0)),
}


@pytest.mark.parametrize("name", RUNS)
def test_count(tmp_path, name):
    stages, (passed, failed, skipped) = RUNS[name]
    for stage, (status, report) in stages.items():
        (tmp_path / f"{stage}.status").write_text(f"{status}\n")
        (tmp_path / f"{stage}.log").write_text(report)
        if report.startswith("<"):
            (tmp_path / f"{stage}.xml").write_text(f"<testsuite>{report}</testsuite>")
    run = subprocess.run(
        [sys.executable, TOOL, tmp_path], capture_output=True, text=True, check=False
    )
    assert run.stdout.splitlines()[-1] == f"{passed} passed, {failed} failed, {skipped} skipped"
    assert (run.returncode == 0) == (passed > 0 and failed == 0)
