"""New nodes, snapshots, and a single machine that becomes a cluster."""

import shutil
import signal
import threading
import time

from tests.harness.citations import SETTINGS, assert_as_released, unpack_release
from tests.harness.cluster import Cluster, Nats, draw, is_idle
from tests.harness.gallery import gallery_of
from tests.harness.library import Library, eventually, scan
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT


def snapshots(cluster):
    return [key for key in cluster.bucket.keys("packs/_cluster") if key.endswith("SHA256SUMS")]


def outrun_the_stream(cluster, server):
    """Until the first changes have been trimmed."""
    for _ in range(3):
        stored = server.log.count("a snapshot at change")
        draw(server, 11)
        eventually(lambda stored=stored: server.log.count("a snapshot at change") > stored)
    draw(server, 2)


def test_a_new_node_starts_from_a_snapshot_and_the_tail(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    cluster.settings |= {"cluster_snapshot_changes": 10, "server_public_url": "https://example.org"}
    a = cluster.serve("a")
    cluster.serve("away", indexes=False)
    cluster.stop("away")
    frozen = cluster.serve("frozen", indexes=False)
    frozen.process.send_signal(signal.SIGSTOP)
    outrun_the_stream(cluster, a)
    assert len(snapshots(cluster)) == 2
    for name in ("new", "away"):
        node = cluster.serve(name)
        assert "starts from the snapshot" in node.log
        assert gallery_of(node) == gallery_of(a)

    frozen.process.send_signal(signal.SIGCONT)
    eventually(lambda: "restart this node" in frozen.get("/readyz").text)
    cluster.bucket.put(snapshots(cluster)[-1].replace("SHA256SUMS", "catalog/data.mdb"), "damaged")
    cluster.stop("frozen")
    assert gallery_of(cluster.serve("frozen")) == gallery_of(a)
    assert len(gallery_of(a)) == 35


def test_a_node_is_ready_only_when_it_has_caught_up(cluster):
    lines = typeset("The heron")
    library = Library(cluster.folder / "scans", cluster.folder / "unused")
    printed(lines).save(library.put("book/1.png", ""))
    library.put("book/1.xml", alto(lines))
    cluster.bucket.put_folder(library.folder, "library")
    cluster.settings |= TEXT
    a = cluster.serve("a")
    cluster.add_worker()
    eventually(lambda: a.books() and is_idle(a))
    may_go_on = threading.Event()
    cluster.bucket.meddle = lambda call: (
        (may_go_on.wait(30) and None) if "/ocr/" in call.key else None
    )
    b = cluster.serve("b")
    assert [b.get(url).status for url in ("/healthz", "/readyz", "/api/search?q=heron")] == [
        200,
        503,
        503,
    ]
    may_go_on.set()
    eventually(lambda: b.get("/readyz").status == 200)
    assert b.get("/api/search?q=heron").json()["total"] == 1

    cluster.stop("b")
    cluster.nats.kill()
    b = cluster.serve("b")
    assert "NATS is out of reach" in b.get("/readyz").text
    eventually(lambda: b.get("/api/search?q=heron").status == 200)
    cluster.nats.start()
    cluster.wait_until_level()


def test_a_released_state_moves_into_a_cluster_and_out_again(bucket, tmp_path):
    library = unpack_release("0.1.0", tmp_path)
    with library.serve(**SETTINGS):
        token = (library.state / "token").read_text()
    ids = library.ids()
    bucket.put_folder(library.folder, "library")
    with Cluster(tmp_path, bucket, **SETTINGS) as cluster:
        assert "platen cluster init" in library.run(
            "serve", library.folder, code=2, **cluster.settings
        )
        library.run("cluster", "init", **cluster.settings)
        assert "already has a cluster" in library.run("cluster", "init", code=1, **cluster.settings)
        assert_as_released(cluster.serve("new", indexes=False), tmp_path)
        assert (tmp_path / "new/token").read_text() == token
        old = cluster.serve("state")
        cluster.add_worker()
        eventually(lambda: old.metric("cluster_position") > 1 and is_idle(old), 120)
        cluster.wait_until_level()
        for server in cluster.servers.values():
            assert_as_released(server, tmp_path)
        assert "cluster.nats must be set" in library.index(code=2, **bucket.variables)
        library.run("backup", tmp_path / "backup", **cluster.settings)
    alone = Library(library.folder, tmp_path / "alone")
    alone.run("restore", tmp_path / "backup")
    alone.index(**SETTINGS)
    assert alone.ids() == ids


def test_a_cluster_whose_nats_is_lost_is_founded_anew_from_a_node(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    a, b = cluster.serve("a"), cluster.serve("b")
    cluster.add_worker()
    draw(a, 2)
    eventually(lambda: is_idle(a))
    cluster.nats.kill()
    shutil.rmtree(cluster.nats.folder)
    cluster.nats.start()
    eventually(lambda: "NATS has lost changes" in a.get("/readyz").text)
    assert len(gallery_of(a)) == 2
    node, newcomer = (Library(cluster.folder / "none", cluster.folder / name) for name in "ac")
    url = cluster.bucket.url("library")
    assert "platen cluster init" in newcomer.run("serve", url, code=1, **cluster.settings)
    cluster.stop("a")
    node.run("cluster", "init", **cluster.settings)
    eventually(lambda: "founded anew" in b.get("/readyz").text)
    c = cluster.serve("c")
    cluster.bucket.put("library/book/2.jpg", scan(2))
    draw(c, 1)
    eventually(lambda: c.books()["book"]["pageCount"] == 2 and is_idle(c))
    assert len(gallery_of(c)) == 3


def test_a_change_larger_than_a_message_goes_through_the_bucket(cluster):
    (cluster.folder / "nats.conf").write_text("max_payload: 8192\nauthorization { token: s3cret }")
    cluster.nats.kill()
    cluster.nats = Nats(cluster.folder / "small", "-c", str(cluster.folder / "nats.conf"))
    node = Library(cluster.folder / "none", cluster.folder / "a")
    wrong = cluster.settings | {"cluster_nats": cluster.nats.url.replace("//", "//guess@")}
    output = node.run("serve", cluster.bucket.url("library"), code=1, **wrong)
    assert ("authentication" in output, "guess" in output) == (True, False), output
    cluster.settings["cluster_nats"] = cluster.nats.url.replace("//", "//s3cret@")
    for number in range(40):
        cluster.bucket.put(f"library/book/{number}.jpg", scan(number))
    cluster.serve("a")
    b = cluster.serve("b")
    assert eventually(b.books)["book"]["pageCount"] == 40
    assert any("/changes/" in key for key in cluster.bucket.keys("packs/_cluster"))


def test_wrong_settings_are_named(cluster):
    node = Library(cluster.folder / "scans", cluster.folder / "a")

    def refused(*words, code=2, **settings):
        return node.run(*words, code=code, **(cluster.settings | settings))

    assert "cluster.nats" in refused("worker", cluster_nats=None)
    assert "cluster.name" in refused("worker", cluster_name="a.b")
    assert "packs.bucket" in refused("serve", node.folder, packs_bucket=None)
    assert "platen worker" in refused("index", node.folder)
    cluster.serve("first")
    assert "belongs to a cluster" in refused("index", node.folder, cluster_nats=None)
    assert "packs.bucket must be s3://" in refused(
        "serve", node.folder, packs_bucket=cluster.bucket.url("other")
    )
    cluster.nats.kill()
    assert "NATS is out of reach" in refused("serve", node.folder, code=1)


def test_a_node_notices_that_nats_has_lost_its_last_changes(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    a = cluster.serve("a")
    draw(a, 1)
    cluster.serve("behind", indexes=False)
    cluster.stop("behind")
    cluster.nats.kill()
    shutil.copytree(cluster.nats.folder, cluster.folder / "before the power cut")
    cluster.nats.start()
    eventually(lambda: a.metric("cluster_following"))
    time.sleep(1)
    draw(a, 2)
    cluster.stop("a")
    cluster.nats.kill()
    cluster.nats.folder = cluster.folder / "before the power cut"
    cluster.nats.start()
    draw(cluster.serve("behind", indexes=False), 20)
    a = cluster.serve("a")
    assert "NATS has lost changes" in a.get("/readyz").text
    time.sleep(1)
    assert (len(gallery_of(a)), cluster.scanners()) == (3, [])


def test_the_token_is_changed_by_removing_it_from_a_node(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    files = [cluster.serve(name).state / "token" for name in "ab"]
    before = files[0].read_text()
    files[0].unlink()
    for name in "ab":
        cluster.stop(name)
        cluster.serve(name)
    assert files[0].read_text() == files[1].read_text() != before


def test_a_worker_waits_for_the_first_server(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    worker = cluster.add_worker()
    eventually(lambda: "its first server founds it" in worker.log.read_text())
    server = cluster.serve("a")
    eventually(lambda: server.get("/api/library").json()["pages"]["tiled"] == 1)
