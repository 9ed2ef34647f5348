"""Lays a journal out as the Internet Archive does."""

import io
from collections.abc import Callable
from pathlib import Path

from tests.harness.journal import SIZE, Journal, Sheet
from tests.harness.library import zipped
from tests.harness.printing import Word, djvu, djvu_page, hocr, hocr_page

META = "<metadata><identifier>heron</identifier><title>The Heron</title></metadata>"


def hocr_of(
    sheet: Sheet, name: str = "", has_blocks: bool = True, read: Callable[[str], str] = str
) -> str:
    """One page. `read` gives what the OCR has made of a word."""
    blocks = sheet.blocks if has_blocks else [sheet.lines]
    misread = [[[Word(read(w.text), w.box) for w in line] for line in block] for block in blocks]
    return hocr_page([], name, SIZE, misread, sheet.rules)


def write_item(folder: Path, journal: Journal, read: Callable[[str], str] = str) -> None:
    """The hOCR is as `read` has it, and the DjVu XML is right. The scandata numbers no page."""
    folder.mkdir(parents=True, exist_ok=True)
    names = [f"heron_{number:04}" for number in range(len(journal.sheets))]
    pages = list(zip(names, journal.sheets, strict=True))
    scans = {}
    for name, sheet in pages:
        out = io.BytesIO()
        sheet.image().save(out, "JPEG2000", irreversible=True, quality_layers=[12])
        scans[f"heron_jp2/{name}.jp2"] = out.getvalue()
    (folder / "heron_jp2.zip").write_bytes(zipped(scans))
    (folder / "heron_meta.xml").write_text(META)
    (folder / "heron_hocr.html").write_text(
        hocr(hocr_of(sheet, f"{name}.jp2", read=read) for name, sheet in pages)
    )
    (folder / "heron_djvu.xml").write_text(
        djvu(djvu_page(sheet.lines, f"{name}.djvu", SIZE) for name, sheet in pages)
    )
    leaves = "".join(
        f'<page leafNum="{number}"><pageType>Normal</pageType></page>'
        for number in range(len(pages))
    )
    (folder / "heron_scandata.xml").write_text(
        f"<book><bookData><dpi>200</dpi></bookData><pageData>{leaves}</pageData></book>"
    )
