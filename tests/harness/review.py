"""A served book, as its operator works on it."""

import json
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from PIL import Image

from tests.harness.archive_item import hocr_of
from tests.harness.journal import SIZE, Journal
from tests.harness.library import Library
from tests.harness.printing import hocr
from tests.harness.server import Reply, Server

TEXT: dict[str, Any] = {"text_sources": "supplied,tesseract", "packs_tiles": "false"}


def put_journal(library: Library, journal: Journal, is_printed: bool = False) -> None:
    """As the folder "heron", with hOCR. Unless it is printed, its images are blank."""
    for number, sheet in enumerate(journal.sheets):
        image = sheet.image() if is_printed else Image.new("L", SIZE, 255 - number)
        image.save(library.put(f"heron/{number}.jpg", ""))
        library.put(f"heron/{number}.hocr", hocr([hocr_of(sheet)]))


def pack_of(library: Library) -> Path:
    (pack,) = library.state.glob("packs/b*")
    return pack


def json_in(file: Path) -> Any:
    return json.loads(file.read_text())


def versions_of(library: Library, book: str) -> list[Any]:
    versions: list[Any] = json.loads(library.run("pack", "versions", book, "--json"))["versions"]
    return versions


class Desk:
    def __init__(self, server: Server, path: str | None = None) -> None:
        """Without a path, the library must have just one book."""
        self.server = server
        (book,) = (book for own, book in server.books().items() if path in (None, own))
        self.id, self.url = book["id"], f"/api/books/{book['id']}"
        self.page_ids: list[str] = [page["id"] for page in book["pages"]]

    def get(self, url: str) -> Any:
        return self.server.get(urlsplit(url)._replace(scheme="", netloc="").geturl()).json()

    def pages(self) -> Any:
        return self.get(self.url)["pages"]

    def manifest(self, version: int = 3) -> Any:
        return self.get(f"/presentation/{version}/{self.id}/manifest")

    def articles(self) -> Any:
        return self.get(f"{self.url}/articles")["articles"]

    def titles(self) -> list[str]:
        return [article["title"] for article in self.articles()]

    def lines(self, page: int) -> Any:
        return self.get(f"/api/pages/{self.page_ids[page]}/lines")["lines"]

    def decisions(self) -> Any:
        return self.get(f"{self.url}/decisions")["decisions"]

    def hits(self, query: str) -> list[str]:
        """What each targets, without its host."""
        found = self.get(f"/search/2/{self.id}?q={quote(query)}")["items"]
        return [item["target"].rpartition("/")[2] for item in found]

    def set(self, page: int, **fields: object) -> Reply:
        return self.server.send("PATCH", f"/api/pages/{self.page_ids[page]}", fields)

    def correct(self, page: int, line: int, text: str | None) -> Reply:
        url = f"/api/pages/{self.page_ids[page]}/lines/{self.lines(page)[line]['name']}"
        return self.server.send("PATCH", url, {"text": text})

    def edit(self, article: Any, **fields: object) -> Reply:
        return self.server.send("PATCH", f"{self.url}/articles/{article['id']}", fields)

    def place(self, page: int, line: int) -> dict[str, str]:
        return {"pageId": self.page_ids[page], "line": self.lines(page)[line]["name"]}

    def merge(self, article: Any) -> Reply:
        return self.server.post(f"{self.url}/articles/{article['id']}/merge")

    def undo(self, decision: int = 0) -> Reply:
        return self.server.post(
            f"{self.url}/decisions/{decision or self.decisions()[0]['id']}/undo"
        )
