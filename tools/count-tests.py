# SPDX-License-Identifier: GPL-3.0-or-later
"""Sums up the stages of tools/test, and exits 1 unless all of them passed.

Each stage leaves NAME.status, NAME.log, and perhaps NAME.xml in JUnit's format; without that, its
log is read as TAP. A test counts once, however many stages ran it. It failed if it failed in any,
and was skipped if none ran it. A stage must run a test, unless its name begins with `build` or
`lint`, or it skips itself as a whole, with `1..0 # SKIP`.
"""

import re
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

VERDICTS = ["skipped", "passed", "failed"]  # each outweighs those before it
TESTLESS = ("build", "lint")

Result = tuple[str, str]  # a test's name and its verdict


def junit_verdict(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "passed" if case.find("skipped") is None else "skipped"


def tap_verdict(line: str) -> str:
    if line.startswith("not ok"):
        return "failed"
    return "skipped" if "# SKIP" in line else "passed"


def junit_name(case: ElementTree.Element) -> str:
    """GLib's tests are known by their paths, which they also have in a plain TAP log."""
    name = case.get("name", "")
    path = re.match(r"(?:\d+ +)?(/\S+)", name)
    return path[1] if path else f"{case.get('classname')}::{name}"


def read_results(stage: Path) -> list[Result]:
    junit = stage.with_suffix(".xml")
    if junit.exists():
        cases = ElementTree.parse(junit).iter("testcase")
        return [(junit_name(case), junit_verdict(case)) for case in cases]
    log = stage.with_suffix(".log").read_text(errors="replace")
    lines = re.finditer(r"^(?:not )?ok \d+ (?:- )?(\S+).*", log, re.MULTILINE)
    whole = [(stage.stem, "skipped")] if re.search(r"^1\.\.0 # SKIP", log, re.MULTILINE) else []
    return [(line[1], tap_verdict(line[0])) for line in lines] or whole


def judge_stage(status: Path) -> list[Result]:
    results = read_results(status)
    verdicts = {verdict for _, verdict in results}
    may_be_empty = status.stem.startswith(TESTLESS) or results == [(status.stem, "skipped")]
    if "failed" in verdicts or int(status.read_text()) != 0:
        fault = "failed"
    elif "passed" not in verdicts and not may_be_empty:
        fault = "ran no test"
    else:
        return results
    print(f"The stage '{status.stem}' {fault}: see {status.with_suffix('.log')}")
    # A crash, or a leak found at exit, belongs to no one test.
    return results if "failed" in verdicts else [*results, (status.stem, "failed")]


def main(reports: Path) -> int:
    tests: dict[str, str] = {}
    for status in sorted(reports.glob("*.status")):
        for name, verdict in judge_stage(status):
            tests[name] = max(verdict, tests.get(name, verdict), key=VERDICTS.index)
    for name in sorted(name for name, verdict in tests.items() if verdict == "skipped"):
        print(f"Skipped: {name}")
    total = Counter(tests.values())
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
