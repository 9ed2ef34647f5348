"""An image that is an object of its own enters the gallery whole."""

from tests.harness.gallery import DETECT, gallery_of, record_of
from tests.harness.library import scan
from tests.harness.plates import LOWER, UPPER, plate

WHOLE = {"x": 0, "y": 0, "width": 1, "height": 1}
SHEET = """file,title,description,subject,type
mill.jpg,The mill,Seen across the weir,Waterwheels,
fens.jpg,The Fens,,,Maps
"""


def found_by(server, words):
    return [item["description"] for item in gallery_of(server, f"q={words}")]


def test_it_is_described_as_its_object_is(library):
    library.put("box/book.toml", 'objects = "files"')
    library.put("box/metadata.csv", SHEET)
    library.put("box/mill.jpg", plate({UPPER: 1, LOWER: 2}))
    library.put("box/fens.jpg", scan(1))
    library.index(**DETECT)
    with library.serve() as server:
        items = {item["description"]: item for item in gallery_of(server, "minQuality=0.7")}
        assert len(gallery_of(server, "minQuality=0")) == 2
        assert {title: (item["type"], item["bbox"]) for title, item in items.items()} == {
            "The mill": ("photograph", WHOLE),
            "The Fens": ("map", WHOLE),
        }
        assert found_by(server, "weir") == found_by(server, "waterwheel") == ["The mill"]

        jobs = server.get("/api/jobs").json()["jobs"]
        library.put(
            "box/metadata.csv", SHEET.replace("The mill", "Ely mill").replace("weir", "lock")
        )
        library.index(**DETECT)
        assert record_of(server, items["The mill"]["id"])["description"] == "Ely mill"
        assert (found_by(server, "weir"), found_by(server, "lock")) == ([], ["Ely mill"])
        assert server.get("/api/jobs").json()["jobs"] == jobs


def test_a_page_that_becomes_one_keeps_its_citations_and_loses_its_proposals(library):
    library.put("box/1.jpg", plate({UPPER: 1, LOWER: 2}))
    library.put("box/2.jpg", plate({UPPER: 3}))
    settings = DETECT | {"text_sources": "supplied"}
    library.index(**settings)
    with library.serve() as server:
        earlier = gallery_of(server, "minQuality=0")
        assert len(earlier) == 3
        assert [page["type"] for page in server.books()["box"]["pages"]] == ["plate", "plate"]

        library.put("box/book.toml", 'objects = "files"')
        library.index(**settings)
        assert [item["bbox"] for item in gallery_of(server, "minQuality=0")] == [WHOLE, WHOLE]
        for item in earlier:
            assert record_of(server, item["id"])["bbox"] == item["bbox"]
        pages = [page for book in server.books().values() for page in book["pages"]]
        assert [page["type"] for page in pages] == [None, None]
