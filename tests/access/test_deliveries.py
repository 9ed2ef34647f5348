"""A book that is closed stays closed in each of its forms, before and after it is indexed."""

from urllib.parse import quote

import pytest

from tests.harness.deliveries import form_of, marsh_birds, photographs
from tests.harness.library import zipped
from tests.harness.mets import bag

LOGIN = 'access = "login"'
FORMS = {"tif/1.tif": form_of(1), "jpg/1.jpg": form_of(1, "jpg", 2)}


def statuses(server, paths):
    urls = (f"/iiif/3/{quote(path, safe='')}/full/max/0/default.jpg" for path in paths)
    return {server.get(url).status for url in urls}


def assert_closed(library, paths, from_the_start=True):
    if from_the_start:
        with library.serve() as server:
            assert statuses(server, paths) == {401}
    library.index()
    with library.serve() as server:
        [book] = [each for each in server.books().values() if each["access"] == "login"]
        assert statuses(server, [*paths, *(page["id"] for page in book["pages"])]) == {401}


@pytest.mark.parametrize("place", ["book.toml", "tif/book.toml", "jpg/book.toml", "jpg/1.toml"])
def test_a_toml_file_beside_any_form_closes_them_all(library, place):
    library.put_all(FORMS | {place: LOGIN}, "b")
    assert_closed(library, [f"b/{path}" for path in FORMS], place == "book.toml")


@pytest.mark.parametrize("closed", ["masters", "access"])
def test_a_toml_file_in_one_parallel_folder_closes_the_other(library, closed):
    files = {"masters/b/1.tif": form_of(1), "access/b/1.jpg": form_of(1, "jpg", 2)}
    library.put_all(files | {f"{closed}/b/book.toml": LOGIN})
    assert_closed(library, list(files), from_the_start=False)


@pytest.mark.parametrize("place", ["book.toml", "data/book.toml"])
def test_every_file_group_of_a_bag_is_closed(library, place):
    library.put_all(bag(marsh_birds() | {"book.toml": ""}) | {place: LOGIN}, "b")
    assert_closed(library, ["b/data/vault/a.tif", "b/data/screen/a.jpg", "b/data/thumbs/a.jpg"])


def test_a_row_closes_its_object_alone(library):
    library.put_all(photographs(2) | {"metadata.csv": "file,access\np0.jpg,login\np1.jpg,\n"}, "v")
    assert_closed(library, ["v/p0.jpg"])
    with library.serve() as server:
        assert statuses(server, ["v/p1.jpg"]) == {200}


def test_a_row_opens_nothing_that_a_folder_closes(library):
    library.put_all({"p.jpg": form_of(1, "jpg"), "metadata.csv": "file,access\np.jpg,open\n"}, "v")
    library.put("v/book.toml", LOGIN)
    assert_closed(library, ["v/p.jpg"])


@pytest.mark.parametrize("broken", ['file,access\n"p.jpg,login\n', "file,access\n", ""])
def test_a_spreadsheet_that_breaks_opens_nothing(library, broken):
    library.put_all({"p.jpg": form_of(1, "jpg"), "metadata.csv": "file,access\np.jpg,login\n"}, "v")
    library.index()
    library.put("v/metadata.csv", broken)
    library.index(code=1)
    with library.serve() as server:
        page = server.books()["v/p.jpg"]["pages"][0]
        assert statuses(server, ["v/p.jpg", page["id"]]) == {401}


@pytest.mark.parametrize(("header", "status"), [("access", 401), ("notes", 200)])
def test_a_spreadsheet_that_never_was_whole_closes_if_it_seems_to(library, header, status):
    library.put("v/p.jpg", form_of(1, "jpg"))
    library.put("v/metadata.csv", f'file,{header}\np.jpg,login\n"q.jpg,\n')
    for _ in range(2):
        with library.serve() as server:
            assert statuses(server, ["v/p.jpg"]) == {status}
        library.index(code=1)
    with library.serve() as server:
        assert statuses(server, [server.books()["v"]["pages"][0]["id"]]) == {status}


def test_a_lent_item_of_the_internet_archive_is_closed_until_its_own_file_opens_it(library):
    library.put("lent/lent_jp2.zip", zipped({"lent_jp2/lent_0000.jpg": form_of(1, "jpg")}))
    restricted = "<access-restricted-item>true</access-restricted-item>"
    library.put("lent/lent_meta.xml", f"<metadata>{restricted}</metadata>")
    library.put("book.toml", 'access = "open"')
    path = "lent/lent_jp2.zip/lent_jp2/lent_0000.jpg"
    assert_closed(library, [path])
    library.put("lent/book.toml", 'access = "open"')
    library.index()
    with library.serve() as server:
        assert statuses(server, [path]) == {200}
