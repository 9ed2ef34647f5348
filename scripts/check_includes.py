"""Checks that includes run in one direction.

A top folder includes only those before it in ORDER. Inside a folder, no circle of includes may
pass through a sub-folder. Usage: check_includes.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

ORDER = ["support", "iiif", "imaging", "store", "indexer", "services", "server", "cli"]
# The front ends reach the indexer only through services/.
FORBIDDEN = {("server", "indexer"), ("cli", "indexer")}

Include = tuple[PurePosixPath, PurePosixPath]


def includes_in(root: Path) -> Iterator[Include]:
    for folder in ORDER:
        for file in sorted((root / folder).rglob("*.[ch]pp")):
            for name in re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE):
                yield PurePosixPath(file.relative_to(root)), PurePosixPath(name)


def parting_of(include: Include) -> tuple[str, str] | None:
    """The two entries of the deepest folder that has both files. A .cpp counts as its header."""
    ours, theirs = (path.with_suffix(".*").parts for path in include)
    for depth, (own, other) in enumerate(zip(ours, theirs, strict=False), 1):
        if own != other:
            return "/".join(ours[:depth]), "/".join(theirs[:depth])
    return None


def circle_through(start: str, uses: dict[str, dict[str, Include]]) -> list[Include]:
    """The shortest way from `start` back to itself; empty if there is none."""
    ways: dict[str, list[Include]] = {}
    waiting = [start]
    for user in waiting:
        for used, include in uses.get(user, {}).items():
            if used not in ways:
                ways[used] = [*ways.get(user, []), include]
                waiting.append(used)
    return ways.get(start, [])


def faults_in(root: Path) -> Iterator[str]:
    uses: dict[str, dict[str, Include]] = {}
    for include in includes_in(root):
        if not (parting := parting_of(include)):
            continue
        user, used = parting
        if "/" in user:
            uses.setdefault(user, {}).setdefault(used, include)
        elif used not in ORDER[: ORDER.index(user)] or parting in FORBIDDEN:
            yield f"{include[0]} includes {include[1]}, but {user}/ may not use {used}/"
    for folder in uses:
        if (root / folder).is_dir() and (circle := circle_through(folder, uses)):
            lines = "".join(f"\n  {file} includes {name}" for file, name in circle)
            yield f"{folder}/ is in a circle:{lines}"


def main() -> int:
    faults = list(faults_in(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    print("\n".join(faults) or "includes: all run in one direction")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
