"""platen pack images beside `vips copy`."""

import shutil
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PIL import Image

from bench.indexing import CORES, library_of
from bench.masters import JP2_KINDS, Page, make
from bench.ratios import Target, by_turns, compare, table_head
from tests.harness.library import Library

PAGES = 96
SIZE = (2550, 3300)


def master_of(page: Page) -> Path:
    """One tile, as the Internet Archive's are."""
    target = page.folder / "letter.jp2"
    if not target.exists():
        raw = page.folder / "letter.ppm"
        page.pixels().resize(SIZE, Image.Resampling.LANCZOS).save(raw)
        make(JP2_KINDS[1].command.replace("-r 10", "-r 30"), raw, target)
        raw.unlink()
    return target


def platen_rate(library: Library) -> float:
    shutil.rmtree(library.state, ignore_errors=True)
    library.run("index", library.folder, "--steps", "text")  # Text is off, so this only lists.
    start = time.perf_counter()
    library.run("pack", "images", ".")
    seconds = time.perf_counter() - start
    if [Image.open(file).size for file in library.state.glob("packs/b*/images/*")] != [
        SIZE
    ] * PAGES:
        raise RuntimeError("images are missing")
    return PAGES / seconds


def vips_rate(library: Library, at_once: int) -> float:
    out = library.state.with_name("copies")
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir()
    commands = [
        ["vips", "copy", str(each), f"{out / each.stem}.jpg[Q=90]"]
        for each in library.folder.iterdir()
    ]
    start = time.perf_counter()
    with ThreadPoolExecutor(at_once) as pool:
        list(pool.map(subprocess.check_call, commands))
    return PAGES / (time.perf_counter() - start)


def measure_images(folder: Path, pages: list[Page], rounds: int) -> list[Target]:
    masters = [master_of(page) for page in pages]
    library = library_of(folder, [masters[number % len(masters)] for number in range(PAGES)])
    rates = by_turns(
        {
            "Platen": partial(platen_rate, library),
            "in turn": partial(vips_rate, library, 1),
            "side by side": partial(vips_rate, library, CORES),
        },
        rounds,
    )
    table_head()
    best = max(rates["in turn"], rates["side by side"], key=statistics.median)
    return [compare(f"Images of {PAGES} pages", "vips copy", rates["Platen"], best, 1)]
