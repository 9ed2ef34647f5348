"""What changes between 10,000 and 100,000 pages."""

import contextlib
import random
import re
import statistics
import time
from functools import partial
from pathlib import Path

from bench.client import replay
from bench.ratios import Target, by_turns
from tests.harness.library import Library, scan
from tests.harness.server import ROOT, Server

PAGES_A_BOOK = 200
FLAT = 1.5


def grow(library: Library, pages: int) -> None:
    content = scan(1, (48, 64))
    for number in range(pages):
        path = f"shelf {number // 10_000}/book {number // PAGES_A_BOOK}/{number}.jpg"
        if not (library / path).exists():
            library.put(path, content + str(number).encode())


def start_up_ms(library: Library) -> float:
    start = time.perf_counter()
    with library.serve(indexes=True) as server:
        server.get("/api/books?limit=1").json()
        return 1000 * (time.perf_counter() - start)


def prepare(library: Library, pages: int) -> set[str]:
    """Returns the files that a rescan opens."""
    grow(library, pages)
    library.index()
    with library.watching_opens() as opened:
        start = time.perf_counter()
        library.index()
        print(f"{pages} pages: a run with nothing to do takes {time.perf_counter() - start:.2f} s")
        return opened()


def look_up_ms(server: Server, ids: list[str]) -> float:
    time.sleep(1)  # So that each page has to be looked up again.
    paths = [f"/iiif/3/{page}/full/max/0/default.jpg" for page in random.sample(ids, 2000)]
    return 1000 * replay(server.port, [paths], 1)[0] / len(paths)


def heap_mb(server: Server) -> float:
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) / 1000


def measure_scale() -> list[Target]:
    """The two libraries are kept for the next run, since indexing them takes minutes."""
    libraries, opened = {}, set()
    for pages in (10_000, 100_000):
        folder = ROOT / f"build/bench/scale-{pages}"
        libraries[f"{pages:,}"] = Library(folder / "library", folder / "state")
        opened |= prepare(libraries[f"{pages:,}"], pages)
    starts = {name: partial(start_up_ms, library) for name, library in libraries.items()}
    figures = {"Start-up, ms": by_turns(starts, 15)}
    with contextlib.ExitStack() as stack:
        servers, looks = {}, {}
        for name, library in libraries.items():
            ids = [page["id"] for book in library.books().values() for page in book["pages"]]
            servers[name] = stack.enter_context(library.serve(True, index_rescan_seconds=3))
            looks[name] = partial(look_up_ms, servers[name], ids)
        time.sleep(15)  # For the check of the packs that follows a start.
        figures["A random page, ms"] = by_turns(looks, 7)
        figures["Resident heap, MB"] = {name: [heap_mb(each)] for name, each in servers.items()}

    targets = []
    for name, measured in figures.items():
        small, large = map(statistics.median, measured.values())
        text = f"{name}: {small:.2f} for 10,000 pages, {large:.2f} for 100,000, target {FLAT}x"
        targets.append((text, large <= FLAT * small))
    return [*targets, (f"Files opened by a rescan: {len(opened)}, target 0", not opened)]
