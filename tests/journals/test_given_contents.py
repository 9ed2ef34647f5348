"""Tables of contents that a METS file or a book.toml gives."""

import shutil

import pytest

from tests.harness.gallery import local
from tests.harness.newspaper import Entry, newspaper_mets, usual_entries, write_newspaper
from tests.harness.review import TEXT, Desk, json_in, pack_of

SUPPLIED = TEXT | {"text_sources": "supplied"}
FIRE = "Fire <b>& smoke"
TITLES = [FIRE, "Flood", "Markets", "Corn", "Wool", "Soap"]
LEFT, RIGHT = "#xywh=30,30,560,370", "#xywh=610,30,560,370"
CHAPTERS = """
[[contents]]
title = { en = "Birds", de = "Vögel" }
page = 1
[[contents.contents]]
title = "Herons"
page = 2
[[contents]]
title = "Fish"
page = 3
"""


@pytest.fixture
def post(library):
    write_newspaper(library / "post")
    library.index(**SUPPLIED)
    with library.serve(**SUPPLIED) as server:
        yield Desk(server)


def by_title(desk):
    return {article["title"]: article for article in desk.articles()}


def canvases(desk, article, version=3):
    """What its range lists, with each page's place from 1 for its id."""
    found = desk.get(article["range"].replace("/3/", f"/{version}/"))
    urls = found["canvases"] if version == 2 else [item["id"] for item in found["items"]]
    names = "\n".join(url.rpartition("/")[2] for url in urls)
    for place, page in enumerate(desk.page_ids, 1):
        names = names.replace(page, str(place))
    return names.split()


def test_they_are_served_without_text_or_the_articles_step(library):
    write_newspaper(library / "post")
    library.index(articles_segment="false")
    with library.serve() as server:
        desk = Desk(server)
        articles = by_title(desk)
        assert list(articles) == TITLES
        assert [each["position"] for each in articles.values()] == [0, 1, 2, 3, 4, 6]
        corn = articles["Corn"]
        assert (corn["parent"], corn["depth"]) == (articles["Markets"]["id"], 1)
        assert corn["isGiven"]
        assert "mets.xml" in corn["evidence"]["start"][0]
        assert [each["title"] for each in desk.get(f"{desk.url}/articles")["advertisements"]] == [
            "Cocoa"
        ]
        ranges = desk.manifest()["structures"]
        assert [each["label"]["none"][0] for each in ranges] == [FIRE, "Flood", "Markets", "Soap"]
        assert [each["label"]["none"][0] for each in ranges[2]["items"]] == ["Corn", "Wool"]
        for version in (2, 3):
            assert canvases(desk, articles[FIRE], version) == ["1", "1" + LEFT, "4" + RIGHT]


def test_text_and_pictures_follow_the_areas(post):
    post.correct(3, 1, "from readers Friday night").json()
    for x in (0.1, 0.6):
        box = {"x": x, "y": 0.3, "width": 0.2, "height": 0.15}
        post.server.post(f"/api/pages/{post.page_ids[3]}/detections", {"bbox": box}).json(201)
    articles = by_title(post)
    fire = post.get(articles[FIRE]["url"])
    assert fire["text"] == "A great fire\nbroke out in\nthe mill on\nFriday night\n"
    assert [page["pageIndex"] for page in fire["pages"]] == [0, 3]
    assert [area["pageIndex"] for area in fire["areas"]] == [0, 3]
    assert [image["bbox"]["x"] for image in fire["images"]] == [0.6]
    assert post.get(articles["Flood"]["url"])["text"] == "The flood\nhas gone down\n"
    markets = post.get(articles["Markets"]["url"])
    assert markets["text"] == "Corn is dear\nat Ely\nWool is cheap\nat March\n"


def test_an_area_lies_on_its_half_of_a_split_scan_and_on_no_target(post):
    post.set(0, splitAt=0.5).json()
    post.set(3, type="target").json()
    articles = by_title(post)
    assert canvases(post, articles["Flood"]) == ["1~r5000", "1~r5000#xywh=10,30,560,370"]
    assert canvases(post, articles[FIRE]) == ["1~l5000", "1~l5000" + LEFT]
    assert post.get(articles[FIRE]["url"])["text"] == "A great fire\nbroke out in\n"


def test_ids_outlast_an_edit_of_the_file(post, library):
    before = by_title(post)
    fire, _, markets, cocoa, soap = usual_entries()
    fire.title, soap.areas = "The mill burns", [(4, "left")]
    entries = [Entry("Lye", [(3, "right")]), fire, markets, cocoa, soap]
    library.put("post/mets.xml", newspaper_mets(entries))
    library.index(**SUPPLIED)
    after = by_title(post)
    assert list(after) == ["Lye", "The mill burns", "Markets", "Corn", "Wool", "Soap"]
    assert after["The mill burns"]["id"] == before[FIRE]["id"]
    assert after["Soap"]["id"] == before["Soap"]["id"]
    assert after["Lye"]["id"] not in [each["id"] for each in before.values()]
    assert post.get(before["Flood"]["url"])["text"] == "The flood\nhas gone down\n"
    assert canvases(post, before["Flood"]) == ["1", "1" + RIGHT]


def test_a_person_may_retitle_verify_and_hide_but_not_move_split_or_merge(post, library):
    articles = by_title(post)
    flood = articles["Flood"]
    refusals = {
        "moved": post.edit(flood, **post.place(0, 1)),
        "merged": post.merge(flood),
        "split": post.server.post(f"{post.url}/articles", post.place(1, 1)),
    }
    for word, reply in refusals.items():
        assert f"given by the book's files, so it cannot be {word}" in reply.json(409)["error"]
    assert post.decisions() == []

    post.edit(flood, title="High water", isManuallyVerified=True).json()
    post.server.post(local(articles["Markets"]["url"]) + "/hide").json()
    library.index(**SUPPLIED)
    assert post.titles() == [FIRE, "High water", "Corn", "Wool", "Soap"]
    assert by_title(post)["Corn"]["parent"] is None
    assert post.server.get(local(articles["Markets"]["url"])).status == 410
    post.undo().json()
    assert by_title(post)["Corn"]["parent"] == articles["Markets"]["id"]


def test_the_segmentation_has_the_given_entries(post, library, tmp_path):
    pack = shutil.copytree(pack_of(library), tmp_path / "copy")
    assert "The book's files give 0 issues, 6 works" in library.run("segment", pack)
    for name in ("articles", "default"):
        works = json_in(pack / f"segmentation/{name}.json")["works"]
        assert [work["title"] for work in works] == TITLES
        assert [work["text"] for work in works] == [
            post.get(article["url"])["text"] for article in post.articles()
        ]
        assert (works[0]["first_page"], works[0]["last_page"]) == (0, 3)
    library.run("segment", post.id, "--threshold", 0.01, "--accept")
    assert post.titles() == TITLES


def test_a_restricted_book_keeps_them_closed(library):
    write_newspaper(library / "post")
    library.put("post/book.toml", 'access = "login"')
    library.index(**SUPPLIED)
    with library.serve() as server:
        (book,) = server.get("/api/books").json()["books"]
        assert "structures" not in server.get(f"/presentation/3/{book['id']}/manifest").json()
        for url in ("/api/books/{}/articles", "/presentation/3/{}/range/1"):
            assert server.get(url.format(book["id"])).status == 401


def test_finding_resumes_when_the_files_stop_giving_them(desk, indexed):
    found = desk.articles()
    indexed.put("heron/book.toml", CHAPTERS)
    indexed.index(**TEXT)
    assert desk.titles() == ["Birds", "Herons", "Fish"]
    assert desk.manifest()["structures"][0]["label"] == {"en": ["Birds"], "de": ["Vögel"]}
    assert {"@value": "Vögel", "@language": "de"} in desk.manifest(2)["structures"][1]["label"]
    assert desk.get(found[-1]["url"])["title"] == found[-1]["title"]

    indexed.put("heron/book.toml", "")
    indexed.index(**TEXT)
    assert [(each["id"], each["title"]) for each in desk.articles()] == [
        (each["id"], each["title"]) for each in found
    ]
