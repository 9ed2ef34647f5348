"""Sets type on pages, and writes what an OCR program would about them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from PIL import Image, ImageDraw, ImageFont

Box = tuple[int, int, int, int]  # left, top, right, bottom
SIZE = (1200, 800)


@dataclass(frozen=True)
class Word:
    text: str
    box: Box


Lines = list[list[Word]]


def typeset(text: str) -> Lines:
    """Every letter is 24 pixels wide, and every line 70 below the last."""
    lines = []
    for row, line in enumerate(text.split("\n")):
        left, words = 50, []
        for word in line.split():
            words.append(Word(word, (left, 50 + 70 * row, left + 24 * len(word), 95 + 70 * row)))
            left += 24 * (len(word) + 1)
        lines.append(words)
    return lines


def printed(lines: Lines) -> Image.Image:
    page = Image.new("L", SIZE, 255)
    font = ImageFont.truetype("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf", 40)
    for word in (word for line in lines for word in line):
        ImageDraw.Draw(page).text(word.box[:2], word.text, 0, font)
    return page


def around(words: Sequence[Word]) -> Box:
    left, top, right, bottom = zip(*(word.box for word in words), strict=True)
    return min(left), min(top), max(right), max(bottom)


def xywh(box: Box) -> str:
    return f"{box[0]},{box[1]},{box[2] - box[0]},{box[3] - box[1]}"


def alto(lines: Lines, unit: str = "pixel", scale: float = 1) -> str:
    def place(box: Box) -> str:
        x, y, width, height = (int(number) * scale for number in xywh(box).split(","))
        return f'HPOS="{x}" VPOS="{y}" WIDTH="{width}" HEIGHT="{height}"'

    body = "".join(
        f"<TextLine {place(around(line))}>"
        + "<SP/>".join(
            f'<String CONTENT="{escape(w.text)}" {place(w.box)} WC="0.9"/>' for w in line
        )
        + "</TextLine>\n"
        for line in lines
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#">'
        f"<Description><MeasurementUnit>{unit}</MeasurementUnit></Description>\n"
        f"<Layout><Page {place((0, 0, *SIZE))}>"
        f"<TextBlock>\n{body}</TextBlock></Page></Layout></alto>"
    )


def hocr_page(
    lines: Lines,
    image: str = "",
    size: tuple[int, int] = SIZE,
    blocks: Sequence[Lines] = (),
    rules: Sequence[Box] = (),
) -> str:
    def span(kind: str, box: Box, content: str) -> str:
        return f"<span class='{kind}' title='bbox {' '.join(map(str, box))}'>{content}</span>"

    def spans(some: Lines) -> str:
        return "\n".join(
            span(
                "ocr_line",
                around(line),
                " ".join(span("ocrx_word", w.box, escape(w.text)) for w in line),
            )
            for line in some
        )

    body = spans(lines) + "".join(f"<p class='ocr_par'>{spans(block)}</p>" for block in blocks)
    body += "".join(span("ocr_separator", rule, "") for rule in rules)
    title = f'image "{image}"; bbox 0 0 {size[0]} {size[1]}'
    return f"<div class='ocr_page' title='{title}'>\n{body}</div>\n"


def hocr(pages: Iterable[str]) -> str:
    return f"<html><head><meta charset='utf-8'/></head><body>\n{''.join(pages)}</body></html>"


def djvu_page(lines: Lines, image: str = "", size: tuple[int, int] = SIZE) -> str:
    def word(each: Word) -> str:
        left, top, right, bottom = each.box
        return f'<WORD coords="{left},{bottom},{right},{top}">{escape(each.text)}</WORD>'

    body = "".join(f"<LINE>{''.join(map(word, line))}</LINE>\n" for line in lines)
    return f'<OBJECT width="{size[0]}" height="{size[1]}" usemap="{image}">{body}</OBJECT>\n'


def djvu(pages: Iterable[str]) -> str:
    return (
        f"<?xml version='1.0'?><!DOCTYPE DjVuXML><DjVuXML><BODY>{''.join(pages)}</BODY></DjVuXML>"
    )


def page_xml(lines: Lines) -> str:
    """Each line is a region. They stand in the file in reverse, and the reading order says so."""

    def part(name: str, box: Box, text: str, inside: str = "") -> str:
        points = f"{box[0]},{box[1]} {box[2] - 1},{box[3] - 1} {box[2]},{box[3]}"
        reading = f"<TextEquiv><Unicode>{escape(text)}</Unicode></TextEquiv>"
        return f'<{name}><Coords points="{points}"/>{inside}{reading}</{name}>'

    order, regions = "", ""
    for number, line in enumerate(lines):
        words = "".join(part("Word", word.box, word.text) for word in line)
        whole = part("TextLine", around(line), " ".join(word.text for word in line), words)
        regions = f'<TextRegion id="r{number}">{whole}</TextRegion>\n{regions}'
        order += f'<RegionRefIndexed index="{number}" regionRef="r{number}"/>'
    return (
        f'<PcGts><Page imageWidth="{SIZE[0]}" imageHeight="{SIZE[1]}"><ReadingOrder><OrderedGroup>'
        f"{order}</OrderedGroup></ReadingOrder>{regions}</Page></PcGts>"
    )
