"""Collections, single objects, spreadsheets and lists of pages."""

from urllib.parse import urlsplit

import pytest

from tests.harness.deliveries import causes, field, form_of, photographs, sources, text_of
from tests.harness.embedding import with_metadata, xmp
from tests.harness.pictures import picture
from tests.harness.review import TEXT

RIGHTS = "http://rightsstatements.org/vocab/NoC-US/1.0/"


def test_a_collection_hands_down_what_its_books_share(library):
    shared = f'rights = "{RIGHTS}"\nattribution = "Town"\nlanguage = "de"\nauthor = "Roy"\n'
    library.put("gazette/book.toml", f'title = "Gazette"\nsummary = "Daily"\n{shared}')
    library.put_book("gazette/1914/1914-08-01", range(1))
    library.put_book("gazette/1914/1914-08-02", range(1, 2))
    library.put("gazette/1914/1914-08-02/book.toml", 'title = "Extra"\nlanguage = "fr"')
    first, second = library.check()["books"].values()
    assert (first["title"], first["date"]) == ("Gazette, 1914-08-01", "1914-08-01")
    for name, value in [("rights", RIGHTS), ("attribution", "Town"), ("author", "Roy")]:
        assert field(first, name) == field(second, name) == (value, "gazette/book.toml")
    assert (second["title"], field(second, "language")[0]) == ("Extra", "fr")
    assert field(first, "summary") is None


def test_objects_makes_each_image_an_object_and_back_without_a_new_page_id(library):
    library.put_book("views", range(3))
    library.index()
    ids = library.ids()
    library.put("views/book.toml", 'objects = "files"\ntitle = "Views"')
    library.index()
    books = library.books()
    assert list(books) == [f"views/{n}.jpg" for n in (1, 2, 3)]
    assert [book["pages"][0]["id"] for book in books.values()] == [ids[path] for path in books]
    library.put("views/book.toml", 'objects = "pages"')
    library.index()
    assert library.ids() | {"views": ids["views"]} == ids
    with library.serve() as server:
        reply = server.get(f"/presentation/3/{ids['views']}/manifest")
        while 300 < reply.status < 400:
            reply = server.get(urlsplit(reply.headers["Location"]).path)
        assert server.books()["views"]["manifest"] in str(reply.json())


def test_a_spreadsheet_of_images_makes_them_objects_and_its_slips_are_named(library):
    files = photographs(4)
    files["metadata.csv"] = files["metadata.csv"].replace("p3.jpg", "p9.jpg")
    library.put_all(files, "views")
    report = library.check(code=1)
    assert [(book["title"], book["date"]) for book in report["books"].values()] == [
        ("View 0", "1900"),
        ("View 1", "1901"),
        ("View 2", "1902"),
        ("p3", None),
    ]
    assert 'row 5: there is no book or single object "p9.jpg"' in causes(report["problems"])
    assert "it has no row for p3.jpg" in causes(report["problems"])
    assert 'row 5: there is no book or single object "p9.jpg"' in library.index(code=1)


def test_a_spreadsheet_describes_folders_and_their_own_toml_wins(library):
    library.put("metadata.csv", "folder;dc:title;Creator;Box\na;Herbal;Roy;12\nb;Atlas;Lee;13\n")
    library.put_book("a", range(2))
    library.put_book("old/b", range(2, 4))
    library.put("old/b/book.toml", 'title = "Great atlas"')
    books = library.check()["books"]
    assert field(books["a"], "Box") == ("12", "metadata.csv")
    assert field(books["old/b"], "title") == ("Great atlas", "old/b/book.toml")
    assert field(books["old/b"], "author") == ("Lee", "metadata.csv")


def test_a_changed_row_opens_no_other_image_and_makes_no_tiles_or_text(library):
    files = photographs(3) | {f"p{n}.xml": text_of("mill") for n in range(3)}
    library.put_all(files, "views")
    settings = TEXT | {"packs_tiles": "true"}
    library.index(**settings)
    made = {path: path.stat().st_mtime_ns for path in library.state.glob("packs/*/[ot]*/*")}
    assert {path.parent.name for path in made} == {"ocr", "tiles"}
    library.put("views/metadata.csv", files["metadata.csv"].replace("View 1", "The mill"))
    with library.watching_opens() as opened:
        library.index(**settings)
        assert opened() == {"metadata.csv", "p1.jpg"}  # For what the image says of itself.
    assert library.books()["views/p1.jpg"]["title"] == "The mill"
    assert made == {path: path.stat().st_mtime_ns for path in library.state.glob("packs/*/[ot]*/*")}


def test_a_broken_spreadsheet_keeps_the_objects_as_they_were(library):
    files = photographs(2)
    library.put_all(files, "views")
    library.index()
    ids = library.ids()
    library.put("views/metadata.csv", files["metadata.csv"].replace("View 1", '"View 1'))
    assert "row 3" in library.index(code=1)
    assert library.ids() == ids
    assert library.books()["views/p1.jpg"]["title"] == "View 1"


@pytest.mark.parametrize("is_asked", [False, True])
def test_an_image_describes_itself_last_and_gives_its_position_only_if_asked(library, is_asked):
    packet = xmp(
        "<dc:title>From the camera</dc:title><dc:creator>Zoë</dc:creator>"
        "<exif:GPSLatitude>52,30N</exif:GPSLatitude><exif:GPSLongitude>1,30W</exif:GPSLongitude>"
    )
    library.put("v/p.jpg", with_metadata(picture(90, 120), "jpg", packet, b"", {}))
    library.put("v/metadata.csv", "file,title\np.jpg,The mill\n")
    library.put("book.toml", f"camera_position = {str(is_asked).lower()}")
    library.index()
    with library.serve() as server:
        [book] = server.books().values()
        manifests = [server.get(f"/presentation/{n}/{book['id']}/manifest").text for n in (2, 3)]
    assert (book["title"], book["author"]) == ("The mill", "Zoë")
    assert ["52.5" in text for text in (*manifests, str(book))] == [is_asked] * 3


def test_pages_csv_labels_types_and_hides_pages(library):
    library.put_book("b", range(4))
    rows = ["file,label,type,hidden", "1.jpg,,colour target,", "2.jpg,1r,,", "3.jpg,,,x"]
    library.put("b/pages.csv", "\n".join([*rows, "4.jpg,Map,Fold-out,", "5.jpg,9,,"]))
    library.index(code=1)
    book = library.books()["b"]
    assert sources(book, "b") == ["1.jpg", "2.jpg", "4.jpg"]
    assert [page["label"] for page in book["pages"]] == [None, "1r", "Map"]
    assert [page["type"] for page in book["pages"]][::2] == ["target", "foldout"]
    assert book["cover"]["id"] == book["pages"][1]["id"]
    assert "b/pages.csv: row 6" in causes(book["problems"])


@pytest.mark.parametrize(("hand", "faces"), [("LEFT", True), ("RIGHT", False)])
def test_a_book_may_start_on_a_left_page(library, hand, faces):
    library.put_all({f"item_{n:04}.tif": form_of(n) for n in range(4)}, "item")
    other = {"LEFT": "RIGHT", "RIGHT": "LEFT"}[hand]
    leaves = "".join(
        f'<page leafNum="{n}"><handSide>{side}</handSide></page>'
        for n, side in enumerate([hand, other] * 2)
    )
    library.put("item/item_scandata.xml", f"<book><pageData>{leaves}</pageData></book>")
    library.index()
    with library.serve() as server:
        book = server.books()["item"]
        canvases = server.get(f"/presentation/3/{book['id']}/manifest").json()["items"]
    paged = [each["id"] for each in canvases if "non-paged" not in each.get("behavior", [])]
    place = next(n for n, each in enumerate(paged) if each.endswith(book["pages"][0]["id"]))
    assert (place % 2 == 1) == faces  # A viewer shows the first canvas alone.
