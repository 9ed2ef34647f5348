"""The tiles step: its speed beside `vips dzsave`, its memory, and what readers feel of it."""

import contextlib
import os
import random
import shutil
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from bench.masters import JP2_KINDS, Page, link_into
from bench.ratios import Target, by_turns, compare, table_head
from bench.speed import QUALITY
from tests.harness.library import Library, eventually
from tests.harness.server import Server, children_of
from tests.harness.viewer import tiles_of

CORES = len(os.sched_getaffinity(0))


def library_of(folder: Path, masters: list[Path]) -> Library:
    library = Library(folder / "library", folder / "state")
    for number, master in enumerate(masters):
        link_into(library.folder, master, str(number))
    return library


def index_rate(library: Library, pages: int) -> float:
    shutil.rmtree(library.state, ignore_errors=True)
    start = time.perf_counter()
    library.index(image_jpeg_quality=QUALITY)
    return pages / (time.perf_counter() - start)


def dzsave_rate(library: Library, at_once: int) -> float:
    out = library.state.with_name("dzsave")
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir()
    options = ["--layout", "iiif3", "--tile-size", "512", "--suffix", f".jpg[Q={QUALITY}]"]
    masters = list(library.folder.iterdir())
    start = time.perf_counter()
    with ThreadPoolExecutor(at_once) as pool:
        commands = [
            ["vips", "dzsave", str(each), str(out / each.stem), *options] for each in masters
        ]
        list(pool.map(subprocess.check_call, commands))
    return len(masters) / (time.perf_counter() - start)


def measure_speed(folder: Path, pages: list[Page], rounds: int) -> list[Target]:
    table_head()
    targets = []
    for kind in JP2_KINDS[:3]:  # libvips 8.14 decodes HTJ2K wrongly.
        library = library_of(folder / kind.suffix, [page.master(kind) for page in pages])
        rates = by_turns(
            {
                "Platen": partial(index_rate, library, len(pages)),
                "in turn": partial(dzsave_rate, library, 1),
                "side by side": partial(dzsave_rate, library, CORES),
            },
            rounds,
        )
        best = max(rates["in turn"], rates["side by side"], key=statistics.median)
        targets.append(compare(f"Pages, {kind.title}", "vips dzsave", rates["Platen"], best, 1))
    return targets


def family_memory_mb(pid: int) -> float:
    pages = 0
    with contextlib.suppress(OSError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(family_memory_mb, children_of(pid)))


def peak_memory_mb(folder: Path, page: Page, height: int) -> float:
    library = Library(folder / "library", folder / "state")
    target = f"{library / 'a.jp2'}[tile-width=1024,tile-height=1024,Q=38]"
    embed = ["vips", "embed", str(page.source), target, "0", "0", "6000", str(height)]
    subprocess.run([*embed, "--extend", "repeat"], check=True)
    peak = 0.0
    with library.start("index", library.folder) as process:
        while process.poll() is None:
            peak = max(peak, family_memory_mb(process.pid))
            time.sleep(0.02)
    if process.returncode != 0:
        raise RuntimeError("indexing failed")
    return peak


def p99_of_each_ms(server: Server, paths: list[str], pause: float) -> float:
    """Asks for each path in turn, with a pause of so many seconds."""
    times = []
    with contextlib.closing(server.connect()) as connection:
        for path in paths:
            start = time.perf_counter()
            connection.request("GET", path)
            reply = connection.getresponse()
            reply.read()
            times.append(1000 * (time.perf_counter() - start))
            if reply.status != 200:
                raise RuntimeError(f"{path}: {reply.status}")
            time.sleep(pause)
    return statistics.quantiles(times, n=100)[98]


def p99_ms(server: Server, paths: list[str]) -> float:
    return p99_of_each_ms(server, random.choices(paths, k=2000), 0.002)


def measure_latency(folder: Path, pages: list[Page], rounds: int) -> Target:
    masters = [page.master(JP2_KINDS[0]) for page in pages]
    library = library_of(folder, masters)
    (library / "more").mkdir()
    for number, master in enumerate(masters * (40 * rounds * CORES // len(masters) + 1)):
        link_into(library / "more", master, str(number))
    with library.serve(indexes=True) as server:

        def open_job() -> str:
            jobs = server.get("/api/jobs?status=running").json()["jobs"]
            return "".join(f"/api/jobs/{job['id']}" for job in jobs if job["path"] == "more")

        job = eventually(open_job, 600)
        paths = [
            f"/iiif/3/{listed['id']}/{tile.path(3)}"
            for listed in server.books()[""]["pages"]
            for tile in tiles_of(listed["width"], listed["height"])
        ]
        idle, busy = [], []
        for _ in range(rounds):
            done = server.get(job).json()["done"]
            busy.append(p99_ms(server, paths))
            if server.post(f"{job}/cancel").json()["done"] == done:
                raise RuntimeError("the indexer stood still")
            time.sleep(3)
            idle.append(p99_ms(server, paths))
            server.post(f"{job}/retry").json()
    ratio = statistics.median(a / b for a, b in zip(busy, idle, strict=True))
    figures = f"{statistics.median(busy):.2f} ms against {statistics.median(idle):.2f} ms"
    return f"p99 of tiles while indexing: {ratio:.2f}x idle ({figures}), target 3x", ratio <= 3


def measure_indexing(folder: Path, pages: list[Page], rounds: int) -> list[Target]:
    targets = [measure_latency(folder / "latency", pages, rounds)]
    targets += measure_speed(folder, pages, rounds)
    short, tall = (peak_memory_mb(folder / str(h), pages[0], h) for h in (6000, 36_000))
    text = f"Memory for a JP2 6,000 wide: {short:.0f} MB at 6,000 high, {tall:.0f} MB at 36,000"
    return [*targets, (f"{text}, target within 1.2x", tall <= 1.2 * short)]
