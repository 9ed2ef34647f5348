"""Stored tiles are as good as direct ones."""

import io
import zipfile

import numpy as np
import pytest
from PIL import Image, ImageDraw

from tests.harness.library import scan
from tests.harness.pictures import picture, save_jp2, save_with_vips
from tests.harness.pixels import decode, on_white, psnr
from tests.harness.viewer import tiles_of

SIZE = (1301, 2055)


def printed_page():
    """Sharp black on white makes filters overshoot."""
    page = picture(*SIZE)
    pen = ImageDraw.Draw(page)
    pen.rectangle((0, 900, SIZE[0], 1700), fill="white")
    for line in range(50):
        pen.text((5, 905 + 15 * line), f"{line} The quick brown fox. " * 12, fill="black")
    return page


def turned_jpeg(page, path):
    exif = Image.Exif()
    exif[0x0112] = 6
    page.transpose(Image.Transpose.ROTATE_90).save(path, quality=95, exif=exif)


MASTERS = {
    "lossy.jp2": lambda page, path: save_jp2(page, path, "-I -r 8"),
    "tiled.jp2": lambda page, path: save_jp2(page, path, "-I -r 8 -t 333,1024"),
    "lossless.jp2": lambda page, path: save_jp2(page, path, "-t 700,515"),
    "gray.jp2": lambda page, path: save_jp2(page.convert("L"), path),
    "shallow.jp2": lambda page, path: save_jp2(page, path, "-n 2"),
    "offset.jp2": lambda page, path: save_jp2(page, path, "-d 7,3 -I -r 8"),
    "pyramid.tif": lambda page, path: save_with_vips(
        page, path, "tile,pyramid,compression=jpeg,tile-width=512,tile-height=512"
    ),
    "turned.jpg": turned_jpeg,
    "alpha.png": lambda page, path: Image.merge("RGBA", [*page.split(), page.split()[0]]).save(
        path
    ),
}


@pytest.mark.parametrize("name", MASTERS)
def test_stored_tiles_are_within_1_db_of_direct_ones(library, name):
    MASTERS[name](printed_page(), library / name)
    library.index()
    (stored_file,) = library.tile_files()
    service = f"/iiif/3/{name}/"
    with (
        library.serve() as stored,
        library.serve(packs_tiles=False) as direct,
        zipfile.ZipFile(stored_file) as archive,
    ):
        assert archive.testzip() is None
        assert stored.get(service + "info.json").text.replace(stored.url, "") == direct.get(
            service + "info.json"
        ).text.replace(direct.url, "")
        master = on_white(decode(direct.get(service + "full/max/0/default.png").body))
        for tile in tiles_of(*SIZE):
            ours, theirs = (server.get(service + tile.path(3)).body for server in (stored, direct))
            assert ours == archive.read(tile.path(3))
            assert ours == stored.get(f"/iiif/2/{name}/{tile.path(2)}").body
            if name not in ("lossy.jp2", "tiled.jp2"):
                assert ours == theirs, tile
                continue
            level = decode(direct.get(service + tile.path(3, "png")).body)
            for truth in (level, master.resize(tile.size, Image.Resampling.LANCZOS, tile.box)):
                assert psnr(decode(ours), truth) > min(psnr(decode(theirs), truth), 45) - 1, tile
        for size in stored.get(service + "info.json").json()["sizes"]:
            path = f"full/{size['width']},{size['height']}/0/default.jpg"
            assert stored.get(service + path).body == archive.read(path)
            assert psnr(decode(archive.read(path)), decode(direct.get(service + path).body)) > 22


@pytest.mark.parametrize("size", [(1, 1), (129, 129), (3, 700), (700, 2), (64, 64)])
def test_slivers_and_corners(library, tmp_path, size):
    levels = min(3, min(size).bit_length())
    save_jp2(picture(*size), library / "a.jp2", f"-n {levels}")
    library.index(image_tile_size=64)
    with library.serve(image_tile_size=64) as server:
        page = server.books()[""]["pages"][0]["id"]
        (library / "a.jp2").rename(tmp_path / "away")
        for tile in tiles_of(*size, 64):
            assert decode(server.get(f"/iiif/3/{page}/{tile.path(3)}").body).size == tile.size
        assert decode(server.get(f"/iiif/3/{page}/full/1,1/0/default.jpg").body).size == (1, 1)


def test_lossy_replies_are_cut_from_tiles_without_seams(library, tmp_path):
    page = picture(*SIZE)
    save_jp2(page, library / "a.jp2")
    library.index()
    service = f"/iiif/3/{library.ids()['a.jp2']}/"
    with library.serve() as server:
        assert (
            decode(server.get(service + "full/max/0/default.png").body).tobytes() == page.tobytes()
        )
    (library / "a.jp2").rename(tmp_path / "away")
    with library.serve() as server:
        for width in (900, 601, 250, 100, 20):
            reply = server.get(f"{service}103,301,900,900/{width},/0/default.jpg")
            truth = page.resize((width, width), Image.Resampling.LANCZOS, (103, 301, 1003, 1201))
            image = decode(reply.body)
            assert psnr(image, truth) > (30 if width > 250 else 20)
            errors = np.abs(np.asarray(image, float) - np.asarray(truth, float))
            for axis, start in [(0, 103), (1, 301)] if width > 250 else []:
                lines = errors.mean(axis=(axis, 2))
                seam = round((512 - start) * width / 900)
                assert lines[seam - 2 : seam + 2].max() < 1.1 * np.percentile(lines, 98)
        for path in [
            "full/!200,200/90/gray.jpg",
            "square/99,/!7/default.webp",
            "full/9,/0/color.pdf",
        ]:
            assert server.get(service + path).status == 200
        for extension in ["png", "tif", "jp2", "gif"]:
            assert server.get(f"{service}full/99,/0/default.{extension}").status == 503


def test_a_crop_does_not_depend_on_what_is_cached(library):
    library.put("a.jpg", scan(1, (1101, 703)))
    library.index()
    regions = [
        f"{x},{x // 2},{side},{side}" for x in (1, 15, 16, 495, 511, 1085) for side in (1, 19, 40)
    ]
    paths = [f"/iiif/3/a/{region}/max/0/default.jpg" for region in regions]
    with library.serve(cache_replies_mb=0) as server:
        in_part = [server.get(path).body for path in paths]
        assert server.get("/iiif/3/a/full/1000,/0/default.jpg").status == 200
        assert [server.get(path).body for path in paths] == in_part


def test_the_thumbnails_that_viewers_ask_for_are_stored(library):
    page = picture(*SIZE)
    page.save(library / "a.png", compress_level=1)
    library.index()
    with library.serve() as server, zipfile.ZipFile(library.tile_files()[0]) as archive:
        for size in ["90,", "200,", "!120,120", ",120"]:
            body = server.get(f"/iiif/3/a/full/{size}/0/default.jpg").body
            image = decode(body)
            assert body == archive.read(f"full/{image.width},{image.height}/0/default.jpg")
            assert psnr(image, decode(server.get(f"/iiif/3/a/full/{size}/0/default.png").body)) > 23


def test_a_large_size_is_sent_whole_and_revalidates(library):
    out = io.BytesIO()
    Image.effect_noise((1800, 1800), 80).save(out, "PNG", compress_level=1)
    library.put("a.png", out.getvalue())
    library.put("b.jpg", scan(1))
    library.index()
    with library.serve() as server, zipfile.ZipFile(library.tile_files()[0]) as archive:
        reply = server.get("/iiif/3/a/full/max/0/default.jpg")
        assert len(reply.body) > 1 << 20
        assert reply.body == archive.read("full/1800,1800/0/default.jpg")
        tag = {"If-None-Match": reply.headers["ETag"]}
        assert server.get("/iiif/2/a.png/full/full/0/default.jpg", tag).status == 304
        assert server.get("/iiif/3/b/full/max/0/default.jpg", tag).status == 200
