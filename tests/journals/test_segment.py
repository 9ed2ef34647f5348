"""platen segment, and the works that come of it."""

import hashlib
import shutil
import subprocess

import pytest

from tests.harness.archive_item import hocr_of
from tests.harness.journal import Journal, Sheet, Style
from tests.harness.printing import hocr
from tests.harness.review import TEXT, Desk, json_in, pack_of, put_journal
from tests.harness.server import PROGRAM


def segment(*words, code=0):
    done = subprocess.run([PROGRAM, "segment", *words], capture_output=True, text=True, check=False)
    assert done.returncode == code, done.stderr
    return done.stdout + done.stderr


def assert_works(found, journal):
    assert [
        (w["title"], w["first_page"], w["last_page"], w["text"].splitlines())
        for w in found["works"]
    ] == [(work.title, work.first_page, work.last_page, work.lines) for work in journal.works]
    assert [issue["title"] for issue in found["issues"]] == journal.datelines


@pytest.mark.parametrize(
    "style",
    [
        Style(),
        Style(columns=3, size=18, headline=1.1, ruled=False, tight=True),
        Style(columns=1, headline=1.6, capitals=False, centred=False),
    ],
)
def test_it_finds_issues_and_works_with_their_plates(library, style):
    journal = Journal(2, style, works=6)
    put_journal(library, journal, is_printed=True)
    library.index(**TEXT, illustrations_detect="true")
    found = json_in(pack_of(library) / "segmentation/articles.json")
    assert_works(found, journal)
    assert [work["issue"] for work in found["works"]] == [0] * 6 + [1] * 6
    assert sum(len(work.plates) for work in journal.works) == 2
    for work, truth in zip(found["works"], journal.works, strict=True):
        assert [(image["kind"], image["page"]) for image in work["images"]] == [
            (kind, page) for page in truth.plates for kind in ("plate", "illustration")
        ]
        assert (work["first_line"]["text"], work["last_line"]["text"]) == (
            truth.lines[0],
            truth.lines[-1],
        )
    first, second = found["works"][:2]
    assert second["title"] in first["evidence"]["end"][0]
    assert ("a dividing rule stands above it" in second["evidence"]["start"]) == style.ruled
    with library.serve() as server:
        desk = Desk(server)
        assert [(page["type"], page["label"]) for page in desk.pages()] == [
            (sheet.type, sheet.number) for sheet in journal.sheets
        ]
        for article, work in zip(desk.articles(), found["works"], strict=True):
            export = desk.get(article["url"])
            assert export["text"] == work["text"] == server.get(article["textUrl"]).text
            assert len(export["images"]) == len(work["images"])
            for image in export["images"]:
                assert server.get(image["imageUrl"].removeprefix(server.url[:-1])).status == 200


def test_text_that_was_read_across_the_columns_is_put_in_order(library, journal):
    put_journal(library, journal)
    for number, sheet in enumerate(journal.sheets):
        rows = Sheet(
            blocks=[sorted(sheet.lines, key=lambda line: line[0].box[1])], rules=sheet.rules
        )
        library.put(f"heron/{number}.hocr", hocr([hocr_of(rows)]))
    library.index(**TEXT)
    found = json_in(pack_of(library) / "segmentation/articles.json")
    assert [work["title"] for work in found["works"]] == [work.title for work in journal.works]
    # Nothing has looked for plates, so their captions count as text.
    texts = [work["text"].replace("A View of the Marshes.\n", "") for work in found["works"]]
    assert [text.splitlines() for text in texts[:4]] == [work.lines for work in journal.works[:4]]


def test_a_pack_copied_alone_gives_the_same_bytes(indexed, tmp_path):
    indexed.run("pack", "images", "heron", "--dpi", 0, **TEXT)
    pack = pack_of(indexed)
    copy = shutil.copytree(
        pack, tmp_path / "elsewhere", ignore=shutil.ignore_patterns("images", "segmentation")
    )
    accepted = (pack / "segmentation/articles.json").read_bytes()
    shutil.rmtree(indexed.state)
    assert "Found 2 issues, 8 works" in segment(copy)
    assert (copy / "segmentation/default.json").read_bytes() == accepted
    found = json_in(copy / "segmentation/default.json")
    assert (
        found["pack"]["manifest_sha256"]
        == hashlib.sha256((copy / "manifest.json").read_bytes()).hexdigest()
    )
    segment(copy, "--name", "strict", "--threshold", "1")
    assert json_in(copy / "segmentation/strict.json")["parameters"]["threshold"] == 1
    assert "--name may hold" in segment(copy, "--name", "../up", code=2)
    assert "no manifest.json" in segment(tmp_path, code=1)


def test_a_pack_that_does_not_match_is_refused(indexed):
    pack = pack_of(indexed)
    text = next(pack.glob("ocr/page_0002.*.json"))
    text.write_text(text.read_text().replace("the", "teh"))
    assert f"{text}: it is damaged" in segment(pack, code=1)
    manifest = pack / "manifest.json"
    manifest.write_text(manifest.read_text().replace("heron", "egret"))
    assert f"{manifest}: it is damaged" in indexed.run("segment", "heron", code=1)
    assert not (pack / "segmentation/default.json").exists()
    indexed.verify(code=1)
    indexed.index(**TEXT)
    assert "8 works" in segment(pack)


def test_a_book_without_structure_gets_no_contents(library):
    novel = Journal(3, Style(columns=1), issues=0)
    novel.open_page("")
    novel.write_work("A Long Story")
    for _ in range(12):
        novel.write_paragraph(" ".join(f"{novel.sentence(8, 22)}." for _ in range(5)))
    put_journal(library, novel)
    library.index(**TEXT)
    found = json_in(pack_of(library) / "segmentation/articles.json")
    assert len(found["running_heads"]) >= 2
    assert (found["works"], found["issues"]) == ([], [])
    with library.serve() as server:
        assert Desk(server).articles() == []
        assert "structures" not in Desk(server).manifest()


def test_advertisements_among_the_works_are_told_apart(library):
    journal = Journal(4, Style(), issues=0)
    journal.open_issue(0)
    journal.owes_plate = False
    journal.write_work("The Comet")
    journal.put_advertisement("Pure Cocoa")
    journal.write_work("The Canal")
    put_journal(library, journal)
    library.index(**TEXT)
    found = json_in(pack_of(library) / "segmentation/articles.json")
    assert_works(found, journal)
    (advertisement,) = found["advertisements"]
    assert advertisement["title"] == "PURE COCOA"
    assert "post free" in advertisement["evidence"]["start"][-1]


def test_works_are_ranges_in_both_versions(desk, journal):
    issues = desk.manifest()["structures"]
    assert [issue["label"]["none"][0] for issue in issues] == journal.datelines
    works = [work for issue in issues for work in issue["items"]]
    assert [work["id"] for work in works] == [article["range"] for article in desk.articles()]
    for work, truth in zip(works, journal.works, strict=True):
        assert work["label"]["none"] == [truth.title]
        pages = [desk.page_ids.index(item["id"].rpartition("/")[2]) for item in work["items"]]
        assert pages == list(range(truth.first_page, truth.last_page + 1))
        assert desk.get(work["id"])["items"] == work["items"]
    top, *ranges = desk.manifest(2)["structures"]
    assert (top["viewingHint"], len(top["ranges"]), len(ranges)) == ("top", 2, 10)
    assert desk.get(ranges[1]["@id"])["label"] == journal.works[0].title
    assert not any(article["is_manually_verified"] for article in desk.articles())


def test_only_an_accepted_run_is_served_and_its_parameters_stay(indexed, desk, journal):
    indexed.run("segment", "heron", "--threshold", 1, "--name", "strict")
    ids = [article["id"] for article in desk.articles()]
    assert len(ids) == 8
    indexed.run("segment", "heron", "--threshold", 1, "--name", "strict", "--accept")
    desk.set(1, label="i").json()
    indexed.index(**TEXT)
    assert desk.get(f"{desk.url}/articles")["run"]["file"] == "segmentation/strict.json"
    assert len(desk.articles()) < 8
    indexed.run("segment", "heron", "--accept")
    assert [article["id"] for article in desk.articles()] == ids


def test_the_step_runs_on_request_and_brings_the_text(library, journal):
    put_journal(library, journal)
    library.run("index", library.folder, "--steps", "text", **TEXT)
    assert not (pack_of(library) / "segmentation").exists()
    shutil.rmtree(library.state)
    assert "8 articles" in library.run("index", library.folder, "--steps", "articles", **TEXT)
    (pack_of(library) / "segmentation/articles.json").unlink()
    assert "segmentation/articles.json" in library.verify(code=1)
    library.index(**TEXT)
    library.verify()
