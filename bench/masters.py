"""Makes the masters that are measured, and keeps them for the next run."""

import hashlib
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from tests.harness.server import ROOT

TILED = "-t 1024,1024 -n 7 -p RPCL -c [256,256],[256,256],[128,128] -b 64,64 -TLM -PLT"
PYRAMID = "--tile --pyramid --compression jpeg --Q 85 --tile-width 512 --tile-height 512"


@dataclass(frozen=True)
class Kind:
    title: str
    suffix: str
    command: str


JP2_KINDS = [
    Kind("JP2 tiled", "tiled.jp2", f"opj_compress -i IN -o OUT {TILED} -I -r 10"),
    Kind("JP2 untiled", "untiled.jp2", "opj_compress -i IN -o OUT -n 6 -I -r 10"),
    Kind("JP2 lossless", "lossless.jp2", f"opj_compress -i IN -o OUT {TILED}"),
    Kind("HTJ2K lossless", "ht.jp2", "grk_compress -i IN -o OUT -M 64"),
]
TIFF = Kind("Pyramid TIFF", "pyramid.tif", f"vips tiffsave IN OUT {PYRAMID}")
KINDS = [*JP2_KINDS, TIFF]


@dataclass(frozen=True)
class Page:
    source: Path
    size: tuple[int, int]
    folder: Path

    def master(self, kind: Kind) -> Path:
        return self.folder / kind.suffix

    def pixels(self) -> Image.Image:
        return Image.open(self.source).convert("RGB")


def make(command: str, source: Path, target: Path) -> None:
    partial = target.with_stem("partial")
    words = [{"IN": str(source), "OUT": str(partial)}.get(word, word) for word in command.split()]
    subprocess.run(words, check=True, capture_output=True)
    partial.rename(target)


def make_page(source: Path) -> Page:
    key = hashlib.sha256(source.read_bytes() + repr(KINDS).encode()).hexdigest()[:16]
    page = Page(source, Image.open(source).size, ROOT / "build/bench" / key)
    if missing := [kind for kind in KINDS if not page.master(kind).exists()]:
        page.folder.mkdir(parents=True, exist_ok=True)
        raw = page.folder / "page.ppm"
        page.pixels().save(raw)
        for kind in missing:
            make(kind.command, raw, page.master(kind))
        raw.unlink()
    return page


def make_pages(folder: Path, most: int) -> list[Page]:
    extensions = {".jpg", ".jpeg", ".png", ".tif", ".tiff", ".jp2", ".webp"}
    sources = sorted(path for path in folder.rglob("[!.]*") if path.suffix.lower() in extensions)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(make_page, sources[:most]))


def make_giant(page: Page, side: int) -> Path:
    """A tiled JP2 of the page repeated. libvips encodes it tile by tile, in little memory."""
    target = page.folder / f"giant-{side}.jp2"
    if not target.exists():
        saved = f"{target.with_stem('partial')}[tile-width=1024,tile-height=1024,Q=38]"
        embed = ["vips", "embed", str(page.source), saved, "0", "0", str(side), str(side)]
        subprocess.run([*embed, "--extend", "repeat"], check=True)
        target.with_stem("partial").rename(target)
    return target


def link_into(library: Path, master: Path, name: str) -> str:
    """A new name for a master, which makes it a page that no server has seen. Returns the id."""
    os.link(master, library / f"{name}{master.suffix}")
    return f"{name}{master.suffix}"
