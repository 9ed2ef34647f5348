"""The labelled pages."""

import json
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from scripts.detector.paper import Box, Grey, as_bytes, resized

KEPT_SIDE = 1000


@dataclass
class Scan:
    original: Grey
    paper: float  # Its grey in the original.
    on_white: list[Grey]  # With white paper, and then binarised in three ways.
    boxes: list[Box]

    def pieces(self, of_pictures: bool) -> list[Grey]:
        return [
            image[max(int(box.top), 0) : int(box.bottom), max(int(box.left), 0) : int(box.right)]
            for box in self.boxes
            if box.is_picture == of_pictures
            and min(box.right - box.left, box.bottom - box.top) > 40
            for image in [self.on_white[0], *self.on_white]
        ]


def load_scans(folder: Path, names: list[str]) -> list[Scan]:
    truth = json.loads((folder / "truth.json").read_text())
    scans = []
    for name in names:
        image = cv2.imread(str(folder / name), cv2.IMREAD_GRAYSCALE)
        height, width = image.shape
        paper = float(
            np.percentile(image[height // 6 : -height // 6, width // 6 : -width // 6], 85)
        )
        white = as_bytes(image * np.float32(270 / max(paper, 1)))
        binarised = [cv2.threshold(white, level, 255, cv2.THRESH_BINARY)[1] for level in (165, 205)]
        local = cv2.adaptiveThreshold(white, 255, cv2.ADAPTIVE_THRESH_MEAN_C, 0, 41, 18)
        scale = min(KEPT_SIDE / max(width, height), 1)
        width, height = width * scale, height * scale
        original, *on_white = (
            resized(each, width, height) for each in (image, white, *binarised, local)
        )
        boxes = [
            Box(
                box["x"],
                box["y"],
                box["x"] + box["width"],
                box["y"] + box["height"],
                box["kind"] == "illustration",
            ).placed(width, height)
            for box in truth[name]["boxes"]
            # The newspapers' decorations are frames, whose boxes are full of text.
            if box["kind"] == "illustration" or "Newspapers" not in truth[name]["source"]
        ]
        scans.append(Scan(original, paper, on_white, boxes))
    return scans
