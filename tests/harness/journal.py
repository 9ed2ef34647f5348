"""Makes up the issues of a journal, and knows what is in them."""

import functools
import random
from dataclasses import dataclass, field

from PIL import Image, ImageDraw, ImageFont

from tests.harness.plates import woodcut
from tests.harness.printing import Box, Lines, Word, around

SIZE = (1500, 2000)
LEFT, RIGHT, TOP, BOTTOM = 110, 1390, 190, 1860
PROSE = [
    "the",
    "of",
    "and",
    "a",
    "in",
    "to",
    "that",
    "was",
    "with",
    "which",
    "by",
    "their",
    "from",
    "river",
    "county",
    "town",
    "society",
    "members",
    "evening",
    "report",
    "committee",
    "winter",
    "harbour",
    "bridge",
    "ancient",
    "several",
    "observed",
    "remarkable",
    "during",
    "journey",
    "village",
    "church",
    "labour",
    "garden",
    "weather",
    "letter",
    "morning",
    "between",
    "Thames",
    "London",
    "Norfolk",
]
KINDS = ["Notes on the", "A Visit to the", "The Old", "Letters from the", "On the Decline of the"]
SUBJECTS = [
    "Heron",
    "Marshes",
    "Lighthouse",
    "Telegraph",
    "Orchard",
    "Canal",
    "Windmill",
    "Abbey",
    "Comet",
    "Fisheries",
]
PLACES = ["", "", " of Kent", " in Winter", " near Ely", " of the Northern Counties"]
WARES = ["Patent Starch", "Cough Lozenges", "Sewing Machines", "Steel Pens", "Pure Cocoa"]
PUFF = (
    "Sold by all chemists and agents. Price two shillings per box, post free. Beware of "
    "imitations, and send for our catalogue with testimonials. Orders wholesale."
)


@dataclass(frozen=True)
class Style:
    columns: int = 2
    size: int = 22
    leading: float = 1.3
    headline: float = 1.5  # Times the size of the text.
    capitals: bool = True
    centred: bool = True
    ruled: bool = True
    space: float = 1.0  # Above a headline, in lines.
    tight: bool = False  # Whether boxes hug the ink, as Tesseract's do.

    @classmethod
    def drawn(cls, dice: random.Random) -> "Style":
        headline = dice.choice([1.0, 1.1, 1.25, 1.4, 1.6, 1.9])
        return cls(
            columns=dice.choice([1, 2, 2, 3, 3]),
            size=dice.randrange(17, 25),
            leading=dice.uniform(1.15, 1.5),
            headline=headline,
            capitals=dice.random() < 0.5 or headline == 1,
            centred=dice.random() < 0.6 or headline < 1.2,
            ruled=dice.random() < 0.5,
            space=dice.uniform(0.3, 1.6),
            tight=dice.random() < 0.5,
        )


@dataclass
class Sheet:
    type: str = "content"
    number: str | None = None
    blocks: list[Lines] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    headlines: list[Box] = field(default_factory=list)
    type_set: list[tuple[float, float, str, int, bool]] = field(default_factory=list)

    @property
    def lines(self) -> Lines:
        return [line for block in self.blocks for line in block]

    @property
    def text(self) -> str:
        return "\n".join(" ".join(word.text for word in line) for line in self.lines)

    def image(self) -> Image.Image:
        page = Image.new("L", SIZE, 150 if self.type == "cover" else 245)
        draw = ImageDraw.Draw(page)
        for x, y, text, size, is_bold in self.type_set:
            draw.text((x, y), text, 20, font_of(size, is_bold))
        for rule in self.rules:
            draw.rectangle(rule, 20)
        for seed, (left, top, right, bottom) in enumerate(self.pictures, len(self.type_set)):
            page.paste(woodcut(seed).resize((right - left, bottom - top)), (left, top))
        return page


@dataclass
class Work:
    title: str
    first_page: int
    last_page: int = 0
    lines: list[str] = field(default_factory=list)
    plates: list[int] = field(default_factory=list)


@functools.cache
def font_of(size: int, is_bold: bool) -> ImageFont.FreeTypeFont:
    name = "DejaVuSerif-Bold" if is_bold else "DejaVuSerif"
    return ImageFont.truetype(f"/usr/share/fonts/truetype/dejavu/{name}.ttf", size)


@functools.cache
def ink_of(word: str, size: int, is_bold: bool) -> tuple[float, float, float]:
    """Its width, top and bottom."""
    _, top, _, bottom = font_of(size, is_bold).getbbox(word)
    return font_of(size, is_bold).getlength(word), top, bottom


def wrapped(text: str, width: float, size: int, is_bold: bool = False) -> list[str]:
    lines: list[list[str]] = []
    used = width
    for word in text.split():
        length = ink_of(word, size, is_bold)[0] + size / 3
        if used + length > width:
            lines.append([])
            used = 0
        lines[-1].append(word)
        used += length
    return [" ".join(line) for line in lines]


class Journal:
    """A cover, and then issues: each with a masthead, works, a plate and advertisements."""

    def __init__(self, seed: int, style: Style, issues: int = 2, works: int = 4) -> None:
        self.dice, self.style = random.Random(seed), style
        self.pitch = style.size * style.leading
        self.width = (RIGHT - LEFT + 40) / style.columns - 40
        self.sheets = [Sheet("cover")]
        self.works: list[Work] = []
        self.datelines: list[str] = []
        self.number, self.column, self.top, self.y = 0, 0, 0.0, 0.0
        self.owes_plate = False
        self.centre("THE HERON", 110, 750, 600, True)
        titles = [f"{kind} {subject}" for kind in KINDS for subject in SUBJECTS]
        self.dice.shuffle(titles)
        for issue in range(issues):
            self.open_issue(issue)
            for _ in range(works):
                self.write_work(titles.pop() + self.dice.choice(PLACES))
            self.advertise()

    @property
    def left(self) -> float:
        return LEFT + self.column * (self.width + 40)

    def put(
        self, text: str, size: int, x: float, y: float, is_bold: bool = False, width: float = 0
    ) -> None:
        """With a width, the line is justified."""
        inks = [ink_of(word, size, is_bold) for word in text.split()]
        gap = (width - sum(ink[0] for ink in inks)) / max(len(inks) - 1, 1) if width else size / 3
        line = []
        for word, (length, top, bottom) in zip(text.split(), inks, strict=True):
            above, below = (top, bottom) if self.style.tight else (0, 1.15 * size)
            line.append(Word(word, (int(x), int(y + above), int(x + length), int(y + below))))
            self.sheets[-1].type_set.append((x, y, word, size, is_bold))
            x += length + gap
        self.sheets[-1].blocks[-1].append(line)

    def centre(
        self, text: str, size: int, x: float, y: float, is_bold: bool = False, opens: bool = True
    ) -> None:
        if opens:
            self.sheets[-1].blocks.append([])
        length = sum(ink_of(word, size, is_bold)[0] + size / 3 for word in text.split()) - size / 3
        self.put(text, size, x - length / 2, y, is_bold)

    def open_page(self, head: str, kind: str = "content") -> None:
        self.number += 1
        self.sheets.append(Sheet(kind, str(self.number)))
        self.column, self.top, self.y = 0, TOP, TOP
        if head:
            self.centre(head, self.style.size, 750, 110)
            self.centre(
                str(self.number), self.style.size, RIGHT - 20 if self.number % 2 else LEFT + 20, 110
            )

    def open_issue(self, issue: int) -> None:
        self.open_page("")
        self.datelines.append(f"No. {issue + 1}. SATURDAY, MARCH {3 + 7 * issue}, 1860.")
        self.centre("THE HERON", 100, 750, 130, True)
        self.centre(self.datelines[-1], self.style.size + 4, 750, 290)
        self.sheets[-1].rules += [(LEFT, 268, RIGHT, 271), (LEFT, 340, RIGHT, 343)]
        self.top = self.y = 380
        self.owes_plate = True

    def make_room(self, height: float) -> None:
        if self.y + height <= BOTTOM:
            return
        self.column += 1
        self.y = self.top
        if self.column == self.style.columns:
            if self.owes_plate:
                self.works[-1].plates.append(len(self.sheets))
                self.works[-1].last_page = len(self.sheets)
                self.sheets.append(Sheet("plate", pictures=[(200, 450, 1300, 1350)]))
                self.centre("A View of the Marshes.", 26, 750, 1390)
                self.sheets.append(Sheet("blank"))
                self.owes_plate = False
            self.open_page("THE HERON.")
        self.sheets[-1].blocks.append([])

    def write(self, text: str, indent: float = 0, is_justified: bool = False) -> None:
        self.make_room(self.pitch)
        self.put(
            text,
            self.style.size,
            self.left + indent,
            self.y,
            width=is_justified * (self.width - indent),
        )
        self.y += self.pitch
        self.note(text)

    def note(self, line: str) -> None:
        self.works[-1].lines.append(line)
        self.works[-1].last_page = len(self.sheets) - 1

    def sentence(self, least: int, most: int) -> str:
        text = " ".join(self.dice.choices(PROSE, k=self.dice.randrange(least, most)))
        return text[0].upper() + text[1:]

    def write_headline(self, title: str) -> list[str]:
        style, size = self.style, int(self.style.size * self.style.headline)
        lines = wrapped(title, self.width - 20, size, True)
        self.make_room(len(lines) * size * 1.3 + 8 * self.pitch)
        middle = self.left + self.width / 2
        if self.y > self.top:
            if style.ruled:
                reach = self.width / (8 if style.centred else 2)
                self.y += self.pitch / 2
                self.sheets[-1].rules.append(
                    (int(middle - reach), int(self.y), int(middle + reach), int(self.y) + 2)
                )
            self.y += style.space * self.pitch
        self.sheets[-1].blocks.append([])
        for line in lines:
            if style.centred:
                self.centre(line, size, middle, self.y, True, opens=False)
            else:
                self.put(line, size, self.left, self.y, True)
            self.y += size * 1.3
        self.y += style.space * self.pitch / 2
        self.sheets[-1].headlines.append(
            around([w for line in self.sheets[-1].blocks[-1] for w in line])
        )
        return lines

    def write_paragraph(self, text: str) -> None:
        self.sheets[-1].blocks.append([])
        first, *_ = wrapped(text, self.width - self.style.size, self.style.size)
        rest = wrapped(text[len(first) :], self.width, self.style.size)
        self.write(first, self.style.size, bool(rest))
        for number, line in enumerate(rest, 1):
            self.write(line, 0, number < len(rest))

    def write_work(self, title: str) -> None:
        title = (title.upper() if self.style.capitals else title) + self.dice.choice([".", ".", ""])
        lines = self.write_headline(title)
        self.works.append(Work(title, len(self.sheets) - 1, lines=lines))
        for _ in range(self.dice.randrange(3, 7)):
            self.write_paragraph(
                " ".join(f"{self.sentence(8, 22)}." for _ in range(self.dice.randrange(2, 6)))
            )
            if self.dice.random() < 0.15:
                self.sheets[-1].blocks.append([])
                for ending in ",;,.":
                    verse = wrapped(self.sentence(5, 8), self.width * 0.75, self.style.size)[0]
                    self.write(verse + ending, self.width / 7)
        if self.dice.random() < 0.4:
            self.sheets[-1].blocks.append([])
            self.write(
                self.dice.choice(["A. READER.", "J. W.", "Ely, March 1."]), self.width * 0.55
            )

    def put_advertisement(self, ware: str) -> None:
        self.works.append(Work("", 0))
        self.write_headline(ware.upper())
        self.write_paragraph(PUFF)
        self.works.pop()

    def advertise(self) -> None:
        self.open_page("THE HERON.", "advertisement")
        for ware in self.dice.sample(WARES, 3):
            self.put_advertisement(ware)
        self.sheets[-1].headlines.clear()
