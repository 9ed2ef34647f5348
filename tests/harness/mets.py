"""Writes METS files and BagIt bags as digitisation workflows do."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from xml.sax.saxutils import escape, quoteattr

TYPES = {"tif": "image/tiff", "jpg": "image/jpeg", "jp2": "image/jp2", "png": "image/png"}


@dataclass
class Page:
    files: Mapping[str, str]  # Each file's place, by the USE of its group.
    label: str = ""


@dataclass
class Division:
    """A part of the logical map. Pages count from 1."""

    kind: str
    label: str = ""
    pages: Sequence[int] = ()  # Tied to it by the structLink, as Goobi and Kitodo do.
    areas: Sequence[tuple[int, str]] = ()  # Ids in a page's ALTO file, as docWorks writes them.
    parts: Sequence["Division"] = field(default_factory=list)
    pointer: str = ""  # Another METS file: the anchor of a volume, or a volume of an anchor.
    is_described: bool = False  # Whether the record is about this division.


def mods(title: str, date: str = "", creator: str = "", more: str = "") -> str:
    name = f"<mods:name><mods:displayForm>{escape(creator)}</mods:displayForm></mods:name>"
    origin = f"<mods:originInfo><mods:dateIssued>{date}</mods:dateIssued></mods:originInfo>"
    return (
        '<mets:mdWrap MDTYPE="MODS"><mets:xmlData><mods:mods>'
        f"<mods:titleInfo><mods:title>{escape(title)}</mods:title></mods:titleInfo>"
        f"{name if creator else ''}{origin if date else ''}{more}"
        "</mods:mods></mets:xmlData></mets:mdWrap>"
    )


def dublin_core(**elements: str) -> str:
    inside = "".join(f"<dc:{name}>{escape(text)}</dc:{name}>" for name, text in elements.items())
    return f'<mets:mdWrap MDTYPE="DC"><mets:xmlData>{inside}</mets:xmlData></mets:mdWrap>'


def file_section(pages: Sequence[Page], checksums: Mapping[str, str]) -> Iterable[str]:
    yield "<mets:fileSec>"
    for use in dict.fromkeys(use for page in pages for use in page.files):
        yield f"<mets:fileGrp USE={quoteattr(use)}>"
        for number, page in enumerate(pages, 1):
            if place := page.files.get(use):
                kind = TYPES.get(place.rpartition(".")[2].lower(), "text/xml")
                digest = checksums.get(place)
                fixity = f' CHECKSUMTYPE="MD5" CHECKSUM="{digest}"' if digest else ""
                yield (
                    f'<mets:file ID="{use}_{number}" MIMETYPE="{kind}"{fixity}>'
                    f'<mets:FLocat LOCTYPE="URL" xlink:href={quoteattr(place)}/></mets:file>'
                )
        yield "</mets:fileGrp>"
    yield "</mets:fileSec>"


def physical_map(pages: Sequence[Page]) -> Iterable[str]:
    yield '<mets:structMap TYPE="PHYSICAL"><mets:div ID="PHYS_0" TYPE="physSequence">'
    for number, page in enumerate(pages, 1):
        label = f" ORDERLABEL={quoteattr(page.label)}" if page.label else ""
        pointers = "".join(f'<mets:fptr FILEID="{use}_{number}"/>' for use in page.files)
        yield f'<mets:div ID="PHYS_{number}" TYPE="page" ORDER="{number}"{label}>{pointers}'
        yield "</mets:div>"
    yield "</mets:div></mets:structMap>"


def logical_map(top: Division) -> Iterable[str]:
    links: list[tuple[str, int]] = []
    numbers = count()

    def lines_of(division: Division, is_described: bool) -> Iterable[str]:
        name = f"LOG_{next(numbers)}"
        label = f" LABEL={quoteattr(division.label)}" if division.label else ""
        record = ' DMDID="DMD"' if is_described else ""
        yield f'<mets:div ID="{name}" TYPE="{division.kind}"{label}{record}>'
        if division.pointer:
            yield f'<mets:mptr LOCTYPE="URL" xlink:href={quoteattr(division.pointer)}/>'
        for page, block in division.areas:
            area = f'<mets:area BETYPE="IDREF" FILEID="FULLTEXT_{page}" BEGIN="{block}"/>'
            yield f"<mets:fptr>{area}</mets:fptr>"
        links.extend((name, page) for page in division.pages)
        for part in division.parts:
            yield from lines_of(part, part.is_described)
        yield "</mets:div>"

    yield '<mets:structMap TYPE="LOGICAL">'
    yield from lines_of(top, not any(part.is_described for part in top.parts))
    yield "</mets:structMap><mets:structLink>"
    for name, page in links:
        yield f'<mets:smLink xlink:from="{name}" xlink:to="PHYS_{page}"/>'
    yield "</mets:structLink>"


def mets(
    record: str,
    pages: Sequence[Page] = (),
    logical: Division | None = None,
    checksums: Mapping[str, str] | None = None,
) -> str:
    """`record` is what `mods` or `dublin_core` returns. ALTO files go in the group FULLTEXT."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<mets:mets xmlns:mets="http://www.loc.gov/METS/" xmlns:mods="http://www.loc.gov/mods/v3"',
        ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xlink="http://www.w3.org/1999/xlink">',
        f'<mets:dmdSec ID="DMD">{record}</mets:dmdSec>',
        *(file_section(pages, checksums or {}) if pages else ()),
        *(physical_map(pages) if pages else ()),
        *logical_map(logical or Division("monograph")),
        "</mets:mets>",
    ]
    return "\n".join(lines)


def bag(payload: Mapping[str, bytes | str], info: str = "") -> dict[str, bytes]:
    """The files of a bag, by their paths in it."""
    files = {
        f"data/{path}": content.encode() if isinstance(content, str) else content
        for path, content in payload.items()
    }
    manifest = "".join(f"{hashlib.sha256(data).hexdigest()}  {at}\n" for at, data in files.items())
    return files | {
        "bagit.txt": b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
        "bag-info.txt": info.encode(),
        "manifest-sha256.txt": manifest.encode(),
    }
