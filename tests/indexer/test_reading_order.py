"""The reading orders, tags and units of ALTO, and the reading order of PAGE XML."""

import json

import pytest

from tests.harness.library import scan


def stored(library, content, size=(90, 120)):
    """The page's text as the pack has it."""
    library.put("1.jpg", scan(1, size))
    library.put("1.xml", content)
    library.run("index", library.folder, "--steps", "text", text_sources="supplied")
    (file,) = library.state.glob("packs/*/ocr/*.json")
    return json.loads(file.read_text())


def outline(text):
    """The first word of each line, with a bar between blocks."""
    blocks = (" ".join(line["words"][0]["text"] for line in b["lines"]) for b in text["blocks"])
    return " | ".join(blocks)


def alto_line(name):
    place = f'HPOS="10" VPOS="{10 * int(name[1])}" WIDTH="20" HEIGHT="8"'
    word = f'<String ID="w{name}" CONTENT="{name}"><Glyph ID="g{name}"/></String>'
    return f'<TextLine ID="{name}" {place}>{word}</TextLine>'


def alto_block(name, count):
    lines = "".join(alto_line(f"{name}{n + 1}") for n in range(count))
    return f'<TextBlock ID="{name}" HPOS="0" VPOS="0" WIDTH="50" HEIGHT="50">{lines}</TextBlock>'


def refs(*ids):
    return "".join(f'<ElementRef REF="{each}"/>' for each in ids)


def alto_in_order(order):
    body = f'{alto_block("a", 3)}<ComposedBlock ID="bc">{alto_block("b", 1)}{alto_block("c", 2)}'
    return (
        f"<alto><ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder><Layout>"
        f'<Page WIDTH="90" HEIGHT="120">{body}</ComposedBlock></Page></Layout></alto>'
    )


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        (refs("c2", "c1", "b1", "a3", "a1", "a2"), "c2 c1 | b1 | a3 a1 a2"),
        (refs("c", "a"), "c1 c2 | a1 a2 a3 | b1"),
        (refs("b  c\na"), "b1 | c1 c2 | a1 a2 a3"),
        (refs("bc", "a"), "b1 | c1 c2 | a1 a2 a3"),
        (refs("wc1", "gb1", "a"), "c1 c2 | b1 | a1 a2 a3"),
        (refs("b1", "a2", "c"), "b1 | a1 a2 a3 | c1 c2"),
        (
            f'<OrderedGroup REF="bc">{refs("c")}</OrderedGroup>{refs("a")}',
            "c1 c2 | b1 | a1 a2 a3",
        ),
        (refs("c", "b", "a") + refs("a", "b", "c"), "c1 c2 | b1 | a1 a2 a3"),
        (refs("missing", ""), "a1 a2 a3 | b1 | c1 c2"),
    ],
    ids=["lines", "partial", "list", "composed", "words", "mixed", "group", "twice", "unknown"],
)
def test_alto_follows_its_reading_order(library, order, expected):
    assert outline(stored(library, alto_in_order(order))) == expected


def test_a_block_is_divided_where_another_is_read_inside_it(library):
    text = stored(library, alto_in_order(refs("a1", "b1", "a2", "a3", "c")))
    assert outline(text) == "a1 | b1 | a2 a3 | c1 c2"
    whole = [0, 0, 50, 50]
    assert [each["box"] for each in text["blocks"]] == [
        [10, 10, 20, 8],
        whole,
        [10, 20, 20, 18],
        whole,
    ]


def test_a_block_may_have_several_tags(library):
    tags = '<OtherTag ID="t" LABEL="Damaged"/><OtherTag ID="g" LABEL="GraphicZone:illustration"/>'
    blocks = "".join(
        f'<TextBlock TAGREFS="{given}" HPOS="{x}" VPOS="5" WIDTH="20" HEIGHT="30"/>'
        for x, given in [(5, "t g"), (30, "t"), (60, "g")]
    )
    page = f'<Layout><Page WIDTH="90" HEIGHT="120">{blocks}</Page></Layout>'
    text = stored(library, f"<alto><Tags>{tags}</Tags>{page}</alto>")
    assert [each["box"] for each in text["pictures"]] == [[5, 5, 20, 30], [60, 5, 20, 30]]


@pytest.mark.parametrize(
    ("namespace", "unit", "side"),
    [
        ("", "", 300),
        ("http://schema.ccs-gmbh.com/ALTO", "", 300),
        ("http://www.loc.gov/standards/alto/ns-v2#", "", 300),
        ("http://www.loc.gov/standards/alto/ns-v2#", "pixel", 254),
        ("http://www.loc.gov/standards/alto/ns-v4#", "", 254),
    ],
)
def test_the_unit_of_an_old_alto_file_is_a_tenth_of_a_millimetre(library, namespace, unit, side):
    """The page gives no size, and the image no resolution, which then counts as 300 dpi."""
    about = f"<MeasurementUnit>{unit}</MeasurementUnit>" if unit else ""
    word = '<String CONTENT="inch" HPOS="254" VPOS="254" WIDTH="254" HEIGHT="254"/>'
    content = (
        f'<alto xmlns="{namespace}"><Description>{about}</Description><Layout><Page>'
        f"<TextBlock><TextLine>{word}</TextLine></TextBlock></Page></Layout></alto>"
    )
    assert stored(library, content, (900, 900))["blocks"][0]["box"] == [side] * 4


def region(name, element="TextRegion"):
    line = f"<TextLine><TextEquiv><Unicode>{name}</Unicode></TextEquiv></TextLine>"
    return f'<{element} id="{name}">{line}</{element}>'


def indexed(*ids):
    return "".join(
        f'<RegionRefIndexed index="{2 * n}" regionRef="{i}"/>' for n, i in enumerate(ids)
    )


@pytest.mark.parametrize("cell", ["TextRegion", "TableCell"])
@pytest.mark.parametrize(
    ("order", "expected"),
    [
        (indexed("above", "table", "below"), "above | x | y | z | below"),
        (
            f'{indexed("above", "below")}<OrderedGroupIndexed index="1" regionRef="table">'
            f"{indexed('z', 'x')}</OrderedGroupIndexed>",
            "above | z | x | y | below",
        ),
        (indexed("above", "below"), "above | below | x | y | z"),
    ],
    ids=["table", "some cells", "left out"],
)
def test_a_tables_cells_are_read_in_its_place(library, cell, order, expected):
    table = f'<TableRegion id="table">{"".join(region(n, cell) for n in "xyz")}</TableRegion>'
    content = (
        '<PcGts><Page imageWidth="90" imageHeight="120">'
        f"<ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder>"
        f"{region('below')}{table}{region('above')}</Page></PcGts>"
    )
    assert outline(stored(library, content)) == expected
