import pytest
from PIL import Image

from tests.harness.server import Server

FORWARDED = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "library.example"}


@pytest.fixture
def library(tmp_path):
    Image.new("L", (9, 9)).save(tmp_path / "a.png")
    return tmp_path


def base_seen(server, headers, prefix=""):
    """The start of every address that the server writes, which must all agree."""
    service = f"{prefix}/iiif/3/a.png"
    written = [
        server.get(f"{service}/info.json", headers).json()["id"],
        server.get(service, headers).headers["Location"],
        server.get(f"{service}/full/max/0/default.jpg", headers).headers["Link"][1:],
        server.get(f"{prefix}/api/images", headers).json()["images"][0]["service"],
    ]
    (base,) = {url.split("/iiif/3/a.png")[0] for url in written}
    return base


def test_forwarded_headers_of_strangers_are_ignored(library):
    with Server(library, server_trusted_proxies="10.0.0.0/8, ::1") as server:
        assert base_seen(server, FORWARDED | {"Host": "inner:81"}) == "http://inner:81"
        assert server.get("/iiif/3/a/info.json", {"Host": 'x"><b>'}).status == 400


def test_forwarded_headers_of_a_trusted_proxy(library):
    cases = [
        (FORWARDED, "https://library.example"),
        (FORWARDED | {"X-Forwarded-Port": "443"}, "https://library.example"),
        (
            FORWARDED | {"X-Forwarded-Port": "8443", "X-Forwarded-Prefix": "/x/"},
            "https://library.example:8443/x",
        ),
        ({"X-Forwarded-Host": "forged.example, library.example"}, "http://library.example"),
        (
            {"Forwarded": 'for=1.2.3.4;proto=https;host="library.example:444"'},
            "https://library.example:444",
        ),
    ]
    with Server(library, server_trusted_proxies="127.0.0.0/8") as server:
        for headers, expected in cases:
            assert base_seen(server, headers) == expected


@pytest.mark.parametrize(
    ("public_url", "prefix", "expected"),
    [
        ("https://example.org/scans/", "", "https://example.org/scans"),
        ("https://example.org/scans", "/scans", "https://example.org/scans"),
        ("https://example.org", "/scans", "https://example.org/scans"),
        ("", "/scans", "http://inner/scans"),
    ],
)
def test_public_url_and_prefix(library, public_url, prefix, expected):
    with Server(library, server_public_url=public_url, server_prefix=prefix) as server:
        assert base_seen(server, FORWARDED | {"Host": "inner"}, prefix) == expected
        assert server.url.endswith(f"{prefix}/")
        for path in ("/healthz", f"{prefix}/healthz", f"{prefix}/", f"{prefix}/assets/main.js"):
            assert server.get(path).status == 200
        if prefix:
            assert server.get(prefix, {"Host": "inner"}).headers["Location"] == f"{expected}/"
            assert server.get("/iiif/3/a/info.json").status == 404
            assert server.get(f"{prefix}x/iiif/3/a/info.json").status == 404
