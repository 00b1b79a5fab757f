# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the flowpaint command, and writes and reads the files that Pillow cannot."""

import json
import signal
import struct
import subprocess
import zlib
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import Image
from PIL.TiffImagePlugin import ImageFileDirectory_v2

from harness import GIMP_3, PHOTOS, PROFILE_VARIABLE

# Primaries adapted to D50, as columns of X, Y and Z.
ADOBE_RGB = [(0.6097, 0.3111, 0.0195), (0.2053, 0.6257, 0.0609), (0.1492, 0.0632, 0.7445)]
DISPLAY_P3 = [(0.5151, 0.2412, -0.0011), (0.2920, 0.6922, 0.0419), (0.1571, 0.0666, 0.7841)]


class Command:
    """The installed command, in the private environment of the `gimp` fixture."""

    def __init__(self, prefix, gimp):
        self.path = prefix / "bin/flowpaint"
        self.env = gimp.env | {"PATH": f"{self.path.parent}:{gimp.env['PATH']}"}
        self.cache = Path(self.env["XDG_CACHE_HOME"]) / "flowpaint"
        # The fixture's GIMP 3 sees few plug-ins, and the command's all. In one profile, each would
        # have them listed afresh after the other.
        self.own_profile = {PROFILE_VARIABLE: str(gimp.home / "command")} if GIMP_3 else {}

    def start(self, *arguments, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.Popen(
            [self.path, *arguments],
            env=self.env | self.own_profile | (env or {}),
            stdin=subprocess.DEVNULL,
            errors="replace",
            **options,
        )

    def __call__(self, *arguments, status=0, **options):
        """Runs it to its end, which must be `status`."""
        process = self.start(*arguments, **options)
        try:
            out, err = process.communicate(timeout=900)
        finally:
            process.terminate()
        assert process.returncode == status, err
        return subprocess.CompletedProcess(arguments, status, out, err)

    def shell(self, script, cwd, wrapper=()):
        return subprocess.run(
            [*wrapper, "bash", "-e", "-o", "pipefail", "-c", script],
            env=self.env,
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=900,
        )

    def filters(self):
        return [line.split()[0] for line in self("--list").stdout.splitlines()]

    def tool(self, *words):
        subprocess.run(words, env=self.env, check=True, capture_output=True)


def heed_ctrl_c():
    """A test run in the background inherits an ignored SIGINT, and the command respects that."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def children_of(pid):
    with suppress(OSError):
        return [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
    return []


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def photo(size=(96, 64), name="coffee.png"):
    with Image.open(PHOTOS / name) as image:
        return image.convert("RGB").resize(size, Image.LANCZOS)


def enter_with_photos(folder, monkeypatch):
    """Makes it the current folder, with two small photos."""
    monkeypatch.chdir(folder)
    photo().save("a.jpg")
    photo(name="astronaut.png").save("b.png")
    return folder


def names_in(folder):
    """Hidden names too, so that a temporary file left behind shows."""
    return sorted(path.name for path in folder.iterdir())


def magick(*arguments):
    return subprocess.run(["convert", *arguments], check=True, capture_output=True).stdout


def exiftool(path, *changes):
    subprocess.run(["exiftool", "-quiet", "-overwrite_original", *changes, path], check=True)


def tags(*paths):
    """ExifTool's tags for each file, by the file's name."""
    text = subprocess.run(["exiftool", "-json", "-n", "-m", *paths], capture_output=True).stdout
    return {Path(entry["SourceFile"]).name: entry for entry in json.loads(text)}


def read_deep(path):
    """A picture of up to 16 bits as RGBA, from 0 to 1, with its stored values unconverted."""
    with Image.open(path) as image:
        width, height = image.size
    raw = magick(path, "-alpha", "on", "-depth", "16", "-endian", "LSB", "rgba:-")
    return np.frombuffer(raw, "<u2").reshape(height, width, 4) / 65535


def write_deep_png(path, rgb):
    height, width, _ = rgb.shape
    samples = np.round(rgb * 65535).astype(">u2").tobytes()
    ppm = b"P6 %d %d 65535\n" % (width, height) + samples
    subprocess.run(["convert", "ppm:-", "-strip", f"PNG48:{path}"], input=ppm, check=True)


def write_float_tiff(path, rgb):
    """Uncompressed 32-bit RGB, in linear light. The pixels come last."""
    height, width, _ = rgb.shape
    pixels = rgb.astype("<f4").tobytes()
    # Size, bits, no compression, RGB, the one strip, interleaved, floating point.
    fields = {256: width, 257: height, 258: 32, 259: 1, 262: 2, 273: 256, 277: 3, 278: height}
    fields |= {279: len(pixels), 284: 1, 339: 3}
    header = struct.pack("<2sHIH", b"II", 42, 8, len(fields))
    header += b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in fields.items())
    path.write_bytes(header.ljust(256, b"\0") + pixels)


def read_float(path):
    """A deflated 32-bit float TIFF, as stored."""
    data = path.read_bytes()
    fields = ImageFileDirectory_v2(data[:8])
    with path.open("rb") as file:
        file.seek(fields.next)
        fields.load(file)
    assert set(fields[258]) == {32} and set(fields[339]) == {3}, "not 32-bit float"
    strips = zip(fields[273], fields[279], strict=True)
    raw = b"".join(zlib.decompress(data[start : start + size]) for start, size in strips)
    shape = (fields[257], fields[256], fields[277])
    words = np.frombuffer(raw, "<u4").reshape(shape)
    assert fields.get(317, 1) in (1, 2), "an unknown predictor"
    if fields.get(317) == 2:
        words = np.cumsum(words, axis=1, dtype="<u4")
    return words.view("<f4")


def to_perceptual(values):
    curved = 1.055 * np.maximum(values, 0.0031308) ** (1 / 2.4) - 0.055
    return np.where(values <= 0.0031308, values * 12.92, curved)


def to_linear(values):
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def icc_profile(name, primaries, gamma=2.2):
    """A version 2 display profile."""

    def fixed(*numbers):
        return struct.pack(f">{len(numbers)}i", *(round(number * 65536) for number in numbers))

    d50 = fixed(0.9642, 1, 0.8249)
    text = name.encode() + b"\0"
    parts = {b"desc": b"desc\0\0\0\0" + struct.pack(">I", len(text)) + text + bytes(78)}
    parts[b"wtpt"] = b"XYZ \0\0\0\0" + d50
    for channel, primary in zip((b"r", b"g", b"b"), primaries, strict=True):
        parts[channel + b"XYZ"] = b"XYZ \0\0\0\0" + fixed(*primary)
        parts[channel + b"TRC"] = b"curv\0\0\0\0" + struct.pack(">IH", 1, round(gamma * 256))

    table, body = struct.pack(">I", len(parts)), b""
    for tag, part in parts.items():
        table += struct.pack(">4sII", tag, 132 + 12 * len(parts) + len(body), len(part))
        body += part + bytes(-len(part) % 4)
    size = 128 + len(table) + len(body)
    header = struct.pack(">I4xI12s12x4s28x", size, 0x02100000, b"mntrRGB XYZ ", b"acsp") + d50
    return header.ljust(128, b"\0") + table + body
