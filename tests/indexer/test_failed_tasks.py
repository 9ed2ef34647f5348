"""A task that fails leaves the good result before it."""

import pytest

from tests.harness.library import scan
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT, Desk

LINES = typeset("The heron stands in the reeds")


def served(library):
    with library.serve(**TEXT) as server:
        desk = Desk(server)
        return [line["text"] for line in desk.lines(0)], len(desk.hits("heron"))


def test_a_language_that_is_not_installed_leaves_the_text(library):
    printed(LINES).save(library.put("b/1.png", ""))
    library.index(**TEXT)
    before = served(library)
    assert before[1] == 1
    library.put("b/book.toml", 'language = "cy"')
    for _ in range(2):
        assert "cym" in library.index(code=1, **TEXT)
        assert served(library) == before
    library.verify()
    (library / "b/book.toml").unlink()
    library.index(**TEXT)
    assert served(library) == before


@pytest.mark.parametrize("sources", ["supplied", "supplied,tesseract"])
def test_a_supplied_file_that_breaks_leaves_its_text(library, sources):
    settings = TEXT | {"text_sources": sources}
    printed(typeset("Other words")).save(library.put("b/1.png", ""))
    library.put("b/1.xml", alto(LINES))
    library.index(**settings)
    library.put("b/1.xml", alto(LINES)[:-60])
    assert "1.xml" in library.index(code=1, **settings)
    assert served(library) == (["The heron stands in the reeds"], 1)
    library.put("b/1.xml", alto(typeset("A heron")))
    library.index(**settings)
    assert served(library) == (["A heron"], 1)


def test_tiles_outlast_a_task_that_dies(library):
    master = library.put("b/1.jpg", scan(1, (900, 1100)))
    library.index()
    tiles = [file.stat().st_ino for file in library.tile_files()]
    whole = master.read_bytes()
    master.write_bytes(whole[:20_000] + b"\xff\xd9" + whole[20_002:])
    library.index(code=1)
    assert [file.stat().st_ino for file in library.tile_files()] == tiles
    master.write_bytes(whole)
    library.index()
    assert [file.stat().st_ino for file in library.tile_files()] == tiles
