"""Libraries of pages whose headlines are known, for training and for measuring."""

import json
import random
from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image

from tests.harness import journal
from tests.harness.archive_item import hocr_of
from tests.harness.library import Library
from tests.harness.printing import hocr
from tests.harness.server import ROOT

Share = dict[str, float]  # x, y, width, height
Truth = dict[str, list[Share]]  # By the pages' sources.

FOLDS = 5
FOLD_FOLDER = ROOT / "build/headlines"


def fold_of(source: str, labelled: Path) -> int:
    """Pages of one year may be of one issue, so they stay together."""
    years = sorted({file.name.split("_")[0] for file in labelled.glob("*.xml")})
    return years.index(Path(source).name.split("_")[0]) % FOLDS


def without_regions(page: ElementTree.Element) -> None:
    """Leaves the lines in their order, and the separators."""
    regions = page.findall("{*}TextRegion")
    for region in regions[1:]:
        regions[0].extend(region.findall("{*}TextLine"))
        page.remove(region)


def put_newspaper(library: Library, labelled: Path, has_regions: bool) -> Truth:
    """Each page is a book, with a blank image."""
    truth: Truth = {}
    for name, headings in json.loads((labelled / "truth.json").read_text()).items():
        tree = ElementTree.parse(labelled / name)
        page = tree.find("{*}Page")
        assert page is not None
        if not has_regions:
            without_regions(page)
        path = f"{'regions' if has_regions else 'lines'}/{Path(name).stem}/{Path(name).stem}"
        tree.write(library.put(f"{path}.xml", ""), "utf-8")
        size = int(page.attrib["imageWidth"]), int(page.attrib["imageHeight"])
        Image.new("1", size, 1).save(library / f"{path}.png")
        truth[f"{path}.png"] = headings
    return truth


def shares_of(sheet: journal.Sheet) -> list[Share]:
    width, height = journal.SIZE
    return [
        {
            "x": left / width,
            "y": top / height,
            "width": (right - left) / width,
            "height": (bottom - top) / height,
        }
        for left, top, right, bottom in sheet.headlines
    ]


def put_journals(library: Library, seeds: Iterable[int], is_printed: bool) -> Truth:
    """Printed ones are left to Tesseract. The others have a blank image, and hOCR."""
    truth: Truth = {}
    for seed in seeds:
        dice = random.Random(seed)
        volume = journal.Journal(seed, journal.Style.drawn(dice), issues=1, works=7)
        has_blocks, has_rules = dice.random() < 0.6, dice.random() < 0.7
        for number, sheet in enumerate(volume.sheets):
            if sheet.type != "content":
                continue
            path = f"journals/{seed}/{number}"
            image = sheet.image() if is_printed else Image.new("1", journal.SIZE, 1)
            image.save(library.put(f"{path}.png", ""))
            if not has_rules:
                sheet.rules.clear()
            if not is_printed:
                library.put(f"{path}.hocr", hocr([hocr_of(sheet, has_blocks=has_blocks)]))
            truth[f"{path}.png"] = shares_of(sheet)
    return truth


def packs_of(library: Library) -> dict[Path, list[str]]:
    """Indexes its text, and gives each pack's folder with the sources of its pages."""
    library.run("index", library.folder, "--steps", "text", text_sources="supplied,tesseract")
    return {
        file.parent: [page["source"] for page in json.loads(file.read_text())["pages"]]
        for file in sorted(library.state.glob("packs/*/manifest.json"))
    }


def holds(box: Share, line: Share) -> bool:
    """Whether the middle of the line is in the box."""
    x, y = line["x"] + line["width"] / 2, line["y"] + line["height"] / 2
    return 0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"]
