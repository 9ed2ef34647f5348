"""Endless pages to learn from, as a scanner might have seen them, with what is to be found."""

import math
import random

import cv2
import numpy as np

from scripts.detector.make_up import Forme
from scripts.detector.paper import Box, Grey, as_bytes, between, chance, clouds, resized, stamp
from scripts.detector.stock import Stock

WIDTH, HEIGHT = 448, 640
# These three are also in indexer/illustrations/builtin/regions.hpp.
PAGE_AREA = 330_000
CELL = 8
RIM = 5  # A box is learned without it, so that neighbours stay apart.

Page = tuple[Grey, list[Box]]


def add_scanner(page: Grey) -> None:
    """Dark borders, the gutter, and a colour chart."""
    for turns in range(4):
        side = np.rot90(page, turns)
        if chance(0.4):
            depth = between(4, 45)
            edge = depth * (0.6 + random.uniform(0, 0.3) * clouds(side.shape[1], 1, 150, 4))
            dark = np.arange(depth)[:, None] < edge
            if chance(0.3):
                dark = dark & (clouds(side.shape[1], depth, 3) > -0.4)
            side[:depth][dark] = between(0, 60)
        if chance(0.05):
            patches = np.random.randint(0, 255, (between(1, 3), between(5, 14)), np.uint8)
            chart = patches.repeat(between(10, 18), 0).repeat(between(12, 22), 1)
            side[2:, between(0, 120) :][: len(chart), : chart.shape[1]] = chart


def made_up(stock: Stock) -> Page:
    forme = Forme(stock, WIDTH, HEIGHT)
    forme.fill()
    page = forme.page
    if chance(0.25):
        back = Forme(stock, WIDTH, HEIGHT)
        back.fill()
        shown = cv2.GaussianBlur(back.page[:, ::-1], (0, 0), random.uniform(0.6, 1.5))
        stamp(page, as_bytes(255 - (255 - shown) * np.float32(random.uniform(0.05, 0.22))), 0, 0)
    if chance(0.5):
        ink, paper = between(0, 90), between(150, 245)
        stains = between(0, 10) * clouds(WIDTH, HEIGHT, between(40, 300))
        page = as_bytes(ink + page * ((paper - ink + stains) / 255))
    for _ in range(between(0, 250) * chance(0.2)):
        cv2.circle(page, (between(0, WIDTH), between(0, HEIGHT)), int(chance(0.2)), 0, -1)
    if chance(0.5):
        add_scanner(page)
    return page, forme.boxes


def scanned(stock: Stock) -> Page:
    """A labelled page, perhaps with a picture let into it."""
    scan = random.choice(stock.scans)
    is_original = chance(0.6)
    image = scan.original if is_original else random.choice(scan.on_white)
    scale = math.sqrt(PAGE_AREA / image.size) * math.exp(random.uniform(-0.3, 0.2))
    stretch = random.uniform(0.9, 1.1)
    page = resized(image, image.shape[1] * scale * stretch, len(image) * scale / stretch)
    boxes = [box.placed(scale * stretch, scale / stretch) for box in scan.boxes]
    height, width = page.shape
    for _ in range(random.choice([0, 0, 1, 2])):
        piece = stock.picture(
            between(0.15 * width, 0.55 * width), between(0.12 * height, 0.4 * height)
        )
        x, y = (
            between(0.15 * width, 0.85 * width - piece.shape[1]),
            between(0.1 * height, 0.85 * height - len(piece)),
        )
        gap = between(3, 12)
        place = Box(x, y, x + piece.shape[1], y + len(piece), True)
        if not any(box.touches(place) for box in boxes):
            cleared = page[y - gap : y + len(piece) + gap, x - gap : x + piece.shape[1] + gap]
            cleared[:] = np.percentile(cleared, 80) if is_original else 255
            stamp(page, piece, x, y)
            boxes.append(place)
    return page, boxes


def photographed(page: Grey, boxes: list[Box]) -> Page:
    """Askew, in a frame of the training's size, and in other light."""
    height, width = page.shape
    x, y = between(0, WIDTH - width), between(0, HEIGHT - height)
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), random.gauss(0, 0.8) * chance(0.5), 1)
    turn[:, 2] += (x, y)
    border = random.choice([cv2.BORDER_CONSTANT, cv2.BORDER_REPLICATE])
    around = random.choice([0, 30, 255, 255])
    page = cv2.warpAffine(page, turn, (WIDTH, HEIGHT), borderMode=border, borderValue=around)
    boxes = [box.placed(1, 1, x, y) for box in boxes]
    if chance(0.6):
        sharpness = random.uniform(-0.6, 1)
        page = cv2.addWeighted(
            page, 1 + sharpness, cv2.GaussianBlur(page, (3, 3), 0), -sharpness, 0
        )
    if chance(0.6):
        curve = np.linspace(0, 1, 256) ** math.exp(random.uniform(-0.5, 0.6))
        page = cv2.LUT(page, as_bytes(between(-20, 40) + curve * between(190, 290)))
    return page, boxes


def targets(boxes: list[Box]) -> Grey:
    """For each cell, the share that is inside any box, and the share inside a picture's."""
    maps = np.zeros((2, HEIGHT // CELL, WIDTH // CELL), np.float32)

    def cover(start: float, end: float, cells: int) -> Grey:
        edges = np.clip(np.arange(cells + 1) * CELL, start + RIM, max(end - RIM, start + RIM))
        return np.diff(edges) / CELL

    for box in sorted(boxes, key=lambda each: each.is_picture):
        share = np.outer(
            cover(box.top, box.bottom, maps.shape[1]), cover(box.left, box.right, maps.shape[2])
        )
        maps[: 1 + box.is_picture] = np.maximum(maps[: 1 + box.is_picture], share)
    return maps


def sample(stock: Stock) -> tuple[Grey, Grey]:
    page, boxes = photographed(*(scanned(stock) if chance(0.55) else made_up(stock)))
    maps = targets(boxes)
    return (page[:, ::-1], maps[:, :, ::-1]) if chance(0.25) else (page, maps)
