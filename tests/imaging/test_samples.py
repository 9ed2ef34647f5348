"""Real files from many encoders, against what other decoders agree on."""

import json
import shutil

import numpy as np
import pytest

from tests.harness.pixels import on_white
from tests.harness.server import SAMPLE_DATA

FOLDER = SAMPLE_DATA / "formats/images"
EXPECTED = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else {}
NAMES = [name for name in EXPECTED if not name.endswith(".pdf")]


def grid_of(image):
    pixels = np.asarray(on_white(image), float)
    rows, columns = ([side * i // 4 for i in range(5)] for side in pixels.shape[:2])
    return np.array(
        [
            [
                pixels[rows[r] : rows[r + 1], columns[c] : columns[c + 1]].mean((0, 1))
                for c in range(4)
            ]
            for r in range(4)
        ]
    )


@pytest.mark.usefixtures("sample_data")
@pytest.mark.parametrize("name", NAMES or ["none"])
def test_matches_expected(shelf, name):
    expected = EXPECTED[name]
    shutil.copyfile(FOLDER / name, shelf / "scan")  # Without an extension: the content tells.
    size = (expected["width"], expected["height"])
    info = shelf.get("scan", "info.json").json()
    assert (info["width"], info["height"]) == size

    whole = shelf.image("scan", "full/max/0/default.jpg")
    assert whole.size == size
    assert np.abs(grid_of(whole) - expected["grid"]).max() <= expected["tolerance"]
    # Coarser levels show the same picture.
    for listed in info["sizes"][:-1]:
        small = shelf.image("scan", f"full/{listed['width']},{listed['height']}/0/default.jpg")
        assert np.abs(grid_of(small) - expected["grid"]).max() <= expected["tolerance"] + 5
