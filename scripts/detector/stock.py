"""What pages are made up from: pieces of the labelled pages, and generated ones."""

import math
import random

import cv2
import numpy as np

from scripts.detector import drawings, type_case
from scripts.detector.paper import (
    Grey,
    as_bytes,
    between,
    blank,
    chance,
    clouds,
    cut,
    resized,
    spot,
    stamp,
    trimmed,
)
from scripts.detector.scans import Scan


def vignetted(image: Grey) -> Grey:
    """With an oval or a ragged outline."""
    height, width = image.shape
    y, x = np.abs(np.linspace(-1, 1, height))[:, None], np.abs(np.linspace(-1, 1, width))
    power, ragged = random.choice([(2, 0), (2, 0.12), (4, 0.12), (6, 0.05)])
    reach = (x**power + y**power) ** (1 / power) + ragged * (
        1 + clouds(width, height, width / 4, 3)
    )
    return trimmed(as_bytes(255 - (255 - image) * np.clip((1 - reach) * between(8, 40), 0, 1)))


class Stock:
    def __init__(self, scans: list[Scan]) -> None:
        self.scans = scans
        self.pictures = [piece for scan in scans for piece in scan.pieces(of_pictures=True)]
        self.ornaments = [piece for scan in scans for piece in scan.pieces(of_pictures=False)]
        self.drawings = [drawings.any_drawing() for _ in range(1500)]
        self.galleys = [type_case.galley() for _ in range(90)]
        self.headings = [type_case.heading() for _ in range(300)]
        self.letters = [type_case.line(letter, 90) for letter in "ABCDEHILMNOPQSTVW" * 4]

    def picture(self, width: int, height: int) -> Grey:
        """At most this large."""
        image = random.choice(self.pictures if chance(0.5) else self.drawings)
        if chance(0.4):
            image = trimmed(cut(image, 0.6))
        if chance(0.12):
            image = np.rot90(image, between(1, 3))
        image = resized(image[:, :: random.choice([1, -1])], width, height)
        if chance(0.15):
            image = as_bytes(255 * (image / 255) ** random.choice([0.5, 2]))
        # The outline of a figure in lines would not be seen.
        if chance(0.3) and image.mean() < 215:
            return vignetted(image)
        if chance(0.15):
            if chance(0.4):
                inset = min(between(4, 25), width // 5, height // 5)
                image = np.pad(
                    resized(image, width - 2 * inset, height - 2 * inset),
                    inset,
                    constant_values=255,
                )
            cv2.rectangle(image, (0, 0), (width - 1, height - 1), 0, between(1, 3))
        return image

    def ornament(self, least_aspect: float, most_aspect: float) -> Grey:
        for _ in range(40):
            image = random.choice(self.ornaments)
            if least_aspect <= image.shape[1] / image.shape[0] <= most_aspect:
                break
        return image

    def scrollwork(self, side: int) -> Grey:
        """The left half of an ornament."""
        if chance(0.5):
            return resized(cut(self.ornament(0.3, 9), 0.4), side, side)
        image = blank(200, 200)
        for _ in range(between(8, 30)):
            turns = np.linspace(0, between(5, 14), 40) * random.choice([1, -1]) + between(0, 6)
            radii = np.linspace(2, between(12, 50), 40)[:, None]
            points = radii * np.stack([np.cos(turns), np.sin(turns)], 1) + spot(image)
            cv2.polylines(image, [points.astype(np.int32)], False, 0, between(2, 7), cv2.LINE_AA)
        return resized(255 - image if chance(0.2) else image, side, side)

    def headpiece(self, width: int, height: int) -> Grey:
        if chance(0.5):
            band = np.rot90(self.ornament(0, 0.4)) if chance(0.2) else self.ornament(2.5, 20)
            return resized(band, width, height)
        tile = self.scrollwork(height)
        return resized(
            np.tile(np.hstack([tile, tile[:, ::-1]]), max(width // height // 2, 1)), width, height
        )

    def tailpiece(self, width: int, height: int) -> Grey:
        if chance(0.5):
            return resized(self.ornament(0.9, 2.5), width, height)
        half = resized(self.scrollwork(120), width / 2, height)
        waist = random.uniform(0.05, 0.6)
        reach = np.interp(np.linspace(0, 1, height), [0, waist, 1], [random.random(), 1, 0.1])
        reach = reach + 0.1 * clouds(1, height, 8)[:, 0]
        half[np.linspace(1, 0, half.shape[1]) > reach[:, None]] = 255
        return trimmed(np.hstack([half, half[:, ::-1]]))

    def initial(self, side: int) -> Grey:
        if chance(0.5):
            return resized(self.ornament(0.75, 1.3), side, side)
        image = resized(cut(random.choice(self.pictures), 0.3), side, side)
        if chance(0.6):
            image = self.scrollwork(side)
        letter, inset = resized(random.choice(self.letters), 0.7 * side, 0.7 * side), side // 7
        image[inset:, inset:][: len(letter), : len(letter)][letter < 128] = random.choice([0, 255])
        cv2.rectangle(image, (0, 0), (side - 1, side - 1), 0, 1)
        return image

    def seal(self, side: int) -> Grey:
        """A library's stamp."""
        image = blank(160, 160)
        for radius in (77, 52):
            cv2.circle(image, (80, 80), radius, 0, 2, cv2.LINE_AA)
        for angle in np.arange(0, 6.2, 0.3):
            x, y = round(73 + 64 * math.cos(angle)), round(73 + 64 * math.sin(angle))
            stamp(image, resized(random.choice(self.letters), 14, 14), x, y)
        stamp(image, self.tailpiece(60, 60), 50, 50)
        return resized(
            as_bytes(image + 60 * np.abs(1 + clouds(160, 160, 50))),
            side,
            side * random.uniform(0.6, 1),
        )
