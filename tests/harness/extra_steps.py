"""The program with the two steps of tests/indexer/extra_steps, and what they have stored."""

import subprocess
from pathlib import Path

import pytest

from tests.harness import cluster, library, server

EXTRA_STEPS = server.PROGRAM.with_name("platen-extra-steps")
KNOWN_WORDS, VOCABULARY = 40, 41


def use_extra_steps(monkeypatch: pytest.MonkeyPatch, dictionary: Path) -> None:
    """Every command, server and worker that is started from now on has those steps."""
    monkeypatch.setenv("TEST_DICTIONARY", str(dictionary))
    for module in (cluster, library, server):
        monkeypatch.setattr(module, "PROGRAM", EXTRA_STEPS)


def results_of(state: Path, step: int, *subjects: str) -> list[str]:
    """The value for each of these pages or books, or "none"."""
    command = [str(EXTRA_STEPS.with_name("platen-step-results")), str(state), str(step), *subjects]
    return [line.strip() for line in subprocess.check_output(command, text=True).splitlines()]
