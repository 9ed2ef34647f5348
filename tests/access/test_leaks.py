"""Ways in which something closed, left out or removed could be seen."""

import shutil
from urllib.parse import quote

import pytest

from tests.harness.library import eventually, scan, zipped
from tests.harness.printing import alto, typeset
from tests.harness.review import TEXT

CLOSED = 'access = "login"'
SCANDATA = """<book><pageData><page leafNum="0"/>
<page leafNum="1"><addToAccessFormats>false</addToAccessFormats></page>
<page leafNum="2"/></pageData></book>"""


def status_of(server, image):
    return server.get(f"/iiif/3/{quote(image, safe='')}/full/max/0/default.jpg").status


def test_a_copy_that_replaces_a_closed_book_is_closed_until_a_file_opens_it(library):
    library.put("closed/book.toml", CLOSED)
    library.put_book("closed/b", range(2))
    library.index()
    old = library.ids()["closed/b/1.jpg"]
    shutil.copytree(library / "closed/b", library / "b")
    library.index()
    shutil.rmtree(library / "closed/b")
    assert "b: it was restricted before it moved" in library.index(code=1)
    library.put("b/3.jpg", scan(3))
    (library / "b/2.jpg").touch()
    with library.serve() as server:
        for _ in range(2):
            assert [status_of(server, each) for each in (old, "b/1", "b/2", "b/3")] == [401] * 4
            library.index(code=1)
    library.put("b/book.toml", 'access = "open"')
    library.index()
    with library.serve() as server:
        assert status_of(server, old) == 200


@pytest.mark.parametrize("image", ["T1.tif", "T1.jpg"])
@pytest.mark.parametrize("toml", ["T1.toml", "t1.TOML.txt", "{}.toml"])
def test_a_file_named_after_one_image_closes_it_and_says_so(library, image, toml):
    library.put(f"b/{image}", scan(1, kind="TIFF" if image.endswith("tif") else "JPEG"))
    library.put("b/T1.xml", alto(typeset("A secret")))
    library.put("b/T2.jpg", scan(2))
    library.index(**TEXT)
    page = library.ids()[f"b/{image}"]
    with library.serve() as server:
        library.put(f"b/{toml.format(image)}", CLOSED)
        library.put("new/" + image, scan(3))
        library.put(f"new/{toml.format(image)}", CLOSED + '\ntitle = "Alone"')
        assert [status_of(server, each) for each in (page, "b/T1", "new/T1")] == [401] * 3
        assert server.get(f"/api/pages/{page}/lines").status == 401
        said = library.index(code=1, **TEXT)
        assert f"1 problem:\n  b/{toml.format(image)}: it is named after one page" in said
        books = server.books()
        assert server.send("GET", f"/api/pages/{page}").json()["text"]["excerpt"] == "A secret"
    assert [(book["title"], book["access"]) for book in books.values()] == [
        ("b", "login"),
        ("Alone", "login"),
    ]


def test_renaming_an_image_does_not_open_it(library):
    library.put_book("b", range(2))
    library.put("b/1.toml", CLOSED)
    library.put("b/2.toml", 'camera = "large"')
    assert "1 problem" in library.index(code=1)
    (library / "b/1.jpg").rename(library / "b/9.jpg")
    assert "restricted before it moved" in library.index(code=1)
    assert library.books()["b"]["access"] == "login"


def test_a_cover_sheet_that_a_closed_book_had_too_closes_nothing(library):
    library.put("closed/book.toml", CLOSED)
    library.put_book("closed", range(3))
    library.put_book("other", range(20, 21))
    library.index()
    old = library.ids()["closed/3.jpg"]
    library.put_book("new", range(2, 8))
    shutil.rmtree(library / "closed")
    library.index()
    with library.serve() as server:
        assert [status_of(server, each) for each in (old, "new/1")] == [410, 200]


def test_a_file_with_an_editors_ending_is_read_whole(library):
    library.put_book("b", range(1))
    library.put("b/book.toml.txt", f'title = "Herbal"\n{CLOSED}')
    library.put("z.zip", zipped({"1.jpg": scan(2)}))
    library.put("Z.toml.TXT", 'title = "Atlas"')
    library.index()
    assert [(book["title"], book["access"]) for book in library.books().values()] == [
        ("Herbal", "login"),
        ("Atlas", "open"),
    ]
    library.put("b/book.toml", 'title = "Flora"')
    assert "b/book.toml.txt: only its access counts" in library.index(code=1)
    assert (library.books()["b"]["title"], library.books()["b"]["access"]) == ("Flora", "login")


@pytest.mark.parametrize("mistake", ["title = Birds", 'access = "opne"'])
def test_a_mistake_above_a_book_is_named_with_its_line(library, mistake):
    library.put_book("shelf/row/b", range(1))
    library.put("shelf/book.toml", f"# Birds\n{mistake}")
    assert "shelf/book.toml: line 2" in library.index(code=1)
    assert library.books()["shelf/row/b"]["access"] == "login"


@pytest.mark.parametrize("place", ["i/", "i/i_jp2/", "i/i_jp2.zip/i_jp2/", "i/i_raw_jp2.zip/raw/"])
def test_a_leaf_that_is_left_out_is_neither_served_nor_listed(library, place):
    leaves = {f"i_{leaf:04}.jpg": scan(leaf) for leaf in range(3)}
    if ".zip" in place:
        for name, folder in [("i_jp2.zip", "i_jp2"), ("i_raw_jp2.zip", "raw")]:
            library.put(f"i/{name}", zipped({f"{folder}/{n}": page for n, page in leaves.items()}))
    else:
        for name, page in leaves.items():
            library.put(place + name, page)
    library.put("i/i_scandata.xml", SCANDATA)
    with library.serve() as server:

        def check():
            assert [status_of(server, place + name) for name in leaves] == [200, 404, 200]
            assert status_of(server, place + "i_0001") == 404
            listed = [each["path"] for each in server.get("/api/images").json()["images"]]
            assert listed == ([] if ".zip" in place else [f"{place}i_000{n}.jpg" for n in (0, 2)])

        check()
        library.index()
        check()
        library.put("i/i_scandata.xml", SCANDATA.replace("false", "true"))
        eventually(lambda: status_of(server, place + "i_0001.jpg") == 200)


def test_a_leaf_stays_out_while_its_scandata_is_broken(library):
    for leaf in range(3):
        library.put(f"i/i_{leaf}.jpg", scan(leaf))
    library.put("i/i_scandata.xml", SCANDATA)
    library.index()
    library.put("i/i_scandata.xml", SCANDATA[:-30])
    with library.serve() as server:
        assert [status_of(server, f"i/i_{leaf}") for leaf in range(3)] == [200, 404, 200]


def test_without_an_indexer_a_removed_page_is_gone_and_the_log_warns(books):
    ids = books.ids()
    books.index(**TEXT | {"packs_tiles": "true"})
    shutil.rmtree(books / "open")
    with books.serve() as server:
        assert "with --no-index, a page that is removed" in server.log
        page = ids["open/1.png"]
        assert status_of(server, page) == 410
        for url in (f"/api/pages/{page}/lines", f"/presentation/3/page/{page}/words"):
            assert server.get(url).status == 410
