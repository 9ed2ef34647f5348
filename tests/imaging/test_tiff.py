import numpy as np
import pytest
import tifffile
from PIL import Image

from tests.harness.pictures import picture, save_with_vips
from tests.harness.pixels import decode, difference, psnr
from tests.harness.viewer import tiles_of

SOURCE = picture(2081, 1301)  # Odd, so that a pyramid's levels are rounded down.
SMALL = picture(301, 203)
PIXELS = np.asarray(SMALL)
PYRAMID = "tile,pyramid,tile-width=512,tile-height=512"


@pytest.mark.parametrize(
    "options",
    [
        "",
        "compression=lzw,bigtiff",
        "tile,compression=deflate",
        "tile,pyramid,tile-width=256,tile-height=128",
        f"{PYRAMID},subifd,bigtiff",
        f"{PYRAMID},compression=jpeg,Q=85",
        f"{PYRAMID},compression=jpeg,Q=85,rgbjpeg",
        f"{PYRAMID},compression=webp,lossless",
    ],
)
def test_every_tile(shelf, options):
    save_with_vips(SOURCE, shelf / "page.tif", options)
    for tile in tiles_of(*SOURCE.size):
        got = shelf.image("page.tif", tile.path(2, "png"), version=2)
        expected = SOURCE.reduce(tile.factor, tile.box)
        if tile.factor == 1 and "jpeg" not in options:
            assert difference(got, expected).max() == 0, tile
        assert psnr(got, expected) > (22 if "jpeg" in options else 25), tile


@pytest.mark.parametrize("subifds", [False, True])
def test_coarse_sizes_come_from_the_pyramid(shelf, subifds):
    with tifffile.TiffWriter(shelf / "page.tif") as tiff:
        tiff.write(np.asarray(SOURCE), tile=(256, 256), subifds=1 if subifds else None)
        tiff.write(np.full((325, 520, 3), 77, np.uint8), tile=(256, 256), subfiletype=1)
    assert shelf.image("page.tif", "full/400,/0/default.png").getcolors() == [
        (400 * 250, (77,) * 3)
    ]
    assert (
        psnr(shelf.image("page.tif", "full/600,375/0/default.png"), SOURCE.resize((600, 375))) > 35
    )


def test_later_pages_are_not_levels(shelf):
    with tifffile.TiffWriter(shelf / "book.tif") as tiff:
        tiff.write(np.asarray(SOURCE), tile=(256, 256))
        tiff.write(np.zeros((1301, 2081, 3), np.uint8), tile=(256, 256))
        tiff.write(np.zeros((650, 1040, 3), np.uint8), tile=(256, 256))
    assert (
        psnr(shelf.image("book.tif", "full/400,250/0/default.png"), SOURCE.resize((400, 250))) > 33
    )


def stored_scan(path, index):
    """The entropy-coded data of a tile of the first level."""
    with tifffile.TiffFile(path) as tiff:
        offset, length = tiff.pages[0].dataoffsets[index], tiff.pages[0].databytecounts[index]
    tile = path.read_bytes()[offset : offset + length]
    return tile[tile.index(b"\xff\xda") :]


@pytest.mark.parametrize(("mode", "options"), [("RGB", ""), ("RGB", ",rgbjpeg"), ("L", "")])
def test_a_jpeg_tile_is_sent_as_stored_only_if_it_is_the_answer(shelf, mode, options):
    source = SOURCE.convert(mode)
    master = save_with_vips(source, shelf / "page.tif", f"{PYRAMID},compression=jpeg,Q=70{options}")
    scan = stored_scan(master, 1)
    exact = shelf.get("page.tif", "512,0,512,512/512,512/0/default.jpg").body
    assert exact.endswith(scan)
    assert psnr(decode(exact), source.crop((512, 0, 1024, 512))) > 34

    for almost in [
        "513,0,512,512/512,512/0/default.jpg",
        "512,0,512,512/511,/0/default.jpg",
        "512,0,511,512/max/0/default.jpg",
        "512,0,512,512/max/!0/default.jpg",
        "512,0,512,512/max/0.5/default.jpg",
        "512,0,512,512/max/0/bitonal.jpg",
    ]:
        reply = shelf.get("page.tif", almost)
        assert (reply.status, reply.body.endswith(scan)) == (200, False), almost
    assert shelf.image("page.tif", "2048,0,512,512/max/0/default.jpg").size == (33, 512)


INDEXED = SMALL.quantize(256)
COLOUR_MAP = np.array(INDEXED.getpalette(), np.uint16).reshape(-1, 3).T * 257
GREY = SMALL.convert("L")
BITS = SMALL.convert("1")
WITH_ALPHA = np.dstack([PIXELS, np.asarray(GREY)])
KINDS = {
    "planar": (
        PIXELS.transpose(2, 0, 1),
        {"photometric": "rgb", "planarconfig": "separate"},
        SMALL,
    ),
    "16 bits, big-endian": (PIXELS.astype(np.uint16) * 257, {"byteorder": ">"}, SMALL),
    "palette": (np.asarray(INDEXED), {"colormap": COLOUR_MAP}, INDEXED),
    "white is zero": (255 - np.asarray(GREY), {"photometric": "miniswhite"}, GREY),
    "bilevel": (~np.asarray(BITS), {"photometric": "miniswhite"}, BITS),
    "cmyk": (np.asarray(SMALL.convert("CMYK")), {"photometric": "separated"}, SMALL),
    "alpha": (WITH_ALPHA, {"extrasamples": ["unassalpha"]}, Image.fromarray(WITH_ALPHA)),
    "an extra channel": (
        WITH_ALPHA,
        {"photometric": "rgb", "extrasamples": ["unspecified"]},
        SMALL,
    ),
    "grey and two extra channels": (
        PIXELS,
        {"photometric": "minisblack", "planarconfig": "contig"},
        SMALL.getchannel(0),
    ),
    "colour floats": (PIXELS.astype(np.float32) / 255, {"photometric": "rgb"}, SMALL),
    "grey floats": (np.asarray(GREY, np.float32) / 255, {}, GREY),
}


@pytest.mark.parametrize("tile", [None, (64, 64)], ids=["strips", "tiles"])
@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_samples(shelf, kind, tile):
    data, options, expected = KINDS[kind]
    tifffile.imwrite(shelf / "page.tif", data, tile=tile, **options)
    assert difference(shelf.image("page.tif"), expected).max() == 0


@pytest.mark.parametrize("tile", [None, (64, 64)], ids=["strips", "tiles"])
def test_premultiplied_alpha(shelf, tile):
    image = Image.fromarray(WITH_ALPHA)
    data = np.frombuffer(image.convert("RGBa").tobytes(), np.uint8).reshape(WITH_ALPHA.shape)
    tifffile.imwrite(shelf / "page.tif", data, tile=tile, extrasamples=["assocalpha"])
    assert difference(shelf.image("page.tif"), image).max() <= 2


def test_twelve_bits(shelf):
    grey = GREY.crop((0, 0, 300, 203))
    values = np.round(np.asarray(grey, float) * 4095 / 255).astype(int)
    first, second = values[:, 0::2], values[:, 1::2]
    packed = np.dstack([first >> 4, (first & 15) << 4 | second >> 8, second & 255]).reshape(203, -1)
    tifffile.imwrite(shelf / "page.tif", packed.astype(np.uint8), rowsperstrip=50, metadata=None)
    with tifffile.TiffFile(shelf / "page.tif", mode="r+") as tiff:
        tiff.pages[0].tags["ImageWidth"].overwrite(300)
        tiff.pages[0].tags["BitsPerSample"].overwrite(12)
    assert difference(shelf.image("page.tif"), grey).max() == 0


@pytest.mark.parametrize(
    "layout", [{"rowsperstrip": 50}, {"tile": (64, 64)}], ids=["strips", "tiles"]
)
def test_ycbcr_without_jpeg(shelf, layout):
    data = np.asarray(SMALL.convert("YCbCr"))
    tifffile.imwrite(shelf / "page.tif", data, photometric="ycbcr", subsampling=(1, 1), **layout)
    assert difference(shelf.image("page.tif"), SMALL).max() <= 3


@pytest.mark.parametrize("subifds", [None, 1])
def test_a_preview_before_the_scan_is_passed_over(shelf, subifds):
    with tifffile.TiffWriter(shelf / "page.tif") as tiff:
        tiff.write(PIXELS[::8, ::8], subfiletype=1, subifds=subifds)
        tiff.write(PIXELS, subfiletype=0)
    assert difference(shelf.image("page.tif"), SMALL).max() == 0


def test_a_second_page_of_half_the_size_is_no_level(shelf):
    with tifffile.TiffWriter(shelf / "book.tif") as tiff:
        tiff.write(np.asarray(SOURCE), tile=(256, 256), subfiletype=2)
        tiff.write(np.zeros((650, 1040, 3), np.uint8), tile=(256, 256), subfiletype=2)
    assert (
        psnr(shelf.image("book.tif", "full/400,250/0/default.png"), SOURCE.resize((400, 250))) > 33
    )
