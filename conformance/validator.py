"""Runs the official validator's own command, with its random choices seeded."""

import random
import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    random.seed(2)
    runpy.run_path(str(Path(sys.executable).parent / "iiif-validate.py"), run_name="__main__")
