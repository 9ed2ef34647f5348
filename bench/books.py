"""A manifest of 1,000 pages, and searches in that book, alone and in a library of ten."""

import itertools
import random
import statistics
import time
from functools import partial

from bench.ratios import Target, by_turns
from tests.harness.library import Library, scan
from tests.harness.printing import alto, typeset
from tests.harness.server import ROOT, Server

PAGES = 1000
NOISE = 1.2
HOSTS = (f"host{number}" for number in itertools.count())


def vocabulary() -> list[str]:
    dice = random.Random(0)
    return [
        "".join(dice.choices("etaoinshrdlucmfw", k=dice.randrange(2, 10))) for _ in range(20_000)
    ]


def library_of(books: int, pages: int = PAGES) -> Library:
    """Pages of 300 words, whose frequencies follow Zipf's law. It is kept for the next run."""
    folder = ROOT / f"build/bench/books-{books}-of-{pages}"
    library = Library(folder / "library", folder / "state")
    words, image = vocabulary(), scan(1, (120, 80))
    weights = list(itertools.accumulate(1 / rank for rank in range(1, len(words) + 1)))
    for book, page in itertools.product(range(books), range(pages)):
        if not (library / f"{book}/{page}.xml").exists():
            dice = random.Random(book * pages + page)
            lines = (" ".join(dice.choices(words, cum_weights=weights, k=10)) for _ in range(30))
            library.put(f"{book}/{page}.jpg", image)
            library.put(f"{book}/{page}.xml", alto(typeset("\n".join(lines))))
    library.run("index", library.folder, "--steps", "text", text_sources="supplied")
    return library


def milliseconds(server: Server, path: str, is_new: bool = False) -> float:
    """Documents are cached by their address, so a new host name has one built anew."""
    headers = {"Accept-Encoding": "gzip", "Host": next(HOSTS) if is_new else "host"}
    start = time.perf_counter()
    reply = server.get(path, headers)
    elapsed = 1000 * (time.perf_counter() - start)
    if reply.status != 200 or len(reply.body) < 400:
        raise RuntimeError(f"{path} has found nothing")
    return elapsed


def measure_books() -> list[Target]:
    words = vocabulary()
    queries = {
        "the commonest word": words[0],
        "a rare word": words[3000],
        "a phrase": f"%22{words[0]}+{words[1]}%22",
        "a prefix": f"{words[0][:2]}*",
    }
    with library_of(1).serve() as small, library_of(10).serve() as large:
        book = small.get("/api/books").json()["books"][0]["id"]
        built, cached = (
            statistics.median(
                milliseconds(large, f"/presentation/3/{book}/manifest", new) for _ in range(21)
            )
            for new in (True, False)
        )
        text = f"A manifest of 1,000 pages: {built:.1f} ms, then {cached:.1f} ms from the cache"
        targets = [(f"{text}, target 50 ms", built < 50)]
        for name, query in queries.items():
            path = f"/search/1/{book}?q={query}"
            rivals = {
                "1": partial(milliseconds, small, path),
                "10": partial(milliseconds, large, path),
            }
            alone, among = map(statistics.median, by_turns(rivals, 51).values())
            text = f"Search for {name}: {alone:.1f} ms alone, {among:.1f} ms among ten books"
            targets.append((f"{text}, target 20 ms and {NOISE}x", among < min(20, NOISE * alone)))
    return targets
