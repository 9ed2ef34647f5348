"""A download of a whole image names its creators and rights, and never the camera's position."""

import subprocess
from xml.etree import ElementTree as ET

import pytest
from PIL import ExifTags

from tests.harness.embedding import KINDS, iptc, with_metadata, xmp
from tests.harness.library import eventually, scan
from tests.harness.pictures import picture
from tests.harness.pixels import decode, difference

WHOLE = "full/max/0/default.jpg"
LICENCE = "http://creativecommons.org/licenses/by/4.0/"
AUTHORS = ["Müller & <Söhne>", "Li"]
BOOK = f'author = {AUTHORS}\nrights = "{LICENCE}"\nattribution = "Town library"'
PACKET = xmp(
    "<dc:creator><rdf:Seq><rdf:li>Zoë</rdf:li></rdf:Seq></dc:creator>"
    "<exif:GPSLatitude>52,23.9N</exif:GPSLatitude><exif:GPSLongitude>1,30W</exif:GPSLongitude>"
)


def photograph(kind):
    tags = {315: "Somebody else", 33432: "All rights reserved"}
    return with_metadata(picture(300, 400), kind, PACKET, iptc({110: b"Agentur K\xf6ln"}), tags)


def credits_in(packet):
    """Each property's values, by its name."""
    properties = ET.fromstring(packet).iterfind(".//{*}Description/*")
    return {
        each.tag.partition("}")[2]: [text for text in each.itertext() if text.strip()]
        for each in properties
    }


def packet_in(body):
    return body[body.index(b"<x:xmpmeta") : body.index(b"</x:xmpmeta>") + 12]


@pytest.mark.parametrize("stores_tiles", ["true", "false"])
def test_every_format_carries_the_books_credits(library, stores_tiles):
    for book in ("described", "bare"):
        library.put(f"{book}/1.jpg", scan(1, (601, 403)))
    library.put("described/book.toml", BOOK)
    library.index(packs_tiles=stores_tiles)
    expected = {
        "creator": AUTHORS,
        "rights": [LICENCE],
        "WebStatement": [LICENCE],
        "Credit": ["Town library"],
    }
    endings = [f"0/default.{kind}" for kind in ("jpg", "png", "webp", "tif", "gif", "jp2")]
    endings += ["10/default.webp", "10/bitonal.webp", "0/bitonal.webp", "0/bitonal.tif"]
    with library.serve(packs_tiles=stores_tiles) as server:
        for ending in endings:
            body, bare = (
                server.get(f"/iiif/3/{book}%2F1/full/max/{ending}").body
                for book in ("described", "bare")
            )
            image = decode(body)
            assert difference(image, decode(bare)).max() == 0, ending
            assert b"xmpmeta" not in bare
            if image.format in ("GIF", "JPEG2000"):  # Pillow passes their metadata over.
                assert credits_in(packet_in(body)) == expected
                continue
            assert credits_in(image.info["xmp"]) == expected, ending
            assert image.getexif()[ExifTags.Base.Copyright] == LICENCE
            assert image.getexif()[ExifTags.Base.Artist].endswith("; Li")
        pdf = library.put(
            "../page.pdf", server.get("/iiif/3/described%2F1/full/max/0/default.pdf").body
        )
    subprocess.run(["qpdf", "--check", pdf], check=True, capture_output=True)
    metadata = subprocess.run(["pdfinfo", "-meta", pdf], check=True, capture_output=True).stdout
    assert credits_in(packet_in(metadata)) == expected


@pytest.mark.parametrize("kind", KINDS)
def test_the_masters_own_credits_are_kept_but_not_its_position(shelf, kind):
    (shelf / f"a.{kind}").write_bytes(photograph(kind))
    expected = {"creator": ["Zoë"], "rights": ["All rights reserved"], "Credit": ["Agentur Köln"]}
    if kind == "webp":
        del expected["Credit"]
    assert credits_in(shelf.image("a", WHOLE).info["xmp"]) == expected
    for size in ("max", "40,"):
        for extension in ("jpg", "png", "webp", "tif", "gif", "jp2"):
            body = shelf.get("a", f"full/{size}/0/default.{extension}").body
            assert b"GPS" not in body
            assert ExifTags.IFD.GPSInfo not in decode(body).getexif()


@pytest.mark.parametrize("kind", ["png", "gif", "jp2", "webp", "tif"])
def test_a_download_that_becomes_a_master_keeps_its_credits(shelf, kind):
    (shelf / "a.jpg").write_bytes(photograph("jpg"))
    (shelf / f"b.{kind}").write_bytes(shelf.get("a", f"full/max/0/default.{kind}").body)
    assert shelf.image("b", WHOLE).info["xmp"] == shelf.image("a", WHOLE).info["xmp"]


def test_a_pngs_metadata_may_follow_its_pixels(shelf):
    data = photograph("png")
    start, pixels, end = 33, data.index(b"IDAT") - 4, len(data) - 12
    (shelf / "a.png").write_bytes(data[:start] + data[pixels:end] + data[start:pixels] + data[end:])
    assert credits_in(shelf.image("a", WHOLE).info["xmp"])["creator"] == ["Zoë"]


def test_the_book_goes_before_the_master_and_validators_follow_it(library):
    library.put("book/1.jpg", photograph("jpg"))
    library.put("book/book.toml", 'author = "First"')
    library.index()
    path = f"/iiif/3/book%2F1/{WHOLE}"
    with library.serve(indexes=True) as server:
        first = server.get(path)
        found = credits_in(packet_in(first.body))
        assert (found["creator"], found["rights"]) == (["First"], ["All rights reserved"])
        assert first.headers["Last-Modified"] is None
        known = {"If-None-Match": first.headers["ETag"]}
        assert server.get(path, headers=known).status == 304
        library.put("book/book.toml", f'author = "Second"\nrights = "{LICENCE}"')
        found = credits_in(packet_in(eventually(lambda: server.get(path, headers=known).body)))
        assert (found["creator"], found["rights"]) == (["Second"], [LICENCE])


def test_tiles_and_thumbnails_carry_nothing(library):
    library.put("book/1.jpg", scan(1, (1500, 1300)))
    library.put("book/book.toml", BOOK)
    library.index()
    with library.serve(image_max_width=900) as server:
        paths = ["0,0,512,512/512,512", "full/375,325", "full/200,", "full/max"]
        bodies = [server.get(f"/iiif/3/book%2F1/{path}/0/default.jpg").body for path in paths]
    assert [b"xmpmeta" in body for body in bodies] == [False, False, False, True]
    assert bodies[0] in library.tile_files()[0].read_bytes()


def test_credits_that_are_too_long_for_a_jpeg_are_shortened(library):
    library.put("book/1.jpg", scan(1, (300, 400)))
    authors = [f"Author {number}" for number in range(900)]
    library.put("book/book.toml", f'author = {authors}\nattribution = "{"&" * 9000}"')
    library.index()
    with library.serve() as server:
        image = decode(server.get(f"/iiif/3/book%2F1/{WHOLE}").body)
    assert credits_in(image.info["xmp"])["creator"][:100] == authors[:100]
