# SPDX-License-Identifier: GPL-3.0-or-later
"""tools/check-layers.py, on a small sound tree with one fault added."""

import subprocess
import sys
from pathlib import Path

import pytest

TOOL = Path(__file__).parents[2] / "tools/check-layers.py"

SOUND = {
    "core/meson.build": "layers = ['base', 'run', 'render']",
    "core/base/rect.h": "typedef struct {\n} FpBox;",
    "core/run/load.h": '#include "base/rect.h"',
    "core/run/run.h": "",
    "core/run/run.c": '#include "run/run.h"\n#include "run/load.h"',
    "core/render/renderer.h": '#include "run/run.h"',
    "ui/window.h": '#include "render/renderer.h"',
    "plugins/gimp/main.c": '#include "ui/window.h"',
}

FAULTS = [
    ("core/base/memory.c", '#include "run/run.h"', "includes core/run/run.h, of a later layer"),
    ("core/run/plan.c", '#include "../../ui/window.h"', "includes ui/window.h, of a later layer"),
    ("core/run/load.c", '#include "run/run.h"', "a circle of includes"),
    ("ui/draft.c", '#include "run/run.h"', "not for hosts"),
    ("core/engine/job.h", "", "core/engine: not among the layers"),
    ("ui/box.h", "typedef enum { A, B } FpBox;", "FpBox is also a type in core/base/rect.h"),
]


def check(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return subprocess.run([sys.executable, TOOL, root], capture_output=True, text=True, check=False)


def test_sound_tree(tmp_path):
    run = check(tmp_path, SOUND)
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


@pytest.mark.parametrize(("name", "text", "complaint"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_fault(tmp_path, name, text, complaint):
    run = check(tmp_path, {**SOUND, name: text})
    assert run.returncode == 1
    assert complaint in run.stdout
