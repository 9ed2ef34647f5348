"""The queue, its workers, and `platen index`."""

import contextlib
import os
import pty
import re
import signal
import subprocess
from pathlib import Path

import pytest

from tests.harness.library import QUICK, eventually, scan
from tests.harness.pictures import noise, picture
from tests.harness.server import PROGRAM, children_of, environment_with

LARGE = (1500, 1500)


def put_slow_book(library, path, pages):
    content = scan(len(path), LARGE)
    for number in range(pages):
        library.put(f"{path}/{number}.jpg", content)


def signal_workers_of(process, number, master):
    """Sends a signal to each worker that has this master open, until the process ends."""
    while process.poll() is None:
        for pid in children_of(process.pid):
            with contextlib.suppress(OSError):
                if any(fd.readlink() == master for fd in Path(f"/proc/{pid}/fd").iterdir()):
                    os.kill(pid, number)


@pytest.mark.parametrize(
    ("number", "cause", "seconds"),
    [(signal.SIGABRT, "crashed (Aborted)", 600), (signal.SIGSTOP, "timed out after", 5)],
)
def test_a_task_that_dies_is_retried_and_the_rest_goes_on(library, number, cause, seconds):
    library.put_book("a", range(3))
    victim = library.put("a/slow.png", b"")
    noise(1400, 1400).save(victim, compress_level=1)
    library.index(packs_tiles=False)
    settings = {"index_task_timeout_seconds": seconds, "index_attempts": 2, "log_level": "debug"}
    with library.start("index", library.folder, **settings) as process:
        signal_workers_of(process, number, victim)
        output = process.stdout.read()
    assert process.returncode == 1
    assert output.count("it is tried again") == 1
    assert re.search(f"1 problem:\n  a/slow.png: .*{re.escape(cause)}", output), output
    assert library.packs()[0]["tiled"] == 3
    with library.serve() as server:
        (job,) = server.get("/api/jobs?status=failed").json()["jobs"]
        assert (job["done"], job["failed"], cause in job["errors"][0]["cause"]) == (3, 1, True)
    assert "Worked on 1 page " in library.index()


def test_a_file_that_kills_its_reader_is_named_alone(library):
    library.put_book("a", range(3))
    victim = library.put("a/2.png", b"")
    noise(2000, 2000).save(victim, compress_level=1)
    os.truncate(victim, victim.stat().st_size - 100)  # So that reading it takes a while.
    with library.start("index", library.folder) as process:
        signal_workers_of(process, signal.SIGKILL, victim)
        assert "a/2.png: its worker crashed (Killed)" in process.stdout.read()
    assert library.packs()[0]["tiled"] == 3


@pytest.mark.memory
def test_a_task_is_held_to_its_memory(library):
    library.put_book("a", range(1))
    picture(60, 60).resize((60_000, 600)).save(library / "a/wide.jpg")
    output = library.index(code=1, index_task_memory_mb=100)
    assert "a/wide.jpg: it needs more than 100 MB of memory" in output
    assert "tiles for 1 " in output


def test_workers_give_way_to_all_else(library):
    put_slow_book(library, "a", 20)
    with library.serve(indexes=True) as server:

        def is_idle(pid):
            with contextlib.suppress(ProcessLookupError):
                return os.sched_getscheduler(pid) == os.SCHED_IDLE

        assert eventually(lambda: any(map(is_idle, server.workers())))
        assert os.sched_getscheduler(server.process.pid) != os.SCHED_IDLE


def test_the_book_that_is_being_read_goes_first(library):
    put_slow_book(library, "a", 150)
    put_slow_book(library, "bb", 3)
    put_slow_book(library, "ccc", 3)
    with library.serve(indexes=True, index_workers=1) as server:

        def listed():
            return {book["path"]: book for book in server.get("/api/books").json()["books"]}

        books = eventually(lambda: len(listed()) == 3 and listed())
        server.get(f"/iiif/3/{books['bb']['cover']['id']}/full/90,/0/default.jpg?cover")
        server.get(f"/iiif/3/{books['ccc']['cover']['id']}/info.json").json()
        eventually(lambda: listed()["ccc"]["indexing"]["status"] == "done")
        statuses = [book["indexing"]["status"] for book in listed().values()]
        assert statuses[0] in ("queued", "running")
        assert statuses[1] == "queued"


def test_a_command_and_a_server_share_the_queue(library):
    put_slow_book(library, "a", 12)
    with library.serve(indexes=True, index_workers=1) as server:
        assert "stored tiles for 12 " in library.index(index_workers=1)
        (job,) = server.get("/api/jobs").json()["jobs"]
        assert (job["status"], job["total"], job["done"]) == ("done", 12, 12)
    library.verify()


def test_progress_is_a_bar_on_a_terminal_and_lines_elsewhere(library):
    put_slow_book(library, "a", 12)
    ours, theirs = pty.openpty()
    command = [PROGRAM, "index", library.folder, "--state", library.state, "--steps", "tiles"]
    shown = b""
    with subprocess.Popen(command, stdout=theirs, env=environment_with(QUICK)):
        os.close(theirs)
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert re.search(rb"\r\[#+-*\] Tiles: \d+ of 12 pages, [\d.]+ pages/s, \d+ s left", shown), (
        shown
    )

    output = library.index(image_jpeg_quality=70)
    assert "\x1b" not in output
    assert re.search(r"^Tiles: 12 of 12 pages.*\nWorked on 12 pages", output, re.MULTILINE), output


def test_wrong_usage_is_named(library):
    assert 'not "ocr"' in library.run("index", library.folder, "--steps", "tiles,ocr", code=2)
    assert "cannot open the library" in library.run("index", library / "none", code=2)
    assert "no catalogue" in library.run("pack", "list", code=2)
    assert not library.state.exists()
