"""Grey images and the few operations that all parts of the training share."""

import random
from dataclasses import dataclass, replace
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[Any]  # Rows of bytes, with 255 for paper.


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float
    is_picture: bool  # Or else an ornament.

    def placed(self, scale_x: float, scale_y: float, x: float = 0, y: float = 0) -> "Box":
        return replace(
            self,
            left=self.left * scale_x + x,
            top=self.top * scale_y + y,
            right=self.right * scale_x + x,
            bottom=self.bottom * scale_y + y,
        )

    def touches(self, other: "Box") -> bool:
        across = min(self.right, other.right) > max(self.left, other.left)
        return across and min(self.bottom, other.bottom) > max(self.top, other.top)


def chance(probability: float) -> bool:
    return random.random() < probability


def between(least: float, most: float) -> int:
    return round(random.uniform(least, most))


def blank(width: int, height: int) -> Grey:
    return np.full((height, width), 255, np.uint8)


def as_bytes(values: Grey) -> Grey:
    clipped: Grey = np.clip(values, 0, 255).astype(np.uint8)
    return clipped


def resized(image: Grey, width: float, height: float) -> Grey:
    method = cv2.INTER_AREA if width < image.shape[1] else cv2.INTER_LINEAR
    size = (max(round(width), 1), max(round(height), 1))
    result: Grey = cv2.resize(image, size, interpolation=method)
    return result


def clouds(width: int, height: int, cell: float, octaves: int = 1) -> Grey:
    """Smooth noise with a deviation of about 1."""
    total = np.zeros((height, width), np.float32)
    for octave in range(octaves):
        step = max(cell / 2**octave, 1)
        coarse = np.random.randn(int(height / step) + 2, int(width / step) + 2).astype(np.float32)
        total += cv2.resize(coarse, (width, height), interpolation=cv2.INTER_CUBIC) * 0.55**octave
    return total


def cut(image: Grey, least_share: float) -> Grey:
    """A random part."""
    height, width = (between(least_share * side, side) for side in image.shape)
    top, left = between(0, image.shape[0] - height), between(0, image.shape[1] - width)
    return image[top : top + height, left : left + width]


def trimmed(image: Grey) -> Grey:
    left, top, width, height = cv2.boundingRect((image < 170).astype(np.uint8))
    return image[top : top + height, left : left + width] if min(width, height) > 8 else image


def stamp(page: Grey, piece: Grey, x: int, y: int) -> None:
    """Prints the piece, as far as it lies on the page."""
    piece = piece[max(-y, 0) :, max(-x, 0) :]
    target = page[max(y, 0) :, max(x, 0) :][: piece.shape[0], : piece.shape[1]]
    piece = piece[: target.shape[0], : target.shape[1]]
    target[:] = target.astype(np.uint16) * piece // 255


def spot(image: Grey, margin: float = 0) -> tuple[int, int]:
    height, width = image.shape
    return between(margin * width, (1 - margin) * width), between(
        margin * height, (1 - margin) * height
    )
