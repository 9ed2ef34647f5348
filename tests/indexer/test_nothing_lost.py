"""SIGKILL at random points, and a full disk."""

import contextlib
import os
import random
import resource
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from tests.harness.library import QUICK, Library, eventually, scan, zipped
from tests.harness.server import PROGRAM, children_of, environment_with

PAGES = 48


@pytest.fixture
def library(library):
    pages = [scan(seed, (900, 1100)) for seed in range(4)]
    for book in range(PAGES // 8):
        library.put(f"z{book}.zip", zipped({f"{n}.jpg": page for n, page in enumerate(pages)}))
        for number, page in enumerate(pages):
            library.put(f"f{book}/{number}.jpg", page)
    return library


def finishes_what_is_left(library):
    library.verify()
    done = {
        library.state / "packs" / book["id"] / file["path"]
        for book in library.books().values()
        for page in book["pages"]
        for file in page["files"]
    }
    inodes = {path: path.stat().st_ino for path in done}
    assert f"Worked on {PAGES - len(done)} page" in library.index()
    assert {path: path.stat().st_ino for path in done} == inodes
    assert f"{PAGES} files" in library.verify()
    files = [path for path in library.state.glob("packs/**/*") if path.is_file()]
    assert len(files) == PAGES + PAGES // 4  # With the manifests, and nothing else.


@pytest.mark.parametrize("command", ["index", "serve"])
def test_sigkill_at_random_points(library, tmp_path, command):
    seed = random.randrange(1 << 32)
    print("seed", seed)
    dice = random.Random(seed)
    words = [command, library.folder] + (["--listen", "127.0.0.1:0"] if command == "serve" else [])
    for _ in range(12):
        with library.start(*words) as process:
            process.stdout.readline()
            time.sleep(dice.uniform(0, 0.2))
            workers = children_of(process.pid)
            process.kill()
        eventually(lambda left=workers: not any(map(is_running, left)))
        library.verify()
    finishes_what_is_left(library)

    undisturbed = Library(library.folder, tmp_path / "undisturbed")
    undisturbed.index()
    assert [path.name for path in library.tile_files()] == [
        path.name for path in undisturbed.tile_files()
    ]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("limit_kb", [200, 2000])
def test_files_that_cannot_grow(library, limit_kb):
    """Needs no privileges. The limits stop the catalogue, and a worker."""
    empty = library.folder.with_name("empty")
    Library(empty, library.state).index()
    stopped = subprocess.run(
        [PROGRAM, "index", library.folder, "--state", library.state],
        env=environment_with(QUICK),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit_kb << 10,) * 2),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (stopped.returncode, "Nothing is lost" in stopped.stderr) == (1, True), stopped
    finishes_what_is_left(library)


@pytest.fixture
def small_disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", folder]
    if not shutil.which("mount") or subprocess.run(mount, check=False).returncode != 0:
        pytest.skip("mounting a small file system needs privileges")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(disk, left_kb):
    def take_the_rest():
        # A server may take some room between the look and the grab.
        with (disk / "filler").open("ab") as filler, contextlib.suppress(OSError):
            size = filler.tell() + shutil.disk_usage(disk).free - (left_kb << 10)
            os.posix_fallocate(filler.fileno(), 0, size)
            return True
        return False

    eventually(take_the_rest)


@pytest.mark.parametrize("left_kb", [0, 60, 4000])
def test_a_full_disk_stops_the_command(library, small_disk, left_kb):
    library.state = small_disk / "state"
    fill(small_disk, left_kb)
    assert "o space left" in library.index(code=1)
    (small_disk / "filler").unlink()
    finishes_what_is_left(library)


def test_a_server_serves_on_a_full_disk_and_then_goes_on(library, small_disk):
    library.state = small_disk / "state"
    fill(small_disk, 4000)
    with library.serve(indexes=True) as server:
        eventually(lambda: server.get("/api/library").json()["obstacle"])
        fill(small_disk, 0)
        page = server.books()["f0"]["pages"][0]
        assert server.get(f"/iiif/3/{page['id']}/0,0,512,512/512,512/0/default.jpg").status == 200
        assert server.post("/api/jobs", {"type": "scan"}).status in (202, 500)
        (small_disk / "filler").unlink()
        eventually(lambda: server.get("/api/library").json()["pages"]["tiled"] == PAGES)
        assert server.get("/api/jobs?status=failed").json()["jobs"] == []
    finishes_what_is_left(library)


def test_an_unmounted_collection_keeps_its_books(small_disk):
    library = Library(small_disk.parent, small_disk.parent / ".state")
    library.put_book("here", range(1))
    library.put_book("disk/there", range(1, 3))
    library.index()
    subprocess.run(["umount", small_disk], check=True)
    try:
        assert "disk: it seems not to be mounted" in library.index(code=1)
        assert list(library.books()) == ["disk/there", "here"]
    finally:
        subprocess.run(["mount", "-t", "tmpfs", "tmpfs", small_disk], check=True)
