# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs Script-Fu in a private GIMP, finds the manual's examples, and compares pictures."""

import math
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PHOTOS = ROOT / "data/photos"
BUILD = ROOT / os.environ.get("FLOWPAINT_BUILD", "build")

# The tests run in whichever GIMP the system has.
GIMP_3 = shutil.which("gimp-3.0") is not None
PLUG_INS = f"lib/gimp/{'3.0' if GIMP_3 else '2.0'}/plug-ins"
HEADLESS_GIMP = "gimp-console" if GIMP_3 else "gimp"  # `gimp -i` 3.0 wants a display
PROFILE_VARIABLE = "GIMP3_DIRECTORY" if GIMP_3 else "GIMP2_DIRECTORY"
# A new profile makes GIMP 3 start each of its own plug-ins, so it is shown only those in use.
GIMP_3_PLUG_INS = ["file-glob", "file-jpeg", "file-png", "python-eval", "script-fu"]

only_gimp_3 = pytest.mark.skipif(not GIMP_3, reason="tools/test-gimp-3 runs this")

# `gimp -i -b` exits 0 whatever happens, so each case writes its value or its error to a file.
PRELUDE = """
(define (report file status value)
  (let ((port (open-output-file file)))
    (display status port) (newline port) (display value port) (close-output-port port)))
(define (attempt thunk on-error)
  (let* ((outer *error-hook*)
         (value (call/cc (lambda (return)
                  (set! *error-hook* (lambda message (return (on-error message))))
                  (thunk)))))
    (set! *error-hook* outer)
    value))
(define (run-case file thunk)
  (attempt (lambda () (report file "ok" (thunk))) (lambda (message) (report file "error" message))))
"""
PRELUDE_2 = """
(define (load-image file) (car (gimp-file-load RUN-NONINTERACTIVE file file)))
(define (layer-of image) (car (gimp-image-get-active-drawable image)))
(define (save-png image file)
  (file-png-save2 RUN-NONINTERACTIVE image (layer-of image) file file 0 1 0 0 0 0 0 0 1))
"""
PRELUDE_3 = """
(define (load-image file) (car (gimp-file-load RUN-NONINTERACTIVE file)))
(define (layer-of image) (vector-ref (car (gimp-image-get-selected-drawables image)) 0))
(define (save-png image file) (gimp-file-save RUN-NONINTERACTIVE image file))
"""
PRELUDE += PRELUDE_3 if GIMP_3 else PRELUDE_2


def batch(*commands, interpreter="plug-in-script-fu-eval"):
    """The arguments with which GIMP runs these and quits, saving nothing."""
    words = [word for command in commands for word in ("-b", command)]
    if GIMP_3:
        return [f"--batch-interpreter={interpreter}", *words, "--quit"]
    return [*words, "-b", "(gimp-quit 1)"]


def quote(text):
    """A path or any other text as a Scheme string."""
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def examples(page, language="sh", section=None):
    """The blocks in that language on a page of the manual, or under one of its headings."""
    text = (ROOT / "docs" / page).read_text()
    if section:
        text = text.split(f"\n## {section}\n")[1].partition("\n## ")[0]
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def load(path, mode="RGB"):
    """An 8-bit picture as rows x columns x channels, from 0 to 1."""
    with Image.open(path) as image:
        return np.asarray(image.convert(mode), dtype=np.float64) / 255


def psnr(a, b):
    """The peak signal-to-noise ratio in dB of two pictures with values from 0 to 1."""
    assert a.shape == b.shape
    error = np.mean((np.asarray(a, dtype=np.float64) - b) ** 2)
    return math.inf if error == 0 else -10 * math.log10(error)


def assert_sound(log):
    """Neither GIMP nor the plug-in has complained. GIMP 3.0 has two faults of its own: it may hang
    up before a plug-in says goodbye, and without its brushes it stumbles as it quits."""
    running = log.partition("batch command executed successfully")[0] if GIMP_3 else log
    assert not re.search(r"\(flowpaint:\d+\)(?!.*gimp_flush)|CRITICAL|fatal error", running), log


@dataclass(frozen=True)
class Outcome:
    """What a case ended with: its last value as Scheme displays it, or its error message."""

    ok: bool
    text: str

    def value(self):
        assert self.ok, self.text
        return self.text

    def error(self):
        assert not self.ok, f"expected an error, got {self.text}"
        return self.text


class Gimp:
    """A GIMP profile under `home`. `env` is the environment in which any program uses it.

    Without a `prefix` the profile knows nothing of Flowpaint. `gimprc` adds preferences.
    """

    def __init__(self, prefix, home, gimprc=""):
        self.home = Path(home)
        self.profile = self.home / "profile"
        for folder in ("gradients", "plug-ins", "tmp"):
            (self.profile / folder).mkdir(parents=True, exist_ok=True)
        if GIMP_3:
            gimprc += self.fit_out_gimp_3(prefix)
        elif prefix:
            plug_ins = f"{prefix}/{PLUG_INS}:${{gimp_plug_in_dir}}/plug-ins"
            gimprc += f"\n(plug-in-path {quote(plug_ins + ':${gimp_dir}/plug-ins')})\n"
        (self.profile / "gimprc").write_text(gimprc)
        unwanted = ("DISPLAY", "WAYLAND_DISPLAY", "LANGUAGE", "GEGL_PATH")
        self.env = {name: value for name, value in os.environ.items() if name not in unwanted} | {
            PROFILE_VARIABLE: str(self.profile),
            "XDG_CACHE_HOME": str(self.home / "cache"),
            "XDG_CONFIG_HOME": str(self.home / "config"),
            "XDG_DATA_HOME": str(self.home / "data"),
            "BABL_INHIBIT_CACHE": "1",
            "LC_ALL": "C.UTF-8",
        }
        self.log = ""

    def fit_out_gimp_3(self, prefix):
        """Links GIMP's own plug-ins and our GEGL module in, and returns more preferences."""
        own, self.modules = self.home / "own-plug-ins", self.home / "data/gegl-0.4/plug-ins"
        for folder in (own, self.modules):
            folder.mkdir(parents=True, exist_ok=True)
        for name in GIMP_3_PLUG_INS:
            [found] = Path("/usr/lib").glob(f"*/gimp/3.0/plug-ins/{name}")
            (own / name).symlink_to(found)
        path = f"{own}:${{gimp_dir}}/plug-ins"
        if prefix:
            (self.modules / "flowpaint.so").symlink_to(prefix / "lib/gegl-0.4/flowpaint.so")
            path = f"{prefix}/{PLUG_INS}:{path}"
        # Without a version that is not older than its own, GIMP shows a welcome dialog.
        return f'\n(plug-in-path {quote(path)}) (config-version "3.99.0") (show-welcome-dialog no)'

    def bind_keys(self, keys):
        """Gives each of GIMP's actions, such as layers-delete or a procedure's name, a key."""
        if GIMP_3:
            lines = [f'(action "{action}" "{key}")' for action, key in keys.items()]
            (self.profile / "shortcutsrc").write_text("\n".join(["(file-version 1)", *lines]))
            return
        with (self.profile / "menurc").open("w") as file:
            for action, key in keys.items():
                group = "plug-in" if action.startswith("plug-in") else action.partition("-")[0]
                print(f'(gtk_accel_path "<Actions>/{group}/{action}" "{key}")', file=file)

    def plug_in_process(self):
        """The folder in /proc of the running plug-in that has this profile, if there is one."""
        mine = f"{PROFILE_VARIABLE}={self.profile}\0".encode()
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if (
                    (process / "comm").read_text() == "flowpaint\n"
                    and b"\0-run\0" in (process / "cmdline").read_bytes()
                    and mine in (process / "environ").read_bytes()
                ):
                    return process
        return None

    def script(self, cases: Mapping, prelude=""):
        """Writes the cases out. Returns a command for `gimp -b`, and a reader of the outcomes."""
        folder = Path(tempfile.mkdtemp(prefix="cases-", dir=self.home))
        files = {key: folder / f"{number}.txt" for number, key in enumerate(cases)}
        calls = [f"(run-case {quote(files[key])} (lambda () {cases[key]}))" for key in cases]
        (folder / "cases.scm").write_text("\n".join([PRELUDE, prelude, *calls, ""]))

        def outcome(file):
            if not file.exists():
                return Outcome(False, f"GIMP never finished this case:\n{self.log}")
            status, _, text = file.read_text().partition("\n")
            return Outcome(status == "ok", text)

        command = f"(load {quote(folder / 'cases.scm')})"
        return command, lambda: {key: outcome(file) for key, file in files.items()}

    def run_cases(self, cases: Mapping, prelude="", env=None, timeout=900, fonts=False):
        """Runs each value of `cases`, a Scheme body, in one start of GIMP; an error ends only its
        own case. Returns an Outcome for each key, and leaves what GIMP printed in `log`."""
        command, outcomes = self.script(cases, prelude)
        done = subprocess.run(
            [HEADLESS_GIMP, "-i", "-d", *([] if fonts else ["-f"]), *batch(command)],
            env=self.env | (env or {}),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
            timeout=timeout,
        )
        self.log = done.stdout
        assert done.returncode == 0, self.log
        return outcomes()

    def run(self, body, **options):
        """The value of one Scheme body, which must succeed."""
        return self.run_cases({"only": body}, **options)["only"].value()
