"""People's decisions follow their pages into a copy of the book, or into another book."""

import shutil

import pytest

from tests.harness.gallery import local
from tests.harness.review import TEXT, Desk


@pytest.fixture
def copy(indexed, desk):
    shutil.copytree(indexed / "heron", indexed / "copy")
    indexed.index(**TEXT)
    return Desk(desk.server, "copy")


def remove_original(library):
    shutil.rmtree(library / "heron")
    library.index(**TEXT)


def summaries(desk):
    return [decision["summary"] for decision in desk.decisions()]


def test_both_sets_of_decisions_are_kept(indexed, desk, copy):
    desk.correct(1, 6, "from the original").json()
    desk.set(1, label="one").json()
    desk.edit(desk.articles()[0], title="Renamed").json()
    desk.server.send("PATCH", f"{desk.url}/review", {"signed_off": True}).json()
    copy.correct(1, 7, "from the copy").json()
    copy.set(1, needs_transcription=True).json()
    copy.edit(copy.articles()[1], title="Also renamed").json()
    logs = summaries(desk) + summaries(copy)
    own = copy.decisions()
    remove_original(indexed)

    assert [line["text"] for line in copy.lines(1)[6:8]] == ["from the original", "from the copy"]
    assert (copy.pages()[1]["label"], copy.pages()[1]["needs_transcription"]) == ("one", True)
    assert copy.titles()[:2] == ["Renamed", "Also renamed"]
    assert copy.get(copy.url)["signedOffAt"]
    assert summaries(desk) == summaries(copy) == logs
    assert copy.decisions()[-3:] == own
    assert len(copy.hits('"from the original"')) == 1

    for decision in copy.decisions():
        copy.undo(decision["id"]).json()
    assert not any(line["original"] for line in copy.lines(1))
    assert not {"Renamed", "Also renamed"} & set(copy.titles())


@pytest.mark.parametrize("later", ["original", "copy"])
def test_the_later_decision_holds_and_the_other_can_be_brought_back(indexed, desk, copy, later):
    earlier = "copy" if later == "original" else "original"
    for name in (earlier, later):
        each = copy if name == "copy" else desk
        each.correct(1, 6, f"by the {name}").json()
        each.set(1, label=name).json()
        each.edit(each.articles()[0], title=name).json()
    remove_original(indexed)

    def shown():
        return copy.lines(1)[6]["text"], copy.pages()[1]["label"], copy.titles()[0]

    assert shown() == (f"by the {later}", later, later)
    assert len(copy.decisions()) == 9
    assert sum(f"by the {earlier}" in summary for summary in summaries(copy)) == 2
    for clash in copy.decisions()[:3]:
        assert "two copies differed" in clash["summary"]
        copy.undo(clash["id"]).json()
    assert shown() == (f"by the {earlier}", earlier, earlier)


def test_taking_something_back_is_a_decision_but_undoing_is_not(indexed, desk, copy):
    for each in (desk, copy):
        each.correct(1, 6, "corrected").json()
        each.set(1, needs_transcription=True).json()
        each.server.send("PATCH", f"{each.url}/review", {"signed_off": True}).json()
        each.set(4, label="four").json()
    copy.undo().json()
    copy.correct(1, 6, None).json()
    copy.set(1, needs_transcription=False).json()
    copy.server.send("PATCH", f"{copy.url}/review", {"signed_off": False}).json()
    remove_original(indexed)

    def shown():
        is_signed = bool(copy.get(copy.url)["signedOffAt"])
        return bool(copy.lines(1)[6]["original"]), copy.pages()[1]["needs_transcription"], is_signed

    assert (shown(), copy.pages()[4]["label"]) == ((False, False, False), "four")
    for clash in copy.decisions()[:3]:
        copy.undo(clash["id"]).json()
    assert shown() == (True, True, True)


def test_a_page_ends_up_in_one_spread(indexed, desk, copy):
    desk.set(1, is_spread_with=desk.page_ids[2]).json()
    copy.set(2, is_spread_with=copy.page_ids[3]).json()
    remove_original(indexed)
    partners = [page["is_spread_with"] for page in copy.pages()[1:4]]
    assert partners == [None, copy.page_ids[3], copy.page_ids[2]]


def test_articles_with_one_number_keep_their_own_urls(indexed, desk, copy):
    made = [
        each.server.post(f"{each.url}/articles", each.place(4, line) | {"title": title}).json(201)
        for each, line, title in [(desk, 9, "First"), (copy, 14, "Second")]
    ]
    assert len({article["id"].rpartition("-")[2] for article in made}) == 1
    remove_original(indexed)
    for article in made:
        assert copy.get(article["url"])["title"] == article["title"]
        assert copy.get(article["range"])["label"] == {"none": [article["title"]]}


def test_decisions_go_with_a_page_into_another_book_and_back(indexed, desk):
    indexed.put_book("other", range(9))
    desk.correct(4, 6, "travelling").json()
    desk.correct(1, 6, "staying").json()
    desk.server.post(f"{desk.url}/articles", desk.place(4, 9) | {"title": "Moving"}).json(201)

    def move(source, target):
        for ending in (".jpg", ".hocr"):
            (indexed / f"{source}{ending}").rename(indexed / f"{target}{ending}")
        indexed.index(**TEXT)

    move("heron/4", "other/20")
    other = Desk(desk.server, "other")
    assert "Moving" in other.titles()
    assert ["travelling" in each or "Moving" in each for each in summaries(other)] == [True, True]
    other.undo().json()
    move("other/20", "heron/4")
    assert "Moving" not in desk.titles()
    assert desk.lines(4)[6]["text"] == "travelling"
    assert [each["undoneBy"] for each in desk.decisions()] == [None, 4, None, None]


def test_a_withdrawn_page_is_not_quoted(indexed, desk):
    article = desk.articles()[1]
    page = article["start"]["pageIndex"]
    desk.edit(article, title="Libel").json()
    desk.merge(desk.articles()[2]).json()
    desk.correct(page, 6, "Slander").json()
    (indexed / f"heron/{page}.jpg").unlink()
    indexed.index(**TEXT)
    for url in (article["url"], article["textUrl"], article["range"], f"{desk.url}/decisions"):
        reply = desk.server.get(local(url))
        assert reply.status in ((200,) if "decisions" in url else (404, 410))
        assert not any(word in reply.text for word in ("Libel", "Slander", article["title"]))
    assert "Slander" in desk.server.send("GET", f"{desk.url}/decisions").text
