"""Writes the kinds of BMP that Pillow can read but not write."""

import itertools
import struct
from collections.abc import Sequence

import numpy as np
from PIL import Image


def bmp(
    size: tuple[int, int],
    bits: int,
    pixels: bytes,
    table: bytes = b"",
    compression: int = 0,
    header: int = 40,
) -> bytes:
    """`table` is the palette or the masks. A negative height means that the top row comes first."""
    if header == 12:
        info = struct.pack("<IHHHH", 12, *size, 1, bits) + table
    else:
        info = struct.pack("<IiiHHII16x", header, *size, 1, bits, compression, len(pixels))
        info = (info + table).ljust(header, b"\0")
    start = 14 + len(info)
    return b"BM" + struct.pack("<I4xI", start + len(pixels), start) + info + pixels


def padded(rows: Sequence[bytes]) -> bytes:
    return b"".join(row + bytes(-len(row) % 4) for row in rows)


def packed(indices: Sequence[int], bits: int) -> bytes:
    spread = np.unpackbits(np.array(indices, np.uint8)[:, None], axis=1)[:, 8 - bits :]
    return np.packbits(spread).tobytes()


def runs_of(row: Sequence[int], bits: int) -> bytes:
    """Six pixels as they are, and then runs."""
    literal = packed(row[:6], bits)
    out = b"\0\6" + literal + bytes(len(literal) % 2)
    for index, run in itertools.groupby(row[6:]):
        out += bytes([len(list(run)), index * 17 if bits == 4 else index])
    return out + b"\0\0"


def with_palette(image: Image.Image, bits: int, runs: bool = False, header: int = 40) -> bytes:
    reduced = image.quantize(1 << bits)
    colours = np.array(reduced.getpalette(), np.uint8).reshape(-1, 3)[:, ::-1]
    table = np.pad(colours, ((0, (1 << bits) - len(colours)), (0, int(header > 12)))).tobytes()
    rows = np.asarray(reduced)[::-1].tolist()
    if runs:
        pixels = b"".join(runs_of(row, bits) for row in rows) + b"\0\1"
        return bmp(image.size, bits, pixels, table, 1 if bits == 8 else 2)
    return bmp(image.size, bits, padded([packed(row, bits) for row in rows]), table, 0, header)
