"""Region, size, rotation, quality and format, against Pillow doing the same."""

import random
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageOps

from tests.harness.pictures import noise, picture, run, save_jp2
from tests.harness.pixels import decode, difference, psnr

SOURCE = picture(1500, 1100)
SMALL = picture(300, 200)


@pytest.mark.parametrize("name", ["page.jp2", "page.png", "page.jpg", "page.webp"])
def test_random_requests(shelf, name):
    if name == "page.jp2":
        save_jp2(SOURCE, shelf / name, "-t 512,512 -I")
    else:
        SOURCE.save(shelf / name, quality=95)
    dice = random.Random(name)
    for _ in range(40):
        x, y = dice.randrange(1400), dice.randrange(1000)
        w, h = dice.randrange(60, 1500), dice.randrange(60, 1100)
        size = (dice.randrange(30, 700), dice.randrange(30, 700))
        mirror, degrees = dice.choice(["", "!"]), dice.choice([0, 90, 180, 270])
        path = f"{x},{y},{w},{h}/^{size[0]},{size[1]}/{mirror}{degrees}/default.png"

        expected = SOURCE.crop((x, y, min(x + w, 1500), min(y + h, 1100)))
        expected = expected.resize(size, Image.Resampling.LANCZOS)
        expected = (ImageOps.mirror(expected) if mirror else expected).rotate(-degrees, expand=True)
        assert psnr(shelf.image(name, path), expected) > (25 if name == "page.jp2" else 30), path


@pytest.mark.parametrize("size", [(299, 199), (170, 190), (700, 411), (300, 60)])
def test_resampling_is_lanczos(shelf, size):
    SMALL.save(shelf / "a.png")
    got = shelf.image("a.png", f"full/^{size[0]},{size[1]}/0/default.png")
    assert difference(got, SMALL.resize(size, Image.Resampling.LANCZOS)).max() <= 3


@pytest.mark.parametrize(
    ("size", "asked", "expected"),
    [
        ((3000, 1), "100,", (100, 1)),
        ((1, 3000), "!50,50", (1, 50)),
        ((1, 1), "^5,", (5, 5)),
        ((900, 900), "900,1", (900, 1)),
    ],
)
@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.jp2", "a.tif", "a.webp"])
def test_thin_images(shelf, name, size, asked, expected):
    Image.new("RGB", size, (90, 140, 200)).save(shelf / name)
    got = shelf.image(name, f"full/{asked}/0/default.png")
    assert difference(got, Image.new("RGB", expected, (90, 140, 200))).max() <= 3


@pytest.mark.parametrize("rotation", ["0.5", "22.5", "!45", "135", "359"])
def test_any_angle(shelf, rotation):
    SMALL.save(shelf / "a.png")
    got = shelf.image("a.png", f"full/max/{rotation}/default.png")
    degrees = float(rotation.lstrip("!"))
    cos, sin = abs(np.cos(np.radians(degrees))), abs(np.sin(np.radians(degrees)))
    assert np.allclose(got.size, (300 * cos + 200 * sin, 300 * sin + 200 * cos), atol=1)

    # Twice the size, so that the centres can coincide whether the sides are odd or even.
    ground = Image.new("RGBA", (got.width * 2, got.height * 2))
    source = (ImageOps.mirror(SMALL) if "!" in rotation else SMALL).resize((600, 400))
    ground = ground.crop((0, 0, 1000, 1000))
    ground.paste(source, (200, 300))
    window = (500 - got.width, 500 - got.height, 500 + got.width, 500 + got.height)
    expected = ground.rotate(-degrees, Image.Resampling.BICUBIC).crop(window).reduce(2)
    assert psnr(got, expected) > 36
    assert got.getchannel("A").getextrema() == (0, 255)
    assert psnr(shelf.image("a.png", f"full/max/{rotation}/default.jpg"), expected) > 29


def test_qualities(shelf):
    SMALL.save(shelf / "a.png")
    grey = shelf.image("a.png", "full/max/0/gray.png")
    assert grey.mode == "L"
    assert difference(grey, SMALL.convert("L")).max() <= 1
    for extension in ["png", "tif", "gif", "webp", "jp2"]:
        bitonal = shelf.image("a.png", f"full/max/0/bitonal.{extension}")
        assert difference(bitonal, grey.point(lambda value: 255 * (value >= 128))).max() == 0
    assert (
        shelf.get("a.png", "full/max/0/color.png").body
        == shelf.get("a.png", "full/max/0/default.png").body
    )


FORMATS = {
    "jpg": ("image/jpeg", "JPEG", 33),
    "png": ("image/png", "PNG", 99),
    "webp": ("image/webp", "WEBP", 33),
    "tif": ("image/tiff", "TIFF", 99),
    "gif": ("image/gif", "GIF", 27),
    "jp2": ("image/jp2", "JPEG2000", 99),
}


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("mode", ["RGB", "L", "RGBA", "LA"])
@pytest.mark.parametrize("size", [(1500, 1100), (1, 1), (513, 7)])
def test_formats(shelf, extension, mode, size):
    source = SOURCE.crop((0, 0, *size)).convert(mode)
    if "A" in mode:
        source.paste(0, (50, 0, 90, 40))
    source.save(shelf / "a.png", compress_level=1)
    media_type, name, least_psnr = FORMATS[extension]
    reply = shelf.get("a.png", f"full/max/0/default.{extension}")
    assert (reply.status, reply.headers["Content-Type"]) == (200, media_type), reply.text
    assert decode(reply.body).format == name
    assert psnr(decode(reply.body), source) >= least_psnr


@pytest.mark.parametrize("quality", ["default", "gray"])
def test_pdf(shelf, quality):
    SMALL.save(shelf / "a.png")
    reply = shelf.get("a.png", f"full/max/0/{quality}.pdf")
    assert reply.headers["Content-Type"] == "application/pdf"
    (shelf / "a.pdf").write_bytes(reply.body)
    run("qpdf", "--check", shelf / "a.pdf")
    page = decode(subprocess.check_output(["pdftoppm", "-r", "72", "-png", shelf / "a.pdf"]))
    assert psnr(page, SMALL if quality == "default" else SMALL.convert("L")) > 28


def test_jpeg_quality_is_85(shelf):
    SMALL.save(shelf / "a.png")
    SMALL.save(shelf / "reference.jpg", quality=85)
    got = shelf.image("a.png", "full/max/0/default.jpg")
    assert got.quantization == Image.open(shelf / "reference.jpg").quantization


@pytest.mark.parametrize("extension", ["png", "tif", "jp2"])
def test_a_reply_too_large_for_memory_arrives_whole(shelf, extension):
    source = noise(1200, 1000)
    source.save(shelf / "a.tif")
    assert difference(shelf.image("a.tif", f"full/max/0/default.{extension}"), source).max() == 0
