"""How well and how fast the built-in detector finds illustrations."""

import json
import shutil
import time
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw

from bench.ratios import Target
from scripts.detector.folds import FOLD_FOLDER, FOLDS, fold_of_pages
from tests.harness.gallery import DETECT, gallery_of, overlap
from tests.harness.library import Library
from tests.harness.server import ROOT

MISSES = ROOT / "build/bench/misses"
Found = dict[str, list[Any]]  # Items of the gallery, by the names of their images.


@dataclass
class Score:
    right: int = 0
    wrong: int = 0
    missed: int = 0
    flawed_pages: list[str] = field(default_factory=list)

    @property
    def f1(self) -> float:
        return 2 * self.right / max(2 * self.right + self.wrong + self.missed, 1)

    def __str__(self) -> str:
        return f"F1 {self.f1:.3f} ({self.right} right, {self.wrong} wrong, {self.missed} missed)"


def score_of(found: Found, truth: dict[str, Any]) -> Score:
    score = Score()
    for name, items in found.items():
        left = [box for box in truth[name]["boxes"] if box["kind"] == "illustration"]
        wrong_before = score.wrong
        for box in (item["bbox"] for item in items if item["gallery_quality"] >= 0.4):
            overlaps = [overlap(box, each) for each in left]
            if max(overlaps, default=0) >= 0.5:
                left.pop(overlaps.index(max(overlaps)))
                score.right += 1
            else:
                score.wrong += 1
        score.missed += len(left)
        if left or score.wrong > wrong_before:
            score.flawed_pages.append(name)
    return score


def detect(folder: Path, images: list[Path], weights: Path | str = "") -> tuple[Found, float]:
    """Also the seconds that a page takes on one core."""
    library = Library(folder / "library", folder / "state")
    for image in images:
        shutil.copy(image, library.folder)
    start = time.perf_counter()
    settings: dict[str, Any] = DETECT | {"illustrations_weights": weights}
    library.run("index", library.folder, "--steps", "illustrations", index_workers=1, **settings)
    seconds = (time.perf_counter() - start) / len(images)
    with library.serve() as server:
        names = {page["id"]: page["source"] for page in server.books()[""]["pages"]}
        found: Found = {name: [] for name in names.values()}
        for item in gallery_of(server):
            found[names[item["pageId"]]].append(item)
    return found, seconds


def binarised(folder: Path, images: list[Path]) -> list[Path]:
    """At three quarters of the paper's grey."""
    folder.mkdir(parents=True)
    for image in images:
        grey = Image.open(image).convert("L")
        middle = grey.crop(
            (grey.width // 6, grey.height // 6, grey.width * 5 // 6, grey.height * 5 // 6)
        )
        paper = sorted(middle.resize((100, 100), Image.Resampling.NEAREST).tobytes())[8500]
        grey.point([255 * (value > 0.75 * paper) for value in range(256)]).save(
            folder / image.name, "PNG"
        )
    return [folder / image.name for image in images]


def draw_misses(scans: Path, score: Score, found: Found, truth: dict[str, Any]) -> None:
    shutil.rmtree(MISSES, ignore_errors=True)
    MISSES.mkdir(parents=True)
    for name in score.flawed_pages:
        image = Image.open(scans / name).convert("RGB")
        boxes = [(box, "green") for box in truth[name]["boxes"] if box["kind"] == "illustration"]
        boxes += [
            (item["bbox"], "red" if item["gallery_quality"] >= 0.4 else "blue")
            for item in found[name]
        ]
        for box, colour in boxes:
            left, top = box["x"] * image.width, box["y"] * image.height
            corners = (
                left,
                top,
                left + box["width"] * image.width,
                top + box["height"] * image.height,
            )
            ImageDraw.Draw(image).rectangle(corners, outline=colour, width=7)
        image.save(MISSES / name)


def measure_detection(folder: Path, scans: Path, large_pages: list[Path]) -> list[Target]:
    truth = json.loads((scans / "truth.json").read_text())
    found, seconds = detect(folder / "all", [scans / name for name in truth])
    print(f"On the pages that it has learned from: {score_of(found, truth)}")
    slowest = max(seconds, detect(folder / "large", large_pages)[1])
    targets = [
        (
            f"A page on one core: {seconds:.2f} s, a large one {slowest:.2f} s, target 0.5 s",
            slowest < 0.5,
        )
    ]

    weights = [FOLD_FOLDER / f"without-{fold}.bin" for fold in range(FOLDS)]
    if not all(file.exists() for file in weights):
        return [
            *targets,
            ("Unseen books: not measured until scripts/detector/train has run", False),
        ]
    folds = defaultdict(list)
    for name, fold in fold_of_pages(truth).items():
        folds[fold].append(scans / name)
    unseen: Found = {}
    unseen_binarised: Found = {}
    for fold, images in folds.items():
        unseen |= detect(folder / f"fold-{fold}", images, weights[fold])[0]
        copies = binarised(folder / f"copies-{fold}", images)
        unseen_binarised |= detect(folder / f"binarised-{fold}", copies, weights[fold])[0]
    print(f"On unseen books, binarised: {score_of(unseen_binarised, truth)}")
    score = score_of(unseen, truth)
    draw_misses(scans, score, unseen, truth)
    return [*targets, (f"On unseen books: {score}, target 0.85", score.f1 >= 0.85)]
