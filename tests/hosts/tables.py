# SPDX-License-Identifier: GPL-3.0-or-later
"""The filters' tables and the looks by name, as the tested build's list-tables.c prints them."""

import json
import subprocess

from harness import BUILD

FILTERS, LOOKS = json.loads(subprocess.check_output([BUILD / "tests/hosts/list-tables"]))
