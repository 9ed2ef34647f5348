"""Under a limit on memory, a reply is either made or refused before any of it is."""

import gzip
import io
import json
import random
import re
import resource
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image

from tests.harness.library import Library, scan
from tests.harness.pixels import decode
from tests.harness.printing import Word, alto
from tests.operations.limited import serve_under

pytestmark = pytest.mark.memory
MB = 1 << 20
CAPS = [f"--data={700 * MB}", f"--as={700 * MB}"]
WORDS = 200_000
REFUSAL = re.compile(
    r"takes about (\d+) MB of memory, and the server can spare (\d+) MB within its"
)


def status_mb(server, name):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(rf"{name}:\s*(\d+)", status)[1]) / 1024


def leave_room(server, room_mb):
    limit = int((status_mb(server, "VmData") + room_mb) * MB)
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (limit, resource.RLIM_INFINITY))


@pytest.mark.parametrize(
    ("cap", "path"),
    [
        (f"--data={2800 * MB}", "%5E16000,8000/45/default.gif"),
        (f"--as={2800 * MB}", "%5E16000,8000/45/default.gif"),
        *((cap, f"%5E16000,8000/0/default.{kind}") for cap in CAPS for kind in ("gif", "webp")),
    ],
)
def test_an_image_that_cannot_be_afforded_is_refused_at_once(library, cap, path):
    library.put_book("b", range(1))
    with serve_under(cap, library) as server:
        reply = server.get(f"/iiif/3/b%2F1/full/{path}")
        assert (reply.status, bool(REFUSAL.search(reply.text))) == (400, True), reply.text
        assert status_mb(server, "VmHWM") < 100
        for kind in ("gif", "webp", "jp2"):
            assert server.get(f"/iiif/3/b%2F1/full/%5E900,/45/default.{kind}").status == 200


@pytest.mark.parametrize("cap", CAPS)
def test_the_largest_jpeg_is_made(library, cap):
    library.put_book("b", range(1))
    with serve_under(cap, library) as server:
        reply = server.get("/iiif/3/b%2F1/full/%5E16000,8000/0/gray.jpg")
        assert decode(reply.body).size == (16000, 8000)


@pytest.fixture(scope="module")
def noise(tmp_path_factory):
    """What encoders find hardest."""
    folder = tmp_path_factory.mktemp("noise")
    library = Library(folder / "library", folder / "state")
    for mode in ("RGB", "RGBA"):
        pixels = random.Random(1).randbytes(1500 * 1500 * len(mode))
        Image.frombytes(mode, (1500, 1500), pixels).save(library / f"{mode}.tif")
    return library


@pytest.mark.parametrize(
    "path",
    [
        "RGB/full/max/0/default.gif",
        "RGB/full/1000,/45/default.gif",
        "RGB/full/max/0/default.webp",
        "RGBA/full/max/0/default.webp",
        "RGB/full/max/0/bitonal.webp",
        "RGB/full/%5E30000,100/0/default.jp2",
        "RGB/full/%5E500000,20/0/default.png",
        "RGB/full/%5E500000,20/0/default.tif",
        "RGB/full/%5E20,500000/0/default.png",
        "RGB/full/%5E60000,100/0.1/default.jpg",
    ],
)
def test_an_image_takes_no_more_than_a_refusal_says(noise, path):
    with noise.serve() as server:
        name = path.partition("/")[0]
        for region in ("0,0,9,9/max", "full/9,"):
            assert server.get(f"/iiif/3/{name}/{region}/0/default.png").status == 200
        leave_room(server, 8)
        said_mb = int(REFUSAL.search(server.get(f"/iiif/3/{path}").text)[1])
        leave_room(server, 4000)
        before = status_mb(server, "VmSize")
        assert server.get(f"/iiif/3/{path}").status == 200
        assert status_mb(server, "VmPeak") - before < said_mb


def test_images_that_fit_only_one_at_a_time_take_turns(noise):
    with noise.serve(work_memory_mb=4000, work_threads=4) as server:
        assert server.get("/iiif/3/RGB/full/9,/0/default.png").status == 200
        leave_room(server, 8)
        path = "/iiif/3/RGB/full/{},/0/default.gif"
        said_mb = int(REFUSAL.search(server.get(path.format(1400)).text)[1])
        leave_room(server, 2.4 * said_mb)
        with ThreadPoolExecutor(4) as pool:
            replies = list(pool.map(server.get, map(path.format, range(1396, 1400))))
        assert [reply.status for reply in replies] == [200] * 4


def test_a_master_that_is_too_large_to_decode_is_not_called_damaged(library):
    jpeg = io.BytesIO()
    Image.new("L", (8000, 8000), 200).save(jpeg, "JPEG", progressive=True)
    library.put("a.jpg", jpeg.getvalue())
    path = "/iiif/3/a/full/100,/0/default.jpg"
    with library.serve() as server:
        leave_room(server, 100)
        reply = server.get(path)
        assert (reply.status, bool(REFUSAL.search(reply.text))) == (400, True), reply.text
        leave_room(server, 400)
        assert server.get(path).status == 200


def test_the_caches_shrink_to_fit(library):
    library.put_book("b", range(1))
    with serve_under(CAPS[0], library, cache_replies_mb=4000) as server:
        assert int(re.search(r"cache.replies_mb is lowered to (\d+)", server.log)[1]) < 700 / 3


@pytest.fixture(scope="module")
def full_page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("words")
    library = Library(folder / "library", folder / "state")
    lines = [
        [Word(f"w{x}", (3 * x, y, 3 * x + 2, y + 1)) for x in range(400)]
        for y in range(WORDS // 400)
    ]
    library.put("b/1.jpg", scan(1, (1200, 800)))
    library.put("b/1.xml", alto(lines))
    library.index(text_sources="supplied")
    book = library.books()["b"]
    assert book["pages"][0]["text"]["words"] == WORDS
    return library, book["id"], book["pages"][0]["id"]


@pytest.mark.parametrize("cap", CAPS)
def test_every_route_serves_the_fullest_page(full_page, cap):
    library, book, page = full_page
    counted = {
        f"/presentation/3/page/{page}/words": (b'"textGranularity"', WORDS),
        f"/presentation/2/page/{page}/lines?granularity=word": (b'"textGranularity"', WORDS),
        f"/presentation/3/page/{page}/lines": (b"w399", 500),
        f"/presentation/3/page/{page}/words/1197,499,2,1": (b"w399", 1),
        f"/presentation/3/page/{page}/lines/0,499,1199,1": (b"w399", 1),
        f"/text/{page}/alto.xml": (b"<String ", WORDS),
        f"/text/{page}/hocr.html": (b'class="ocrx_word"', WORDS),
        f"/text/{page}/page.txt": (b"w", WORDS),
        f"/text/{book}/book.txt": (b"w", WORDS),
        f"/text/{book}/book.pdf": (b"%%EOF", 1),
        f"/api/pages/{page}/lines": (b"w399", 500),
        f"/search/1/{book}/autocomplete?q=w399": (b'"count":500', 1),
        f"/search/1/{book}?q=w399": (b"search:Hit", 500),
        f"/search/2/{book}?q=w399": (b"contextualizing", 500),
        "/api/search?q=w*": (b'"hitsOnPage":200000', 1),
    }
    with serve_under(cap, library) as server:
        for path, (mark, count) in counted.items():
            reply = server.get(path)
            assert (reply.status, reply.body.count(mark)) == (200, count), (path, reply.body[:200])


def test_many_readers_of_the_fullest_page_and_none_holds_memory(full_page):
    library, _, page = full_page
    paths = [f"/presentation/3/page/{page}/words", f"/text/{page}/hocr.html"] * 4
    with serve_under(CAPS[0], library) as server:
        connections = [server.connect() for _ in paths]
        for connection, path in zip(connections, paths, strict=True):
            connection.request("GET", path)
        unread = [connection.getresponse() for connection in connections]
        assert [reply.status for reply in unread] == [200] * len(paths)
        assert status_mb(server, "RssAnon") < 200  # The eight replies have about 350 MB.
        packed = server.get(paths[0], {"Accept-Encoding": "gzip"})
        plain = unread[0].read()
        assert gzip.decompress(packed.body) == plain
        assert len(json.loads(plain)["items"]) == WORDS
        for connection in connections:
            connection.close()


def test_text_that_cannot_be_afforded_is_not_called_damaged(full_page):
    library, book, page = full_page
    with library.serve() as server:
        leave_room(server, 40)
        for path in (f"/presentation/3/page/{page}/words", f"/search/2/{book}?q=w*"):
            reply = server.get(path)
            assert (reply.status, bool(REFUSAL.search(reply.text))) == (400, True), reply.text
        leave_room(server, 500)
        assert server.get(f"/text/{page}/page.txt").status == 200
        reply = server.get(f"/search/2/{book}?q=w*")
        assert reply.status == 200 or REFUSAL.search(reply.text), reply.text
