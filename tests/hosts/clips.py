# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes small clips, puts them through the command, and reads what comes out."""

import json
import subprocess
from fractions import Fraction

import numpy as np

from stills import plain_environment

UNCHANGED = "kuwahara shape=classic radius=1 amount=0"
LOSSLESS = ("--quality", "100")
EACH_BY_ITSELF = ("--steady", "0")


def ffmpeg(*words, data=None):
    command = ["ffmpeg", "-v", "error", "-y", "-filter_threads", "1", *map(str, words)]
    return subprocess.run(command, input=data or b"", stdout=subprocess.PIPE, check=True).stdout


def write_raw(path, data, size, pixel_format, options):
    source = f"-f rawvideo -pix_fmt {pixel_format} -s {size[0]}x{size[1]} -i -"
    ffmpeg(*source.split(), *options.split(), "-threads", "1", f"file:{path}", data=data)
    return path


def write(path, frames, options="-c:v ffv1"):
    """Frames of 8-bit RGB or RGBA, at 25 a second."""
    _, height, width, channels = frames.shape
    pixel_format = "rgb24" if channels == 3 else "rgba"
    return write_raw(path, frames.tobytes(), (width, height), pixel_format, options)


def synthesize(path, options="", size="64x48", seconds=0.4):
    """ffmpeg's moving test card."""
    source = ["-f", "lavfi", "-i", f"testsrc2=s={size}:d={seconds}"]
    ffmpeg(*source, *options.split(), "-threads", "1", f"file:{path}")
    return path


def probe(path, *words, protocol="file:"):
    command = ["ffprobe", "-v", "error", "-of", "json", *words, f"{protocol}{path}"]
    return json.loads(subprocess.check_output(command))


def streams(path):
    return probe(path, "-show_streams")["streams"]


def frame_times(path):
    report = probe(path, "-select_streams", "v", "-show_entries", "frame=pts:stream=time_base")
    tick = Fraction(report["streams"][0]["time_base"])
    return [frame["pts"] * tick for frame in report["frames"]]


def read_raw(path, pixel_format, *decoder):
    output = f"-map 0:v -fps_mode passthrough -f rawvideo -pix_fmt {pixel_format} -"
    return ffmpeg("-threads", "1", *decoder, "-i", f"file:{path}", *output.split())


def read(path, like):
    """The frames as 8-bit RGB or RGBA, of the same size and kind as the frames `like`."""
    pixels = read_raw(path, "rgb24" if like.shape[-1] == 3 else "rgba")
    return np.frombuffer(pixels, np.uint8).reshape(-1, *like.shape[1:]).astype(np.int16)


def with_grain(frames, deviation):
    grain = np.random.default_rng(1).normal(0, deviation, frames.shape)
    return np.rint(frames + grain).clip(0, 255).astype(np.uint8)


class Painter:
    """The installed command, in a folder of its own."""

    def __init__(self, prefix, folder):
        self.program, self.folder = prefix / "bin/flowpaint", folder
        self.env = plain_environment(folder)

    def start(self, *words, **options):
        options = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE} | options
        return subprocess.Popen(
            [self.program, *words], cwd=self.folder, env=self.env, text=True, **options
        )

    def run(self, *words, **options):
        """The exit status, and what was printed."""
        process = self.start(*words, **options)
        printed = process.communicate(timeout=300)[1]
        return process.returncode, printed

    def paint(self, recipe, clip, name, *options, notice=""):
        status, printed = self.run(recipe, clip, "-o", name, *options)
        assert status == 0 and notice in printed and bool(printed) == bool(notice), printed
        return self.folder / name

    def refuse(self, recipe, clip, name, *words, **options):
        """What is printed by a run that must fail and leave the folder as it was."""
        before = set(self.folder.iterdir())
        status, printed = self.run(recipe, clip, "-o", name, *words, **options)
        assert status == 1 and set(self.folder.iterdir()) == before, printed
        return printed
