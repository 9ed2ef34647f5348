"""What ten times the size costs: one correction in a long book, and a job over many books."""

import resource
import shutil
import statistics
import time
from functools import partial
from pathlib import Path
from typing import Any

from bench.ratios import Target, by_turns
from tests.harness.library import Library, eventually, scan
from tests.harness.review import Desk
from tests.harness.server import ROOT, Server

SUPPLIED: dict[str, Any] = {
    "text_sources": "supplied",
    "packs_tiles": "false",
    "state_catalogue_copies": 0,
}
ONE_EDIT, WHOLE_JOB = 2, 12
EDITS = 40


def library_of(books: int, pages: int) -> Library:
    """Its files are kept for the next run, and its state is not."""
    folder = ROOT / f"build/bench/growth-{books}-{pages}"
    library, image = Library(folder / "library", folder / "state"), scan(1, (48, 64))
    for number in range(books * pages):
        path = f"{number // pages}/{number}"
        if not (library / f"{path}.txt").exists():
            library.put(f"{path}.jpg", image + b"%d" % number)
            library.put(f"{path}.txt", f"The heron of page {number}\nstands in the reeds")
    shutil.rmtree(library.state, ignore_errors=True)
    return library


def written_kb(server: Server) -> float:
    lines = Path(f"/proc/{server.process.pid}/io").read_text().splitlines()
    return int(dict(line.split(": ") for line in lines)["wchar"]) / 1000


def cost_of_corrections(pages: int) -> dict[str, float]:
    """On the last pages, beside the indexer. Then `platen index` does what has been put off."""
    library = library_of(1, pages)
    library.index(**SUPPLIED)
    with library.serve(indexes=True, **SUPPLIED) as server:
        desk = Desk(server)
        job = server.post("/api/jobs", {"type": "scan"}).json(202)["id"]
        eventually(lambda: desk.get(f"/api/jobs/{job}")["status"] == "done")
        time.sleep(3)  # For the check of the packs that follows a start.
        before, times = written_kb(server), []
        for number in range(1, EDITS + 1):
            start = time.perf_counter()
            desk.correct(-number, 1, f"wades {number} times").json()
            times.append(1000 * (time.perf_counter() - start))
            time.sleep(0.5)
        written = (written_kb(server) - before) / EDITS
    start = time.perf_counter()
    library.index(**SUPPLIED)
    return {
        "One correction, ms": statistics.median(times),
        "One correction, kB written": written,
        "Writing the pack and finding the articles again, s": time.perf_counter() - start,
    }


def seconds_to_index(books: int, steps: str) -> float:
    library = library_of(books, 1)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    library.run("index", library.folder, "--steps", steps, **SUPPLIED)
    seconds = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    busy = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    print(f"--steps {steps}, {books} books: {seconds:.1f} s, and {busy:.1f} s of processor time")
    return seconds


def target(name: str, sizes: str, small: float, large: float, most: int) -> Target:
    text = f"{name}: {small:.2f} and {large:.2f} for {sizes}: {large / small:.2f}x, target {most}x"
    return text, large <= most * small


def measure_growth(rounds: int) -> list[Target]:
    small, large = cost_of_corrections(1000), cost_of_corrections(10_000)
    targets = [
        target(
            name,
            "1,000 and 10,000 pages",
            small[name],
            large[name],
            ONE_EDIT if name.startswith("One") else WHOLE_JOB,
        )
        for name in small
    ]
    for steps in ("text", "tiles,text,articles"):
        runs = {str(books): partial(seconds_to_index, books, steps) for books in (500, 5000)}
        few, many = map(statistics.median, by_turns(runs, rounds).values())
        targets.append(target(f"--steps {steps}, s", "500 and 5,000 books", few, many, WHOLE_JOB))
    return targets
