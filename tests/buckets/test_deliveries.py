"""Deliveries are read in a bucket as they are in a folder."""

from tests.harness.deliveries import form_of, marsh_birds, newspaper_issue, photographs
from tests.harness.library import zipped
from tests.harness.mets import bag

FILES = {
    **{f"bag/{path}": data for path, data in bag(marsh_birds()).items()},
    **{f"sn00000001/1/1905030201/{path}": data for path, data in newspaper_issue(10).items()},
    **{f"views/{path}": data for path, data in photographs(2, 20).items()},
    "packed.zip": zipped(bag(marsh_birds(30, "Packed"))),
    "maps/masters/a/1.tif": form_of(40),
    "maps/access/a/1.jpg": form_of(40, "jpg", 2),
    "#recycle/1.tif": form_of(41),
}


def test_a_bucket_gives_the_same_books_as_a_folder(library, remote):
    for each in (library, remote):
        each.put_all(FILES)
    report = remote.check("--fixity")
    assert len(report["books"]) == 6
    assert report["books"] == library.check("--fixity")["books"]
    assert report["totals"] == library.check("--fixity")["totals"]
    remote.index()
    assert {path: book["title"] for path, book in remote.books().items()} == {
        path: book["title"] for path, book in report["books"].items()
    }


def test_a_row_that_closes_an_object_is_followed(remote):
    remote.put_all(photographs(2), "views")
    remote.index()
    remote.put("views/metadata.csv", "file,access\np0.jpg,login\np1.jpg,\n")
    remote.index()
    with remote.serve() as server:
        urls = [f"/iiif/3/views%2Fp{n}.jpg/full/max/0/default.jpg" for n in (0, 1)]
        assert [server.get(url).status for url in urls] == [401, 200]
