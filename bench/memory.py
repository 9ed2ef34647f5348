"""Platen's peak resident memory under load. Each case has a server of its own."""

import itertools
import random
from pathlib import Path

from bench.client import replay
from bench.masters import KINDS, Page, link_into, make_giant
from tests.harness.pixels import decode
from tests.harness.server import Server
from tests.harness.viewer import tiles_of

CACHE_MB = 128  # Of replies, and of blocks: the defaults.
GIANT_SIDE = 30_000


def peak_mb(library: Path, paths: list[str], connections: int, cache_mb: int) -> float:
    with Server(library, cache_replies_mb=cache_mb, cache_blocks_mb=cache_mb) as server:
        bodies: list[bytes] = []
        peak = server.peak_memory_mb(
            lambda: bodies.extend(replay(server.port, [paths], connections)[1])
        )
    for body in bodies:
        decode(body)
    return peak


def mixed_requests(library: Path, pages: list[Page]) -> list[str]:
    """Tiles, thumbnails and whole pages of every kind of master, in no order."""
    paths = []
    for number, (page, kind) in enumerate(itertools.product(pages, KINDS)):
        service = f"/iiif/3/{link_into(library, page.master(kind), str(number))}"
        paths += [f"{service}/{tile.path(3)}" for tile in tiles_of(*page.size)[number % 4 :: 4]]
        paths.append(f"{service}/full/!200,200/0/default.jpg")
        paths.append(f"{service}/full/max/0/default.{['jpg', 'png', 'webp'][number % 3]}")
    random.Random(1).shuffle(paths)
    return paths


def giant_requests(library: Path, page: Page) -> list[str]:
    """Thumbnails, and the first, middle and last tile of each level."""
    service = f"/iiif/3/{link_into(library, make_giant(page, GIANT_SIDE), 'giant')}"
    paths = [f"{service}/full/!{side},{side}/0/default.jpg" for side in (90, 200, 1000)]
    for _, group in itertools.groupby(tiles_of(GIANT_SIDE, GIANT_SIDE), lambda tile: tile.factor):
        tiles = list(group)
        paths += [f"{service}/{tiles[index].path(3)}" for index in (0, len(tiles) // 2, -1)]
    return paths


def measure_memory(folder: Path, pages: list[Page]) -> list[tuple[str, bool]]:
    """Returns each target with whether it is met."""
    library = folder / "memory"
    library.mkdir()
    mixed = mixed_requests(library, pages)
    giant = giant_requests(library, pages[0])
    caches = round(2 * CACHE_MB * 2**20 / 1e6)
    figures = [
        ("64 connections, caches off", peak_mb(library, mixed, 64, 0), 300),
        ("64 connections, default caches", peak_mb(library, mixed, 64, CACHE_MB), 300 + caches),
        ("30,000 x 30,000 JP2, default caches", peak_mb(library, giant, 6, CACHE_MB), 500),
    ]
    return [
        (f"{name}: {peak:.0f} MB, limit {most} MB", peak < most) for name, peak, most in figures
    ]
