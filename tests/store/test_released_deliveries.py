"""Books that 0.1.0 has catalogued are merged, divided and reordered, and all citations hold."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

from tests.harness.citations import unpack_release
from tests.harness.gallery import local
from tests.harness.library import Library, eventually
from tests.harness.old_citations import SETTINGS, WHOLE, content_of
from tests.harness.server import Reply, Server

REFUSED = {401, 403, 404, 410}
DIVIDED = {
    "Photographs/Harbour": ["View a", "View b", "View c"],
    "Photographs/Plates/tif": ["View a", "View b"],
    "Photographs/Plates/jpg": ["View a", "View b"],
    "Closed/Portraits/tif": ["View a", "View b"],
    "Closed/Portraits/jpg": ["View a", "View b"],
    "Closed/Family": ["View a", "View b"],
    "Bags/volumes.zip": ["First", "Second"],
    "Tracts": ["Long", "Short"],
    "Moved/Patients": ["View a", "View b"],
}


@dataclass
class Upgraded:
    """A server on the released state, and what 0.1.0 answered."""

    server: Server
    answers: dict[str, Any]
    is_indexed: bool = False

    def follow(self, url: str, as_operator: bool = True) -> Reply:
        for _ in range(4):
            reply = self.server.send("GET", url) if as_operator else self.server.get(url)
            if "Location" not in reply.headers:
                break
            url = local(reply.headers["Location"])
        return reply

    def json(self, url: str) -> Any:
        reply = self.follow(local(url))
        assert reply.status == 200, f"{url}: {reply.text}"
        return reply.json()

    def old_books(self, with_recycled: bool = False) -> dict[str, Any]:
        books = [
            answer["content"]
            for url, answer in self.answers.items()
            if re.fullmatch(r"/api/books/\w+", url)
        ]
        return {b["path"]: b for b in books if with_recycled or "RECYCLE" not in b["path"]}

    def is_recycled(self, url: str) -> bool:
        return "RECYCLE" in url or any(name in url for name in self.recycled_ids)

    def __post_init__(self) -> None:
        book = self.old_books(with_recycled=True)["$RECYCLE.BIN/S-1-5-21-1000"]
        self.recycled_ids = [book["id"], *(page["id"] for page in book["pages"])]

    def old(self, pattern: str) -> dict[str, Any]:
        """What the URLs that match have answered, but for those of the recycle bin."""
        found = {
            url: answer["content"]
            for url, answer in self.answers.items()
            if re.fullmatch(pattern, url) and not self.is_recycled(url)
        }
        assert found
        return found

    def page(self, old_id: str) -> Any:
        return self.json(f"/api/pages/{old_id}")

    def assert_closed(self) -> None:
        closed = [url for url, answer in self.answers.items() if answer["public"] != 200]
        assert len(closed) > 300
        assert [url for url in closed if self.follow(url, False).status not in REFUSED] == []


def unpack(folder: Path) -> tuple[Library, dict[str, Any]]:
    library = unpack_release("0.1.0-deliveries", folder)
    return library, json.loads((folder / "answers.json").read_text())


def index(library: Library) -> str:
    """The books that are kept closed after their move are reported as problems."""
    return library.index(code=1, **SETTINGS)


@pytest.fixture(scope="module", params=[0, 1, 2], ids=["unscanned", "scanned", "scanned twice"])
def upgraded(request, tmp_path_factory) -> Iterator[Upgraded]:
    library, answers = unpack(tmp_path_factory.mktemp("released"))
    for _ in range(request.param):
        for file in library.folder.rglob("*"):
            file.touch()  # Otherwise the second scan would read nothing.
        index(library)
    library.verify()
    with library.serve(**SETTINGS) as server:
        yield Upgraded(server, answers, request.param > 0)


def distance(colours: list[int], others: list[int]) -> float:
    return sum(abs(a - b) for a, b in zip(colours, others, strict=True)) / len(colours)


def pages_in(document: Any) -> list[str]:
    return list(dict.fromkeys(re.findall(r"\bp[0-9a-f]{19}\b", json.dumps(document))))


def test_nothing_closed_opens(upgraded):
    upgraded.assert_closed()


def test_no_list_shows_what_was_closed(upgraded):
    books = upgraded.old_books().values()
    closed = {
        upgraded.page(p["id"])["id"] for b in books if b["access"] != "open" for p in b["pages"]
    }
    for url in (
        "/api/gallery?limit=1000",
        "/api/search?q=heron&limit=100",
        *upgraded.old(".*/set-.*"),
    ):
        shown = set(pages_in(upgraded.follow(url, as_operator=False).json()))
        assert shown, url
        assert not shown & closed, url


def test_nothing_closed_opens_while_the_books_are_merged(tmp_path):
    library, answers = unpack(tmp_path)
    with library.serve(indexes=True, **SETTINGS) as server:
        upgraded = Upgraded(server, answers)
        images = [u for u, a in answers.items() if u.endswith(WHOLE) and a["public"] != 200]

        def is_merged_and_still_closed() -> bool:
            paths = {book["path"] for book in server.get("/api/books?limit=99").json()["books"]}
            assert [u for u in images if upgraded.follow(u, False).status not in REFUSED] == []
            return not paths & {*DIVIDED, "Sermon/whole.pdf", "Moved/4715/images/scans_jpg"}

        eventually(is_merged_and_still_closed, 300)
        upgraded.assert_closed()


def test_every_url_still_answers(upgraded):
    # A book that has been divided has no text, search or review of its own.
    divided = "|".join(upgraded.old_books()[path]["id"] for path in DIVIDED)
    lost = rf".*({divided})(/articles|/articles/.*/text|/decisions|/book.txt|\?q=.*)"
    failed = {
        url: reply.status
        for url in upgraded.old(".*")
        if (reply := upgraded.follow(url)).status
        != (410 if upgraded.is_indexed and re.fullmatch(lost, url) else 200)
    }
    assert failed == {}


def test_what_was_open_and_has_no_closed_copy_stays_open(upgraded):
    for path, book in upgraded.old_books().items():
        if not re.match("Closed|Moved|Archive/lent|.*19050303", path):
            for page in book["pages"]:
                assert upgraded.follow(f"/iiif/3/{page['id']}/{WHOLE}", False).status == 200, path


def test_images_show_the_same_pages_and_regions(upgraded):
    for url, colours in upgraded.old(r"/iiif/.*/default.jpg").items():
        assert distance(content_of(upgraded.follow(url)), colours) < 5, url


def test_canvases_and_pages_show_the_same_pictures(upgraded):
    for book in upgraded.old_books().values():
        for page in book["pages"]:
            colours = upgraded.answers[f"/iiif/3/{page['id']}/{WHOLE}"]["content"]
            canvas = upgraded.json(f"/presentation/canvas/{page['id']}")
            painted = local(canvas["items"][0]["items"][0]["body"]["id"])
            for url in (painted, f"{local(upgraded.page(page['id'])['service'])}/{WHOLE}"):
                assert distance(content_of(upgraded.follow(url)), colours) < 5, page["source"]


def test_a_book_leads_to_the_book_that_has_all_its_pages(upgraded):
    for path, book in upgraded.old_books().items():
        if path in DIVIDED and upgraded.is_indexed:
            continue
        pages = {upgraded.page(page["id"])["id"] for page in book["pages"]}
        for url in upgraded.old(rf"/api/books/{book['id']}|/presentation/./{book['id']}/manifest"):
            assert pages <= set(pages_in(upgraded.json(url))), path


def test_a_divided_book_leads_to_the_collection_of_its_objects(upgraded):
    for path, titles in DIVIDED.items():
        book = upgraded.old_books()[path]["id"]
        for version, key, kind in ((3, "type", "Collection"), (2, "@type", "sc:Collection")):
            found = upgraded.json(f"/presentation/{version}/{book}/manifest")
            assert (found[key] == kind) == upgraded.is_indexed, path
        if upgraded.is_indexed:
            items = upgraded.json(f"/presentation/3/{book}/manifest")["items"]
            assert [next(iter(item["label"].values()))[0] for item in items] == titles, path


def pages_below(upgraded: Upgraded, url: str, is_old: bool) -> set[str]:
    """The present ids of the pages of a collection or manifest, as it was or as it is."""
    if upgraded.is_recycled(url):
        return set()
    found = upgraded.answers[local(url)]["content"] if is_old else upgraded.json(url)
    if found["type"] == "Manifest":
        pages = pages_in([canvas["id"] for canvas in found["items"]])
        return {upgraded.page(page)["id"] for page in pages}
    return {page for item in found["items"] for page in pages_below(upgraded, item["id"], is_old)}


def test_a_collection_still_leads_to_all_its_pages(upgraded):
    for url in upgraded.old("/presentation/3/collection.*"):
        assert pages_below(upgraded, url, True) <= pages_below(upgraded, url, False), url


def test_lines_keep_their_corrections_and_their_addresses(upgraded):
    corrected = set()
    for url, old in upgraded.old(r"/api/pages/\w+/lines").items():
        now = [line["text"] for line in upgraded.json(url)["lines"]]
        for row, line in enumerate(old["lines"]):
            assert upgraded.json(line["annotation"])["body"]["value"] == now[row], url
            if line["text"].startswith("read as"):
                corrected.add(line["text"])
                assert now[row] == line["text"] or is_overruled(upgraded, url, line["text"]), url
    assert len(corrected) > 5


def log_of(upgraded: Upgraded, page_id: str) -> list[str]:
    book = upgraded.page(page_id)["bookId"]
    return [d["summary"] for d in upgraded.json(f"/api/books/{book}/decisions")["decisions"]]


def is_overruled(upgraded: Upgraded, url: str, text: str) -> bool:
    log = log_of(upgraded, pages_in(url)[0])
    return any("two copies differed" in entry and text in entry for entry in log)


def test_pages_keep_what_people_have_decided(upgraded):
    labels: dict[str, list[str]] = {}
    for url, old in upgraded.old(r"/api/pages/\w+").items():
        now = upgraded.json(url)
        if old["needs_transcription"]:
            labels.setdefault(now["id"], []).append(old["label"])
        for key in ("needs_transcription", "is_manually_verified", "split_at"):
            assert not old[key] or now[key] == old[key], (old["source"], key)
        assert not old["is_manually_verified"] or now["type"] == old["type"]
    for page, own in labels.items():
        latest = max(own, key=lambda label: int(label.removeprefix("mark")))
        assert upgraded.page(page)["label"] == latest


def test_the_log_has_every_decision(upgraded):
    for path, book in upgraded.old_books().items():
        now = {entry for page in book["pages"] for entry in log_of(upgraded, page["id"])}
        old = upgraded.answers[f"/api/books/{book['id']}/decisions"]["content"]["decisions"]
        assert {decision["summary"] for decision in old} <= now, path


def test_articles_keep_their_titles_and_starts(upgraded):
    for url, old in upgraded.old(r"/api/books/\w+/articles/[\w-]+").items():
        now, page = upgraded.json(url), upgraded.page(old["start"]["pageId"])["id"]
        assert page in pages_in(upgraded.json(old["range"])), url
        if now.get("type") == "Canvas":
            assert any(upgraded.old_books()[path]["id"] in url for path in DIVIDED), url
            assert pages_in(now["id"]) == [page], url
            continue
        assert now["start"]["pageId"] == page, url
        renamed = any("differed in its title" in entry for entry in log_of(upgraded, page))
        assert now["title"] == old["title"] or renamed, url


def test_illustrations_keep_their_pictures_notes_and_sets(upgraded):
    for url, old in upgraded.old(r"/api/gallery/image/.*").items():
        now = upgraded.json(url)
        assert now["pageId"] == upgraded.page(old["pageId"])["id"], url
        assert now["description"] == old["description"], url
        assert old["notes"][0]["text"] in [note["text"] for note in now["notes"]], url
        colours = upgraded.answers[local(old["imageUrl"])]["content"]
        assert distance(content_of(upgraded.follow(local(now["imageUrl"]))), colours) < 10, url
    for url, old in upgraded.old(r"/api/gallery/sets/.*").items():
        kept = [item["id"] for item in old["items"] if not upgraded.is_recycled(item["id"])]
        now = {item["id"] for item in upgraded.json(url)["items"]}
        assert {upgraded.json(f"/api/gallery/image/{item}")["id"] for item in kept} <= now


def test_books_are_merged_and_reordered(upgraded):
    book = upgraded.json(f"/api/books/{upgraded.old_books()['Bags/herbal/data/THUMBS']['id']}")
    names = [page["source"].removeprefix("Bags/herbal/data/") for page in book["pages"]]
    if upgraded.is_indexed:
        assert (book["title"], names) == ("Marsh birds", [f"MASTER/{n}.tif" for n in "cab"])
    else:
        assert (book["title"], names) == ("THUMBS", [f"THUMBS/{n}.jpg" for n in "abc"])


def test_the_recycle_bin_is_gone_and_a_lent_item_closed_after_the_scan(tmp_path):
    library, answers = unpack(tmp_path)
    assert "since their files are gone: 2 pages." in index(library)
    with library.serve(**SETTINGS) as server:
        upgraded = Upgraded(server, answers)
        for url in filter(upgraded.is_recycled, answers):
            assert upgraded.follow(url).status in {404, 410}, url
        for page in upgraded.old_books()["Archive/lent/lent_jp2.zip"]["pages"]:
            for name in (page["id"], page["source"].replace("/", "%2F")):
                assert upgraded.follow(f"/iiif/3/{name}/{WHOLE}", False).status == 401
