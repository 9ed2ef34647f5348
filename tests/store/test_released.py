"""The state folders that releases have written open whole. None of them is ever made anew."""

import json
import subprocess
from pathlib import Path

import pytest

from tests.harness.citations import SETTINGS, answers_to
from tests.harness.library import Library

RELEASES = ["0.1.0"]


def with_only(known, now):
    """Without the fields that have been added since."""
    if isinstance(known, dict) and isinstance(now, dict):
        return {key: with_only(known[key], value) for key, value in now.items() if key in known}
    if isinstance(known, list) and isinstance(now, list) and len(known) == len(now):
        return [with_only(*pair) for pair in zip(known, now, strict=True)]
    return now


@pytest.mark.parametrize("release", RELEASES)
def test_every_url_answers_as_it_did(release, tmp_path):
    archive = Path(__file__).with_name("released") / f"{release}.tar.xz"
    subprocess.run(["tar", "-xf", archive, "-C", tmp_path], check=True)
    library = Library(tmp_path / "library", tmp_path / "state")
    known = json.loads((tmp_path / "answers.json").read_text())
    library.verify()
    for _ in range(2):
        with library.serve(**SETTINGS) as server:
            assert with_only(known, answers_to(server, list(known))) == known
        library.index(**SETTINGS)
    library.run("pack", "rollback", "heron")
    library.verify()
