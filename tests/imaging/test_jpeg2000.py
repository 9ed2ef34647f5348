import struct

import numpy as np
import pytest
from PIL import Image

from tests.harness.pictures import box, colour_box, in_jp2_boxes, noise, picture, run, save_jp2
from tests.harness.pixels import difference, psnr
from tests.harness.viewer import tiles_of

SOURCE = picture(1700, 1601)

ENCODINGS = {
    "untiled": ("opj", ""),
    "untiled, lossy": ("opj", "-I -r 10"),
    "tiled with tables": ("opj", "-t 1024,1024 -p RPCL -c [256,256],[128,128] -I -r 8 -TLM -PLT"),
    "tiles of an odd size": ("opj", "-t 333,529 -n 4"),
    "a last tile one pixel high": ("opj", "-t 800,800 -n 4"),
    "layers first": ("opj", "-t 512,512 -r 80,20,1"),
    "layers by resolution": ("opj", "-p RLCP -r 80,20,1"),
    "position first": ("opj", "-t 1024,1024 -p PCRL -c [128,128]"),
    "component first": ("opj", "-p CPRL"),
    "tile-parts with markers": ("opj", "-t 512,512 -p RPCL -TP R -SOP -EPH"),
    "all coding switches": ("opj", "-M 63 -b 32,32"),
    "changing progression": ("opj", "-POC T1=0,0,1,3,3,CPRL/T1=3,0,1,6,3,RLCP"),
    "HTJ2K untiled": ("grk", "-M 64"),
    "HTJ2K tiled": ("grk", "-M 64 -t 512,512 -p RPCL -X -L"),
}


def decoded_by_grok(master, reduce):
    """Grok decodes the whole file, and shares no code with the server's way of slicing it."""
    target = master.with_name(f"reference{reduce}.png")
    run("grk_decompress", "-i", master, "-o", target, "-r", reduce)
    return Image.open(target)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_tile_equals_an_independent_decoder(shelf, encoding):
    tool, options = ENCODINGS[encoding]
    master = save_jp2(SOURCE, shelf / "page.jp2", options, tool)
    levels = {1 << reduce: decoded_by_grok(master, reduce) for reduce in range(3)}
    for tile in tiles_of(*SOURCE.size):
        left, top = (edge // tile.factor for edge in tile.box[:2])
        expected = levels[tile.factor].crop((left, top, left + tile.size[0], top + tile.size[1]))
        got = shelf.image("page.jp2", tile.path(3, "png"))
        assert difference(got, expected).max() <= (1 if "-I" in options else 0), tile


def test_large_untiled_htj2k(shelf):
    source = picture(2300, 2100)
    save_jp2(source, shelf / "page.jp2", "-M 64", "grk")
    got = shelf.image("page.jp2", "1536,1024,512,512/max/0/default.png")
    assert difference(got, source.crop((1536, 1024, 2048, 1536))).max() == 0


def test_coarse_level_of_incompressible_data(shelf):
    master = save_jp2(noise(1100, 1100), shelf / "noise.jp2", "-p RPCL -b 4,4 -SOP -EPH")
    got = shelf.image("noise.jp2", "full/275,275/0/default.png")
    assert difference(got, decoded_by_grok(master, 2)).max() == 0


@pytest.mark.parametrize("options", ["-d 37,101", "-d 1000,3 -T 700,1 -t 600,600"])
def test_origin_other_than_zero(shelf, options):
    save_jp2(SOURCE, shelf / "page.jp2", options)
    assert difference(shelf.image("page.jp2"), SOURCE).max() == 0
    for tile in tiles_of(*SOURCE.size)[:5]:
        got = shelf.image("page.jp2", tile.path(3, "png"))
        assert psnr(got, SOURCE.resize(tile.size, Image.Resampling.LANCZOS, tile.box)) > 24


def split_parts(codestream):
    """The main header, and each tile-part."""
    start = codestream.index(b"\xff\x90\x00\x0a")
    header, parts = codestream[:start], []
    while codestream[start : start + 2] == b"\xff\x90":
        (length,) = struct.unpack_from(">I", codestream, start + 6)
        parts.append(codestream[start : start + length])
        start += length
    return header, parts


def test_interleaved_tile_parts(shelf):
    plain = save_jp2(SOURCE, shelf / "plain.j2k", "-t 512,512 -p RPCL -TP R")
    header, parts = split_parts(plain.read_bytes())
    parts.sort(key=lambda part: part[10])
    (shelf / "mixed.j2k").write_bytes(header + b"".join(parts) + b"\xff\xd9")
    assert difference(shelf.image("mixed.j2k"), SOURCE).max() == 0
    quarter = "full/425,401/0/default.png"
    assert (
        difference(shelf.image("mixed.j2k", quarter), shelf.image("plain.j2k", quarter)).max() == 0
    )


def test_packet_headers_in_the_main_header(shelf):
    source = picture(300, 200)
    header, parts = split_parts(
        save_jp2(source, shelf / "a.j2k", "-t 128,128 -SOP -EPH").read_bytes()
    )
    packed, bare_parts = b"", []
    for part in parts:
        packets = [packet[2:].split(b"\xff\x92") for packet in part[14:].split(b"\xff\x91\0\4")[1:]]
        headers = b"".join(packet[0] + b"\xff\x92" for packet in packets)
        packed += struct.pack(">I", len(headers)) + headers
        data = b"".join(
            b"\xff\x91\0\4" + struct.pack(">H", n) + p[1] for n, p in enumerate(packets)
        )
        bare_parts.append(part[:6] + struct.pack(">I", 14 + len(data)) + part[10:14] + data)
    ppm = b"\xff\x60" + struct.pack(">HB", 3 + len(packed), 0) + packed
    (shelf / "b.j2k").write_bytes(header + ppm + b"".join(bare_parts) + b"\xff\xd9")
    assert difference(shelf.image("b.j2k"), source).max() == 0


def test_last_tile_part_without_a_length_and_a_wrong_table(shelf):
    source = picture(300, 200)
    header, parts = split_parts(save_jp2(source, shelf / "a.j2k", "-t 128,128").read_bytes())
    parts[-1] = parts[-1][:6] + bytes(4) + parts[-1][10:]
    table = b"\xff\x55\0\x0a\0\x60" + struct.pack(">HI", 0, 999)
    (shelf / "b.j2k").write_bytes(header + table + b"".join(parts) + b"\xff\xd9")
    assert difference(shelf.image("b.j2k"), source).max() == 0


def test_sizes_below_the_smallest_stored_level(shelf):
    save_jp2(SOURCE, shelf / "flat.jp2", "-n 1 -t 512,512")
    for size in [(850, 801), (200, 188), (17, 16)]:
        got = shelf.image("flat.jp2", f"full/{size[0]},{size[1]}/0/default.png")
        assert psnr(got, SOURCE.resize(size, Image.Resampling.LANCZOS)) > 34
    assert shelf.image("flat.jp2", "full/1,1/0/default.png").size == (1, 1)


def codestream_of(shelf, planes, bits, sign="u", steps=""):
    """Encodes raw planes, without a component transform."""
    height, width = planes[0].shape
    kind = ("i" if sign == "s" else "u") + ("1" if bits <= 8 else "2")
    (shelf / "planes.rawl").write_bytes(
        b"".join(plane.astype("<" + kind).tobytes() for plane in planes)
    )
    layout = f"{width},{height},{len(planes)},{bits},{sign}{steps}"
    run(
        "opj_compress",
        "-i",
        shelf / "planes.rawl",
        "-o",
        shelf / "raw.j2k",
        "-F",
        layout,
        "-mct",
        0,
        "-n",
        3,
    )
    return (shelf / "raw.j2k").read_bytes()


SMALL = picture(160, 120)
RED, GREEN, BLUE = (np.asarray(band, int) for band in SMALL.split())


@pytest.mark.parametrize(("bits", "sign"), [(4, "u"), (12, "u"), (16, "u"), (8, "s"), (12, "s")])
def test_depths_and_signs(shelf, bits, sign):
    offset = 1 << (bits - 1) if sign == "s" else 0
    planes = [np.round(plane * ((1 << bits) - 1) / 255) - offset for plane in (RED, GREEN, BLUE)]
    codestream_of(shelf, planes, bits, sign)
    assert difference(shelf.image("raw.j2k"), SMALL).max() <= (8 if bits == 4 else 0)


def test_subsampled_sycc(shelf):
    luma, *chroma = SMALL.convert("YCbCr").split()
    planes = [np.asarray(band) for band in (luma, *(band.reduce(2) for band in chroma))]
    codestream = codestream_of(shelf, planes, 8, steps="@1x1:2x2:2x2")
    (shelf / "page.jp2").write_bytes(in_jp2_boxes(codestream, colour_box(18)))
    for name in ("page.jp2", "raw.j2k"):
        assert psnr(shelf.image(name), SMALL) > 35
        assert (
            psnr(shelf.image(name, "33,21,80,60/max/0/default.png"), SMALL.crop((33, 21, 113, 81)))
            > 33
        )
        assert psnr(shelf.image(name, "full/40,30/0/default.png"), SMALL.reduce(4)) > 21


def test_channel_order_and_alpha_from_the_definitions(shelf):
    alpha = np.tile(np.arange(160), (120, 1))
    definitions = struct.pack(">13H", 4, 0, 1, 0, 1, 0, 3, 2, 0, 2, 3, 0, 1)
    header = colour_box(16) + box(b"cdef", definitions)
    codestream = codestream_of(shelf, [alpha, BLUE, GREEN, RED], 8)
    (shelf / "page.jpx").write_bytes(in_jp2_boxes(codestream, header, b"jpx "))
    assert np.array_equal(shelf.image("page.jpx"), np.dstack([RED, GREEN, BLUE, alpha]))


def test_palette(shelf):
    indexed = SMALL.quantize(200)
    palette = struct.pack(">HB3B", 200, 3, 7, 7, 7) + bytes(indexed.getpalette()[:600])
    mapping = b"".join(struct.pack(">HBB", 0, 1, column) for column in range(3))
    header = colour_box(16) + box(b"pclr", palette) + box(b"cmap", mapping)
    (shelf / "page.jp2").write_bytes(
        in_jp2_boxes(codestream_of(shelf, [np.asarray(indexed)], 8), header)
    )
    assert difference(shelf.image("page.jp2"), indexed).max() == 0
    # The wavelet's coarse levels average indices, which is not averaging colours.
    assert psnr(shelf.image("page.jp2", "full/40,30/0/default.png"), SMALL.reduce(4)) > 28


@pytest.mark.parametrize("space", [12, 0])
def test_cmyk(shelf, space):
    codestream = codestream_of(shelf, [255 - RED, 255 - GREEN, 255 - BLUE, RED * 0], 8)
    (shelf / "page.jp2").write_bytes(in_jp2_boxes(codestream, colour_box(space)))
    assert difference(shelf.image("page.jp2"), SMALL).max() == 0


def test_bilevel_shrinks_to_shades_of_grey(shelf):
    bits = SMALL.convert("1")
    (shelf / "page.jp2").write_bytes(
        in_jp2_boxes(codestream_of(shelf, [np.asarray(bits)], 1), colour_box(17))
    )
    assert difference(shelf.image("page.jp2"), bits).max() == 0
    assert (
        psnr(shelf.image("page.jp2", "full/40,30/0/default.png"), SMALL.convert("L").reduce(4)) > 25
    )


def test_an_unsupported_colour_space_is_named(shelf):
    codestream = codestream_of(shelf, [RED, GREEN, BLUE], 8)
    (shelf / "page.jp2").write_bytes(in_jp2_boxes(codestream, colour_box(19)))
    reply = shelf.get("page.jp2", "info.json")
    assert (reply.status, "colour space" in reply.text) == (500, True)


@pytest.mark.parametrize(
    ("planes", "expected"), [([RED], SMALL.getchannel(0)), ([RED, GREEN, BLUE], SMALL)]
)
def test_the_colour_space_that_openjpeg_writes_when_it_knows_none(shelf, planes, expected):
    (shelf / "page.jp2").write_bytes(in_jp2_boxes(codestream_of(shelf, planes, 8), colour_box(0)))
    assert difference(shelf.image("page.jp2"), expected).max() == 0


def test_a_tile_with_fewer_levels_than_the_main_header(shelf):
    source = picture(600, 400)
    header, parts = split_parts(save_jp2(source, shelf / "a.j2k", "-t 301,301").read_bytes())
    flat_header, flat_parts = split_parts(
        save_jp2(source, shelf / "b.j2k", "-t 301,301 -n 2").read_bytes()
    )
    styles = flat_header[flat_header.index(b"\xff\x52") : flat_header.index(b"\xff\x64")]
    part = flat_parts[1]
    parts[1] = (
        part[:6] + struct.pack(">I", len(part) + len(styles)) + part[10:12] + styles + part[12:]
    )
    (shelf / "c.j2k").write_bytes(header + b"".join(parts) + b"\xff\xd9")
    assert difference(shelf.image("c.j2k"), source).max() == 0
    assert psnr(shelf.image("c.j2k", "full/75,/0/default.png"), source.reduce(8)) > 21
