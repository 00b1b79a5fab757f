# SPDX-License-Identifier: GPL-3.0-or-later
"""The flowpaint command as a program: usage, names, signals, and the examples in its manual."""

import os
import pty
import re
import shutil
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from command_harness import children_of, enter_with_photos, heed_ctrl_c, is_running, names_in, photo
from desktop import wait_for
from harness import ROOT, examples, load

# On the one thread that Terminal allows, no machine is through with its slow photo in seconds.
SLOW_RECIPE = "kuwahara scale=1 radius=30 iterations=8"


@pytest.fixture
def here(tmp_path, monkeypatch):
    return enter_with_photos(tmp_path, monkeypatch)


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_it_describes_itself_without_gimp(flowpaint):
    alone = {"env": {"PATH": "/nonexistent"}}
    assert re.fullmatch(r"flowpaint \d+\.\d+\.\d+\n", flowpaint("--version", **alone).stdout)
    assert "RECIPE FILE... -o OUTPUT" in flowpaint("--help", **alone).stdout
    assert "kuwahara" in flowpaint.filters()
    for name in flowpaint.filters():
        text = flowpaint("--describe", name, **alone).stdout
        assert "  scale=0\n" in text
        # What it shows is a valid recipe: the next complaint is about the files.
        pairs = re.findall(r"^  ((?!preset=)[\w-]+=\S+)$", text, re.MULTILINE)
        assert "No input file" in flowpaint(" ".join([name, *pairs]), status=2).stderr


def test_the_looks_come_first_and_each_is_a_recipe(flowpaint, here):
    assert (
        re.search(r"--[\w-]+", flowpaint("--help").stdout.partition("Application")[2])[0]
        == "--list-looks"
    )
    rows = [line.split("\t") for line in flowpaint("--list-looks").stdout.splitlines()]
    assert {family for _, family, _, _ in rows} == {"paint", "comic", "ink", "pencil"}
    filters = flowpaint.filters()
    for _, _, filter_name, description in rows:
        assert filter_name in filters and description
    name = rows[-1][0]
    pairs = re.findall(
        r"^  ([\w-]+=\S+)$", flowpaint(f"--describe=look={name}").stdout, re.MULTILINE
    )
    assert len(pairs) >= 4 and pairs[-1] == "amount=1"
    flowpaint(f"look={name}", "b.png", "-o", "look.png")
    flowpaint(" ".join([f"look={name}", *pairs]), "b.png", "-o", "spelt.png")
    assert np.array_equal(load("look.png"), load("spelt.png"))


def test_the_manuals_name_every_option(flowpaint, prefix):
    options = re.findall(r" (--[a-z-]+)", flowpaint("--help").stdout)
    page = ["groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/flowpaint.1"]
    manual = subprocess.run(page, capture_output=True, text=True, check=True)
    assert manual.stderr == ""
    assert len(options) >= 10
    for option in options:
        assert option in manual.stdout
        assert f"`{option}" in (ROOT / "docs/command.md").read_text()


@pytest.mark.parametrize(
    ("words", "wanted"),
    [
        (["kuw"], ["kuwahara"]),
        (["loo"], ["look="]),
        (["look=LOOK"], ["look=LOOK"]),
        (["look", "=", "LOOK"], ["LOOK"]),
        (["look=LOOK amo"], ["look=LOOK amount="]),
        (["look", "=", "LOOK", "kuw"], []),
        (["--texture", "t.png", "kuw"], ["kuwahara"]),
        (["-o", "out", "kuw"], ["kuwahara"]),
        (["kuwahara radius=3 sharpn"], ["kuwahara radius=3 sharpness="]),
        (["--describe", "kuw"], ["kuwahara"]),
        (["kuwahara", "--sk"], ["--skip-existing"]),
        (["kuwahara", "--format", "=", "av"], ["avif"]),
        (["kuwahara", "kuw"], []),
    ],
)
def test_bash_completion(flowpaint, prefix, words, wanted):
    looks = [line.split()[0] for line in flowpaint("--list-looks").stdout.splitlines()]
    words, wanted = (
        [w.replace("LOOK", max(looks, key=len)) for w in some] for some in (words, wanted)
    )
    script = """source "$0"; COMP_WORDS=(flowpaint "$@"); COMP_CWORD=$#
        _flowpaint flowpaint "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        for reply in "${COMPREPLY[@]}"; do echo "$reply"; done"""
    completion = prefix / "share/bash-completion/completions/flowpaint"
    replies = subprocess.check_output(["bash", "-c", script, completion, *words], env=flowpaint.env)
    assert replies.decode().splitlines() == wanted


def test_devices_times_every_filter(flowpaint):
    report = flowpaint("--devices").stdout
    for name in flowpaint.filters():
        assert re.search(rf"^{name} +\d+\.\d ms", report, re.MULTILINE), report


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ([], 2, "No recipe"),
        (["--colour"], 2, "--colour"),
        (["--describe", "kuwahra"], 2, "kuwahara"),
        (["kuwahra", "a.jpg", "-o", "out"], 2, "kuwahara"),
        (["kuwahara radius=9999", "a.jpg", "-o", "out"], 2, "radius"),
        (["kuwahara", "radius=3", "a.jpg", "-o", "out"], 2, "quotes"),
        (["kuwahara", "-o", "out"], 2, "No input"),
        (["kuwahara", "a.jpg"], 2, "No output"),
        (["kuwahara", "a.jpg", "-o", "out", "--quality=0"], 2, "1 to 100"),
        (["kuwahara", "a.jpg", "-o", "out", "--format=../x"], 2, "extension"),
        (["look=oyl", "a.jpg", "-o", "out"], 2, "oyl"),
        (["kuwahara", "-", "-o", "sub"], 2, "Standard input"),
        (["kuwahara", "-", "a.jpg", "-o", "-"], 2, "Standard input"),
        (["kuwahara", "a.jpg", "b.png", "-o", "-"], 2, "need a folder"),
        (["kuwahara", "a.jpg", "-o", "out", "--detail-map=no.png"], 2, "“no.png”: No such file"),
        (["kuwahara", "a.jpg", "-o", "b.png", "--flow-guide=b.png"], 2, "overwrite a map"),
        (["kuwahara", "a.jpg", "-o", "out.png", "--format=jpg"], 2, "format jpg"),
        (["kuwahara", "a.jpg", "b.png", "-o", "out.png"], 2, "need a folder"),
        (["kuwahara", "a.jpg", "sub/a.jpg", "-o", "out"], 2, "both be written"),
        (["kuwahara", "b.png", "sub/b.jpg", "-o", "out", "--format=png"], 2, "both be written"),
        (["kuwahara", "a.jpg", "-o", "a.jpg"], 2, "overwritten"),
        (["kuwahara", "b.png", "a.jpg", "-o", "."], 2, "overwritten"),
        (["kuwahara", "a.jpg", "-o", "sub/../a.jpg"], 2, "overwritten"),
        (["kuwahara", "sub/a.jpg", "-o", "link"], 2, "overwritten"),
        (["kuwahara", "a.jpg", "alias.jpg", "-o", "sub", "--overwrite-inputs"], 2, "the input"),
        (["kuwahara", "a.jpg", "-o", "nowhere/out.jpg"], 1, "“nowhere”: No such file"),
        (["kuwahara", "a.jpg", "-o", "nowhere/deeper/"], 1, "No such file"),
        (["kuwahara", "a.jpg", "-o", "b.png/"], 1, "Not a directory"),
        (["kuwahara", "nowhere/a.jpg", "-o", "sub"], 1, "nowhere/a.jpg: No such file"),
        (["kuwahara", "bare", "-o", "sub"], 1, "no pictures"),
    ],
)
def test_a_bad_request_names_its_cause_and_changes_nothing(
    flowpaint, here, arguments, status, cause
):
    for folder in ("sub", "bare"):
        (here / folder).mkdir()
    for name in ("a.jpg", "b.jpg"):
        shutil.copy("a.jpg", here / "sub" / name)
    (here / "link").symlink_to("sub")
    (here / "alias.jpg").symlink_to("sub/a.jpg")

    before = snapshot(here)
    assert cause in flowpaint(*arguments, status=status).stderr
    assert snapshot(here) == before


def test_overwriting_and_skipping_when_asked(flowpaint, here):
    original = load("b.png")
    Path("b.png").chmod(0o600)
    flowpaint("kuwahara", "b.png", "./b.png", "-o", ".", "--overwrite-inputs")
    assert not np.array_equal(load("b.png"), original)
    assert Path("b.png").stat().st_mode & 0o777 == 0o600

    Path("out").mkdir()
    Path("out/a.jpg").write_text("done before")
    flowpaint("kuwahara", "a.jpg", "b.png", "-o", "out", "--skip-existing")
    assert names_in(here / "out") == ["a.jpg", "b.png"]
    assert Path("out/a.jpg").read_text() == "done before"


def test_odd_names_are_only_names(flowpaint, here):
    names = ["two words.png", 'it\'s "quoted".jpg', "back\\slash.tif", "-o1.png", "--list.gif"]
    names += ['") (gimp-quit 0) (".png', "Ünï 写真.webp", "100%25 #1?.tif", "new\nline.png"]
    names += [os.fsdecode(b"latin-\xe9.jpg"), "$(false);*.png", "x" * 251 + ".png"]
    names += ["a.jpg[shrink=2]", "b[0].bmp", "c[page=1].tif", "bmp:d.tga", "e.png[Q=1].png"]
    for name in names:
        photo().save(name, "JPEG" if name.endswith("]") else None)
    out = "-out: (ö) %41"
    result = flowpaint("kuwahara", *names, "Ö.png", "-o", out, env={"LC_ALL": "C"}, status=1)
    assert result.stderr.splitlines()[0] == "flowpaint: Ö.png: No such file or directory"
    assert names_in(here / out) == sorted(names), result.stderr
    assert load(here / out / "a.jpg[shrink=2]").shape == load("a.jpg").shape


class Terminal:
    """The command at work on a slow photo and then a.jpg, with a terminal as standard error."""

    def __init__(self, flowpaint):
        photo((2000, 1500)).save("slow.jpg")
        self.screen, device = pty.openpty()
        arguments = (SLOW_RECIPE, "slow.jpg", "a.jpg", "-o", "out")
        env = {"TERM": "xterm", "OMP_NUM_THREADS": "1", "FLOWPAINT_DEVICE": "cpu"}
        self.process = flowpaint.start(*arguments, stderr=device, env=env, preexec_fn=heed_ctrl_c)
        os.close(device)
        self.text = ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()
        os.close(self.screen)

    def read_until(self, pattern):
        while not re.search(pattern, self.text):
            self.text += os.read(self.screen, 4096).decode()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP, signal.SIGKILL])
def test_a_long_run_shows_its_time_left_and_can_be_stopped(flowpaint, here, number):
    with Terminal(flowpaint) as terminal:
        terminal.read_until(r"File 1 of 2, \d+%, [\d:]+ left")
        [worker] = children_of(terminal.process.pid)
        terminal.process.send_signal(number)
        assert terminal.process.wait(60) == -number

    if number == signal.SIGKILL:
        wait_for(lambda: not is_running(worker), "the worker's end")
    assert not is_running(worker)
    assert names_in(here / "out") == []


def stopped_while_saving(flowpaint):
    """Says whether the signal came before the end, as it does unless this process is held up."""
    process = flowpaint.start("kuwahara", "large.jpg", "-o", "out/large.avif", "--quality=100")

    def draft_or_end():
        with suppress(FileNotFoundError):
            return any(Path("out").glob(".*/large.avif")) or process.poll() is not None

    wait_for(draft_or_end, "the draft")
    process.terminate()
    process.communicate()
    with suppress(FileNotFoundError):
        Path("out/large.avif").unlink()
        return False
    assert process.returncode == -signal.SIGTERM
    return True


def test_a_signal_while_saving_leaves_no_partial_file(flowpaint, here):
    photo((1200, 900)).save("large.jpg")
    Path("out").mkdir()
    wait_for(lambda: stopped_while_saving(flowpaint), "the saver at work")
    assert names_in(here / "out") == []


def test_a_crash_costs_only_its_own_file(flowpaint, here):
    with Terminal(flowpaint) as terminal:
        terminal.read_until("left")
        [worker] = children_of(terminal.process.pid)
        os.kill(worker, signal.SIGKILL)
        terminal.read_until("slow.jpg: The process that worked on it crashed")
        terminal.read_until("1 of 2 files failed")
        assert terminal.process.wait(60) == 1
    assert names_in(here / "out") == ["a.jpg"]


def test_the_manuals_examples(flowpaint, here):
    shutil.copy("a.jpg", "photo.jpg")
    Path("holiday").mkdir()
    names = ["a b.jpg", "c's.jpg", "d.jpg"]
    for name in names:
        shutil.copy("a.jpg", here / "holiday" / name)
    shutil.copy("b.png", "faces.png")
    Path("machines.txt").write_text("2/:\n")

    # Small jobs, so that three photos fill both slots.
    scripts = [
        text.replace("--max-args 20", "--max-args 2")
        for text in examples("command.md")
        if "gimp" not in text
    ]
    for example in scripts:
        result = flowpaint.shell(f"export HOME={here}\n{example}", here)
        assert result.returncode == 0, example + result.stderr

    assert load("painting.jpg").shape == load("photo.jpg").shape
    assert names_in(here / "prints") == [name.replace(".jpg", ".png") for name in names]
    for folder in ("out", "painted", "farmed"):
        assert names_in(here / folder) == names

    # Resuming redoes only what the failed job had left.
    resumable = f"export HOME={here}\n" + next(text for text in scripts if "jobs.log" in text)
    Path("jobs.log").unlink()
    Path("painted/d.jpg").unlink()
    Path("holiday/d.jpg").write_text("")
    assert flowpaint.shell(resumable, here).returncode == 1
    Path("painted/a b.jpg").unlink()
    shutil.copy("a.jpg", "holiday/d.jpg")
    assert flowpaint.shell(resumable, here).returncode == 0
    assert names_in(here / "painted") == names[1:]
