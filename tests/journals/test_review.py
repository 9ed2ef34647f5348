"""What the operator decides, through the API."""

import pytest
from PIL import Image, ImageChops

from tests.harness.pixels import decode
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT, Desk, put_journal


def rerun(library):
    """Segments it twice, with other results than before."""
    library.run("segment", "heron", "--accept", "--threshold", 1)
    library.run("segment", "heron", "--accept", "--split-at-rules")


def test_a_page_is_set_logged_and_undone(indexed, desk):
    desk.set(2, type="Plate", label="<b>2*</b>", needs_transcription=True).json()
    rerun(indexed)
    page = desk.pages()[2]
    assert (page["type"], page["label"], page["needs_transcription"]) == (
        "plate",
        "<b>2*</b>",
        True,
    )
    assert desk.get(f"{desk.url}/review")["pages"][0]["reasons"] == ["Flagged for transcription"]
    desk.set(2, type="plate").json()
    (decision,) = desk.decisions()
    assert "its type is plate" in decision["summary"]
    assert decision["time"].endswith("Z")

    desk.set(2, label="two").json()
    desk.set(2, is_manually_verified=True).json()
    assert "later decision" in desk.undo(1).json(409)["error"]
    desk.undo(2).json()
    desk.undo(1).json()
    assert "already" in desk.undo(1).json(409)["error"]
    page = desk.pages()[2]
    assert (page["needs_transcription"], page["is_manually_verified"]) == (False, True)
    desk.undo().json()
    assert desk.pages()[2]["type"] == "plate"
    assert [
        each["id"]
        for each in desk.get(desk.get(f"{desk.url}/decisions?limit=4")["next"])["decisions"]
    ] == [2, 1]


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"type": "poem"}, "type"),
        ({"colour": 1}, "colour"),
        ({"split_at": 0.999}, "split_at"),
        ({"is_manually_verified": "yes"}, "is_manually_verified"),
        ({"label": 4}, "label"),
    ],
)
def test_a_bad_field_is_named(library, fields, named):
    library.put_book("b", range(2))
    library.index()
    with library.serve() as server:
        desk = Desk(server)
        assert named in desk.set(0, **fields).json(400)["error"]
        assert (
            server.get(f"/api/pages/{desk.page_ids[0]}", method="PATCH", body=b"{}").status == 401
        )
        assert desk.decisions() == []


def test_a_pair_frees_former_partners(desk):
    def partners():
        return [
            page["is_spread_with"] and desk.page_ids.index(page["is_spread_with"])
            for page in desk.pages()[1:4]
        ]

    desk.set(1, is_spread_with=desk.page_ids[2]).json()
    assert partners() == [2, 1, None]
    desk.set(3, is_spread_with=desk.page_ids[2]).json()
    assert partners() == [None, 3, 2]
    desk.undo().json()
    assert partners() == [2, 1, None]
    desk.set(1, is_spread_with=desk.page_ids[3]).json(400)


def test_works_are_moved_split_merged_and_renamed_for_good(indexed, desk, journal):
    first, second, third, *_ = desk.articles()
    page, line = second["start"]["pageIndex"], second["start"]["line"]
    desk.edit(first, title='On "Herons" <i>').json()
    desk.edit(second, **desk.place(page, line - 2)).json()
    desk.merge(third).json()
    added = desk.server.post(f"{desk.url}/articles", desk.place(1, 8) | {"title": "Part two"}).json(
        201
    )
    assert desk.server.post(f"{desk.url}/articles", desk.place(1, 8)).status == 409
    assert "Part two" in desk.edit(second, **desk.place(1, 5)).json(409)["error"]

    expected = [
        'On "Herons" <i>',
        "Part two",
        second["title"],
        *(work.title for work in journal.works[3:]),
    ]
    for _ in range(2):
        assert desk.titles() == expected
        assert desk.get(second["url"])["text"].splitlines()[:3] == [
            *journal.works[0].lines[-2:],
            journal.works[1].lines[0],
        ]
        assert journal.works[2].lines[-1] in desk.get(second["url"])["text"]
        assert desk.get(added["url"])["evidence"]["start"] == ["a person has made it start here"]
        assert desk.server.get(f"{desk.url}/articles/{third['id']}").status == 410
        rerun(indexed)
    for decision in (4, 3, 2, 1):
        desk.undo(decision).json()
    assert desk.titles() == [work.title for work in journal.works]
    assert desk.get(second["url"])["text"].splitlines() == journal.works[1].lines


def test_no_run_changes_a_verified_work_or_a_signed_book(indexed, desk):
    before = desk.articles()
    desk.edit(before[1], is_manually_verified=True).json()
    indexed.run("segment", "heron", "--accept", "--threshold", 1)
    assert desk.titles().count(before[1]["title"]) == 1
    assert desk.get(before[1]["url"])["evidence"]["end"] == before[1]["evidence"]["end"]
    assert before[5]["title"] not in desk.titles()

    indexed.run("segment", "heron", "--accept")
    assert [book["id"] for book in desk.get("/api/review")["books"]] == [desk.id]
    assert desk.server.send("PATCH", f"{desk.url}/review", {"signed_off": True}).json()[
        "signedOffAt"
    ]
    assert desk.get("/api/review")["books"] == []
    assert "signed off" in indexed.run("segment", "heron", "--accept", "--threshold", 1)
    assert desk.titles() == [article["title"] for article in before]
    desk.undo().json()
    assert desk.get(desk.url)["signedOffAt"] is None


def test_no_proposal_takes_a_page_from_a_verified_work(indexed, desk, journal):
    work = next(each for each in desk.articles() if each["end"]["pageIndex"] > 1)
    page = work["end"]["pageIndex"]
    desk.edit(work, is_manually_verified=True).json()
    desk.correct(page, 0, "Advertisements.").json()
    indexed.index(**TEXT)
    assert desk.get(work["url"])["end"] == work["end"]
    assert desk.pages()[page]["type"] == journal.sheets[page].type
    desk.edit(work, is_manually_verified=False).json()
    indexed.run("segment", "heron", "--accept")
    assert desk.pages()[page]["type"] == "advertisement"


def test_a_work_that_is_no_longer_found_can_still_be_cited(indexed, desk):
    work = desk.articles()[5]
    indexed.run("segment", "heron", "--accept", "--threshold", 1)
    assert work["title"] not in desk.titles()
    assert desk.get(work["url"])["start"] == work["start"]
    assert desk.get(work["range"])["label"] == {"none": [work["title"]]}


def test_a_work_is_merged_across_a_page_of_advertisements(indexed, desk, journal):
    page = [sheet.type for sheet in journal.sheets].index("advertisement")
    desk.set(page, type="content").json()
    indexed.run("segment", "heron", "--accept")
    contents = desk.get(f"{desk.url}/articles")
    before, after = contents["articles"][3:5]
    desk.merge(contents["issues"][1]).json()
    assert "advertisement" in desk.merge(after).json(409)["error"]
    desk.set(page, type="advertisement").json()
    desk.merge(after).json()
    text = desk.get(before["url"])["text"]
    assert journal.works[4].lines[-1] in text
    assert "chemists" not in text


def test_undoing_a_split_removes_the_work_though_it_was_verified(desk):
    titles = desk.titles()
    added = desk.server.post(f"{desk.url}/articles", desk.place(1, 8)).json(201)
    desk.edit(added, is_manually_verified=True).json()
    desk.undo(1).json()
    assert desk.titles() == titles


def test_decisions_follow_a_book_that_is_renamed_and_converted(library, journal):
    put_journal(library, journal)
    library.index(**TEXT)
    with library.serve(**TEXT) as server:
        desk = Desk(server)
        desk.edit(desk.articles()[0], title="Kept").json()
        desk.set(1, label="one").json()
        desk.correct(1, 5, "zygote").json()
        (library / "heron").rename(library / "egret")
        library.index(**TEXT)
        Image.open(library / "egret/1.jpg").save(library / "egret/1.png")
        (library / "egret/1.jpg").unlink()
        library.index(**TEXT)
        desk = Desk(server)
        assert (desk.titles()[0], desk.pages()[1]["label"], len(desk.hits("zygote"))) == (
            "Kept",
            "one",
            1,
        )
        assert len(desk.titles()) == 8


@pytest.fixture
def opening(library):
    lines = typeset("The heron stands in the marsh and the egret flies\nwhile it rains")
    printed(lines).save(library.put("b/1.png", ""))
    library.put("b/1.xml", alto(lines))
    library.index(text_sources="supplied")
    with library.serve(**TEXT) as server:
        yield Desk(server)


def test_a_corrected_line_is_found_at_once(opening):
    page = opening.page_ids[0]
    cited = opening.lines(0)[1]["annotation"]
    heron = opening.hits("heron")
    opening.correct(0, 1, " while  it\n<snows> ").json()
    opening.correct(0, 0, "A grey heron stands in the marsh and the egret flies").json()
    assert opening.get(cited)["body"]["value"] == "while it <snows>"
    assert (opening.hits("rains"), opening.hits("snows")) == ([], [f"{page}#xywh=266,120,120,45"])
    assert opening.hits("heron") == heron
    assert opening.get("/api/search?q=snows")["total"] == 1
    assert "while it <snows>" in opening.server.get(f"/text/{opening.id}/book.txt").text
    opening.correct(0, 1, "").json()
    assert len(opening.lines(0)) == 1
    opening.undo().json()
    assert opening.lines(0)[1]["original"] == "while it rains"
    opening.correct(0, 1, None).json()
    assert len(opening.hits("rains")) == 1


def test_plain_text_is_corrected_too(library):
    library.put_book("b", range(1))
    library.put("b/1.txt", "one\ntwo\none")
    library.index(**TEXT)
    with library.serve(**TEXT) as server:
        desk = Desk(server)
        desk.correct(0, 2, "thre").json()
        desk.correct(0, 2, "three").json()
        assert [line["text"] for line in desk.lines(0)] == ["one", "two", "three"]
        assert len(desk.hits("three")) == 1


def test_equal_lines_of_plain_text_are_told_apart(library):
    library.put_book("b", range(1))
    library.put("b/1.txt", "speck\nditto\nditto\nlast")
    library.index(**TEXT)
    with library.serve(**TEXT) as server:
        desk = Desk(server)
        desk.correct(0, 0, "").json()
        desk.correct(0, 1, "last").json()
        desk.correct(0, 2, "end").json()
        assert [line["text"] for line in desk.lines(0)] == ["ditto", "last", "end"]


def test_a_split_keeps_every_box_on_its_pixels(opening):
    server, page = opening.server, opening.page_ids[0]

    def pixels(target):
        canvas, _, box = target.rpartition("/")[2].partition("#xywh=")
        return decode(server.get(f"/iiif/3/{canvas}/{box}/max/0/default.png").body)

    def assert_same(one, other):
        assert one.size == other.size
        assert ImageChops.difference(one, other).getbbox() is None
        assert one.getextrema()[0] < 100  # There is ink.

    box = {"x": 0.75, "y": 0.05, "width": 0.2, "height": 0.1}
    picture = server.post(f"/api/pages/{page}/detections", {"bbox": box}).json(201)
    cited, (heron,), (egret,) = (
        opening.lines(0)[0]["annotation"],
        opening.hits("heron"),
        opening.hits("egret"),
    )
    line = opening.get(cited)

    halves = opening.set(0, split_at=0.5).json()["canvases"]
    canvases = opening.manifest()["items"]
    assert [(each["id"], each["width"], each["label"]["none"]) for each in canvases] == [
        (halves[0], 600, ["[1]a"]),
        (halves[1], 600, ["[1]b"]),
    ]
    for word, before, half in (("heron", heron, halves[0]), ("egret", egret, halves[1])):
        (hit,) = opening.hits(word)
        assert half.endswith(hit.partition("#")[0])
        assert_same(pixels(hit), pixels(before))
    lines, pictures = (opening.get(each["id"])["items"] for each in canvases[1]["annotations"])
    assert [each["body"]["value"] for each in lines] == ["marsh and the egret flies"]
    assert opening.get(lines[0]["id"])["target"] == lines[0]["target"]
    assert_same(pixels(pictures[0]["target"]), pixels(f"{page}#xywh=900,40,240,80"))
    assert opening.get(canvases[0]["annotations"][1]["id"])["items"] == []
    assert (
        opening.get(f"{canvases[1]['items'][0]['items'][0]['body']['service'][0]['id']}/info.json")[
            "width"
        ]
        == 600
    )
    assert opening.get(cited) == line
    assert opening.get(f"/api/gallery/image/{picture['id']}")["imageUrl"] == picture["imageUrl"]

    (cited_half,) = opening.hits("egret")
    opening.undo().json()
    assert len(opening.manifest()["items"]) == 1
    assert opening.get(halves[1])["width"] == 600
    assert_same(pixels(cited_half), pixels(egret))


def test_pages_that_need_a_look_come_first(library):
    text = typeset("\n".join(["seven words stand in each of these"] * 5))
    for number, content in enumerate(
        [
            alto(text),
            alto(text).replace('WC="0.9"', 'WC="0.4"'),
            alto(typeset("two words")),
            "<alto><",
            alto(text),
        ]
    ):
        printed(typeset(f"page {number}")).save(library.put(f"b/{number}.png", ""))
        library.put(f"b/{number}.xml", content)
    library.index(code=1, text_sources="supplied")
    with library.serve() as server:
        desk = Desk(server)
        desk.set(2, is_manually_verified=True).json()
        desk.undo().json()
        pages = desk.get(f"{desk.url}/review")["pages"]
        assert [
            (page["index"], [reason.split(":")[0] for reason in page["reasons"]]) for page in pages
        ] == [
            (1, ["Low confidence"]),
            (2, ["Little text"]),
            (3, ["The text step failed"]),
            (0, []),
            (4, []),
        ]
