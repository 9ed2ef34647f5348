"""Packs in a bucket, with the commands that work on them."""

import os

from tests.harness.citations import SETTINGS, assert_as_released, unpack_release
from tests.harness.library import Library, eventually
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT, Desk, versions_of

FULL = TEXT | {"packs_tiles": "true"}


def put_text_book(library):
    for number in range(2):
        lines = typeset(f"The heron stands\nin pond number {number}")
        printed(lines).save(library.put(f"book/{number}.png", ""))
        library.put(f"book/{number}.xml", alto(lines).replace("heron", "hcron"))
    library.upload()


def test_every_pack_command_works_on_a_bucket(remote, tmp_path):
    put_text_book(remote)
    remote.index(**FULL)
    assert not (remote.state / "packs").exists()
    remote.settings["packs_bucket"] = None  # The state folder remembers it.
    remote.run("pack", "create", "book", "--ocr", "tesseract", "--images", **FULL)
    remote.run("pack", "compare", "book", "--html", tmp_path / "report.html")
    assert "data:image" in (tmp_path / "report.html").read_text()
    remote.run("pack", "activate", "book", **FULL)
    assert versions_of(remote, "book")[0]["folder"].startswith(remote.bucket.url("packs/_archive"))
    remote.verify()
    with remote.serve(**FULL) as server:
        desk = Desk(server)
        assert len(desk.hits("heron")) == 2
        assert server.get(f"/text/{desk.id}/book.pdf").body.count(b"/DCTDecode") == 2
    remote.run("pack", "rollback", "book", **FULL)
    remote.run("pack", "prune", "book")
    assert not remote.bucket.keys("packs/_")
    assert "Wrote s3://" in remote.run("segment", "book", "--name", "trial")
    remote.run("pack", "export", "book", tmp_path / "site")
    assert len(list(tmp_path.glob("site/iiif/*/full/max/0/default.jpg"))) == 2

    remote.run("backup", tmp_path / "backup")
    restored = Library(remote.folder, tmp_path / "restored")
    restored.run("restore", tmp_path / "backup")
    with restored.serve(**FULL) as server:
        assert len(Desk(server).hits("hcron")) == 2


def test_files_that_are_lost_or_damaged_are_made_again_and_others_swept(remote):
    put_text_book(remote)
    remote.index(**FULL)
    keys = remote.bucket.keys("packs/")
    tiles, text = (next(key for key in keys if key.endswith(end)) for end in (".zip", ".xml"))
    whole = remote.bucket.get(tiles)
    remote.bucket.put(tiles, whole[:100] + bytes(100) + whole[200:])
    remote.bucket.remove(text)
    remote.bucket.put(tiles.replace("page_", "page_9"), "left by a crash")
    output = remote.verify(code=1)
    assert "it is missing" in output
    assert "does not match" in output
    remote.index(**FULL)
    assert remote.bucket.keys("packs/") == keys
    assert remote.bucket.get(tiles) == whole

    remote.bucket.remove(tiles)
    with remote.serve(**FULL) as server:
        page = server.books()["book"]["pages"][0]["id"]
        assert server.get(f"/iiif/3/{page}/full/100,/0/default.jpg").status == 200
        eventually(lambda: server.get("/api/jobs?status=queued").json()["jobs"])


def test_packs_inside_the_library_are_not_served(remote):
    remote.put_book("book", range(1))
    remote.settings["packs_bucket"] = remote.bucket.url("library/kept")
    remote.index()
    remote.index()
    assert list(remote.books()) == ["book"]


def test_a_released_state_moves_its_packs_to_a_bucket(bucket, tmp_path):
    library = unpack_release("0.1.0", tmp_path)
    settings = SETTINGS | bucket.variables | {"packs_bucket": bucket.url("packs")}
    assert "platen pack upload" in library.index(code=2, **settings)
    large = next(library.state.glob("packs/b*")) / "notes.bin"
    large.write_bytes(os.urandom(40 << 20))
    with library.serve(**SETTINGS):
        assert "stop its server" in library.run("pack", "upload", code=1, **settings)
    library.run("pack", "upload", **settings)
    assert bucket.get(str(large.relative_to(library.state))) == large.read_bytes()
    assert any("partNumber" in call.query for call in bucket.calls)
    (library.state / "packs").rename(tmp_path / "no longer used")
    for _ in range(2):
        with library.serve(**settings) as server:
            assert_as_released(server, tmp_path)
        library.index(**settings)
    library.run("pack", "verify", **settings)
