"""What the library's files say reaches manifests, collections and the API."""

import pytest

from tests.harness.descriptions import LOGO, fill
from tests.harness.library import Library


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("state"))
    fill(library)
    library.index()
    with library.serve() as served:
        yield served


def manifest_of(server, path, version):
    return server.get(f"/presentation/{version}/{server.books()[path]['id']}/manifest").json()


def test_a_description_reaches_version_3(server):
    manifest = manifest_of(server, "herbal", 3)
    assert manifest["label"] == {"de": ["Kräuterbuch"], "en": ["Herbal"]}
    assert manifest["summary"] == {"en": ["<span>With &lt;500 woodcuts.</span>"]}
    assert manifest["requiredStatement"]["value"] == {"de": ["Stadt"], "en": ["Town"]}
    assert manifest["navDate"] == "1543-01-01T00:00:00Z"
    assert {
        "label": {"de": ["Einband"], "en": ["Binding"]},
        "value": {"de": ["Leder"], "en": ["Leather"]},
    } in manifest["metadata"]
    plain = {
        entry["label"]["none"][0]: entry["value"]["none"]
        for entry in manifest["metadata"]
        if "none" in entry["label"]
    }
    assert plain["Subject"] == ["Botany", "Medicine"]
    assert (plain["Date"], plain["Shelfmark"], plain["Place"]) == (["c. 1543"], ["A 12"], ["Basel"])
    assert manifest["homepage"][0]["label"] == manifest["label"]
    assert manifest["seeAlso"][0]["format"] == "text/xml"
    assert manifest["provider"][0]["logo"] == [{"id": LOGO, "type": "Image"}]
    assert manifest["navPlace"]["features"][0]["geometry"]["coordinates"] == [7.59, 47.56]
    assert "navplace" in manifest["@context"][0]


def test_a_description_reaches_version_2(server):
    manifest = manifest_of(server, "herbal", 2)
    assert manifest["label"][1] == {"@value": "Herbal", "@language": "en"}
    assert manifest["description"]["@language"] == "en"
    assert manifest["attribution"][0] == {"@value": "Stadt", "@language": "de"}
    assert (manifest["navDate"], manifest["logo"]) == ("1543-01-01T00:00:00Z", LOGO)
    assert [link["@id"] for link in manifest["related"] + manifest["seeAlso"]] == [
        "https://example.org/herbal",
        "https://example.org/",
        "https://example.org/herbal.xml",
    ]
    assert {"label": "Location", "value": "Basel (47.56, 7.59)"} in manifest["metadata"]


def test_a_description_reaches_the_api(server):
    book = server.books()["herbal"]
    assert (book["title"], book["date"], book["collection"]) == ("Kräuterbuch", "1543~", None)
    assert book["description"]["title"][1] == {"language": "en", "text": "Herbal"}
    assert book["description"]["navPlaces"][0]["latitude"] == 47.56
    assert book["layout"]


def test_folios_get_fillers_whose_ids_answer(server):
    manifest = manifest_of(server, "herbal", 3)
    canvases = manifest["items"]
    assert [(each["label"]["none"][0], each.get("behavior")) for each in canvases] == [
        ("Chart", ["non-paged"]),
        ("[no image]", ["non-paged"]),
        ("Cover", None),
        ("[no image]", None),
        ("1r", None),
        ("Map", ["non-paged"]),
        ("[no image]", ["non-paged"]),
        ("1v", None),
    ]
    old = manifest_of(server, "herbal", 2)["sequences"][0]["canvases"]
    assert [each["@id"] for each in old] == [each["id"] for each in canvases]
    assert old[5]["viewingHint"] == "non-paged"
    for filler in (canvases[1], canvases[3]):
        annotation = filler["items"][0]["items"][0]
        for part in (filler, filler["items"][0], annotation):
            assert server.get(part["id"]).json().items() >= part.items()
        assert server.get(annotation["body"]["id"]).headers["Content-Type"] == "image/png"


def test_the_cover_follows_a_reviewers_decision(library):
    library.put_book("shelf/a", range(3))
    library.index()
    with library.serve() as server:
        pages = [page["id"] for page in server.books()["shelf/a"]["pages"]]

        def covers():
            book = server.books()["shelf/a"]
            urls = [
                server.get(book["manifest"]).json()["thumbnail"][0]["id"],
                server.get("/presentation/3/collection").json()["thumbnail"][0]["id"],
                server.get(f"{book['url']}/thumbnails").json()["url"],
                server.get(book["collection"]["url"]).json()["cover"]["service"],
                book["cover"]["service"],
            ]
            return {url.split("/iiif/3/")[1].split("/")[0] for url in urls}

        assert covers() == {pages[0]}
        server.send("PATCH", f"/api/pages/{pages[0]}", {"type": "target"}).json()
        assert covers() == {pages[1]}


def test_a_collection_has_its_description_order_and_cover(server):
    books = server.books()
    flora = server.get(books["botany/flora/IX"]["collection"]["url"] + "?limit=3").json()
    assert [each["title"] for each in flora["breadcrumbs"]] == ["botany"]
    listed = flora["books"] + server.get(flora["next"]).json()["books"]
    assert [book["path"].rpartition("/")[2] for book in listed] == ["I", "II", "V", "IX"]
    assert (flora["bookCount"], flora["cover"]["bookId"]) == (4, books["botany/flora/V"]["id"])

    collection = server.get(flora["iiif"]).json()
    assert [item["id"] for item in collection["items"]] == [book["manifest"] for book in listed]
    assert collection["behavior"] == ["multi-part"]
    assert flora["cover"]["id"] in collection["thumbnail"][0]["id"]
    (entry,) = server.get("/presentation/3/collection/botany").json()["items"]
    for key in ("id", "label", "summary", "navDate", "thumbnail"):
        assert entry[key] == collection[key]
    assert manifest_of(server, "botany/flora/I", 3)["partOf"][0]["id"] == collection["id"]


def test_issues_are_listed_with_their_dates(server):
    issues = server.get("/presentation/2/collection/herald").json()["manifests"]
    assert [issue["navDate"][:10] for issue in issues] == ["1914-07-31", "1914-08-01"]


def test_all_collections_are_listed_in_parts(server):
    url, paths = "/api/collections?limit=2", []
    while url:
        part = server.get(url).json()
        paths += [each["path"] for each in part["collections"]]
        url = part["next"]
    assert paths == ["botany", "botany/flora", "herald"]
    first = server.get("/api/collections?parent=library&limit=1").json()
    assert server.get(first["next"]).json()["collections"][0]["path"] == "herald"
    assert server.get("/api/collections?parent=none").status == 404
    assert server.get("/api/collections/library?after=x").status == 400
