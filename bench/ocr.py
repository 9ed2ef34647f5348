"""The text step beside the tesseract command: errors, and pages a minute."""

import json
import os
import re
import shutil
import subprocess
import time
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from bench.indexing import CORES
from bench.ratios import Target
from tests.harness.library import Library

QUOTES = str.maketrans("\u2018\u2019\u201c\u201d\u201e", '\'\'"""')


def normalised(text: str) -> str:
    """Without the conventions in which transcriptions differ."""
    text = unicodedata.normalize("NFKC", text.replace("\u0364", "\u0308")).translate(QUOTES)
    return " ".join(re.sub(r"[-¬⸗]\s*\n\s*", "", text).split())


def error_rate(found: dict[str, str], truth: dict[str, str]) -> float:
    pairs = [(normalised(found[name]), normalised(text)) for name, text in truth.items()]
    return sum(Levenshtein.distance(*pair) for pair in pairs) / sum(len(b) for _, b in pairs)


def measure_ocr(folder: Path, scans: Path) -> list[Target]:
    languages: dict[str, str] = json.loads((scans / "languages.json").read_text())
    truth = {name: (scans / name).with_suffix(".gt.txt").read_text() for name in languages}
    library = Library(folder / "library", folder / "state")
    for name, language in languages.items():
        shutil.copy(
            scans / name,
            library.put(f"{language}/book.toml", f"ocr_language = '{language}'").parent,
        )

    def by_command(name: str) -> str:
        command = ["tesseract", str(scans / name), "-", "-l", languages[name]]
        one_thread = os.environ | {"OMP_THREAD_LIMIT": "1"}
        return subprocess.run(
            command, env=one_thread, check=True, capture_output=True, text=True
        ).stdout

    start = time.perf_counter()
    with ThreadPoolExecutor(CORES) as pool:
        theirs = dict(zip(languages, pool.map(by_command, languages), strict=True))
    middle = time.perf_counter()
    library.run("index", library.folder, "--steps", "text", text_sources="tesseract")
    rates = [60 * len(languages) / span for span in (time.perf_counter() - middle, middle - start)]
    with library.serve() as server:
        ours = {
            Path(page["source"]).name: server.get(f"/text/{page['id']}/page.txt").text
            for book in server.books().values()
            for page in book["pages"]
        }
    for name, text in truth.items():
        print(name, *(f"{error_rate(each, {name: text}):.1%}" for each in (ours, theirs)))
    own, peer = error_rate(ours, truth), error_rate(theirs, truth)
    speed = f"{rates[0] / rates[1]:.2f}x tesseract ({rates[0]:.1f} against {rates[1]:.1f})"
    return [
        (f"Character errors: {own:.2%}, target at most tesseract's {peer:.2%}", own <= peer),
        (f"Pages a minute: {speed}, target 0.9x", rates[0] >= 0.9 * rates[1]),
    ]
