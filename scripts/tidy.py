"""Runs clang-tidy on every translation unit, except those that passed before unchanged.

Usage: tidy.py BUILD_FOLDER CACHE_FOLDER. The build must be up to date, because Ninja's record of
each unit's headers tells what "unchanged" covers.
"""

import functools
import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@functools.cache
def digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def inputs_by_source(build: Path) -> dict[Path, list[Path]]:
    record = subprocess.check_output(["ninja", "-C", build, "-t", "deps"], text=True)
    units = [
        [(build / line.strip()).resolve() for line in block.splitlines()[1:]]
        for block in record.strip().split("\n\n")
    ]
    return {inputs[0]: inputs for inputs in units if inputs}


def main() -> int:
    build, cache = (Path(argument).resolve() for argument in sys.argv[1:3])
    cache.mkdir(parents=True, exist_ok=True)
    inputs = inputs_by_source(build)
    version = subprocess.check_output(["clang-tidy", "--version"])
    settings = [ROOT / ".clang-tidy", *sorted(ROOT.glob("*/.clang-tidy"))]

    def passes(unit: dict[str, str]) -> bool:
        source = Path(unit["file"]).resolve()
        key = hashlib.sha256(version + unit["command"].replace(str(ROOT), "").encode())
        for path in [*settings, *inputs[source]]:
            key.update(digest(path))
        passed = cache / key.hexdigest()
        if passed.exists():
            return True
        # A folder's files are one unit, whose own file lies in the build folder.
        is_test = any(path.is_relative_to(ROOT / "tests") for path in inputs[source])
        config = ROOT / ("tests/.clang-tidy" if is_test else ".clang-tidy")
        result = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={config}", "-p", build, source],
            capture_output=True,
            text=True,
            check=False,
        )
        if result.returncode == 0:
            passed.touch()
        else:
            print(result.stdout or result.stderr, flush=True)
        return result.returncode == 0

    units = json.loads((build / "compile_commands.json").read_text())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, units))
    print(f"clang-tidy: {sum(results)} of {len(results)} units are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
