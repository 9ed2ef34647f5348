"""Walks the table of routes, so that a new one cannot forget the check."""

import re
from urllib.parse import quote

import pytest
from openapi_spec_validator import validate

from tests.harness.journal import Journal, Style
from tests.harness.library import eventually
from tests.harness.readers import cookie_of, log_in, password_file, token_for
from tests.harness.review import TEXT, Desk, put_journal

SECRET = "zygote"


@pytest.fixture
def closed(library, tmp_path):
    """A journal with the secret in all that it has, and the ids to ask for it with."""
    put_journal(library, Journal(1, Style(), issues=1, works=2))
    library.index(**TEXT)
    with library.serve(access_password_file=password_file(tmp_path), **TEXT) as server:
        desk = Desk(server)
        page, article = desk.page_ids[1], desk.articles()[0]
        desk.correct(1, 0, f"{SECRET} {SECRET}").json()
        desk.edit(article, title=SECRET).json()
        box = {"x": 0.1, "y": 0.1, "width": 0.5, "height": 0.5}
        fields = {"bbox": box, "description": SECRET, "type": "map"}
        picture = server.post(f"/api/pages/{page}/detections", fields).json(201)["id"]
        server.post(f"/api/gallery/image/{picture}/notes", {"text": SECRET}).json(201)
        made = server.post("/api/gallery/sets", {"name": "Maps", "items": [picture]}).json(201)
        word = desk.get(f"/presentation/3/page/{page}/words")["items"][0]["id"].rpartition("/")[2]
        values = {
            "version": ["2", "3"],
            "edition": ["1", "2"],
            "bookId": [desk.id],
            "pageId": [page],
            "imageId": [page, "heron%2F1", "heron%2F1.jpg", f"{page}~l5000"],
            "illustrationId": [picture],
            "annotation": [picture, f"{picture}.1"],
            "articleId": [article["id"]],
            "range": [article["range"].rpartition("/")[2]],
            "line": [desk.lines(1)[0]["name"]],
            "word": [word],
            "setId": [made["id"]],
            "region": ["full", "0,0,20,20"],
            "size": ["10,"],
            "rotation": ["0"],
            "quality": ["default"],
            "format": ["jpg"],
            "file": ["icon.svg"],
            "folder": ["heron"],
            "collectionId": ["library"],
            "jobId": ["1"],
            "decision": ["1"],
            "number": ["1"],
        }
        yield library, desk, values


def urls_of(pattern, values):
    urls = [pattern]
    for name in re.findall(r"\{(\w+)\}", pattern):
        urls = [url.replace(f"{{{name}}}", quote(v, "%")) for url in urls for v in values[name]]
    return urls


def routes_of(server, method):
    paths = server.get("/api/openapi.json").json()["paths"]
    return [(pattern, each[method]) for pattern, each in paths.items() if method in each]


@pytest.mark.parametrize("is_indexed", [True, False])
def test_no_route_shows_a_closed_book(closed, is_indexed):
    library, desk, values = closed
    server, query = desk.server, "?q=zyg*"
    routes = routes_of(server, "get")
    assert len(routes) > 60
    for pattern, _ in routes:  # Fills every cache.
        for url in urls_of(pattern, values):
            server.get(url + query)
    library.put("heron/book.toml", 'access = "login"')
    if is_indexed:
        library.index(**TEXT)
    for image in values["imageId"]:
        eventually(lambda image=image: server.get(f"/iiif/3/{image}/info.json").status == 401)
    cookie = cookie_of(log_in(server))
    token = token_for(server, cookie)

    told = set()
    for pattern, route in routes:
        guard = route["x-guard"]
        for path in urls_of(pattern, values):
            url = path + query
            allowed, refused = server.get(url, cookie), server.get(url)
            has_secret = SECRET.encode() in allowed.body
            told |= {guard} if has_secret else set()
            for reply in (refused, server.get(url, token)):
                assert SECRET.encode() not in reply.body, url
                assert not re.match(
                    "image/[^s]|application/pdf", reply.headers["Content-Type"] or ""
                )
            if guard in ("readers", "image"):
                assert (allowed.status, refused.status) == (200, 401), url
                assert re.search("private|no-store", refused.headers["Cache-Control"]), url
            if guard in ("described", "filtered"):
                assert (allowed.status, refused.status) == (200, 200), url
            if guard == "anybody":
                assert not has_secret, url
            else:
                assert allowed.headers["Cache-Control"].startswith("private"), url
            if pattern.endswith("/logout"):
                cookie = cookie_of(log_in(server))
                token = token_for(server, cookie)
    assert told == {"readers", "described", "filtered"}

    for url in (
        f"/presentation/3/{values['setId'][0]}/manifest",
        f"/presentation/canvas/{values['illustrationId'][0]}",
    ):
        assert SECRET in server.get(url, cookie).text
        assert SECRET not in server.get(url).text


def test_only_the_operator_changes_anything(closed):
    _, desk, values = closed
    server = desk.server
    cookie = cookie_of(log_in(server))
    for method in ("post", "patch", "delete", "put"):
        for pattern, route in routes_of(server, method):
            if pattern.startswith("/auth/"):
                continue
            assert route["x-guard"] == "operators", pattern
            for url in urls_of(pattern, values):
                assert server.get(url, cookie, method.upper(), b"{}").status == 401, url


def test_the_description_has_each_routes_methods_and_fields(closed):
    _, desk, values = closed
    server = desk.server
    document = server.get("/api/openapi.json").json()
    validate(document)
    for pattern, operations in document["paths"].items():
        url = urls_of(pattern, values)[0]
        allowed = server.get(url, method="OPTIONS").headers["Allow"].lower().split(", ")
        assert set(allowed) - {"head", "options"} == set(operations), pattern
        for method, operation in operations.items():
            body = operation.get("requestBody", {"content": {}})["content"].get("application/json")
            if not body:
                continue
            # The refusal of an unknown field lists those that are known.
            said = server.send(method.upper(), url, {"?": 1})
            assert said.status == 400, pattern
            assert all(field in said.text for field in body["schema"]["properties"]), said.text
