import time

import pytest
from PIL import Image

from tests.harness.pictures import picture, run, save_jp2
from tests.harness.pixels import decode
from tests.harness.server import Server

LINKED_3 = 'application/ld+json;profile="http://iiif.io/api/image/3/context.json"'


@pytest.fixture
def page(shelf):
    picture(1301, 1003).save(shelf / "page.jpg")
    return shelf


@pytest.mark.parametrize("version", [2, 3])
def test_info(shelf, version):
    save_jp2(picture(1301, 1003), shelf / "page.jp2", "-t 256,256")
    reply = shelf.get("page.jp2", "info.json", version)
    info = reply.json()
    assert next(iter(info)) == "@context"
    assert info["id" if version == 3 else "@id"] == shelf.server.url[:-1] + shelf.service(
        "page.jp2", version
    )
    assert info["tiles"] == [{"width": 512, "height": 512, "scaleFactors": [1, 2, 4]}]
    sizes = [(size["width"], size["height"]) for size in info["sizes"]]
    assert sizes == [(326, 251), (651, 502), (1301, 1003)]
    limits = info if version == 3 else info["profile"][1]
    assert limits["maxArea"] >= 100_000_000
    assert "maxWidth" not in limits
    assert (
        reply.headers["Link"] == f'<http://iiif.io/api/image/{version}/level2.json>;rel="profile"'
    )
    for width, height in sizes:
        for spelling in (f"{width},", f"{width},{height}"):
            assert shelf.image("page.jp2", f"full/{spelling}/0/default.jpg", version).size == (
                width,
                height,
            )


@pytest.mark.parametrize(
    ("version", "accept", "expected"),
    [
        (3, None, LINKED_3),
        (3, "*/*", LINKED_3),
        (3, "application/json", "application/json"),
        (3, "application/json, text/plain, */*", "application/json"),
        (3, "application/json;q=0.5, application/ld+json", LINKED_3),
        (2, None, "application/json"),
        (2, "*/*", "application/json"),
        (2, 'Application/LD+JSON;profile="x"', "application/ld+json"),
        (2, "application/ld+json;q=0", "application/json"),
    ],
)
def test_content_negotiation(page, version, accept, expected):
    reply = page.get("page", "info.json", version, headers={"Accept": accept} if accept else {})
    assert (reply.headers["Content-Type"], reply.headers["Vary"]) == (expected, "Accept")


def test_spellings_of_one_request_share_bytes_and_tag(page):
    replies = [
        page.get("page.jpg", "0,0,1024,1003/512,/0/default.jpg", 2),
        page.get("page.jpg", "0,0,1024,1024/512,502/0/default.jpg"),
        page.get("page", "0%2C0%2C1024%2C5000/%5E512%2C/360.0/color.jpg?t=123"),
    ]
    assert replies[0].status == 200
    assert len({(reply.headers["ETag"], reply.body) for reply in replies}) == 1
    almost = page.get("page", "0,0,1024,1024/512,501/0/default.jpg")
    assert almost.headers["ETag"] != replies[0].headers["ETag"]


@pytest.mark.parametrize(
    ("version", "asked", "canonical"),
    [
        (3, "0,0,9999,9999/pct:100/0.0/color.png", "full/max/0/default.png"),
        (3, "square/^1100,/!22.50/gray.jpg", "149,0,1003,1003/%5E1100,1100/!22.5/gray.jpg"),
        (2, "full/max/0/default.jpg", "full/full/0/default.jpg"),
        (2, "pct:0,0,50,50/!100,100/90/bitonal.gif", "0,0,651,502/100,/90/bitonal.gif"),
    ],
)
def test_canonical_link(page, version, asked, canonical):
    reply = page.get("page", asked, version)
    url = f"{page.server.url[:-1]}{page.service('page', version)}/{canonical}"
    profile = f"http://iiif.io/api/image/{version}/level2.json"
    assert reply.headers["Link"] == f'<{url}>;rel="canonical", <{profile}>;rel="profile"'
    assert page.get("page", canonical, version).body == reply.body


@pytest.mark.parametrize(
    ("path", "word"),
    [
        ("everything/max/0/default.jpg", "region"),
        ("0,0,0,10/max/0/default.jpg", "region"),
        ("1301,0,10,10/max/0/default.jpg", "region"),
        ("%zz/max/0/default.jpg", "region"),
        ("full/full/0/default.jpg", "size"),
        ("full/1302,/0/default.jpg", "size"),
        ("full/!2000,2000/0/default.jpg", "^!w,h"),
        ("full/^4294967297,4294967297/0/default.jpg", "size"),
        ("full/^17000,10/0/default.webp", "webp"),
        ("full/max/361/default.jpg", "rotation"),
        ("full/^60000,10/45/default.jpg", "rotation"),
        ("full/max/0/sepia.jpg", "quality"),
        ("full/max/0/default.bmp", "format"),
        ("full/max/0/default", "format"),
        ("full/max/default.jpg", "missing"),
        ("full/%3Cb%3E%0D%0AX:%201/0/default.jpg", "size"),
    ],
)
def test_a_malformed_request_names_its_parameter(page, path, word):
    reply = page.get("page", path)
    assert (reply.status, word in reply.text) == (400, True), reply.text
    assert reply.headers["Content-Type"] == "text/plain; charset=utf-8"
    assert reply.headers["Access-Control-Allow-Origin"] == "*"


def test_a_request_past_the_limits_decodes_nothing(tmp_path):
    save_jp2(picture(1301, 1003), tmp_path / "a.jp2")
    with Server(tmp_path, image_max_width=800, image_max_area=400_000) as server:
        info = server.get("/iiif/3/a/info.json").json()
        assert (info["maxWidth"], info["maxHeight"], info["maxArea"]) == (800, 800, 400_000)
        assert [size["width"] for size in info["sizes"]] == [326, 651]
        for path in ("3/a/full/801,100", "3/a/full/700,700", "2/a/full/full"):
            reply = server.get(f"/iiif/{path}/0/default.jpg")
            assert (reply.status, "limit" in reply.text) == (400, True)
        assert not server.workers()
        for size in ("3/a/full/max", "3/a/full/^max", "2/a/full/max", "3/a/full/!1300,1300"):
            assert decode(server.get(f"/iiif/{size}/0/default.jpg").body).size == (720, 555)
        assert server.workers()


def test_the_other_reading_of_an_oversize_box(tmp_path):
    picture(300, 200).save(tmp_path / "a.png")
    with Server(tmp_path, image_oversize_box="fit") as server:
        assert decode(server.get("/iiif/3/a/full/!900,900/0/default.jpg").body).size == (300, 200)


@pytest.mark.memory
def test_max_gives_a_hundred_megapixels_whole_in_little_memory(tmp_path):
    picture(500, 400).save(tmp_path / "part.png")
    target = f"{tmp_path}/big.tif[compression=packbits]"
    run("vips", "zoom", tmp_path / "part.png", target, 25, 20)
    with Server(tmp_path) as server:
        replies = []
        peak = server.peak_memory_mb(
            lambda: replies.append(server.get("/iiif/3/big/full/max/0/default.jpg"))
        )
        assert decode(replies[0].body).size == (12_500, 8_000)
        assert peak < 200


def bytes_read_by(server):
    with open(f"/proc/{server.process.pid}/io") as counters:  # noqa: PTH123
        return int(counters.readline().split()[1])


@pytest.mark.parametrize("name", ["flat.tif", "flat.jpg"])
def test_a_flat_master_is_decoded_once(tmp_path, name):
    Image.effect_noise((4096, 4096), 60).save(
        tmp_path / name, quality=None if "tif" in name else 98
    )
    with Server(tmp_path) as server:
        assert server.get("/iiif/3/flat/0,0,512,512/max/0/default.jpg").status == 200
        before = bytes_read_by(server)
        time.sleep(1.1)  # The master is looked up again meanwhile.
        for edge in range(512, 4096, 512):
            assert server.get(f"/iiif/3/flat/{edge},{edge},512,512/max/0/default.jpg").status == 200
        assert bytes_read_by(server) - before < 3 * 2**20 < (tmp_path / name).stat().st_size / 3


def test_a_tile_reads_only_its_part_of_a_jp2_and_neighbours_share_it(tmp_path):
    master = save_jp2(
        Image.effect_noise((4096, 3072), 60), tmp_path / "a.jp2", "-t 1024,1024 -p RPCL"
    )
    tile_bytes = master.stat().st_size / 12
    with Server(tmp_path) as server:

        def cost_of(path):
            before = bytes_read_by(server)
            assert server.get(f"/iiif/3/a/{path}/0/default.jpg").status == 200
            return bytes_read_by(server) - before

        assert cost_of("1024,1024,512,512/max") < 1.5 * tile_bytes
        assert cost_of("1536,1536,512,512/max") < 0.01 * tile_bytes
        assert cost_of("full/!200,200") < 0.3 * tile_bytes
