"""Collections, manifests and annotations."""

import gzip
import json
import subprocess
import time
import zipfile

import pytest

from tests.harness.library import scan
from tests.harness.pixels import decode
from tests.harness.printing import SIZE, alto, hocr, hocr_page, typeset
from tests.harness.server import PROGRAM

SUPPLIED = {"text_sources": "supplied"}


@pytest.fixture
def library(library):
    library.put("shelf & co/a/1.jpg", scan(1, SIZE))
    library.put("shelf & co/a/1.xml", alto(typeset("first <b>line</b>\nsecond line")))
    library.put("shelf & co/a/2.jpg", scan(2))
    library.put("shelf & co/a/plates/1.jpg", scan(3))
    library.put("top.jpg", scan(4))
    library.put(
        "shelf & co/a/book.toml",
        'title = "A <b>"\nauthor = "<i>x</i>"\nattribution = "Ours"\n'
        'viewing_direction = "right-to-left"\n'
        'rights = "https://creativecommons.org/licenses/by/4.0/"',
    )
    library.index(**SUPPLIED)
    return library


def addresses_in(value, base):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from addresses_in(item, base)
    elif isinstance(value, str) and value.startswith(base):
        yield value.partition("#")[0]


def manifest_of(server, version):
    return server.get(
        f"/presentation/{version}/{server.books()['shelf & co/a']['id']}/manifest"
    ).json()


@pytest.mark.parametrize("version", [2, 3])
def test_every_id_resolves(library, version):
    with library.serve() as server:
        waiting, seen = [f"{server.url}presentation/{version}/collection"], set()
        while waiting:
            url = waiting.pop()
            if url in seen:
                continue
            seen.add(url)
            profile = f"http://iiif.io/api/presentation/{version}/context.json"
            reply = server.get(url, {"Accept": f'application/ld+json;profile="{profile}"'})
            assert reply.status == 200 or (reply.status == 303 and "/iiif/" in url), url
            if "/presentation/" in url:
                assert url in (reply.json().get("id"), reply.json().get("@id"))
                waiting += addresses_in(reply.json(), server.url)
    for part, count in [("/manifest", 3), ("/canvas/", 4), ("/lines/", 2), ("/collection", 3)]:
        assert sum(part in url for url in seen) == count, part


def test_both_versions_say_the_same(library):
    with library.serve() as server:
        old, new = manifest_of(server, 2), manifest_of(server, 3)
        old_canvases = old["sequences"][0]["canvases"]
        assert [canvas["@id"] for canvas in old_canvases] == [
            canvas["id"] for canvas in new["items"]
        ]
        assert (old["label"], new["label"]) == ("A <b>", {"none": ["A <b>"]})
        assert old["metadata"][0]["value"] == "<span>&lt;i&gt;x&lt;/i&gt;</span>"
        assert new["rights"] == "http://creativecommons.org/licenses/by/4.0/"
        assert (old["attribution"], new["requiredStatement"]["value"]) == (
            "Ours",
            {"none": ["Ours"]},
        )
        assert old["viewingDirection"] == new["viewingDirection"] == "right-to-left"
        assert (old["viewingHint"], new["behavior"]) == ("paged", ["paged"])

        line = server.get(new["items"][0]["annotations"][0]["id"]).json()["items"][0]
        old_line = server.get(old_canvases[0]["otherContent"][0]["@id"]).json()["resources"][0]
        assert line["body"] == {
            "type": "TextualBody",
            "format": "text/plain",
            "value": "first <b>line</b>",
        }
        assert (line["motivation"], line["target"]) == ("supplementing", old_line["on"])
        assert line["target"] == new["items"][0]["id"] + "#xywh=50,50,408,45"
        words = server.get(new["items"][0]["annotations"][0]["id"] + "?granularity=word").json()
        assert "text-granularity" in words["@context"][0]
        assert [word["textGranularity"] for word in words["items"]] == ["word"] * 4
        assert server.get(new["rendering"][1]["id"]).text == "first <b>line</b>\nsecond line\n\f\f"


def test_thumbnails_and_sizes_are_stored_bytes(library):
    stored = set()
    for file in library.tile_files():
        with zipfile.ZipFile(file) as archive:
            stored |= {archive.read(name) for name in archive.namelist()}
    with library.serve() as server:
        manifest = manifest_of(server, 3)
        collection = server.get("/presentation/3/collection").json()
        shown = [
            each["thumbnail"][0]
            for each in (manifest, collection, *manifest["items"], *collection["items"])
        ]
        service = manifest["items"][0]["items"][0]["items"][0]["body"]["service"][0]
        assert service["sizes"] == server.get(service["id"] + "/info.json").json()["sizes"]
        for size in service["sizes"]:
            shown.append(
                size
                | {"id": "{}/full/{width},{height}/0/default.jpg".format(service["id"], **size)}
            )
        for image in shown:
            body = server.get(image["id"]).body
            assert (body in stored, decode(body).size) == (True, (image["width"], image["height"]))


def test_manifests_are_gzipped_and_revalidated(library):
    with library.serve() as server:
        url = manifest_of(server, 3)["id"]
        reply = server.get(url, {"Accept-Encoding": "br, gzip;q=0.5"})
        assert json.loads(gzip.decompress(reply.body)) == manifest_of(server, 3)
        assert "Content-Encoding" not in server.get(url, {"Accept-Encoding": "gzip;q=0"}).headers
        again = {"Accept-Encoding": "gzip", "If-None-Match": reply.headers["ETag"]}
        assert server.get(url, again).status == 304
        library.put("shelf & co/a/book.toml", 'title = "New"')
        library.index(**SUPPLIED)
        assert server.get(url, again).status == 200


def test_a_lines_id_outlasts_a_move_and_another_reading(library):
    with library.serve() as server:
        canvas = manifest_of(server, 3)["items"][0]
        line = server.get(canvas["annotations"][0]["id"]).json()["items"][1]["id"]
        exported = [server.get(file["id"]).body for file in canvas["seeAlso"]]
        (library / "shelf & co/a").rename(library / "moved")
        for content in exported:  # Platen reads its own ALTO and hOCR back.
            library.put("moved/1.xml", content)
            library.index(**SUPPLIED)
            assert server.get(line).json()["id"] == line
        library.put("moved/1.xml", hocr([hocr_page(typeset("first\nsecond, longer line"))]))
        library.index(**SUPPLIED)
        assert server.get(line).json()["body"]["value"] == "second, longer line"
        (library / "moved/1.jpg").unlink()
        library.index(**SUPPLIED)
        assert server.get(line).status == server.get(canvas["id"]).status == 410


def test_a_long_collection_comes_in_parts(library):
    for number in range(130):
        library.put(f"many/{number}/1.jpg", scan(1, (9, 9)))
    library.run("index", library.folder, "--steps", "text")
    with library.serve() as server:
        parts = server.get("/presentation/2/collection/many").json()["collections"]
        assert [part["label"] for part in parts] == ["0 \u2013 99", "100 \u2013 129"]
        books = [
            book["label"] for part in parts for book in server.get(part["@id"]).json()["manifests"]
        ]
        assert books == [str(number) for number in range(130)]
        for path in ["many?part=3", "none", "man"]:
            assert server.get(f"/presentation/3/collection/{path}").status == 404


def test_the_parts_of_a_collection_follow_the_library(library):
    for number in range(1, 103):
        library.put(f"many/{number}/1.jpg", scan(number, (9, 9)))
    library.run("index", library.folder, "--steps", "text")
    with library.serve() as server:

        def second_part():
            items = server.get("/presentation/3/collection/many?part=2").json()["items"]
            return [item["label"]["none"][0] for item in items]

        assert second_part() == ["101", "102"]
        library.put("many/0/1.jpg", scan(0, (9, 9)))
        library.run("index", library.folder, "--steps", "text")
        assert second_part() == ["100", "101", "102"]


@pytest.mark.parametrize(
    "wish", [{}, {"size": "100x100"}, {"size": "900", "min": "700"}, {"max": "50"}, {"square": ""}]
)
def test_thumbnails_are_those_that_a_client_would_choose_from_the_manifest(library, wish):
    with library.serve() as server:
        book = server.books()["shelf & co/a"]["id"]
        manifest = library.state / "manifest.json"
        manifest.write_bytes(server.get(f"/presentation/3/{book}/manifest").body)
        flags = [word for name, value in wish.items() for word in (f"--{name}", value) if word]
        chosen = subprocess.check_output([PROGRAM, "thumbnails", manifest, "--json", *flags])
        query = "&".join(f"{name}={value or 'true'}" for name, value in wish.items())
        assert server.get(f"/api/books/{book}/thumbnails?{query}").json() == json.loads(chosen)


def test_thumbnails_are_chosen_once_until_the_book_changes(library):
    with library.serve() as server:
        url = f"/api/books/{server.books()['shelf & co/a']['id']}/thumbnails"
        hits = 'cache_hits_total{cache="documents"}'
        first = server.get(url).json()
        assert (server.get(url).json(), server.metric(hits)) == (first, 1)
        library.put("shelf & co/a/3.jpg", scan(5))
        library.index(**SUPPLIED)
        assert len(server.get(url).json()["canvases"]) == len(first["canvases"]) + 1
        library.put("shelf & co/a/book.toml", 'access = "login"')
        assert {canvas["url"] for canvas in server.get(url).json()["canvases"]} == {None}


def test_the_pages_of_a_large_folder_follow_its_files(library):
    for number in range(300):
        library.put(f"flat/{number}.jpg", b"")
    library.put("flat/below/1.jpg", scan(1))
    time.sleep(3.1)  # Until then, a folder's stamp is not trusted to show the next change.
    with library.serve() as server:

        def listed():
            url, names = "/api/images?folder=flat&limit=70&folders=false", []
            while url:
                page = server.get(url).json()
                assert page["folders"] == []
                names += [image["path"].removeprefix("flat/") for image in page["images"]]
                url = page["next"]
            return names

        expected = [*(f"{number}.jpg" for number in range(300)), "below/1.jpg"]
        assert listed() == expected
        (library / "flat/0.jpg").unlink()
        assert listed() == expected[1:]
