"""Listing, curating and citing."""

import base64
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import unquote

import lxml.html
import pytest

from tests.harness.gallery import DETECT, gallery_of, local, record_of
from tests.harness.pixels import decode
from tests.harness.plates import LOWER, UPPER, plate, share_of

BOX = {"x": 0.1, "y": 0.2, "width": 0.5, "height": 0.25}
NASTY = "</script><b onload=\"x\">{{id}} 50% & } \\input{x} <span size='big'>"


@pytest.fixture
def served(rivers):
    rivers.index(**DETECT)
    with rivers.serve() as server:
        yield server


def draw(server, page=2, **fields):
    page_id = server.books()["rivers"]["pages"][page]["id"]
    return server.post(f"/api/pages/{page_id}/detections", {"bbox": BOX} | fields).json(201)


def patch(server, record, **fields):
    return server.send("PATCH", f"/api/gallery/image/{record['id']}", fields)


def test_order_filters_and_paging(served):
    older = draw(served, description="Le Héron", type="Emblem", gallery_quality=0.1)
    newer = draw(served, featured=None, gallery_quality=0.1)
    items = gallery_of(served, "limit=2")
    assert [item["id"] for item in items[:2]] == [newer["id"], older["id"]]
    confidences = [item["confidence"] for item in items[2:]]
    assert confidences == sorted(confidences, reverse=True)
    assert (
        len({item["id"] for item in items})
        == served.get("/api/gallery?limit=1").json()["total"]
        == 5
    )
    assert (items[1]["bookTitle"], items[1]["author"], items[1]["year"]) == (
        "Rivers",
        "Reed, Ann",
        1851,
    )
    assert (items[1]["pageNumber"], items[1]["detectionIndex"], items[1]["featured"]) == (
        3,
        0,
        True,
    )

    for query in ["q=HERON", "q=her+reed", "type=emblem", "minQuality=1"]:
        assert [item["id"] for item in gallery_of(served, query)] == [older["id"]], query
    assert len(gallery_of(served, f"bookId={older['bookId']}&verified=true&q=rivers&limit=2")) == 5
    assert gallery_of(served, "q=%22+OR+*+nothing") == []
    patch(served, older, featured=False).json()
    assert gallery_of(served, "q=heron") == []
    assert len(served.get(f"/api/pages/{older['pageId']}/detections").json()["items"]) == 2
    assert served.get("/api/gallery/types").json()["types"] == [
        {"type": "illustration", "count": 4}
    ]


def test_image_urls_are_canonical_crops(served):
    record = draw(served)
    assert (
        record["imageUrl"]
        == f"{served.url}iiif/3/{record['pageId']}/100,280,500,350/max/0/default.jpg"
    )
    reply = served.get(record["imageUrl"])
    assert f'<{record["imageUrl"]}>;rel="canonical"' in reply.headers["Link"].replace("; ", ";")
    assert decode(reply.body).size == (500, 350)
    for size in ["width=0.5&height=0.25", "w=0.5&h=0.25"]:
        reply = served.get(f"/api/crop-image?pageId={record['pageId']}&x=0.1&y=0.2&{size}")
        assert reply.headers["Location"] == record["imageUrl"]


def test_content_state_names_the_region(served):
    record = draw(served)
    encoded = record["contentStateUrl"].partition("iiif-content=")[2]
    state = json.loads(unquote(base64.urlsafe_b64decode(encoded + "==").decode()))
    assert state["target"] == {
        "id": f"{record['canvas']}#xywh=100,280,500,350",
        "type": "Canvas",
        "partOf": [{"id": record["manifest"], "type": "Manifest"}],
    }


def test_bad_requests_name_their_fault(served):
    record = draw(served)
    one, add = f"/api/gallery/image/{record['id']}", f"/api/pages/{record['pageId']}/detections"
    for method, path, body, name in [
        ("POST", add, {}, "bbox"),
        ("POST", add, {"bbox": BOX, "colour": 1}, "colour"),
        ("POST", add, {"bbox": BOX | {"x": -0.1}}, "bbox.x"),
        ("POST", add, {"bbox": BOX | {"y": "0.1"}}, "bbox.y"),
        ("POST", add, {"bbox": BOX | {"depth": 1}}, "bbox.depth"),
        ("PATCH", one, {"bbox": BOX | {"width": 0}}, "width"),
        ("PATCH", one, {"bbox": BOX | {"height": 0.9}}, "height"),
        ("PATCH", one, {"bbox": None}, "bbox"),
        ("PATCH", one, {"featured": "yes"}, "featured"),
        ("PATCH", one, {"gallery_quality": 7}, "gallery_quality"),
        ("PATCH", one, {"description": "a\0b"}, "description"),
        ("PATCH", one, {"description": "x" * 2001}, "description"),
        ("PATCH", one, {"id": "other"}, "id"),
        ("PATCH", one, [], "JSON object"),
        ("POST", f"{one}/links", {"label": "x", "uri": "javascript://%0aalert(1)"}, "uri"),
        ("POST", "/api/gallery/sets", {"name": "x", "items": ["nowhere:0"]}, "nowhere"),
        ("POST", "/api/extract-images", {"bookId": record["bookId"], "limit": 0}, "limit"),
        ("POST", "/api/extract-images", {"bookId": record["bookId"], "model": "x"}, "model"),
        ("GET", "/api/gallery?minQuality=good", None, "minQuality"),
        ("GET", "/api/gallery?verified=maybe", None, "verified"),
        ("GET", f"/api/crop-image?pageId={record['pageId']}&x=0&y=0&width=1", None, "height"),
    ]:
        reply = served.send(method, path, body)
        assert (reply.status, name in reply.text) == (400, True), (body, reply.text)
    assert record_of(served, record["id"]) == record
    for path in [
        "/api/gallery/image/x",
        f"{one}0",
        "/gallery/image/" + "x" * 900,
        "/api/gallery?bookId=x",
    ]:
        assert served.get(path).status == 404


def test_every_write_needs_the_token(served):
    record = draw(served)
    one = f"/api/gallery/image/{record['id']}"
    for method, paths in {
        "PATCH": [one, "/api/gallery/sets/x"],
        "DELETE": [
            one,
            f"{one}/notes/1",
            f"{one}/links/1",
            "/api/gallery/sets/x",
            "/api/gallery/sets/x/items/y",
        ],
        "POST": [
            f"{one}/notes",
            f"{one}/links",
            "/api/gallery/sets",
            "/api/extract-images",
            f"/api/pages/{record['pageId']}/detections",
        ],
    }.items():
        for path in paths:
            assert served.get(path, {"Authorization": "Bearer x"}, method, b"{}").status == 401


def test_two_editors_lose_nothing(served):
    record = draw(served)
    changes = [{"description": "Hers"}, {"type": "map"}, {"gallery_quality": 0.95}]
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda change: patch(served, record, **change).json(), changes))
    merged = record_of(served, record["id"])
    assert (merged["description"], merged["type"], merged["gallery_quality"]) == (
        "Hers",
        "map",
        0.95,
    )

    path = f"/api/gallery/image/{record['id']}"
    assert patch(served, record, description="His", revision=record["revision"]).status == 409
    for method in ("PATCH", "DELETE"):
        assert served.send(method, path, {}, {"If-Match": f'"{record["revision"]}"'}).status == 412
    current = {"If-Match": served.get(path).headers["ETag"]}
    changed = served.send("PATCH", path, {"description": "His"}, current).json()
    assert [entry["values"] for entry in changed["history"]] == [{"description": "Hers"}]


def test_what_was_given_with_a_box_is_kept_in_the_history(served):
    changed = patch(served, draw(served, description="Ann's"), description="Bob's").json()
    assert changed["history"][0]["values"] == {"description": "Ann's"}


def test_a_deleted_one_links_to_its_page(served):
    record = draw(served)
    path = f"/gallery/image/{record['id']}"
    served.send("DELETE", f"/api{path}")
    for url in [f"/api{path}", f"/api{path}/similar", path, f"{path}/opengraph-image"]:
        reply = served.get(url)
        assert reply.status == 410
        assert record["pageUrl"] in reply.headers["Link"]
    assert record["pageUrl"] in lxml.html.fromstring(served.get(path).text).xpath("//a/@href")
    assert (
        served.get(record["annotation"]).status == patch(served, record, type="map").status == 410
    )


def test_descriptions_stay_text(served):
    record = draw(served, description=NASTY)
    page = lxml.html.fromstring(served.get(record["url"].replace(":0", "%3A0")).text)
    assert (
        page.xpath("//h1/text()") == page.xpath("//meta[@property='og:title']/@content") == [NASTY]
    )
    assert page.xpath("//b") == []
    schema = json.loads(page.xpath("//script[@type='application/ld+json']/text()")[0])
    assert (schema["name"], schema["contentUrl"]) == (NASTY, record["imageUrl"])
    assert r"50\% \& \textbraceright{} \textbackslash{}input\textbraceleft{}x" in record["bibtex"]
    assert record["bibtex"].count("{") == record["bibtex"].count("}")

    card = decode(served.get(page.xpath("//meta[@property='og:image']/@content")[0]).body)
    assert card.size == (1200, 630)
    # Markup that is not well formed would leave the title out.
    assert card.convert("L").crop((730, 0, 1200, 630)).getextrema()[0] < 50


def test_citations(served):
    record = draw(served, description="A mill")
    url = f"{served.url}gallery/image/{record['id']}"
    assert (
        record["citation"]
        == f"A mill. In Reed, Ann, Rivers (1851), page [3]. doi:10.1000/x_1. {url}"
    )
    assert "author = {Reed, Ann},\n  booktitle = {Rivers},\n  year = {1851}" in record["bibtex"]
    assert record["csl"]["author"] == [{"family": "Reed", "given": "Ann"}]
    assert (record["csl"]["issued"], record["csl"]["URL"]) == ({"date-parts": [[1851]]}, url)
    assert record["book"].items() >= {"title": "Rivers", "year": 1851, "doi": "10.1000/x_1"}.items()


def test_the_same_block_is_found_at_another_scale_on_other_paper(rivers, served):
    rivers.put("other/1.jpg", plate({LOWER: 1, UPPER: 9}, paper=170))
    rivers.index(**DETECT)
    (first,) = (item for item in gallery_of(served, "q=rivers") if item["pageNumber"] == 1)
    best = served.get(f"/api/gallery/image/{first['id']}/similar").json()["items"][0]
    assert (best["bookTitle"], best["detectionIndex"]) == ("other", 1)
    assert best["similarity"] > 0.8
    drawn = draw(served, page=1, bbox=share_of(LOWER))
    patch(served, drawn, bbox=share_of(UPPER)).json()
    best = served.get(f"/api/gallery/image/{drawn['id']}/similar").json()["items"][0]
    assert best["id"] == f"{drawn['pageId']}:0"


@pytest.mark.parametrize("version", [2, 3])
def test_annotations_and_content_search(served, version):
    record = draw(served, description="A grey heron")
    path = f"/api/gallery/image/{record['id']}"
    served.post(f"{path}/notes", {"text": "Cut by a pupil"}).json(201)
    link = {"label": "Ardea", "uri": "HTTPS://example.org/wiki/Héron%20cendré#1%#"}
    (kept,) = served.post(f"{path}/links", link).json(201)["links"]
    assert kept["uri"] == "https://example.org/wiki/H%C3%A9ron%20cendr%C3%A9#1%25%23"

    own, items, target = ("@id", "resources", "on") if version == 2 else ("id", "items", "target")
    manifest = served.get(f"/presentation/{version}/{record['bookId']}/manifest").json()
    canvas = (manifest["sequences"][0]["canvases"] if version == 2 else manifest["items"])[2]
    (reference,) = canvas["otherContent" if version == 2 else "annotations"]
    annotations = served.get(reference[own]).json()[items]
    assert [each[target] for each in annotations] == [
        f"{record['canvas']}#xywh=100,280,500,350"
    ] * 3
    for annotation, word in zip(annotations, ["heron", "pupil", "ardea"], strict=True):
        assert served.get(annotation[own]).json().items() >= annotation.items()
        search = f"/search/{version - 1}/{record['bookId']}?q={word}"
        assert served.get(search).json()[items] == [annotation]
        assert served.get(f"{search}&motivation=painting").json()[items] == []
    assert served.send("DELETE", f"{path}/notes/2").status == 404
    assert served.send("DELETE", f"{path}/notes/1").json()["notes"] == []
    assert served.post(f"{path}/notes", {"text": "Again"}).json(201)["notes"][0]["number"] == 3


def test_a_set_is_a_manifest(served):
    first, second = draw(served, description="A mill"), draw(served)
    made = served.post("/api/gallery/sets", {"name": "Mills", "items": [second["id"]]}).json(201)
    path = local(made["url"])
    for _ in range(2):
        served.post(f"{path}/items", {"id": first["id"]}).json()
    assert served.send("PATCH", path, {"name": "x", "revision": made["revision"]}).status == 409
    served.send("DELETE", f"/api/gallery/image/{second['id']}")

    manifest = served.get(made["manifest"]).json()
    (canvas,) = manifest["items"]
    assert (manifest["label"], canvas["label"]) == (
        {"none": ["Mills"]},
        {"none": ["A mill – Rivers, page [3]"]},
    )
    (painting,) = canvas["items"][0]["items"]
    assert (
        decode(served.get(painting["body"]["id"]).body).size
        == (canvas["width"], canvas["height"])
        == (500, 350)
    )
    for part in (canvas, canvas["items"][0], painting):
        assert served.get(part["id"]).json()["id"] == part["id"]
    assert [each["name"] for each in served.get("/api/gallery/sets").json()["sets"]] == ["Mills"]
    assert served.send("DELETE", f"{path}/items/{first['id']}").json()["items"] == []
    assert served.send("DELETE", path).status == 204
    assert served.get(made["manifest"]).status == 410
