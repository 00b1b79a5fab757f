# SPDX-License-Identifier: GPL-3.0-or-later
"""What scripts, saved files and programs rely on must never be removed or changed.

tests/public-surface.txt lists it, a promise a line. tools/update-surface writes that file.
"""

import os
import re
import subprocess
import warnings

from frei0r import DOUBLE, Effect
from harness import GIMP_3, ROOT, batch
from tables import FILTERS

LIST = ROOT / "tests/public-surface.txt"
PDB_TYPES = {0: "int32", 3: "float", 4: "string", 9: "string-array", 13: "image", 16: "drawable"}
FREI0R_TYPES = ["bool", "double", "color", "position", "string"]
PDB_SIGNATURES = """
(define (describe get name count)
  (if (= count 0) '()
      (let ((item (get name (- count 1))))
        (append (describe get name (- count 1)) (list (car item) (cadr item))))))
(map (lambda (name)
       (let ((counts (list-tail (gimp-procedural-db-proc-info name) 6)))
         (append (list name) (describe gimp-procedural-db-proc-arg name (car counts))
                 (list "->") (describe gimp-procedural-db-proc-val name (cadr counts)))))
     (cadr (gimp-procedural-db-query "^plug-in-flowpaint" "" "" "" "" "" "")))
"""
PDB_TYPES_3 = {
    "GimpCoreObjectArray:drawables": "drawable:drawable",
    "GStrv:": "int32:num-files string-array:",
    "GimpRunMode:": "int32:",
    "GimpImage:": "image:",
    "GimpDrawable:": "drawable:",
    "gchararray:": "string:",
    "gdouble:": "float:",
    "gint:": "int32:",
    "gboolean:": "int32:",
}
PDB_SIGNATURES_3 = """
def describe(specs):
    assert all(spec.get_blurb() for spec in specs)
    return [f"{spec.value_type.name}:{spec.name}" for spec in specs]
for name in Gimp.get_pdb().query_procedures("^plug-in-flowpaint", "", "", "", "", "", "", ""):
    found = Gimp.get_pdb().lookup_procedure(name)
    print("pdb", name, *describe(found.get_arguments()), "->", *describe(found.get_return_values()))
"""


def output(*command, **env):
    return subprocess.check_output(command, text=True, env=os.environ | {"LC_ALL": "C"} | env)


def settings():
    for name, table in FILTERS.items():
        yield from (f"map {name} {kind}" for kind in table["maps"])
        # GIMP 3 saves a preset or a choice by its position.
        for index, preset in enumerate(table["presets"]):
            yield f"preset {name} {index} {preset}"
        for row in table["settings"]:
            yield f"setting {name} {row['name']} {row['type']} default={row['default']}"
            for index, choice in enumerate(row["choices"]):
                yield f"choice {name} {row['name']} {index} {choice}"


def procedures_in_gimp_3(gimp):
    """Spelt as in 2.10, from which they differ only by `drawables` and by having no count."""
    command = ["gimp-console", "-d", "-f", *batch(PDB_SIGNATURES_3, interpreter="python-fu-eval")]
    for line in output(*command, **gimp.env).splitlines():
        if line.startswith("pdb "):
            for new, old in PDB_TYPES_3.items():
                line = line.replace(f" {new}", f" {old}")
            yield line.removesuffix(" ->")


def procedures(gimp):
    if GIMP_3:
        yield from procedures_in_gimp_3(gimp)
        return
    for signature in re.findall(r"\((plug-in-.*?)\)", gimp.run(PDB_SIGNATURES)):
        typed = re.sub(r" (\d+) ", lambda found: f" {PDB_TYPES[int(found[1])]}:", signature)
        yield "pdb " + typed.removesuffix(" ->")


def operations(prefix):
    names = output("gegl", "--list-all", GEGL_PATH=f"{prefix}/lib/gegl-0.4", BABL_INHIBIT_CACHE="1")
    return [f"gegl {name}" for name in names.split() if name.startswith("flowpaint:")]


def effects(prefix):
    """A frei0r number runs from 0 to 1 over the slider's range, so that range is public."""
    for file in (prefix / "lib/frei0r-1").glob("*.so"):
        filter_name = file.stem.partition("_")[2]
        rows = FILTERS[filter_name]["settings"] if filter_name else []
        ranges = {row["name"]: " {}..{}".format(*row["slider"]) for row in rows}
        with Effect(prefix, filter_name) as effect:
            for name, (index, kind) in effect.params.items():
                span = ranges.get(name, "") if kind == DOUBLE else ""
                yield f"frei0r {file.stem} {index:02} {name} {FREI0R_TYPES[kind]}{span}"


def symbols(prefix):
    listing = output("nm", "-D", "--defined-only", "-j", prefix / "lib/libflowpaint.so")
    return [f"symbol {name}" for name in listing.split()]


def flags(prefix):
    text = output(prefix / "bin/flowpaint", "--help")
    return [f"flag {flag}" for flag in re.findall(r"^ +((?:-\w, )?--[\w-]+)", text, re.MULTILINE)]


def test_nothing_public_is_removed_or_changed(prefix, gimp, request):
    found = {*settings(), *procedures(gimp), *operations(prefix)}
    found |= {*effects(prefix), *symbols(prefix), *flags(prefix)}
    if request.config.getoption("--update-surface"):
        LIST.write_text("".join(f"{line}\n" for line in sorted(found)))

    promised = set(LIST.read_text().splitlines())
    kinds = {"choice", "flag", "frei0r", "gegl", "map", "pdb", "preset", "setting", "symbol"}
    assert {line.split()[0] for line in promised} == kinds
    assert sorted(promised - found) == []
    if found - promised:
        warnings.warn(f"run tools/update-surface to list {sorted(found - promised)}", stacklevel=1)
