"""What finds pictures, and what detecting again leaves alone."""

import shutil

import pytest
from PIL import Image, ImageDraw, ImageOps

from tests.harness.gallery import DETECT, detect_again, gallery_of, overlap, record_of
from tests.harness.library import scan
from tests.harness.plates import LOWER, PAGE, UPPER, page_with, plate, share_of

WITH_TEXT = DETECT | {"text_sources": "supplied"}


def by_place(server):
    return sorted(gallery_of(server), key=lambda item: (item["pageNumber"], item["detectionIndex"]))


def alto_with(body):
    return f'<alto><Layout><Page WIDTH="{PAGE[0]}" HEIGHT="{PAGE[1]}">{body}</Page></Layout></alto>'


def alto_lines(*lines):
    places = (f'HPOS="{x}" VPOS="{y}" WIDTH="{width}" HEIGHT="22"' for _, x, y, width in lines)
    return alto_with(
        "".join(
            f'<TextLine {place}><String CONTENT="{line[0]}" {place}/></TextLine>'
            for line, place in zip(lines, places, strict=True)
        )
    )


def test_the_built_in_detector_runs_by_default(rivers):
    rivers.run("index", rivers.folder, "--steps", "illustrations", illustrations_detect=None)
    with rivers.serve() as server:
        items, book = by_place(server), server.books()["rivers"]
        record = record_of(server, items[0]["id"])
    first, second, _ = (page["id"] for page in book["pages"])
    assert [item["id"] for item in items] == [f"{first}:0", f"{second}:0", f"{second}:1"]
    for item, box in zip(items, [UPPER, UPPER, LOWER], strict=True):
        assert overlap(item["bbox"], share_of(box)) > 0.85
        assert (item["model"], item["detection_source"]) == ("builtin", "vision_model")
        assert (item["type"], item["description"], item["featured"]) == ("illustration", "", None)
        assert item["gallery_quality"] >= 0.4
    assert record["gallery_quality"] >= 0.7
    assert "of the page" in record["gallery_rationale"]
    assert book["indexing"]["illustrations"] == {"done": 3, "failed": 0, "found": 3}


def test_it_passes_over_show_through_borders_and_charts(library):
    page = Image.blend(page_with({}), ImageOps.mirror(page_with({UPPER: 1})), 0.12)
    page = ImageOps.expand(page, (60, 40, 200, 40), 15)
    for step in range(10):
        ImageDraw.Draw(page).rectangle((1130, 300 + 60 * step, 1210, 360 + 60 * step), 28 * step)
    page.save(library / "1.png")
    Image.new("L", (3000, 9), 200).save(library / "2.png")
    Image.new("RGBA", (1, 1)).save(library / "3.png")
    library.index(**DETECT)
    with library.serve() as server:
        assert gallery_of(server, "minQuality=0.4") == []


def test_a_binarised_page_in_a_pdf(library):
    page_with({LOWER: 5}).convert("1", dither=Image.Dither.NONE).save(library / "a.pdf")
    library.index(**DETECT)
    with library.serve() as server:
        (item,) = gallery_of(server)
    assert overlap(item["bbox"], share_of(LOWER)) > 0.85


@pytest.mark.parametrize(
    ("lines", "description"),
    [
        ([("The mill at Dor-", 380, 640, 240), ("ney", 470, 668, 60)], "The mill at Dorney"),
        ([("Fig. 3. A mill", 200, 640, 200)], "Fig. 3. A mill"),
        ([("PLATE IV.", 430, 160, 140), ("A mill", 450, 640, 100)], "PLATE IV. A mill"),
        ([("running text goes on", 100, 640 + 28 * row, 800) for row in range(2)], ""),
        ([("a verse that is centred", 330, 640 + 28 * row, 340) for row in range(6)], ""),
        ([("A heading far below", 380, 900, 240)], ""),
        ([("112", 480, 640, 40)], ""),
        ([("Plate I had left there", 100, 640 + 28 * row, 800) for row in range(4)], ""),
    ],
)
def test_a_caption_is_the_description_and_nothing_else_is(library, lines, description):
    library.put("1.jpg", plate({UPPER: 1}))
    library.put("1.xml", alto_lines(*lines))
    library.index(**WITH_TEXT)
    with library.serve() as server:
        assert [item["description"] for item in gallery_of(server)] == [description]


@pytest.mark.parametrize(
    ("model", "content", "kind"),
    [
        (
            "alto",
            alto_with('<Illustration TYPE="Map" HPOS="200" VPOS="200" WIDTH="600" HEIGHT="420"/>'),
            "map",
        ),
        (
            "page",
            '<PcGts><Page imageWidth="500" imageHeight="700"><GraphicRegion type="stamp">'
            '<Coords points="100,100 400,100 400,310 100,310"/></GraphicRegion></Page></PcGts>',
            "stamp",
        ),
        (
            "hocr",
            '<html><body><div class="ocr_page" title="bbox 0 0 1000 1400">'
            '<div class="ocr_photo" title="bbox 200 200 800 620"></div></div></body></html>',
            "illustration",
        ),
    ],
)
def test_regions_in_ocr_files(library, model, content, kind):
    library.put("1.jpg", plate({UPPER: 1}))
    library.put("1.xml", content)
    library.index(text_sources="supplied")
    with library.serve() as server:
        (item,) = gallery_of(server)
        assert (item["model"], item["detection_source"], item["type"]) == (model, "ocr_tag", kind)
        assert overlap(item["bbox"], share_of(UPPER)) > 0.99
        assert gallery_of(server, "verified=true") == []
        library.index(**WITH_TEXT)
        (joined,) = gallery_of(server, "verified=true")
    assert (joined["id"], joined["model"]) == (item["id"], "builtin")


@pytest.mark.parametrize("steps", [("text", "illustrations"), ("illustrations", "text")])
def test_tags_and_boxes_join_in_either_order(rivers, steps):
    text = 'Before<IMAGE-DESC type="woodcut">A mill\nby night</image-desc>after\n'
    text += "[[image: A weir]]\n[[image: open"
    rivers.put("rivers/2.txt", text)
    rivers.put("rivers/3.txt", "<image-desc>A lost plate</image-desc>")
    with rivers.serve() as server:
        rivers.run("index", rivers.folder, "--steps", steps[0], **WITH_TEXT)
        before = by_place(server)
        rivers.run("index", rivers.folder, "--steps", steps[1], **WITH_TEXT)
        _, mill, weir, lost = items = by_place(server)
        assert (
            server.get(f"/text/{mill['pageId']}/page.txt").text == "Before\nafter\n[[image: open\n"
        )
    assert {item["id"] for item in before} < {item["id"] for item in items}
    assert (mill["description"], mill["type"]) == ("A mill by night", "woodcut")
    assert (weir["description"], weir["detection_source"]) == ("A weir", "vision_model")
    assert overlap(weir["bbox"], share_of(LOWER)) > 0.85
    assert (lost["description"], lost["bbox"], lost["detection_source"]) == (
        "A lost plate",
        None,
        "ocr_tag",
    )
    assert lost["imageUrl"].endswith("/full/max/0/default.jpg")


def test_a_tag_in_hocr(library):
    library.put("1.jpg", scan(1))
    line = '<span class="ocr_line">one <image-desc>A mill</image-desc> two</span>'
    library.put("1.hocr", f'<html><body><div class="ocr_page">{line}</div></body></html>')
    library.index(text_sources="supplied")
    with library.serve() as server:
        (item,) = gallery_of(server)
        assert item["description"] == "A mill"
        assert server.get(f"/text/{item['pageId']}/page.txt").text == "one two\n"


def test_detecting_again_keeps_ids_edits_and_deletions(rivers):
    rivers.index(**DETECT)
    with rivers.serve() as server:
        kept, edited, deleted = by_place(server)
        change = {"description": "Mine", "bbox": {"x": 0, "y": 0, "width": 0.1, "height": 0.1}}
        server.send("PATCH", f"/api/gallery/image/{edited['id']}", change).json()
        assert server.send("DELETE", f"/api/gallery/image/{deleted['id']}").status == 204
        before = by_place(server)
        detect_again(rivers, server, kept["bookId"])
        assert by_place(server) == before == [kept, {**before[1], **change}]
        added = server.post(f"/api/pages/{deleted['pageId']}/detections", {"bbox": deleted["bbox"]})
        assert added.json(201)["id"] == f"{deleted['pageId']}:2"


def test_a_picture_that_is_no_longer_found_can_still_be_cited(rivers):
    rivers.index(**DETECT)
    with rivers.serve() as server:
        first = by_place(server)[0]
        rivers.put("rivers/1.jpg", plate({LOWER: 7}))
        rivers.index(**DETECT)
        assert by_place(server)[0]["id"] == f"{first['pageId']}:1"
        assert record_of(server, first["id"])["listed"] is False
        rivers.put("rivers/1.jpg", plate({UPPER: 1}))
        rivers.index(**DETECT)
        assert by_place(server)[0] == first


def test_illustrations_follow_their_page(rivers):
    rivers.index(**DETECT)
    with rivers.serve() as server:
        ids = {item["id"] for item in by_place(server)}
        first = by_place(server)[0]["id"]
        away = shutil.move(rivers / "rivers/1.jpg", rivers.state / "1.jpg")
        rivers.index(**DETECT)
        assert server.get(f"/api/gallery/image/{first}").status == 410
        assert len(gallery_of(server)) == 2
        shutil.move(away, rivers / "rivers/1.jpg")
        rivers.index(**DETECT)
        # A slow move: the copy is a book of its own before the original goes.
        shutil.copytree(rivers / "rivers", rivers / "streams")
        rivers.put("streams/book.toml", 'title = "Streams"')
        rivers.index(**DETECT)
        assert len(gallery_of(server)) == 6
        shutil.rmtree(rivers / "rivers")
        rivers.index(**DETECT)
        assert {item["id"] for item in gallery_of(server, "q=streams")} == ids
        assert len(gallery_of(server)) == 3
        assert record_of(server, first)["book"]["title"] == "Streams"


def test_other_weights_are_checked(rivers):
    wrong = rivers.put(".weights", b"platen-net-1" + bytes(range(200)))
    assert "not a detector's" in rivers.index(code=2, illustrations_weights=wrong)


def test_real_woodcuts_are_shown_by_default(library, sample_data):
    for name in ("003.jpg", "008.jpg"):
        shutil.copy(sample_data / "pages/book" / name, library.folder)
    library.index(**DETECT)
    with library.serve() as server:
        assert len(gallery_of(server, "minQuality=0.4")) == 2
        assert gallery_of(server, "minQuality=0.7")


def tagged(library, *descriptions):
    library.put("1.txt", "".join(f"[[image: {each}]]" for each in descriptions))
    library.index(**WITH_TEXT)


def descriptions(server):
    return {item["detectionIndex"]: item["description"] for item in gallery_of(server)}


def delete(server, index):
    (item,) = (each for each in gallery_of(server) if each["detectionIndex"] == index)
    assert server.send("DELETE", f"/api/gallery/image/{item['id']}").status == 204


def test_tags_follow_the_order_of_the_pictures_deleted_ones_included(library):
    library.put("1.jpg", plate({UPPER: 2, LOWER: 3}))
    tagged(library, "A weir")
    with library.serve() as server:
        delete(server, 0)
        tagged(library, "A mill", "A weir")
        assert descriptions(server) == {1: "A weir"}


def test_reworded_tags_keep_their_ids(library):
    library.put("1.jpg", plate({}))
    tagged(library, "A mill", "A weir")
    with library.serve() as server:
        delete(server, 1)
        tagged(library, "A portrait", "An old mill", "An old weir")
        assert descriptions(server) == {0: "An old mill", 2: "A portrait"}
        tagged(library, "A likeness", "An old mill", "An old weir")
        assert descriptions(server) == {0: "An old mill", 2: "A likeness"}


def test_a_drawn_box_joins_a_tag_and_a_deleted_one_hides_nothing(library):
    library.put("1.jpg", plate({UPPER: 1}))
    library.put("1.txt", "one <image-desc/> two [[image: three <image-desc>A mill</image-desc>")
    library.index(text_sources="supplied")
    with library.serve() as server:
        (item,) = gallery_of(server)
        assert server.get(f"/text/{item['pageId']}/page.txt").text == "one two [[image: three\n"
        whole = {"bbox": {"x": 0, "y": 0, "width": 1, "height": 0.9}}
        drawn = server.post(f"/api/pages/{item['pageId']}/detections", whole).json(201)
        assert (drawn["id"], drawn["description"]) == (item["id"], "A mill")
        delete(server, 0)
        library.index(**WITH_TEXT)
        assert list(descriptions(server)) == [1]


@pytest.mark.parametrize("curated", ["1.jpg", "1.png"])
def test_decisions_outlast_a_conversion(library, curated):
    library.put("1.jpg", plate({UPPER: 2, LOWER: 3}))
    library.index(**DETECT)
    ImageOps.expand(page_with({UPPER: 2, LOWER: 3}), 20, 235).save(library / "1.png")
    library.index(**DETECT)
    ids = library.ids()
    with library.serve() as server:
        server.send("DELETE", f"/api/gallery/image/{ids[curated]}:0")
        server.send("PATCH", f"/api/gallery/image/{ids[curated]}:1", {"description": "Mine"}).json()
        (library / "1.jpg").unlink()
        library.index(**DETECT)
        detect_again(library, server, ids[""])
        found = [(item["id"], item["description"]) for item in gallery_of(server)]
    assert found == [(f"{ids['1.jpg']}:1", "Mine")]
