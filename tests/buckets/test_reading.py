"""Masters in a bucket: names, ranges and the cache."""

import io
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest

from tests.harness.library import Library, eventually, scan, zipped
from tests.harness.pictures import noise, picture, save_jp2
from tests.harness.pixels import decode, psnr
from tests.harness.server import PROGRAM

NAMES = ["plain", "two words", "a+b", "Zoë é", "Zoe\u0308 apart", "100%25 & <more>?#=;", "ſ 日本"]
TILE = "2048,1024,512,512/512,512/0/default.jpg"


def service(path):
    return "/iiif/3/" + quote(path, safe="")


def pdf(seeds):
    out = io.BytesIO()
    first, *rest = (picture(90, 120, seed) for seed in seeds)
    first.save(out, "PDF", save_all=True, append_images=rest)
    return out.getvalue()


def test_a_bucket_gives_the_books_ids_and_pixels_of_a_folder(remote, tmp_path):
    for seed, name in enumerate(NAMES):
        remote.put(f"shelf {name}/{name}/{name}.jpg", scan(seed))
    remote.put_book("long", range(20, 31))
    remote.put("long/book.toml", 'title = "Eleven pages"')
    remote.put("long/empty.txt", "")
    remote.put("long/.hidden.jpg", scan(40))
    remote.put("packed_jp2.zip", zipped({"1.jpg": scan(41), "2.png": scan(42, kind="PNG")}, 8))
    remote.put("printed.pdf", pdf([43, 44]))
    for key in [
        "library/",
        "library/long/",
        "library/bare/",
        "library-next/1.jpg",
        "library//1.jpg",
    ]:
        remote.bucket.put(key, "" if key.endswith("/") else scan(45))
    (remote / "bare").mkdir()
    remote.bucket.keys_a_page = 3
    local = Library(remote.folder, tmp_path / "local state")
    local.index()
    remote.index()
    assert any("continuation-token" in call.query for call in remote.bucket.calls)
    assert remote.ids() == local.ids()
    with local.serve() as near, remote.serve() as far:
        assert far.books()["long"]["title"] == "Eleven pages"
        for page in (page for book in near.books().values() for page in book["pages"]):
            for name in (page["id"], page["source"]):
                for request in ("full/max/0/default.png", "full/max/0/default.jpg"):
                    reply = far.get(f"{service(name)}/{request}")
                    assert reply.status == 200, reply.text
                    assert reply.body == near.get(f"{service(name)}/{request}").body
        listed = [
            each.get("/api/images?limit=1000").text.replace(each.url, "") for each in (near, far)
        ]
        assert listed[0] == listed[1]


def test_an_image_is_found_without_its_extension_or_with_other_accents(remote):
    remote.put("a+b/Zoe\u0308.JPG", scan(1))
    remote.bucket.put("secret.jpg", scan(2))
    with remote.serve() as server:
        for name in ("a+b/Zoe\u0308", "a+b/Zoë", "a+b/Zoë.JPG"):
            assert server.get(f"{service(name)}/info.json").json()["width"] == 90
        for name in ("a b/Zoë", "a+b/Zo", "a+b", "../secret.jpg", "x" * 2000, b"\xff.jpg"):
            assert server.get(f"{service(name)}/info.json").status == 404


@pytest.fixture(scope="module")
def large_jp2(tmp_path_factory):
    target = tmp_path_factory.mktemp("large") / "large.jp2"
    return save_jp2(noise(4096, 3072), target, "-t 512,512 -r 6 -TLM").read_bytes()


def test_a_tile_of_a_tiled_jp2_fetches_only_its_parts(remote, large_jp2):
    remote.put("large.jp2", large_jp2)
    with remote.serve() as server:
        remote.bucket.take_calls()
        assert server.get(f"{service('large.jp2')}/{TILE}").status == 200
        calls = remote.bucket.take_calls()
    assert len(calls) <= 10
    assert sum(call.bytes_sent for call in calls) < 2 * len(large_jp2) / 48  # It has 48 tiles.


def test_fifty_readers_share_one_fetch(remote, large_jp2):
    remote.put("large.jp2", large_jp2)
    remote.bucket.meddle = lambda _: time.sleep(0.1)
    with remote.serve(s3_fresh_seconds=60) as server, ThreadPoolExecutor(50) as pool:
        remote.bucket.take_calls()
        # No two are the same request, so only the fetches are left to share.
        urls = [
            f"{service('large.jp2')}/2048,1024,512,512/{n},/0/default.jpg" for n in range(400, 450)
        ]
        assert {reply.status for reply in pool.map(server.get, urls)} == {200}
    asked = [(call.key, call.headers.get("range")) for call in remote.bucket.calls]
    assert len(asked) == len(set(asked)) <= 10


def test_a_stored_tile_is_fetched_alone_and_once(remote):
    picture(3000, 2000).save(remote.put("book/1.jpg", ""))
    remote.upload()
    remote.index()
    remote.bucket.meddle = lambda _: time.sleep(0.1)
    with remote.serve(s3_fresh_seconds=60) as server, ThreadPoolExecutor(50) as pool:
        page = service(server.books()["book"]["pages"][0]["id"])
        assert server.get(f"{page}/info.json").status == 200
        remote.bucket.take_calls()
        replies = list(pool.map(server.get, [f"{page}/{TILE}"] * 50))
        replies += [server.get(f"{page}/{TILE}") for _ in range(3)]
    (call,) = remote.bucket.calls
    assert "/tiles/" in call.key
    assert {len(reply.body) for reply in replies} == {call.bytes_sent}
    assert psnr(decode(replies[-1].body), picture(3000, 2000).crop((2048, 1024, 2560, 1536))) > 30


def test_the_cache_keeps_to_its_bound_and_may_be_cleared(remote):
    images = [noise(500, 400 + number) for number in range(8)]
    for number, image in enumerate(images):
        image.save(remote.put(f"{number}.png", ""))
    remote.upload()

    def cached():
        return list(remote.state.glob("cache/*/*"))

    with remote.serve(s3_cache_mb=2, cache_replies_mb=0, cache_open_masters=1) as server:
        for number in [*range(8), 0, 7]:
            reply = server.get(f"{service(f'{number}.png')}/full/max/0/default.png")
            assert decode(reply.body).tobytes() == images[number].tobytes()
            assert 0 < sum(file.stat().st_size for file in cached()) <= 2 << 20
        for file in cached():
            file.unlink()
        assert server.get(f"{service('6.png')}/full/100,/0/default.png").status == 200
    assert not cached()


def test_an_object_that_is_replaced_in_mid_read_is_never_mixed(remote):
    old, new = noise(600, 500), picture(700, 400)
    old.save(remote.put("1.png", ""))
    remote.upload()
    new.save(remote / "1.png")

    def replace_after_the_first_part(call):
        if "if-match" in call.headers and not call.headers["range"].startswith("bytes=0-"):
            remote.bucket.meddle = lambda _: None
            remote.upload()

    remote.bucket.meddle = replace_after_the_first_part
    with remote.serve(s3_fresh_seconds=600) as server:
        reply = server.get(f"{service('1.png')}/full/max/0/default.png")
    assert reply.status == 200, reply.text
    assert decode(reply.body).tobytes() == new.tobytes()


def test_a_running_server_follows_the_bucket(remote):
    remote.put_book("first", range(2))
    with remote.serve(indexes=True, s3_fresh_seconds=1) as server:
        page = eventually(lambda: server.books().get("first"))["pages"][0]["id"]
        remote.put("first/1.jpg", scan(9, (70, 80)))
        eventually(lambda: server.get(f"/iiif/3/{page}/info.json").json()["width"] == 70)
        remote.put_book("second", range(2, 4))
        remote.put("first/book.toml", 'access = "login"')
        eventually(lambda: server.get(f"/iiif/3/{page}/full/max/0/default.jpg").status == 401)
        for key in remote.bucket.keys("library/first"):
            remote.bucket.remove(key)
        eventually(lambda: list(server.books()) == ["second"])


def test_books_are_closed_before_and_after_they_are_indexed(remote):
    books = ["own", "shelf/below", "shelf/opened", "beside", "open"]
    for seed, book in enumerate(books):
        remote.put_book(book, range(seed, seed + 1))
    remote.put("packed.zip", zipped({"1.jpg": scan(9)}))
    for toml in ("own/book.toml", "shelf/Book.TOML", "beside.toml", "packed.toml"):
        remote.put(toml, 'access = "login"')
    remote.put("shelf/opened/book.toml", 'access = "open"')
    for _ in range(2):
        with remote.serve() as server:
            statuses = {
                book: server.get(f"{service(f'{book}/1.jpg')}/full/max/0/default.jpg").status
                for book in [*books, "packed.zip"]
            }
        assert statuses == dict.fromkeys(statuses, 401) | {"shelf/opened": 200, "open": 200}
        remote.index()


@pytest.mark.parametrize("is_zipped", [False, True])
def test_pages_are_listed_side_by_side_and_no_range_twice(remote, is_zipped):
    pages = {f"{number}.jpg": scan(number, (900, 900), quality=98) for number in range(8)}
    for name, content in ({"": zipped(pages)} if is_zipped else pages).items():
        remote.put(f"book/{name or 'all.zip'}", content)
    under_way, most = set(), [0]

    def count_those_at_once(call):
        under_way.add(id(call))
        time.sleep(0.1)
        most[0] = max(most[0], len(under_way))
        under_way.remove(id(call))

    remote.bucket.meddle = count_those_at_once
    remote.run("index", remote.url, "--steps", "illustrations")
    assert most[0] >= 3
    asked = [
        (call.key, call.headers["range"])
        for call in remote.bucket.calls
        if call.key.startswith("library/")
    ]
    assert len(asked) == len(set(asked))


def test_an_import_is_not_written_to_a_folder_named_s3(remote, tmp_path):
    command = [PROGRAM, "import", "manifest.json", remote.url]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, "writes to a folder" in done.stderr) == (2, True)
