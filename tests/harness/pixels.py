"""Compares pictures. Pillow's wheel brings its own codecs, so it shares none with the server."""

import io
import math

import numpy as np
from PIL import Image

Image.MAX_IMAGE_PIXELS = None


def decode(data: bytes) -> Image.Image:
    image = Image.open(io.BytesIO(data))
    image.load()
    return image


def on_white(image: Image.Image) -> Image.Image:
    ground = Image.new("RGBA", image.size, "white")
    return Image.alpha_composite(ground, image.convert("RGBA")).convert("RGB")


def difference(a: Image.Image, b: Image.Image) -> np.typing.NDArray[np.int32]:
    assert a.size == b.size, f"{a.size} is not {b.size}"
    return np.abs(np.asarray(on_white(a), np.int32) - np.asarray(on_white(b), np.int32))


def psnr(a: Image.Image, b: Image.Image) -> float:
    """In dB; 99 for equal pictures."""
    error = float(np.mean(difference(a, b) ** 2))
    return 10 * math.log10(255**2 / error) if error else 99.0
