"""BagIt bags, and the checksums of bags and METS files."""

import hashlib

import pytest

from tests.harness.deliveries import causes, field, form_of, marsh_birds, pdf_of, sources
from tests.harness.library import zipped
from tests.harness.mets import Page, bag, mets, mods

PAGES = {"1.tif": form_of(1), "2.tif": form_of(2)}


def put_bag(library, files, packing):
    if packing == "folder":
        library.put_all(files, "box")
    else:
        library.put("box.zip", zipped({packing + path: data for path, data in files.items()}))


@pytest.mark.parametrize("packing", ["folder", "", "box/"])
def test_a_bag_with_a_mets_is_one_book(library, packing):
    put_bag(library, bag(marsh_birds()), packing)
    library.index()
    [book] = library.books().values()
    assert (book["path"].removesuffix(".zip"), book["title"]) == ("box", "Marsh birds")
    assert [source[-11:] for source in sources(book)] == [f"vault/{name}.tif" for name in "cab"]
    assert book["problems"] == []


@pytest.mark.parametrize("packing", ["folder", "", "box/"])
def test_the_bag_and_not_its_payload_gives_the_title(library, packing):
    put_bag(library, bag(PAGES, "External-Identifier: acc 12\n"), packing)
    [book] = library.check()["books"].values()
    assert book["title"] == "box"
    assert field(book, "identifier")[0] == "acc 12"


@pytest.mark.parametrize("packing", ["folder", "box/"])
def test_a_bag_of_several_books_is_their_collection(library, packing):
    put_bag(library, bag({"a/1.tif": form_of(1), "b/1.tif": form_of(2)}, "Title: Letters"), packing)
    report = library.check()
    [collection] = [each for each in report["collections"] if each["path"]]
    assert collection["title"] == "Letters"
    assert [(book["title"], book["collection"]) for book in report["books"].values()] == [
        (name, collection["path"]) for name in "ab"
    ]


def test_the_paperwork_of_a_bag_is_not_listed(library):
    library.put_all(
        bag(PAGES) | {"metadata/gift/deed.pdf": pdf_of([7]), "logo.tif": form_of(8)}, "box"
    )
    report = library.check()
    assert list(report["books"]) == ["box"]
    assert "deed.pdf: it documents the delivery" in causes(report["passedOver"])


def test_an_incomplete_bag_is_reported_and_served(library):
    library.put_all(bag(PAGES), "box")
    (library / "box/data/2.tif").rename(library / "box/data/3.tif")
    library.index(code=1)
    book = library.books()["box"]
    assert sources(book, "box/data") == ["1.tif", "3.tif"]
    assert "manifest-sha256.txt: line 2: data/2.tif is missing" in causes(book["problems"])
    assert "it does not list data/3.tif" in causes(book["problems"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "latin-1"])
def test_a_manifest_may_be_saved_in_any_way(library, encoding):
    files = bag({"Vögel 1.tif": form_of(1)})
    checksum, path = files["manifest-sha256.txt"].decode().rstrip().split("  ")
    files["manifest-sha256.txt"] = f"{checksum.upper()}\t*./{path}\r\n\r\n".encode(encoding)
    library.put_all(files, "box")
    assert library.check("--fixity")["totals"]["checksumsCompared"] == 1


@pytest.mark.parametrize("packing", ["folder", "box/"])
def test_only_fixity_finds_a_changed_file_in_a_bag(library, packing):
    put_bag(library, bag(PAGES) | {"data/2.tif": form_of(3)}, packing)
    library.check()
    report = library.check("--fixity", code=1)
    assert report["totals"]["checksumsCompared"] == 2
    [problem] = report["problems"]
    assert problem["source"].endswith("data/2.tif")
    assert "line 2 of " in problem["cause"]


def test_fixity_compares_the_checksums_in_a_mets(library):
    checksums = {name: hashlib.md5(data).hexdigest() for name, data in PAGES.items()}
    pages = [Page({"MASTER": name}) for name in PAGES]
    library.put_all(PAGES | {"mets.xml": mets(mods("Herbal"), pages, checksums=checksums)}, "b")
    assert library.check("--fixity")["totals"]["checksumsCompared"] == 2
    library.put("b/1.tif", form_of(3))
    assert [each["source"] for each in library.check("--fixity", code=1)["problems"]] == ["b/1.tif"]
