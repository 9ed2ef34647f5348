"""The gallery's API as tests and benchmarks use it."""

from typing import Any
from urllib.parse import urlsplit

from tests.harness.library import Library
from tests.harness.server import Server

DETECT: dict[str, Any] = {"illustrations_detect": "true"}


def local(url: str) -> str:
    """Its path and query."""
    return urlsplit(url)._replace(scheme="", netloc="", fragment="").geturl()


def gallery_of(server: Server, query: str = "limit=1000") -> list[Any]:
    """Every item, by following `next`."""
    items, url = [], f"/api/gallery?{query}"
    while url:
        listing = server.get(local(url)).json()
        items += listing["items"]
        url = listing["next"]
    return items


def record_of(server: Server, illustration: str) -> Any:
    return server.get(f"/api/gallery/image/{illustration}").json()


def detect_again(library: Library, server: Server, book: str) -> None:
    url = server.post("/api/extract-images", {"bookId": book}).json(202)["url"]
    library.index(**DETECT)
    assert server.get(url).json()["status"] == "done"


def overlap(a: dict[str, float], b: dict[str, float]) -> float:
    """Intersection over union."""
    shared = 1.0
    for start, length in (("x", "width"), ("y", "height")):
        shared *= max(min(a[start] + a[length], b[start] + b[length]) - max(a[start], b[start]), 0)
    return shared / (a["width"] * a["height"] + b["width"] * b["height"] - shared)
