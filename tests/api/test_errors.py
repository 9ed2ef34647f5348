"""Whoever accepts JSON gets errors as JSON, and everybody else gets a sentence or a page."""

import re

import pytest

from tests.api.checked_api import operations_in
from tests.harness.plates import UPPER, share_of

JSON = {"Accept": "application/json"}
BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
IMAGE = "/iiif/3/rivers%2F2.jpg"


def varies_by_accept(reply):
    return "Accept" in re.split(", *", ",".join(reply.headers.get_all("Vary", [])))


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/nowhere", {}, 404),
        ("GET", "/assets/nothing.js", {}, 404),
        ("GET", "/api/books/nothing", {}, 404),
        ("GET", "/api/books?limit=0", {}, 400),
        ("GET", "/api/books/%zz", {}, 400),
        ("PUT", "/api/books", {}, 405),
        ("POST", "/api/jobs", {}, 401),
        ("POST", "/api/jobs", {"Content-Length": "999999999"}, 413),
        ("GET", "/presentation/3/nothing/manifest", {}, 404),
        ("GET", "/iiif/3/nothing.jpg/info.json", {}, 404),
        ("GET", f"{IMAGE}/full/0,/0/default.jpg", {}, 400),
        ("GET", f"{IMAGE}/full/max/0/default.jpg", {"If-Match": '"other"'}, 412),
        ("GET", "/iiif/3/rivers%2F3.jpg/info.json", {}, 500),
        ("GET", "/iiif/3/vault%2Fclosed%2F1.jpg/full/max/0/default.jpg", {}, 401),
    ],
)
def test_the_same_sentence_comes_as_text_or_as_json(site, method, path, headers, status):
    plain, parsed = (site.get(path, headers | accept, method) for accept in ({}, JSON))
    assert (plain.status, plain.headers.get_content_type()) == (status, "text/plain")
    assert parsed.headers.get_all("Content-Type") == ["application/json"]
    assert parsed.json(status) == {"error": plain.text.removesuffix("\n")}
    for name in ("Allow", "WWW-Authenticate", "Cache-Control", "Vary"):
        assert parsed.headers[name] == plain.headers[name]
    assert varies_by_accept(plain)


@pytest.mark.parametrize(
    ("accept", "is_json"),
    [
        ("application/json, text/plain, */*", True),
        ('application/ld+json;profile="http://iiif.io/api/image/3/context.json"', True),
        ("text/plain;q=0.5, Application/JSON", True),
        ("*/*", False),
        ("image/webp,image/*,*/*;q=0.8", False),
        (BROWSER["Accept"], False),
        ("text/html, application/json;q=0.9", False),
        ("application/json;q=0", False),
    ],
)
def test_what_counts_as_accepting_json(site, accept, is_json):
    media_type = site.get("/nowhere", {"Accept": accept}).headers.get_content_type()
    assert media_type == ("application/json" if is_json else "text/plain")


def test_a_page_that_refuses_people_is_json_for_programs(api, site):
    books = site.books()
    page = books["rivers"]["pages"][1]["id"]
    deleted = api("addIllustration", {"bbox": share_of(UPPER)}, pageId=page)["id"]
    api("deleteIllustration", illustrationId=deleted)
    for method, path, body, status, named in [
        ("GET", f"/review/{books['vault/closed']['id']}", None, 401, "/auth/2/login"),
        ("GET", "/gallery/image/nothing:0", None, 404, "nothing"),
        ("GET", f"/gallery/image/{deleted}", None, 410, "deleted"),
        ("POST", "/auth/2/login", b"name=nobody&password=x", 403, "password is wrong"),
    ]:
        shown, parsed = (site.get(path, accept, method, body) for accept in (BROWSER, JSON))
        assert (shown.status, shown.headers.get_content_type()) == (status, "text/html")
        assert named in parsed.json(status)["error"]
        assert varies_by_accept(shown)
        assert varies_by_accept(parsed)


def test_every_route_with_an_id_refuses_an_unknown_one_as_it_declares(api, site, document):
    usable = {"version": "3", "edition": "2", "region": "full", "size": "max", "rotation": "0"}
    usable |= {"quality": "default", "format": "jpg"}
    refused = 0
    for method, pattern, operation in operations_in(document):
        url = re.sub(r"\{(\w+)\}", lambda name: usable.get(name[1], "nothing"), pattern)
        if "nothing" not in url:
            continue
        for caller in ({}, api.operator):
            reply = site.get(url, caller | JSON, method)
            assert reply.status in (400, 401, 404), url
            assert api.check(operation["operationId"], reply)["error"], url
            refused += 1
    assert refused > 100


def test_routes_that_have_always_answered_in_json_still_do(site):
    for path in ("/api/gallery?limit=0", "/api/review?limit=0", "/api/search"):
        assert site.get(path).json(400)["error"]
