"""Content Search, and search over the library."""

import shutil
from urllib.parse import quote

import pytest

from tests.harness.library import Library, eventually, scan
from tests.harness.pixels import decode
from tests.harness.printing import SIZE, alto, around, typeset, xywh

PAGES = [
    "The Straße of the ſun, a ﬁne\nCafé where the quick brown\n"
    "fox met an encyclo-\npædia, well-\nknown",
    "quick AND dead: NEAR(x) <script>\nbrown 1850-\n1860 uͤber 東京都庁 שָׁלוֹם",
]
SUPPLIED = {"text_sources": "supplied"}


def put_book(library, path, texts):
    for number, text in enumerate(texts):
        library.put(f"{path}/{number}.jpg", scan(1, SIZE) if number < 2 else scan(1))
        library.put(f"{path}/{number}.xml", alto(typeset(text)))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("state"))
    put_book(library, "a", PAGES)
    put_book(library, "b", ["fox " * 9, "other words"])
    put_book(library, "long", ["often " * 7] * 40)
    put_book(library, "uneven", ["often " * n for n in [1, 9, 9, 2, 8, 1, 1, 9, 5] * 27])
    library.put("plain/1.jpg", scan(1))
    library.put("plain/1.txt", "one zebra\nanother zebra")
    library.index(**SUPPLIED)
    with library.serve() as running:
        yield running


def search(server, query, version=1, book="a", more=""):
    return server.get(
        f"/search/{version}/{server.books()[book]['id']}?q={quote(query)}{more}"
    ).json()


@pytest.mark.parametrize(
    ("query", "matches"),
    [
        ("STRASSE", ["Straße"]),
        ("sun", ["ſun,"]),
        ("fine", ["ﬁne"]),
        ("cafe\u0301", ["Café"]),
        ("über", ["uͤber"]),
        ("encyclopaedia", ["encyclo- pædia,"]),
        ("well-known", ["well- known"]),
        ("1860", ["1860"]),
        ('"brown fox"', ["brown fox"]),
        ("“quick brown”", ["quick brown"]),
        ('"brown quick"', []),
        ("quick brown", ["quick brown", "quick", "brown"]),
        ("quick zebra", []),
        ("ency*", ["encyclo- pædia,"]),
        ('"the qu*"', ["the quick"]),
        ("qui", []),
        ("京都", ["京都"]),
        ("都京", []),
        ("שלום", ["שָׁלוֹם"]),
        ("and", ["AND"]),
        ("NEAR(x)", ["NEAR(x)"]),
        ("<script>", ["<script>"]),
        ("fox OR dead", []),
        ("terms: ^ \" ' ; -- *", []),
        ("", []),
    ],
)
def test_what_matches(server, query, matches):
    assert [hit["match"] for hit in search(server, query)["hits"]] == matches


def test_a_hit_has_its_boxes_and_context_in_both_versions(server):
    lines = typeset(PAGES[0])
    canvas = f"{server.url}presentation/canvas/{server.books()['a']['pages'][0]['id']}"
    targets = [f"{canvas}#xywh={xywh(around(words))}" for words in (lines[1][3:], lines[2][:1])]

    first = search(server, '"quick brown fox"', more="&user=x")
    (hit,) = first["hits"]
    assert [resource["on"] for resource in first["resources"]] == targets
    assert hit["annotations"] == [resource["@id"] for resource in first["resources"]]
    assert (hit["before"][-10:], hit["after"][:7]) == ("where the ", " met an")
    assert first["within"] == {"@type": "sc:Layer", "total": 2, "ignored": ["user"]}
    assert server.get(hit["annotations"][0]).json()["resource"]["chars"] == "quick brown"

    second = search(server, '"quick brown fox"', 2)
    assert [item["target"] for item in second["items"]] == targets
    (context,) = second["annotations"][0]["items"]
    assert [part["source"] for part in context["target"]] == [
        item["id"] for item in second["items"]
    ]
    assert search(server, "fox", more="&motivation=commenting")["hits"] == []


def test_text_without_boxes_is_found_on_its_whole_canvas(server):
    resources = search(server, "zebra", book="plain")["resources"]
    assert [resource["on"].split("#")[1] for resource in resources] == ["xywh=0,0,90,120"] * 2
    assert [server.get(each["@id"]).json()["resource"]["chars"] for each in resources] == [
        "zebra"
    ] * 2
    assert server.get("/api/search?q=zebra").json()["hits"][0]["imageUrl"] is None


def test_pages_of_results_never_split_a_canvas(server):
    pages = [search(server, "often", book="long")]
    while "next" in pages[-1]:
        pages.append(server.get(pages[-1]["next"]).json())
    canvases = [{each["on"].split("#")[0] for each in page["resources"]} for page in pages]
    assert len(pages) > 1
    assert sum(map(len, canvases)) == len(set().union(*canvases)) == 40
    assert sum(len(page["hits"]) for page in pages) == 280


def follow(server, page, link):
    """The page, and all that the link leads to from it."""
    pages = [page]
    while target := pages[-1].get(link):
        pages.append(server.get(target if isinstance(target, str) else target["id"]).json())
    return pages


def ids_in(page):
    return [each.get("id") or each["@id"] for each in page.get("items") or page["resources"]]


def collection_of(page):
    return page.get("partOf") or page["within"]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(("book", "total"), [("long", 280), ("uneven", 45 * 27)])
def test_pages_of_results_say_where_they_are_in_both_directions(server, version, book, total):
    first = search(server, "often", version, book, "&motivation=painting")
    forwards = follow(server, first, "next")
    backwards = follow(server, forwards[-1], "prev")[::-1]
    everything = [each for page in forwards for each in ids_in(page)]
    assert len(everything) == total
    for pages in (forwards, backwards):
        assert [each for page in pages for each in ids_in(page)] == everything
        for page in pages:
            assert everything[page["startIndex"]] == ids_in(page)[0]
            assert "&motivation=painting" in (page.get("id") or page["@id"])
            assert collection_of(page).get("total", total) == total
    assert collection_of(forwards[-3])["total"] == total
    last = follow(server, {"next": collection_of(forwards[-3])["last"]}, "next")[1:]
    assert last == forwards[-1:]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("query", ["", "?q=", "?q=+"])
def test_without_a_query_every_line_matches(server, version, query):
    for name in ("a", "uneven"):
        book = server.books()[name]
        pages = follow(server, server.get(f"/search/{version}/{book['id']}{query}").json(), "next")
        assert [each for page in pages for each in ids_in(page)] == [
            each
            for scanned in book["pages"]
            for each in ids_in(
                server.get(f"/presentation/{version + 1}/page/{scanned['id']}/lines").json()
            )
        ]


def test_motivation_chooses_among_all_annotations_on_every_page_of_results(library):
    put_book(library, "a", ["heron"] * 2)
    library.index(**SUPPLIED)
    with library.serve() as server:
        book = server.books()["a"]
        box = {"bbox": {"x": 0.1, "y": 0.1, "width": 0.5, "height": 0.5}, "description": "A heron"}
        for page in book["pages"]:
            drawn = server.post(f"/api/pages/{page['id']}/detections", box).json(201)
            for _ in range(100):
                server.post(f"/api/gallery/image/{drawn['id']}/notes", {"text": "heron"}).json(201)
        for query in ("", "heron"):
            for motivation, count in [("", 204), ("commenting", 202), ("painting", 2)]:
                first = search(server, query, more=f"&motivation={motivation}")
                assert sum(len(ids_in(page)) for page in follow(server, first, "next")) == count


def test_autocomplete(server):
    service = f"{server.books()['a']['id']}/autocomplete"
    terms = server.get(f"/search/1/{service}?q=F").json()["terms"]
    assert [(term["match"], term["count"]) for term in terms] == [("fine", 1), ("fox", 1)]
    assert server.get(terms[1]["url"]).json()["hits"][0]["match"] == "fox"
    items = server.get(f"/search/2/{service}?q=the+q&min=2").json()["items"]
    assert items == [{"value": "the quick", "total": 2}]


def test_errors_are_json(server):
    book = server.books()["a"]["id"]
    for path, status in [
        ("/search/1/none?q=a", 404),
        (f"/search/2/{book}?q=%", 400),
        (f"/search/1/{book}?q={'a+' * 100}", 400),
        ("/api/search", 400),
    ]:
        reply = server.get(path)
        assert (reply.status, reply.body[:9]) == (status, b'{"error":')


def test_the_library_is_ranked_and_shows_each_line(server):
    found = server.get("/api/search?q=fox&limit=1").json()
    (best,), (other,) = found["hits"], server.get(found["next"]).json()["hits"]
    assert (found["total"], best["bookTitle"], best["hitsOnPage"], other["bookTitle"]) == (
        2,
        "b",
        9,
        "a",
    )
    left, top, right, bottom = around(typeset(PAGES[0])[2])
    assert decode(server.get(other["imageUrl"]).body).size == (right - left + 22, bottom - top + 22)


@pytest.mark.parametrize("loss", ["removed", "damaged"])
def test_the_index_follows_the_catalogue_and_is_rebuilt_from_the_packs(library, loss):
    def found(server, word):
        reply = server.get(f"/api/search?q={word}")
        return reply.status == 200 and [hit["pageIndex"] for hit in reply.json()["hits"]]

    put_book(library, "a", ["alpha", "beta"])
    library.index(**SUPPLIED)
    if loss == "removed":
        shutil.rmtree(library.state / "search")
    else:
        (library.state / "search/index.sqlite").write_bytes(b"x" * 9000)
    with library.serve(indexes=True, **SUPPLIED) as server:
        eventually(lambda: found(server, "beta") == [1])
        shutil.rmtree(library.state / "search")
        eventually(lambda: found(server, "beta") == [1])
        library.put("a/1.xml", alto(typeset("gamma")))
        (library / "a/0.jpg").unlink()
        eventually(lambda: found(server, "gamma") == [0])
        eventually(lambda: server.get("/api/search?q=alpha").json()["total"] == 0)
        assert found(server, "beta") == []
