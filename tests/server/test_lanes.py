"""No request stops the others. Work is held still by a lock or by the bucket, never timed."""

import contextlib
import fcntl
import hashlib
import select
import threading

import pytest

from tests.harness.bucket import BucketLibrary
from tests.harness.library import eventually, scan
from tests.harness.printing import alto, typeset

SEARCH = "/api/search?q=heron"
TILE = "/iiif/3/a%2F1/full/max/0/default.jpg"
PROXY = {"server_trusted_proxies": "127.0.0.1"}


def with_book(library):
    library.put_book("a", range(2), (400, 300))
    for number in (1, 2):
        library.put(f"a/{number}.xml", alto(typeset(f"heron {number}")))
    library.index(text_sources="supplied")
    return library


@pytest.fixture
def in_bucket(bucket, tmp_path):
    return with_book(BucketLibrary(bucket, tmp_path / "library", tmp_path / "state"))


@contextlib.contextmanager
def searches_held(library):
    """A server takes this lock when it opens the search index."""
    with (library.state / "locks").open("w") as locks:
        fcntl.lockf(locks, fcntl.LOCK_EX, 1, int(hashlib.sha256(b"search").hexdigest()[:15], 16))
        yield


@contextlib.contextmanager
def objects_held(bucket, folder):
    """Yields an event that is set once a request for one of them is held."""
    is_asked, is_over = threading.Event(), threading.Event()

    def hold(call):
        if f"/{folder}/" in call.key + call.query.get("prefix", ""):
            is_asked.set()
            is_over.wait()

    bucket.meddle = hold
    try:
        yield is_asked
    finally:
        is_over.set()


def send(server, path, address=None):
    connection = server.connect()
    connection.timeout = 20
    connection.request("GET", path, headers={"X-Forwarded-For": address} if address else {})
    return connection


def status_of(connection):
    with contextlib.closing(connection):
        return connection.getresponse().status


def unanswered(connections):
    return not select.select([each.sock for each in connections], [], [], 0)[0]


def load_of(server, lane):
    running, waiting = (server.metric(f'lane_{n}{{lane="{lane}"}}') for n in ("running", "waiting"))
    return running, waiting


def test_tiles_probes_and_documents_pass_searches(library):
    with with_book(library).serve() as server:
        manifest = server.books()["a"]["manifest"]
        with searches_held(library):
            crowd = [send(server, SEARCH) for _ in range(40)]
            for path in (TILE, "/readyz", manifest):
                assert status_of(send(server, path)) == 200
            assert unanswered(crowd)
        assert {status_of(each) for each in crowd} == {200}


def test_tiles_probes_and_other_addresses_pass_documents(in_bucket):
    with in_bucket.serve(**PROXY) as server:
        book = server.books()["a"]
        with objects_held(in_bucket.bucket, "ocr") as is_asked:
            crowd = [send(server, f"/text/{book['pages'][0]['id']}/page.txt") for _ in range(80)]
            assert is_asked.wait(20)
            for path in (TILE, "/readyz"):
                assert status_of(send(server, path)) == 200
            assert status_of(send(server, book["manifest"], "10.0.0.2")) == 200
            assert unanswered(crowd)
        assert {status_of(each) for each in crowd} == {200}


def test_searches_stop_when_their_clients_leave(library):
    with with_book(library).serve(work_threads=1) as server, searches_held(library):
        crowd = [send(server, SEARCH) for _ in range(5)]
        eventually(lambda: load_of(server, "searches") == (1, 4))
        for each in crowd:
            each.close()
        eventually(lambda: load_of(server, "searches") == (0, 0), 20)


def test_work_past_its_deadline_is_refused_and_stops_whether_it_runs_or_waits(library):
    with with_book(library).serve(work_threads=1, server_work_timeout_seconds=1) as server:
        with searches_held(library):
            crowd = [send(server, SEARCH) for _ in range(3)]
            for each in crowd:
                reply = each.getresponse()
                assert (reply.status, reply.headers["Retry-After"]) == (503, "1")
                assert b"within 1 s" in reply.read()
            eventually(lambda: load_of(server, "searches") == (0, 0), 20)
        assert "server.work_timeout_seconds" in server.log
        crowd[0].request("GET", "/healthz")
        assert crowd[0].getresponse().read() == b"ok\n"


def test_a_change_that_has_begun_outlasts_the_deadline(in_bucket):
    box = {"bbox": {"x": 0.1, "y": 0.1, "width": 0.5, "height": 0.5}}
    with in_bucket.serve(server_work_timeout_seconds=1) as server:
        page = server.books()["a"]["pages"][0]["id"]
        replies = []
        editor = threading.Thread(
            target=lambda: replies.append(server.post(f"/api/pages/{page}/detections", box))
        )
        with objects_held(in_bucket.bucket, "tiles") as is_asked, searches_held(in_bucket):
            editor.start()
            assert is_asked.wait(20)
            # Two deadlines pass meanwhile.
            assert [server.get(SEARCH).status for _ in range(2)] == [503, 503]
        editor.join()
        assert replies[0].status == 201


def test_shutdown_ends_searches(library):
    with (
        with_book(library).serve(server_shutdown_timeout_seconds=0) as server,
        searches_held(library),
        contextlib.closing(send(server, SEARCH)),
    ):
        eventually(lambda: load_of(server, "searches") == (1, 0))
        server.process.terminate()
        assert server.process.wait(20) == 0


@pytest.mark.parametrize(
    ("proxies", "first", "second", "are_two_clients"),
    [
        ("127.0.0.1", "192.0.2.1", "192.0.2.2", True),
        ("127.0.0.1", "192.0.2.1:1000", "192.0.2.1:2000", False),
        ("127.0.0.1", "192.0.2.1", "::ffff:192.0.2.1", False),
        ("127.0.0.1", "2001:db8:0:1::1", "2001:db8:0:2::1", True),
        ("127.0.0.1", "2001:db8:0:1::1", "[2001:DB8:0:1:f::2]:4711", False),
        ("127.0.0.1", "192.0.2.7, 192.0.2.1", "192.0.2.8, 192.0.2.1", False),
        ("127.0.0.1, 10.0.0.1", "192.0.2.7, 10.0.0.1:80", "192.0.2.8, 10.0.0.1:80", True),
        ("", "192.0.2.1", "192.0.2.2", False),
    ],
)
def test_one_client_leaves_a_slot_to_others(library, proxies, first, second, are_two_clients):
    with library.serve(work_threads=1, server_trusted_proxies=proxies) as server:
        with searches_held(library):
            crowd = [send(server, SEARCH, first) for _ in range(4)]
            eventually(lambda: load_of(server, "searches") == (1, 3))
            crowd.append(send(server, SEARCH, second))
            expected = (2, 3) if are_two_clients else (1, 4)
            eventually(lambda: load_of(server, "searches") == expected, 10)
        assert {status_of(each) for each in crowd} == {200}


def test_a_pdf_that_waits_for_the_bucket_holds_no_connection_up(in_bucket):
    with in_bucket.serve() as server:
        url = f"/text/{server.books()['a']['id']}/book.pdf"
        whole = server.get(url).body
        with objects_held(in_bucket.bucket, "tiles") as is_asked:
            download = send(server, url)
            assert is_asked.wait(20)
            # Connections go to the I/O threads in turn, so these reach every one.
            assert {status_of(send(server, "/healthz")) for _ in range(64)} == {200}
        assert download.getresponse().read() == whole


def test_a_short_book_passes_long_ones(library):
    page = library.put("long/0.jpg", scan(1, (2000, 2000)))
    for number in range(1, 1000):
        page.with_stem(str(number)).hardlink_to(page)
    library.put_book("short", range(2))
    library.run("index", library.folder, "--steps", "text", packs_tiles="false")
    with library.serve() as server:
        books = {name: f"/text/{book['id']}/book" for name, book in server.books().items()}
        downloads = [send(server, books["long"] + ".pdf") for _ in range(2)]
        eventually(lambda: sum(load_of(server, "whole books")) == 2)
        assert [server.get(books["short"] + kind).status for kind in (".txt", ".pdf")] == [200] * 2
        assert unanswered(downloads)
        for each in downloads:
            each.close()
