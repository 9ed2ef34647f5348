"""A step needs only its folder and a line in the list. The two in extra_steps/ have no more."""

import shutil

import pytest

from tests.harness.extra_steps import KNOWN_WORDS, VOCABULARY, results_of, use_extra_steps
from tests.harness.library import eventually, scan
from tests.harness.printing import SIZE, alto, typeset
from tests.harness.review import Desk

TEXT = {"text_sources": "supplied", "packs_tiles": "false"}
PAGES = ["the heron stands", "among the reeds", "a heron and a crane"]


def put_page(library, number, text):
    library.put(f"b/{number}.jpg", scan(number, (SIZE[0] // 10, SIZE[1] // 10)))
    library.put(f"b/{number}.xml", alto(typeset(text)))


class Book:
    """The library's one book, and the dictionary that is the model of `known_words`."""

    def __init__(self, library, dictionary):
        self.library, self.dictionary = library, dictionary
        dictionary.write_text("heron reeds")
        for number, text in enumerate(PAGES):
            put_page(library, number, text)

    def index(self, *words, **settings):
        return self.library.run("index", self.library.folder, *words, **(TEXT | settings))

    def look_up_ids(self):
        book = self.library.books()["b"]
        self.id, self.page_ids = book["id"], [page["id"] for page in book["pages"]]

    def results(self):
        """Of the pages, and of the book."""
        if not hasattr(self, "id"):
            self.look_up_ids()
        (whole,) = results_of(self.library.state, VOCABULARY, self.id)
        return results_of(self.library.state, KNOWN_WORDS, *self.page_ids), whole

    def loads(self):
        """The process of each load of the model."""
        return self.dictionary.with_suffix(".loads").read_text().split()

    def jobs(self):
        """The size of each job of `known_words`, the oldest first."""
        with self.library.serve() as server:
            jobs = server.get("/api/jobs").json()["jobs"]
        return [job["total"] for job in reversed(jobs) if job["type"] == "known_words"]


@pytest.fixture
def book(library, tmp_path, monkeypatch):
    use_extra_steps(monkeypatch, tmp_path / "dictionary")
    return Book(library, tmp_path / "dictionary")


FIRST_RESULTS = (["heron", "reeds", "heron"], "heron reeds")


def metrics_of(server, family):
    lines = server.get("/metrics").text.splitlines()
    samples = (line for line in lines if line.startswith(f'platen_{family}{{step="'))
    return {line.split('"')[1]: float(line.split()[-1]) for line in samples}


def test_it_runs_after_what_it_needs_and_only_once(book):
    assert "Known_words: 3 of 3 pages" in book.index(index_workers=3)
    assert book.results() == FIRST_RESULTS
    assert "Worked on 0 pages" in book.index()
    assert book.jobs() == [3]
    book.library.verify()


def test_a_worker_keeps_the_model_between_tasks(book):
    book.index(index_workers=1)
    assert book.results() == FIRST_RESULTS
    assert len(book.loads()) == 1


def test_steps_names_it_and_brings_in_what_it_needs(book):
    refusal = book.index("--steps", "ocr", code=2)
    assert "articles, known_words and vocabulary, not" in refusal
    book.index("--steps", "tiles")
    assert book.results() == (["none"] * 3, "none")
    with book.library.serve() as server:
        assert metrics_of(server, "index_queue_tasks")["known_words"] == 3
    book.index("--steps", "known_words")
    assert book.results() == (FIRST_RESULTS[0], "none")
    assert "Worked on 0 pages" in book.index("--steps", "vocabulary")
    assert book.results() == FIRST_RESULTS


def test_it_is_not_queued_while_a_step_that_it_needs_is_off(book):
    book.index(text_sources="")
    assert (book.jobs(), book.results()) == ([], (["none"] * 3, "none"))
    book.index()
    assert book.results() == FIRST_RESULTS


def test_it_catches_up_with_a_library_that_was_indexed_without_it(library, tmp_path, monkeypatch):
    book = Book(library, tmp_path / "dictionary")
    book.index()
    use_extra_steps(monkeypatch, book.dictionary)
    book.index()
    assert book.results() == FIRST_RESULTS
    monkeypatch.undo()
    assert "Worked on 0 pages" in book.index()
    assert book.results() == FIRST_RESULTS


def test_a_new_recipe_queues_the_pages_again(book):
    book.index()
    book.dictionary.write_text("crane the")
    book.index()
    assert book.results() == (["the", "the", "crane"], "crane the")
    assert book.jobs() == [3, 3]


def test_new_text_queues_only_its_page_again(book):
    book.index()
    book.library.put("b/1.xml", alto(typeset("among the rushes")))
    book.index()
    assert book.results() == (["heron", "", "heron"], "heron")
    assert book.jobs() == [3, 1]


def test_a_server_follows_a_correction_and_takes_a_job_for_it(book):
    book.index()
    book.look_up_ids()
    with book.library.serve(indexes=True, **TEXT) as server:
        Desk(server).correct(1, 0, "among the rushes").json()
        eventually(lambda: book.results() == (["heron", "", "heron"], "heron"))
        job = server.post("/api/jobs", {"type": "known_words", "bookId": book.id}).json(202)
        assert (job["type"], job["model"], job["total"]) == ("known_words", None, 3)
        eventually(lambda: server.get(f"/api/jobs/{job['id']}").json()["status"] == "done")


def test_results_go_with_their_page_and_their_book(book, tmp_path):
    book.library.put_book("other", range(10, 11))
    book.library.put("other/1.xml", alto(typeset("reeds")))
    book.index()
    book.look_up_ids()
    (book.library / "b/1.jpg").unlink()
    book.index()
    assert book.results() == (["heron", "none", "heron"], "heron")
    shutil.move(book.library / "b", tmp_path / "away")
    book.index()
    assert book.results() == (["none"] * 3, "none")
    shutil.move(tmp_path / "away", book.library / "b")
    book.index()
    assert book.results() == (["heron", "none", "heron"], "heron")


def test_a_failure_on_a_page_is_reported_and_counted(book):
    book.dictionary.write_text("heron reeds !among")
    assert "b/1.jpg: it has the word among" in book.index(code=1)
    assert "Worked on 0 pages" in book.index(code=1)
    assert book.results() == (["heron", "", "heron"], "heron")
    with book.library.serve() as server:
        assert metrics_of(server, "index_failed_pages")["known_words"] == 1
        (job,) = server.get("/api/jobs?status=failed").json()["jobs"]
        assert (job["type"], job["done"], job["failed"]) == ("known_words", 2, 1)
        indexing = server.books()["b"]["indexing"]
        assert indexing["status"] == "failed"
        for tally in (indexing, server.get("/api/library").json()["pages"]):
            assert (tally["known_words"]["done"], tally["known_words"]["failed"]) == (2, 1)
    book.library.put("b/1.xml", alto(typeset("in the reeds")))
    book.index()
    assert book.results() == FIRST_RESULTS


def test_a_failure_leaves_the_result_of_the_same_text(book):
    book.index()
    book.dictionary.write_text("heron !among")
    book.index(code=1)
    assert book.results() == FIRST_RESULTS
    book.library.put("b/1.xml", alto(typeset("among the rushes")))
    book.index(code=1)
    assert book.results() == (["heron", "", "heron"], "heron")


def test_a_failure_on_a_book_is_reported_until_it_is_mended(book):
    book.dictionary.write_text("stork")
    cause = "the step vocabulary has failed: it has no known word"
    assert f"b: {cause}" in book.index(code=1)
    assert [problem["cause"] for problem in book.library.books()["b"]["problems"]] == [cause]
    book.dictionary.write_text("heron reeds")
    book.index()
    assert book.results() == FIRST_RESULTS
