"""Trains the model that finds headlines, and one without each fold of the labelled pages."""

import argparse
import json
import struct
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.ensemble import GradientBoostingClassifier
from sklearn.neural_network import MLPClassifier

from scripts.headlines.pages import (
    FOLD_FOLDER,
    FOLDS,
    Truth,
    fold_of,
    holds,
    packs_of,
    put_journals,
    put_newspaper,
)
from tests.harness.library import Library
from tests.harness.server import ROOT, SAMPLE_DATA

WEIGHTS = ROOT / "indexer/articles/headlines/weights.bin"
NETWORKS, HIDDEN = 4, 16
ROUNDS, DEPTH, RATE = 150, 4, 0.08
TEXT, STARTS, CONTINUES, FOLLOWS = range(4)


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
    headed = {(line["source"], line["line"]) for line in lines if line["class"] != TEXT}
    for line in lines:
        if line["class"] == TEXT and (line["source"], line["above"]) in headed:
            line["class"] = FOLLOWS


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


def flattened(tree: Any) -> list[float]:
    """As a full tree, level by level. A leaf that comes early stands for all below it."""
    numbers, nodes = [], [0]
    for _ in range(DEPTH):
        numbers += [
            value for node in nodes for value in (max(tree.feature[node], 0), tree.threshold[node])
        ]
        children = [(tree.children_left[node], tree.children_right[node]) for node in nodes]
        nodes = [
            node if child < 0 else child
            for node, pair in zip(nodes, children, strict=True)
            for child in pair
        ]
    return numbers + [RATE * tree.value[node].item() for node in nodes]


def train(lines: list[Any]) -> bytes:
    inputs = np.array([list(line["features"].values()) for line in lines])
    classes = np.array([line["class"] for line in lines])
    mean, scale = inputs.mean(0), np.maximum(inputs.std(0), 0.3)
    file = struct.pack("<4H", NETWORKS, inputs.shape[1], HIDDEN, 4 * ROUNDS)
    for seed in range(NETWORKS):
        network = MLPClassifier(
            (HIDDEN,), alpha=12, solver="lbfgs", max_iter=100, random_state=seed
        )
        network.fit((inputs - mean) / scale, classes)
        (first, second), (first_bias, second_bias) = network.coefs_, network.intercepts_
        first = first / scale[:, None]
        for bias, weights in ((first_bias - mean @ first, first), (second_bias, second)):
            file += np.vstack([bias, weights]).T.astype("<f4").tobytes()
    forest = GradientBoostingClassifier(
        n_estimators=ROUNDS,
        max_depth=DEPTH,
        learning_rate=RATE,
        max_features=0.2,
        subsample=0.7,
        min_samples_leaf=10,
        init="zero",
        random_state=0,
    )
    trees = forest.fit(inputs, classes).estimators_.flat
    return file + np.array([flattened(each.tree_) for each in trees], "<f4").tobytes()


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
    sources = {line["source"] for line in lines if not line["source"].startswith("journals/")}
    folds = {source: fold_of(source, labelled) for source in sources}
    sets = {
        FOLD_FOLDER / f"without-{fold}.bin": [
            line for line in lines if folds.get(line["source"]) != fold
        ]
        for fold in range(FOLDS)
    } | {WEIGHTS: lines}
    with ProcessPoolExecutor() as pool:
        for file, model in zip(sets, pool.map(train, sets.values()), strict=True):
            file.write_bytes(model)


if __name__ == "__main__":
    main()
