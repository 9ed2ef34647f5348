"""Platen after indexing, beside nginx and IIPImage."""

import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PIL import Image

from bench.client import replay
from bench.masters import JP2_KINDS, TIFF, Page, link_into
from bench.peers import peers, requests_a_second
from bench.ratios import Target, by_turns, compare, table_head
from bench.speed import CONNECTIONS, QUALITY, Ask, is_right
from tests.harness.library import Library
from tests.harness.pixels import decode
from tests.harness.viewer import tiles_of

REPLY_CACHE_BYTES = 128 << 20
SECONDS = 5
JP2, PYRAMID = "IIPImage, JP2", "IIPImage, pyramid TIFF"


@dataclass(frozen=True)
class Copy:
    page: Page
    names: dict[str, str]  # Its identifier, for each server.


def index_copies(library: Library, tiffs: Path, pages: list[Page]) -> list[Copy]:
    """Adds the pages again and again, until their tiles are more than the reply cache holds."""
    added: list[tuple[Page, str, str]] = []
    # Whole sizes take the other half of a pack.
    while not added or library.packs()[0]["tileBytes"] < 2.2 * REPLY_CACHE_BYTES:
        for page in pages:
            jp2 = link_into(library.folder, page.master(JP2_KINDS[0]), str(len(added)))
            added.append((page, jp2, link_into(tiffs, page.master(TIFF), str(len(added)))))
        library.index(image_jpeg_quality=QUALITY)
    ids = library.ids()
    return [
        Copy(page, {"Platen": ids[jp2], JP2: f"library/{jp2}", PYRAMID: f"tiffs/{tiff}"})
        for page, jp2, tiff in added
    ]


def new_thumbnail(page: Page, dice: random.Random) -> Ask:
    width = dice.randrange(90, 200)
    height = round(width * page.size[1] / page.size[0])
    return Ask(f"full/{width},/0/default.jpg", (0, 0, *page.size), (width, height))


def new_crop(page: Page, dice: random.Random) -> Ask:
    x, y = dice.randrange(page.size[0] - 1400), dice.randrange(page.size[1] - 1100)
    return Ask(f"{x},{y},1400,1100/900,/0/default.jpg", (x, y, x + 1400, y + 1100), (900, 707))


class Race:
    def __init__(self, folder: Path, copies: list[Copy], ours: int, theirs: int) -> None:
        self.folder, self.copies = folder, copies
        self.ports = {"Platen": ours, JP2: theirs, PYRAMID: theirs, "nginx": theirs}
        self.dice = random.Random(1)

    def tile_paths(self, server: str, version: int, spelling: int) -> list[str]:
        """Page by page as readers ask, for eight readers at a time."""
        by_page = [
            [
                f"/iiif/{version}/{copy.names[server]}/{tile.path(spelling)}"
                for tile in tiles_of(*copy.page.size)
            ]
            for copy in self.copies
        ]
        groups = (by_page[start : start + 8] for start in range(0, len(by_page), 8))
        turns = (turn for group in groups for turn in itertools.zip_longest(*group))
        return [path for turn in turns for path in turn if path]

    def static_paths(self) -> list[str]:
        """Saves Platen's tiles as files, under the same paths."""
        paths = self.tile_paths("Platen", 3, 3)
        bodies = replay(self.ports["Platen"], [paths], CONNECTIONS)[1]
        if bodies != replay(self.ports["Platen"], [self.tile_paths("Platen", 2, 2)], 1)[1]:
            raise RuntimeError("the two spellings give different tiles")
        if sum(map(len, bodies)) <= REPLY_CACHE_BYTES:
            raise RuntimeError("the tiles fit the reply cache")
        for path, body in zip(paths, bodies, strict=True):
            file = self.folder / f"static{path}"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(body)
        print(f"\n{len(paths)} tiles of {len(self.copies)} pages, {sum(map(len, bodies)) >> 20} MB")
        return [f"/static{path}" for path in paths]

    def flood(self, server: str, paths: list[str]) -> float:
        rate = requests_a_second(self.ports[server], paths, self.folder, SECONDS)
        replay(self.ports[server], [paths[:4]], 4)  # Waits out what is still queued.
        return rate

    def tiles(self, rounds: int) -> list[Target]:
        rivals: dict[str, Callable[[], float]] = {
            "2.1": partial(self.flood, "Platen", self.tile_paths("Platen", 2, 2)),
            "3.0": partial(self.flood, "Platen", self.tile_paths("Platen", 3, 3)),
            "nginx": partial(self.flood, "nginx", self.static_paths()),
            JP2: partial(self.flood, JP2, self.tile_paths(JP2, 2, 3)),
            PYRAMID: partial(self.flood, PYRAMID, self.tile_paths(PYRAMID, 2, 3)),
        }
        table_head()
        rates = by_turns(rivals, rounds)
        return [
            compare(f"Tiles, {version}", peer, rates[version], rates[peer], least)
            for version in ("2.1", "3.0")
            for peer, least in [("nginx", 0.7), (PYRAMID, 15), (JP2, 300)]
        ]

    def fresh(self, server: str, ask: Callable[[Page, random.Random], Ask], count: int) -> float:
        """Images a second. A few of them are compared with the scan."""
        asked = [
            (copy, ask(copy.page, self.dice))
            for copy in itertools.islice(itertools.cycle(self.copies), count)
        ]
        paths = [f"/iiif/2/{copy.names[server]}/{each.path}" for copy, each in asked]
        seconds, bodies = replay(self.ports[server], [paths], CONNECTIONS)
        for (copy, each), body in zip(asked[:4], bodies, strict=False):
            image = decode(body)
            expected = copy.page.pixels().resize(image.size, Image.Resampling.LANCZOS, each.box)
            if server == "Platen" and not is_right(image, expected, each):
                raise RuntimeError(f"{copy.page.source.name} {each.path} is wrong")
        return count / seconds

    def cuts(self, rounds: int) -> list[Target]:
        def rates(ask: Callable[[Page, random.Random], Ask], counts: dict[str, int]) -> Rates:
            rivals = {name: partial(self.fresh, name, ask, count) for name, count in counts.items()}
            return by_turns(rivals, rounds)

        small = rates(new_thumbnail, {"Platen": 4000, JP2: 200})
        crops = rates(new_crop, {"Platen": 400, JP2: 20, PYRAMID: 200})
        return [
            compare("A new thumbnail", JP2, small["Platen"], small[JP2], 20),
            compare("A new crop", JP2, crops["Platen"], crops[JP2], 10),
            compare("A new crop", PYRAMID, crops["Platen"], crops[PYRAMID], 1.2),
        ]


Rates = dict[str, list[float]]


def measure_stored(folder: Path, pages: list[Page], rounds: int) -> list[Target]:
    library = Library(folder / "library", folder / "state")
    (folder / "tiffs").mkdir()
    copies = index_copies(library, folder / "tiffs", pages)
    with peers(folder, folder, QUALITY) as port:
        with library.serve(image_jpeg_quality=QUALITY) as platen:
            targets = Race(folder, copies, platen.port, port).tiles(rounds)
        # Without caches, every request is as if it had never been asked.
        uncached = {"cache_replies_mb": 0, "cache_blocks_mb": 0, "image_jpeg_quality": QUALITY}
        with library.serve(False, **uncached) as platen:
            return targets + Race(folder, copies, platen.port, port).cuts(rounds)
