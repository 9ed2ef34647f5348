"""Two people who review one book do not overwrite each other."""

import json

import pytest

from tests.harness.library import eventually, scan
from tests.harness.review import TEXT, Desk, json_in, pack_of


def edit_named(desk, kind):
    """The address that tells the revision, and a request that changes it."""
    page = f"/api/pages/{desk.page_ids[1]}"
    article = f"{desk.url}/articles/{desk.articles()[1]['id']}"
    return {
        "line": (f"{page}/lines", "PATCH", f"{page}/lines/{desk.lines(1)[6]['name']}", "text"),
        "page": (page, "PATCH", page, "label"),
        "article": (article, "PATCH", article, "title"),
    }[kind]


@pytest.mark.parametrize("kind", ["line", "page", "article"])
def test_a_stale_edit_is_refused(desk, kind):
    shown, method, url, field = edit_named(desk, kind)
    reply = desk.server.get(shown)
    seen = {"If-Match": reply.headers["ETag"]}
    first = desk.server.send(method, url, {field: "first"}, seen)
    assert first.headers["ETag"] == f'"{first.json()["revision"]}"' != seen["If-Match"]

    url = edit_named(desk, kind)[2]
    assert "meanwhile" in desk.server.send(method, url, {field: "second"}, seen).json(412)["error"]
    in_body = {field: "second", "revision": reply.json()["revision"]}
    assert desk.server.send(method, url, in_body).status == 409
    assert len(desk.decisions()) == 1
    current = {"If-Match": first.headers["ETag"]}
    assert desk.server.send(method, url, {field: "second"}, current).status == 200


def test_the_whole_review_has_a_revision_too(desk):
    seen = {"If-Match": desk.server.get(f"{desk.url}/review").headers["ETag"]}
    article = desk.articles()[1]
    desk.edit(article, title="Renamed").json()
    for method, url, body in [
        ("PATCH", "review", {"signed_off": True}),
        ("POST", "articles", desk.place(4, 9)),
        ("POST", "decisions/1/undo", None),
        ("POST", f"articles/{article['id']}/merge", None),
    ]:
        assert desk.server.send(method, f"{desk.url}/{url}", body, seen).status == 412
    assert len(desk.decisions()) == 1


def test_other_pages_and_the_indexer_are_not_in_the_way(indexed, desk):
    url = f"/api/pages/{desk.page_ids[1]}"
    seen = {"If-Match": desk.server.get(url).headers["ETag"]}
    desk.set(2, label="two").json()
    indexed.index(**TEXT)
    assert desk.server.send("PATCH", url, {"label": "one"}, seen).status == 200


def test_a_long_books_pack_gathers_edits(library):
    image = scan(1, (20, 20))
    for number in range(1000):
        library.put(f"long/{number}.jpg", image + b"%d" % number)
    library.put("long/0.txt", "a heron")
    supplied = TEXT | {"text_sources": "supplied"}
    library.run("index", library.folder, "--steps", "text", **supplied)
    library.index(**supplied)
    manifest = pack_of(library) / "manifest.json"
    with library.serve(indexes=True, **supplied) as server:
        desk = Desk(server)
        desk.correct(0, 0, "an egret").json()
        for _ in range(2):  # The second scan follows the sealing after the first.
            job = server.post("/api/jobs", {"type": "scan"}).json(202)["id"]
            eventually(lambda job=job: desk.get(f"/api/jobs/{job}")["status"] == "done")
        assert len(desk.hits("egret")) == 1
        assert json_in(manifest)["pages"][0]["corrections"] == []
        library.index(**supplied)
    assert "an egret" in json.dumps(json_in(manifest)["pages"][0]["corrections"])
