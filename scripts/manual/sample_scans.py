"""Draws the three books of docs/tutorial.md into a new folder: images, a PDF and a ZIP."""

import sys
import zipfile
from pathlib import Path

from scripts.demo_book import make_book
from tests.harness.journal import Journal, Style
from tests.harness.plates import LOWER, UPPER, plate


def write_journal(file: Path) -> None:
    first, *others = (sheet.image() for sheet in Journal(7, Style(), issues=1, works=5).sheets)
    first.save(file, save_all=True, append_images=others, resolution=200, title=None)


def write_views(file: Path) -> None:
    with zipfile.ZipFile(file, "w") as archive:
        for number, pictures in enumerate([{UPPER: 1}, {LOWER: 2}, {UPPER: 3}], 1):
            archive.writestr(f"{number}.jpg", plate(pictures))


def make_scans(library: Path) -> None:
    if library.exists():
        sys.exit(f"{library} exists already: name a new folder.")
    make_book(library / "Books")
    write_views(library / "Books/River Views.zip")
    (library / "Journals").mkdir()
    write_journal(library / "Journals/heron-1860.pdf")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Name the folder to make.")
    make_scans(Path(sys.argv[1]))
