"""How the labelled books are dealt out for cross-validation."""

from typing import Any

from tests.harness.server import ROOT

FOLDS = 3
FOLD_FOLDER = ROOT / "build/detector"


def fold_of_pages(truth: dict[str, Any]) -> dict[str, int]:
    books = sorted({page["book"] for page in truth.values()})
    return {name: books.index(page["book"]) % FOLDS for name, page in sorted(truth.items())}
