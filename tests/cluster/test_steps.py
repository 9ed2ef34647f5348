"""The cluster runs whatever steps the list has, on a work queue of its own release."""

import json

from tests.harness.cluster import is_idle
from tests.harness.extra_steps import KNOWN_WORDS, VOCABULARY, results_of, use_extra_steps
from tests.harness.library import eventually, scan
from tests.harness.nats_client import NatsClient
from tests.harness.printing import alto, typeset

OLDER_QUEUE = "platen_tasks"


def test_a_new_step_runs_on_a_worker_and_reaches_every_node(cluster, tmp_path, monkeypatch):
    dictionary = tmp_path / "dictionary"
    dictionary.write_text("heron reeds")
    use_extra_steps(monkeypatch, dictionary)
    cluster.settings |= {"text_sources": "supplied"}
    for number, text in enumerate(["the heron", "the reeds"]):
        cluster.bucket.put(f"library/book/{number}.xml", alto(typeset(text)).encode())
        cluster.bucket.put(f"library/book/{number}.jpg", scan(number))
    a, b = cluster.serve("a"), cluster.serve("b")
    cluster.add_worker()
    book = eventually(lambda: a.books().get("book"))
    page_ids = [page["id"] for page in book["pages"]]
    for server in (a, b):
        eventually(lambda s=server: results_of(s.state, VOCABULARY, book["id"]) == ["heron reeds"])
        assert results_of(server.state, KNOWN_WORDS, *page_ids) == ["heron", "reeds"]
    assert len(dictionary.with_suffix(".loads").read_text().split()) == 1


def test_a_worker_leaves_a_step_that_it_lacks_to_others(cluster, tmp_path, monkeypatch):
    (tmp_path / "dictionary").write_text("heron")
    cluster.settings |= {"text_sources": "supplied"}
    cluster.bucket.put("library/book/1.xml", alto(typeset("the heron")).encode())
    cluster.bucket.put("library/book/1.jpg", scan(1))
    without = cluster.add_worker()
    use_extra_steps(monkeypatch, tmp_path / "dictionary")
    server = cluster.serve("a")
    eventually(lambda: "no step 40: upgrade this worker" in without.log.read_text())
    without.stop()
    cluster.add_worker()
    book_id = server.books()["book"]["id"]
    eventually(lambda: results_of(server.state, VOCABULARY, book_id) == ["heron"])
    assert server.get("/api/jobs?status=failed").json()["jobs"] == []


def test_an_older_releases_queue_is_neither_read_nor_filled(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    with NatsClient(cluster.nats.port) as older:
        stream = {"name": OLDER_QUEUE, "subjects": [f"{OLDER_QUEUE}.>"], "retention": "workqueue"}
        older.request(f"$JS.API.STREAM.CREATE.{OLDER_QUEUE}", json.dumps(stream).encode())
        config = {"durable_name": "workers", "ack_policy": "explicit"}
        older.request(
            f"$JS.API.CONSUMER.DURABLE.CREATE.{OLDER_QUEUE}.workers",
            json.dumps({"stream_name": OLDER_QUEUE, "config": config}).encode(),
        )
        older.request(f"{OLDER_QUEUE}.1.0.0", b"\x80")
    worker = cluster.add_worker()
    eventually(lambda: "work is held up" in worker.log.read_text())
    (consumer,) = cluster.nats.streams()[OLDER_QUEUE]["consumer_detail"]
    assert (consumer["num_pending"], consumer["delivered"]["consumer_seq"]) == (1, 0)

    server = cluster.serve("a")
    eventually(lambda: server.books() and is_idle(server))
    assert worker.stop() == 1
    assert OLDER_QUEUE not in cluster.nats.streams()
