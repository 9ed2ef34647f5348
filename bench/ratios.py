"""Runs rivals by turns, and reports how they compare."""

import statistics
from collections.abc import Callable, Mapping

Target = tuple[str, bool]  # What was measured against what, and whether it is met.


def by_turns(rivals: Mapping[str, Callable[[], float]], rounds: int) -> dict[str, list[float]]:
    """Each rival's figure in each round. The order changes from round to round."""
    figures: dict[str, list[float]] = {name: [] for name in rivals}
    for number in range(rounds):
        for name in sorted(rivals, reverse=number % 2 == 1):
            figures[name].append(rivals[name]())
    return figures


def table_head() -> None:
    print("\n| Work | Peer | Ratio (range) | Target | Platen /s | Peer /s |")
    print("|---|---|---|---|---|---|")


def compare(work: str, peer: str, ours: list[float], theirs: list[float], least: float) -> Target:
    """Prints a row of the table."""
    ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
    ratio = statistics.median(ratios)
    rates = " | ".join(f"{statistics.median(each):,.1f}" for each in (ours, theirs))
    spread = f"{ratio:.2f}x ({min(ratios):.2f}-{max(ratios):.2f})"
    print(f"| {work} | {peer} | {spread} | {least}x | {rates} |", flush=True)
    return f"{work}, {peer}: {ratio:.2f}x, target {least}x", ratio >= least
