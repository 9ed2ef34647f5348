"""The requests that a deep-zoom viewer makes."""

from dataclasses import dataclass


def ceil_div(a: int, b: int) -> int:
    return -(-a // b)


@dataclass(frozen=True)
class Tile:
    box: tuple[int, int, int, int]  # left, top, right, bottom in the full image
    factor: int
    is_whole_image: bool

    @property
    def size(self) -> tuple[int, int]:
        left, top, right, bottom = self.box
        return ceil_div(right - left, self.factor), ceil_div(bottom - top, self.factor)

    def path(self, version: int, extension: str = "jpg") -> str:
        """As OpenSeadragon spells it."""
        left, top, right, bottom = self.box
        region = "full" if self.is_whole_image else f"{left},{top},{right - left},{bottom - top}"
        height = self.size[1] if version == 3 else ""
        return f"{region}/{self.size[0]},{height}/0/default.{extension}"


def tiles_of(width: int, height: int, side: int = 512) -> list[Tile]:
    """Every tile, from the coarsest level to the finest, row by row."""
    spans = [side]
    while spans[-1] < max(width, height):
        spans.append(spans[-1] * 2)
    return [
        Tile((x, y, min(x + span, width), min(y + span, height)), span // side, span == spans[-1])
        for span in reversed(spans)
        for y in range(0, height, span)
        for x in range(0, width, span)
    ]
