"""Trains the built-in detector: once without each fold of the books, and once on all of them."""

import argparse
import json
import multiprocessing
import os
import random
from pathlib import Path

import cv2
import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from scripts.detector.folds import FOLD_FOLDER, FOLDS, fold_of_pages
from scripts.detector.network import Network
from scripts.detector.samples import sample
from scripts.detector.scans import load_scans
from scripts.detector.stock import Stock
from tests.harness.server import ROOT, SAMPLE_DATA

BATCH = 6


def loss_of(logits: torch.Tensor, wanted: torch.Tensor) -> torch.Tensor:
    inside, picture = wanted[:, 0], wanted[:, 1]
    found = logits[:, 0].sigmoid()
    # Overlap counts page by page, so that a small picture weighs as much as a large one.
    overlap = (2 * (found * inside).sum((1, 2)) + 30) / ((found + inside).sum((1, 2)) + 30)
    share = picture / inside.clamp(min=1e-3)
    weight = inside * (3 - 2 * share)  # Ornaments are small.
    kind = cross_entropy(logits[:, 1], 0.02 + 0.96 * share, weight)
    return cross_entropy(logits[:, 0], inside) + 0.3 * (1 - overlap.mean()) + 0.7 * kind


def train(folder: Path, names: list[str], steps: int, target: Path) -> None:
    random.seed(0)
    np.random.seed(0)
    torch.manual_seed(0)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    stock = Stock(load_scans(folder, names))
    network = Network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, steps, pct_start=0.1)
    recent = 0.0
    for step in range(1, steps + 1):
        batch = zip(*(sample(stock) for _ in range(BATCH)), strict=True)
        pages, wanted = (torch.from_numpy(np.stack(each)) for each in batch)
        with torch.autocast("cpu", torch.bfloat16):
            logits = network(pages[:, None])
        loss = loss_of(logits.float(), wanted)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        recent += loss.item() / 200
        if step % 200 == 0:
            print(f"{target.name}: step {step} of {steps}, loss {recent:.3f}", flush=True)
            recent = 0
    target.write_bytes(network.as_file())


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/detector/train", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=SAMPLE_DATA / "pages/illustrations")
    parser.add_argument("--steps", type=int, default=5000)
    options = parser.parse_args()
    folds = fold_of_pages(json.loads((options.folder / "truth.json").read_text()))
    FOLD_FOLDER.mkdir(parents=True, exist_ok=True)
    targets = [FOLD_FOLDER / f"without-{fold}.bin" for fold in range(FOLDS)]
    targets.append(ROOT / "indexer/illustrations/builtin/weights.bin")
    runs = [
        (options.folder, [name for name in folds if folds[name] != left_out], options.steps, target)
        for left_out, target in enumerate(targets)
    ]
    # Otherwise the allocator returns every large tensor to the system, and training is slower.
    os.environ.update(MALLOC_TRIM_THRESHOLD_=str(1 << 32), MALLOC_MMAP_THRESHOLD_=str(1 << 30))
    with multiprocessing.get_context("spawn").Pool(min(os.cpu_count() or 1, len(runs))) as pool:
        pool.starmap(train, runs, chunksize=1)


if __name__ == "__main__":
    main()
