"""Page images for other tools."""

import hashlib

import pytest
from PIL import Image, ImageDraw

from tests.harness.library import scan
from tests.harness.printing import SIZE, printed, typeset
from tests.harness.review import TEXT, Desk, json_in, pack_of

LINES = typeset(
    "\n".join(
        ["the grey bird stands in the shallow water"] * 4
        + ["and a heron waits for the evening tide"]
        + ["the river runs down to the northern sea"] * 4
    )
)


def images_of(library):
    pack = pack_of(library)
    return [
        (page["image"], pack / page["image"]["path"])
        for page in json_in(pack / "manifest.json")["pages"]
    ]


def test_they_are_normalised_and_recorded(library):
    sources = [
        scan(1, (200, 300), dpi=(600, 600)),
        scan(2, (200, 300), dpi=(150, 150)),
        scan(3, (200, 300), dpi=(72, 72)),
    ]
    for number, source in enumerate(sources):
        library.put(f"b/{number + 1}.jpg", source)
    library.index()
    assert not (pack_of(library) / "images").exists()
    library.run("pack", "images", "b")
    for (facts, file), source, size, dpi in zip(
        images_of(library),
        sources,
        [(100, 150), (400, 600), (200, 300)],
        [300, 300, None],
        strict=True,
    ):
        image = Image.open(file)
        assert (image.size, image.info.get("dpi"), image.quantization[0][0]) == (
            size,
            dpi and (dpi, dpi),
            3,
        )
        assert (facts["width"], facts["dpi"], facts["quality"]) == (size[0], dpi, 90)
        assert facts["sha256"] == hashlib.sha256(file.read_bytes()).hexdigest()
        assert facts["source_sha256"] == hashlib.sha256(source).hexdigest()
    assert [file.name for _, file in images_of(library)] == [
        "page_0000.jpg",
        "page_0001.jpg",
        "page_0002.jpg",
    ]

    # Their names follow the pages.
    first = images_of(library)[0][1].read_bytes()
    library.put("b/0.jpg", scan(4))
    library.index()
    assert (pack_of(library) / "images/page_0001.jpg").read_bytes() == first
    assert not (pack_of(library) / "images/page_0000.jpg").exists()
    (pack_of(library) / "images/page_0001.jpg").write_bytes(b"spoilt")
    assert "platen pack images" in library.verify(code=1)
    library.run("pack", "images", "b")
    assert images_of(library)[1][1].read_bytes() == first
    library.run("pack", "prune", "b")
    library.verify()


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_the_transform_says_where_a_pixel_went(library, rotation):
    page = (
        printed(LINES)
        .convert("RGB")
        .rotate(2.5, Image.Resampling.BICUBIC, fillcolor="white")
        .rotate(rotation, expand=True)
    )
    ImageDraw.Draw(page).ellipse((692, 742, 707, 757), "red")
    page.save(library.put("b/1.png", ""), dpi=(200, 200))
    library.index()
    library.run("pack", "images", "b", "--rotate", rotation, "--deskew")
    ((facts, file),) = images_of(library)
    image = Image.open(file)
    assert image.size == (1800, 1200)
    assert (facts["rotation_applied"], facts["deskew_applied"]) == (
        rotation,
        pytest.approx(2.5, abs=0.15),
    )
    a, b, c, d, e, f = facts["transform"]
    red, green, _ = image.getpixel((a * 700 + b * 750 + c, d * 700 + e * 750 + f))
    assert red > 200 > 60 > green


def test_words_read_from_a_cleaned_image_land_on_the_served_one(library):
    page = (
        printed(LINES)
        .point(lambda value: 40 + value * 0.6)
        .rotate(3, Image.Resampling.BICUBIC, fillcolor=193)
        .rotate(90, expand=True)
    )
    mark = Image.new("L", SIZE)
    ImageDraw.Draw(mark).rectangle(LINES[4][2].box, 255)
    left, top, right, bottom = mark.rotate(3).rotate(90, expand=True).getbbox()
    page.save(library.put("b/1.png", ""), dpi=(200, 200))
    library.index()
    library.run(
        "pack",
        "create",
        "b",
        "--ocr",
        "tesseract",
        "--rotate",
        90,
        "--deskew",
        "--binarise",
        "--activate",
    )
    ((facts, file),) = images_of(library)
    assert facts["binarised"]
    assert sum(Image.open(file).histogram()[40:215]) == 0
    library.index(**TEXT)
    with library.serve(**TEXT) as server:
        (hit,) = Desk(server).hits("heron")
    x, y, width, height = map(int, hit.partition("=")[2].split(","))
    assert (x, y, x + width, y + height) == pytest.approx((left, top, right, bottom), abs=12)

    # Other images for a tool leave the text as it is.
    def text_files():
        return sorted(file.name for file in pack_of(library).glob("ocr/*"))

    before = text_files()
    library.run("pack", "images", "b", "--quality", 20)
    assert text_files() == before
