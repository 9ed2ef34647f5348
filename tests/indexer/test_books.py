"""Every kind of book is found."""

import hashlib
import io
import os
import struct
import zipfile
from urllib.parse import quote

import numpy as np
import pytest
import tifffile
from PIL import Image

from tests.harness.library import Library, scan, zipped
from tests.harness.pictures import box, colour_box, in_jp2_boxes, picture, run, save_jp2
from tests.harness.pixels import decode, psnr


def sources(book):
    return [page["source"] for page in book["pages"]]


def pixels(server, identifier):
    reply = server.get(f"/iiif/3/{quote(identifier, safe='')}/full/max/0/default.png")
    assert reply.status == 200, reply.text
    return decode(reply.body)


def test_folders_are_books_in_natural_order(library):
    for path in ["top.jpg", "c/v10/1.jpg", "c/v2/10.JPG", "c/v2/2.jpg", "c/v2/scan.003"]:
        library.put(path, scan(1))
    for path in [".hidden/1.jpg", "c/v2/._2.jpg", "c/v2/Thumbs.db", "c/__MACOSX/1.jpg"]:
        library.put(path, scan(1))
    library.put("c/v2/README", "no picture")
    library.put("c/notes/README", "no picture")
    assert "3 books with 5 pages" in library.index()

    books = library.books()
    assert list(books) == ["", "c/v2", "c/v10"]
    assert [book["title"] for book in books.values()] == ["library", "v2", "v10"]
    assert sources(books["c/v2"]) == ["c/v2/2.jpg", "c/v2/10.JPG", "c/v2/scan.003"]
    page = books["c/v2"]["pages"][1]
    assert (page["index"], page["width"], page["height"]) == (1, 90, 120)
    assert page["sha256"] == hashlib.sha256(scan(1)).hexdigest()


def test_books_are_listed_page_by_page(library):
    paths = ["", "a", "a & b", "a/1", "b 2", "b 10"]
    for path in paths:
        library.put(f"./{path}/1.jpg", scan(1))
    library.index()
    seen = []
    with library.serve() as server:
        url = "/api/books?limit=1"
        while url:
            listing = server.get(url).json()
            seen += [book["path"] for book in listing["books"]]
            url = listing["next"]
        assert server.get("/api/books?limit=0").status == 400
        assert server.get("/api/books/nothing").status == 404
        assert server.get("/api/books/" + "x" * 2000).status == 404
    assert sorted(seen) == sorted(paths)
    assert seen.index("b 2") < seen.index("b 10")


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_a_zip_is_read_in_place(library, tmp_path, method):
    page = picture(700, 900)
    master = save_jp2(page, tmp_path / "page.jp2").read_bytes()
    members = {"x/é 10.jp2": master, "x/é 2.png": scan(2, kind="PNG"), "x/notes.txt": b"text"}
    library.put("a.ZIP", zipped(members | {"__MACOSX/x/._1.jp2": b"fork"}, method))
    with library.serve() as server:  # Before any indexing.
        assert pixels(server, "a.ZIP/x/é 10").tobytes() == page.tobytes()
        assert server.get("/iiif/3/a.ZIP%2Fx%2Fnotes.txt/info.json").status == 404
    library.index()
    with library.serve() as server:
        book = server.books()["a.ZIP"]
        assert sources(book) == ["a.ZIP/x/é 2.png", "a.ZIP/x/é 10.jp2"]
        assert book["pages"][1]["sha256"] == hashlib.sha256(master).hexdigest()
        assert pixels(server, book["pages"][1]["id"]).tobytes() == page.tobytes()
    assert [path.name for path in library.folder.iterdir()] == ["a.ZIP"]
    assert not list((library.state / "scratch").iterdir())


def test_a_tiff_of_several_pages_is_a_book_of_its_own(library):
    pages = [picture(300, 400, 1), picture(150, 200, 2), picture(400, 300, 3).convert("LAB")]
    library.put_book("f", range(2))
    pages[0].save(library / "f/all.tif", save_all=True, append_images=pages[1:])
    picture(900, 700).save(library / "flat.png")
    run("vips", "copy", library / "flat.png", f"{library / 'f/pyramid.tif'}[tile,pyramid]")
    library.put("z.zip", zipped({"all.tif": (library / "f/all.tif").read_bytes()}))
    library.index()
    with library.serve() as server:
        books = server.books()
        assert sources(books["f"]) == ["f/1.jpg", "f/2.jpg", "f/pyramid.tif"]
        assert sources(books["f/all.tif"]) == ["f/all.tif/1", "f/all.tif/2", "f/all.tif/3"]
        assert sources(books["z.zip"])[2] == "z.zip/all.tif/3"
        for identifier in [books["f/all.tif"]["pages"][1]["id"], "f/all.tif/2", "z.zip/all.tif/2"]:
            assert pixels(server, identifier).tobytes() == pages[1].tobytes()
        assert psnr(pixels(server, "f/all.tif/3"), picture(400, 300, 3)) > 25
        assert pixels(server, "f/all.tif").tobytes() == pages[0].tobytes()
        assert server.get("/iiif/3/f%2Fall.tif%2F4/info.json").status == 404

    pages[0].save(library / "f/all.tif")
    library.index()
    books = library.books()
    assert "f/all.tif" not in books
    assert "f/all.tif" in sources(books["f"])


def test_resolution_and_rotation_come_from_the_headers(library, tmp_path):
    turned = Image.Exif()
    turned[0x0112] = 6
    library.put("1.jpg", scan(1, dpi=(400, 400), exif=turned))
    library.put("2.png", scan(1, kind="PNG", dpi=(300, 300)))
    library.put("3.tif", scan(1, kind="TIFF", dpi=(600, 600)))
    codestream = save_jp2(picture(90, 120), tmp_path / "a.j2k").read_bytes()
    capture = box(b"resc", struct.pack(">4H2b", 500, 254, 500, 254, 4, 4))
    library.put("4.jp2", in_jp2_boxes(codestream, colour_box(16) + box(b"res ", capture)))
    library.put("5.png", scan(1, kind="PNG"))
    library.put("6.jpg", scan(1))
    library.index()
    pages = library.books()[""]["pages"]
    assert [page["dpi"] for page in pages] == [400, 300, 600, 500, None, None]
    assert (pages[0]["width"], pages[0]["height"]) == (120, 90)
    assert '"rotation_applied": 90' in next(library.state.glob("packs/*/manifest.json")).read_text()


def test_harmful_and_damaged_books_are_refused_by_name(library, tmp_path):
    library.put_book("good", range(2))
    library.put("good/3.jpg", scan(3, (600, 600))[:9000])
    library.put("slip.zip", zipped({"../out.jpg": scan(1), "/abs.jpg": scan(1), "1.jpg": scan(2)}))
    library.put("bomb.zip", zipped({"1.tif": b"II*\0" + bytes(100 << 20)}, zipfile.ZIP_DEFLATED))
    library.put("cut.zip", zipped({"1.jpg": scan(1)})[:-30])
    library.put("not.pdf", "text")
    picture(90, 120).save(tmp_path / "open.pdf")
    run("qpdf", "--encrypt", "a", "b", "256", "--", tmp_path / "open.pdf", library / "locked.pdf")
    run("qpdf", "--encrypt", "", "b", "256", "--", tmp_path / "open.pdf", library / "owned.pdf")

    lying = bytearray(zipped({"1.bmp.tif": scan(1, kind="TIFF")}, zipfile.ZIP_DEFLATED))
    struct.pack_into("<I", lying, lying.rfind(b"PK\1\2") + 24, 1000)
    library.put("lying.zip", bytes(lying))
    overlapping = io.BytesIO()
    with zipfile.ZipFile(overlapping, "w") as archive:
        archive.writestr("1.jpg", scan(1))
        archive.filelist *= 50
    library.put("overlap.zip", overlapping.getvalue())

    causes = {
        "good/3.jpg": "truncated",
        "slip.zip/../out.jpg": "leads out of the ZIP",
        "slip.zip//abs.jpg": "leads out of the ZIP",
        "bomb.zip/1.tif": "ZIP bomb",
        "overlap.zip": "ZIP bomb",
        "lying.zip/1.bmp.tif": "size that the ZIP states",
        "cut.zip": "damaged or incomplete",
        "not.pdf": "not a PDF",
        "locked.pdf": "protected by a password",
    }
    for _ in range(2):  # A run that finds nothing new still names them.
        lines = library.index(code=1).splitlines()
        for source, cause in causes.items():
            assert any(line.startswith(f"  {source}: ") and cause in line for line in lines), source
    with library.serve() as server:
        books = server.books()
        assert {path: book["pageCount"] for path, book in books.items()} == {
            "good": 2,
            "owned.pdf": 1,
            "slip.zip": 1,
        }
        assert pixels(server, "owned.pdf/1").size == (90, 120)
        jobs = server.get("/api/jobs?status=failed").json()["jobs"]
        assert {error["source"] for job in jobs for error in job["errors"]} == set(causes)
        assert server.get("/iiif/3/slip.zip%2F..%2Fout.jpg/info.json").status == 404
        assert "ZIP bomb" in server.get("/iiif/3/bomb.zip%2F1.tif/info.json").text
    assert not (tmp_path / "out.jpg").exists()


def test_a_flipped_bit_in_a_zip_is_found(library):
    archive = bytearray(zipped({"1.tif": scan(1, kind="TIFF")}))
    archive[5000] ^= 1
    library.put("a.zip", bytes(archive))
    assert "a.zip/1.tif: it is damaged: its checksum" in library.index(code=1)


def test_a_name_that_is_not_utf8_is_a_book_like_any_other(library):
    library.put(os.fsdecode(b"Caf\xe9/p\xe9.jpg"), scan(1))
    library.index()
    with library.serve() as server:
        (book,) = server.books().values()
        assert book["title"] == "Café"
        assert pixels(server, book["pages"][0]["id"]).size == (90, 120)
    library.verify()


def test_links_stay_inside_and_packs_are_no_books(tmp_path):
    library = Library(tmp_path / "library", tmp_path / "library/state")
    library.put_book("a", range(1))
    (tmp_path / "outside.jpg").write_bytes(scan(5))
    (library / "a/2.jpg").symlink_to(tmp_path / "outside.jpg")
    (library / "a/loop").symlink_to(library.folder)
    library.index()
    assert "1 book with 1 page" in library.index()


def test_pages_of_a_tiff_are_told_from_what_accompanies_them(library):
    def save(path, sizes, **options):
        with tifffile.TiffWriter(library.put(path, b"")) as tiff:
            for seed, size in enumerate(sizes):
                tiff.write(np.asarray(picture(*size, seed)), photometric="rgb", **options)

    save("a/with preview.tif", [(1200, 1600), (300, 400)])
    save("a/misnamed.jpg", [(90, 120)] * 2)
    save("fold-out.tif", [(1200, 1600), (600, 800), (600, 800), (1200, 1600)], tile=(256, 256))
    dangling = bytearray(scan(1, kind="TIFF"))
    (entries,) = struct.unpack_from("<H", dangling, 8)
    struct.pack_into("<I", dangling, 10 + 12 * entries, len(dangling))
    library.put("a/dangling.tif", bytes(dangling))
    assert "1 problem:\n  a/dangling.tif: after page 1" in library.index(code=1)
    with library.serve() as server:
        counts = {path: book["pageCount"] for path, book in server.books().items()}
        assert counts == {"a": 2, "a/misnamed.jpg": 2, "fold-out.tif": 4}
        half = decode(server.get("/iiif/3/fold-out.tif%2F1/full/600,/0/default.png").body)
        assert psnr(half, picture(1200, 1600, 0).resize(half.size)) > 30


def test_a_book_inside_a_zip_is_pointed_out(library):
    library.put("a.zip", zipped({"b.pdf": scan(1, kind="PDF")}))
    library.put("alto.zip", zipped({"1.xml": b"<alto/>"}))
    library.put("comic.cbz", zipped({"1.jpg": scan(1)}))
    assert "1 problem:\n  a.zip/b.pdf: a book inside a ZIP" in library.index(code=1)
    assert list(library.books()) == ["comic.cbz"]
