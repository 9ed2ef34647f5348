"""What closes a book, and what stays open of it."""

import time

import pytest

from tests.harness.library import Library, eventually, scan, zipped
from tests.harness.pixels import decode
from tests.harness.readers import cookie_of, log_in, token_for
from tests.harness.review import TEXT

TILE = "0,0,50,50/max/0/default.jpg"


def test_each_pass_opens_its_own_kind(guarded):
    def readable(headers):
        hits = guarded.get("/api/search?q=heron", headers).json()
        assert hits["total"] == len(hits["hits"])
        listed = guarded.get("/api/books", headers).json()["books"]
        names = {book["path"] for book in listed if book["mayRead"]}
        assert {hit["bookTitle"] for hit in hits["hits"]} == names
        for book in listed:
            status = guarded.get(f"/iiif/3/{book['path']}%2F1/{TILE}", headers).status
            assert status == (200 if book["path"] in names else 401)
        return names

    login = cookie_of(log_in(guarded))
    assert readable({}) == {"open"}
    assert readable(login) == {"open", "closed", "preview"}
    assert readable(cookie_of(guarded.get("/auth/1/clickthrough"))) == {"open", "terms"}
    assert readable(token_for(guarded, login)) == {"open"}
    operator = {"Authorization": f"Bearer {(guarded.state / 'token').read_text().strip()}"}
    assert len(readable(operator)) == 4


def test_a_cached_reply_is_no_way_in(guarded):
    url = f"/iiif/3/closed%2F1/{TILE}"
    reply = guarded.get(url, cookie_of(log_in(guarded)))
    assert reply.headers["Cache-Control"] == "private, max-age=3600"
    assert "Cookie" in reply.headers["Vary"]
    assert guarded.get(url, {"If-None-Match": reply.headers["ETag"]}).status == 401
    assert guarded.get(url, method="HEAD").status == 401
    assert guarded.get(f"/iiif/3/open%2F1/{TILE}").headers["Cache-Control"].startswith("public")


@pytest.mark.parametrize(
    "name",
    ["closed%2F1.png", "closed%2F%2F1", "open%2F..%2Fclosed%2F1", ".%2Fclosed%2F1", "CLOSED%2F1"],
)
def test_no_spelling_of_a_path_is_a_way_in(guarded, name):
    assert guarded.get(f"/iiif/3/{name}/{TILE}").status in (401, 404)


def test_only_small_whole_pages_stay_open(guarded):
    book = guarded.books()["preview"]
    page = book["pages"][0]["id"]
    for path, status in {
        f"{page}/full/!120,120/0/default.jpg": 200,
        f"{page}/0,0,1200,800/60,/90/gray.png": 200,
        f"{page}/full/121,/0/default.jpg": 401,
        f"{page}/full/1,800/0/default.jpg": 401,
        f"{page}/0,0,120,120/max/0/default.jpg": 401,
        f"{page}/square/100,/0/default.jpg": 401,
        f"{page}/pct:0,0,99,100/50,/0/default.jpg": 401,
        f"{page}~l0500/full/!120,120/0/default.jpg": 401,
        "closed%2F1/full/1,/0/default.jpg": 401,
    }.items():
        reply = guarded.get(f"/iiif/3/{path}")
        assert (reply.status, reply.headers["Cache-Control"][:7]) == (status, "private"), path
    (thumbnail,) = guarded.get(book["manifest"]).json()["thumbnail"]
    assert "service" not in thumbnail
    assert decode(guarded.get(thumbnail["id"]).body).size == (120, 80)


def test_thumbnails_tell_the_caller_what_a_login_would_give(guarded):
    books = guarded.books()
    token = token_for(guarded, cookie_of(log_in(guarded)))

    def choice(name, headers):
        url = f"/api/books/{books[name]['id']}/thumbnails?size=300x300"
        (canvas,) = guarded.get(url, headers).json()["canvases"]
        info = canvas.get("authInfo")
        return canvas["width"], info and (
            info["betterThumbnailAvailable"],
            info["images"][0]["canUseImageService"],
        )

    assert choice("open", {}) == (300, None)
    assert choice("closed", {}) == (None, (True, False))
    assert choice("preview", {}) == (120, (True, False))
    assert choice("closed", token) == choice("preview", token) == (300, (False, True))
    assert choice("terms", token) == (None, (True, False))


@pytest.mark.parametrize("version", [2, 3])
def test_the_manifest_and_the_refusal_declare_the_same_services(guarded, version):
    book = guarded.books()["closed"]
    refusal = guarded.get(f"/iiif/{version}/{book['pages'][0]['id']}/info.json").json(401)
    manifest = guarded.get(f"/presentation/{version}/{book['id']}/manifest").json()
    if version == 2:
        service = manifest["sequences"][0]["canvases"][0]["images"][0]["resource"]["service"]
    else:
        (service,) = manifest["items"][0]["items"][0]["items"][0]["body"]["service"]
    assert (refusal["width"], refusal["service"]) == (1200, service["service"])
    old, new = refusal["service"]
    assert old["profile"] == "http://iiif.io/api/auth/1/login"
    assert [new["type"], *(each["type"] for each in new["service"][0]["service"])] == [
        "AuthProbeService2",
        "AuthAccessTokenService2",
        "AuthLogoutService2",
    ]
    token = token_for(guarded, cookie_of(log_in(guarded)))
    assert [guarded.get(new["id"], each).json()["status"] for each in ({}, token)] == [401, 200]
    assert guarded.get(f"/iiif/{version}/closed%2F1/info.json", token).status == 200


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("book.toml", b'access = "staff"'),
        ("book.toml", b"access = true"),
        ("book.toml", b'title = "never closed'),
        ("book.toml", b"\x00\x01\x02"),
        ("book.toml", b'[metadata]\nPlace = "Ely"\naccess = "login"'),
        ("BOOK.TOML", 'access = "Login"'.encode("utf-16")),
        ("book.toml", b'[metadata]\nAccess = "login"'),
        ("book.toml", b'[metadata]\naccess = "restricted"'),
        ("book.toml", b'[book]\naccess = "login"'),
        ("book.toml", b'acess = "login"'),
        ("book.toml.txt", b'access = "login"'),
        ("../b.toml", b'access = "login"'),
        ("../book.toml", b"broken"),
    ],
)
def test_a_file_that_cannot_be_understood_closes_the_book(library, name, content):
    library.put_book("b", range(1))
    library.put(f"b/{name}", content)
    with library.serve(access_open_thumbnails=0) as server:
        assert server.get(f"/iiif/3/b%2F1/{TILE}").status == 401
        with library.start("index", library.folder) as indexing:
            indexing.communicate()
        (book,) = server.books().values()
        assert (book["access"], book["mayRead"]) == ("login", False)


def test_a_folder_that_is_still_filling_closes_at_once(library):
    with library.serve() as server:
        for book, pause in enumerate([0, 0.01, 0.1] * 3):
            for page in range(4):
                library.put(f"{book}/{page}.jpg", scan(page))
            for page in range(3):
                assert server.get(f"/iiif/3/{book}%2F{page}/full/max/0/default.jpg").status == 200
                time.sleep(pause)
            library.put(f"{book}/book.toml", "access = 'login'\nopen_thumbnails = 0")
            assert server.get(f"/iiif/3/{book}%2F3/full/max/0/default.jpg").status == 401


def test_a_container_is_closed_by_the_file_beside_it(library):
    library.put("item_jp2.zip", zipped({"item_jp2/1.jpg": scan(1)}))
    library.put("item_itemimage.jpg", scan(1))
    library.put("__ia_thumb.jpg", scan(1))
    library.put("item.toml", 'access = "login"')
    library.put("other.zip", zipped({"1.jpg": scan(2)}))
    with library.serve() as server:
        names = [
            "item_jp2.zip%2Fitem_jp2%2F1.jpg",
            "item_itemimage",
            "__ia_thumb",
            "other.zip%2F1.jpg",
        ]
        assert [server.get(f"/iiif/3/{name}/{TILE}").status for name in names] == [
            401,
            401,
            401,
            200,
        ]


def test_the_nearest_file_that_states_access_holds_also_through_links(library):
    library.put("set/book.toml", 'access = "login"')
    for seed, name in enumerate(["set/one", "set/titled", "set/free", "exhibit"]):
        library.put_book(name, range(seed, seed + 1))
    library.put("set/titled/book.toml", 'title = "Two"\n[metadata]\nAccess = "Gift of 1901"')
    library.put("set/free/book.toml", 'access = "open"')
    (library / "exhibit/2.jpg").symlink_to("../set/one/1.jpg")
    (library / "linked").symlink_to("set/one")
    names = ["set/one/1", "set/titled/1", "exhibit/2", "linked/1", "set/free/1"]
    with library.serve() as server:
        statuses = [
            server.get(f"/iiif/3/{name.replace('/', '%2F')}/{TILE}").status for name in names
        ]
        assert statuses == [401, 401, 401, 401, 200]

        def catalogued_as_open():
            library.index()
            # A collection goes by the catalogue alone.
            members = server.get("/presentation/3/collection/set").json()["items"]
            return ["service" not in each["thumbnail"][0] for each in members]

        assert catalogued_as_open() == [True, False, False]
        assert [path for path, book in server.books().items() if book["mayRead"]] == ["set/free"]
        library.put("set/book.toml", "")
        assert catalogued_as_open() == [True, True, True]


def test_a_book_that_moves_away_from_its_file_stays_closed(library):
    library.put("x.zip", zipped({"1.jpg": scan(1)}))
    library.put("x.toml", 'access = "login"')
    library.index()
    (library / "x.zip").rename(library / "y.zip")
    for toml in ("", 'title = "Y"'):
        library.put("y.toml", toml)
        assert "y.zip: it was restricted before it moved" in library.index(code=1)
        assert library.books()["y.zip"]["access"] == "login"
    library.put("y.toml", 'access = "open"')
    library.index()
    assert library.books()["y.zip"]["mayRead"]


def test_packs_inside_the_library_are_not_served(tmp_path):
    library = Library(tmp_path, tmp_path / "state")
    library.put_book("b", range(1))
    library.index()
    library.run("pack", "images", "b")
    (image,) = library.state.glob("packs/b*/images/*")
    with library.serve() as server:
        name = str(image.relative_to(tmp_path)).replace("/", "%2F")
        assert server.get(f"/iiif/3/{name}/{TILE}").status == 404
        assert [each["path"] for each in server.get("/api/images").json()["images"]] == ["b/1.jpg"]


def test_a_book_opens_again_once_the_indexer_has_seen_it(books, guarded):
    url = f"/iiif/3/closed%2F1/{TILE}"
    (books / "closed/book.toml").unlink()
    assert guarded.get(url).status == 401
    books.index(**TEXT)
    eventually(lambda: guarded.get(url).status == 200)
    assert guarded.get("/api/search?q=closedbook").json()["total"] == 1


def test_similar_pictures_leave_out_closed_books(guarded):
    box = {"x": 0, "y": 0, "width": 0.3, "height": 0.2}
    pictures = {
        name: guarded.post(f"/api/pages/{book['pages'][0]['id']}/detections", {"bbox": box}).json(
            201
        )
        for name, book in guarded.books().items()
    }
    url = f"/api/gallery/image/{pictures['open']['id']}/similar"
    assert guarded.get(url).json()["items"] == []
    shown = guarded.get(url, cookie_of(log_in(guarded))).json()["items"]
    assert {item["bookTitle"] for item in shown} == {"closed", "preview"}
    assert [each["count"] for each in guarded.get("/api/gallery/types").json()["types"]] == [1]
