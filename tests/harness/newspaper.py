"""A newspaper of four pages in two columns, whose METS gives its articles by their areas.

`python3 -m tests.harness.newspaper LIBRARY` writes it, for the browser's tests.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from tests.harness.printing import SIZE, Word, alto, printed, typeset

COLUMNS = {"left": (30, 30, 590, 400), "right": (610, 30, 1170, 400)}
# The OCR has missed the gap between the columns, so each line runs across both.
PAGES = [
    [("A great fire", "The flood"), ("broke out in", "has gone down")],
    [("Corn is dear", "Wool is cheap"), ("at Ely", "at March")],
    [("Pure cocoa", "Fine soap"), ("sold here", "sold there")],
    [("Letters", "the mill on"), ("from readers", "Monday night")],
]


@dataclass
class Entry:
    title: str
    areas: Sequence[tuple[int, str]] = ()  # Each is a page from 1, and a column.
    inside: Sequence["Entry"] = ()
    type: str = "ARTICLE"


def usual_entries() -> list[Entry]:
    markets = [Entry("Corn", [(2, "left")]), Entry("Wool", [(2, "right")])]
    return [
        Entry("Fire <b>& smoke", [(1, "left"), (4, "right")]),
        Entry("Flood", [(1, "right")]),
        Entry("Markets", inside=markets, type="SECTION"),
        Entry("Cocoa", [(3, "left")], type="ADVERTISEMENT"),
        Entry("Soap", [(3, "right")]),
    ]


def division(entry: Entry) -> str:
    areas = "".join(
        f'<fptr><area FILEID="IMG{page}" SHAPE="RECT" '
        f'COORDS="{",".join(map(str, COLUMNS[column]))}"/></fptr>'
        for page, column in entry.areas
    )
    inside = "".join(map(division, entry.inside))
    return f'<div TYPE="{entry.type}" LABEL="{escape(entry.title)}">{areas}{inside}</div>\n'


def newspaper_mets(entries: Sequence[Entry]) -> str:
    numbers = range(1, len(PAGES) + 1)

    def group(use: str, ending: str) -> str:
        files = "".join(
            f'<file ID="{use}{n}"><FLocat LOCTYPE="URL" xlink:href="{n}.{ending}"/></file>'
            for n in numbers
        )
        return f'<fileGrp USE="{use}">{files}</fileGrp>\n'

    pages = "".join(
        f'<div TYPE="page" ID="P{n}" ORDER="{n}" ORDERLABEL="{n}">'
        f'<fptr FILEID="IMG{n}"/><fptr FILEID="ALTO{n}"/></div>\n'
        for n in numbers
    )
    return (
        '<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink">\n'
        f"<fileSec>{group('IMG', 'png')}{group('ALTO', 'xml')}</fileSec>\n"
        f'<structMap TYPE="PHYSICAL"><div TYPE="physSequence">{pages}</div></structMap>\n'
        '<structMap TYPE="LOGICAL"><div TYPE="ISSUE" LABEL="The Fen Post">\n'
        f"{''.join(map(division, entries))}</div></structMap></mets>"
    )


def write_newspaper(folder: Path) -> None:
    folder.mkdir(parents=True)
    for number, rows in enumerate(PAGES, 1):
        lines = typeset("\n".join(left for left, _ in rows))
        for line, more in zip(lines, typeset("\n".join(right for _, right in rows)), strict=True):
            for word in more:
                left, top, right, bottom = word.box
                shift = SIZE[0] // 2
                line.append(Word(word.text, (left + shift, top, right + shift, bottom)))
        printed(lines).save(folder / f"{number}.png")
        (folder / f"{number}.xml").write_text(alto(lines))
    (folder / "mets.xml").write_text(newspaper_mets(usual_entries()))


if __name__ == "__main__":
    write_newspaper(Path(sys.argv[1]) / "post")
