"""platen manifest and platen thumbnails."""

import json

import pytest

from tests.harness.library import scan
from tests.harness.pixels import decode
from tests.harness.web import Answer, manifest_of, platen

LEVEL = "http://iiif.io/api/image/2/level{}.json".format


def test_the_sample_manifests_are_as_expected(sample_data, tmp_path):
    folder = sample_data / "formats/manifests"
    for name, facts in json.loads((folder / "expected.json").read_text()).items():
        read = json.loads(platen("manifest", folder / name, "--json", "--out", tmp_path / name))
        canvases = read["canvases"]
        assert (read["version"], len(canvases)) == (facts["version"], facts["canvases"]), name
        assert read["label"] in facts["labels"], name
        assert (canvases[0]["id"], canvases[-1]["id"]) == (
            facts["first_canvas"],
            facts["last_canvas"],
        ), name
        assert canvases[0]["service"] == facts["first_image_service"], name
        assert json.loads((tmp_path / name).read_bytes()) == json.loads(
            (folder / name).read_bytes()
        )
        chosen = json.loads(platen("thumbnails", folder / name, "--json"))["canvases"][0]
        assert chosen["url"] or chosen["authInfo"]["betterThumbnailAvailable"], name


def test_version_2_in_its_many_spellings(site):
    auth = {"@id": "a", "profile": "http://iiif.io/api/auth/1/login"}
    manifest = manifest_of(
        [
            {"service": [auth, {"@id": "https://x/one/", "profile": [LEVEL(1), {}]}]},
            {"@type": "oa:Choice", "default": {"@id": "https://x/two.png"}, "item": ["rdf:nil"]},
            None,
        ],
        label=[{"@value": "Buch", "@language": "de"}, {"@value": "Book", "@language": "en"}],
    )
    first = manifest["sequences"][0]["canvases"][0]
    first |= {"width": "100", "height": 200.0, "label": 7}
    manifest["sequences"].append({"canvases": [first, "urn:canvas:1", {"@id": "last"}]})
    url = site.put("/m", json.dumps(manifest).encode("utf-16"))
    read = json.loads(platen("manifest", url, "--json"))
    assert (read["version"], read["id"], read["label"]) == (2, None, "Book")
    assert read["canvases"][0] == {
        "id": "urn:canvas:0",
        "label": "7",
        "width": 100,
        "height": 200,
        "service": "https://x/one/",
        "image_url": "https://x/one/full/full/0/default.jpg",
    }
    assert [each["image_url"] for each in read["canvases"][1:]] == ["https://x/two.png", None, None]
    assert site.paths() == ["/m"]


@pytest.mark.parametrize("version", [2, 3])
def test_platens_own(library, version):
    library.put("a/1.jpg", scan(1))
    library.index()
    with library.serve() as server:
        url = f"{server.url}presentation/{version}/{server.books()['a']['id']}/manifest"
        (canvas,) = json.loads(platen("manifest", url, "--json"))["canvases"]
        assert canvas["image_url"].endswith(
            f"/full/{'max' if version == 3 else 'full'}/0/default.jpg"
        )
        assert decode(server.get(canvas["image_url"]).body).size == (90, 120)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Answer("<html>Log in</html>"), "web page"),
        (Answer('{\n"label": '), "line 2"),
        (Answer({"type": "ImageService3"}), "imageservice3"),
        (Answer("[" * 50_000), "nested too deeply"),
        (Answer(status=404), "404"),
        (Answer(status=302, headers={"Location": "/m"}), "redirects"),
        (Answer(" " * (2 << 20)), "larger than 1 MB"),
    ],
)
def test_what_is_no_manifest(site, answer, cause):
    assert cause in platen("manifest", site.put("/m", answer), code=1, fetch_max_mb=1)


def service(level, **fields):
    return {"@id": "s", "profile": LEVEL(level), "width": 2000, "height": 3000} | fields


def sizes(*pairs):
    return [{"width": width, "height": height} for width, height in pairs]


def choose(tmp_path, image, flags, thumbnail=None, **fields):
    manifest = manifest_of([{"@id": "whole.jpg", "width": 2000, "height": 3000} | image], **fields)
    manifest["sequences"][0]["canvases"][0]["thumbnail"] = thumbnail
    (tmp_path / "m.json").write_text(json.dumps(manifest))
    return json.loads(platen("thumbnails", tmp_path / "m.json", "--json", *flags.split()))[
        "canvases"
    ][0]


LISTED = service(0, sizes=sizes((100, 150), (200, 300), (400, 600)))
SMALL = {"@id": "t.jpg", "width": 80, "height": 120}


@pytest.mark.parametrize(
    ("thumbnail", "of_image", "flags", "url", "size"),
    [
        ("t.jpg", LISTED, "", "t.jpg", (None, None)),
        ("t.jpg", LISTED, "--size 180x280", "s/full/200,300", (200, 300)),
        (SMALL, LISTED, "--size 200x300", "t.jpg", (80, 120)),
        (SMALL, LISTED, "--size 200x300 --min 90x90 --max 199x999", "s/full/100,150", (100, 150)),
        # Both score 0, since one side is right. The smaller sum wins.
        (
            None,
            service(0, sizes=sizes((400, 600), (100, 150))),
            "--size 400x150",
            "s/full/100,150",
            (100, 150),
        ),
        (
            None,
            service(0, sizes=sizes((300, 450), (100, 150))),
            "--size 300x160",
            "s/full/300,450",
            (300, 450),
        ),
        (None, service(1), "--size 200x200 --max 400x400", "s/full/133,", (133, 200)),
        (None, service(1), "--size 200x200", "s/full/133,", (133, 200)),
        (None, service(1), "--min 200x200 --max 400x400 --size 100", "s/full/200,", (200, 300)),
        (
            None,
            service(1, profile=[LEVEL(1), {"maxWidth": 90}]),
            "--max 200",
            "s/full/60,",
            (60, 90),
        ),
        (SMALL, service(1), "--size 50 --square", "s/0,500,2000,2000/50,", (50, 50)),
        (
            None,
            service(2, profile=[LEVEL(2), {"supports": ["regionSquare"]}]),
            "--size 50 --square",
            "s/square/50,",
            (50, 50),
        ),
        (
            None,
            service(1, type="ImageService3", profile="level1"),
            "--max 50x60 --square",
            "s/square/50,50",
            (50, 50),
        ),
        (
            None,
            service(0, tiles=[{"width": 256, "scaleFactors": [1, 2, 4, 8, 16]}]),
            "--max 300",
            "s/full/125,",
            (125, 188),
        ),
        (None, service(0), "--max 300", None, (None, None)),
    ],
)
def test_thumbnail_choice(tmp_path, thumbnail, of_image, flags, url, size):
    chosen = choose(tmp_path, {"service": of_image}, flags, thumbnail)
    assert (chosen["url"] and chosen["url"].removesuffix("/0/default.jpg")) == url
    assert (chosen["width"], chosen["height"]) == size
    assert "authInfo" not in chosen


def test_a_square_is_not_computed_from_the_size_of_a_thumbnail(tmp_path):
    unmeasured = {"@id": "s", "profile": LEVEL(1)}
    chosen = choose(
        tmp_path, {"service": unmeasured}, "--size 50 --square", SMALL | {"service": unmeasured}
    )
    assert chosen["url"] == "s/0,500,2000,2000/50,/0/default.jpg"


def test_info_json_is_read_only_when_told_to(site, tmp_path):
    site.put("/s/info.json", LISTED)
    image = {"service": {"@id": f"{site.url}/s", "profile": LEVEL(0)}}
    assert choose(tmp_path, image, "--max 300")["url"] is None
    assert site.asked == []
    assert (
        choose(tmp_path, image, "--max 300 --follow-info-json")["url"]
        == f"{site.url}/s/full/200,300/0/default.jpg"
    )


@pytest.mark.parametrize(
    ("flags", "width"),
    [("", 80), ("--token-for other", 80), ("--token-for login", 200), ("--token-for token", 200)],
)
def test_the_best_that_the_tokens_allow(tmp_path, flags, width):
    token = {"@id": "token", "profile": "http://iiif.io/api/auth/1/token"}
    login = {"@id": "login", "profile": "http://iiif.io/api/auth/1/login", "service": [token]}
    guarded = LISTED | {"service": "login"}
    chosen = choose(
        tmp_path,
        {"service": guarded},
        f"--size 200x300 {flags}",
        SMALL | {"service": guarded},
        service=login,
    )
    assert chosen["width"] == width
    assert chosen["authInfo"] == {
        "betterThumbnailAvailable": width == 80,
        "images": [{"id": "whole.jpg", "hasImageService": True, "canUseImageService": width != 80}],
    }


def test_the_thumbnails_of_a_book(library):
    library.put("a/1.jpg", scan(1, (1200, 1600)))
    library.index()
    with library.serve() as server:
        url = f"/api/books/{server.books()['a']['id']}/thumbnails"
        for query, size in {
            "": (225, 300),
            "size=600x800&min=400": (600, 800),
            "size=64&square=true": (64, 64),
        }.items():
            (chosen,) = server.get(f"{url}?{query}").json()["canvases"]
            assert (
                decode(server.get(chosen["url"]).body).size
                == (chosen["width"], chosen["height"])
                == size
            )
        assert "size" in server.get(f"{url}?size=big").text
