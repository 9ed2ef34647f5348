"""A catalogue that is lost, cut or damaged is refused, and can be made again."""

import os
import random
import shutil
import subprocess

import pytest

from tests.harness.bucket import BucketLibrary
from tests.harness.citations import (
    SETTINGS,
    answers_to,
    cite_everything,
    unpack_release,
)
from tests.harness.journal import Journal, Style
from tests.harness.library import QUICK, Library, eventually, scan, zipped
from tests.harness.review import Desk, json_in, pack_of, put_journal, versions_of
from tests.harness.server import PROGRAM, environment_with

NO_COPIES = SETTINGS | {"state_catalogue_copies": 0}
BOX = {"x": 0.1, "y": 0.2, "width": 0.5, "height": 0.25}


@pytest.fixture
def reviewed(library):
    """Has a correction, a label and a drawn box, which its pack has too, and no automatic copy."""
    put_journal(library, Journal(1, Style(), issues=1, works=3))
    library.index(**NO_COPIES)
    with library.serve(**NO_COPIES) as server:
        desk = Desk(server)
        desk.correct(1, 6, "a zygote").json()
        desk.set(1, label="one").json()
        server.post(f"/api/pages/{desk.page_ids[1]}/detections", {"bbox": BOX}).json(201)
    library.index(**NO_COPIES)
    return library


def data_file(library):
    return library.state / "catalog/data.mdb"


def copies(library):
    return sorted(library.state.glob("catalog-copies/2*/data.mdb"))


def work_in(library, path=None):
    with library.serve(**NO_COPIES) as server:
        desk = Desk(server, path)
        boxes = desk.get(f"/api/pages/{desk.page_ids[1]}/detections")["items"]
        return (
            desk.id,
            [(page["id"], page["label"], page["type"]) for page in desk.pages()],
            desk.lines(1),
            desk.hits("zygote"),
            [(each["id"], each["bbox"]) for each in boxes],
        )


def assert_refused_by_name(library, tmp_path, words):
    before = (pack_of(library) / "manifest.json").read_bytes()
    for command in (
        ["serve", library.folder, "--listen", "127.0.0.1:0"],
        ["index", library.folder],
        ["pack", "verify"],
        ["pack", "list"],
        ["backup", tmp_path / "backup"],
    ):
        said = library.run(*command, code=1)
        for part in (str(data_file(library)), words, "platen restore", "platen rebuild"):
            assert part in said
    assert (pack_of(library) / "manifest.json").read_bytes() == before


@pytest.mark.parametrize("loss", ["folder", "file", "content"])
def test_a_lost_catalogue_is_refused_and_rebuilt_from_the_packs(reviewed, tmp_path, loss):
    before, tiles = work_in(reviewed), [file.stat().st_ino for file in reviewed.tile_files()]
    if loss == "folder":
        shutil.rmtree(data_file(reviewed).parent)
    elif loss == "file":
        data_file(reviewed).unlink()
    else:
        data_file(reviewed).write_bytes(b"")
    assert_refused_by_name(reviewed, tmp_path, "missing or empty")

    assert "1 corrected line and 1 illustration" in reviewed.run("rebuild", **NO_COPIES)
    assert work_in(reviewed) == before
    reviewed.index(**NO_COPIES)
    assert work_in(reviewed) == before
    reviewed.index(**NO_COPIES | {"illustrations_detect": "true"})
    assert work_in(reviewed)[-1] == before[-1]
    assert [file.stat().st_ino for file in reviewed.tile_files()] == tiles
    reviewed.verify()


@pytest.mark.parametrize("share", [0.001, 0.5, 0.9, "half in whole pages"])
def test_a_cut_catalogue_is_refused_and_kept_aside(reviewed, tmp_path, share):
    before = work_in(reviewed)
    size = data_file(reviewed).stat().st_size
    size = size // 8192 * 4096 if isinstance(share, str) else int(size * share) | 1
    os.truncate(data_file(reviewed), size)
    assert_refused_by_name(reviewed, tmp_path, "cut short")
    reviewed.run("rebuild", **NO_COPIES)
    assert work_in(reviewed) == before
    assert [each.stat().st_size for each in reviewed.state.glob("catalog-re*/data.mdb")] == [size]


def test_a_catalogue_that_is_cut_under_a_server_is_named(reviewed):
    server = reviewed.serve(**NO_COPIES)
    try:
        os.truncate(data_file(reviewed), 8192)
        with pytest.raises(ConnectionError):
            server.get("/api/books")
        assert server.process.wait(30) == 1
        assert f"{data_file(reviewed)} has been cut short" in server.log
    finally:
        server.kill()


def test_a_flipped_bit_in_a_correction_is_found_and_mended(reviewed, tmp_path):
    before, whole = work_in(reviewed), data_file(reviewed).read_bytes()
    data_file(reviewed).write_bytes(whole.replace(b"a zygote", b"a zygotg"))
    for command in (["pack", "verify"], ["backup", tmp_path / "backup"]):
        assert f"{data_file(reviewed)} is damaged" in reviewed.run(*command, code=1)
    assert not (tmp_path / "backup").exists()
    reviewed.run("rebuild", **NO_COPIES)
    assert work_in(reviewed) == before
    reviewed.verify()


def test_no_damaged_page_of_the_file_ends_verify_without_a_word(reviewed):
    whole, dice, refusals = data_file(reviewed).read_bytes(), random.Random(1), 0
    for start in range(8192, len(whole), 4096):
        filling = dice.randbytes(4096) if dice.random() < 0.5 else bytes(4096)
        data_file(reviewed).write_bytes(whole[:start] + filling + whole[start + 4096 :])
        with reviewed.start("pack", "verify") as process:
            said = process.communicate(timeout=60)[0]
        assert process.returncode in (0, 1), f"page {start // 4096}: {said}"
        assert ("all sound" if process.returncode == 0 else "is damaged") in said
        refusals += process.returncode
    assert refusals > 10


def test_pages_are_found_again_where_they_have_gone(reviewed):
    reviewed.put("closed/book.toml", 'access = "login"')
    reviewed.put("closed/z.zip", zipped({"1.jpg": scan(1), "2.jpg": scan(2)}))
    reviewed.index(**NO_COPIES)
    (reviewed / "closed/z.zip").rename(reviewed / "z.zip")
    reviewed.index(code=1, **NO_COPIES)
    before, ids = work_in(reviewed, "heron"), reviewed.ids()
    shutil.rmtree(data_file(reviewed).parent)
    (reviewed / "heron").rename(reviewed / "egret")
    swapped = zipped({"1.jpg": scan(2), "2.jpg": scan(3)})
    reviewed.put("z.zip", swapped)

    assert "z.zip/1.jpg: it has been removed" in reviewed.run("rebuild", code=1, **NO_COPIES)
    assert work_in(reviewed, "egret") == before
    assert reviewed.ids()["z.zip/1.jpg"] == ids["z.zip/2.jpg"]
    assert reviewed.books()["z.zip"]["access"] == "login"
    with reviewed.serve() as server:
        assert server.get(f"/api/pages/{ids['z.zip/1.jpg']}").status == 410


def test_an_absent_library_is_not_taken_for_an_empty_one(reviewed):
    shutil.rmtree(data_file(reviewed).parent)
    away = (reviewed / "heron").rename(reviewed.folder.with_name("away"))
    assert "has no books" in reviewed.run("rebuild", code=1)
    reviewed.put_book("other", range(1))
    assert "none of the scans of the book heron" in reviewed.run("rebuild", code=1)
    assert not data_file(reviewed).exists()
    away.rename(reviewed / "heron")
    assert "1 corrected line" in reviewed.run("rebuild", **NO_COPIES)


def test_a_closed_book_that_moves_while_the_catalogue_is_lost_stays_closed(library):
    library.put("closed/book.toml", 'access = "login"')
    library.put_book("closed/b", range(2))
    library.index(**NO_COPIES)
    shutil.rmtree(data_file(library).parent)
    (library / "closed/b").rename(library / "b")
    library.run("rebuild", **NO_COPIES)
    assert library.books()["b"]["access"] == "login"


def test_a_copy_brings_back_everything_and_the_packs_what_came_later(library):
    put_journal(library, Journal(1, Style(), issues=1, works=3))
    library.index(**SETTINGS)
    with library.serve(**NO_COPIES) as server:
        urls = cite_everything(Desk(server))[:-1]
    library.index(**SETTINGS, state_catalogue_copy_minutes=0)
    with library.serve(**NO_COPIES) as server:
        Desk(server).correct(4, 6, "later").json()
        before = answers_to(server, urls)
    library.index(**NO_COPIES)
    shutil.rmtree(data_file(library).parent)

    assert f"{copies(library)[-1]}, and from 1 pack" in library.run("rebuild", **SETTINGS)
    with library.serve(**SETTINGS) as server:
        assert answers_to(server, urls) == before
        assert Desk(server).lines(4)[6]["text"] == "later"
        assert len(Desk(server).decisions()) == 4


def test_a_released_states_versions_and_images_are_rebuilt(tmp_path):
    library = unpack_release("0.1.0", tmp_path)
    library.index(**NO_COPIES)
    library.run("pack", "images", "heron", "--library", library.folder)
    before = [(each["number"], each["status"]) for each in versions_of(library, "heron")]
    manifest = library.state / "packs" / library.ids()["heron"] / "manifest.json"
    pages = json_in(manifest)["pages"]
    shutil.rmtree(data_file(library).parent)
    library.run("rebuild", "--library", library.folder, **NO_COPIES)
    library.index(**NO_COPIES)
    assert [(each["number"], each["status"]) for each in versions_of(library, "heron")] == before
    for field in ("id", "label", "type", "corrections", "illustrations", "image", "files"):
        now = json_in(manifest)["pages"]
        assert [page[field] for page in now] == [page[field] for page in pages]
    library.run("pack", "rollback", "heron")
    library.verify()


def test_packs_in_a_bucket_rebuild_a_state_that_is_wholly_lost(tmp_path, bucket):
    library = BucketLibrary(bucket, tmp_path / "library", tmp_path / "state")
    library.put_book("b", range(3))
    library.index()
    ids = library.ids()
    shutil.rmtree(library.state)
    assert "platen rebuild" in library.index(code=1)
    library.run("rebuild", "--library", library.url)
    assert library.ids() == ids
    library.verify()


def test_copies_rotate_and_none_is_made_of_a_damaged_catalogue(library):
    often = {"state_catalogue_copy_minutes": 0, "state_catalogue_copies": 2}
    library.put_book("first", range(1))
    library.index()
    library.put_book("second", range(1, 2))
    library.index()
    (oldest,) = copies(library)
    library.index(**often)
    with library.serve(indexes=True, **often):
        library.put_book("third", range(2, 3))
        eventually(lambda: not oldest.exists())
    kept = copies(library)
    assert len(kept) == 2

    whole = data_file(library).read_bytes()
    data_file(library).write_bytes(whole.replace(b"\xa7book_id\xb0b", b"\xa7book_id\xb0c"))
    with library.serve(**often) as server:
        eventually(lambda: "no copy of the catalogue can be made" in server.log)
    assert copies(library) == kept


def test_a_second_library_is_refused_and_a_moved_one_is_not(library, tmp_path):
    library.put_book("b", range(2))
    library.index()
    ids = library.ids()
    other = Library(tmp_path / "other", library.state)
    other.put_book("b", range(5, 7))
    with library.serve(indexes=True):
        said = other.run("serve", other.folder, "--listen", "127.0.0.1:0", code=1)
        assert f"in use with the library {library.folder}" in said
        library.index()
    assert f"belongs to the library {library.folder}" in other.index(code=1)

    library.put_book("shelf/c", range(8, 9))
    library.index()
    ids = library.ids()
    assert "belongs to the library" in library.run("index", library / "shelf", code=1)

    copied = Library(shutil.copytree(library.folder, tmp_path / "copied"), library.state)
    copied.index()
    assert copied.ids() == ids
    moved = Library(copied.folder.rename(tmp_path / "moved"), library.state)
    (moved / "b").rename(moved / "c")
    moved.index()
    assert set(moved.ids().values()) == set(ids.values())
    (library.state / "library").unlink()
    other.index()


def test_a_second_container_is_told_why_it_cannot_open_the_catalogue(library, tmp_path):
    container = ["unshare", "--pid", "--fork", "--kill-child", "--mount-proc"]
    if subprocess.run([*container, "true"], check=False, capture_output=True).returncode != 0:
        pytest.skip("a PID namespace needs privileges")
    common = {"env": environment_with(QUICK), "text": True, "stdout": subprocess.PIPE}
    state = ["--state", library.state]
    serve = [*container, PROGRAM, "serve", library.folder, "--listen", "127.0.0.1:0", *state]
    with subprocess.Popen(serve, **common) as server:
        try:
            assert any(line.startswith("Open ") for line in server.stdout)
            backup = [*container, PROGRAM, "backup", tmp_path / "backup", *state]
            second = subprocess.run(backup, stderr=subprocess.STDOUT, check=False, **common)
            assert (second.returncode, "another container" in second.stdout) == (1, True)
            library.run("backup", tmp_path / "backup")
        finally:
            server.kill()
