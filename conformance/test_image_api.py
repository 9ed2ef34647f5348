"""The official IIIF Image API validator, against a server on default settings."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from iiif_validator.validator import ValidationInfo
from PIL import Image

from tests.harness.pictures import save_jp2

LEVEL_2_COUNTS = {"2.0": 30, "3.0": 33}
# The other tests of level 3 fail on the validator's side, or contradict the specification on ^max.
# tests/server covers their subjects.
OPTIONAL_TESTS = [
    "format_gif",
    "format_tif",
    "linkheader_canonical",
    "linkheader_profile",
    "rot_full_non90",
    "rot_mirror",
    "rot_mirror_180",
    "rot_region_non90",
]


@pytest.fixture(scope="module", params=["jp2", "png"])
def squares(request, server):
    """The id of the validator's test image, drawn from its own table of colours."""
    image = Image.new("RGB", (1000, 1000))
    for x, column in enumerate(ValidationInfo().colorInfo):
        for y, colour in enumerate(column):
            image.paste(colour, (x * 100, y * 100, x * 100 + 100, y * 100 + 100))
    path = server.library / f"squares-{request.param}.{request.param}"
    if request.param == "jp2":
        save_jp2(image, path, "-t 256,256")
    else:
        image.save(path)
    return path.stem


def passed_tests(server, identifier, version, *options):
    """How many tests ran; none may fail. The validator exits with 0 if it finds none to run."""
    command = [sys.executable, Path(__file__).parent / "validator.py", "-i", identifier]
    command += ["-s", f"127.0.0.1:{server.port}", "-p", f"iiif/{version[0]}", "--version", version]
    result = subprocess.run([*command, *options], capture_output=True, text=True, check=False)
    summary = re.search(r"Done \((\d+) tests, 0 failures\)", result.stderr)
    assert summary, result.stderr
    return int(summary[1])


@pytest.mark.parametrize("version", LEVEL_2_COUNTS)
def test_level_2(server, squares, version):
    assert passed_tests(server, squares, version, "--level=2") == LEVEL_2_COUNTS[version]


@pytest.mark.parametrize("version", LEVEL_2_COUNTS)
def test_optional_features(server, squares, version):
    options = [f"--test={name}" for name in OPTIONAL_TESTS]
    assert passed_tests(server, squares, version, *options) == len(OPTIONAL_TESTS)


@pytest.mark.parametrize("version", LEVEL_2_COUNTS)
def test_level_2_on_the_published_image(server, sample_data, version):
    (master,) = (sample_data / "formats/conformance").glob("*.jp2")
    shutil.copyfile(master, server.library / master.name)
    assert passed_tests(server, master.stem, version, "--level=2") == LEVEL_2_COUNTS[version]
