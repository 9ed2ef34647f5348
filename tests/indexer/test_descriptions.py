"""book.toml, _meta.xml and _scandata.xml."""

import pytest

from tests.harness.library import scan, zipped

TOML = """title = "Les <Étoiles>"
author = ["Flammarion, C.", "Müller"]
year = 1882
doi = "10.1000/x"
ark = "ark:/12148/y"
language = "fr"
ocr_language = "fra+lat"
rights = "http://creativecommons.org/publicdomain/mark/1.0/"
attribution = "Bibliothèque"
viewing_direction = "right-to-left"
access = "clickthrough"
[metadata]
Shelfmark = "A 12"
Bound = 1901-02-03
"""
EXPECTED = {
    "title": "Les <Étoiles>",
    "author": "Flammarion, C.; Müller",
    "year": 1882,
    "doi": "10.1000/x",
    "ark": "ark:/12148/y",
    "language": "fr",
    "ocrLanguage": "fra+lat",
    "rights": "http://creativecommons.org/publicdomain/mark/1.0/",
    "attribution": "Bibliothèque",
    "viewingDirection": "right-to-left",
    "access": "clickthrough",
    "metadata": [
        {"label": "Shelfmark", "values": ["A 12"]},
        {"label": "Bound", "values": ["1901-02-03"]},
    ],
}
META = """<?xml version="1.0" encoding="UTF-8"?>
<metadata><identifier>item</identifier><title>Vögel &amp; Eier</title><creator>A</creator>
<creator>B</creator><date>[ca. 1851]</date><language>ger</language><ppi>350</ppi>
<page-progression>rl</page-progression><publisher>Verlag</publisher></metadata>"""
SCANDATA = """<book><bookData><dpi>400</dpi></bookData><pageData>
<page leafNum="0"><pageType>Color Card</pageType>
<addToAccessFormats>false</addToAccessFormats></page>
<page leafNum="1"><pageType>Cover</pageType><addToAccessFormats>true</addToAccessFormats></page>
<page leafNum="2"><pageType>Title</pageType><pageNumber>iii</pageNumber><ppi>500</ppi></page>
<page leafNum="3"><pageType>Normal</pageType><addToAccessFormats>False</addToAccessFormats></page>
<page leafNum="4"><pageType>Normal</pageType><pageNumber> 1 </pageNumber></page>
</pageData></book>"""
LEAVES = [(None, "cover", 400), ("iii", "title", 500), ("1", "normal", 400)]


def leaves(book):
    return [(page["label"], page["type"], page["dpi"]) for page in book["pages"]]


def put_item(library, folder="i"):
    members = {f"item_jp2/item_{leaf:04}.jpg": scan(leaf) for leaf in range(5)}
    library.put(f"{folder}/item_jp2.zip", zipped(members))
    library.put(f"{folder}/item_meta.xml", META)
    library.put(f"{folder}/item_scandata.xml", SCANDATA)


def test_book_toml_reads_the_same_however_it_is_saved(library):
    saved = {
        "plain/book.toml": TOML.encode(),
        "bom/Book.TOML": TOML.replace("\n", "\r\n").encode("utf-8-sig"),
        "wide/book.toml": TOML.encode("utf-16"),
        "ansi/book.toml": TOML.encode("cp1252"),
        "case/book.toml": TOML.replace("title", "Title").replace("right-to", "Right-To").encode(),
    }
    for path, content in saved.items():
        library.put(path, content).with_name("1.jpg").write_bytes(scan(1))
    for path, toml in [
        ("z/a.zip", "z/a.toml"),
        ("z/b_jp2.zip", "z/b.toml"),
        ("o/c.zip", "o/book.toml"),
    ]:
        library.put(path, zipped({"1.jpg": scan(1)}))
        library.put(toml, TOML)
    library.index()
    books = library.books()
    assert len(books) == 8
    for path, book in books.items():
        assert {key: book[key] for key in EXPECTED} == EXPECTED, path


def test_a_mistake_in_book_toml_is_named_and_loses_nothing(library):
    library.put_book("a", range(1))
    library.put("a/book.toml", 'title = "Kept"\ntitel = "x"\naccess = "secret"')
    output = library.index(code=1)
    assert "a/book.toml: line 2: titel is not a key" in output
    assert "a/book.toml: line 3: access must be one of open, clickthrough, login" in output

    library.put("a/book.toml", 'title = "New"\nauthor = unquoted')
    assert "a/book.toml: line 2: " in library.index(code=1)
    book = library.books()["a"]
    assert (book["title"], book["access"], book["problemCount"]) == ("Kept", "login", 1)

    library.put("a/book.toml", 'title = "New"')
    assert "Worked on 0 pages" in library.index()
    assert library.books()["a"]["title"] == "New"


def test_an_internet_archive_item_is_one_book(library):
    put_item(library)
    library.put("i/__ia_thumb.jpg", scan(9))
    library.put("i/item.pdf", scan(9, kind="PDF"))
    for name in ["item_raw_jp2", "item_images", "item_flippy", "scandata"]:
        library.put(f"i/{name}.zip", zipped({"1.jpg": scan(9)}))
    library.put("i/item.toml", 'author = "Corrected"')
    library.index()
    (book,) = library.books().values()
    assert (book["path"], book["title"], book["year"]) == ("i/item_jp2.zip", "Vögel & Eier", 1851)
    assert (book["author"], book["language"], book["sourceIdentifier"]) == (
        "Corrected",
        "de",
        "item",
    )
    assert book["viewingDirection"] == "right-to-left"
    assert leaves(book) == LEAVES
    assert [page["source"][-8:-4] for page in book["pages"]] == ["0001", "0002", "0004"]


@pytest.mark.parametrize(
    "names",
    [
        [f"item_jp2/item_{leaf:04}.jpg" for leaf in range(5)],
        [f"item_{leaf:04}.jpg" for leaf in (1, 2, 4)],
        [f"page {number}.jpg" for number in range(1, 6)],
    ],
    ids=["unpacked", "without the omitted", "renamed"],
)
def test_scandata_fits_a_folder(library, names):
    for seed, name in enumerate(names):
        library.put(f"i/{name}", scan(seed))
    library.put("i/item_meta.xml", META.replace("ger", "German"))
    library.put("i/ITEM_scandata.XML", SCANDATA)
    library.index()
    (book,) = library.books().values()
    assert (book["title"], book["language"], leaves(book)) == ("Vögel & Eier", "de", LEAVES)


def test_xml_reads_the_same_in_any_encoding(library):
    saved = [
        META.encode("utf-16"),
        META.encode("cp1252"),
        META.replace("UTF-8", "ISO-8859-2").encode("iso-8859-2"),
        META.replace("UTF-8", "ISO-8859-1").encode(),
        b"\r\n" + META.encode(),
    ]
    for number, content in enumerate(saved):
        put_item(library, str(number))
        library.put(f"{number}/item_meta.xml", content)
    library.index()
    assert [book["title"] for book in library.books().values()] == ["Vögel & Eier"] * len(saved)


def test_broken_xml_is_named_and_changes_nothing(library):
    put_item(library)
    library.index()
    before = library.books()["i/item_jp2.zip"]
    library.put("i/item_scandata.xml", SCANDATA.replace("</pageNumber><ppi>", "<ppi>"))
    library.put("i/item_meta.xml", META[:100])
    output = library.index(code=1)
    assert "i/item_scandata.xml: it is not valid XML (line 5: " in output
    assert "i/item_meta.xml: it is not valid XML (line 2: " in output
    after = library.books()["i/item_jp2.zip"]
    assert (after["title"], leaves(after)) == (before["title"], LEAVES)


def test_an_external_entity_is_not_loaded(library, tmp_path):
    (tmp_path / "secret").write_text("SECRET")
    put_item(library)
    declaration = f'<!DOCTYPE metadata [<!ENTITY e SYSTEM "file://{tmp_path}/secret">]>'
    library.put("i/item_meta.xml", declaration + "<metadata><title>A&e;</title></metadata>")
    library.index()
    assert library.books()["i/item_jp2.zip"]["title"] == "A"


def test_books_in_one_folder_share_its_book_toml_but_for_the_title(library):
    for name in ["v1.zip", "v2.zip"]:
        library.put(f"set/{name}", zipped({"1.jpg": scan(1)}))
    library.put("set/book.toml", TOML)
    library.index()
    found = [(book["title"], book["year"], book["access"]) for book in library.books().values()]
    assert found == [("v1", 1882, "clickthrough"), ("v2", 1882, "clickthrough")]


def test_book_toml_counts_while_the_xml_is_broken(library):
    put_item(library)
    library.index()
    library.put("i/item_meta.xml", "<metadata>&</metadata>")
    library.put("i/book.toml", 'access = "login"')
    library.index(code=1)
    (book,) = library.books().values()
    assert (book["title"], book["access"]) == ("Vögel & Eier", "login")
