"""Folders without a METS: forms of one page, sister folders, newspapers and bins."""

from urllib.parse import quote

import pytest

from tests.harness.deliveries import causes, form_of, newspaper_issue, pdf_of, sources, text_of
from tests.harness.mets import Page, mets, mods
from tests.harness.review import TEXT


@pytest.mark.parametrize(
    ("master", "copy", "thumbnail"),
    [
        ("herbal/{}.tif", "herbal/{}.jpg", "herbal/{}_thumb.jpg"),
        ("herbal/TIFF/{}.tif", "herbal/Access copies/{}.jp2", "herbal/thumbs/{}.jpg"),
        ("herbal/{}.tif", "herbal/jpg_800/{}.jpg", "herbal/thumbnails/tn_{}.png"),
        ("herbal_master/{}.tif", "herbal_jpg/{}.jpg", "herbal_thumbs/{}.jpg"),
        ("herbal/images/master/{}.jpg", "herbal/pdf/{}.pdf", "herbal/images/thumbs/{}.tif"),
        ("masters/herbal/{}.tif", "access/herbal/{}.jpg", "thumbs/herbal/{}.jpg"),
        ("tif/plants/herbal/{}.tif", "jpg/plants/herbal/{}.jpg", "thumbs/plants/herbal/{}.jpg"),
    ],
)
def test_the_forms_of_a_page_are_one_page(library, master, copy, thumbnail):
    for number in (1, 2, 3):
        for place, shrink in ((master, 1), (copy, 2), (thumbnail, 4)):
            library.put(place.format(number), form_of(number, place[-3:], shrink))
    [book] = library.check()["books"].values()
    assert book["title"] == "herbal"
    assert [(page["source"], len(page["otherForms"])) for page in book["pages"]] == [
        (master.format(number), 2) for number in (1, 2, 3)
    ]
    assert book["remarks"] == []


def test_a_parallel_tree_has_the_books_and_not_its_roles_as_collections(library):
    library.put_all({"masters/a/1.tif": form_of(1), "access/a/1.jpg": form_of(1, "jpg", 2)}, "war")
    library.put_all({"masters/b/1.tif": form_of(2), "alto/b/1.xml": text_of("heron")}, "war")
    library.put("war/access/c/1.jpg", form_of(3, "jpg"))
    books = library.check()["books"].values()
    assert sorted((book["title"], book["collection"]) for book in books) == [
        (name, "war") for name in "abc"
    ]
    texts = [book["pages"][0]["textFiles"] for book in books if book["title"] == "b"]
    assert texts == [["war/alto/b/1.xml"]]


def test_a_finding_aid_beside_a_folder_changes_nothing_in_it(library):
    library.put_all({"a/only.pdf": pdf_of([1]), "a/book.toml": 'title = "Diary"'}, "fonds")
    library.put_all({"b_tif/1.tif": form_of(2), "c_tif/1.tif": form_of(3)}, "fonds/box")
    library.put_all({"1.tif": form_of(4), "book.toml": 'title = "Letters"'}, "fonds")
    before = library.check()
    library.put("fonds.xml", "<ead/>")
    after = library.check()
    assert (after["books"], after["collections"]) == (before["books"], before["collections"])


def test_two_pictures_of_one_name_are_both_kept_with_a_remark(library):
    library.put_all({"1.tif": form_of(1), "1.jpg": form_of(2, "jpg")}, "b")
    book = library.check()["books"]["b"]
    assert sorted(sources(book)) == ["b/1.jpg", "b/1.tif"]
    assert "so both are kept" in causes(book["remarks"])


def test_a_large_picture_is_no_thumbnail_by_its_name_alone(library):
    library.put_all({"hand.jpg": form_of(1, "jpg"), "hand_thumb.jpg": form_of(2, "jpg")}, "b")
    assert library.check()["books"]["b"]["pageCount"] == 2


def test_a_hidden_page_is_hidden_in_every_form(library):
    library.put_all({f"tif/{n}.tif": form_of(n) for n in (1, 2, 3)}, "b")
    library.put_all({f"jpg/{n}.jpg": form_of(n, "jpg", 2) for n in (1, 2, 3)}, "b")
    library.put_all({"all.pdf": pdf_of([1, 2, 3]), "pages.csv": "file,hidden\n1.tif,yes"}, "b")
    library.index()
    with library.serve() as server:
        for form in ("b/tif/{}.tif", "b/jpg/{}.jpg", "b/all.pdf/{}"):
            urls = [f"/iiif/3/{quote(form.format(n), safe='')}/info.json" for n in (1, 2)]
            assert [server.get(url).status for url in urls] == [404, 200], form


def test_copies_whose_numbers_are_out_of_step_are_not_merged(library):
    for number in (1, 2, 3, 4):
        library.put(f"b/tif/{number}.tif", form_of(number))
        library.put(f"b/jpg/{number}.jpg", form_of(number + 1, "jpg", 2))
    books = library.check()["books"].values()
    assert [book["pageCount"] for book in books] == [4, 4]
    assert "a book of their own" in causes(note for book in books for note in book["remarks"])


@pytest.mark.parametrize(("seeds", "count"), [((1, 2, 3), 1), ((7, 8, 9), 2)])
def test_a_pdf_of_the_same_pages_is_no_second_book(library, seeds, count):
    library.put_all({f"{n}.tif": form_of(n) for n in (1, 2, 3)} | {"all.pdf": pdf_of(seeds)}, "b")
    assert len(library.check()["books"]) == count


def test_a_copy_that_arrives_later_changes_no_id(library):
    library.put_all({f"{n}.jpg": form_of(n, "jpg", 2) for n in (1, 2)}, "b/jpg")
    library.index()
    before = library.books()["b"]
    library.put_all({f"{n}.tif": form_of(n) for n in (1, 2)}, "b/tif")
    library.index()
    after = library.books()["b"]
    assert (after["id"], sources(after)) == (before["id"], ["b/tif/1.tif", "b/tif/2.tif"])
    with library.serve() as server:
        for page in before["pages"]:
            assert server.get(f"/iiif/3/{page['id']}/info.json").status in (200, 301, 308)


@pytest.mark.parametrize(
    ("images", "texts"),
    [
        ("images/scans_tif", "ocr/scans_alto"),
        ("images", "ALTO"),
        ("master", "fulltext"),
        ("", "Transkribus export"),
        ("Digitalisate", "Volltext"),
    ],
)
def test_text_in_a_sister_folder_is_found(library, images, texts):
    library.put(f"Almanac 1790/{images}/0001.tif", form_of(1))
    library.put(f"Almanac 1790/{texts}/1.xml", text_of("heron"))
    library.index(**TEXT)
    [book] = library.books().values()
    assert (book["title"], book["pages"][0]["text"]["excerpt"]) == ("Almanac 1790", "heron")


def test_an_ordinary_name_that_sounds_like_a_role_stays_a_title(library):
    for seed, name in enumerate(["Old masters", "Family images", "Maps"]):
        library.put(f"{name}/1.tif", form_of(seed))
    titles = {book["title"] for book in library.check()["books"].values()}
    assert titles == {"Old masters", "Family images", "Maps"}


def test_the_issues_of_ndnp_batches_are_filed_under_their_newspaper(library):
    reel = "batch_{}/data/sn00000001/0001"
    library.put_all(newspaper_issue(0), reel.format("a") + "/1905030201")
    library.put_all(newspaper_issue(10), reel.format("b") + "/1905030202")
    library.put(reel.format("a") + "/0001.tif", form_of(20))
    targets = mets(mods(""), [Page({"master": "0001.tif"})])
    kind = '<mets:mets TYPE="urn:library-of-congress:ndnp:mets:microfilmReel" '
    library.put(reel.format("a") + "/reel.xml", targets.replace("<mets:mets ", kind))
    library.put("batch_a/data/sn00000001/book.toml", 'title = "The Heron"')
    report = library.check()
    books = report["books"].values()
    assert [(book["date"], book["pageCount"], book["collection"]) for book in books] == [
        ("1905-03-02", 2, "sn00000001")
    ] * 2
    assert next(iter(books))["title"] == "The Heron, 1905-03-02"
    assert list(books)[1]["title"].endswith("1905-03-02, edition 2")
    assert "0001.tif: it is a technical target" in causes(report["passedOver"])


def test_the_thumbnails_of_an_archive_item_are_no_pages(library):
    library.put("views/views_meta.xml", "<metadata><mediatype>image</mediatype></metadata>")
    library.put("views/__ia_thumb.jpg", form_of(0, "jpg", 6))
    for seed, name in enumerate(["mill", "quay"]):
        library.put(f"views/{name}.jpg", form_of(seed, "jpg"))
        library.put(f"views/{name}_thumb.jpg", form_of(seed, "jpg", 4))
    assert sources(library.check()["books"]["views"], "views") == ["mill.jpg", "quay.jpg"]


@pytest.mark.parametrize(
    "folder",
    ["$RECYCLE.BIN/S-1-5", "#recycle", "@Recycle", "Herbal/@eaDir", "#snapshot/a", ".snapshot/a"],
)
def test_a_bin_is_not_published_by_path_either(library, folder):
    library.put("Herbal/1.tif", form_of(1))
    library.put(f"{folder}/2.tif", form_of(2))
    library.index()
    with library.serve() as server:
        assert [sources(book) for book in server.books().values()] == [["Herbal/1.tif"]]
        assert server.get(f"/iiif/3/{quote(folder + '/2.tif', safe='')}/info.json").status == 404
