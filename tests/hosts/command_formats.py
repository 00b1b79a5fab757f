# SPDX-License-Identifier: GPL-3.0-or-later
"""Test cards, and writers for the files that other programs will not make."""

import struct
import subprocess
import zlib

import numpy as np
from PIL import Image

from harness import ROOT

# Small files made for the project, each of a kind that other tools have got wrong.
INPUTS = ROOT / "tests/inputs"
# It leaves flat colour as it is.
IDENTITY = "bilateral iterations=1 radius=0.5 radius-across=0 tolerance=0.001"
QUARTERS = np.array([(200, 60, 40), (40, 160, 70), (50, 70, 190), (128, 128, 128)])

SHORT, LONG, UNDEFINED = 3, 4, 7
EXTRA_SAMPLES, ICC_PROFILE, ORIENTATION = 338, 34675, 274
WHITE_IS_ZERO, GREY, RGB, CMYK = 0, 1, 2, 5


def card(quarters=QUARTERS, size=(64, 48)):
    """Four flat quarters, as rows x columns x channels."""
    cells = np.asarray(quarters).reshape(2, 2, -1)
    return cells.repeat(size[1] // 2, 0).repeat(size[0] // 2, 1)


def card_image(**options):
    return Image.fromarray(card(**options).astype(np.uint8))


def quarters_of(pixels):
    height, width = pixels.shape[:2]
    return pixels[height // 4 :: height // 2, width // 4 :: width // 2].reshape(4, -1)


def stored(path, options=""):
    """A file's samples as libvips' own command reads them, with no conversion."""

    def vips(*words):
        return subprocess.run(words, check=True, capture_output=True, text=True).stdout

    copy = path.with_name(f".{path.name}.v")
    vips("vips", "copy", f"{path}[{options}]", copy)
    data = copy.read_bytes()
    copy.unlink()
    width, height, bands, _, kind = struct.unpack("<5i", data[4:24])
    dtype = {0: "u1", 2: "<u2", 4: "<u4", 6: "<f4", 8: "<f8"}[kind]
    return np.frombuffer(data, dtype, width * height * bands, 64).reshape(height, width, bands)


def levels(path, options=""):
    """The middle of each quarter, from 0 to 255."""
    samples = quarters_of(stored(path, options))
    return samples * (255 / np.iinfo(samples.dtype).max if samples.dtype.kind == "u" else 255)


def close(found, wanted, tolerance=3):
    return np.abs(np.asarray(found, float) - wanted).max() <= tolerance


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(pixels, before=b"", after=b"", size=None):
    """Of 8 or 16 bits, with more chunks before and after the pixels. `size` is what it claims."""
    height, width, bands = pixels.shape
    kind = {1: 0, 2: 4, 3: 2, 4: 6}[bands]
    header = struct.pack(">2I5B", *(size or (width, height)), 8 * pixels.itemsize, kind, 0, 0, 0)
    rows = b"".join(b"\0" + row.tobytes() for row in pixels.astype(pixels.dtype.newbyteorder(">")))
    body = chunk(b"IHDR", header) + before + chunk(b"IDAT", zlib.compress(rows)) + after
    return b"\x89PNG\r\n\x1a\n" + body + chunk(b"IEND", b"")


def tiff(*pages):
    """Uncompressed. A page is its pixels, its photometric kind, and more tags: numbers or bytes."""
    data, link = bytearray(b"II*\0\0\0\0\0"), 4
    for pixels, photometric, more in pages:
        height, width, bands = pixels.shape
        fields = {256: width, 257: height, 258: 8 * pixels.itemsize, 259: 1, 262: photometric}
        fields |= {273: len(data), 277: bands, 278: height, 279: pixels.nbytes, 284: 1}
        fields |= {339: "?uif".index(pixels.dtype.kind)} | more
        data += pixels.tobytes()
        entries = b""
        for tag, value in sorted(fields.items()):
            if isinstance(value, bytes):
                entries += struct.pack("<HHII", tag, UNDEFINED, len(value), len(data))
                data += value
            else:
                entries += struct.pack("<HHII", tag, SHORT if value < 65536 else LONG, 1, value)
        data += bytes(len(data) % 2)
        data[link : link + 4] = struct.pack("<I", len(data))
        data += struct.pack("<H", len(fields)) + entries + bytes(4)
        link = len(data) - 4
    return bytes(data)


def with_nclx(primaries, transfer):
    """The 10-bit card as an AVIF that names this colour space of ITU-T H.273."""
    head, mark, tail = (INPUTS / "exif-10-bit.avif").read_bytes().partition(b"colrnclx")
    return head + mark + struct.pack(">HH", primaries, transfer) + tail[4:]
