"""What changes between 10,000 and 100,000 pages."""

import random
import re
import statistics
import time
from pathlib import Path

from bench.client import replay
from bench.ratios import Target
from tests.harness.library import Library, scan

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


def figures_at(library: Library, pages: int) -> tuple[dict[str, float], set[str]]:
    """Also gives the files that a rescan opens."""
    grow(library, pages)
    start = time.perf_counter()
    library.index()
    indexed = time.perf_counter()
    with library.watching_opens() as opened:
        library.index()
        rescan = time.perf_counter() - indexed
        print(f"{pages} pages: indexed in {indexed - start:.0f} s, rescanned in {rescan:.2f} s")
        reopened = opened()

    ids = [page["id"] for book in library.books().values() for page in book["pages"]]
    figures = {"Start-up, ms": statistics.median(start_up_ms(library) for _ in range(15))}
    with library.serve(indexes=True, index_rescan_seconds=3) as server:
        time.sleep(10)  # For the check of the packs that follows a start.
        times = []
        for _ in range(5):
            paths = [f"/iiif/3/{page}/full/max/0/default.jpg" for page in random.sample(ids, 2000)]
            times.append(1000 * replay(server.port, [paths], 1)[0] / len(paths))
            time.sleep(1)  # So that each page has to be looked up again.
        status = Path(f"/proc/{server.process.pid}/status").read_text()
    figures["A random page, ms"] = statistics.median(times)
    figures["Resident heap, MB"] = int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) / 1000
    return figures, reopened


def measure_scale(folder: Path) -> list[Target]:
    library = Library(folder / "library", folder / "state")
    (small, _), (large, opened) = (figures_at(library, pages) for pages in (10_000, 100_000))
    targets = [
        (
            f"{name}: {small[name]:.2f} for 10,000 pages, {figure:.2f} for 100,000; target {FLAT}x",
            figure <= FLAT * small[name],
        )
        for name, figure in large.items()
    ]
    return [*targets, (f"Files opened by a rescan: {len(opened)}, target 0", not opened)]
