"""BMP and GIF masters have the pixels that Pillow reads in them."""

import struct

import numpy as np
import pytest
from PIL import Image

from tests.harness.bitmaps import bmp, padded, with_palette
from tests.harness.library import scan
from tests.harness.pictures import picture
from tests.harness.pixels import decode, difference

SOURCE = picture(203, 131)
WIDTH, HEIGHT = SOURCE.size
FADING = SOURCE.copy()
FADING.putalpha(Image.linear_gradient("L").resize(SOURCE.size))
ALPHA_MASKS = struct.pack("<4I", 0xFF0000, 0xFF00, 0xFF, 0xFF000000)


def sixteen_bits(green, masks=b""):
    r, g, b = np.asarray(SOURCE, np.uint16)[::-1].transpose(2, 0, 1)
    words = (r >> 3 << (5 + green)) | (g >> (8 - green) << 5) | (b >> 3)
    rows = padded([row.astype("<u2").tobytes() for row in words])
    return bmp(SOURCE.size, 16, rows, masks, 3 if masks else 0)


def with_alpha(image):
    return bmp(SOURCE.size, 32, image.tobytes("raw", "BGRA", 0, -1), ALPHA_MASKS, 3, 124)


KINDS = {
    "1 bit": lambda: with_palette(SOURCE, 1),
    "4 bits": lambda: with_palette(SOURCE, 4),
    "8 bits": lambda: with_palette(SOURCE, 8),
    "OS/2": lambda: with_palette(SOURCE, 8, header=12),
    "runs of 4 bits": lambda: with_palette(SOURCE, 4, runs=True),
    "runs of 8 bits": lambda: with_palette(SOURCE, 8, runs=True),
    "555": lambda: sixteen_bits(5),
    "565": lambda: sixteen_bits(6, struct.pack("<3I", 0xF800, 0x7E0, 0x1F)),
    "24 bits": lambda: scan(1, (1001, 777), "BMP"),
    "top-down": lambda: bmp((WIDTH, -HEIGHT), 32, SOURCE.tobytes("raw", "BGRX")),
    "alpha": lambda: with_alpha(FADING),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_bmp(shelf, kind):
    (shelf / "page.bmp").write_bytes(data := KINDS[kind]())
    # Pillow rounds down when it widens five bits to eight.
    assert difference(shelf.image("page"), decode(data)).max() <= (kind in ("555", "565"))


@pytest.mark.parametrize("mode", ["1", "L"])
def test_a_bmp_without_colours_is_grey(shelf, mode):
    SOURCE.convert(mode).save(shelf / "page.bmp")
    assert shelf.image("page").mode == "L"
    assert difference(shelf.image("page"), SOURCE.convert(mode)).max() == 0


def test_alpha_that_is_zero_everywhere_hides_nothing(shelf):
    unset = SOURCE.copy()
    unset.putalpha(0)
    (shelf / "page.bmp").write_bytes(with_alpha(unset))
    assert difference(shelf.image("page"), SOURCE).max() == 0


def test_runs_may_jump_and_end_early(shelf):
    palette = bytes([0, 0, 0, 0, 255, 255, 255, 0])
    (shelf / "page.bmp").write_bytes(bmp((3, 3), 8, b"\1\1\0\2\1\1\1\1\0\1", palette, 1))
    assert list(shelf.image("page").tobytes()) == [0, 0, 0, 0, 0, 255, 255, 0, 0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bmp((2, 2), 0, bytes(99), compression=4), "compression 4 is not supported"),
        (bmp((2, 2), 8, bytes(8)), "no palette"),
        (bmp((2, 2), 8, b"\xf0\1\0\1", bytes(8), 1), "past the end of its row"),
        (bmp((2, 2), 8, b"\1\1", bytes(8), 1), "truncated"),
        (bmp((2, 2), 32, bytes(16), bytes(12), 3), "masks select no colour"),
        (bmp((-2, 2), 24, bytes(16)), "size of -2 x 2"),
        (b"BMX riders of the parish, 1984", "is not JPEG 2000"),
    ],
)
def test_a_bad_bmp_is_refused_with_its_cause(shelf, data, cause):
    (shelf / "page.bmp").write_bytes(data)
    reply = shelf.get("page.bmp", "full/max/0/default.png")
    assert reply.status == 500
    assert cause in reply.text


@pytest.mark.parametrize(
    "options",
    [
        {"interlace": False},
        {"interlace": True},
        {"transparency": 3},
        {"save_all": True, "append_images": [picture(WIDTH, HEIGHT, 2)]},
    ],
    ids=["plain", "interlaced", "transparent", "animated"],
)
def test_a_gif_shows_its_first_frame(shelf, options):
    SOURCE.quantize(200).save(shelf / "page.gif", **options)
    assert difference(shelf.image("page"), decode((shelf / "page.gif").read_bytes())).max() == 0


def test_they_are_the_pages_of_a_book(library):
    library.put("book/1.BMP", scan(1, kind="BMP"))
    library.put("book/2.gif", scan(2, kind="GIF"))
    library.index()
    pages = library.books()["book"]["pages"]
    assert [(page["source"], page["width"]) for page in pages] == [
        ("book/1.BMP", 90),
        ("book/2.gif", 90),
    ]
    assert len(library.tile_files()) == 2
