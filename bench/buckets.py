"""Masters and packs in a bucket: what a cold tile fetches, and warm tiles beside local ones."""

import statistics
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from bench.client import replay
from bench.masters import JP2_KINDS, TIFF, Page, link_into
from bench.peers import requests_a_second
from bench.ratios import Target, by_turns, compare, table_head
from tests.harness.bucket import Bucket, BucketLibrary, moto
from tests.harness.library import Library
from tests.harness.server import Server
from tests.harness.viewer import tiles_of

COPIES = 3
SECONDS = 10  # Long enough for the bucket to be asked again whether the masters have changed.


def print_costs(title: str, server: Server, bucket: Bucket, names: Iterable[str]) -> None:
    """Of a tile in the middle of each page, and then of one in its corner, at full resolution."""
    costs = []
    for name in names:
        row: list[float] = []
        for region in ("1024,1024,512,512", "0,0,512,512"):
            bucket.take_calls()
            reply = server.get(f"/iiif/3/{name}/{region}/512,512/0/default.jpg")
            if reply.status != 200:
                raise RuntimeError(reply.text)
            calls = bucket.take_calls()
            row += [len(calls), sum(call.bytes_sent for call in calls) / 1000]
        costs.append(row)
    first, first_kb, then, then_kb = map(statistics.mean, zip(*costs, strict=True))
    print(f"| {title} | {first:.1f} | {first_kb:.0f} | {then:.1f} | {then_kb:.0f} |", flush=True)


def measure_buckets(folder: Path, pages: list[Page], rounds: int) -> list[Target]:
    local = Library(folder / "library", folder / "state")
    sources = [
        (page, link_into(local.folder, page.master(JP2_KINDS[0]), f"{copy}-{number}"))
        for copy in range(COPIES)
        for number, page in enumerate(pages)
    ]
    local.index()
    ids = local.ids()
    stored = [(page, ids[source]) for page, source in sources]
    with moto() as port, Bucket(port) as bucket:
        remote = BucketLibrary(bucket, local.folder, folder / "remote state")
        remote.upload()
        remote.index()
        print("\n| Cold tile of | First: requests | KB | Another: requests | KB |")
        print("|---|---|---|---|---|")
        with remote.serve() as server:
            print_costs("stored tiles", server, bucket, [name for _, name in stored[: len(pages)]])
            for kind in (*JP2_KINDS[:2], TIFF):
                masters = {f"{number}.{kind.suffix}": page for number, page in enumerate(pages)}
                for name, page in masters.items():
                    bucket.put(f"library/{name}", page.master(kind).read_bytes())
                size = statistics.mean(page.master(kind).stat().st_size for page in pages) / 1000
                print_costs(f"{kind.title} of {size:.0f} KB", server, bucket, masters)

        paths = [
            f"/iiif/3/{name}/{tile.path(3)}"
            for page, name in stored
            for tile in tiles_of(*page.size)
        ]
        with local.serve() as near, remote.serve() as far:
            if replay(near.port, [paths], 6)[1] != replay(far.port, [paths], 6)[1]:
                raise RuntimeError("the bucket gives other tiles")
            rivals = {"local": near.port, "bucket": far.port}
            rates = by_turns(
                {
                    name: partial(requests_a_second, each, paths, folder, SECONDS)
                    for name, each in rivals.items()
                },
                rounds,
            )
    table_head()
    return [compare("Warm tiles from a bucket", "local", rates["bucket"], rates["local"], 0.8)]
