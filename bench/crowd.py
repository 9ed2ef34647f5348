"""What idle, trickling, downloading and searching clients do to a reader's tiles."""

import contextlib
import itertools
import random
import resource
import socket
import statistics
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from bench.books import library_of as library_with_text
from bench.indexing import library_of, p99_ms, p99_of_each_ms
from bench.masters import JP2_KINDS, Page
from bench.ratios import Target
from tests.harness.server import Server
from tests.harness.viewer import tiles_of

CONNECTIONS = 1000
DOWNLOADERS = 8
ASKERS = 16
LONG_BOOK = 10_000
MOST_MS = 50


@contextlib.contextmanager
def meanwhile(step: Callable[[], object], threads: int) -> Iterator[None]:
    is_over = threading.Event()

    def repeat() -> None:
        while not is_over.is_set():
            step()

    running = [threading.Thread(target=repeat) for _ in range(threads)]
    for thread in running:
        thread.start()
    try:
        yield
    finally:
        is_over.set()
        for thread in running:
            thread.join()


@contextlib.contextmanager
def idle(server: Server) -> Iterator[list[socket.socket]]:
    with contextlib.ExitStack() as stack:
        address = ("127.0.0.1", server.port)
        crowd = [stack.enter_context(socket.create_connection(address)) for _ in range(CONNECTIONS)]
        yield crowd
        for each in crowd:  # The server has hung up on none, so they were there throughout.
            each.setblocking(False)
            with contextlib.suppress(BlockingIOError):
                raise RuntimeError(f"the server has answered: {each.recv(100)!r}")


@contextlib.contextmanager
def trickling(server: Server) -> Iterator[None]:
    """Each sends a byte of its request about every second."""
    with idle(server) as crowd:
        for each in crowd:
            each.sendall(b"GET / HTTP/1.1\r\nX-Slow: ")
        turns, pause = itertools.cycle(crowd), threading.Event()
        with meanwhile(lambda: (next(turns).send(b"x"), pause.wait(1 / CONNECTIONS)), 1):
            yield


@contextlib.contextmanager
def downloading(server: Server) -> Iterator[None]:
    """Nearly whole pages at full size, each one new, so that none is stored or cached."""
    pages = server.books()[""]["pages"]

    def download() -> None:
        region = f"{random.randint(1, 99)},{random.randint(1, 99)},9999,9999"
        reply = server.get(f"/iiif/3/{random.choice(pages)['id']}/{region}/max/0/default.jpg")
        if reply.status != 200:
            failures.append(reply.text)

    failures: list[str] = []
    with meanwhile(download, DOWNLOADERS):
        yield
    if failures:
        raise RuntimeError(f"a download failed: {failures[0]}")


@contextlib.contextmanager
def asking(server: Server, path: str) -> Iterator[Counter[int]]:
    """Each asks again as soon as it has its answer. Yields the count of each status."""
    statuses: Counter[int] = Counter()

    def ask() -> None:
        statuses[server.get(path, {"Accept-Encoding": "gzip"}).status] += 1

    with meanwhile(ask, ASKERS):
        time.sleep(1)
        yield statuses
    # On a slow machine, some wait past their deadline.
    if set(statuses) - {503} != {200}:
        raise RuntimeError(f"{path} has answered {dict(statuses)}")


def measure_askers(rounds: int) -> list[Target]:
    library = library_with_text(1, LONG_BOOK)
    library.index(text_sources="supplied")
    targets = []
    with library.serve() as server:
        (book,) = server.books().values()
        if book["indexing"]["tiled"] != LONG_BOOK:
            raise RuntimeError("the long book lacks stored tiles")
        tiles = [f"/iiif/3/{page['id']}/full/max/0/default.jpg" for page in book["pages"]]
        query = "q=e*+t*+a*+o*+i*+n*+s*+h*"
        crowds = {
            "searching the book": f"/search/2/{book['id']}?{query}",
            "searching the library": f"/api/search?{query}",
            "listing its thumbnails": f"/api/books/{book['id']}/thumbnails",
        }
        for name, path in crowds.items():
            of_tiles, of_probes = [], []
            with asking(server, path) as statuses:
                for _ in range(rounds):
                    # Each is of another page, which has to be looked up.
                    of_tiles.append(p99_of_each_ms(server, random.sample(tiles, 500), 0.01))
                    of_probes.append(p99_of_each_ms(server, ["/readyz"] * 200, 0.01))
            tile, probe = statistics.median(of_tiles), statistics.median(of_probes)
            targets.append(
                (
                    f"p99 of tiles with {ASKERS} clients {name} "
                    f"({statuses[200]:,} answers, {statuses[503]:,} too late): "
                    f"{tile:.1f} ms, and of /readyz {probe:.1f} ms, target {MOST_MS} ms",
                    max(tile, probe) < MOST_MS,
                )
            )
    return targets


def measure_crowd(folder: Path, pages: list[Page], rounds: int) -> list[Target]:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    library = library_of(folder, [page.master(JP2_KINDS[0]) for page in pages])
    library.index()
    targets = []
    with library.serve(server_request_timeout_seconds=60) as server:
        paths = [
            f"/iiif/3/{listed['id']}/{tile.path(3)}"
            for listed in server.books()[""]["pages"]
            for tile in tiles_of(listed["width"], listed["height"])
        ]
        p99_ms(server, paths)
        crowds: dict[str, Callable[[Server], contextlib.AbstractContextManager[object]]] = {
            f"{CONNECTIONS:,} idle connections": idle,
            f"{CONNECTIONS:,} trickling connections": trickling,
            f"{DOWNLOADERS} streams of downloads": downloading,
        }
        for name, crowd in crowds.items():
            alone, crowded = [], []
            for _ in range(rounds):
                alone.append(p99_ms(server, paths))
                with crowd(server):
                    crowded.append(p99_ms(server, paths))
            ratio = statistics.median(a / b for a, b in zip(crowded, alone, strict=True))
            figures = (
                f"{statistics.median(crowded):.2f} ms against {statistics.median(alone):.2f} ms"
            )
            targets.append(
                (f"p99 of tiles with {name}: {ratio:.2f}x ({figures}), target 3x", ratio <= 3)
            )
    return targets + measure_askers(rounds)
