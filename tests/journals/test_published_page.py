"""Every outlet shows a page with the same corrections and the same split."""

import re
import subprocess
from xml.etree import ElementTree

import pytest
from PIL import ImageChops

from tests.harness.pixels import decode
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT, Desk, json_in

LEFT = ["The", "heron", "stands", "in", "the", "while", "it", "snows"]
RIGHT = ["marsh", "and", "the", "egret", "flies"]
WHOLE = LEFT[:5] + RIGHT + LEFT[5:]


@pytest.fixture
def page(library):
    """Its first line runs across the middle of the scan, and its second has been corrected."""
    lines = typeset("The heron stands in the marsh and the egret flies\nwhile it pours down")
    printed(lines).save(library.put("b/1.png", ""))
    library.put("b/1.xml", alto(lines))
    library.index(text_sources="supplied")
    with library.serve(**TEXT) as server:
        desk = Desk(server)
        desk.correct(0, 1, "while it snows").json()
        yield desk


def words_by_outlet(desk, canvas):
    def marked_up(name):
        return ElementTree.fromstring(desk.server.get(f"/text/{canvas}/{name}").body).iter()

    def annotated(kind):
        items = desk.get(f"/presentation/3/page/{canvas}/{kind}")["items"]
        return " ".join(item["body"]["value"] for item in items).split()

    old = desk.get(f"/presentation/2/page/{canvas}/lines")["resources"]
    return {
        "plain": desk.server.get(f"/text/{canvas}/page.txt").text.split(),
        "alto": [each.get("CONTENT") for each in marked_up("alto.xml") if each.get("CONTENT")],
        "hocr": [each.text for each in marked_up("hocr.html") if each.get("class") == "ocrx_word"],
        "lines": annotated("lines"),
        "words": annotated("words"),
        "lines in 2.1": " ".join(each["resource"]["chars"] for each in old).split(),
    }


def whole_scan_by_outlet(desk):
    pdf = desk.server.get(f"/text/{desk.id}/book.pdf").body
    return words_by_outlet(desk, desk.page_ids[0]) | {
        "book": desk.server.get(f"/text/{desk.id}/book.txt").text.split(),
        "pdf": subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=pdf).decode().split(),
        "review": " ".join(line["text"] for line in desk.lines(0)).split(),
        "excerpt in the book": desk.pages()[0]["text"]["excerpt"].split(),
        "excerpt of the page": desk.get(f"/api/pages/{desk.page_ids[0]}")["text"][
            "excerpt"
        ].split(),
    }


@pytest.mark.parametrize("is_split", [False, True])
def test_a_correction_shows_alike_in_every_outlet(page, is_split):
    article = page.server.post(f"{page.url}/articles", page.place(0, 0)).json(201)
    if is_split:
        page.set(0, split_at=0.5).json()
    outlets = whole_scan_by_outlet(page)
    outlets["article"] = page.server.get(f"{page.url}/articles/{article['id']}/text").text.split()
    assert outlets == dict.fromkeys(outlets, WHOLE)
    assert page.pages()[0]["text"]["words"] == len(WHOLE)
    assert (len(page.hits("snows")), page.hits("pours")) == (1, [])
    (hit,) = page.get("/api/search?q=snows")["hits"]
    assert (hit["before"] + hit["match"] + hit["after"]).split()[-5:] == WHOLE[-5:]
    assert page.get("/api/search?q=pours")["total"] == 0
    terms = {
        start: [term["value"] for term in found["items"]]
        for start in ("sn", "po")
        for found in [page.get(f"/search/2/{page.id}/autocomplete?q={start}")]
    }
    assert terms == {"sn": ["snows"], "po": []}


def test_a_split_shows_alike_in_every_outlet(page):
    def pixels(path):
        return decode(page.server.get(f"/iiif/3/{path}/max/0/default.png").body)

    halves = page.set(0, split_at=0.5).json()["canvases"]
    assert [canvas["id"] for canvas in page.manifest()["items"]] == halves
    for url, words, start, own in zip(
        halves, (LEFT, RIGHT), (0, 600), ("snows", "egret"), strict=True
    ):
        half = url.rpartition("/")[2]
        outlets = words_by_outlet(page, half)
        assert outlets == dict.fromkeys(outlets, words)
        on_scan = pixels(f"{page.page_ids[0]}/{start},0,600,800")
        assert ImageChops.difference(pixels(f"{half}/full"), on_scan).getbbox() is None

        annotations = page.get(f"/presentation/3/page/{half}/words")["items"]
        (target,) = (each["target"] for each in annotations if each["body"]["value"] == own)
        box = target.partition("#xywh=")[2]
        assert page.hits(own) == [f"{half}#xywh={box}"]
        assert page.get(f"/api/search?q={own}")["hits"][0]["canvas"] == url
        in_alto = re.search(
            rf'CONTENT="{own}" HPOS="(\d+)" VPOS="(\d+)" WIDTH="(\d+)" HEIGHT="(\d+)"',
            page.server.get(f"/text/{half}/alto.xml").text,
        )
        assert ",".join(in_alto.groups()) == box


def test_a_static_export_has_the_tiles_of_the_whole_scan(library, page, tmp_path):
    page.set(0, split_at=0.5).json()
    library.run("pack", "export", "b", tmp_path / "site")
    (canvas,) = json_in(tmp_path / "site/manifest.json")["items"]
    assert canvas["width"] == 1200
    tile = f"{page.page_ids[0]}/0,0,512,512/512,512/0/default.jpg"
    with library.serve("--no-index") as server:
        assert (tmp_path / "site/iiif" / tile).read_bytes() == server.get(f"/iiif/3/{tile}").body


def test_a_caption_follows_the_correction_of_its_line(library):
    lines = typeset("\n\n\n\n\nFig. 1. The hcron")[-1:]
    printed(lines).save(library.put("b/1.png", ""))
    region = '<Illustration HPOS="24" VPOS="80" WIDTH="480" HEIGHT="304"/>'
    library.put("b/1.xml", alto(lines).replace("<TextBlock>", region + "<TextBlock>"))
    library.index(text_sources="supplied")
    with library.serve(**TEXT) as server:
        desk = Desk(server)
        (picture,) = desk.get(f"/api/pages/{desk.page_ids[0]}/detections")["items"]
        url = f"/api/gallery/image/{picture['id']}"
        desk.correct(0, 0, "Fig. 1. The heron").json()
        assert desk.get(url)["description"] == "Fig. 1. The heron"
        desk.undo().json()
        assert desk.get(url)["description"] == "Fig. 1. The hcron"
