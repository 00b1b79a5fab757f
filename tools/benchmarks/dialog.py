# SPDX-License-Identifier: GPL-3.0-or-later
"""How soon the dialog shows a 24-megapixel photo, and its gallery, and answers; its memory."""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "tests/hosts"))

from desktop import DIALOG_TITLE, Desktop  # noqa: E402
from harness import Gimp, quote  # noqa: E402

PHOTO = Path("/usr/share/backgrounds/mate/nature/LadyBird.jpg")
ROUNDS = 3
MOVES = 5
PRELUDE = f"""
(define image (load-image {quote(PHOTO)}))
(gimp-context-set-interpolation INTERPOLATION-LINEAR)
(gimp-image-scale image 6000 4000)
"""
OPEN = '(plug-in-flowpaint-kuwahara RUN-INTERACTIVE image (layer-of image) {} "")'
OPEN_GALLERY = '(plug-in-flowpaint RUN-INTERACTIVE image (layer-of image) "")'
CHAIN = "kuwahara lines background=photo"


def blank_arguments(gimp: Gimp) -> str:
    """Script-Fu insists on the typed arguments, though the dialog ignores them."""
    text = gimp.run("""(let loop ((i 3))
        (let ((argument (gimp-procedural-db-proc-arg "plug-in-flowpaint-kuwahara" i)))
          (if (string=? (cadr argument) "settings") '() (cons (car argument) (loop (+ i 1))))))""")
    string_type = "4"
    return " ".join('""' if kind == string_type else "0" for kind in text.strip("()").split())


def peak_megabytes(desktop: Desktop, window: str) -> float:
    status = Path("/proc", desktop.xdotool("getwindowpid", window), "status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024


def measure(desktop: Desktop, opened: Path) -> dict[str, float]:
    first = desktop.hear("showing draft")
    true = desktop.hear("showing result")
    window = desktop.await_dialog()
    times = {"first": first - opened.stat().st_mtime, "true": true - opened.stat().st_mtime}

    # To the brush radius's slider, past the stroke size's and the amount's widgets.
    desktop.keys("F6 F6" + 6 * " Tab")
    moves = []
    for move in range(MOVES):
        time.sleep(1.5)  # for the thumbnails
        start = time.time()
        desktop.keys("Right" if move == 0 else "Left")
        moves.append(desktop.hear("showing result") - start)
    times["move"] = statistics.median(moves)

    strokes = []
    desktop.keys("alt+b")
    for _ in range(MOVES):
        time.sleep(1.5)
        desktop.keys("Right Right")
        start = time.time()
        desktop.keys("space")
        strokes.append(desktop.hear("showing result") - start)
    times["stroke"] = statistics.median(strokes)
    desktop.keys("Escape" + MOVES * " ctrl+z")

    desktop.paste(CHAIN)
    start = time.time()
    times["chain"] = desktop.hear("showing result.* lines ") - start
    desktop.keys("ctrl+z")

    desktop.keys("ctrl+1")
    desktop.hear("showing original at zoom 100%")
    times["peak"] = peak_megabytes(desktop, window)
    desktop.close_dialog("Escape")
    return times


def measure_gallery(desktop: Desktop, opened: Path) -> dict[str, float]:
    true = desktop.hear("showing result")
    filled = desktop.hear("showing the thumbnails in view")
    window = desktop.activate(DIALOG_TITLE)
    times = {"gallery": filled - opened.stat().st_mtime, "thumbnails": filled - true}

    start = time.time()
    desktop.keys("alt+w")
    times["whole"] = desktop.hear("showing the thumbnails in view") - start
    times["peak"] = peak_megabytes(desktop, window)
    desktop.keys("alt+u")
    desktop.close_dialog("Escape")
    return times


def run(prefix: Path, g: float) -> list[tuple[str, str, str]]:
    rounds: list[dict[str, float]] = []
    with tempfile.TemporaryDirectory() as home:
        gimp = Gimp(prefix, home)
        opened = gimp.home / "opened"
        plays = ROUNDS * [
            (OPEN.format(blank_arguments(gimp)), measure),
            (OPEN_GALLERY, measure_gallery),
        ]
        with Desktop(gimp, "1920x1080") as desktop:
            desktop.run_cases(
                # Script-Fu's own clock counts whole seconds; a file's time is finer.
                {i: f"(report {quote(opened)} 0 0) {call}" for i, (call, _) in enumerate(plays)},
                PRELUDE,
                user=lambda: rounds.extend(act(desktop, opened) for _, act in plays),
            )

    def best(key: str) -> float:
        return min(times[key] for times in rounds if key in times)

    rows = [
        ("first filtered picture, a draft", f"{best('first'):.2f} s", "at most 1.5 s"),
        ("first true picture", f"{best('true'):.2f} s", ""),
        ("true picture after a slider moves", f"{best('move') / g:.2f} G", "at most 0.3 G"),
        ("true picture after a stroke of detail", f"{best('stroke') / g:.2f} G", ""),
        (f"true picture of `{CHAIN}`", f"{best('chain') / g:.2f} G", ""),
        ("the looks in view, from the menu", f"{best('gallery'):.2f} s", "at most 2 s"),
        ("the same, from the first true picture", f"{best('thumbnails'):.2f} s", ""),
        ("the same as whole photos", f"{best('whole'):.2f} s", ""),
        ("peak memory", f"{max(times['peak'] for times in rounds):.0f} MB", "under 512 MB"),
    ]
    return [(f"Dialog, 24 MP: {name}", figure, target) for name, figure, target in rows]
