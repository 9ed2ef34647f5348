"""Draws a small book, as JPEG 2000 pages, into the folder given."""

import math
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFont

WIDTH, HEIGHT, MARGIN = 2100, 3000, 260
CENTRE = WIDTH // 2
INK, RED = (38, 30, 24), (140, 42, 26)
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf"

Pen = ImageDraw.ImageDraw

PRESS = [
    "The platen is the flat plate that brings the paper down upon the type. It is the plainest "
    "part of a press, and the one on which all depends: if it is out of true by the thickness of "
    "a hair, one corner of the page prints black and the other not at all.",
    "The pressman pulls the bar, the bar turns the screw, and the screw drives the platen down. "
    "Two men who know their work, one to ink and one to pull, can print a sheet in a quarter of "
    "a minute, and keep to that pace from morning until dark.",
    "The paper is wetted the night before, so that it is soft enough to take the ink from the "
    "finest stroke. Afterwards it hangs on cords under the ceiling until it is dry, and is then "
    "laid on again for the other side.",
]
ORNAMENT = [
    "A rosette of this kind is drawn by a small wheel that rolls inside a large one. No hand can "
    "copy it, which is why it was put on banknotes. Look closely, and the grey of the figure "
    "comes apart into single lines.",
]


def centred(pen: Pen, y: int, text: str, size: int, colour: tuple[int, int, int] = INK) -> None:
    pen.text((CENTRE, y), text, fill=colour, font=ImageFont.truetype(FONT, size), anchor="mm")


def paragraphs(pen: Pen, y: int, texts: list[str]) -> None:
    font = ImageFont.truetype(FONT, 58)
    for text in texts:
        for line in textwrap.wrap(text, 52, initial_indent="    "):
            pen.text((MARGIN, y), line, fill=INK, font=font)
            y += 96
        y += 30


def rosette(pen: Pen, y: int, radius: int) -> None:
    for share, petals, turns, colour in ((1.0, 97, 11, INK), (0.48, 43, 7, RED)):
        points = []
        for step in range(12_001):
            angle = 2 * math.pi * turns * step / 12_000
            reach = radius * share * (0.76 + 0.24 * math.cos(angle * petals / turns))
            points.append((CENTRE + reach * math.cos(angle), y + reach * math.sin(angle)))
        pen.line(points, fill=colour, width=3, joint="curve")


def press(pen: Pen, top: int) -> None:
    def beam(left: int, upper: int, right: int, lower: int) -> None:
        box = (CENTRE + left, top + upper, CENTRE + right, top + lower)
        pen.rectangle(box, outline=INK, width=7)
        for x in range(box[0] + 14, box[2] - 7, 14):
            pen.line((x, box[1], x, box[3]), fill=INK, width=2)

    for side in (-1, 1):
        beam(side * 400 - 45, 90, side * 400 + 45, 1260)
    for box in ((-520, 0, 520, 90), (-355, 220, 355, 340), (-355, 950, 355, 1060)):
        beam(*box)
    beam(-600, 1260, 600, 1330)
    pen.rectangle((CENTRE - 50, top + 340, CENTRE + 50, top + 730), outline=INK, width=7)
    for y in range(top + 350, top + 580, 30):
        pen.line((CENTRE - 62, y + 26, CENTRE + 62, y), fill=INK, width=11)
    pen.line((CENTRE, top + 660, CENTRE + 690, top + 590), fill=INK, width=20)
    pen.ellipse((CENTRE + 660, top + 550, CENTRE + 740, top + 630), fill=INK)
    pen.rectangle((CENTRE - 270, top + 730, CENTRE + 270, top + 800), fill=RED)
    for x in range(CENTRE - 250, CENTRE + 250, 25):
        pen.rectangle((x, top + 900, x + 16, top + 950), fill=INK)


def title_page(pen: Pen) -> None:
    pen.rectangle((150, 150, WIDTH - 150, HEIGHT - 150), outline=INK, width=8)
    centred(pen, 560, "A SHORT ACCOUNT", 110)
    centred(pen, 740, "of the", 70)
    centred(pen, 940, "HAND PRESS", 190, RED)
    rosette(pen, 1750, 430)
    centred(pen, 2540, "A demonstration book for Platen", 58)


def text_page(pen: Pen) -> None:
    centred(pen, 400, "Of the Platen", 100, RED)
    paragraphs(pen, 600, PRESS)


def press_page(pen: Pen) -> None:
    press(pen, 380)
    centred(pen, 1840, "Fig. 1. A screw press, with the platen in red.", 50)
    paragraphs(pen, 2050, PRESS[1:2])


def ornament_page(pen: Pen) -> None:
    paragraphs(pen, 330, ORNAMENT)
    rosette(pen, 1700, 720)
    centred(pen, 2560, "Fig. 2. A rosette.", 50)


def make_book(library: Path) -> None:
    book = library / "The Hand Press"
    book.mkdir(parents=True)
    pages: list[Callable[[Pen], None]] = [title_page, text_page, press_page, ornament_page]
    for number, draw in enumerate(pages, 1):
        grain = Image.effect_noise((WIDTH // 5, HEIGHT // 5), 2).resize((WIDTH, HEIGHT))
        paper = Image.new("RGB", (WIDTH, HEIGHT), (241, 232, 210))
        page = ImageChops.add(paper, grain.convert("RGB"), offset=-128)
        pen = ImageDraw.Draw(page)
        draw(pen)
        if number > 1:
            centred(pen, HEIGHT - 170, str(number), 50)
        page.save(
            book / f"page-{number}.jp2",
            tile_size=(1024, 1024),
            progression="RPCL",
            irreversible=True,
            quality_layers=[20],
            mct=1,
        )


if __name__ == "__main__":
    make_book(Path(sys.argv[1]))
