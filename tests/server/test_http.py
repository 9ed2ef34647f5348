import contextlib
import email.utils
import os
import socket
import time

import pytest

from tests.harness.pictures import noise, picture
from tests.harness.server import Server

HEALTH = b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n"
TILE = "full/max/0/default.jpg"


def connect(server):
    return socket.create_connection(("127.0.0.1", server.port), timeout=20)


def read_to_end(connection):
    received = bytearray()
    with contextlib.suppress(ConnectionResetError):
        while data := connection.recv(1 << 16):
            received += data
    return bytes(received)


def exchange(server, request):
    with connect(server) as connection:
        connection.sendall(request)
        return read_to_end(connection)


@pytest.fixture
def page(shelf):
    picture(300, 200).save(shelf / "a.png")
    os.utime(shelf / "a.png", (1e9, 1e9))
    return shelf


def test_keep_alive_across_every_kind_of_reply(page):
    connection, service = page.server.connect(), page.service("a")
    connection.connect()
    first_socket = connection.sock
    for method, path, status in [
        ("GET", f"{service}/{TILE}", 200),
        ("HEAD", f"{service}/{TILE}", 200),
        ("HEAD", "/missing", 404),
        ("GET", service, 303),
        ("OPTIONS", service, 204),
        ("POST", service, 405),
        ("GET", f"{service}/full/x/0/default.jpg", 400),
        ("GET", "/healthz", 200),
    ]:
        connection.request(method, path, body=b"x" if method == "POST" else None)
        response = connection.getresponse()
        response.read()
        assert (response.status, connection.sock) == (status, first_socket)
        assert response.headers["Access-Control-Allow-Origin"] == "*"


def test_pipelined_requests_are_answered_in_order(page):
    image = f"GET {page.service('a')}/{TILE} HTTP/1.1\r\nHost: x\r\n\r\n".encode()
    last = b"GET /missing HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n"
    received = exchange(page.server, image + HEALTH + last)
    assert (
        received.index(b"image/jpeg")
        < received.index(b"\r\n\r\nok")
        < received.index(b"HTTP/1.1 404")
    )


def test_http_1_0_without_a_host_from_a_client_that_closes_its_side(page):
    with connect(page.server) as connection:
        connection.sendall(f"GET {page.service('a')}/info.json HTTP/1.0\r\n\r\n".encode())
        connection.shutdown(socket.SHUT_WR)
        assert f'"id":"{page.server.url}iiif/3/'.encode() in read_to_end(connection)


def test_head_has_the_headers_of_get(page):
    head, get = (page.get("a", TILE, method=method) for method in ("HEAD", "GET"))
    assert (head.body, int(head.headers["Content-Length"])) == (b"", len(get.body))
    assert all(head.headers[name] == get.headers[name] for name in ("ETag", "Link", "Content-Type"))


def test_preflight(page):
    headers = {"Origin": "https://a.example", "Access-Control-Request-Headers": "authorization"}
    reply = page.get("a", "info.json", headers=headers, method="OPTIONS")
    assert "GET" in reply.headers["Access-Control-Allow-Methods"]
    assert reply.headers["Access-Control-Allow-Headers"] == "authorization"


@pytest.mark.parametrize("path", [TILE, "info.json"])
def test_conditional_requests(page, path):
    first = page.get("a", path)
    tag, date = first.headers["ETag"], first.headers["Last-Modified"]
    put_there = int((page / "a.png").stat().st_ctime)
    assert date == email.utils.formatdate(put_there, usegmt=True)
    assert first.headers["Cache-Control"] == "public, max-age=3600"
    for headers, status in [
        ({"If-None-Match": tag}, 304),
        ({"If-None-Match": f'"other", W/{tag}'}, 304),
        ({"If-None-Match": "*"}, 304),
        ({"If-None-Match": '"other"', "If-Modified-Since": date}, 200),
        ({"If-Modified-Since": date}, 304),
        ({"If-Modified-Since": time.strftime("%A, %d-%b-%y %T GMT", time.gmtime(put_there))}, 304),
        ({"If-Modified-Since": "Fri, 01 Jan 2100 00:00:00 GMT"}, 304),
        ({"If-Modified-Since": "Sat, 08 Sep 2001 00:00:00 GMT"}, 200),
        # Later than the file's date, but the file was put there later still.
        ({"If-Modified-Since": "Fri, 01 Jan 2010 00:00:00 GMT"}, 200),
        ({"If-Modified-Since": "yesterday"}, 200),
    ]:
        reply = page.get("a", path, headers=headers)
        assert (reply.status, reply.headers["ETag"]) == (status, tag), headers
        assert reply.headers["Cache-Control"] == first.headers["Cache-Control"]
        assert reply.body == (b"" if status == 304 else first.body)


@pytest.mark.parametrize("method", ["GET", "HEAD"])
@pytest.mark.parametrize("path", [TILE, "info.json"])
def test_if_match_and_if_unmodified_since(page, path, method):
    first = page.get("a", path)
    tag, date = first.headers["ETag"], first.headers["Last-Modified"]
    earlier = "Sat, 08 Sep 2001 00:00:00 GMT"
    for headers, status in [
        ({"If-Match": tag}, 200),
        ({"If-Match": f'"other", {tag}'}, 200),
        ({"If-Match": "*"}, 200),
        ({"If-Match": '"other"'}, 412),
        ({"If-Match": f"W/{tag}"}, 412),
        ({"If-Match": '"other"', "If-None-Match": tag}, 412),
        ({"If-Match": tag, "If-None-Match": tag}, 304),
        ({"If-Match": tag, "If-Unmodified-Since": earlier}, 200),
        ({"If-Unmodified-Since": earlier}, 412),
        ({"If-Unmodified-Since": date}, 200),
        ({"If-Unmodified-Since": "yesterday"}, 200),
    ]:
        assert page.get("a", path, headers=headers, method=method).status == status, headers


def test_if_match_without_a_tag_and_on_an_error(server):
    assert server.get("/api/books", {"If-Match": '"any"'}).status == 412
    assert server.get("/api/books", {"If-Match": "*"}).status == 200
    assert server.get("/missing", {"If-Match": '"any"'}).status == 404


def test_expect_100_continue(server):
    head = b"POST /healthz HTTP/1.%d\r\nHost: x\r\nExpect: 100-Continue\r\nContent-Length: %d\r\n"
    head += b"Connection: close\r\n\r\n"
    with connect(server) as connection:
        connection.sendall(head % (1, 2))
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.sendall(b"{}")
        assert read_to_end(connection).startswith(b"HTTP/1.1 405")
    assert exchange(server, head % (1, 999_999)).startswith(b"HTTP/1.1 413")
    assert exchange(server, head % (0, 2) + b"{}").startswith(b"HTTP/1.1 405")


@pytest.mark.parametrize(
    ("request_bytes", "status"),
    [
        (b"nonsense\r\n\r\n", 400),
        (b"GET /a b HTTP/1.1\r\nHost: x\r\n\r\n", 400),
        (b"GET /healthz HTTP/1.1\r\nConnection: close\r\n\r\n", 400),
        (b"GET /healthz HTTP/1.1\r\nHost: x\r\nX: " + b"x" * 17_000 + b"\r\n\r\n", 431),
        (b"GET /healthz HTTP/1.1\r\nHost: x\r\n" + b"X: x\r\n" * 100_000 + b"\r\n", 431),
        (b"GET /" + b"x" * 100_000 + b" HTTP/1.1\r\nHost: x\r\n\r\n", 431),
        (b"POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 999999999\r\n\r\n", 413),
    ],
    ids=["nonsense", "space", "no host", "long header", "many headers", "long path", "long body"],
)
def test_malformed_http_is_answered_and_closed(server, request_bytes, status):
    assert exchange(server, request_bytes).startswith(b"HTTP/1.1 %d " % status)


def test_deadlines_on_slow_clients(tmp_path):
    noise(2500, 2500).save(tmp_path / "a.tif")
    deadlines = {f"server_{kind}_timeout_seconds": 1 for kind in ("request", "idle", "send")}
    with Server(tmp_path, **deadlines) as server, contextlib.ExitStack() as stack:
        silent, idle, trickling, stalled = (stack.enter_context(connect(server)) for _ in range(4))
        idle.sendall(HEALTH)
        stalled.sendall(b"GET /iiif/3/a/full/max/0/default.png HTTP/1.1\r\nHost: x\r\n\r\n")
        with contextlib.suppress(ConnectionError):
            for byte in HEALTH:
                trickling.send(bytes([byte]))
                time.sleep(0.1)
        assert read_to_end(trickling) == b""
        assert read_to_end(silent) == b""
        assert read_to_end(idle).endswith(b"ok\n")
        assert stalled.recv(12) == b"HTTP/1.1 200"
        time.sleep(2)
        assert len(read_to_end(stalled)) < 2500 * 2500 * 3


def test_limit_on_connections(tmp_path):
    with Server(tmp_path, server_max_connections=3) as server:
        with contextlib.ExitStack() as stack:
            for _ in range(3):
                connection = stack.enter_context(connect(server))
                connection.sendall(HEALTH)
                assert connection.recv(1000).startswith(b"HTTP/1.1 200")
            refused = server.get("/healthz")
            assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
        time.sleep(0.3)
        assert server.get("/healthz").status == 200


def test_sigterm_finishes_requests_under_way_and_closes_the_rest(tmp_path):
    noise(2500, 2500).save(tmp_path / "a.tif")
    with Server(tmp_path, server_shutdown_timeout_seconds=60) as server:
        with connect(server) as idle, connect(server) as busy:
            busy.sendall(b"GET /iiif/3/a/full/max/0/default.png HTTP/1.1\r\nHost: x\r\n\r\n")
            assert server.get("/healthz").status == 200
            time.sleep(0.1)
            server.process.terminate()
            assert read_to_end(idle) == b""
            with pytest.raises(ConnectionRefusedError):
                connect(server)
            assert read_to_end(busy).endswith(b"IEND\xaeB`\x82")
        assert server.process.wait(10) == 0
