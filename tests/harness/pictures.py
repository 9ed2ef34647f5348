"""Generates masters."""

import random
import struct
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter


def picture(width: int, height: int, seed: int = 1) -> Image.Image:
    """Gradients and blots, so that no part of it resembles another, turned or mirrored."""
    x, y = np.meshgrid(np.linspace(20, 235, width), np.linspace(20, 235, height))
    image = Image.fromarray(np.dstack([x, y, 255 - (x + y) / 2]).astype(np.uint8))
    pen, dice = ImageDraw.Draw(image), random.Random(seed)
    for _ in range(8 + width * height // 12_000):
        left, top, side = dice.randrange(width), dice.randrange(height), dice.randrange(8, 70)
        colour = (dice.randrange(256), dice.randrange(256), dice.randrange(256))
        pen.ellipse((left, top, left + side, top + side), fill=colour)
    return image.filter(ImageFilter.BoxBlur(1))


def noise(width: int, height: int) -> Image.Image:
    return Image.frombytes("RGB", (width, height), random.Random(1).randbytes(width * height * 3))


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True, capture_output=True)


def save_jp2(image: Image.Image, target: Path, options: str = "", tool: str = "opj") -> Path:
    """With opj_compress, or with grk_compress, which alone writes HTJ2K."""
    with tempfile.NamedTemporaryFile(suffix=".png") as source:
        image.save(source.name, compress_level=1)
        run(f"{tool}_compress", "-i", source.name, "-o", target, *options.split())
    return target


def save_with_vips(image: Image.Image, target: Path, options: str) -> Path:
    with tempfile.NamedTemporaryFile(suffix=".png") as source:
        image.save(source.name, compress_level=1)
        run("vips", "copy", source.name, f"{target}[{options}]")
    return target


def box(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I", 8 + len(body)) + kind + body


def colour_box(space: int | bytes) -> bytes:
    """An enumerated colour space, or an ICC profile."""
    if isinstance(space, int):
        return box(b"colr", struct.pack(">BBBI", 1, 0, 0, space))
    return box(b"colr", b"\2\0\0" + space)


def in_jp2_boxes(codestream: bytes, header_boxes: bytes, brand: bytes = b"jp2 ") -> bytes:
    width, height = struct.unpack(">II", codestream[8:16])
    header = box(b"ihdr", struct.pack(">II", height, width) + codestream[40:43] + b"\7\0\0")
    return b"".join(
        [
            box(b"jP  ", b"\r\n\x87\n"),
            box(b"ftyp", brand + bytes(4) + brand),
            box(b"jp2h", header + header_boxes),
            box(b"jp2c", codestream),
        ]
    )
