"""Writes a book into the folder that is named. Its first and third pages share a woodcut."""

import sys
from pathlib import Path

from tests.harness.plates import LOWER, UPPER, plate

folder = Path(sys.argv[1])
folder.mkdir(parents=True)
for number, pictures in enumerate([{UPPER: 1}, {}, {LOWER: 1}]):
    (folder / f"{number}.jpg").write_bytes(plate(pictures))
