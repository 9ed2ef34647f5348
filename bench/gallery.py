"""The gallery's first page among 100,000 illustrations."""

import itertools
import random
import statistics

from bench.books import milliseconds, vocabulary
from bench.ratios import Target
from tests.harness.gallery import gallery_of
from tests.harness.library import Library, scan
from tests.harness.server import ROOT

BOOKS, PAGES, EACH = 100, 250, 4


def large_library() -> Library:
    """Its illustrations come from tags in the text. It is kept for the next run."""
    folder = ROOT / "build/bench/gallery"
    library = Library(folder / "library", folder / "state")
    words, image, dice = vocabulary(), scan(1, (120, 80)), random.Random(0)
    for book, page in itertools.product(range(BOOKS), range(PAGES)):
        tags = "".join(
            f'<image-desc type="{dice.choice(["map", "woodcut", "ornament"])}">'
            f"{' '.join(dice.choices(words, k=10))}</image-desc>\n"
            for _ in range(EACH)
        )
        if not (library / f"{book}/{page}.txt").exists():
            library.put(f"{book}/{page}.jpg", image)
            library.put(f"{book}/{page}.txt", tags)
    library.run("index", library.folder, "--steps", "text", text_sources="supplied")
    return library


def measure_gallery() -> list[Target]:
    targets = []
    with large_library().serve() as server:
        listing = server.get("/api/gallery?limit=1").json()
        book, word = listing["items"][0]["bookId"], vocabulary()[7]
        if listing["total"] != BOOKS * PAGES * EACH or not gallery_of(server, f"q={word}"):
            raise RuntimeError("the gallery lacks illustrations")
        for name, query in {
            "unfiltered": "",
            "by quality and type": "minQuality=0.4&type=map",
            "of one book": f"bookId={book}",
            "by a word": f"q={word}",
            "by a letter": "q=e",
        }.items():
            time = statistics.median(
                milliseconds(server, f"/api/gallery?{query}") for _ in range(31)
            )
            targets.append((f"The gallery, {name}: {time:.1f} ms, target 20 ms", time < 20))
    return targets
