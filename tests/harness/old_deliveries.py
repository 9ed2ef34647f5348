"""A library that the first release has read as other books than Platen does now."""

import io
from collections.abc import Mapping
from typing import Any

from PIL import Image

from tests.harness.library import Library, zipped
from tests.harness.mets import Division, Page, bag, mets, mods
from tests.harness.pictures import picture
from tests.harness.printing import alto, typeset

Size = tuple[int, int]
MASTER, COPY, THUMBNAIL = (120, 80), (90, 60), (48, 32)
LOGIN = 'access = "login"'
FORMATS: dict[str, tuple[str, dict[str, Any]]] = {
    "tif": ("TIFF", {"compression": "jpeg", "quality": 50}),
    "jpg": ("JPEG", {"quality": 50, "optimize": True}),
    "jp2": ("JPEG2000", {"irreversible": True, "quality_layers": [25]}),
    "pdf": ("PDF", {"resolution": 300, "quality": 50}),
}
TEXT = alto(typeset("The heron stood in the marsh\nand waited for the fog\nto lift at last"))


def encoded(pages: list[Image.Image], extension: str) -> bytes:
    out, (kind, options) = io.BytesIO(), FORMATS[extension]
    more = {"save_all": True, "append_images": pages[1:]} if pages[1:] else {}
    pages[0].save(out, kind, **options, **more)
    return out.getvalue()


def scan_of(page: str, size: Size) -> Image.Image:
    """Every form of the page with this name shows the same picture, and no other page does."""
    return picture(*MASTER, int.from_bytes(page.encode())).resize(size)


def scans(work: str, names: str, pattern: str, size: Size = MASTER) -> dict[str, bytes]:
    """One file for each character of `names`, which takes the place of {} in the pattern."""
    extension = pattern.rpartition(".")[2]
    return {pattern.format(n): encoded([scan_of(work + n, size)], extension) for n in names}


def texts(names: str, *patterns: str) -> dict[str, str]:
    return {pattern.format(name): TEXT for pattern in patterns for name in names}


def put_all(library: Library, folder: str, *parts: Mapping[str, bytes | str]) -> None:
    for files in parts:
        for path, content in files.items():
            library.put(f"{folder}/{path}", content)


def put_bag(library: Library, folder: str, masters: str = "cab", **more: str) -> None:
    """Its pages are c, a and b, in this order. `more` has the book.toml of each file group."""
    groups = {"MASTER": "{}.tif", "DEFAULT": "{}.jpg", "THUMBS": "{}.jpg", "FULLTEXT": "{}.xml"}
    payload: dict[str, bytes | str] = {
        **scans(folder, masters, "MASTER/{}.tif"),
        **scans(folder, "cab", "DEFAULT/{}.jpg", COPY),
        **scans(folder, "cab", "THUMBS/{}.jpg", THUMBNAIL),
        **texts("cab", "FULLTEXT/{}.xml", "DEFAULT/{}.xml"),
        **texts(masters, "MASTER/{}.xml"),
        **{f"{group}/book.toml": toml for group, toml in more.items()},
    }
    pages = []
    for name, label in zip("cab", ("i", "1", "2"), strict=True):
        files = {use: f"{use}/{pattern.format(name)}" for use, pattern in groups.items()}
        pages.append(Page({use: at for use, at in files.items() if at in payload}, label))
    chapters = [Division("chapter", "Preface", [1]), Division("chapter", "Herons", [2, 3])]
    logical = Division("monograph", parts=chapters)
    payload["mets.xml"] = mets(mods("Marsh birds", "1790"), pages, logical)
    put_all(library, folder, bag(payload))


def put_process(library: Library, folder: str, **more: str) -> None:
    """As Kitodo keeps it. `more` has the book.toml of each folder of images."""
    put_all(
        library,
        folder,
        scans(folder, "12", "images/scans_tif/0000000{}.tif"),
        scans(folder, "12", "images/scans_jpg/0000000{}.jpg", COPY),
        texts("12", "ocr/scans_alto/0000000{}.xml"),
        {f"images/{name}/book.toml": toml for name, toml in more.items()},
    )


def put_issue(library: Library, date: str, more: Mapping[str, str]) -> None:
    forms = (scans(date, "12", f"000{{}}.{extension}") for extension in ("tif", "jp2", "pdf"))
    folder = f"batch_xx_heron_ver01/data/sn00000001/00000000001/{date}01"
    put_all(library, folder, *forms, texts("12", "000{}.xml"), more)


def put_photographs(library: Library, folder: str, names: str, has_copies: bool = False) -> None:
    rows = "".join(f"photo_{name}.tif,View {name}\n" for name in names)
    masters = scans(folder, names, "tif/photo_{}.tif" if has_copies else "photo_{}.tif")
    copies = scans(folder, names if has_copies else "", "jpg/photo_{}.jpg", COPY)
    put_all(library, folder, masters, copies, {"metadata.csv": f"filename,title\n{rows}"})


def put_archive_items(library: Library) -> None:
    meta = "<metadata><identifier>{0}</identifier><title>{0}</title>{1}</metadata>"
    put_all(
        library,
        "Archive/ferries",
        scans("ferries", "abc", "ferry_{}.jpg"),
        scans("ferries", "abc", "ferry_{}_thumb.jpg", (24, 16)),
        {"ferries_meta.xml": meta.format("ferries", "<mediatype>image</mediatype>")},
    )
    lent = "<access-restricted-item>true</access-restricted-item>"
    leaves = zipped(scans("lent", "01", "lent_jp2/lent_000{}.jp2"))
    described = {"lent_meta.xml": meta.format("lent", lent)}
    put_all(library, "Archive/lent", {"lent_jp2.zip": leaves}, described)


def put_with_pdf(library: Library, folder: str, more: Mapping[str, str]) -> None:
    whole = encoded([scan_of(folder + name, MASTER) for name in "12"], "pdf")
    put_all(library, folder, scans(folder, "12", "{}.jpg"), {"whole.pdf": whole}, more)


def put_zips(library: Library) -> None:
    """Each was one book: a bag with copies of its pages, and a bag of two volumes."""
    pages = [Page({"MASTER": f"tif/{name}.tif", "DEFAULT": f"jpg/{name}.jpg"}) for name in "ba"]
    copies = scans("zipped", "ab", "tif/{}.tif") | scans("zipped", "ab", "jpg/{}.jpg", COPY)
    library.put("Bags/zipped.zip", zipped(bag({**copies, "mets.xml": mets(mods("Reeds"), pages)})))
    volumes = scans("first", "123", "First/{}.jpg") | scans("second", "1", "Second/{}.jpg")
    library.put("Bags/volumes.zip", zipped(bag(volumes)))


def put_bound_together(library: Library) -> None:
    """One folder, whose images two METS files share between them."""
    put_all(library, "Tracts", scans("tracts", "1234", "{}.jpg"))
    for title, names in (("Long", "123"), ("Short", "4")):
        pages = [Page({"DEFAULT": f"{name}.jpg"}) for name in names]
        library.put(f"Tracts/{title}_mets.xml", mets(mods(title), pages))


def put_trees(library: Library, folder: str) -> None:
    """Sorted by role first, and by book second."""
    for work in ("Atlas", "Bible"):
        masters = scans(folder + work, "1", f"masters/{work}/{{}}.tif")
        put_all(
            library, folder, masters, scans(folder + work, "1", f"access/{work}/{{}}.jpg", COPY)
        )


def put_books_with_tiles(library: Library) -> None:
    put_bag(library, "Bags/herbal")
    put_process(library, "Closed/4712", scans_tif=LOGIN)


def put_open_books(library: Library) -> None:
    put_zips(library)
    put_trees(library, "Trees")
    put_bound_together(library)
    put_bag(library, "Bags/few masters", masters="a")
    put_all(library, "Bags/few masters/data", scans("chart", "z", "MASTER/{}.tif"))
    put_process(library, "Kitodo/4711")
    put_issue(library, "19050302", {})
    put_photographs(library, "Photographs/Harbour", "abc")
    put_photographs(library, "Photographs/Plates", "ab", has_copies=True)
    put_archive_items(library)
    put_with_pdf(library, "Sermon", {})
    put_all(library, "$RECYCLE.BIN/S-1-5-21-1000", scans("bin", "12", "{}.jpg"))


def put_closed_books(library: Library) -> None:
    """Mostly, only one of the books that become one is closed."""
    put_bag(library, "Closed/copy", DEFAULT=LOGIN, MASTER='access = "open"')
    put_process(library, "Closed/4713", scans_jpg='access = "clickthrough"')
    put_process(library, "Closed/4714", scans_tif='access = "open"')
    library.put("Closed/4714/book.toml", LOGIN)
    put_issue(library, "19050303", {"0002.toml": LOGIN})
    put_photographs(library, "Closed/Portraits", "ab", has_copies=True)
    library.put("Closed/Portraits/jpg/book.toml", LOGIN)
    put_trees(library, "Closed/Trees")
    library.put("Closed/Trees/access/book.toml", LOGIN)
    put_photographs(library, "Closed/Family", "ab")
    library.put("Closed/Family/photo_a.toml", LOGIN)
    put_with_pdf(library, "Closed/Letter", {"whole.toml": LOGIN})
    put_process(library, "Vault/4715")
    put_photographs(library, "Vault/Patients", "ab")
    library.put("Vault/book.toml", LOGIN)
    put_all(library, "Vault/copies", scans("diary", "12", "{}.jpg", COPY))
    put_all(library, "Closed/Diary", scans("diary", "12", "tif/{}.tif"))


def leave_the_vault(library: Library) -> None:
    """The books stay closed, although no file says so any more."""
    (library / "Vault/book.toml").unlink()
    (library / "Vault/copies").rename(library / "Closed/Diary/jpg")
    (library / "Vault").rename(library / "Moved")
