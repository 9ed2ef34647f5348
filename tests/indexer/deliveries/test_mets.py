"""METS files as Goobi, Kitodo, OCR-D and HathiTrust write them."""

import pytest

from tests.harness.deliveries import causes, field, form_of, marsh_birds, sources, text_of
from tests.harness.library import zipped
from tests.harness.mets import Division, Page, dublin_core, mets, mods
from tests.harness.pictures import picture
from tests.harness.printing import printed, typeset
from tests.harness.review import TEXT


def simple_mets(title, places, **options):
    return mets(mods(title), [Page({"DEFAULT": place}) for place in places], **options)


def test_the_mets_gives_order_labels_masters_text_and_contents(library):
    library.put_all(marsh_birds(), "ppn1")
    library.index(**TEXT)
    with library.serve(**TEXT) as server:
        [book] = server.books().values()
        manifest = server.get(f"/presentation/3/{book['id']}/manifest").json()
    assert (book["path"], book["title"], book["author"]) == ("ppn1", "Marsh birds", "Roy, Anna")
    assert sources(book, "ppn1") == ["vault/c.tif", "vault/a.tif", "vault/b.tif"]
    assert [page["label"] for page in book["pages"]] == ["i", "1", "2"]
    assert [page["text"]["excerpt"] for page in book["pages"]] == ["heron c", "heron a", "heron b"]
    assert book["problems"] == []
    assert manifest["navDate"].startswith("1790-")
    contents = library.check()["books"]["ppn1"]["contents"]
    assert [(each["title"], each["depth"]) for each in contents] == [
        ("Herons", 0),
        ("Nests", 1),
        ("Cranes", 0),
    ]
    assert "Nests" in str(manifest["structures"])


def test_a_page_that_a_workflow_has_only_segmented_is_read(library):
    printed(typeset("The heron stands")).save(library.put("b/IMG/1.png", ""))
    layout = '<PcGts><Page imageWidth="1200" imageHeight="800"><TextRegion id="r"/></Page></PcGts>'
    library.put("b/SEG/1.xml", layout)
    library.put("b/mets.xml", mets(mods("A"), [Page({"IMG": "IMG/1.png", "SEG": "SEG/1.xml"})]))
    library.index(text_sources="supplied,tesseract")
    assert library.books()["b"]["pages"][0]["text"]["excerpt"] == "The heron stands"


def test_dublin_core_describes_a_book_too(library):
    library.put("b/1.tif", form_of(1))
    record = dublin_core(title="Eggs", creator="Lee", date="c. 1850")
    library.put("b/mets.xml", mets(record, [Page({"IMG": "1.tif"})]))
    book = library.check()["books"]["b"]
    assert (book["title"], book["date"]) == ("Eggs", "1850~")
    assert field(book, "author") == ("Lee", "b/mets.xml")


@pytest.mark.parametrize(
    "place",
    [
        "file:///opt/workflow/17/images/herbal_tif/{}.tif",
        "https://example.org/content/herbal/800/{}.jpg",
        "images\\herbal_tif\\{}.TIF",
        "file://./images/herbal%5Ftif/{}.tif",
    ],
)
def test_files_are_found_however_the_workflow_names_them(library, place):
    library.put_all({f"images/herbal_tif/{n}.tif": form_of(n) for n in (1, 2)}, "17")
    library.put("17/meta.xml", simple_mets("Herbal", [place.format(2), place.format(1)]))
    book = library.check()["books"]["17"]
    assert (book["title"], sources(book, "17/images/herbal_tif")) == ("Herbal", ["2.tif", "1.tif"])


@pytest.mark.parametrize(
    ("record", "images"),
    [
        ("{}.xml", "{}"),
        ("{}.xml", "{}_tif"),
        ("{}_mets.xml", "{}_media"),
        ("indexed_mets/{}.xml", "media/{}"),
    ],
)
@pytest.mark.parametrize("names", ["a", "ab"])
def test_an_export_keeps_its_mets_beside_its_images(library, record, images, names):
    for seed, name in enumerate(names):
        library.put_all({f"{n}.tif": form_of(2 * seed + n) for n in (1, 2)}, images.format(name))
        places = [f"file:///srv/{images.format(name)}/{n}.tif" for n in (2, 1)]
        library.put(record.format(name), simple_mets(f"Book {name}", places))
    books = {book["title"]: sources(book) for book in library.check()["books"].values()}
    assert books == {
        f"Book {name}": [f"{images.format(name)}/{n}.tif" for n in (2, 1)] for name in names
    }


def test_the_volumes_of_an_anchor_are_one_work_in_its_order(library):
    names = ["zeta", "alpha"]
    volumes = [Division("volume", pointer=f"{name}/mets.xml") for name in names]
    work = Division("multivolume_work", parts=volumes)
    library.put("flora/anchor.xml", mets(mods("Flora"), logical=work))
    for number, name in enumerate(names, 1):
        library.put(f"flora/{name}/1.tif", form_of(number))
        volume = Division("volume", f"Part {number}", [1], is_described=True)
        top = Division("multivolume_work", pointer="../anchor.xml", parts=[volume])
        library.put(f"flora/{name}/mets.xml", simple_mets("", ["1.tif"], logical=top))
    library.index()
    with library.serve() as server:
        [work] = server.get("/api/collections").json()["collections"]
        collection = server.get("/presentation/3/collection/flora").json()
    assert work["title"] == "Flora"
    assert collection["behavior"] == ["multi-part"]
    labels = [next(iter(item["label"].values()))[0] for item in collection["items"]]
    assert labels == ["Flora, Part 1", "Flora, Part 2"]


def test_hathitrust_keeps_the_pages_in_a_zip_beside_the_mets(library):
    members = {f"v1/{n}.tif": form_of(n) for n in (1, 2)} | {"v1/1.txt": b"first", "v1/2.txt": b"b"}
    library.put("v1/v1.zip", zipped(members))
    pages = [Page({"image": f"{n}.tif", "ocr": f"{n}.txt"}, f"p{n}") for n in (2, 1)]
    library.put("v1/v1.mets.xml", mets(mods("Volume"), pages))
    [book] = library.check()["books"].values()
    assert [(page["label"], page["textFiles"]) for page in book["pages"]] == [
        (f"p{n}", [f"v1/v1.zip/v1/{n}.txt"]) for n in (2, 1)
    ]


@pytest.mark.parametrize("folder", [None, "", "top/"])
def test_meta_yml_labels_the_pages_of_a_folder_or_zip(library, folder):
    files = {f"0000000{n}.tif": form_of(n) for n in (1, 2)}
    files["meta.yml"] = b'pagedata:\n  00000002.tif: { orderlabel: "iv", label: "TITLE" }\n'
    if folder is None:
        library.put_all(files, "39015")
    else:
        library.put("39015.zip", zipped({folder + name: data for name, data in files.items()}))
    [book] = library.check()["books"].values()
    assert "HathiTrust" in book["layout"]
    assert [(page["label"], page["type"]) for page in book["pages"]][1] == ("iv", "title")


def test_images_that_the_mets_does_not_give_as_pages(library):
    library.put_all(marsh_birds(), "b")
    library.put("b/vault/d.tif", form_of(9))
    library.put("b/regions/r1.png", form_of(10, "png"))
    library.put("b/OCR-D-CLIP/r2.png", form_of(11, "png"))
    region = '<mets:file ID="R"><mets:FLocat xlink:href="regions/r1.png"/></mets:file>'
    listed = f'<mets:fileGrp USE="CLIP">{region}</mets:fileGrp></mets:fileSec>'
    library.put("b/mets.xml", marsh_birds()["mets.xml"].replace("</mets:fileSec>", listed))
    report = library.check(code=1)
    [book] = report["books"].values()
    assert sources(book, "b/vault") == ["c.tif", "a.tif", "b.tif", "d.tif"]
    assert "d.tif: mets.xml does not list it" in causes(book["problems"])
    assert "r1.png: its METS lists it, but not as a page" in causes(report["passedOver"])


def test_a_missing_image_is_named_with_its_line(library):
    library.put("b/1.tif", form_of(1))
    record = simple_mets("Herbal", ["1.tif", "2.tif"])
    library.put("b/mets.xml", record)
    line = next(n for n, text in enumerate(record.splitlines(), 1) if '"2.tif"' in text)
    library.index(code=1)
    book = library.books()["b"]
    assert sources(book) == ["b/1.tif"]
    assert f"b/mets.xml: line {line}: 2.tif is missing: put the file" in causes(book["problems"])


@pytest.mark.parametrize("way", ["../../outside/2.tif", "{}/2.tif", "file://{}/2.tif"])
def test_nothing_outside_the_library_is_read(library, tmp_path, way):
    outside = tmp_path / "outside"
    outside.mkdir()
    (outside / "2.tif").write_bytes(form_of(2))
    (outside / "name.txt").write_text("Secret")
    library.put("b/1.tif", form_of(1))
    record = simple_mets("NAME", ["1.tif", way.format(outside)]).replace("NAME", "Herbal &name;")
    entity = f'?><!DOCTYPE mets [<!ENTITY name SYSTEM "file://{outside}/name.txt">]>'
    library.put("b/mets.xml", record.replace("?>", entity, 1))
    report = library.check(code=1)
    assert sources(report["books"]["b"]) == ["b/1.tif"]
    assert "Secret" not in str(report)


def test_a_broken_mets_is_reported_and_its_book_stays_as_it_was(library):
    files = marsh_birds()
    library.put_all(files, "b")
    library.index()
    before = library.books()["b"]
    library.put("b/mets.xml", files["mets.xml"].replace("</mets:fileSec>", "</fileSec>"))
    library.index(code=1)
    [after] = library.books().values()
    assert (after["id"], after["title"]) == (before["id"], "Marsh birds")
    assert [page["id"] for page in after["pages"]] == [page["id"] for page in before["pages"]]
    assert "b/mets.xml: it is not valid XML (line " in causes(after["problems"])


def test_the_images_beside_a_mets_that_never_was_whole_are_served(library):
    library.put_all({"1.tif": form_of(1), "1.xml": text_of("heron"), "mets.xml": "<mets><a>"}, "b")
    library.index(code=1)
    book = library.books()["b"]
    assert sources(book) == ["b/1.tif"]
    assert "export it again" in causes(book["problems"])


def test_a_logical_map_that_is_nested_without_end_is_refused(library):
    library.put("b/1.tif", form_of(1))
    nested = '<mets:div TYPE="part">' * 5000 + "</mets:div>" * 5000
    start = '<mets:structMap TYPE="LOGICAL">'
    library.put("b/mets.xml", simple_mets("Deep", ["1.tif"]).replace(start, start + nested))
    book = library.check(code=1)["books"]["b"]
    assert sources(book) == ["b/1.tif"]
    assert "its elements are nested more than 256 deep" in causes(book["problems"])


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1", "utf-8-sig"])
def test_the_encoding_and_the_letter_case_of_its_name_do_not_matter(library, encoding):
    library.put("b/1.tif", form_of(1))
    declared = encoding.removesuffix("-sig")
    record = simple_mets("Vögel", ["1.tif"]).replace("UTF-8", declared).replace("\n", "\r\n")
    library.put("b/METS.XML", record.encode(encoding))
    assert library.check()["books"]["b"]["title"] == "Vögel"


def test_a_new_order_keeps_every_id(library):
    library.put_book("b", range(3))
    library.index()
    ids = library.ids()
    library.put("b/mets.xml", simple_mets("Herbal", ["3.jpg", "1.jpg", "2.jpg"]))
    library.index()
    assert sources(library.books()["b"], "b") == ["3.jpg", "1.jpg", "2.jpg"]
    assert library.ids() == ids


def test_copies_that_it_does_not_list_are_compared_with_its_pages(library):
    library.put_all({f"master/{n}.tif": form_of(n) for n in (1, 2, 3)}, "b")
    library.put("b/mets.xml", simple_mets("Herbal", [f"master/{n}.tif" for n in (1, 2, 3)]))
    library.put_all({"jpg/1.jpg": form_of(1, "jpg", 2), "jpg/2.jpg": form_of(2, "jpg", 2)}, "b")
    [book] = library.check()["books"].values()
    assert [page["otherForms"] for page in book["pages"]] == [["b/jpg/1.jpg"], ["b/jpg/2.jpg"], []]
    library.put("b/jpg/2.jpg", form_of(9, "jpg", 2))
    books = library.check()["books"]
    assert sources(books["b/jpg"]) == ["b/jpg/2.jpg"]
    assert "so both are kept" in causes(books["b"]["remarks"])


def test_the_uncropped_masters_of_a_process_are_forms_of_its_pages(library):
    for n in (1, 2):
        cropped = picture(360, 480, n).crop((40, 10, 300, 470))
        cropped.save(library.put(f"7/images/a_media/{n}.jpg", ""))
        library.put(f"7/images/a_master/{n}.tif", form_of(n))
    library.put("7/meta.xml", simple_mets("A", [f"images/a_media/{n}.jpg" for n in (1, 2)]))
    [book] = library.check()["books"].values()
    assert [(page["source"], page["otherForms"]) for page in book["pages"]] == [
        (f"7/images/a_media/{n}.jpg", [f"7/images/a_master/{n}.tif"]) for n in (1, 2)
    ]


def test_two_pages_with_one_image_are_a_problem(library):
    library.put_all({"1.tif": form_of(1), "mets.xml": simple_mets("A", ["1.tif", "1.tif"])}, "b")
    assert "already another page's image" in causes(library.check(code=1)["books"]["b"]["problems"])
