"""Measures Platen's speed beside IIPImage, nginx and libvips on loopback, and its memory."""

import argparse
import sys
import tempfile
from pathlib import Path

from bench.articles import measure_articles
from bench.books import measure_books
from bench.buckets import measure_buckets
from bench.cluster import measure_cluster
from bench.corpus import measure_corpus
from bench.crowd import measure_crowd
from bench.deliveries import measure_deliveries
from bench.detection import measure_detection
from bench.gallery import measure_gallery
from bench.growth import measure_growth
from bench.images import measure_images
from bench.indexing import measure_indexing
from bench.lists import measure_lists
from bench.masters import make_pages
from bench.memory import measure_memory
from bench.ocr import measure_ocr
from bench.scale import measure_scale
from bench.similar import measure_similar
from bench.soak import measure_soak
from bench.speed import measure_speed
from bench.stored import measure_stored
from bench.upgrade import measure_upgrade
from tests.harness.server import ROOT, SAMPLE_DATA

PARTS = [
    "tiles",
    "thumbnails",
    "memory",
    "stored",
    "indexing",
    "scale",
    "growth",
    "deliveries",
    "upgrade",
    "ocr",
    "books",
    "detection",
    "similar",
    "lists",
    "gallery",
    "corpus",
    "articles",
    "images",
    "buckets",
    "cluster",
    "crowd",
    "soak",
]


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=SAMPLE_DATA / "pages/book", help="scans of pages"
    )
    parser.add_argument("--pages", type=int, default=10, help="how many of them (default: 10)")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each server (default: 3)")
    parser.add_argument("--only", choices=PARTS, action="append", help="may be repeated")
    parser.add_argument(
        "--transcribed",
        type=Path,
        default=SAMPLE_DATA / "pages/ocr",
        help="scans with NAME.gt.txt and languages.json",
    )
    parser.add_argument(
        "--labelled",
        type=Path,
        default=SAMPLE_DATA / "pages/illustrations",
        help="scans with truth.json",
    )
    parser.add_argument(
        "--headings",
        type=Path,
        default=SAMPLE_DATA / "pages/headings",
        help="PAGE XML with truth.json",
    )
    options = parser.parse_args()
    if options.pages < 1 or options.rounds < 1:
        parser.error("--pages and --rounds must be at least 1")

    print("Making the masters, unless build/bench has them", file=sys.stderr)
    pages = make_pages(options.folder, options.pages)
    if not pages:
        parser.error(f"there are no images in {options.folder}: name a folder of scans")

    parts, targets = options.only or PARTS, []
    with tempfile.TemporaryDirectory(dir=ROOT / "build/bench") as folder:
        if "tiles" in parts or "thumbnails" in parts:
            targets += measure_speed(Path(folder), pages, options.rounds, parts)
        if "memory" in parts:
            targets += measure_memory(Path(folder), pages)
        if "stored" in parts:
            targets += measure_stored(Path(folder) / "stored", pages, options.rounds)
        if "indexing" in parts:
            targets += measure_indexing(Path(folder) / "indexing", pages, options.rounds)
        if "scale" in parts:
            targets += measure_scale()
        if "growth" in parts:
            targets += measure_growth(options.rounds)
        if "deliveries" in parts:
            targets += measure_deliveries(Path(folder) / "deliveries", options.rounds)
        if "upgrade" in parts:
            targets += measure_upgrade(options.rounds)
        if "ocr" in parts:
            targets += measure_ocr(Path(folder) / "ocr", options.transcribed)
        if "books" in parts:
            targets += measure_books()
        if "detection" in parts:
            large = sorted(options.folder.glob("*.*"))[: options.pages]
            targets += measure_detection(Path(folder) / "detection", options.labelled, large)
        if "similar" in parts:
            measure_similar(Path(folder) / "similar", options.labelled)
        if "lists" in parts:
            targets += measure_lists()
        if "gallery" in parts:
            targets += measure_gallery()
        if "corpus" in parts:
            targets += measure_corpus(Path(folder) / "corpus", options.transcribed, options.rounds)
        if "articles" in parts:
            targets += measure_articles(Path(folder) / "articles", options.headings)
        if "images" in parts:
            targets += measure_images(Path(folder) / "images", pages, options.rounds)
        if "buckets" in parts:
            targets += measure_buckets(Path(folder) / "buckets", pages, options.rounds)
        if "cluster" in parts:
            targets += measure_cluster(
                Path(folder) / "cluster", options.transcribed, options.rounds
            )
        if "crowd" in parts:
            targets += measure_crowd(Path(folder) / "crowd", pages, options.rounds)
        if "soak" in parts:
            targets += measure_soak(Path(folder) / "soak")
    print()
    for text, is_met in targets:
        print("met   " if is_met else "MISSED", text)
    return 0 if all(is_met for _, is_met in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
