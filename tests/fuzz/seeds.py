"""Writes a few valid inputs for each target into FOLDER/TARGET. They are all made here."""

import sys
import tempfile
import zipfile
from pathlib import Path

from tests.fuzz.description_seeds import DESCRIPTION_SEEDS
from tests.harness.embedding import KINDS, iptc, with_metadata, xmp
from tests.harness.library import Library, scan
from tests.harness.pictures import picture
from tests.harness.printing import alto, djvu, djvu_page, hocr, hocr_page, page_xml, typeset

LINES = typeset("The he-\nron ſtands 鷺")
TEXTS = [alto(LINES), hocr([hocr_page(LINES)]), djvu([djvu_page(LINES)]), page_xml(LINES)]
TABLE = 'source_metadata_id,ark,manifest_url\r\n1,"ark:/1/""a""",https://example.org/m.json\r\n'
PACKET = xmp(
    '<dc:title><rdf:Alt><rdf:li xml:lang="de">Mühle</rdf:li></rdf:Alt></dc:title>'
    "<exif:GPSLatitude>52,23.9N</exif:GPSLatitude>"
)
DATA_SETS = iptc({55: b"19140801", 90: b"K\xf6ln"})
seeds: dict[str, list[str | bytes]] = {
    **DESCRIPTION_SEEDS,
    "image_metadata": [
        with_metadata(picture(8, 8), kind, PACKET, DATA_SETS, {315: "A; B"}) for kind in KINDS
    ],
    "image_request": [
        "a%2Fb/full/max/0/default.jpg",
        "a/pct:1.5,2,30,40/^!200,300/!22.5/gray.png",
        "a/10,20,300,400/,150/90/bitonal.webp",
        "a/square/pct:50/0/color.tif",
        "a/info.json",
    ],
    "ocr_file": [
        *TEXTS,
        "one\n\n<image-desc>A map</image-desc>\f[[image: x]]",
        TEXTS[0].encode("utf-16"),
    ],
    "spreadsheet": [
        TABLE,
        TABLE.replace(",", ";").encode("utf-16"),
        "sep=|\n" + TABLE.replace(",", "|"),
    ],
    "search_query": ['heron "the grey ſea" mar*', "l'eau well-known „Straße“ 青鷺 NEAR(a b) -c"],
}

with tempfile.TemporaryDirectory() as temporary:
    library = Library(Path(temporary, "library"), Path(temporary, "state"))
    library.put("open/1.jpg", scan(1, (70, 20)))
    library.put("closed/1.jpg", scan(2, (20, 20)))
    library.put("closed/book.toml", 'access = "login"\nauthor = "A"')
    library.index(image_tile_size=64)
    files = library.tile_files()
    seeds["tile_file"] = [file.read_bytes() for file in files]
    seeds["tile_file"] += [zipfile.ZipFile(file).read("index") for file in files]
    with library.serve() as server:
        paths = ["collection", *(f"{book['id']}/manifest" for book in server.books().values())]
        seeds["manifest"] = [
            server.get(f"/presentation/{v}/{path}").body for v in "23" for path in paths
        ]

for target, inputs in seeds.items():
    (folder := Path(sys.argv[1], target)).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(inputs):
        (folder / f"seed{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
