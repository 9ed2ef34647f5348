"""A cluster is upgraded one node at a time."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.harness import cluster as cluster_harness
from tests.harness import server as server_harness
from tests.harness.cluster import draw, is_idle, try_to_draw
from tests.harness.gallery import gallery_of
from tests.harness.library import eventually, scan
from tests.harness.nats_client import NatsClient
from tests.harness.plates import UPPER, plate

BEING_UPGRADED = "a server of the older release still runs"


def test_a_new_node_writes_nothing_while_an_older_server_listens(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    with NatsClient(cluster.nats.port) as older:
        older.found_cluster(f"platen-1 0123456789abcdef empty {cluster.bucket.url('packs')}")
        older.listen_for_changes()
        a, b = cluster.serve("a"), cluster.serve("b")
        cluster.wait_until_level()
        for server in (a, b) * 3:
            refused = server.post("/api/jobs", {"type": "scan"})
            assert (refused.status, BEING_UPGRADED in refused.text) == (503, True)
        assert cluster.scanners() == []
        assert older.changes() == []
    draw(a, 1)
    draw(b, 1)

    # An older server that comes back stops at the first new change, and holds nothing up.
    with NatsClient(cluster.nats.port) as older:
        older.listen_for_changes()
        draw(a, 1)
        assert {change[0] for change in older.changes()} == {2}


def test_an_older_server_has_time_to_return_after_a_restart_of_nats(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    with NatsClient(cluster.nats.port) as older:
        older.found_cluster(f"platen-1 0123456789abcdef empty {cluster.bucket.url('packs')}")
        older.listen_for_changes()
        server = cluster.serve("a", cluster_lease_seconds=5)
        cluster.wait_until_level()
        cluster.nats.stop()
    cluster.nats.start()
    with NatsClient(cluster.nats.port) as older, ThreadPoolExecutor(1) as pool:
        refusal = pool.submit(
            eventually, lambda: BEING_UPGRADED in server.post("/api/jobs", {"type": "scan"}).text
        )
        time.sleep(1.5)
        older.listen_for_changes()
        assert refusal.result()
        assert older.changes() == []


def test_findings_that_came_while_no_node_scanned_are_not_asked_for_again(cluster):
    cluster.settings |= {"illustrations_detect": "true", "packs_tiles": "false"}
    cluster.bucket.put("library/book/1.jpg", plate({UPPER: 1}))
    cluster.serve("a")

    def tasks():
        return cluster.nats.streams().get("platen_tasks_2", {}).get("state", {})

    eventually(lambda: tasks().get("messages") == 2)  # The page's hash, and its illustrations.
    cluster.stop("a")
    cluster.add_worker()
    eventually(lambda: tasks()["messages"] == 0)
    server = cluster.serve("a")
    eventually(lambda: is_idle(server))
    assert len(gallery_of(server)) == 1
    assert tasks()["last_seq"] == 2


def test_a_node_stops_at_a_change_of_a_newer_format(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    server = cluster.serve("a")
    draw(server, 1)
    with NatsClient(cluster.nats.port) as newer:
        newer.add_change(b"\x63" + newer.changes()[-1][1:])
    eventually(lambda: server.get("/readyz").status == 503)
    assert "upgrade this node" in try_to_draw(server).text
    assert len(gallery_of(server)) == 1


@pytest.mark.skipif(
    "RELEASED_PROGRAM" not in os.environ, reason="RELEASED_PROGRAM names no build of 0.1.0"
)
def test_rolling_upgrade_from_the_released_program(cluster, monkeypatch):
    cluster.settings |= {
        "illustrations_detect": "true",
        "server_public_url": "https://example.org",
        "cluster_snapshot_changes": 10,
    }

    def add_page(number):
        cluster.bucket.put(f"library/book/{number}.jpg", plate({UPPER: number}))

    def wait_for_pages(server, count):
        eventually(lambda: len(server.books().get("book", {}).get("pages", [])) == count)
        eventually(lambda: is_idle(server), 120)

    with monkeypatch.context() as older:
        for module in (server_harness, cluster_harness):
            older.setattr(module, "PROGRAM", Path(os.environ["RELEASED_PROGRAM"]))
        a, b = cluster.serve("a"), cluster.serve("b")
        old_worker = cluster.add_worker()
    add_page(1)
    wait_for_pages(a, 1)
    draw(a, 10)

    cluster.stop("a")
    draw(b, 1)
    a = cluster.serve("a")
    cluster.add_worker()
    add_page(2)
    wait_for_pages(b, 2)
    draw(b, 1)
    assert BEING_UPGRADED in try_to_draw(a).text
    cluster.wait_until_level()
    assert cluster.scanners() == ["b"]

    cluster.stop("b")
    draw(a, 1)
    b, c = cluster.serve("b"), cluster.serve("c")
    old_worker.stop()
    add_page(3)
    wait_for_pages(b, 3)
    cluster.wait_until_level()
    assert len(gallery_of(a)) >= 13 + 3
    assert gallery_of(a) == gallery_of(b) == gallery_of(c)
    assert a.books() == b.books() == c.books()
