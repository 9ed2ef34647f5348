"""Decides something about every book of a library, and notes what all its URLs answer."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from tests.harness.gallery import local
from tests.harness.pixels import decode
from tests.harness.server import Reply, Server

SETTINGS: dict[str, Any] = {"text_sources": "supplied", "server_public_url": "https://example.org"}
WHOLE = "full/max/0/default.jpg"
KEPT_WHOLE = r"/api/(?!.*/detections)|/iiif/.*jpg$|/presentation/3/(collection|b\w+/manifest)"
BOX = {"x": 0.25, "y": 0.25, "width": 0.5, "height": 0.5}


def decide_about(server: Server, book: Any, turn: int) -> str:
    """Copies of one book take turns, so that they decide about different pages or lines.

    Returns the id of a new illustration.
    """
    page = book["pages"][turn % len(book["pages"])]
    url, mark = f"/api/pages/{page['id']}", f"mark{turn}"
    server.send("PATCH", url, {"label": mark, "needs_transcription": True}).json()
    lines = server.send("GET", f"{url}/lines")
    start = {"pageId": page["id"], "title": f"Begun by {mark}"}
    if lines.status == 200 and lines.json()["lines"]:
        name = start["line"] = lines.json()["lines"][turn % 3]["name"]
        server.send("PATCH", f"{url}/lines/{name}", {"text": f"read as {mark}"}).json()
    article = server.post(f"/api/books/{book['id']}/articles", start).json(201)
    edit = {"title": f"Renamed by {mark}"}
    server.send("PATCH", f"/api/books/{book['id']}/articles/{article['id']}", edit).json()
    drawn = server.post(f"{url}/detections", {"bbox": BOX, "description": mark}).json(201)
    server.post(f"/api/gallery/image/{drawn['id']}/notes", {"text": f"Noted by {mark}"}).json(201)
    return str(drawn["id"])


def decide_about_all(server: Server) -> None:
    books = server.books()
    drawn = [decide_about(server, book, turn) for turn, book in enumerate(books.values())]
    server.post("/api/gallery/sets", {"name": "Everything", "items": drawn}).json(201)
    for path, fields in {
        "Bags/herbal/data/DEFAULT": {"type": "blank", "is_manually_verified": True},
        "Kitodo/4711/images/scans_jpg": {"split_at": 0.5},
    }.items():
        server.send("PATCH", f"/api/pages/{books[path]['pages'][-1]['id']}", fields).json()
    signed = books["Bags/herbal/data/THUMBS"]["id"]
    server.send("PATCH", f"/api/books/{signed}/review", {"signed_off": True}).json()


def urls_of_page(server: Server, page: Any) -> Iterator[str]:
    url = f"/api/pages/{page['id']}"
    yield from (url, f"{url}/lines", f"{url}/detections", f"/text/{page['id']}/page.txt")
    for name in (page["id"], quote(page["source"], safe="")):
        yield from (f"/iiif/3/{name}/info.json", f"/iiif/3/{name}/{WHOLE}")
    yield f"/iiif/2/{page['id']}/full/full/0/default.jpg"
    for part in ("image", "lines", "illustrations"):
        yield f"/presentation/3/page/{page['id']}/{part}"
    yield f"/presentation/canvas/{page['id']}"
    yield from server.send("GET", url).json()["canvases"]
    if (lines := server.send("GET", f"{url}/lines")).status == 200:
        yield from (line["annotation"] for line in lines.json()["lines"])
    for drawn in server.send("GET", f"{url}/detections").json()["items"]:
        record = server.send("GET", f"/api/gallery/image/{drawn['id']}").json()
        yield f"/api/gallery/image/{drawn['id']}"
        yield from (record[key] for key in ("url", "imageUrl", "annotation"))


def urls_of_book(server: Server, book: Any) -> Iterator[str]:
    url = f"/api/books/{book['id']}"
    yield from (url, f"{url}/articles", f"{url}/decisions", f"/text/{book['id']}/book.txt")
    yield from (f"/presentation/{version}/{book['id']}/manifest" for version in (2, 3))
    yield f"/search/2/{book['id']}?q=heron"
    for article in server.send("GET", f"{url}/articles").json()["articles"]:
        yield from (article[key] for key in ("url", "textUrl", "range"))
    for page in book["pages"]:
        yield from urls_of_page(server, page)


def urls_of_collection(server: Server, url: str) -> Iterator[str]:
    yield from (url, url.replace("/presentation/3/", "/presentation/2/"))
    for item in server.get(url).json()["items"]:
        if item["type"] == "Collection":
            yield from urls_of_collection(server, local(item["id"]))


def all_urls(server: Server) -> Iterator[str]:
    for book in server.books().values():
        yield from urls_of_book(server, book)
    yield from urls_of_collection(server, "/presentation/3/collection")
    for made in server.send("GET", "/api/gallery/sets").json()["sets"]:
        yield from (f"/api/gallery/sets/{made['id']}", made["manifest"])


def content_of(reply: Reply) -> Any:
    """Its JSON, or an image's colours at 3 x 3 places."""
    kind = reply.headers["Content-Type"] or ""
    if "json" in kind:
        return reply.json(reply.status)
    if kind.startswith("image/"):
        return list(decode(reply.body).convert("RGB").resize((3, 3)).tobytes())
    return None


def all_answers(server: Server) -> dict[str, Any]:
    """For each URL, the status that anybody gets, and what the operator gets."""
    answers = {}
    for url in map(local, all_urls(server)):
        reply = server.send("GET", url)
        assert reply.status == 200, f"{url}: {reply.text}"
        content = content_of(reply) if re.match(KEPT_WHOLE, url) else None
        answers[url] = {"public": server.get(url).status, "content": content}
    return answers
