"""Resuming a book's download, and the space that unread replies may take."""

import contextlib
import socket

import pytest

from tests.harness.library import Library, eventually, scan
from tests.harness.pictures import noise
from tests.harness.printing import alto, typeset
from tests.harness.server import Server


def put_book(library, **settings):
    library.put_book("a", range(3), (1100, 900))
    for number in (1, 2, 3):
        library.put(f"a/{number}.xml", alto(typeset(f"The grey heron, page {number}")))
    library.index(text_sources="supplied", **settings)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("state"))
    put_book(library)
    with library.serve() as running:
        yield running


def url_of(server, extension="pdf"):
    return f"/text/{server.books()['a']['id']}/book.{extension}"


@pytest.mark.parametrize("extension", ["pdf", "txt"])
def test_ranges(books, extension):
    url = url_of(books, extension)
    whole = books.get(url)
    size, tag = len(whole.body), whole.headers["ETag"]
    assert whole.headers["Accept-Ranges"] == "bytes"
    for asked, first, last in [
        ("bytes=0-9", 0, 9),
        (f"bytes={size // 2}-", size // 2, size - 1),
        ("Bytes=-7", size - 7, size - 1),
        (f"bytes=-{size + 1}", 0, size - 1),
        ("bytes=5-" + "9" * 30, 5, size - 1),
    ]:
        part = books.get(url, {"Range": asked, "If-Range": tag})
        assert (part.status, part.body) == (206, whole.body[first : last + 1]), asked
        assert part.headers["Content-Range"] == f"bytes {first}-{last}/{size}"
        assert part.headers["ETag"] == tag
    for asked in (f"bytes={size}-", "bytes=-0"):
        refused = books.get(url, {"Range": asked})
        assert (refused.status, refused.headers["Content-Range"]) == (416, f"bytes */{size}")
    for headers in [
        *({"Range": r} for r in ("bytes=9-5", "bytes=0-1,4-5", "pages=1-2", "bytes=-", "bytes=a-")),
        *(
            {"Range": "bytes=0-9", "If-Range": other}
            for other in ('"other"', f"W/{tag}", "Fri, 01 Jan 2100 00:00:00 GMT")
        ),
    ]:
        reply = books.get(url, headers)
        assert (reply.status, reply.body) == (200, whole.body), headers
    assert books.get(url, {"Range": "bytes=0-9"}, "HEAD").status == 200
    assert books.get(url, {"Range": "bytes=0-9", "If-None-Match": tag}).status == 304
    assert books.get(url, {"Range": "bytes=0-9", "If-Match": '"other"'}).status == 412


@pytest.mark.parametrize("has_tiles", ["true", "false"])
def test_a_pdf_keeps_its_tag_over_a_restart_and_loses_it_with_any_change(library, has_tiles):
    put_book(library, packs_tiles=has_tiles)
    with library.serve() as server:
        first = server.get(url_of(server))
    resume = {"Range": "bytes=1000-", "If-Range": first.headers["ETag"]}
    with library.serve() as server:
        url = url_of(server)
        assert server.get(url, resume).body == first.body[1000:]
        page = server.books()["a"]["pages"][0]["id"]
        server.send("PATCH", f"/api/pages/{page}", {"label": "xii"}).json()
        relabelled = server.get(url, resume)
        assert relabelled.status == 200
        library.put("a/2.jpg", scan(9, (1100, 900)))
        replaced = server.get(url)
    assert len({reply.headers["ETag"] for reply in (first, relabelled, replaced)}) == 3


def test_a_viewers_ranges_do_not_render_the_book_again(library):
    put_book(library, packs_tiles="false")
    with library.serve() as server:
        url = url_of(server)
        whole = server.get(url).body
        (library / "a/2.jpg").unlink()
        assert server.get(url, {"Range": "bytes=-5000"}).body == whole[-5000:]


def test_unread_replies_have_a_cap_of_which_one_address_gets_half(tmp_path):
    noise(2000, 2000).save(tmp_path / "a.tif")  # Each reply has 12 MB.
    settings = {"server_waiting_replies_mb": 30, "server_trusted_proxies": "127.0.0.1"}
    with Server(tmp_path, **settings) as server, contextlib.ExitStack() as stack:

        def stall(address, left):
            connection = stack.enter_context(socket.socket())
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            connection.connect(("127.0.0.1", server.port))
            connection.sendall(
                f"GET /iiif/3/a/{left},0,2000,2000/max/0/default.tif HTTP/1.1\r\n"
                f"Host: x\r\nX-Forwarded-For: {address}\r\n\r\n".encode()
            )
            return int(connection.recv(12, socket.MSG_WAITALL)[9:])

        addresses = ["192.0.2.1", "192.0.2.1", "192.0.2.2", "192.0.2.3"]
        assert [stall(each, n) for n, each in enumerate(addresses)] == [200, 429, 200, 503]
        assert server.get("/iiif/3/a/0,0,256,256/max/0/default.jpg").status == 200
        stack.close()
        eventually(lambda: stall("192.0.2.1", 1) == 200)
