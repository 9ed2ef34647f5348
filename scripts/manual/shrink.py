"""Copies screenshots into the folder named last, in 256 colours, to keep the repository small."""

import sys
from pathlib import Path

from PIL import Image

if __name__ == "__main__":
    *screenshots, folder = map(Path, sys.argv[1:])
    for screenshot in screenshots:
        with Image.open(screenshot) as picture:
            reduced = picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
        reduced.save(folder / screenshot.name, optimize=True)
