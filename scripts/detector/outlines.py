"""Generated figures with few lines and much bare paper, which look least like pictures."""

import random

import cv2
import numpy as np

from scripts.detector.paper import Grey, between, blank, chance, clouds, spot
from scripts.detector.type_case import label

SMOOTH = cv2.LINE_AA


def apparatus(width: int, height: int) -> Grey:
    """Beams, posts and wheels, in outline or with flat tints."""
    image, weight = blank(width, height), between(1, 3)
    tints = random.choice([[255], [255, 255, 0], [between(120, 220)] * 3 + [255, 60]])
    is_symmetric = chance(0.4)
    for number in range(between(4, 14)):
        x, y = spot(image, 0.1)
        long, short = between(60, 0.9 * min(width, height)), between(5, 45)
        across, down = random.choice([(long, short), (short, long), (long // 2, long // 3)])
        for centre in (x, width - x) if is_symmetric else (x,):
            for fill, line in ((random.choice(tints), -1), (0, weight)):
                if number % 5 == 4:
                    axes = (across // 3 + 8, down // 3 + 8)
                    cv2.ellipse(image, (centre, y), axes, 0, 0, 360, fill, line, SMOOTH)
                else:
                    left, top = max(centre - across // 2, 2), max(y - down // 2, 2)
                    corner = min(left + across, width - 3), min(top + down, height - 3)
                    cv2.rectangle(image, (left, top), corner, fill, line)
    for _ in range(between(0, 3)):
        cv2.line(image, spot(image, 0.05), spot(image, 0.05), 0, between(1, 6), SMOOTH)
    for _ in range(between(0, 6) * chance(0.5)):
        label(image, spot(image, 0.1), 2)
    return image


def sketch(width: int, height: int) -> Grey:
    """Strokes by a free hand."""
    image, weight = blank(width, height), between(1, 4)
    for _ in range(between(3, 30)):
        reach = random.uniform(0.04, 0.2)
        path = np.stack(
            [reach * side * clouds(60, 1, between(12, 40), 2)[0] for side in (width, height)], 1
        )
        points = (path + spot(image, 0.25)).astype(np.int32)
        if chance(0.3):
            cv2.fillPoly(image, [points], random.choice([255, 255, 170, 0]), SMOOTH)
        cv2.polylines(image, [points], chance(0.4), 0, weight, SMOOTH)
    return image


def lattice(width: int, height: int) -> Grey:
    """Weaving, netting or brickwork, which a table is not."""
    image, step = blank(width, height), between(14, 60)
    for slope in random.sample([0, 0.4, 1, -1, -0.4, 40], between(2, 3)):
        band = between(0, step / 3)
        for start in range(-width - height, width + height, step):
            ends = [(0, start), (width, round(start + slope * width))]
            if slope > 1:
                ends = [(start, 0), (start + 3, height)]
            cv2.line(image, *ends, 0, band + 2, SMOOTH)
            if band > 2:
                cv2.line(image, *ends, 255, band - 1, SMOOTH)
    if chance(0.6):
        cv2.rectangle(image, (0, 0), (width - 1, height - 1), between(0, 160), between(2, 30))
    return image
