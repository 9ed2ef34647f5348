"""How long the upgrade of a catalogue takes, beside a plain copy of its file."""

import os
import shutil
import statistics
import subprocess
import time
from functools import partial
from pathlib import Path

from bench.growth import SUPPLIED, WHOLE_JOB, library_of, target
from bench.ratios import Target, by_turns
from tests.harness.library import QUICK, Library
from tests.harness.server import environment_with

PAGES_A_BOOK = 500


def seconds_to_copy(file: Path, copy: Path) -> float:
    start = time.perf_counter()
    shutil.copy(file, copy)
    with copy.open("rb") as written:
        os.fsync(written.fileno())
    return time.perf_counter() - start


def seconds_to_upgrade(library: Library, released: Path) -> float:
    """What a command takes when it has to upgrade, less what it takes when it has not."""
    seconds_to_copy(released, library.state / "catalog/data.mdb")
    start = time.perf_counter()
    assert "upgrading" in library.run("pack", "versions", "0")
    middle = time.perf_counter()
    library.run("pack", "versions", "0")
    return (middle - start) - (time.perf_counter() - middle)


def measure_size(program: str, pages: int, rounds: int) -> float:
    library = library_of(pages // PAGES_A_BOOK, PAGES_A_BOOK)
    subprocess.run(
        [program, "index", library.folder, "--state", library.state, "--steps", "articles"],
        env=environment_with(QUICK | {"text_sources": SUPPLIED["text_sources"]}),
        check=True,
        capture_output=True,
    )
    released = Path(shutil.copy(library.state / "catalog/data.mdb", library.state / "released"))
    rivals = {
        "upgrade": partial(seconds_to_upgrade, library, released),
        "copy": partial(seconds_to_copy, released, library.state / "copy"),
    }
    upgrade, copy = map(statistics.median, by_turns(rivals, rounds).values())
    before, after = (
        file.stat().st_size / 1e6 for file in (released, library.state / "catalog/data.mdb")
    )
    print(
        f"{pages:,} pages: {upgrade:.2f} s, which is {upgrade / copy:.1f}x a copy; "
        f"{before:.0f} MB become {after:.0f} MB"
    )
    return upgrade


def measure_upgrade(rounds: int) -> list[Target]:
    program = os.environ.get("RELEASED_PROGRAM")
    if not program:
        print("The upgrade is not measured, since RELEASED_PROGRAM names no build of 0.1.0")
        return []
    small, large = (measure_size(program, pages, rounds) for pages in (5000, 50_000))
    return [target("Upgrading the catalogue, s", "5,000 and 50,000 pages", small, large, WHOLE_JOB)]
