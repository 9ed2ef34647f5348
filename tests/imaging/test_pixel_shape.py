"""A master whose pixels are not square is shown in its true proportions."""

import io
import re
import struct

import numpy as np
import pytest
import tifffile
from PIL import Image

from tests.harness.library import scan
from tests.harness.pictures import box, colour_box, in_jp2_boxes, picture, save_jp2, save_with_vips
from tests.harness.pixels import decode, psnr
from tests.harness.printing import SIZE, alto, around, printed, typeset, xywh
from tests.harness.viewer import tiles_of

TRUE = picture(1100, 1300)
LOW = TRUE.resize((1100, 650), Image.Resampling.BOX)
NARROW = TRUE.resize((550, 1300), Image.Resampling.BOX)
LINES = typeset("The grey heron\nstands in the marsh")


def size_of(shelf, name):
    info = shelf.get(name, "info.json").json()
    return info["width"], info["height"]


def save_with_resolution_box(path, image, dpi):
    codestream = save_jp2(image, path.with_name("codestream.j2k"), "-t 512,512").read_bytes()
    body = struct.pack(">4H2b", dpi[1], 254, dpi[0], 254, 4, 4)
    path.write_bytes(in_jp2_boxes(codestream, colour_box(16) + box(b"res ", box(b"resc", body))))


def save_with_exif(path, image, dpi):
    exif = Image.Exif()
    exif.update({282: dpi[0], 283: dpi[1], 296: 2})
    image.save(path, exif=exif)


def save_plainly(path, image, dpi):
    image.save(path, dpi=dpi)


WRITERS = {
    **dict.fromkeys(["a.tif", "a.jpg", "a.png", "a.bmp"], save_plainly),
    "exif.jpg": save_with_exif,
    "a.jp2": save_with_resolution_box,
    "pyramid.tif": lambda path, image, dpi: save_with_vips(
        image, path, f"tile,pyramid,xres={dpi[0] // 10},yres={dpi[1] // 10}"
    ),
    "unitless.tif": lambda path, image, dpi: tifffile.imwrite(
        path, np.asarray(image), resolution=dpi, resolutionunit=1
    ),
}


@pytest.mark.parametrize(("stored", "dpi"), [(LOW, (200, 100)), (NARROW, (150, 300))])
@pytest.mark.parametrize("name", WRITERS)
def test_the_coarser_direction_is_stretched(shelf, name, stored, dpi):
    WRITERS[name](shelf / name, stored, dpi)
    assert size_of(shelf, name) == TRUE.size
    for tile in tiles_of(*TRUE.size):
        got = shelf.image(name, tile.path(3, "png"))
        assert psnr(got, TRUE.reduce(tile.factor, tile.box)) > 27, tile


def test_the_resolutions_are_those_of_the_pixels_before_they_are_turned(shelf):
    LOW.save(shelf / "a.tif", dpi=(200, 100), tiffinfo={274: 6})
    assert psnr(shelf.image("a.tif"), TRUE.transpose(Image.Transpose.ROTATE_270)) > 33


@pytest.mark.parametrize(
    ("dpi", "height"),
    [((204, 196), 125), ((300, 299), 120), ((300, 72), 120), ((300, 1), 120), ((300, 0), 120)],
)
def test_tiny_and_implausible_differences_are_ignored(shelf, dpi, height):
    (shelf / "a.tif").write_bytes(scan(1, kind="TIFF", dpi=dpi))
    assert size_of(shelf, "a.tif") == (90, height)


def test_a_pdf_decides_the_shape_of_its_scans(shelf):
    picture(300, 200).save(shelf / "a.pdf")
    data = (shelf / "a.pdf").read_bytes()
    (shelf / "a.pdf").write_bytes(re.sub(rb"(?s)(JFIF\0..).....", rb"\1\001\000\310\000\144", data))
    assert size_of(shelf, "a.pdf/1") == (300, 200)


def fax(dpi):
    page = printed(LINES).resize((SIZE[0], SIZE[1] // 2), Image.Resampling.BOX)
    out = io.BytesIO()
    page.save(out, "TIFF", dpi=dpi, save_all=True, append_images=[Image.new("L", (99, 99), 255)])
    return out.getvalue()


def first_page(library):
    """Its size, its pixels from the stored tiles, and its lines."""
    with library.serve() as server:
        page = next(iter(server.books().values()))["pages"][0]
        items = server.get(f"/presentation/3/page/{page['id']}/lines").json()["items"]
        image = decode(server.get(f"/iiif/3/{page['id']}/full/max/0/default.jpg").body)
        assert "cannot be used" not in server.log
    lines = {item["body"]["value"]: item["target"].split("#xywh=")[1] for item in items}
    return (page["width"], page["height"]), image, lines


def test_tiles_and_text_are_made_again_when_only_the_shape_changes(library):
    library.put("fax.tif", fax((200, 200)))
    library.index(text_sources="tesseract")
    ids, tiles = library.ids(), set(library.tile_files())
    library.put("fax.tif", fax((200, 100)))
    library.index(text_sources="tesseract")
    size, image, lines = first_page(library)
    assert (library.ids(), size) == (ids, SIZE)
    assert tiles.isdisjoint(library.tile_files())
    assert psnr(image, printed(LINES)) > 25
    _, top, _, height = map(int, lines["stands in the marsh"].split(","))
    assert around(LINES[1])[1] < top + height / 2 < around(LINES[1])[3]
    library.verify()


@pytest.mark.parametrize("states_size", [True, False])
def test_supplied_boxes_count_the_pixels_of_the_file(library, states_size):
    text = alto(LINES)
    library.put("book/1.xml", text if states_size else re.sub("<Page .*?>", "<Page>", text))
    library.put("book/1.tif", scan(1, SIZE, "TIFF", dpi=(200, 100)))
    library.index(text_sources="supplied")
    left, top, right, bottom = around(LINES[0])
    assert first_page(library)[2]["The grey heron"] == xywh((left, 2 * top, right, 2 * bottom))
