"""Ten minutes of mixed work with restarts."""

import statistics
from pathlib import Path

from bench.ratios import Target
from tests.harness.soak import Soak


def measure_soak(folder: Path) -> list[Target]:
    found = Soak(folder).run(seconds=600, restarts=20)
    print(f"Replies by status: {dict(found.statuses)}; books added: {found.books_added}")
    print(*found.faults[:20], sep="\n")
    quarter = len(found.usage) // 4
    targets = [
        (
            f"Soak: {len(found.faults)} faults in {found.statuses.total():,} replies and "
            f"{found.edits:,} edits, across {found.kills} kills and {found.stops} stops",
            not found.faults,
        )
    ]
    for place, name in enumerate(["MB of heap", "file descriptors"]):
        early, late = (
            statistics.median(sample[place] for sample in samples)
            for samples in (found.usage[quarter : 2 * quarter], found.usage[-quarter:])
        )
        text = f"Soak: {early:.0f} {name} in the second quarter, {late:.0f} in the fourth"
        targets.append((f"{text}, target within 1.1x", late <= 1.1 * early))
    return targets
