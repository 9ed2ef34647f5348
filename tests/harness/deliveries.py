"""Small deliveries in the layouts of libraries, each as its files by their paths."""

import io
from collections.abc import Iterable
from typing import Any

from PIL import Image

from tests.harness.mets import Division, Page, mets, mods
from tests.harness.pictures import picture
from tests.harness.printing import alto, typeset

Files = dict[str, bytes | str]
MASTER_SIZE = (360, 480)
FORMATS = {"tif": "TIFF", "jpg": "JPEG", "jp2": "JPEG2000", "png": "PNG", "pdf": "PDF"}


def form_of(seed: int, extension: str = "tif", shrink: int = 1) -> bytes:
    """One picture for each seed, in any format and size."""
    image = picture(*MASTER_SIZE, seed)
    out = io.BytesIO()
    size = (image.width // shrink, image.height // shrink)
    image.resize(size, Image.Resampling.LANCZOS).save(out, FORMATS[extension])
    return out.getvalue()


def pdf_of(seeds: Iterable[int]) -> bytes:
    first, *others = (picture(*MASTER_SIZE, seed) for seed in seeds)
    out = io.BytesIO()
    first.save(out, "PDF", save_all=True, append_images=others)
    return out.getvalue()


def text_of(words: str) -> str:
    return alto(typeset(words))


def marsh_birds(seed: int = 0, title: str = "Marsh birds") -> Files:
    """A METS whose pages c, a and b come in three sizes, with their text and two chapters."""
    files: Files = {}
    pages = []
    for number, (name, label) in enumerate(zip("cab", ("i", "1", "2"), strict=True), seed):
        places = {
            "THUMBS": f"thumbs/{name}.jpg",
            "DEFAULT": f"screen/{name}.jpg",
            "LOCAL": f"vault/{name}.tif",
            "FULLTEXT": f"read/{name}.xml",
        }
        contents = form_of(number, "jpg", 6), form_of(number, "jpg", 2), form_of(number)
        files |= dict(zip(places.values(), (*contents, text_of(f"heron {name}")), strict=True))
        pages.append(Page(places, label))
    chapters = [
        Division("chapter", "Herons", [1, 2], parts=[Division("section", "Nests", [2])]),
        Division("chapter", "Cranes", [3]),
    ]
    record = mods(title, "1790", "Roy, Anna")
    return files | {"mets.xml": mets(record, pages, Division("monograph", parts=chapters))}


def newspaper_issue(seed: int, pages: int = 2) -> Files:
    """As NDNP has it, but without its METS."""
    files: Files = {}
    for number in range(1, pages + 1):
        files |= {f"{number:04}.{kind}": form_of(seed + number, kind) for kind in ("tif", "jp2")}
        files |= {f"{number:04}.pdf": form_of(seed + number, "pdf")}
        files |= {f"{number:04}.xml": text_of(f"news {number}")}
    return files


def photographs(count: int, seed: int = 0) -> Files:
    rows = "".join(f"p{number}.jpg,View {number},{1900 + number}\n" for number in range(count))
    files: Files = {f"p{number}.jpg": form_of(seed + number, "jpg", 2) for number in range(count)}
    return files | {"metadata.csv": "Filename,Title,Date\n" + rows}


def sources(book: dict[str, Any], folder: str = "") -> list[str]:
    """Of a book's pages, without the folder's path."""
    return [page["source"].removeprefix(f"{folder}/") for page in book["pages"]]


def causes(notes: Iterable[dict[str, str]]) -> str:
    return "\n".join(f"{note['source']}: {note['cause']}" for note in notes)


def field(book: dict[str, Any], name: str) -> tuple[str, str] | None:
    """Its first value and its origin, as `platen check` reports them."""
    found = (each for each in book["fields"] if each["name"] == name and each["values"])
    return next(((each["values"][0]["text"], each["from"]) for each in found), None)
