"""A cluster on loopback: OCR with one worker and with two, and what each page costs."""

import itertools
import json
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from bench.ratios import Target, by_turns, compare, table_head
from tests.harness.bucket import Bucket, moto
from tests.harness.cluster import Cluster, is_idle
from tests.harness.library import eventually, scan
from tests.harness.server import Server

COPIES = 2
SMALL_PAGES = 1000
NUMBERS = itertools.count()


def put_scans(bucket: Bucket, scans: Path) -> int:
    """Returns how many pages that makes."""
    languages: dict[str, str] = json.loads((scans / "languages.json").read_text())
    for (name, language), copy in itertools.product(languages.items(), range(COPIES)):
        bucket.put(f"library/{language}/{copy}-{name}", (scans / name).read_bytes())
        bucket.put(f"library/{language}/book.toml", f"ocr_language = '{language}'")
    return COPIES * len(languages)


def wait_until_listed(server: Server, pages: int) -> None:
    eventually(lambda: server.metric("pages") == pages, 3600)


def work_off(cluster: Cluster, server: Server, workers: int) -> float:
    """Returns the seconds until no task is left."""
    start = time.perf_counter()
    for _ in range(workers):
        cluster.add_worker()
    while server.get("/api/library").json()["hasWork"]:
        time.sleep(0.2)
    seconds = time.perf_counter() - start
    if server.get("/api/jobs?status=failed").json()["jobs"]:
        raise RuntimeError("a task has failed")
    return seconds


def ocr_rate(folder: Path, port: int, scans: Path, workers: int) -> float:
    """Pages a second. Each worker does one task at a time."""
    with Bucket(port) as bucket:
        pages = put_scans(bucket, scans)
        settings: dict[str, Any] = {
            "text_sources": "tesseract",
            "packs_tiles": "false",
            "index_rescan_seconds": 600,
        }
        with Cluster(folder / str(next(NUMBERS)), bucket, **settings) as cluster:
            server = cluster.serve("node")
            wait_until_listed(server, pages)
            return pages / work_off(cluster, server, workers)


def bytes_in(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def print_page_costs(folder: Path, port: int, scans: Path) -> None:
    """With every step, on real pages."""
    settings: dict[str, Any] = {
        "text_sources": "tesseract",
        "illustrations_detect": "true",
        "index_rescan_seconds": 600,
    }
    with Bucket(port) as bucket, Cluster(folder, bucket, **settings) as cluster:
        pages = put_scans(bucket, scans)
        server = cluster.serve("node")
        wait_until_listed(server, pages)
        listing = len(bucket.take_calls())
        seconds = work_off(cluster, server, 2)
        eventually(lambda: is_idle(server), 600)
        calls = bucket.take_calls()
        objects = bucket.client.list_objects_v2(Bucket=bucket.name, Prefix="packs/")["Contents"]
        tiles = sum(each["Size"] for each in objects if "/tiles/" in each["Key"])
        figures = {
            "core seconds of all steps": 2 * seconds,
            "requests to list it": listing,
            "requests to index it": len(calls),
            "of which PUT": sum(call.method == "PUT" for call in calls),
            "changes": server.metric("cluster_position"),
            "KB of the stream": bytes_in(cluster.nats.folder) / 1000,
            "KB of tiles": tiles / 1000,
            "KB of other pack files": (sum(each["Size"] for each in objects) - tiles) / 1000,
        }
        cluster.stop("node")
        for part in ("catalog", "search"):
            figures[f"KB of {part}"] = bytes_in(folder / "node" / part) / 1000
    print(f"\nFor each of {pages} real pages:")
    for name, total in figures.items():
        print(f"  {total / pages:8.1f} {name}")


def print_ceilings(folder: Path, port: int) -> None:
    """With tasks that take next to no time, from a folder."""
    library = folder / "library"
    for number in range(SMALL_PAGES):
        (library / str(number // 100)).mkdir(parents=True, exist_ok=True)
        (library / f"{number // 100}/{number}.jpg").write_bytes(scan(number, (32, 32)))
    settings = {"packs_tiles": "false", "articles_segment": "false", "index_workers": 4}
    with Bucket(port) as bucket, Cluster(folder, bucket, library, **settings) as cluster:
        server = cluster.serve("node")
        wait_until_listed(server, SMALL_PAGES)
        rate = SMALL_PAGES / work_off(cluster, server, 2)
        print(f"\n{rate:.0f} tasks a second go through the queue")
        pages = [page["id"] for book in server.books().values() for page in book["pages"]]
        start = time.perf_counter()
        with ThreadPoolExecutor(4) as pool:
            list(
                pool.map(
                    lambda page: server.send("PATCH", f"/api/pages/{page}", {"label": "x"}).json(),
                    pages,
                )
            )
        print(f"{len(pages) / (time.perf_counter() - start):.0f} edits a second are acknowledged")
        start = time.perf_counter()
        changes = cluster.serve("new", indexes=False).metric("cluster_position")
        rate = changes / (time.perf_counter() - start)
        print(f"{rate:.0f} changes a second are applied by a new node")


def measure_cluster(folder: Path, scans: Path, rounds: int) -> list[Target]:
    with moto() as port:
        print_page_costs(folder / "costs", port, scans)
        print_ceilings(folder / "ceilings", port)
        rates = by_turns(
            {str(count): partial(ocr_rate, folder, port, scans, count) for count in (1, 2)}, rounds
        )
    table_head()
    return [compare("OCR with two workers", "one worker", rates["2"], rates["1"], 1.7)]
