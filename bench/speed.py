"""Platen beside IIPImage, on pages that neither has been asked for before."""

import itertools
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from bench.client import replay
from bench.masters import JP2_KINDS, KINDS, TIFF, Kind, Page, link_into
from bench.peers import peers
from tests.harness.pixels import decode, psnr
from tests.harness.server import Server
from tests.harness.viewer import tiles_of

CONNECTIONS = 6
QUALITY = 85
# Compared at a quarter of their size, where filters hardly differ, right replies score above this.
LEAST_PSNR = 24


@dataclass(frozen=True)
class Ask:
    path: str
    box: tuple[int, int, int, int]
    size: tuple[int, int]


@dataclass(frozen=True)
class Work:
    title: str
    asks: Callable[[Page], list[Ask]]
    page_by_page: bool  # As a reader who opens each page; otherwise all at once, as an overview.
    copies: Callable[[Kind], int]  # Quick work is repeated on new names, to last long enough.


def tile_asks(page: Page) -> list[Ask]:
    # Width and height both, which each server then has to give exactly.
    return [Ask(tile.path(3), tile.box, tile.size) for tile in tiles_of(*page.size)]


def thumbnail_asks(page: Page) -> list[Ask]:
    width, height = (round(side * 200 / max(page.size)) for side in page.size)
    return [Ask("full/!200,200/0/default.jpg", (0, 0, *page.size), (width, height))]


TILES = Work("Every tile", tile_asks, True, lambda kind: 4 if kind == TIFF else 1)
THUMBNAILS = Work("!200,200", thumbnail_asks, False, lambda _: 8)


def is_right(image: Image.Image, expected: Image.Image, ask: Ask) -> bool:
    size_error = max(abs(a - b) for a, b in zip(image.size, ask.size, strict=True))
    small = (max(image.width // 4, 1), max(image.height // 4, 1))
    a, b = (each.resize(small, Image.Resampling.BILINEAR) for each in (image, expected))
    return image.format == "JPEG" and size_error <= 1 and psnr(a, b) >= LEAST_PSNR


def verdict(server: str, pages: list[Page], work: Work, bodies: list[bytes]) -> str:
    """The mean PSNR against the scans, and the count of wrong replies. Platen's raise."""
    replies, scores, wrong = iter(bodies), [], 0
    for page in pages:
        pixels = page.pixels()
        for ask in work.asks(page):
            image = decode(next(replies))
            expected = pixels.resize(image.size, Image.Resampling.LANCZOS, ask.box)
            scores.append(psnr(image, expected))
            if not is_right(image, expected, ask):
                if server == "Platen":
                    raise RuntimeError(f"{page.source.name} {ask.path} is wrong")
                wrong += 1
    note = f" ({wrong} of {len(scores)} wrong)" if wrong else ""
    return f"{statistics.mean(scores):.1f}{note}"


class Race:
    def __init__(self, folder: Path, ports: dict[str, int]) -> None:
        self.folder, self.ports = folder, ports
        self.names = map(str, itertools.count())

    def run(
        self, server: str, pages: list[Page], kind: Kind, work: Work
    ) -> tuple[float, list[bytes]]:
        """Images a second, and the images."""
        batches = []
        for page in pages * work.copies(kind):
            name = link_into(self.folder / "library", page.master(kind), next(self.names))
            if work.page_by_page:
                batches.append([f"/iiif/2/{name}/info.json"])
            batches.append([f"/iiif/2/{name}/{ask.path}" for ask in work.asks(page)])
        if not work.page_by_page:
            batches = [list(itertools.chain(*batches))]
        seconds, bodies = replay(self.ports[server], batches, CONNECTIONS)
        paths = itertools.chain(*batches)
        images = [body for path, body in zip(paths, bodies, strict=True) if path.endswith(".jpg")]
        return len(images) / seconds, images

    def static_rate(self, images: list[bytes]) -> float:
        """nginx sending the same bytes from files, which is also about this client's limit."""
        for number, image in enumerate(images):
            (self.folder / "static" / str(number)).write_bytes(image)
        paths = [f"/static/{number}" for number in range(len(images))] * 5
        return len(paths) / replay(self.ports["IIPImage"], [paths], CONNECTIONS)[0]

    def ratio(self, pages: list[Page], kind: Kind, work: Work, rounds: int) -> float:
        """Prints a row of the table."""
        rates: dict[str, list[float]] = {server: [] for server in self.ports}
        images = {}
        for server in self.ports:
            self.run(server, pages[:1], kind, work)  # Loads the libraries; not counted.
        for number in range(rounds):
            for server in sorted(self.ports, reverse=number % 2 == 1):
                rate, images[server] = self.run(server, pages, kind, work)
                rates[server].append(rate)
        ratios = [a / b for a, b in zip(rates["Platen"], rates["IIPImage"], strict=True)]
        cells = [
            work.title,
            kind.title,
            f"{statistics.median(ratios):.2f}x ({min(ratios):.2f}-{max(ratios):.2f})",
            *(f"{statistics.median(rates[server]):.0f}" for server in self.ports),
            f"{self.static_rate(images['Platen']):.0f}",
            " / ".join(verdict(server, pages, work, images[server]) for server in self.ports),
        ]
        print("|", " | ".join(cells), "|", flush=True)
        return statistics.median(ratios)


def measure_speed(
    folder: Path, pages: list[Page], rounds: int, parts: list[str]
) -> list[tuple[str, bool]]:
    """Prints a table of "tiles" and "thumbnails". Returns each target, and if it is met."""
    library = folder / "library"
    library.mkdir()
    (folder / "static").mkdir()
    figures = []
    with (
        Server(library, image_jpeg_quality=QUALITY) as platen,
        peers(folder, library, QUALITY) as port,
    ):
        race = Race(folder, {"Platen": platen.port, "IIPImage": port})
        print("| Work | Master | Ratio (range) | Platen /s | IIPImage /s | nginx /s | PSNR, dB |")
        print("|---|---|---|---|---|---|---|")
        if "tiles" in parts:
            *jp2, tiff = (race.ratio(pages, kind, TILES, rounds) for kind in KINDS)
            figures += [
                ("JP2 tiles, geometric mean", statistics.geometric_mean(jp2), 1.5),
                ("JP2 tiles, worst kind", min(jp2), 1.0),
                ("Pyramid TIFF tiles", tiff, 2.0),
            ]
        if "thumbnails" in parts:
            jp2 = [race.ratio(pages, kind, THUMBNAILS, rounds) for kind in JP2_KINDS]
            figures.append(("JP2 thumbnails, geometric mean", statistics.geometric_mean(jp2), 1.5))
    return [
        (f"{name}: {ratio:.2f}x, target {least}x", ratio >= least) for name, ratio, least in figures
    ]
