"""A running server follows changes to the library."""

import os
import shutil
import time

from tests.harness.library import eventually, scan, zipped


def counts(server):
    return {path: book["indexing"]["tiled"] for path, book in server.books().items()}


def test_books_come_change_move_and_go(library):
    library.put_book("stays", range(1))
    with library.serve(indexes=True) as server:
        library.put_book("a", range(10, 12))
        eventually(lambda: counts(server) == {"a": 2, "stays": 1})
        book = server.books()["a"]
        info = f"/iiif/3/{book['pages'][0]['id']}/info.json"

        library.put("a/1.jpg", scan(5, (200, 100)))
        eventually(lambda: server.books()["a"]["pages"][0]["width"] == 200)
        eventually(lambda: counts(server)["a"] == 2)
        (library / "a").rename(library / "b")
        eventually(lambda: server.get(info).json()["width"] == 200 and "b" in counts(server))
        assert server.books()["b"]["id"] == book["id"]

        shutil.rmtree(library / "b")
        eventually(lambda: server.get(info).status == 410)
    library.verify()


def test_a_renamed_file_is_never_withdrawn_meanwhile(library):
    library.put("a.zip", zipped({"1.jpg": scan(1)}))
    library.index()
    ids = library.ids()
    with library.serve(indexes=True, index_settle_seconds=2) as server:
        (library / "a.zip").rename(library / "b.zip")
        info = f"/iiif/3/{ids['a.zip/1.jpg']}/info.json"
        eventually(lambda: server.get(info).json() and "b.zip" in server.books())


def test_a_file_that_is_being_copied_is_waited_for(library):
    content = zipped({f"{number}.jpg": scan(number) for number in range(3)})
    target = library.put("a.zip", b"")
    settings = {"index_settle_seconds": 3}
    with (
        library.serve(indexes=True, **settings) as server,
        library.start("index", library.folder, **settings) as command,
    ):
        step = len(content) // 20 + 1
        for start in range(0, len(content), step):
            assert server.get("/api/jobs").json()["jobs"] == []
            with target.open("ab") as out:
                out.write(content[start : start + step])
            time.sleep(0.2)
        output = command.communicate()[0]
        assert (command.returncode, "1 book with 3 pages" in output) == (0, True), output
        assert "a.zip" not in server.log


def test_a_library_that_is_away_loses_nothing(library, tmp_path):
    library.put_book("a", range(2))
    library.index()
    before = library.books()
    tile = f"/iiif/3/{before['a']['pages'][0]['id']}/full/max/0/default."
    with library.serve(indexes=True) as server:
        library.folder.rename(tmp_path / "away")
        eventually(lambda: "out of reach" in server.get("/api/library").text)
        library.folder.mkdir()
        library.put("README", "The disk is not mounted.")
        eventually(lambda: "unmounted" in server.get("/api/library").text)
        assert "unmounted" in library.index(code=1)
        assert server.books()["a"]["pageCount"] == 2
        assert (server.get(tile + "jpg").status, server.get(tile + "png").status) == (200, 503)

        (tmp_path / "away/a").rename(library / "a")
        eventually(lambda: server.get("/api/library").json()["problems"] == [])
        assert server.get(tile + "png").status == 200
    assert "Worked on 0 pages" in library.index()

    shutil.rmtree(library / "a")
    assert "0 books" in library.index(index_empty_library_hours=0)


def test_a_rescan_without_changes_opens_no_image(library):
    library.put_book("a", range(3))
    library.put("a/broken.jpg", b"\xff\xd8\xff")
    library.put("b.zip", zipped({"1.jpg": scan(1)}))
    library.put("c.pdf", scan(1, kind="PDF"))
    library.index(code=1)
    with library.watching_opens() as opened:
        library.index(code=1)
        assert opened() == set()
        library.put("a/4.jpg", scan(4))
        os.utime(library / "a/2.jpg")
        assert "Worked on 2 pages" in library.index(code=1)
        assert opened() == {"2.jpg", "4.jpg", "broken.jpg"}


def test_a_linked_share_that_is_away_keeps_its_books(library, tmp_path):
    library.put_book("here", range(1))
    library.put_book("../share/book", range(1, 3))
    (library / "linked").symlink_to(tmp_path / "share")
    library.index(library_follow_outside_links=True)
    (tmp_path / "share").rename(tmp_path / "away")
    output = library.index(code=1, library_follow_outside_links=True)
    assert "2 books with 3 pages" in output
    assert "linked: it seems not to be mounted" in output
