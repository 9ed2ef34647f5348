"""Makes up pages from the stock, as a printer would."""

import random

import cv2
import numpy as np

from scripts.detector import drawings, type_case
from scripts.detector.paper import Box, Grey, between, blank, chance, resized, stamp
from scripts.detector.stock import Stock


class Forme:
    def __init__(self, stock: Stock, width: int, height: int) -> None:
        self.stock, self.page = stock, blank(width, height)
        self.boxes: list[Box] = []
        self.galley, self.pitch = random.choice(stock.galleys)

    def put(self, piece: Grey, x: int, y: int, is_picture: bool) -> None:
        stamp(self.page, piece, x, y)
        self.boxes.append(Box(x, y, x + piece.shape[1], y + piece.shape[0], is_picture))

    def text(self, x: int, y: int, width: int, height: int) -> int:
        """Like the others, returns the height that it has taken."""
        lines, pitch = len(self.galley) // self.pitch, self.pitch
        rows = np.arange(height // pitch * pitch) + between(0, lines) * pitch
        stamp(self.page, self.galley[rows % len(self.galley), : max(width, 0)], x, y)
        return len(rows)

    def heading(self, x: int, y: int, width: int, height: int) -> int:
        line = random.choice(self.stock.headings)
        length = min(line.shape[1] * height // len(line), width)
        stamp(self.page, resized(line, length, height), x + (width - length) // 2, y)
        return height

    def figure(self, x: int, y: int, width: int, height: int) -> int:
        piece = self.stock.picture(width, height)
        self.put(piece, x + (width - piece.shape[1]) // 2, y, True)
        gap = between(2, 10)
        if chance(0.35):
            return len(piece)
        return len(piece) + gap + self.heading(x, y + len(piece) + gap, width, between(4, 9))

    def figure_in_text(self, x: int, y: int, width: int, room: int) -> int:
        own, gap = max(between(0.25 * width, 0.65 * width), 45), between(3, 12)
        before = random.choices([0, width - own, (width - own) // 2], [3, 3, 1])[0]
        taken = self.figure(x + before, y + gap, own, min(between(0.7 * own, 1.8 * own), room))
        taken = (taken + 2 * gap + self.pitch) // self.pitch * self.pitch
        self.text(x, y, before - gap, taken)
        return self.text(x + before + own + gap, y, width - before - own - gap, taken)

    def figures(self, x: int, y: int, width: int, room: int) -> int:
        count = random.choices([1, 2, 3], [7, 2, 1])[0] if width > 250 else 1
        each, gap = width // count, between(3, 14)
        own = between(0.45 * each, each) if count == 1 else each - between(5, 30)
        height = min(max(between(0.45 * own, 1.4 * own), 40), room)
        lefts = range(x + (each - own) // 2, x + width - own + 1, each)
        return 2 * gap + max(self.figure(left, y + gap, own, height) for left in lefts)

    def opening(self, x: int, y: int, width: int) -> int:
        """A heading, and a paragraph with an initial."""
        top = y + 12 + self.heading(x, y + 4, width, between(8, 26))
        side = min(between(3, 9) * self.pitch, between(40, 135), width // 2)
        if chance(0.7):
            self.put(self.stock.initial(side), x, top, False)
        else:
            stamp(self.page, resized(random.choice(self.stock.letters), side, side), x, top)
        beside = self.text(x + side + 3, top, width - side - 3, side + self.pitch)
        return top - y + beside + self.text(x, top + beside, width, between(30, 120))

    def advertisement(self, x: int, y: int, width: int, height: int) -> int:
        """Headings in a frame of ornaments, perhaps on their side."""
        is_turned, rim = chance(0.25), between(2, 8)
        across, down = (height, width) if is_turned else (width, height)
        inner, top = Forme(self.stock, across, down), rim + 3
        while top < down - 30:
            top += 4 + inner.heading(2 * rim, top, across - 4 * rim, between(5, 22))
        for turns in range(4):
            side = np.rot90(inner.page, turns)
            stamp(side, self.stock.headpiece(side.shape[1], rim + 2), 0, 0)
        stamp(self.page, np.rot90(inner.page, int(is_turned)), x, y + 3)
        return height + 6

    def column(self, x: int, y: int, width: int, bottom: int) -> None:
        if chance(0.14):
            height = between(width / 12, width / 3.5)
            self.put(self.stock.headpiece(width, height), x, y, False)
            y += height + 6 + self.opening(x, y + height + 6, width)
        while (room := bottom - y) > 70:
            kind = random.random()
            if kind < 0.36:
                y += self.text(x, y, width, between(30, min(room, 260)))
            elif kind < 0.56:
                y += self.figures(x, y, width, room - 20)
            elif kind < 0.71:
                y += self.figure_in_text(x, y, width, room - 20)
            elif kind < 0.73:
                y += self.advertisement(x, y, width, between(60, min(room, 200)))
            elif kind < 0.79:
                y += 16 + self.heading(x, y + 8, width, between(8, 48))
            elif kind < 0.86:
                y += self.opening(x, y, width)
            elif kind < 0.94:
                height = between(60, room)
                make = type_case.table if chance(0.7) else type_case.music
                piece = np.rot90(make(height, width)) if chance(0.2) else make(width, height)
                stamp(self.page, piece, x, y + 4)
                y += height + 8
            else:
                y += self.text(x, y, width, between(20, 60)) + between(10, 50)
                own = between(0.2 * width, 0.55 * width)
                piece = self.stock.tailpiece(own, between(0.5 * own, own))
                if y + len(piece) < bottom:
                    self.put(piece, x + (width - piece.shape[1]) // 2, y, False)
                return
        self.text(x, y, width, max(bottom - y, 0))

    def fill(self) -> None:
        height, width = self.page.shape
        left, top = between(8, 75), between(10, 70)
        right, bottom = width - between(8, 75), height - between(15, 90)
        kind = random.random()
        if kind < 0.015:
            self.put(drawings.marbling(width, height), 0, 0, False)
        elif kind < 0.03:
            self.put(self.stock.picture(width, height), 0, 0, True)
        elif kind < 0.045:
            self.heading(left, between(top, bottom), right - left, between(5, 14))
        elif kind < 0.15:
            own = between(0.55 * (bottom - top), bottom - top)
            self.figure(left, (top + bottom - own) // 2, right - left, own)
        else:
            count, gap = random.choices([1, 2, 3], [7, 3, 1])[0], between(5, 16)
            if chance(0.06):
                side = between(15, 60)
                border = np.rot90(self.stock.headpiece(bottom - top, side))
                self.put(border, left, top, False)
                left += side + between(1, 10)
            each = (right - left + gap) // count
            top += 8 + self.heading(left, top, right - left, between(5, 9))
            for x in range(left, right - each // 2, each):
                self.column(x, top, each - gap, bottom)
        for inset in range(5, 12, 4) if chance(0.1) else []:
            corners = (left - inset, top - inset), (right + inset, bottom + inset)
            cv2.rectangle(self.page, *corners, 0, between(1, 2))
        if chance(0.06):
            seal, x, y = (
                self.stock.seal(between(40, 90)),
                between(0, width - 90),
                between(0, height - 90),
            )
            if not any(box.touches(Box(x, y, x + 90, y + 90, False)) for box in self.boxes):
                self.put(seal, x, y, False)
