"""A scanned page of a PDF keeps its scan's resolution."""

import hashlib
import io
import json
import zlib

import pytest
from PIL import Image

from tests.harness.pictures import noise, picture, save_jp2
from tests.harness.pixels import decode, psnr

SIZE = (611, 823)
POINTS = (146.64, 197.52)  # At 300 dpi.


def pdf(content, image=None, page="", catalogue="", points=POINTS):
    """One page. `image` is the entries and the bytes of /Im."""

    def stream(entries, data):
        return f"<<{entries}/Length {len(data)}>>\nstream\n".encode() + data + b"\nendstream"

    font = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
    resources = font + ("/XObject<</Im 5 0 R>>" if image else "")
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalogue}>>".encode(),
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {points[0]} {points[1]}]{page}"
        f"/Contents 4 0 R/Resources<<{resources}>>>>".encode(),
        stream("", content.encode()),
    ]
    if image:
        objects.append(
            stream(f"/Subtype/Image/Width {SIZE[0]}/Height {SIZE[1]}{image[0]}", image[1])
        )
    out, table = b"%PDF-1.5\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(out):010} 00000 n \n"
        out += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = f"trailer<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(out)}\n%%EOF\n"
    return out + (table + trailer).encode()


WHOLE_PAGE = f"q {POINTS[0]} 0 0 {POINTS[1]} 0 0 cm /Im Do Q"


def scan_as(kind, folder):
    """The entries, the bytes, and the pixels that they hold."""
    rgb = "/ColorSpace/DeviceRGB/BitsPerComponent 8"
    if kind == "jpeg":
        out, turned = io.BytesIO(), Image.Exif()
        turned[0x0112] = 6  # A PDF ignores it.
        picture(*SIZE).save(out, "JPEG", exif=turned)
        return rgb + "/Filter/DCTDecode", out.getvalue(), Image.open(out)
    if kind == "jp2":
        data = save_jp2(picture(*SIZE), folder / "a.jp2").read_bytes()
        return "/Filter/JPXDecode", data, picture(*SIZE)
    if kind == "bilevel":
        image = noise(*SIZE).convert("1")
        entries = "/ColorSpace/DeviceGray/BitsPerComponent 1/Filter/FlateDecode"
        return entries, zlib.compress(image.tobytes()), image.convert("L")
    return rgb + "/Filter/FlateDecode", zlib.compress(noise(*SIZE).tobytes()), noise(*SIZE)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
@pytest.mark.parametrize("kind", ["jpeg", "jp2", "bilevel", "flate"])
def test_a_scan_comes_out_pixel_for_pixel(shelf, tmp_path, kind, degrees):
    entries, data, pixels = scan_as(kind, tmp_path)
    content = WHOLE_PAGE + " BT 3 Tr /F 20 Tf 10 100 Td (unseen text) Tj ET"
    (shelf / "a.pdf").write_bytes(pdf(content, (entries, data), f"/Rotate {degrees}"))
    image, expected = shelf.image("a.pdf/1"), pixels.rotate(-degrees, expand=True)
    assert (image.size, image.mode) == (expected.size, expected.mode)
    assert image.tobytes() == expected.tobytes()


def test_a_stamp_on_a_scan_shows(shelf, tmp_path):
    entries, data, pixels = scan_as("jpeg", tmp_path)
    (shelf / "a.pdf").write_bytes(pdf(WHOLE_PAGE + " 1 0 0 rg 0 0 20 20 re f", (entries, data)))
    image = shelf.image("a.pdf/1")
    assert image.size == SIZE
    assert image.getpixel((10, SIZE[1] - 10)) == (255, 0, 0)
    assert psnr(image.crop((0, 0, 600, 600)), pixels.crop((0, 0, 600, 600))) > 45


def test_a_cropped_scan_keeps_its_resolution(shelf, tmp_path):
    entries, data, pixels = scan_as("jpeg", tmp_path)
    (shelf / "a.pdf").write_bytes(pdf(WHOLE_PAGE, (entries, data), "/CropBox[24 29.52 120 173.52]"))
    image = shelf.image("a.pdf/1")
    assert image.size == (400, 600)
    assert psnr(image, pixels.crop((100, 100, 500, 700))) > 30


def test_a_page_without_a_scan_is_drawn_at_300_dpi(library):
    labels = "/PageLabels<</Nums[0<</S/r/St 14>>]>>"
    path = library.put("a.pdf", pdf("0 0 1 rg 0 0 72 72 re f", None, "", labels, (144, 72)))
    library.index()
    with library.serve() as server:
        (page,) = server.books()["a.pdf"]["pages"]
        assert (page["width"], page["height"], page["dpi"], page["label"]) == (600, 300, 300, "xiv")
        assert page["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
        image = decode(server.get(f"/iiif/3/{page['id']}/full/max/0/default.png").body)
        assert [image.getpixel((x, 150)) for x in (150, 450)] == [(0, 0, 255), (255, 255, 255)]
        assert server.get("/iiif/3/a.pdf%2F2/info.json").status == 404


def test_the_sample_pdf_is_as_expected(shelf, sample_data):
    folder = sample_data / "formats/images"
    expected = json.loads((folder / "expected.json").read_text())
    (name, facts), *_ = (item for item in expected.items() if item[0].endswith(".pdf"))
    (shelf / name).write_bytes((folder / name).read_bytes())
    image = shelf.image(f"{name}/1")
    assert image.size == (facts["width"], facts["height"])
    cells = image.resize((4, 4), Image.Resampling.BOX)
    for y, row in enumerate(facts["grid"]):
        for x, colour in enumerate(row):
            assert cells.getpixel((x, y)) == pytest.approx(colour, abs=facts["tolerance"])


def test_a_turned_page_of_any_size_is_drawn(shelf):
    (shelf / "a.pdf").write_bytes(pdf("0 0 100 100 re f", None, "/Rotate 90", points=(595, 842)))
    image = shelf.image("a.pdf/1")
    assert (image.size, image.getpixel((9, 9))) == ((3508, 2479), (0, 0, 0))


def test_what_a_page_clips_away_stays_hidden(shelf, tmp_path):
    entries, data, _ = scan_as("jpeg", tmp_path)
    (shelf / "a.pdf").write_bytes(pdf("0 0 70 200 re W n " + WHOLE_PAGE, (entries, data)))
    assert shelf.image("a.pdf/1").getpixel((500, 400)) == (255, 255, 255)


@pytest.mark.parametrize(
    ("content", "width"),
    [
        (f"q {POINTS[0] / 2} 0 0 {POINTS[1] / 2} 0 0 cm /Im Do Q", 1222),
        (WHOLE_PAGE + " q 20 0 0 20 0 0 cm /Im Do Q", 611),
        (f"{POINTS[0]} 0 0 {POINTS[1]} 0 0 cm BI /W 3 /H 4 /BPC 8 /CS /G ID abcdefghijkl EI", 3),
    ],
    ids=["with margins", "with a finer logo", "inline"],
)
def test_the_scan_sets_the_resolution(shelf, tmp_path, content, width):
    (shelf / "a.pdf").write_bytes(pdf(content, scan_as("jpeg", tmp_path)[:2]))
    assert shelf.image("a.pdf/1").width == width
