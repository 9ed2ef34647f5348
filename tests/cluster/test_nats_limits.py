"""NATS accounts with limits, and streams that reach theirs."""

import json

import pytest

from tests.harness.cluster import Nats, draw, try_to_draw
from tests.harness.gallery import gallery_of
from tests.harness.library import Library, eventually, scan

CHANGES, MB = "platen_changes", 1 << 20


def limit_account(cluster, server_limits=None, **limits):
    user = {"user": "platen", "password": "word"}
    settings = {"accounts": {"tenant": {"users": [user], "jetstream": limits or "enabled"}}}
    if server_limits:
        settings["jetstream"] = {"limits": server_limits}
    file = cluster.folder / "nats.conf"
    file.write_text(json.dumps(settings, indent=1))
    cluster.nats.kill()
    cluster.nats = Nats(cluster.folder / "limited", "-c", str(file))
    cluster.settings["cluster_nats"] = cluster.nats.url.replace("//", "//platen:word@")
    cluster.bucket.put("library/book/1.jpg", scan(1))


def tile_the_page(cluster):
    server = cluster.serve("a")
    cluster.add_worker()
    eventually(lambda: server.get("/api/library").json()["pages"]["tiled"] == 1)


@pytest.mark.parametrize(
    "limits", [{"max_ack_pending": 5}, {"server_limits": {"max_ack_pending": 5}}]
)
def test_few_pending_acknowledgements_are_enough(cluster, limits):
    limit_account(cluster, **limits)
    tile_the_page(cluster)


@pytest.mark.parametrize(
    ("limits", "setting", "size"),
    [
        ({}, 3, 3 * MB),
        ({"max_file": 16 * MB}, 0, 8 * MB),
        ({"max_file": 16 * MB, "disk_max_stream_bytes": 2 * MB}, 0, 2 * MB),
    ],
)
def test_streams_get_the_size_that_an_account_demands(cluster, limits, setting, size):
    limit_account(cluster, max_bytes_required=True, **limits)
    cluster.settings["cluster_max_stream_mb"] = setting
    tile_the_page(cluster)
    streams = cluster.nats.streams()
    assert streams[CHANGES]["config"]["max_bytes"] == size
    assert [each["config"]["discard"] for each in streams.values()] == ["new"] * 3


@pytest.mark.parametrize(
    ("limits", "setting", "code", "cause"),
    [
        ({"max_bytes_required": True}, 0, 2, "demands a size"),
        ({"max_file": 2 * MB}, 100, 1, "insufficient storage"),
    ],
)
def test_a_size_that_is_missing_or_too_large_names_the_setting(
    cluster, limits, setting, code, cause
):
    limit_account(cluster, **limits)
    node = Library(cluster.folder / "scans", cluster.folder / "state")
    settings = cluster.settings | {"cluster_max_stream_mb": setting, "cluster_lease_seconds": 1}
    output = node.run("serve", node.folder, "--listen", "127.0.0.1:0", code=code, **settings)
    assert ("cluster.max_stream_mb" in output, cause in output) == (True, True), output


@pytest.mark.parametrize(
    "limits", [{"max_file": MB // 8}, {"max_file": MB // 4, "max_bytes_required": True}]
)
def test_a_full_stream_refuses_edits_and_loses_none(cluster, limits):
    limit_account(cluster, **limits)
    draw(cluster.serve("scanner"), 1)
    cluster.stop("scanner")
    a = cluster.serve("a", indexes=False)  # So nobody stores a snapshot.
    replies = (try_to_draw(a) for _ in range(2000))
    refusal = next(reply for reply in replies if reply.status != 201)
    assert refusal.status == 503
    assert "Nothing can be changed just now: the stream platen_changes is full" in refusal.text
    state = cluster.nats.streams()[CHANGES]["state"]
    assert (state["first_seq"], state["messages"]) == (1, state["last_seq"])
    kept = {item["id"] for item in gallery_of(a)}
    assert {item["id"] for item in gallery_of(cluster.serve("b", indexes=False))} == kept

    cluster.serve("scanner")
    eventually(lambda: try_to_draw(a).status == 201)
    assert kept < {item["id"] for item in gallery_of(cluster.serve("new"))}


def test_replicas_share_the_storage_of_an_account(cluster):
    limit_account(cluster, max_bytes_required=True, max_file=24 * MB)
    with Nats.three(cluster.folder, "-c", str(cluster.folder / "nats.conf")) as servers:
        urls = ",".join(each.url.replace("//", "//platen:word@") for each in servers)
        cluster.settings |= {
            "cluster_nats": urls,
            "cluster_replicas": 3,
            "cluster_lease_seconds": 10,
        }
        tile_the_page(cluster)
        assert servers[0].streams()[CHANGES]["config"]["max_bytes"] == 4 * MB
