"""Candidates, comparing them, and switching between them."""

import hashlib
import json
import random
import re
import threading
import time

import pytest

from tests.harness.printing import alto, hocr, hocr_page, printed, typeset
from tests.harness.review import TEXT, Desk, json_in, pack_of, versions_of

RIGHT = "The heron stands\nin the <b>marsh</b>"
WRONG = "The beron stands\nin the <b>marsh</b>"


def put_page(library, number):
    printed(typeset(f"{RIGHT}\n{number}")).save(library.put(f"b/{number}.png", ""))
    library.put(f"b/{number}.xml", alto(typeset(WRONG)))
    library.put(f"b/{number}.hocr", hocr([hocr_page(typeset(RIGHT))]))


@pytest.fixture
def book(library):
    """Its ALTO, which is used, has a mistake that its hOCR has not."""
    for number in range(3):
        put_page(library, number)
    library.index(**TEXT)
    return library


@pytest.fixture
def served(book):
    with book.serve(**TEXT) as server:
        yield Desk(server)


def statuses(library):
    return [version["status"] for version in versions_of(library, "b")]


def test_a_candidate_changes_nothing_until_it_is_activated(book, served):
    manifest = (pack_of(book) / "manifest.json").read_bytes()
    book.run(
        "pack", "create", "b", "--ocr", "hocr", "--description", "Try hOCR", "--by", "The library"
    )
    assert (pack_of(book) / "manifest.json").read_bytes() == manifest
    assert (len(served.hits("beron")), served.hits("heron")) == (3, [])
    cited = served.lines(0)[0]["annotation"]

    book.run("pack", "activate", "b")
    assert (served.hits("beron"), len(served.hits("heron"))) == ([], 3)
    assert served.get(cited)["body"]["value"] == "The heron stands"
    old, new = versions_of(book, "b")
    assert (old["status"], old["supersededBy"], old["madeBy"]) == ("archived", 2, "indexer")
    assert (new["status"], new["description"], new["madeBy"]) == (
        "active",
        "Try hOCR",
        "The library",
    )
    archive = book.state / f"packs/_archive/{served.id}/1"
    for version, folder in ((old, archive), (new, pack_of(book))):
        assert (
            version["manifestSha256"]
            == hashlib.sha256((folder / "manifest.json").read_bytes()).hexdigest()
        )
    assert (len(list(archive.glob("ocr/*.xml"))), list(pack_of(book).glob("ocr/*.xml"))) == (3, [])

    # The settings still prefer ALTO, but a person has chosen.
    put_page(book, 3)
    book.index(**TEXT)
    assert len(served.hits("heron")) == 4
    assert "lacks the text of 1 page" in book.run("pack", "rollback", "b")
    assert served.get(cited)["body"]["value"] == "The beron stands"
    book.index(**TEXT)
    assert (len(served.hits("beron")), statuses(book)) == (4, ["active", "archived"])
    assert "nothing to roll back to" in book.run("pack", "rollback", "b", code=1)
    book.verify()


def test_unchanged_files_are_shared(book):
    book.run("pack", "create", "b", "--lang", "de")
    files = list(book.state.glob("packs/_candidates/*/2/ocr/*"))
    assert len(files) == 6
    assert all(file.samefile(pack_of(book) / "ocr" / file.name) for file in files)
    assert versions_of(book, "b")[1]["ocrLanguage"] == "deu"


def test_a_changed_setting_or_file_makes_a_version_that_can_be_rolled_back(book, served):
    other = TEXT | {"text_sources": "hocr"}
    book.index(**other)
    assert (len(served.hits("heron")), statuses(book)) == (3, ["archived", "active"])
    book.run("pack", "rollback", "b")
    book.index(**other)
    assert (served.hits("heron"), statuses(book)) == ([], ["active", "archived"])

    for number in range(2):
        book.put(f"b/{number}.xml", alto(typeset("An egret")))
        book.index(**other)
    assert (len(served.hits("egret")), statuses(book)) == (2, ["archived", "archived", "active"])
    book.run("pack", "rollback", "b")
    assert (served.hits("egret"), len(served.hits("beron"))) == ([], 3)


def test_readers_see_one_version_or_the_other(book):
    for number in range(3, 30):
        put_page(book, number)
    book.index(**TEXT)
    book.run("pack", "create", "b", "--ocr", "hocr")
    seen, is_over = set(), threading.Event()
    with book.serve(indexes=True, **TEXT) as server:
        desk = Desk(server)

        def look():
            replies = [
                server.get(url)
                for url in (
                    f"/search/2/{desk.id}?q=heron",
                    "/api/search?q=heron",
                    f"/presentation/3/page/{desk.page_ids[9]}/lines",
                )
            ]
            hits, ranked, lines = (reply.json() for reply in replies)
            return {
                len(hits["items"]),
                ranked["total"],
                len(ranked["hits"]),
                15 * len(lines["items"]),
            }

        def read():
            try:
                while not is_over.is_set():
                    seen.update(look())
            except AssertionError as error:
                seen.add(str(error))

        reader = threading.Thread(target=read)
        reader.start()
        try:
            for _ in range(4):
                book.run("pack", "activate", "b", 2)
                book.run("pack", "rollback", "b")
        finally:
            is_over.set()
            reader.join()
    assert seen == {0, 30}


def test_a_correction_holds_in_ocr_that_divides_the_lines_otherwise(book, served):
    served.correct(0, 0, "The grey heron stands").json()
    served.correct(1, 0, "The grey heron stands").json()
    (the, heron, stands), second = typeset(RIGHT)
    book.put("b/0.hocr", hocr([hocr_page([[the], [heron, stands], second])]))
    book.put("b/1.hocr", hocr([hocr_page([second])]))
    book.index(**TEXT)
    book.run("pack", "create", "b", "--ocr", "hocr", "--activate")
    for page in (0, 1):
        assert [line["text"] for line in served.lines(page)] == [
            "The grey heron stands",
            "in the <b>marsh</b>",
        ]
    assert len(served.hits("grey")) == 2


def test_corrections_and_citations_hold_between_text_with_and_without_boxes(book, served):
    served.correct(0, 0, "The grey heron stands").json()
    boxed = served.lines(1)[1]["annotation"]
    for number in range(3):
        book.put(f"b/{number}.txt", "The heron ftands\nin the marsh")
    book.index(**TEXT)
    book.run("pack", "create", "b", "--ocr", "plain", "--activate")
    assert [line["text"] for line in served.lines(0)] == ["The grey heron stands", "in the marsh"]
    assert served.get(boxed)["body"]["value"] == "in the <b>marsh</b>"

    served.correct(2, 0, "The egret stands").json()
    numbered = served.lines(1)[1]["annotation"]
    book.run("pack", "rollback", "b")
    assert [line["text"] for line in served.lines(2)] == ["The egret stands", "in the <b>marsh</b>"]
    assert served.get(numbered)["body"]["value"] == "in the marsh"


def test_a_version_without_any_text_is_not_activated_unseen(book):
    said = book.run("pack", "create", "b", "--ocr", "djvu", "--activate", code=1)
    assert "no text for 3 pages" in said
    assert statuses(book) == ["active", "candidate"]


def test_segmentations_go_with_their_version(indexed):
    def thresholds(name):
        files = indexed.state.glob(f"packs/**/segmentation/{name}.json")
        return {
            "_archive" in file.parts: json_in(file)["parameters"]["threshold"] for file in files
        }

    indexed.run("segment", "heron", "--name", "mine", "--threshold", 0.5)
    indexed.run("pack", "create", "heron", "--lang", "de")
    (candidate,) = indexed.state.glob("packs/_candidates/*/2")
    indexed.run("segment", candidate, "--name", "mine", "--threshold", 0.75)
    indexed.run("pack", "activate", "heron")
    assert thresholds("mine") == {False: 0.75, True: 0.5}
    indexed.run("pack", "rollback", "heron")
    assert thresholds("mine") == {False: 0.5, True: 0.75}
    said = indexed.run("segment", "heron", "--name", "articles", "--threshold", 1, code=1)
    assert "is the accepted run" in said
    indexed.verify()


def test_compare_leaves_out_what_people_have_decided(indexed, desk, journal):
    indexed.run("pack", "create", "heron", "--lang", "de")
    desk.set(journal.works[1].first_page, type="plate").json()
    assert "0 are in only one version" in indexed.run("pack", "compare", "heron")


def test_compare(book, tmp_path):
    assert "no other version" in book.run("pack", "compare", "b", code=1)
    book.run("pack", "create", "b", "--ocr", "hocr")
    (truth := tmp_path / "truth").mkdir()
    assert "no transcription" in book.run("pack", "compare", "b", "--truth", truth, code=1)
    (truth / "1.gt.txt").write_text(RIGHT.replace("stands\n", "sta-\r\nnds "), "utf-16")
    report = tmp_path / "report.html"
    text = book.run("pack", "compare", "b", "--truth", truth, "--html", report)
    assert "  - The beron stands\n  + The heron stands\n" in text
    assert "confidence 90.0% → unknown; character errors 2.8% → 0.0%" in text
    html = report.read_text()
    assert html.count("data:image/jpeg;base64,/9j/") == html.count("<del>beron</del>") == 3
    book.put("b/0.hocr", hocr([hocr_page(typeset("<script>alert(1)</script>"))]))
    book.index(**TEXT)
    book.run("pack", "create", "b", "--ocr", "hocr")
    found = json.loads(
        book.run("pack", "compare", "b", 2, 3, "--json", "--truth", truth, "--html", report)
    )
    assert [len(page["lines"]) for page in found["pages"]] == [2, 0, 0]
    assert [total["wordErrorRate"] for total in found["totals"]] == [0, 0]
    assert "&lt;script&gt;" in report.read_text()
    assert "<script>" not in report.read_text()


def test_compare_shows_a_boundary_that_one_version_lacks(indexed, journal):
    work = journal.works[1]
    sheet = journal.sheets[work.first_page]
    lines = [line for line in sheet.lines if " ".join(w.text for w in line) not in work.title]
    indexed.put(f"heron/{work.first_page}.html", hocr([hocr_page(lines, size=(1500, 2000))]))
    (indexed / f"heron/{work.first_page}.hocr").unlink()
    indexed.index(**TEXT)
    text = indexed.run("pack", "compare", "heron")
    assert "1 are in only one version" in text
    assert re.search(f'- page .*: the work "{work.title}"', text)


@pytest.mark.parametrize("name", ["manifest.json", "ocr/page_0001.*.json"])
def test_a_version_that_does_not_match_is_refused(book, served, name):
    book.run("pack", "create", "b", "--ocr", "hocr")
    (file,) = book.state.glob(f"packs/_candidates/*/2/{name}")
    file.write_text(file.read_text() + " ")
    for command in ("activate", "compare"):
        assert f"{file}: it is damaged" in book.run("pack", command, "b", code=1)
    assert str(file.relative_to(book.state)) in book.verify(code=1)
    assert (len(served.hits("beron")), statuses(book)) == (3, ["active", "candidate"])


def test_only_prune_removes_a_version(book):
    book.run("pack", "create", "b", "--ocr", "hocr", "--activate", "--images")
    book.run("pack", "create", "b", "--ocr", "alto", "--quality", 50)
    book.index(**TEXT, packs_keep_withdrawn_days=0)
    book.verify()
    assert "is the active one" in book.run("pack", "prune", "b", 2, code=1)
    assert "no version 9" in book.run("pack", "prune", "b", 9, code=1)
    book.run("pack", "prune", "b")
    assert statuses(book) == ["pruned", "active", "candidate"]
    assert "version 1 is pruned" in book.run("pack", "rollback", "b", code=1)
    assert len(list(book.state.glob("packs/_images/*/*"))) == 6
    book.run("pack", "prune", "b", 3)
    assert [path.parts[-3] for path in book.state.glob("packs/_*/*/*")] == ["_images"] * 3
    book.verify()


def test_a_candidate_that_fails_is_unfinished_and_cannot_be_served(book):
    assert '"xyz": Debian has no package' in book.run(
        "pack", "create", "b", "--ocr", "tesseract", "--lang", "xyz", code=1
    )
    book.run("pack", "create", "b", "--ocr", "tesseract", "--lang", "xyz", code=1)
    assert statuses(book) == ["active", "unfinished"]
    assert "unfinished" in book.run("pack", "activate", "b", 2, code=1)
    assert '"abbyy"' in book.run("pack", "create", "b", "--ocr", "abbyy", code=2)


def test_a_kill_at_any_moment_leaves_one_whole_version(book, served):
    dice = random.Random(0)
    for _ in range(10):
        with book.start(
            "pack", "create", "b", "--ocr", dice.choice(["hocr", "alto"]), "--images", "--activate"
        ) as process:
            time.sleep(dice.uniform(0.05, 0.6))
            process.kill()
        assert sorted([len(served.hits("heron")), len(served.hits("beron"))]) == [0, 3]
        book.verify()
    book.index(**TEXT)
    if statuses(book)[0] != "active":
        book.run("pack", "activate", "b", 1)
    assert len(served.hits("beron")) == 3
    assert json_in(pack_of(book) / "manifest.json")["version"]["number"] == 1
