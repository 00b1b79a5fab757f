# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a C file that holds a text as a string.

Usage: embed.py NAME INPUT OUTPUT
"""

import sys
from pathlib import Path

name, source, target = sys.argv[1:]
lines = Path(source).read_bytes().splitlines(keepends=True)
rows = "".join(",".join(map(str, line)) + ",\n" for line in lines)
Path(target).write_text(f"const char {name}[] = {{\n{rows}0}};\n")
