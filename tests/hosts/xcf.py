# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes and reads just enough of XCF to pass exact pixels of any precision to GIMP and back.

GIMP handles XCF without starting a plug-in, and saves with zlib what it loaded with zlib.
"""

import io
import re
import struct
import zlib
from dataclasses import dataclass, field

import numpy as np

TILE = 64
PRECISIONS = {"uint8": 100, "uint16": 200, "uint32": 300}
PRECISIONS |= {"float16": 500, "float32": 600, "float64": 700}
GAMMA = 50
END, SELECTION, OFFSETS, COMPRESSION, PARASITES = 0, 4, 15, 17, 21
ZLIB = 2
LAYER_TYPES = {3: 0, 4: 1, 1: 2, 2: 3}  # by the number of channels
PROFILE = b"icc-profile\0"


@dataclass
class Layer:
    """Pixels, here and in masks and channels, are rows x columns x channels."""

    pixels: np.ndarray
    offset: tuple = (0, 0)
    name: str = "layer"
    mask: np.ndarray | None = None


@dataclass
class Picture:
    """Layers run from the top down. The canvas is as large as the first, unless `size` says."""

    layers: list
    size: tuple | None = None
    linear: bool = False
    selection: np.ndarray | None = None
    channels: list = field(default_factory=list)
    profile: bytes | None = None


def tiles(pixels):
    for y in range(0, pixels.shape[0], TILE):
        for x in range(0, pixels.shape[1], TILE):
            yield pixels[y : y + TILE, x : x + TILE]


class Writer(io.BytesIO):
    def put(self, layout, *values):
        self.write(struct.pack(">" + layout, *values))

    def block(self, data):
        self.put("I", len(data))
        self.write(data)

    def properties(self, properties):
        for kind, data in [*properties.items(), (END, b"")]:
            self.put("I", kind)
            self.block(data)

    def pointer(self):
        self.put("Q", 0)
        return self.tell() - 8

    def pointers(self, items):
        """Leaves room for a list of pointers, and pairs each with its item."""
        pairs = [(self.pointer(), item) for item in items]
        self.pointer()
        return pairs

    def point_here(self, pointer):
        here = self.tell()
        self.seek(pointer)
        self.put("Q", here)
        self.seek(here)

    def pixels(self, pointer, pixels):
        height, width, channels = pixels.shape
        self.point_here(pointer)
        self.put("III", width, height, channels * pixels.itemsize)
        self.point_here(self.pointers([pixels])[0][0])
        self.put("II", width, height)
        for slot, tile in self.pointers(tiles(pixels.astype(pixels.dtype.newbyteorder(">")))):
            self.point_here(slot)
            self.write(zlib.compress(tile.tobytes(), 1))

    def channel(self, pointer, pixels, properties):
        self.point_here(pointer)
        self.put("II", pixels.shape[1], pixels.shape[0])
        self.block(b"channel\0")
        self.properties(properties)
        self.pixels(self.pointer(), pixels)

    def layer(self, pointer, layer):
        height, width, channels = layer.pixels.shape
        self.point_here(pointer)
        self.put("III", width, height, LAYER_TYPES[channels])
        self.block(layer.name.encode() + b"\0")
        self.properties({OFFSETS: struct.pack(">ii", *layer.offset)})
        pixels, mask = self.pointer(), self.pointer()
        self.pixels(pixels, layer.pixels)
        if layer.mask is not None:
            self.channel(mask, layer.mask, {})


def write(path, picture):
    first = picture.layers[0].pixels
    precision = PRECISIONS[first.dtype.name] + (0 if picture.linear else GAMMA)
    properties = {COMPRESSION: bytes([ZLIB])}
    if picture.profile:
        header = struct.pack(f">I{len(PROFILE)}sII", len(PROFILE), PROFILE, 3, len(picture.profile))
        properties[PARASITES] = header + picture.profile
    channels = [(pixels, {}) for pixels in picture.channels]
    if picture.selection is not None:
        channels.append((picture.selection, {SELECTION: b""}))

    file = Writer()
    file.write(b"gimp xcf v012\0")
    file.put("IIII", *(picture.size or first.shape[1::-1]), first.shape[2] < 3, precision)
    file.properties(properties)
    layers, channels = file.pointers(picture.layers), file.pointers(channels)
    for pointer, layer in layers:
        file.layer(pointer, layer)
    for pointer, (pixels, properties) in channels:
        file.channel(pointer, pixels, properties)
    path.write_bytes(file.getvalue())


class Reader(io.BytesIO):
    def __init__(self, data):
        super().__init__(data)
        self.data = memoryview(data)
        self.version = int(self.read(14)[10:13])
        width, height, _, precision = self.get("IIII")
        self.size = (width, height)
        self.linear = precision % 100 != GAMMA
        self.dtype = np.dtype({v: k for k, v in PRECISIONS.items()}[precision // 100 * 100])

    def get(self, layout):
        return struct.unpack(">" + layout, self.read(struct.calcsize(">" + layout)))

    def block(self):
        return self.read(*self.get("I"))

    def properties(self):
        return dict(iter(lambda: (*self.get("I"), self.block()), (END, b"")))

    def pointer(self):
        return self.get("Q" if self.version >= 11 else "I")[0]

    def pointers(self):
        return list(iter(self.pointer, 0))

    def pixels(self, pointer):
        self.seek(pointer)
        width, height, pixel_bytes = self.get("III")
        self.seek(self.pointer() + 8)
        pixels = np.empty((height, width, pixel_bytes // self.dtype.itemsize), self.dtype)
        for tile, start in zip(tiles(pixels), self.pointers(), strict=True):
            data = zlib.decompressobj().decompress(self.data[start : start + 2 * tile.nbytes + 64])
            tile[...] = np.frombuffer(data, self.dtype.newbyteorder(">")).reshape(tile.shape)
        return pixels

    def channel(self, pointer):
        self.seek(pointer + 8)
        self.block()
        return SELECTION in self.properties(), self.pixels(self.pointer())

    def layer(self, pointer):
        self.seek(pointer + 12)
        name = self.block()[:-1].decode()
        offset = struct.unpack(">ii", self.properties()[OFFSETS])
        pixels, mask = self.pointer(), self.pointer()
        return Layer(self.pixels(pixels), offset, name, self.channel(mask)[1] if mask else None)


def read(path):
    """A group comes as a layer, followed by those in it."""
    file = Reader(path.read_bytes())
    properties = file.properties()
    assert properties[COMPRESSION] == bytes([ZLIB])
    layers, channels = file.pointers(), file.pointers()
    picture = Picture([file.layer(pointer) for pointer in layers], file.size, file.linear)
    for is_selection, pixels in map(file.channel, channels):
        if is_selection:
            picture.selection = pixels
        else:
            picture.channels.append(pixels)
    _, found, parasite = properties.get(PARASITES, b"").partition(PROFILE)
    if found:
        picture.profile = parasite[8 : 8 + int.from_bytes(parasite[4:8], "big")]
    return picture


def effects(path):
    """The recipes of the Flowpaint layer effects in a file that GIMP 3 has saved."""
    found = re.findall(rb"\0\0\0\x07recipe\0.{8}([^\0]*)", path.read_bytes(), re.DOTALL)
    return [recipe.decode() for recipe in found]
