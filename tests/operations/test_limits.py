"""The limits in docs/limits.md refuse with their cause, under a memory cap."""

import json
import resource
import struct
import subprocess
import zlib

import pytest

from tests.harness.library import scan, zipped
from tests.harness.printing import alto, hocr, hocr_page, typeset
from tests.harness.server import PROGRAM

pytestmark = pytest.mark.memory
CAPPED = {"index_task_memory_mb": 300, "text_sources": "supplied"}


@pytest.fixture
def capped(library):
    library.put_book("b", range(1))
    library.index()
    with library.serve() as server:
        resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (700 << 20,) * 2)
        yield server
        assert server.get("/iiif/3/b%2F1/full/max/0/default.jpg").status == 200


@pytest.mark.parametrize(
    ("path", "status", "named"),
    [
        ("/iiif/3/b%2F1/full/%5E20000,20000/0/default.jpg", 400, "128000000"),
        ("/iiif/3/b%2F1/full/%5E17000,10/0/default.webp", 400, "16383"),
        ("/api/search?q=" + "a+" * 64, 200, "hits"),
        ("/api/search?q=" + "a+" * 65, 400, "more than 64 words"),
        ("/api/search?q=" + "a" * 15_000, 200, "hits"),
        ("/api/search?q=" + "a" * 17_000, 431, "too long"),
        ("/api/books?limit=1001", 400, "1000"),
    ],
    ids=range(7),
)
def test_of_requests(capped, path, status, named):
    reply = capped.get(path)
    assert (reply.status, named in reply.text) == (status, True), reply.text


def test_of_bodies(capped):
    said = capped.get("/api/jobs", {"Content-Length": str(10**12)}, "POST")
    assert (said.status, "too long" in said.text) == (413, True)
    deep = json.loads("[" * 500 + "]" * 500)
    assert "nested too deeply" in capped.post("/api/jobs", {"type": deep}).text


def test_of_pixels(library, capped):
    small = scan(1, kind="PNG")
    header = b"IHDR" + struct.pack(">II", 900_000, 900_000) + small[24:29]
    library.put(
        "huge.png", small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]
    )
    assert "900000 x 900000 pixels" in capped.get("/iiif/3/huge/info.json").text


def test_of_pages(library):
    library.put("many.zip", zipped({f"{number}.jpg": b"" for number in range(100_001)}))
    assert "many.zip: it has more than 100000 pages" in library.index(code=1, **CAPPED)


@pytest.mark.parametrize(
    ("name", "make", "named"),
    [
        (
            "1.xml",
            lambda: alto(typeset("a")).replace("<Layout>", "<Layout>" + "<a>" * 10**6),
            "depth",
        ),
        (
            "1.hocr",
            lambda: hocr([hocr_page(typeset("a")).replace("<span", "<div>" * 10**6 + "<span", 1)]),
            "nested too deeply",
        ),
        ("1.txt", lambda: "a " * 200_001, "more than 200000 words"),
    ],
    ids=["xml", "html", "words"],
)
def test_of_ocr_files(library, name, make, named):
    library.put_book("b", range(1))
    library.put(f"b/{name}", make())
    assert named in library.index(code=1, **CAPPED)


def test_of_manifests(tmp_path):
    (file := tmp_path / "manifest.json").write_text('{"a":' * 10**6)
    command = ["prlimit", f"--data={300 << 20}", PROGRAM, "manifest", file]
    assert (
        "nested too deeply"
        in subprocess.run(command, capture_output=True, text=True, check=False).stderr
    )
