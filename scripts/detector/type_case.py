"""Generated print that is no picture: text, headings, tables and music."""

import functools
import random
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from scripts.detector.paper import Grey, between, blank, chance, resized, stamp, trimmed

FAMILIES = ("oldstandard", "ebgaramond", "blankenburg", "liberation")
LETTERS = "eeeeettttaaaooiiinnnsssrrhhlldcumfpgwybvk"


@functools.cache
def fonts(family: str) -> list[Path]:
    return sorted(Path("/usr/share/fonts").glob(f"*/*{family}/*.?tf"))


def any_font(size: int) -> ImageFont.FreeTypeFont:
    file = random.choice(fonts(random.choice(FAMILIES)))
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)


def words(count: int, letters: str = LETTERS) -> str:
    return " ".join("".join(random.choices(letters, k=between(1, 9))) for _ in range(count))


def line(text: str, size: int) -> Grey:
    font, weight = any_font(size), int(chance(0.3)) * (size // 30)
    image = Image.new("L", (int(font.getlength(text)) + size, 2 * size), 255)
    is_outlined = weight > 0 and chance(0.3)
    ImageDraw.Draw(image).text(
        (size // 2, size // 4), text, 255 * is_outlined, font, stroke_width=weight, stroke_fill=0
    )
    return trimmed(np.array(image))


def heading() -> Grey:
    text = words(between(1, 4)) + "."
    return line(text.upper() if chance(0.6) else text.title(), 60)


def galley() -> tuple[Grey, int]:
    """Lines to cut columns from, and their pitch."""
    pitch = random.choice([5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 24])
    font = any_font(between(1.45 * pitch, 2.05 * pitch))
    image = Image.new("L", (1000, 2 * pitch * (320 // pitch)), 255)
    letters = random.choices([LETTERS, LETTERS.upper(), "0123456789.=+()xy-"], [14, 1, 1])[0]
    ragged = random.choice([0.08, 0.08, 0.2, 0.8])
    for top in range(0, image.height, 2 * pitch):
        text = words(between(1, 150 / pitch) if chance(ragged) else 320 // pitch, letters)
        ImageDraw.Draw(image).text((3 * pitch * chance(0.1), top), text.capitalize(), 0, font)
    ink = (np.array(image) / 255) ** random.choice([1, 2, 5])
    return resized((255 * ink).astype(np.uint8), 500, image.height / 2), pitch


def table(width: int, height: int) -> Grey:
    image, pitch = blank(2 * width, 2 * height), between(14, 34)
    edges = np.linspace(1, 2 * width - 2, between(3, 10)).astype(int).tolist()
    has_rows, has_columns, filled = chance(0.4), chance(0.85), random.uniform(0.4, 1)
    for number, y in enumerate(range(1, 2 * height - pitch, pitch)):
        if has_rows or number in (0, 2):
            cv2.line(image, (0, y), (2 * width, y), 0, 1)
        for x in edges[:-1]:
            cell = words(1, LETTERS if x == edges[0] else "0123456789")[
                : edges[1] * 3 // (2 * pitch)
            ]
            if chance(filled):
                cv2.putText(image, cell, (x + 6, y + pitch - 4), 3, pitch / 48, 0, 1, cv2.LINE_AA)
    for x in edges if has_columns else []:
        cv2.line(image, (x, 0), (x, 2 * height), 0, between(1, 2))
    return resized(image, width, height)


def music(width: int, height: int) -> Grey:
    image, space = blank(2 * width, 2 * height), between(5, 10)
    for top in range(3 * space, 2 * height - 7 * space, between(10 * space, 13 * space)):
        for y in range(top, top + 5 * space, space):
            cv2.line(image, (0, y), (2 * width, y), 0, 1)
        for x in range(3 * space, 2 * width, between(2 * space, 5 * space)):
            y = top + between(-1, 9) * space // 2
            cv2.circle(image, (x, y), space // 2 + 1, 0, -1 if chance(0.8) else 1)
            cv2.line(image, (x + space // 2, y), (x + space // 2, y - 3 * space), 0, 1)
            if chance(0.2):
                cv2.line(image, (x, y - 3 * space), (x + 3 * space, y - 3 * space), 0, 3)
        stamp(image, line(words(20), 2 * space), 0, top + 6 * space)
    return resized(image, width, height)


def label(image: Grey, place: tuple[int, int], longest: int) -> None:
    cv2.putText(image, words(1)[:longest], place, 3, random.uniform(0.3, 0.6), 0, 1, cv2.LINE_AA)
