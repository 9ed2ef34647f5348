"""The server within a limit on its file descriptors, and when it has none left."""

import contextlib
import itertools
import random
import resource
import socket
from pathlib import Path

import pytest
from PIL import Image

from tests.harness.library import eventually, scan
from tests.harness.printing import SIZE, alto, typeset
from tests.operations.limited import serve_under

LIMIT = 1024
PAGES = 1100


def descriptors_of(server):
    return {int(path.name) for path in Path(f"/proc/{server.process.pid}/fd").iterdir()}


def test_more_pages_than_descriptors(library):
    content = scan(1, (24, 32))
    for number in range(PAGES):
        library.put(f"b/{number}.jpg", content + str(number).encode())
    library.index()
    with serve_under(f"--nofile={LIMIT}", library) as server:
        pages = [page["id"] for page in server.books()["b"]["pages"]]
        assert len(pages) == PAGES
        # A stored tile holds its file open. A PNG holds the master, and its unpacked pixels.
        for name, page in itertools.product(["default.jpg", "default.png"], pages):
            reply = server.get(f"/iiif/3/{page}/full/max/0/{name}")
            assert reply.status == 200, reply.text
        assert len(descriptors_of(server)) < LIMIT / 2


def test_large_replies_in_the_cache_do_not_use_them_up(library):
    noise = random.Random(1).randbytes(3 * 700 * 700)
    Image.frombytes("RGB", (700, 700), noise).save(library / "a.tif")
    with serve_under("--nofile=128", library) as server:
        before = len(descriptors_of(server))
        for side in range(680, 692):
            assert len(server.get(f"/iiif/3/a/0,0,{side},700/max/0/default.tif").body) > 1 << 20
        assert len(descriptors_of(server)) < before + 10


def test_connections_leave_descriptors_for_files(library):
    library.put_book("b", range(1))
    with serve_under("--nofile=256", library) as server, contextlib.ExitStack() as stack:
        first = stack.enter_context(contextlib.closing(server.connect()))
        first.connect()
        for _ in range(140):
            stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        refusal = server.get("/healthz")
        assert (refusal.status, "too many connections" in refusal.text) == (503, True)
        first.request("GET", "/iiif/3/b%2F1/full/max/0/default.png")
        assert first.getresponse().status == 200
        assert "server.max_connections is lowered to 128" in server.log


@pytest.mark.parametrize("spare", [0, 1, 2])
def test_running_out_is_named_and_passes(library, spare):
    library.put("b/1.jpg", scan(1, SIZE))
    library.put("b/1.xml", alto(typeset("some words")))
    library.put("b/book.toml", 'title = "B"')
    library.index(text_sources="supplied")
    library.put("new/1.png", scan(2, kind="PNG"))
    book = library.books()["b"]
    page = book["pages"][0]["id"]
    paths = [
        f"/iiif/3/{page}/full/max/0/default.jpg",
        f"/iiif/3/{page}/full/max/0/default.png",
        "/iiif/3/new%2F1/full/max/0/default.jpg",
        f"/text/{page}/page.txt",
        f"/text/{book['id']}/book.pdf",
        f"/presentation/3/{book['id']}/manifest",
        f"/search/1/{book['id']}?q=some",
        "/api/images?folder=b",
        "/",
    ]
    with library.serve() as server, contextlib.closing(server.connect()) as connection:

        def get(path):
            connection.request("GET", path)
            reply = connection.getresponse()
            return reply.status, reply.read()

        assert get("/healthz")[0] == 200
        usual = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
        refused = 0
        for path in paths:
            free = sorted(set(range(LIMIT)) - descriptors_of(server))
            resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (free[spare], usual[1]))
            status, body = get(path)
            assert status == 200 or (status, b"file descriptors" in body) == (503, True), path
            refused += status == 503
        assert refused >= (len(paths) if spare == 0 else 1)

        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, usual)
        assert [get(path)[0] for path in paths] == [200] * len(paths)
        assert "damaged" not in server.log
        assert "cannot be used" not in server.log
        assert eventually(lambda: server.get("/readyz").status == 200)
