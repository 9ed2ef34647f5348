"""Printed pages with pictures."""

import io
import math
import random

from PIL import Image, ImageDraw, ImageFont

from tests.harness.printing import Box

PAGE = (1000, 1400)
UPPER: Box = (200, 200, 800, 620)
LOWER: Box = (250, 850, 750, 1200)
WORDS = "the of a river bank where stood an old mill with its wheel turning slowly in summer"


def share_of(box: Box) -> dict[str, float]:
    left, top, right, bottom = (value / PAGE[i % 2] for i, value in enumerate(box))
    return {"x": left, "y": top, "width": right - left, "height": bottom - top}


def woodcut(seed: int) -> Image.Image:
    """Hills and trees in lines. Each seed gives another."""
    dice, cut = random.Random(seed), Image.new("L", (600, 420), 255)
    draw = ImageDraw.Draw(cut)
    for level in sorted(dice.sample(range(100, 380, 20), 4)):
        phase, wave, gap = dice.uniform(0, 6), dice.uniform(40, 120), dice.randrange(5, 14)
        ridge = [(x, level + 50 * math.sin(x / wave + phase)) for x in range(0, 610, 10)]
        draw.polygon([*ridge, (600, 420), (0, 420)], 255)
        for depth in range(0, 110, gap):
            draw.line([(x, y + depth + dice.gauss(0, 1)) for x, y in ridge], 0, 2)
    for _ in range(4):
        x, y, reach = dice.randrange(60, 540), dice.randrange(70, 280), dice.randrange(20, 45)
        draw.line((x, y, x + dice.gauss(0, 8), y + 130), 0, 9)
        for _ in range(150):
            left, top = dice.gauss(x, reach), dice.gauss(y, 0.7 * reach)
            draw.ellipse((left, top, left + 14, top + 9), dice.choice([0, 255]), 0)
    draw.rectangle((0, 0, 599, 419), None, 0, 4)
    return cut


def page_with(pictures: dict[Box, int], paper: int = 235) -> Image.Image:
    """Text, but for room around each box, which gets the woodcut with that seed."""
    dice, page = random.Random(len(pictures)), Image.new("L", PAGE, 255)
    font = ImageFont.truetype("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", 22)
    for top in range(90, 1310, 30):
        if not any(box[1] - 45 < top < box[3] + 60 for box in pictures):
            line = " ".join(dice.choices(WORDS.split(), k=20))[:68]
            ImageDraw.Draw(page).text((100, top), line, 0, font)
    for (left, top, right, bottom), seed in pictures.items():
        page.paste(woodcut(seed).resize((right - left, bottom - top)), (left, top))
    return page.point([25 + value * (paper - 25) // 255 for value in range(256)])


def plate(pictures: dict[Box, int], paper: int = 235, kind: str = "JPEG") -> bytes:
    out = io.BytesIO()
    page_with(pictures, paper).save(out, kind)
    return out.getvalue()
