"""Ids are promises."""

import re
import shutil
import time

import pytest
from PIL import Image

from tests.harness.library import Library, scan, zipped
from tests.harness.pictures import picture
from tests.harness.pixels import decode, psnr


def reindexed(library, **options):
    library.index(**options)
    return library.ids()


def renamed(ids, old, new):
    return {re.sub(f"^{old}", new, path): identifier for path, identifier in ids.items()}


def shows(server, identifier, seed):
    reply = server.get(f"/iiif/3/{identifier}/full/max/0/default.jpg")
    return reply.status == 200 and psnr(decode(reply.body), picture(90, 120, seed)) > 28


@pytest.fixture
def ids(library):
    library.put_book("a", range(3))
    library.put_book("b", range(10, 13))
    return reindexed(library)


def test_a_fresh_index_gives_the_same_ids(library, tmp_path):
    for path in ["a/1.jpg", "a/2.jpg", "b/1.jpg"]:
        library.put(path, scan(1))
    library.put("c.zip", zipped({"1.jpg": scan(1), "2.jpg": scan(1)}))
    ids = reindexed(library)
    assert len(set(ids.values())) == len(ids) == 8
    assert all(re.fullmatch("[a-z0-9]+", identifier) for identifier in ids.values())
    shutil.copytree(library.folder, tmp_path / "elsewhere")
    assert reindexed(Library(tmp_path / "elsewhere", tmp_path / "fresh")) == ids


def test_a_moved_book_keeps_ids_and_tiles(library, ids):
    tiles = {path: path.stat().st_ino for path in library.tile_files()}
    (library / "shelf").mkdir()
    (library / "a").rename(library / "shelf/z")
    assert "Worked on 0 pages" in library.index()
    assert library.ids() == renamed(ids, "a", "shelf/z")

    shutil.copytree(library / "shelf/z", library / "far")  # As a move to another disk does it.
    shutil.rmtree(library / "shelf")
    assert reindexed(library) == renamed(ids, "a", "far")
    assert {path: path.stat().st_ino for path in library.tile_files()} == tiles


def test_books_that_swap_names_keep_their_ids(library, ids):
    for old, new in [("a", "t"), ("b", "a"), ("t", "b")]:
        (library / old).rename(library / new)
    assert reindexed(library) == renamed(renamed(renamed(ids, "a", "t"), "b", "a"), "t", "b")


def test_a_new_book_in_an_old_place_gets_new_ids(library, ids):
    (library / "a").rename(library / "z")
    library.put_book("a", range(20, 23))
    now = reindexed(library)
    assert now.items() >= renamed(ids, "a", "z").items()
    assert len(set(now.values())) == len(now)


def test_pages_keep_their_ids_when_one_is_inserted(library):
    for number, seed in enumerate([1, 7, 7, 2], 1):  # Two blank leaves, byte for byte alike.
        library.put(f"a/{number}.jpg", scan(seed))
    ids = reindexed(library)
    for number in (4, 3, 2):
        (library / f"a/{number}.jpg").rename(library / f"a/{number + 1}.jpg")
    library.put("a/2.jpg", scan(5))
    with library.serve() as server:  # Even before the catalogue knows.
        assert shows(server, ids["a/2.jpg"], 7)
        assert shows(server, ids["a/4.jpg"], 2)
    now = reindexed(library)
    assert [now[f"a/{n}.jpg"] for n in (1, 3, 4, 5)] == [ids[f"a/{n}.jpg"] for n in (1, 2, 3, 4)]
    assert now["a/2.jpg"] not in ids.values()
    library.verify()


@pytest.mark.parametrize("kind", ["zip", "pdf", "tif"])
def test_pages_inside_a_file_keep_their_ids(library, kind):
    def save(name, seeds):
        if kind == "zip":
            library.put(name, zipped({f"{n}.jpg": scan(seed) for n, seed in enumerate(seeds)}))
        else:
            first, *rest = (picture(90, 120, seed) for seed in seeds)
            first.save(library / name, save_all=True, append_images=rest)
        library.index()
        (book,) = library.books().values()
        return book["id"], [page["id"] for page in book["pages"]]

    book, pages = save(f"a.{kind}", [1, 2, 3])
    (library / f"a.{kind}").unlink()
    same_book, now = save(f"b.{kind}", [1, 9, 2, 3])
    assert (same_book, now[:1] + now[2:]) == (book, pages)
    assert save(f"b.{kind}", [1, 9, 8, 3]) == (book, now)
    with library.serve() as server:
        assert shows(server, now[2], 8)
        assert shows(server, now[3], 3)


def test_a_rescan_keeps_the_id_and_shows_at_once(library, ids):
    library.put("a/1.jpg", scan(50))
    library.put("a/.new", scan(51)).replace(library / "a/2.jpg")
    with library.serve() as server:
        assert shows(server, ids["a/1.jpg"], 50)
        assert shows(server, ids["a/2.jpg"], 51)
    (library / "a/3.jpg").unlink()
    library.put("a/3.png", scan(52, kind="PNG"))
    assert reindexed(library) == renamed(ids, "a/3.jpg", "a/3.png")
    assert len(library.tile_files()) == 6
    with library.serve() as server:
        assert all(shows(server, ids[f"a/{n + 1}.jpg"], 50 + n) for n in range(3))


def test_a_page_that_moves_to_another_book_keeps_its_id(library, ids):
    (library / "a/3.jpg").rename(library / "b/0.jpg")
    assert reindexed(library) == renamed(ids, "a/3.jpg", "b/0.jpg")
    assert [(pack["pageCount"], pack["tiled"]) for pack in library.packs()] == [(2, 2), (4, 4)]
    assert len(library.tile_files()) == 6


def test_what_is_withdrawn_answers_410_until_it_returns(library, ids, tmp_path):
    (library / "a/2.jpg").rename(tmp_path / "page")
    (library / "b").rename(tmp_path / "book")
    assert set(reindexed(library)) == {"a", "a/1.jpg", "a/3.jpg"}
    with library.serve() as server:
        for page in ["a/2.jpg", "b/1.jpg"]:
            for path in ["/iiif/2/{}/info.json", "/iiif/3/{}/full/max/0/default.jpg", "/iiif/3/{}"]:
                assert server.get(path.format(ids[page])).status == 410
        assert server.get(f"/api/books/{ids['b']}").status == 410
        assert server.get(f"/iiif/3/{ids['a/1.jpg'][:-1]}/info.json").status == 404
    (tmp_path / "page").rename(library / "a/2.jpg")
    shutil.copytree(tmp_path / "book", library / "c")
    assert reindexed(library) == renamed(ids, "b", "c")


def test_another_book_does_not_inherit_a_withdrawn_ones_ids(library, ids):
    shutil.rmtree(library / "b")
    library.index()
    library.put_book("b", range(20, 23))
    now = reindexed(library)
    assert not {now[path] for path in now if path.startswith("b")} & set(ids.values())


def test_the_tiles_of_withdrawn_pages_go_after_their_time(library, ids):
    shutil.rmtree(library / "b")
    library.index()
    assert len(library.tile_files()) == 6
    library.index(packs_keep_withdrawn_days=0)
    assert len(library.tile_files()) == 3
    library.verify()


def test_ids_outlast_a_move_whose_copy_was_listed_first(library, ids):
    time.sleep(0.05)
    shutil.copytree(library / "a", library / "copy")
    both = reindexed(library)
    assert both["copy/1.jpg"] != ids["a/1.jpg"]
    shutil.rmtree(library / "a")
    library.index()
    with library.serve() as server:
        assert shows(server, ids["a/2.jpg"], 1)
        assert shows(server, both["copy/2.jpg"], 1)
        assert server.get(f"/api/books/{ids['a']}").json()["path"] == "copy"


def test_removing_one_of_two_identical_books_withdraws_it(library):
    library.put_book("a", range(2))
    library.put_book("b", range(2))
    ids = reindexed(library)
    shutil.rmtree(library / "a")
    assert reindexed(library) == {path: ids[path] for path in ["b", "b/1.jpg", "b/2.jpg"]}
    with library.serve() as server:
        assert server.get(f"/iiif/3/{ids['a/1.jpg']}/info.json").status == 410


def test_a_page_that_becomes_unreadable_keeps_its_place(library, ids):
    library.put("a/2.jpg", b"")
    assert reindexed(library, code=1) == ids
    with library.serve() as server:
        reply = server.get(f"/iiif/3/{ids['a/2.jpg']}/info.json")
        assert (reply.status, "a/2.jpg" in reply.text) == (500, True)
    library.put("a/2.jpg", scan(60))
    assert reindexed(library) == ids


def test_ids_outlast_slow_moves_one_after_another(library):
    library.put_book("a", range(4))
    cited = [reindexed(library)["a/2.jpg"]]
    for old, new in ["ab", "bc"]:
        time.sleep(0.05)
        shutil.copytree(library / old, library / new)
        cited.append(reindexed(library)[f"{new}/2.jpg"])
        for name in ["1.jpg", "2.jpg", "3.jpg"]:
            (library / old / name).unlink()
        library.index()
        shutil.rmtree(library / old)
        library.index()
    with library.serve() as server:
        assert all(shows(server, identifier, 1) for identifier in cited)


def test_ids_outlast_a_conversion_that_was_listed_half_done(library, ids):
    library.put("a/2.png", scan(1, kind="PNG"))
    library.index()
    (library / "a/2.jpg").unlink()
    library.index()
    with library.serve() as server:
        assert shows(server, ids["a/2.jpg"], 1)


def test_a_new_page_does_not_take_the_id_of_a_removed_one(library, ids):
    (library / "a/3.jpg").replace(library / "a/2.jpg")
    assert "since their files are gone: 1 page." in library.index()
    (library / "a/2.jpg").rename(library / "a/3.jpg")
    library.put("a/2.jpg", scan(70))
    assert reindexed(library)["a/2.jpg"] not in ids.values()


def test_nearly_blank_pages_are_told_apart(library):
    def save(marks):
        first, *rest = pages = [Image.new("L", (600, 800), 255) for _ in marks]
        for page, mark in zip(pages, marks, strict=True):
            page.putpixel((mark, 100), 0)
        first.save(library / "a.tif", save_all=True, append_images=rest)
        return reindexed(library)

    before, after = save([1, 2]), save([9, 1, 2])
    assert [after["a.tif/2"], after["a.tif/3"]] == [before["a.tif/1"], before["a.tif/2"]]
