# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks the shape of the C code, and exits 1 with a line for each fault.

Usage: check-layers.py ROOT

A folder includes only the layers before it, no modules include each other in a circle, and no two
types share a name. A module is a header and the source file of the same name.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# After core's own layers, which core/meson.build lists.
OUTER_LAYERS = ["gpu", "ui", "plugins", "tools", "tests"]
# The dialog and the hosts use a renderer, and know nothing of how it works.
OPEN_TO_HOSTS = re.compile(r"core/(flowpaint\.h|base/|settings/|render/|devices/devices\.h)")
TYPE = re.compile(
    r"^(?:\} |typedef enum \{.*\} |struct (?=\w+ \{)|G_DECLARE_\w+_TYPE\()(Fp\w+)", re.MULTILINE
)

Sources = dict[Path, str]


def read_sources(root: Path) -> Sources:
    return {
        path.relative_to(root): path.read_text()
        for top in ["core", *OUTER_LAYERS]
        for path in sorted((root / top).rglob("*"))
        if path.suffix in {".c", ".h", ".cu", ".cpp"}
    }


def read_layers(root: Path) -> list[str]:
    listed = re.findall(
        r"^layers = \[(.*?)\]", (root / "core/meson.build").read_text(), re.M | re.S
    )
    return ["core", *(f"core/{name}" for name in re.findall(r"'(\w+)'", listed[0])), *OUTER_LAYERS]


def layer_of(path: Path) -> str:
    return "/".join(path.parent.parts[: 2 if path.parts[0] == "core" else 1])


def find_included(path: Path, name: str, sources: Sources) -> Path | None:
    """The nearest file of that name. A generated header has none."""
    tail = "/" + re.sub(r"^(\.\./)+", "", name)
    found = [other for other in sources if f"/{other}".endswith(tail)]
    for exact in (path.parent / name, Path("core") / name):
        if exact in found:
            return exact

    def nearness(other: Path) -> tuple[int, bool]:
        return sum(map(other.is_relative_to, path.parents)), other.parts[0] != "core"

    return max(found, key=nearness) if found else None


def list_includes(sources: Sources) -> Iterator[tuple[Path, Path]]:
    for path, text in sources.items():
        for name in re.findall(r'^#\s*include "(.+?)"', text, re.MULTILINE):
            if included := find_included(path, name, sources):
                yield path, included


def check_layers(sources: Sources, layers: list[str]) -> Iterator[str]:
    if strays := sorted({layer_of(path) for path in sources} - set(layers)):
        yield f"{', '.join(strays)}: not among the layers in core/meson.build"
        return
    for path, included in list_includes(sources):
        own, other = layer_of(path), layer_of(included)
        if layers.index(other) > layers.index(own):
            yield f"{path}: includes {included}, of a later layer"
        elif (
            own in {"ui", "plugins"}
            and other.startswith(("core", "gpu"))
            and not OPEN_TO_HOSTS.match(str(included))
        ):
            yield f"{path}: includes {included}, which is not for hosts"


def check_circles(sources: Sources) -> Iterator[str]:
    modules: TopologicalSorter[Path] = TopologicalSorter()
    for path, included in list_includes(sources):
        if path.with_suffix("") != included.with_suffix(""):
            modules.add(path.with_suffix(""), included.with_suffix(""))
    try:
        modules.prepare()
    except CycleError as error:
        yield "a circle of includes: " + " -> ".join(map(str, reversed(error.args[1])))


def check_names(sources: Sources) -> Iterator[str]:
    homes: dict[str, Path] = {}
    for path, text in sources.items():
        for name in TYPE.findall(text):
            if homes.setdefault(name, path) != path:
                yield f"{path}: {name} is also a type in {homes[name]}"


def main(root: Path) -> int:
    sources = read_sources(root)
    layers = read_layers(root)
    faults = [*check_layers(sources, layers), *check_circles(sources), *check_names(sources)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
