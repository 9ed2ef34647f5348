"""Whatever is done to a library, no decision disappears, nothing opens, and every id answers."""

import itertools
import os
import random
import shutil
from dataclasses import dataclass

import pytest

from tests.harness.library import scan
from tests.harness.review import TEXT

SUPPLIED = TEXT | {"text_sources": "supplied"}
SEEDS = range(int(os.environ.get("CHANGE_SEEDS", "6")))
STEPS = 70


@dataclass
class Decision:
    page: str
    subject: str
    words: str  # They stand nowhere else. Empty for an undoing.


class World:
    """Each of the methods in `ACTIONS` is something that a librarian might do."""

    ACTIONS = (
        *("copy_book", "move_book", "remove_book", "put_back", "index") * 2,
        *("rename_page", "move_page", "remove_page", "convert_page", "open_book", "undo"),
        *("correct", "label", "start_article", "index") * 2,
    )

    def __init__(self, library, server, seed):
        self.library, self.server, self.dice = library, server, random.Random(seed)
        self.numbers = itertools.count(100)
        self.trash = []
        self.decisions = []
        self.book_ids = set()
        self.originals = {}  # For each page id, the number of the scan that it was first seen with.
        self.closed = set()
        library.put("closed/book.toml", 'access = "login"')
        for place in ("open", "open", "closed"):
            folder = f"{place}/book{next(self.numbers)}"
            for number in itertools.islice(self.numbers, 3):
                library.put(f"{folder}/{number}.jpg", scan(number, (number, 60)))
                library.put(f"{folder}/{number}.txt", f"first of {number}\nsecond of {number}")
        self.index()

    def books(self):
        return sorted({page.parent for page in self.library.folder.glob("*/*/*.txt")})

    def new_place(self):
        parent = self.library / self.dice.choice(["open", "closed"])
        return parent / f"book{next(self.numbers)}"

    def files_of_a_page(self):
        book = self.dice.choice(self.books())
        texts = sorted(book.glob("*.txt"))
        return sorted(book.glob(self.dice.choice(texts).stem + ".*")) if len(texts) > 1 else []

    def into_trash(self, paths):
        folder = self.library.folder.with_name(f"trash{next(self.numbers)}")
        folder.mkdir()
        self.trash.append([(path.rename(folder / path.name), path) for path in paths])

    def copy_book(self):
        shutil.copytree(self.dice.choice(self.books()), self.new_place())

    def move_book(self):
        self.dice.choice(self.books()).rename(self.new_place())

    def remove_book(self):
        if len(self.books()) > 1:
            self.into_trash([self.dice.choice(self.books())])

    def remove_page(self):
        self.into_trash(self.files_of_a_page())

    def put_back(self):
        kept = self.trash.pop(self.dice.randrange(len(self.trash))) if self.trash else []
        is_free = all(place.parent.exists() and not place.exists() for _, place in kept)
        elsewhere = self.new_place()
        for path, place in kept:
            target = place if is_free else elsewhere if path.is_dir() else elsewhere / path.name
            target.parent.mkdir(exist_ok=True)
            path.rename(target)

    def rename_page(self, book=None):
        number = next(self.numbers)
        for file in self.files_of_a_page():
            file.rename((book or file.parent) / f"{number}{file.suffix}")

    def move_page(self):
        self.rename_page(self.dice.choice(self.books()))

    def convert_page(self):
        for file in self.files_of_a_page():
            if file.suffix == ".jpg":
                shutil.copy(file, file.with_suffix(".jpeg"))
                self.index()
                file.unlink()
                self.index()

    def open_book(self):
        (self.dice.choice(self.books()) / "book.toml").write_text('access = "open"')

    def ask(self, url, method="GET", body=None):
        return self.server.send(method, url, body)

    def decide(self, subject, make):
        """On a page that answers now, whether or not its file has moved since the last index."""
        page = self.ask(f"/api/pages/{self.dice.choice(sorted(self.originals))}")
        if page.status == 200:
            words = f"w{next(self.numbers)}w"
            reply = make(page.json(), words)
            assert reply.status in (200, 201, 409), reply.text
            if reply.status != 409:
                self.decisions.append(Decision(page.json()["id"], subject, words))

    def correct(self):
        def make(page, words):
            url = f"/api/pages/{page['id']}/lines"
            line = self.ask(url).json()["lines"][0]
            return self.ask(f"{url}/{line['name']}", "PATCH", {"text": f"{line['text']} {words}"})

        self.decide("line", make)

    def label(self):
        self.decide(
            "label",
            lambda page, words: self.ask(f"/api/pages/{page['id']}", "PATCH", {"label": words}),
        )

    def start_article(self):
        def make(page, words):
            body = {"pageId": page["id"], "title": words}
            return self.ask(f"/api/books/{page['bookId']}/articles", "POST", body)

        self.decide("article", make)

    def undo(self):
        for decision in self.dice.sample(self.decisions, min(len(self.decisions), 1)):
            page = self.ask(f"/api/pages/{decision.page}")
            if page.status != 200 or not decision.words:
                return
            url = f"/api/books/{page.json()['bookId']}/decisions"
            first = min(
                each["id"] for each in self.log_of(page.json()) if decision.words in each["summary"]
            )
            reply = self.ask(f"{url}/{first}/undo", "POST")
            assert reply.status in (200, 409), reply.text
            if reply.status == 200:
                self.decisions.append(Decision(decision.page, decision.subject, ""))

    def log_of(self, page):
        return self.ask(f"/api/books/{page['bookId']}/decisions?limit=1000").json()["decisions"]

    def index(self):
        with self.library.start("index", self.library.folder, **SUPPLIED) as process:
            said = process.communicate(timeout=600)[0]
        problems = [line for line in said.splitlines() if line.startswith("  ")]
        assert process.returncode == bool(problems), said
        assert all("restricted before it moved" in line for line in problems), said
        for book in self.server.books().values():
            self.book_ids.add(book["id"])
            for page in book["pages"]:
                self.originals.setdefault(page["id"], page["width"])
        pages = self.check_ids()
        self.check_access(pages)
        self.check_decisions(pages)

    def check_ids(self):
        """Returns the pages that answer, by all their ids."""
        assert {self.ask(f"/api/books/{book}").status for book in self.book_ids} <= {200, 410}
        replies = {page: self.ask(f"/api/pages/{page}") for page in self.originals}
        pages = {page: reply.json() for page, reply in replies.items() if reply.status != 410}
        assert all(page["width"] == self.originals[old] for old, page in pages.items())
        return pages

    def check_access(self, pages):
        for old, page in pages.items():
            # The probe looks the page up anew, while an image's last look-up holds for a second.
            status = self.server.get(f"/auth/2/probe/{old}").json()["status"]
            urls = (f"/iiif/3/{old}/full/max/0/default.jpg", f"/api/pages/{old}/lines")
            assert {self.server.get(url).status for url in urls} == {status}
            is_said_open = (self.library / page["source"]).with_name("book.toml").exists()
            if not is_said_open and (old in self.closed or page["source"].startswith("closed/")):
                assert status == 401, page["source"]
            assert status in (200, 401)
            (self.closed.add if status == 401 else self.closed.discard)(old)

    def check_decisions(self, pages):
        latest = {}
        for decision in self.decisions:
            if page := pages.get(decision.page):
                latest[page["id"], decision.subject] = decision
                logged = [each["summary"] for each in self.log_of(page)]
                assert any(decision.words in summary for summary in logged), decision
        for (page, subject), decision in latest.items():
            url = {
                "line": f"/api/pages/{page}/lines",
                "label": f"/api/pages/{page}",
                "article": f"/api/books/{pages[page]['bookId']}/articles",
            }[subject]
            assert decision.words in self.ask(url).text, decision


@pytest.mark.parametrize("seed", SEEDS)
def test_random_changes(library, seed):
    with library.serve(**SUPPLIED) as server:
        world = World(library, server, seed)
        for action in world.dice.choices(World.ACTIONS, k=STEPS):
            print(action)
            getattr(world, action)()
        while world.trash:
            world.put_back()
        world.index()
        # With every file back, every id leads to a page, so every decision has been checked.
        assert world.check_ids().keys() == world.originals.keys()
        assert world.decisions
    library.verify()
