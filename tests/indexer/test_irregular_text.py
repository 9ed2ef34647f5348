"""OCR files as other programs write them, and searches that are easy to get wrong."""

import shutil
import subprocess

import pytest

from tests.harness.library import scan, zipped
from tests.harness.printing import SIZE, alto, hocr, hocr_page, typeset

SUPPLIED = {"text_sources": "supplied"}


def texts_of(library):
    with library.serve() as server:
        pages = (page for book in server.books().values() for page in book["pages"])
        return [server.get(f"/text/{page['id']}/page.txt").text for page in pages]


def page_xml(body):
    return f'<PcGts><Page imageWidth="90" imageHeight="120">{body}</Page></PcGts>'


def equivalent(text):
    return f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv>"


def html(body):
    return f'<html><body><div class="ocr_page">{body}</div></body></html>'


def span(kind, text):
    return f'<span class="{kind}">{text}</span>'


def declared(text, encoding):
    return alto(typeset(text)).replace('="UTF-8"', f' = "{encoding}"').encode(encoding)


def block(name):
    return f'<TextBlock ID="{name}"><TextLine><String CONTENT="{name}"/></TextLine></TextBlock>'


CASES = [
    (
        "xml",
        page_xml(
            f"<TextRegion><TextLine>{equivalent('a')}</TextLine></TextRegion><TextRegion>{equivalent('b')}</TextRegion>"
        ),
        "a\n\nb",
    ),
    ("xml", declared("目录", "GBK"), "目录"),
    ("xml", declared("日本語", "ISO-2022-JP"), "日本語"),
    ("xml", declared("Łódź", "ISO-8859-2"), "Łódź"),
    ("txt", "Война и мир".encode("utf-16-le"), "Война и мир"),
    ("txt", "<head>Chapter I</head>", "<head>Chapter I</head>"),
    (
        "xml",
        page_xml(
            f"<TableRegion><TableCell><TextLine>{equivalent('cell')}</TextLine></TableCell></TableRegion>"
        ),
        "cell",
    ),
    (
        "xml",
        page_xml(
            f"<TextRegion><TextLine><Word>{equivalent('one')}</Word><Word/>"
            f"{equivalent('one two')}</TextLine></TextRegion>"
        ),
        "one two",
    ),
    ("hocr", html('<p class="ocr_par">only a paragraph</p>'), "only a paragraph"),
    (
        "hocr",
        html(span("ocr_line", f"{span('ocrx_word', 'Hello')}, dear {span('ocrx_word', 'world')}!")),
        "Hello, dear world!",
    ),
    (
        "hocr",
        html(
            span(
                "ocr_line", span("ocrx_word", '<span class="ocrx_cinfo" title="x_confs 9">a</span>')
            )
        ),
        "a",
    ),
    (
        "xml",
        '<alto><ReadingOrder><OrderedGroup><ElementRef REF="first"/><ElementRef REF="second"/>'
        f"</OrderedGroup></ReadingOrder><Layout><Page>{block('second')}{block('first')}</Page></Layout></alto>",
        "first\n\nsecond",
    ),
]


def test_nothing_is_lost_or_garbled(library):
    for number, (extension, content, _) in enumerate(CASES):
        library.put(f"{number}.jpg", scan(number))
        library.put(f"{number}.{extension}", content)
    library.index(**SUPPLIED)
    assert texts_of(library) == [f"{text}\n" for *_, text in CASES]


def test_an_unknown_code_page_is_not_guessed(library):
    library.put("1.jpg", scan(1))
    library.put("1.txt", "Война и мир".encode("cp1251"))
    assert "1.txt: its encoding is neither declared nor Western" in library.index(
        code=1, **SUPPLIED
    )


def test_a_stray_byte_spoils_no_other_letter(library):
    library.put("1.jpg", scan(1))
    library.put("book.toml", 'title = "Étoiles fixées"\n# '.encode() + b"\xff")
    library.index()
    assert library.books()[""]["title"] == "Étoiles fixées"


def test_a_file_with_only_a_layout_hides_no_text(library):
    library.put("1.jpg", scan(1))
    library.put("1.xml", page_xml("<TextRegion/>"))
    library.put("1.txt", "words")
    library.index(**SUPPLIED)
    assert texts_of(library) == ["words\n"]


@pytest.mark.parametrize("first", [0, 1])
def test_a_whole_book_may_have_the_leaves_that_are_left_out(library, first):
    library.put("a_jp2.zip", zipped({f"a_jp2/a_{n:04}.jpg": scan(n, SIZE) for n in range(3)}))
    left_out = '<page leafNum="0"><addToAccessFormats>false</addToAccessFormats></page>'
    library.put(
        "a_scandata.xml",
        f'<book><pageData>{left_out}<page leafNum="1"/><page leafNum="2"/></pageData></book>',
    )
    library.put("a_hocr.html", hocr([hocr_page(typeset(f"leaf{n}")) for n in range(first, 3)]))
    library.index(**SUPPLIED)
    assert texts_of(library) == ["leaf1\n", "leaf2\n"]


def test_numbers_in_hebrew_keep_their_order_in_a_pdf(library):
    library.put("a/1.jpg", scan(1, SIZE))
    library.put("a/1.xml", alto([line[::-1] for line in typeset("1948 שנת\nשנת1948")]))
    library.index(**SUPPLIED)
    with library.serve() as server:
        pdf = library.put("b.pdf", server.get(f"/text/{server.books()['a']['id']}/book.pdf").body)
    assert subprocess.check_output(["pdftotext", pdf, "-"], text=True).count("1948") == 2
    library.index(**SUPPLIED)
    original, imported = texts_of(library)
    assert imported.split() == original.split() == ["שנת", "1948", "שנת1948"]


def test_searches(library):
    library.put("1.jpg", scan(1, SIZE))
    text = "in New-\nYork a mother-in-\nlaw and Mac-\nDonald\n"
    text += "學而時習之\naujourd\u02bchui \u06f1\u06f2"
    library.put("1.xml", alto(typeset(text)))
    library.put("2.jpg", scan(2))
    library.put("2.txt", "a grey heron")
    library.index(**SUPPLIED)
    with library.serve() as server:
        url = f"/search/1/{server.books()['']['id']}?q="
        for query in [
            "York",
            "%22New+York%22",
            "MacDonald",
            "mac*",
            "mother-in-law",
            "aujourd%27hui",
            "12",
        ]:
            assert len(server.get(url + query).json()["hits"]) == 1, query
        (letter,) = server.get(f"{url}%E6%99%82").json()["resources"]
        assert letter["on"].endswith("#xywh=98,330,24,45")
        assert server.get(letter["@id"]).json()["on"] == letter["on"]
        (phrase,) = server.get(f"{url}%22grey+heron%22").json()["resources"]
        assert server.get(phrase["@id"]).json()["resource"]["chars"] == "grey heron"

        shutil.rmtree(library.state / "search")
        assert server.get(f"{url}York").status == server.get("/api/search?q=York").status == 503
