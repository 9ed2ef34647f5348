"""platen ocr on a slow server beside the same on local files, and its memory."""

import json
import time
from pathlib import Path

from bench.ratios import Target, by_turns, compare, table_head
from tests.harness.web import Answer, Corpus, Site, manifest_of, page_of, platen, start

LATENCY = 0.3
NOISE = 1.2
# Waiting for the manifest and the first image takes a tenth of a run of ten pages.
REPEATS = 4


def peak_memory_mb(folder: Path, site: Site, manifests: int) -> float:
    """Each has 200 canvases, and only the first an image, so that the run is short."""
    images = [{"@id": site.put("/small.jpg", page_of("heron"))}, *[None] * 199]
    corpus = Corpus(folder)
    corpus.out.unlink(missing_ok=True)
    corpus.put(*(site.put(f"/m{number}", manifest_of(images)) for number in range(manifests)))
    peak = 0.0
    with start("ocr", corpus.table, "--out", corpus.out) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak = max(peak, int((status.partition("VmHWM:")[2].split() or ["0"])[0]) / 1000)
            time.sleep(0.05)
    if len(corpus.records()) != 200 * manifests:
        raise RuntimeError("pages are missing")
    return peak


def measure_corpus(folder: Path, scans: Path, rounds: int) -> list[Target]:
    folder.mkdir()
    files = sorted(scans.glob("*.jpg")) * REPEATS

    def pages_a_second(manifest: object) -> float:
        corpus = Corpus(folder)
        corpus.out.unlink(missing_ok=True)
        corpus.put(manifest)
        started = time.perf_counter()
        platen("ocr", corpus.table, "--out", corpus.out)
        return len(files) / (time.perf_counter() - started)

    local = folder / "local.json"
    local.write_text(json.dumps(manifest_of([{"@id": str(file)} for file in files])))
    with Site() as site:
        urls = [
            site.put(f"/{file.name}", Answer(file.read_bytes(), delay=LATENCY)) for file in files
        ]
        remote = site.put("/m", Answer(manifest_of([{"@id": url} for url in urls]), delay=LATENCY))
        rates = by_turns(
            {"remote": lambda: pages_a_second(remote), "local": lambda: pages_a_second(local)},
            rounds,
        )
        table_head()
        targets = [compare("OCR of a corpus", "local files", rates["remote"], rates["local"], 0.9)]
        small, large = (peak_memory_mb(folder, site, count) for count in (25, 250))
    text = f"Memory: {small:.0f} MB for 5,000 pages, {large:.0f} MB for 50,000, target {NOISE}x"
    return [*targets, (text, large < NOISE * small)]
