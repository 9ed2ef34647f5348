import os
import unicodedata
from urllib.parse import quote, urlsplit

import pytest
from PIL import Image

from tests.harness.server import Server


def save(path, width=30):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.new("RGB", (width, 20)).save(path, "PNG")


def width_at(server, identifier):
    reply = server.get(f"/iiif/3/{identifier}/info.json")
    return reply.json()["width"] if reply.status == 200 else reply.status


@pytest.mark.parametrize(
    "name",
    [
        "a b",
        "a+b",
        "a#b",
        "a%b",
        "a%2Fb",
        "a?b&c=d",
        "été/1.5",
        "書/頁",
        "a,b;c",
        '<i>"x"',
        "[1]",
        "a\nb",
        "info.json",
    ],
)
@pytest.mark.parametrize("version", [2, 3])
def test_any_name_is_decoded_once_and_stays_encoded(shelf, name, version):
    save(shelf / f"{name}.png")
    for identifier in (f"{name}.png", name):
        service = shelf.service(identifier, version)
        redirect = shelf.server.get(service)
        assert (redirect.status, redirect.headers["Access-Control-Allow-Origin"]) == (303, "*")
        assert urlsplit(redirect.headers["Location"]).path == f"{service}/info.json"
        info = shelf.get(identifier, "info.json", version).json()
        assert urlsplit(info.get("id") or info["@id"]).path == service
        assert shelf.image(identifier, "full/max/0/default.jpg", version).size == (30, 20)


def test_a_plus_is_no_space(shelf):
    save(shelf / "a+b.png", 31)
    save(shelf / "a b.png", 32)
    folder = shelf.folder.name
    assert [
        width_at(shelf.server, f"{folder}%2f{name}")
        for name in ("a+b", "a%2Bb", "a%20b", "a%252Bb")
    ] == [31, 31, 32, 404]


@pytest.mark.parametrize(("stored", "asked"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_accents_in_either_unicode_form(shelf, stored, asked):
    save(shelf / unicodedata.normalize(stored, "Bücher/été.png"))
    for name in ("Bücher/été.png", "Bücher/été"):
        assert shelf.get(unicodedata.normalize(asked, name), "info.json").status == 200


def test_a_name_that_is_not_utf8(shelf):
    save(shelf / os.fsdecode(b"caf\xe9.png"))
    (listed,) = shelf.server.get(f"/api/images?folder={shelf.folder.name}").json()["images"]
    assert listed["id"].endswith("caf%E9.png")
    assert width_at(shelf.server, listed["id"]) == 30


def test_which_file_a_bare_stem_means(shelf):
    for name, width in [
        ("a.jpg", 31),
        ("a.jp2", 32),
        ("b.TIF", 33),
        ("c.Jpeg", 34),
        ("d.scan", 35),
    ]:
        save(shelf / name, width)
    (shelf / "d.hocr").write_text("<html>")
    (shelf / "e.txt").write_text("not an image")
    (shelf / "a").mkdir()
    names = ["a", "a.jpg", "b", "c", "d", "d.hocr", "e", "e.txt", "a.png"]
    widths = [width_at(shelf.server, f"{shelf.folder.name}%2F{name}") for name in names]
    assert widths == [32, 31, 33, 34, 35, 404, 404, 404, 404]


def test_a_raw_slash_or_an_illegal_character(shelf):
    save(shelf / "[a].png")
    save(shelf / "a.png")
    folder = shelf.folder.name
    assert width_at(shelf.server, f"{folder}/a.png") == 404
    assert shelf.server.get(f"/iiif/3/{folder}/a/full/max/0/default.jpg").status == 404
    assert width_at(shelf.server, f"{folder}%2F[a]") == 400
    assert width_at(shelf.server, "100%") == 400


@pytest.fixture
def linked_library(tmp_path):
    library = tmp_path / "library"
    for name in (
        "library/book/a.png",
        "library/.hidden/a.png",
        "library/__MACOSX/a.png",
        "library-private/secret.png",
    ):
        save(tmp_path / name)
    (library / "inside.png").symlink_to(library / "book/a.png")
    (library / "outside.png").symlink_to("../library-private/secret.png")
    (library / "elsewhere").symlink_to(tmp_path / "library-private")
    (library / "book/loop").symlink_to("..")
    (library / "dangling.png").symlink_to("nothing.png")
    os.mkfifo(library / "pipe.png")
    (tmp_path / "link-to-library").symlink_to(library)
    return tmp_path / "link-to-library"


@pytest.mark.parametrize("follow", [False, True])
def test_nothing_leads_outside_the_library(linked_library, follow):
    never = [
        "../library-private/secret.png",
        "book/../../library-private/secret",
        "book/../book/a.png",
        "..\\library-private\\secret.png",
        str(linked_library.parent / "library-private/secret.png"),
        "book/a.png\0",
        ".hidden/a.png",
        "__MACOSX/a.png",
        "dangling.png",
        "pipe.png",
        "book",
        "x" * 5000,
    ]
    by_setting = ["outside.png", "outside", "elsewhere/secret.png"]
    with Server(linked_library, library_follow_outside_links=follow) as server:
        for identifier in never + by_setting + ["inside"]:
            allowed = identifier == "inside" or (follow and identifier in by_setting)
            assert width_at(server, quote(identifier, safe="")) == (30 if allowed else 404), (
                identifier
            )
        listed = [image["path"] for image in server.get("/api/images").json()["images"]]
        outside = (
            ["outside.png", "book/a.png", "elsewhere/secret.png"] if follow else ["book/a.png"]
        )
        assert listed == ["inside.png", *outside]
        assert server.get("/api/images?folder=..").status == 404
        assert server.get("/api/images?folder=elsewhere").status == (200 if follow else 404)
        assert server.get("/assets/../../platen").status == 404


def test_a_library_that_is_out_of_reach_is_not_a_missing_image(tmp_path):
    save(tmp_path / "library/a.png")
    with Server(tmp_path / "library") as server:
        (tmp_path / "library").rename(tmp_path / "away")
        assert width_at(server, "a") == 503
        (tmp_path / "away").rename(tmp_path / "library")
        assert width_at(server, "a") == 30


@pytest.mark.parametrize("limit", [1, 2, 3, 100])
def test_listing_in_natural_order_page_by_page(shelf, limit):
    names = [
        "2.png",
        "10.png",
        "scan",
        "a/1.png",
        "a/z.png",
        "a/b c/1.png",
        "B/p9.png",
        "B/p10.png",
    ]
    for name in [*reversed(names), "._2.png", "Thumbs.db"]:
        save(shelf / name)
    (shelf / "notes.txt").write_text("not an image")
    (shelf / "empty").mkdir()

    url, listed = f"/api/images?folder={shelf.folder.name}&limit={limit}", []
    while url:
        listing = shelf.server.get(url).json()
        assert 0 < len(listing["images"]) <= limit
        assert [folder["path"].split("/")[1] for folder in listing["folders"]] == [
            "a",
            "B",
            "empty",
        ]
        listed += listing["images"]
        url = listing["next"]
    assert [image["path"] for image in listed] == [f"{shelf.folder.name}/{name}" for name in names]
    assert all(shelf.server.get(image["service"] + "/info.json").status == 200 for image in listed)


@pytest.mark.parametrize("query", ["limit=0", "limit=x", "after=%", "folder=a&after=b"])
def test_listing_names_a_bad_parameter(server, query):
    reply = server.get(f"/api/images?{query}")
    assert (reply.status, query.split("&")[-1].split("=")[0] in reply.text) == (400, True)
