"""What lists cost in a library of 1,000 books and pages, and in one of ten times as many."""

import contextlib
import itertools
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from urllib.parse import urlsplit

from bench.ratios import Target, by_turns
from tests.harness.library import Library, scan
from tests.harness.server import ROOT, Server

SIZES = (1000, 10_000)
WHOLE_JOB = 12
ONE_PAGE = 2
ROUNDS = 7
HOSTS = (f"host{number}" for number in itertools.count())

# The first page of each list that has a `next`.
PAGED = {
    "/api/books": "/api/books?limit=100",
    "/api/jobs": "/api/jobs?limit=100",
    "/api/images, one folder": "/api/images?folder=long&limit=100",
    "/api/images, many folders": "/api/images?folder=many&limit=100&folders=false",
}


def library_of(size: int) -> Library:
    """A folder of so many books, and a book of so many pages. It is kept for the next run."""
    folder = ROOT / f"build/bench/lists-{size}"
    library = Library(folder / "library", folder / "state")
    content = scan(1, (48, 64))
    for number in range(size):
        for path in (f"many/{number}/1.jpg", f"long/{number}.jpg"):
            if not (library / path).exists():
                library.put(path, content + path.encode())
    library.index(packs_tiles="false", articles_segment="false")
    return library


class Reader:
    """Documents are cached by their address, so each reader has a new host name."""

    def __init__(self, server: Server) -> None:
        self.server, self.headers, self.seconds = server, {"Host": next(HOSTS)}, 0.0

    def get(self, url: str) -> Any:
        """Only the server's part is timed."""
        address = urlsplit(url)
        start = time.perf_counter()
        reply = self.server.get(f"{address.path}?{address.query}", self.headers)
        self.seconds += time.perf_counter() - start
        return reply.json()


def pages_of(reader: Reader, url: str) -> Iterator[str]:
    """Reads each page, and gives its URL."""
    while url:
        yield url
        url = reader.get(url)["next"]


def parts_of(reader: Reader) -> Iterator[str]:
    for part in reader.get("/presentation/3/collection/many")["items"]:
        yield part["id"]
        reader.get(part["id"])


def walk_ms(server: Server, walk: Callable[[Reader], Iterator[str]]) -> float:
    reader = Reader(server)
    if len(list(walk(reader))) < 10:
        raise RuntimeError("a list is too short")
    return 1000 * reader.seconds


def each_ms(server: Server, urls: list[str]) -> float:
    reader = Reader(server)
    for url in urls:
        reader.get(url)
    return 1000 * reader.seconds / len(urls)


def first_walk_ms(library: Library) -> float:
    """On a new server, which has to read the collection's books."""
    with library.serve() as server:
        return walk_ms(server, parts_of)


def growth(name: str, rivals: list[Callable[[], float]], most: int) -> Target:
    figures = by_turns(dict(zip(map(str, SIZES), rivals, strict=True)), ROUNDS)
    small, large = map(statistics.median, figures.values())
    text = f"{name}: {small:.1f} ms for {SIZES[0]:,}, {large:.1f} ms for {SIZES[1]:,}"
    return f"{text}, {large / small:.1f}x, target {most}x", large <= most * small


def measure_lists() -> list[Target]:
    libraries = [library_of(size) for size in SIZES]
    firsts: list[Callable[[], float]] = [partial(first_walk_ms, each) for each in libraries]
    targets = [growth("A collection, all parts on a new server", firsts, WHOLE_JOB)]
    walks: dict[str, Callable[[Reader], Iterator[str]]] = {"A collection": parts_of}
    walks |= {name: partial(pages_of, url=url) for name, url in PAGED.items()}
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(library.serve()) for library in libraries]
        for name, walk in walks.items():
            wholes: list[Callable[[], float]] = [partial(walk_ms, each, walk) for each in servers]
            targets.append(growth(f"{name}, all pages", wholes, WHOLE_JOB))
            pages: list[Callable[[], float]] = []
            for server in servers:
                urls = list(walk(Reader(server)))
                pages.append(partial(each_ms, server, urls[:: len(urls) // 10][:9]))
            targets.append(growth(f"{name}, one page", pages, ONE_PAGE))
        books = [Reader(each).get("/api/books?limit=1")["books"][0]["url"] for each in servers]
        for name, ending in {"A book's pages": "", "A book's thumbnails": "/thumbnails"}.items():
            lists: list[Callable[[], float]] = [
                partial(each_ms, server, [book + ending])
                for server, book in zip(servers, books, strict=True)
            ]
            targets.append(growth(name, lists, WHOLE_JOB))
    return targets
