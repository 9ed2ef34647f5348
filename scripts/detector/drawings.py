"""Generated pictures, of the kinds that the labelled pages lack."""

import math
import random

import cv2
import numpy as np
import skimage.data

from scripts.detector.outlines import apparatus, lattice, sketch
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
    trimmed,
)
from scripts.detector.type_case import label

PHOTOGRAPHS = ("astronaut", "camera", "chelsea", "coffee", "rocket")
SMOOTH = cv2.LINE_AA


def tones(width: int, height: int) -> Grey:
    """A photograph, or shapes that hide one another as things in a scene do."""
    if chance(0.55):
        photo = getattr(skimage.data, random.choice(PHOTOGRAPHS))()
        grey = cut(photo if photo.ndim == 2 else photo[..., between(0, 2)], 0.5)
        return resized(grey, width, height)
    image = as_bytes(170 + 50 * clouds(width, height, 150))
    for _ in range(between(30, 400)):
        radius = min(4 / random.random() ** 0.8, width / 3)
        corners = np.random.randn(between(3, 7), 2) * radius * np.random.uniform(0.3, 1, 2)
        cv2.fillPoly(image, [(corners + spot(image)).astype(np.int32)], between(0, 255), SMOOTH)
    return as_bytes(image + between(5, 35) * clouds(width, height, 20, 4))


def engraved(tone: Grey) -> Grey:
    height, width = tone.shape
    y, x = np.mgrid[:height, :width]
    light = (tone / 255) ** random.uniform(0.35, 0.9)
    phases = [
        (x * math.cos(angle) + y * math.sin(angle) + 8 * clouds(width, height, 70))
        / random.uniform(0.4, 0.9)
        for angle in np.random.uniform(0, math.pi, 2)
    ]
    screen = np.sin(np.where(clouds(width, height, 80) > 0, *phases)) * 0.45 + 0.45
    image = as_bytes(255 * (screen - light) * -8 + 128)
    image[cv2.Canny(cv2.GaussianBlur(tone, (0, 0), 1.5), 30, 70) > 0] = 0
    return image


def photograph(width: int, height: int) -> Grey:
    tone = tones(width, height)
    if chance(0.45):
        return engraved(tone)
    if chance(0.4):
        return tone
    grain = between(5, 70) * clouds(width, height, 1.5)
    return as_bytes((tone + grain - between(70, 170)) * 50)


def diagram(width: int, height: int) -> Grey:
    image, is_square = blank(width, height), chance(0.5)
    points = [spot(image, 0.06) for _ in range(between(5, 18))]
    for number in range(between(4, random.choice([12, 45]))):
        start, end = random.sample(points, 2)
        weight, kind = random.choice([1, 1, 2, 3]), random.random()
        if kind < 0.2:
            radius = min(*start, width - start[0], height - start[1])
            axes = (radius, radius if chance(0.7) else radius // 3)
            cv2.ellipse(image, start, axes, 0, 0, random.choice([180, 360]), 0, weight, SMOOTH)
        elif kind < 0.3:
            for x in range(start[0], start[0] + between(10, 80), between(3, 7)):
                cv2.line(image, (x, start[1]), (x + 12, start[1] + 30), 0, 1, SMOOTH)
        elif kind < 0.4:
            xs = np.arange(10, width - 10)
            ys = start[1] + 0.15 * height * clouds(len(xs), 1, 150, 2)[0]
            cv2.polylines(image, [np.stack([xs, ys], 1).astype(np.int32)], False, 0, weight, SMOOTH)
        elif is_square and number % 3:
            cv2.rectangle(image, start, end, 0, weight)
        else:
            cv2.line(image, start, end, 0, weight, SMOOTH)
    for point in points[: between(0, 12)]:
        label(image, point, 1)
    return image


def chart(width: int, height: int) -> Grey:
    """A map."""
    land, image = clouds(width, height, between(80, 220), 6), blank(width, height)
    if chance(0.5):
        image[:: between(3, 5)][:] = 60
        image[land > -0.5] = 255
    for level in np.linspace(-0.5, 1.2, between(1, 4)):
        image[cv2.Canny(as_bytes(255 * (land > level)), 50, 100) > 0] = 0
    for _ in range(between(10, 90)):
        label(image, spot(image), 9)
    cv2.rectangle(image, (2, 2), (width - 3, height - 3), 0, 2)
    return image


def plant(width: int, height: int) -> Grey:
    image = blank(width, height)
    shoots = [(width / 2, height * 0.97, -math.pi / 2, height / 4, between(4, 6))]
    leaf, shade = between(4, 22), random.choice([0, 90, 160, 255])
    while shoots:
        x, y, angle, length, depth = shoots.pop()
        tip = (round(x + length * math.cos(angle)), round(y + length * math.sin(angle)))
        cv2.line(image, (round(x), round(y)), tip, 0, max(depth - 1, 1), SMOOTH)
        for fill, weight in ((shade, -1), (0, 1)):
            cv2.ellipse(image, tip, (leaf, leaf // 3), angle * 57, 0, 360, fill, weight, SMOOTH)
        for _ in range(between(1.4, 3) if depth else 0):
            turned = angle + random.gauss(0, 0.6)
            shoots.append((*tip, turned, length * random.uniform(0.5, 0.9), depth - 1))
    return image


def building(width: int, height: int) -> Grey:
    image = as_bytes(290 - 40 * np.abs(clouds(width, height, 80, 3)))
    ground = between(0.75 * height, 0.95 * height)
    for _ in range(between(2, 6)):
        left, top = between(0, 0.6 * width), between(0.15 * height, 0.6 * height)
        right, step = between(left + 0.15 * width, width), between(12, 40)
        cv2.rectangle(image, (left, top), (right, ground), between(130, 255), -1)
        cv2.rectangle(image, (left, top), (right, ground), 0, 1)
        roof = np.array([(left, top), ((left + right) // 2, between(0, top)), (right, top)])
        cv2.fillPoly(image, [roof], between(30, 180))
        for x in range(left + step // 2, right - step // 2, step):
            for y in range(top + step // 2, ground - step, 3 * step // 2):
                image[y : y + 2 * step // 3, x : x + step // 3] = between(0, 90)
    growth = clouds(width, height, 70, 5) + np.linspace(-3, 1.2, height)[:, None] > 0
    image[growth] = as_bytes(120 + 70 * clouds(width, height, 6, 2))[growth]
    return engraved(image) if chance(0.7) else image


def hatching(width: int, height: int) -> Grey:
    """Overlapping shapes, each shaded with strokes of its own, as in a pen drawing."""
    image = blank(width, height)
    y, x = np.mgrid[:height, :width]
    for _ in range(between(4, 25)):
        shape, angle = np.zeros_like(image), random.uniform(0, math.pi)
        axes = between(15, width / 2.5), between(15, height / 2.5)
        cv2.ellipse(shape, spot(image, 0.15), axes, between(0, 180), 0, 360, 255, -1)
        strokes = (x * math.cos(angle) + y * math.sin(angle)) % between(4, 14) > between(0, 3)
        image[shape > 0] = 255 * strokes[shape > 0]
        image[cv2.dilate(cv2.Canny(shape, 50, 100), np.ones((2, 2), np.uint8)) > 0] = 0
    return image


def any_drawing() -> Grey:
    shares = {photograph: 8, diagram: 4, apparatus: 5, sketch: 2, lattice: 1, chart: 1}
    shares |= {plant: 2, building: 2, hatching: 1}
    draw = random.choices(list(shares), list(shares.values()))[0]
    return trimmed(draw(between(300, 620), between(300, 620)))


def marbling(width: int, height: int) -> Grey:
    veins = clouds(width, height, between(20, 90), 2) * between(2, 9)
    combed = np.arange(width) / between(3, 30)
    return as_bytes(between(60, 170) + between(20, 70) * np.sin(veins + combed))
