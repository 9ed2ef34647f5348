"""The command platen check."""

from tests.harness.deliveries import form_of, marsh_birds, text_of
from tests.harness.mets import Page, mets, mods


def test_it_names_gaps_and_every_file_that_is_passed_over(library):
    library.put_all({f"{n}.tif": form_of(n) for n in (1, 2, 4)}, "box")
    library.put_all({"1.xml": text_of("a"), "3.xml": text_of("b"), "talk.mp3": "ID3"}, "box")
    said = library.run("check", library.folder)
    assert "there is a gap in the numbering of its files: 3 is missing" in said
    assert "box/3.xml: it is no METS, and no page or book has its name" in said
    assert "box/talk.mp3: Platen does not publish .mp3 files" in said
    assert said.endswith("1 book with 3 pages; 2 files passed over, 1 remark, 0 problems.\n")


def test_it_says_where_each_field_and_the_text_come_from(library):
    library.put_all(marsh_birds() | {"book.toml": 'title = "Birds"\naccess = "login"'}, "b")
    said = library.run("check", library.folder, text_sources="supplied")
    lines = [" ".join(line.split()) for line in said.splitlines()]
    assert {
        "layout: METS",
        "title: Birds (from b/book.toml)",
        "date: 1790 (from b/mets.xml)",
        "pages: 3, 3 with labels, and 6 other forms of them (from b/vault)",
        "text: ALTO for 3 pages (from b/read)",
        "access: login (from b/book.toml)",
    } <= set(lines)


def test_it_writes_nothing(library, tmp_path):
    library.put_all(marsh_birds(), "b")

    def everything():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}

    before = everything()
    library.check("--fixity")
    assert everything() == before
    library.index()
    before = everything()
    library.check()
    assert everything() == before


def test_like_problems_are_shortened_except_in_json(library):
    library.put("b/0.tif", form_of(0))
    library.put("b/mets.xml", mets(mods("A"), [Page({"IMG": f"{n}.tif"}) for n in range(30)]))
    said = library.run("check", library.folder, code=1)
    assert said.count("is missing") == 5
    assert "24 more of this kind" in said
    assert len(library.check(code=1)["books"]["b"]["problems"]) == 29


def test_a_title_cannot_command_the_terminal(library):
    library.put_all({"1.tif": form_of(1), "book.toml": 'title = "A\\u001b[2J"'}, "b\x1b[1m")
    assert "\x1b" not in library.run("check", library.folder)


def test_a_library_that_is_not_there_is_an_error(library):
    assert "nowhere" in library.run("check", library / "nowhere", code=2)
