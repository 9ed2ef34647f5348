"""A bad master is an error for that image alone, is explained, and is never kept."""

import os
import random
import signal
import struct
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from tests.harness.bitmaps import with_palette
from tests.harness.pictures import picture, save_jp2, save_with_vips
from tests.harness.pixels import decode, psnr
from tests.harness.server import Server

SOURCE = picture(640, 530)
WHOLE = "full/max/0/default.jpg"
WRITERS = {
    "tiled.jp2": lambda path: save_jp2(SOURCE, path, "-t 256,256 -p RPCL -TLM -PLT"),
    "untiled.jp2": lambda path: save_jp2(SOURCE, path, "-I -r 10"),
    "ht.j2k": lambda path: save_jp2(SOURCE, path, "-M 64", "grk"),
    "pyramid.tif": lambda path: save_with_vips(SOURCE, path, "tile,pyramid,compression=jpeg"),
    "tiled.tif": lambda path: save_with_vips(SOURCE, path, "tile,compression=lzw"),
    "flat.tif": SOURCE.save,
    "flat-jpeg.tif": lambda path: save_with_vips(SOURCE, path, "compression=jpeg"),
    "fax.tif": lambda path: SOURCE.convert("1").save(path, compression="group4"),
    "page.jpg": SOURCE.save,
    "page.png": SOURCE.save,
    "page.webp": SOURCE.save,
    "page.gif": SOURCE.quantize().save,
    "page.bmp": SOURCE.save,
    "runs.bmp": lambda path: path.write_bytes(with_palette(SOURCE, 8, runs=True)),
}


@pytest.fixture(scope="module")
def masters(tmp_path_factory):
    folder = tmp_path_factory.mktemp("masters")
    for name, write in WRITERS.items():
        write(folder / name)
    return {name: (folder / name).read_bytes() for name in WRITERS}


def assert_served(shelf, name):
    expected = SOURCE.convert("1") if name == "fax.tif" else SOURCE
    assert psnr(shelf.image(name, WHOLE), expected) > 30


def assert_refused(shelf, name, path=WHOLE):
    reply = shelf.get(name, path)
    assert (reply.status, reply.headers["Cache-Control"]) == (500, "no-store")
    assert reply.headers["ETag"] is None
    assert f"{shelf.folder.name}/{name}" in reply.text
    assert str(shelf.server.library) not in reply.text
    assert reply.text.strip() in shelf.server.log


@pytest.mark.parametrize("share", [0, 0.0005, 0.1, 0.5, 0.99])
@pytest.mark.parametrize("name", WRITERS)
def test_a_truncated_master_is_served_once_it_is_complete(shelf, masters, name, share):
    (shelf / name).write_bytes(masters[name][: int(len(masters[name]) * share)])
    assert_refused(shelf, name)
    assert_refused(shelf, name, "full/60,/0/default.jpg")
    (shelf / name).write_bytes(masters[name])
    assert_served(shelf, name)


# A whole file of these kinds may end in any number of zeros too.
@pytest.mark.parametrize("name", sorted(WRITERS.keys() - {"flat.tif", "page.webp", "page.bmp"}))
def test_a_copy_that_has_its_length_but_not_its_bytes(shelf, masters, name):
    half = len(masters[name]) // 2
    (shelf / name).write_bytes(masters[name][:half].ljust(len(masters[name]), b"\0"))
    assert_refused(shelf, name)


@pytest.mark.parametrize(
    "name", ["page.jpg", "pyramid.tif", "flat-jpeg.tif", "fax.tif", "page.png"]
)
def test_lost_pixels_are_an_error_rather_than_grey(shelf, masters, name):
    middle = len(masters[name]) // 3
    (shelf / name).write_bytes(
        masters[name][:middle] + b"\xff\xd9" * 4 + bytes(8) + masters[name][middle + 16 :]
    )
    assert_refused(shelf, name)


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data + bytes(9000),
        lambda data: data + b"a camera's trailer" + bytes(9000),
        lambda data: data.replace(b"\xff\xdb", b"\0\0\0\xff\xdb", 1),
    ],
    ids=["padding", "trailer", "stray bytes"],
)
def test_harmless_oddities_of_a_jpeg(shelf, masters, change):
    (shelf / "page.jpg").write_bytes(change(masters["page.jpg"]))
    assert psnr(shelf.image("page.jpg", WHOLE), SOURCE) > 30


@pytest.mark.parametrize("name", WRITERS)
def test_random_damage_never_stops_the_server(shelf, masters, name):
    def try_damaged(seed):
        dice, data = random.Random(seed), bytearray(masters[name])
        # Headers lie at either end.
        start, end = dice.choice([(12, 220), (12, len(data)), (len(data) - 400, len(data))])
        for _ in range(dice.choice([1, 3, 200 if end - start > 400 else 8])):
            data[dice.randrange(start, end)] = dice.choice([0, 255, dice.randrange(256)])
        (shelf / f"{seed}-{name}").write_bytes(data)
        reply = shelf.get(
            f"{seed}-{name}", f"0,0,600,500/^{dice.choice([600, 70])},60/0/default.jpg"
        )
        assert reply.status in (200, 500), (seed, reply.text)
        assert "unexpectedly" not in reply.text, (seed, shelf.server.log[-300:])
        if reply.status == 200:
            decode(reply.body)
        return reply.status

    with ThreadPoolExecutor(3) as pool:
        statuses = list(pool.map(try_damaged, range(int(os.environ.get("DAMAGE_ROUNDS", "60")))))
    assert 500 in statuses
    (shelf / name).write_bytes(masters[name])
    assert_served(shelf, name)


def test_each_of_many_jpegs_at_once_is_judged_by_its_own_faults(shelf, masters):
    odd = masters["page.jpg"].replace(b"\xff\xdb", b"\0\0\0\xff\xdb", 1)
    for number in range(100):
        (shelf / f"{number}.jpg").write_bytes(odd[:3000] + b"\xff\xd9" * (number % 2) + odd[3000:])
    with ThreadPoolExecutor(8) as pool:
        statuses = list(
            pool.map(lambda number: shelf.get(f"{number}.jpg", WHOLE).status, range(100))
        )
    assert statuses == [200, 500] * 50


def test_a_damaged_jpeg_tile_is_not_sent_as_stored(shelf, masters):
    data = masters["pyramid.tif"]
    (shelf / "a.tif").write_bytes(data[:300] + b"\xff\xd9" + data[302:])
    assert_refused(shelf, "a.tif", "0,0,128,128/max/0/default.jpg")


@pytest.mark.parametrize("lossless", [False, True])
def test_a_blank_webp_is_not_taken_for_half_a_copy(shelf, lossless):
    page = Image.new("RGB", (3000, 4000), "white")
    page.paste(SOURCE)
    page.save(shelf / "a.webp", lossless=lossless)
    assert shelf.image("a.webp", "full/300,/0/default.png").getpixel((200, 300)) == (255, 255, 255)


@pytest.mark.parametrize("side", [12_000, 65_000])
@pytest.mark.memory
def test_a_small_file_that_claims_a_huge_size_takes_no_memory(tmp_path, side):
    SOURCE.save(tmp_path / "a.jpg", progressive=True)
    data = (tmp_path / "a.jpg").read_bytes()
    (tmp_path / "a.jpg").write_bytes(
        data.replace(struct.pack(">HH", 530, 640), struct.pack(">HH", side, side))
    )
    with Server(tmp_path) as server:
        replies = []
        peak = server.peak_memory_mb(
            lambda: replies.append(server.get("/iiif/3/a/full/90,/0/default.jpg"))
        )
        assert (replies[0].status, peak < 150) == (500, True)


def test_a_codestream_that_aborts_the_decoder(shelf, masters):
    """OpenJPEG 2.5.0 asserts on this sequence in an HTJ2K code-block; later ones report it."""
    data = bytearray(masters["ht.j2k"])
    # The last code-block ends with the length of its suffix, which starts with the MEL segment.
    start = len(data) - 2 - (data[-3] << 4 | data[-4] & 15)
    data[start : start + 4] = b"\xff" * 4
    (shelf / "bad.j2k").write_bytes(data)
    assert_refused(shelf, "bad.j2k")
    (shelf / "good.j2k").write_bytes(masters["ht.j2k"])
    assert psnr(shelf.image("good.j2k", WHOLE), SOURCE) > 30


def test_a_killed_decoder_is_replaced(tmp_path, masters):
    (tmp_path / "a.jp2").write_bytes(masters["tiled.jp2"])
    with Server(tmp_path, cache_blocks_mb=0, cache_replies_mb=0) as server:
        first = server.get(f"/iiif/3/a/{WHOLE}")
        workers = server.workers()
        assert workers
        for worker in workers:
            os.kill(worker, signal.SIGKILL)
        second = server.get(f"/iiif/3/a/{WHOLE}")
        assert (second.status, second.body) == (200, first.body)


@pytest.mark.parametrize("name", ["page.jp2", "page.tif"])
@pytest.mark.parametrize("way", ["in place, same size and date", "renamed over", "removed"])
def test_a_replaced_master_is_served_anew_within_two_seconds(shelf, name, way):
    other = picture(640, 530, seed=2)
    for image, path in ((SOURCE, shelf / name), (other, shelf / f"new-{name}")):
        image.save(path)
        os.truncate(path, 2_000_000)
        os.utime(path, (1e9, 1e9))
    before = shelf.get(name, WHOLE)
    if way == "removed":
        (shelf / name).unlink()
    elif way == "renamed over":
        (shelf / f"new-{name}").rename(shelf / name)
    else:
        (shelf / name).write_bytes((shelf / f"new-{name}").read_bytes())
        os.utime(shelf / name, (1e9, 1e9))

    time.sleep(1.1)
    after = shelf.get(name, WHOLE, headers={"If-None-Match": before.headers["ETag"]})
    assert after.status == (404 if way == "removed" else 200)
    assert way == "removed" or psnr(decode(after.body), other) > 30


def test_a_master_replaced_just_now_is_never_mixed_with_the_old(shelf):
    save_jp2(SOURCE, shelf / "a.jp2")
    assert shelf.get("a.jp2", "info.json").json()["width"] == 640
    other = picture(300, 200, seed=2)
    save_jp2(other, shelf / "a.jp2")
    assert psnr(shelf.image("a.jp2", WHOLE), other) > 30
    assert shelf.get("a.jp2", "info.json").json()["width"] == 300
