"""Trains the model that finds headlines, and one without each fold of the labelled pages."""

import argparse
import json
import struct
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.neural_network import MLPClassifier

from scripts.headlines.pages import (
    FOLD_FOLDER,
    FOLDS,
    Share,
    Truth,
    fold_of,
    packs_of,
    put_journals,
    put_newspaper,
)
from tests.harness.library import Library
from tests.harness.server import ROOT, SAMPLE_DATA

WEIGHTS = ROOT / "indexer/articles/headlines/weights.bin"
NETWORKS, HIDDEN = 5, 16
TEXT, STARTS, CONTINUES = range(3)


def holds(box: Share, line: Share) -> bool:
    x, y = line["x"] + line["width"] / 2, line["y"] + line["height"] / 2
    return 0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"]


def label(lines: list[Any], truth: Truth) -> None:
    for line in lines:
        line["class"] = TEXT
    for source in {line["source"] for line in lines}:
        for box in truth[source]:
            inside = [
                line for line in lines if line["source"] == source and holds(box, line["box"])
            ]
            for place, line in enumerate(sorted(inside, key=lambda line: line["box"]["y"])):
                line["class"] = CONTINUES if place else STARTS


def gather(labelled: Path) -> list[Any]:
    library = Library(FOLD_FOLDER / "library", FOLD_FOLDER / "state")
    known = FOLD_FOLDER / "truth.json"
    if not known.exists():
        truth = put_newspaper(library, labelled, True) | put_newspaper(library, labelled, False)
        truth |= put_journals(library, range(1000, 1060), False)
        known.write_text(json.dumps(truth | put_journals(library, range(2000, 2012), True)))
    lines = []
    for pack in packs_of(library):
        own = [json.loads(line) for line in library.run("segment", pack, "--features").splitlines()]
        label(own, json.loads(known.read_text()))
        lines += own
    return sorted(lines, key=lambda line: (line["source"], line["line"]))


def train(lines: list[Any]) -> bytes:
    inputs = np.array([list(line["features"].values()) for line in lines])
    classes = np.array([line["class"] for line in lines])
    mean, scale = inputs.mean(0), np.maximum(inputs.std(0), 0.3)
    file = struct.pack("<4H", NETWORKS, inputs.shape[1], HIDDEN, 0)
    for seed in range(NETWORKS):
        network = MLPClassifier((HIDDEN,), alpha=4, solver="lbfgs", max_iter=150, random_state=seed)
        network.fit((inputs - mean) / scale, classes)
        (first, second), (first_bias, second_bias) = network.coefs_, network.intercepts_
        first = first / scale[:, None]
        for bias, weights in ((first_bias - mean @ first, first), (second_bias, second)):
            file += np.vstack([bias, weights]).T.astype("<f4").tobytes()
    return file


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/headlines/train", description=__doc__)
    parser.add_argument(
        "labelled",
        nargs="?",
        type=Path,
        default=SAMPLE_DATA / "pages/headings",
        help="PAGE XML with truth.json",
    )
    labelled = parser.parse_args().labelled
    # It is stopped early on purpose.
    warnings.filterwarnings("ignore", module="sklearn")
    lines = gather(labelled)
    for fold in range(FOLDS):
        seen = [
            line
            for line in lines
            if line["source"].startswith("journals/") or fold_of(line["source"], labelled) != fold
        ]
        (FOLD_FOLDER / f"without-{fold}.bin").write_bytes(train(seen))
    WEIGHTS.write_bytes(train(lines))


if __name__ == "__main__":
    main()
