"""Text is imported, or recognised."""

import hashlib
import io
import json
import shutil
import subprocess

import pytest
from PIL import Image

from tests.harness import printing
from tests.harness.library import scan, zipped
from tests.harness.printing import SIZE, alto, around, hocr, hocr_page, printed, typeset, xywh

TEXT = 'Die Vögel & "ihre" <Eier>\nsind größer'
LINES = typeset(TEXT)
SUPPLIED = {"text_sources": "supplied"}
EVERY = {"text_sources": "supplied,tesseract"}


def png(image):
    out = io.BytesIO()
    image.save(out, "PNG")
    return out.getvalue()


BLANK = png(Image.new("L", SIZE, 255))


def annotations(server, page, part="lines"):
    items = server.get(f"/presentation/3/page/{page['id']}/{part}").json()["items"]
    return [(item["body"]["value"], item["target"].split("#xywh=")[1]) for item in items]


def texts(library):
    with library.serve() as server:
        pages = (page for book in server.books().values() for page in book["pages"])
        return {p["source"]: server.get(f"/text/{p['id']}/page.txt").text.strip() for p in pages}


def test_every_format_and_encoding_gives_the_same_lines(library):
    page = hocr([hocr_page(LINES)])
    loose = page.replace("<meta charset='utf-8'/>", "<META charset=windows-1252><br>")
    files = {
        "a.xml": alto(LINES).encode(),
        "ALTO/B.XML": alto(LINES, "mm10", 0.847).encode("utf-16"),
        "c.alto.xml": alto(LINES, "inch1200", 4)
        .replace("UTF-8", "ISO-8859-2")
        .encode("iso-8859-2"),
        "d.txt": alto(LINES).replace("\n", "\r\n").encode("utf-8-sig"),
        "e.hocr": page.encode(),
        "ocr/f.html": loose.replace("'ocr_line'", "ocr_line")
        .replace("ö", "&ouml;")
        .encode("cp1252"),
        "g.xml": hocr([hocr_page(LINES), hocr_page(typeset("second page"))]).encode("utf-16-be"),
        "page/h.xml": printing.page_xml(LINES).encode(),
        "i.xml": printing.djvu([printing.djvu_page(LINES)]).encode("cp1252"),
    }
    for name, content in files.items():
        library.put(f"book/{name}", content)
        library.put(f"book/{name.rpartition('/')[2][0].lower()}.png", BLANK)
    library.put("book/a.xmp", "<x:xmpmeta/>")
    library.put("book/a.md5", "d41d8cd98f")
    library.index(**SUPPLIED)
    with library.serve() as server:
        pages = server.books()["book"]["pages"]
        for page, content in zip(pages, files.values(), strict=True):
            expected = list(
                zip(TEXT.split("\n"), [xywh(around(line)) for line in LINES], strict=True)
            )
            assert annotations(server, page) == expected, page["source"]
            words = [(word.text, xywh(word.box)) for line in LINES for word in line]
            assert annotations(server, page, "words") == words, page["source"]
            (original,) = (file for file in page["files"] if file["role"] == "original_text")
            assert original["sha256"] == hashlib.sha256(content).hexdigest()
    summary = {"source": "alto", "confidence": 0.9, "words": 7, "characters": 37, "excerpt": TEXT}
    assert pages[0]["text"] == summary
    manifest = json.loads(next(library.state.glob("packs/*/manifest.json")).read_text())
    assert manifest["pages"][4]["ocr"] == {"available": ["hocr"], "selected": "hocr"}
    library.verify()


def test_text_is_never_modernised_or_respaced(library):
    pages = {"1": "Monatsſchrift ﬁne", "2": "שלום עולם", "3": "日本 語 の 本 and 한국 어"}
    for name, text in pages.items():
        library.put(f"{name}.png", BLANK)
        library.put(f"{name}.xml", alto(typeset(text)))
    library.put("4.png", BLANK)
    library.put("4.txt", "Größe  <1>\r\n\r\nzwei".encode("cp1252"))
    library.index(**SUPPLIED)
    expected = [pages["1"], pages["2"], "日本語の本 and 한국 어", "Größe <1>\n\nzwei"]
    assert list(texts(library).values()) == expected


def test_the_text_of_a_whole_book_goes_by_name_or_by_order(library):
    def pages(write, names):
        return [write(typeset(f"leaf {number}"), name) for number, name in enumerate(names)]

    images = {f"i_jp2/i_{leaf:04}.png": BLANK for leaf in (1, 2, 3)}
    library.put("named/i_jp2.zip", zipped(images))
    library.put(
        "named/i_djvu.xml", printing.djvu(pages(printing.djvu_page, ["i_0003.djvu", "i_0001.djvu"]))
    )
    for name in "ab":
        library.put(f"ordered/{name}.png", BLANK)
    library.put("ordered/x_hocr.html", hocr(pages(hocr_page, ["/tmp/1.tif", "/tmp/2.tif"])))
    library.put("z.zip", zipped({"1.png": BLANK, "alto/1.xml": alto(typeset("inside")).encode()}))
    library.index(**SUPPLIED)
    assert list(texts(library).values()) == ["leaf 1", "", "leaf 0", "leaf 0", "leaf 1", "inside"]
    assert len(list(library.state.glob("packs/*/ocr/book.*"))) == 2


@pytest.mark.parametrize("kind", ["hocr", "djvu"])
@pytest.mark.memory
def test_a_file_of_200_mb_is_read_in_bounded_memory(library, kind):
    write, wrap = (hocr_page, hocr) if kind == "hocr" else (printing.djvu_page, printing.djvu)
    page = write(typeset("\n".join(["many words to fill a line " * 2] * 10)))
    head, tail = wrap(["\0"]).split("\0")
    library.put("last.png", BLANK)
    with library.put("b_hocr.html", head).open("a") as file:
        for _ in range((200 << 20) // len(page)):
            file.write(page)
        file.write(write(typeset("the end"), "last.png") + tail)
    library.index(index_task_memory_mb=100, **SUPPLIED)
    assert texts(library) == {"last.png": "the end"}
    shutil.rmtree(library.folder.parent)


def test_a_broken_file_is_named_and_the_next_source_is_used(library, tmp_path):
    (tmp_path / "secret").write_text("SECRET")
    entity = f'<!DOCTYPE alto [<!ENTITY e SYSTEM "file://{tmp_path}/secret">]>\n<alto '
    broken = {
        "1.xml": alto(LINES).replace("</TextLine>", "", 1),
        "2.hocr": hocr([hocr_page(LINES)])[:-60],
        "3.xml": alto(LINES).replace("<alto ", entity).replace("pixel", "&e;"),
    }
    for name, content in broken.items():
        library.put(name, content)
        library.put(f"{name[0]}.png", BLANK)
        library.put(f"{name[0]}.txt", "instead")
    output = library.index(code=1, **SUPPLIED)
    for cause in ["1.xml: line 6: ", "2.hocr: line 4: the file is cut short", "3.xml: line 3: "]:
        assert cause in output
    assert set(texts(library).values()) == {"instead"}

    for name in broken:
        library.put(name, alto(typeset("mended")))
    library.index(**SUPPLIED)
    assert set(texts(library).values()) == {"mended"}
    library.index(text_sources="plain,alto")
    assert set(texts(library).values()) == {"instead"}
    assert 'not "ocr"' in library.index(code=2, text_sources="ocr")


def test_tesseract_reads_in_the_books_language_and_only_once(library):
    lines = typeset("Die schönen Vögel fliegen über\nden großen Fluß und singen")
    library.put("a/1.png", png(printed(lines)))
    library.put("a/2.png", BLANK)
    library.put("a/book.toml", 'language = "de-AT"')
    library.run("index", library.folder, "--steps", "text", **EVERY)
    assert library.tile_files() == []
    with library.serve() as server:
        first, blank = server.books()["a"]["pages"]
        assert (first["text"]["source"], blank["text"]["words"]) == ("tesseract", 0)
        assert first["text"]["confidence"] > 0.8
        found = annotations(server, first, "words")
    for (text, box), word in zip(found, lines[0] + lines[1], strict=True):
        left, top, width, _ = map(int, box.split(","))
        assert text == word.text
        assert (left, top, left + width) == pytest.approx(word.box[:3], abs=22)

    stored = {path: path.stat().st_ino for path in library.state.glob("packs/*/ocr/*")}
    shutil.copytree(library / "a", library / "b")
    shutil.rmtree(library / "a")
    library.index(**EVERY)
    assert {path: path.stat().st_ino for path in stored} == stored

    library.put("b/book.toml", 'ocr_language = "deu+chi_tra_vert"')
    assert "install the package tesseract-ocr-chi-tra-vert" in library.index(code=1, **EVERY)


@pytest.mark.parametrize("degrees", [0, 90])
def test_platens_own_pdf_has_a_text_layer_that_it_reads_back(library, tmp_path, degrees):
    lines = typeset("Größe ſchrift (a\\b)\nשלום\n日本語 text")
    library.put("a/1.png", png(printed(lines)))
    library.put("a/1.xml", alto(lines))
    library.put("a/2.jpg", scan(1))
    library.index(**SUPPLIED)
    with library.serve() as server, library.serve(packs_tiles=False) as untiled:
        url = f"/text/{server.books()['a']['id']}/book.pdf"
        assert len(untiled.get(url).body) == pytest.approx(len(server.get(url).body), rel=0.01)
        (tmp_path / "a.pdf").write_bytes(server.get(url).body)
    subprocess.run(["qpdf", "--check", tmp_path / "a.pdf"], check=True, capture_output=True)
    subprocess.run(
        ["qpdf", f"--rotate=+{degrees}", tmp_path / "a.pdf", library / "b.pdf"], check=True
    )
    library.index(**SUPPLIED)
    with library.serve() as server:
        page, other = server.books()["b.pdf"]["pages"]
        assert (page["text"]["source"], other["text"]) == ("pdf", None)
        found = dict(annotations(server, page, "words"))
    for word in (word for line in lines for word in line):
        left, top, right, bottom = word.box
        box = (SIZE[1] - bottom, left, SIZE[1] - top, right) if degrees else word.box
        numbers = [
            [int(each) for each in text.split(",")] for text in (found[word.text], xywh(box))
        ]
        assert numbers[0] == pytest.approx(numbers[1], abs=3)


def test_the_sample_files_are_as_expected(library, sample_data):
    folder = sample_data / "formats/ocr"
    expected = json.loads((folder / "expected.json").read_text())
    for name, facts in expected.items():
        for number in range(facts["pages"]):
            library.put(f"{name} book/{number}.png", png(Image.new("1", (2000, 3000))))
        library.put(f"{name} book/all_hocr.html", (folder / name).read_bytes())
    library.run("index", library.folder, "--steps", "text", **SUPPLIED)
    with library.serve() as server:
        books = server.books()
        for name, facts in expected.items():
            pages = books[f"{name} book"]["pages"]
            page = pages[facts["page_index"]]
            assert sum(each["text"]["words"] for each in pages) == facts["words_all_pages"], name
            assert (page["text"]["source"], page["text"]["words"]) == (
                facts["format"],
                facts["words"],
            )
            assert len(annotations(server, page)) == facts["lines"], name
            words = annotations(server, page, "words")
            for sample in facts["samples"]:
                boxes = [map(int, box.split(",")) for text, box in words if text == sample["text"]]
                shares = [
                    [x / 2000, y / 3000, (x + w) / 2000, (y + h) / 3000] for x, y, w, h in boxes
                ]
                assert pytest.approx(sample["box"], abs=0.002) in shares, (name, sample)


def test_damaged_text_is_made_again(library):
    library.put("1.png", BLANK)
    library.put("1.xml", alto(LINES))
    library.index(**SUPPLIED)
    (file,) = library.state.glob("packs/*/ocr/*.json")
    file.write_text(file.read_text().replace("Die", "Der"))
    assert "damaged" in texts(library)["1.png"]
    assert file.name in library.verify(code=1)
    library.index(**SUPPLIED)
    assert texts(library) == {"1.png": TEXT}
