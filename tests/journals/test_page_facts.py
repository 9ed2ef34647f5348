"""What the indexer proposes for pages."""

import pytest
from PIL import Image

from tests.harness.journal import SIZE, Journal, Sheet, Style, Work
from tests.harness.printing import Word, hocr, hocr_page
from tests.harness.review import TEXT, Desk, put_journal


def book_with(heads):
    """A page of text under each head, which may be empty."""
    book = Journal(5, Style(columns=1), issues=0)
    book.sheets.clear()
    book.works.append(Work("", 0))
    for head in heads:
        book.open_page("")
        if head:
            book.centre(head, 22, 750, 110)
        book.write_paragraph(" ".join(book.sentence(9, 12) for _ in range(20)))
    return book


def labels_of(library):
    library.index(**TEXT)
    with library.serve() as server:
        return [page["label"] for page in Desk(server).pages()]


@pytest.mark.parametrize(
    ("heads", "labels"),
    [
        (["", "ii", "iii", "iv", "", "2", "3"], ["i", "ii", "iii", "iv", "1", "2", "3"]),
        (["( 17 )", "[18]", "— 19 —"], ["17", "18", "19"]),
        (["IX PREFACE.", "PREFACE. X", "XI PREFACE."], ["IX", "X", "XI"]),
        # A misread number, and one that is missing, follow from their neighbours.
        (["41", "42", "48", "", "45"], ["41", "42", "43", "44", "45"]),
        # A leaf is lost.
        (["7", "8", "11", "12"], ["7", "8", "11", "12"]),
        # A year or a lone number is no page number.
        (["March 1860", "March 1860", "12", "March 1860"], [None] * 4),
    ],
)
def test_numbers_are_checked_against_their_neighbours(library, heads, labels):
    put_journal(library, book_with(heads))
    assert labels_of(library) == labels


def test_an_opening_is_a_spread_with_two_numbers(library):
    sheets = book_with(["10", "11", "12", "13"]).sheets
    size = (2 * SIZE[0], SIZE[1])
    for number, (left, right) in enumerate([sheets[:2], sheets[2:]]):
        moved = [
            [
                Word(w.text, (w.box[0] + SIZE[0], w.box[1], w.box[2] + SIZE[0], w.box[3]))
                for w in line
            ]
            for line in right.lines
        ]
        Image.new("L", size, 250 - number).save(library.put(f"b/{number}.png", ""))
        library.put(f"b/{number}.hocr", hocr([hocr_page(left.lines + moved, size=size)]))
    assert labels_of(library) == ["10–11", "12–13"]
    with library.serve() as server:
        desk = Desk(server)
        assert [page["is_spread"] for page in desk.pages()] == [True, True]
        assert desk.manifest()["items"][0]["behavior"] == ["facing-pages"]
        assert desk.manifest(2)["sequences"][0]["canvases"][0]["viewingHint"] == "facing-pages"
        desk.set(1, split_at=0.5).json()
        assert [canvas["label"]["none"][0] for canvas in desk.manifest()["items"]] == [
            "10–11",
            "12",
            "13",
        ]


def test_a_picture_across_two_pages_pairs_them(library):
    book = book_with(["", ""])
    book.sheets += [
        Sheet("plate", pictures=[(400, 500, 1500, 1400)]),
        Sheet("plate", pictures=[(0, 500, 1100, 1400)]),
    ]
    put_journal(library, book, is_printed=True)
    library.index(**TEXT, illustrations_detect="true")
    with library.serve() as server:
        desk = Desk(server)
        assert [page["is_spread_with"] for page in desk.pages()] == [
            None,
            None,
            desk.page_ids[3],
            desk.page_ids[2],
        ]
        canvases = desk.manifest()["items"]
        # Else a viewer would pair the second page with the third.
        assert [canvas.get("behavior") for canvas in canvases] == [
            None,
            ["facing-pages"],
            None,
            None,
        ]
        assert canvases[2]["label"]["none"] == ["[3] (plate)"]


def test_the_scandata_goes_before_a_proposal(library):
    book = book_with(["5", "6", "7"])
    put_journal(library, book)
    library.put(
        "heron/heron_scandata.xml",
        '<book><page leafNum="0"><pageType>Title</pageType></page><page leafNum="1"/>'
        '<page leafNum="2"><pageNumber>7a</pageNumber></page></book>',
    )
    assert labels_of(library) == ["5", "6", "7a"]
    assert [page["type"] for page in library.books()["heron"]["pages"]] == [
        "title",
        "content",
        "content",
    ]


@pytest.mark.parametrize(
    ("heads", "advertisements"),
    [(["", "THE NORFOLK ADVERTISER"] * 3, 0), ([""] * 5 + ["ADVERTISEMENTS."], 1)],
)
def test_a_journal_named_advertiser_is_not_all_advertisements(library, heads, advertisements):
    put_journal(library, book_with(heads))
    library.index(**TEXT)
    types = [page["type"] for page in library.books()["heron"]["pages"]]
    assert types == ["content"] * (6 - advertisements) + ["advertisement"] * advertisements


def test_a_foldout_with_a_picture_is_a_plate(library):
    book = book_with(["", ""])
    book.sheets.append(Sheet("plate", pictures=[(200, 500, 1300, 1400)]))
    put_journal(library, book, is_printed=True)
    foldouts = (f'<page leafNum="{n}"><pageType>Foldout</pageType></page>' for n in range(3))
    library.put("heron/heron_scandata.xml", f"<book>{''.join(foldouts)}</book>")
    library.index(**TEXT, illustrations_detect="true")
    types = [page["type"] for page in library.books()["heron"]["pages"]]
    assert types == ["foldout", "foldout", "plate"]
