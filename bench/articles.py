"""How well headlines and works are found, on real newspaper pages and on a generated journal."""

import json
import random
from pathlib import Path
from typing import Any

from rapidfuzz import fuzz

from bench.detection import Score
from bench.ratios import Target
from scripts.headlines.pages import (
    FOLD_FOLDER,
    Share,
    fold_of,
    holds,
    packs_of,
    put_newspaper,
    shares_of,
)
from tests.harness.gallery import overlap
from tests.harness.journal import Journal, Style
from tests.harness.library import Library

LEAST_F1 = 0.8
JOURNALS = range(6)


def segmented(library: Library, pack: Path, *flags: object) -> Any:
    library.run("segment", pack, *flags)
    return json.loads((pack / "segmentation/default.json").read_text())


def count(score: Score, found: list[Any], truth: list[Share], is_strict: bool = False) -> None:
    """A heading is right if its middle is in a labelled one; or strictly, if their IoU is 0.5."""
    left = list(truth)
    for box in (heading["box"] for heading in found):
        same = [
            each for each in left if (overlap(box, each) >= 0.5 if is_strict else holds(each, box))
        ]
        if same:
            left.remove(same[0])
            score.right += 1
        else:
            score.wrong += 1
    score.missed += len(left)


def measure_newspaper(folder: Path, labelled: Path, has_regions: bool) -> Target:
    name = "with their regions" if has_regions else "from lines and separators alone"
    if not (FOLD_FOLDER / "without-0.bin").exists():
        return f"Headings {name}: not measured until scripts/headlines/train has run", False
    library = Library(folder / "library", folder / "state")
    truth = put_newspaper(library, labelled, has_regions)
    seen, unseen, strict = Score(), Score(), Score()
    for pack, (source,) in packs_of(library).items():
        model = FOLD_FOLDER / f"without-{fold_of(source, labelled)}.bin"
        count(seen, segmented(library, pack)["headings"], truth[source])
        found = segmented(library, pack, "--model", model)["headings"]
        count(unseen, found, truth[source])
        count(strict, found, truth[source], is_strict=True)
    print(f"Headings {name}, on unseen pages, with an IoU of 0.5: {strict}")
    print(f"Headings {name}, on the pages that it has learned from: {seen}")
    return f"Headings {name}, on unseen pages: {unseen}, target {LEAST_F1}", unseen.f1 >= LEAST_F1


def measure_journals(folder: Path) -> Target:
    """Each in a style of its own, printed, and read by Tesseract."""
    library = Library(folder / "library", folder / "state")
    journals = {seed: Journal(seed, Style.drawn(random.Random(seed))) for seed in JOURNALS}
    for seed, journal in journals.items():
        for number, sheet in enumerate(journal.sheets):
            sheet.image().save(library.put(f"{seed}/{number}.png", ""))
    library.index(text_sources="tesseract", illustrations_detect="true", packs_tiles="false")
    headings, works = Score(), Score()
    issues, plates, types, numbers = [], [], [], []
    for file in library.state.glob("packs/*/manifest.json"):
        manifest = json.loads(file.read_text())
        found = json.loads((file.parent / "segmentation/articles.json").read_text())
        journal = journals[int(manifest["book"]["path"])]
        for page, sheet in zip(manifest["pages"], journal.sheets, strict=True):
            count(
                headings,
                [each for each in found["headings"] if each["page"] == page["index"]],
                shares_of(sheet),
            )
            types.append(page["type"] == sheet.type)
            numbers.append(page["label"] == sheet.number)
        issues.append(len(found["issues"]) == len(journal.datelines))
        right = 0
        for work in journal.works:
            same = [
                each
                for each in found["works"]
                if (each["first_page"], each["last_page"]) == (work.first_page, work.last_page)
                and fuzz.ratio(each["title"], work.title) > 80
                and fuzz.ratio(each["text"], "\n".join(work.lines)) > 90
            ]
            right += bool(same)
            shown = [image["page"] for each in same for image in each["images"]]
            plates += [plate in shown for plate in work.plates]
        works.right += right
        works.missed += len(journal.works) - right
        works.wrong += len(found["works"]) - right
    print(f"Generated journals, works with their title, pages and text: {works}")
    for name, checks in (
        ("issue counts", issues),
        ("plates", plates),
        ("page types", types),
        ("page numbers", numbers),
    ):
        print(f"Generated journals, {name}: {sum(checks)} of {len(checks)} right")
    return f"Headings of generated journals: {headings}, target {LEAST_F1}", headings.f1 >= LEAST_F1


def measure_articles(folder: Path, labelled: Path) -> list[Target]:
    return [
        measure_newspaper(folder / "regions", labelled, True),
        measure_newspaper(folder / "lines", labelled, False),
        measure_journals(folder / "journals"),
    ]
