"""platen import."""

from tests.harness.web import Answer, manifest_of, page_of, platen

WHOLE = "/full/full/0/default.jpg"
RIGHTS = "http://creativecommons.org/publicdomain/mark/1.0/"


def test_a_book_is_copied_resumably_with_its_description(site, library):
    site.put_book("m", ["heron", "otter"])
    metadata = [
        {"label": "Author", "value": ['<a href="x">Reed &amp; Co</a>', "Ann"]},
        {"label": "Date", "value": "ca. 1851-2"},
        {"label": "Note", "value": 'a "b"\nc'},
        {"label": "note", "value": "d"},
    ]
    url = site.put(
        "/m",
        manifest_of(
            [f"{site.url}/heron", None, f"{site.url}/otter"],
            label="../Les Hérons: 1/2",
            metadata=metadata,
            license=RIGHTS,
            attribution="<p>Their library</p>",
            viewingDirection="right-to-left",
        ),
    )
    site.put(f"/otter{WHOLE}", page_of("otter")[:900], page_of("otter"))
    assert "page 3: the image is cut short" in platen("import", url, library.folder, code=1)
    site.asked.clear()
    assert "1 were there already" in platen("import", url, library.folder)
    assert site.paths() == ["/m", f"/otter{WHOLE}"]

    library.index(text_sources="tesseract")
    with library.serve() as server:
        ((path, book),) = server.books().items()
        assert server.get("/api/search?q=otter").json()["hits"][0]["pageLabel"] == "f. 3"
    assert path.startswith("Les-Hérons-1-2-")
    assert (
        book.items()
        >= {
            "title": "../Les Hérons: 1/2",
            "author": "Reed & Co; Ann",
            "year": 1851,
            "rights": RIGHTS,
            "attribution": "Their library",
            "viewingDirection": "right-to-left",
            "problems": [],
        }.items()
    )
    listed = {entry["label"]: entry["values"] for entry in book["metadata"]}
    assert (listed["Note"], listed["Imported from"]) == (['a "b"\nc', "d"], [url])


def test_pages_are_not_mixed_up_when_the_manifest_changes(site, library):
    url = site.put_book("m", ["heron"])
    platen("import", url, library.folder)
    changed = manifest_of([f"{site.url}/otter", f"{site.url}/heron"])
    changed["sequences"][0]["canvases"][0]["@id"] = "inserted"
    site.put("/m", changed)
    assert "pages have changed" in platen("import", url, library.folder, code=1)


def test_nothing_is_made_of_what_is_no_book(site, library):
    assert "404" in platen("import", site.put("/m", Answer(status=404)), library.folder, code=1)
    assert "no images" in platen(
        "import", site.put("/m", manifest_of([None])), library.folder, code=1
    )
    assert list(library.folder.iterdir()) == []
