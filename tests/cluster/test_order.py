"""Edits that meet, and work that is done twice."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.harness.bucket import refusal
from tests.harness.cluster import BOX, Cluster, is_idle
from tests.harness.gallery import gallery_of
from tests.harness.library import Library, eventually, scan
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT, Desk


@pytest.fixture
def pair(cluster):
    """Two servers, and the id of a page."""
    cluster.bucket.put("library/book/1.jpg", scan(1))
    a, b = (cluster.serve(name, server_public_url="https://example.org") for name in "ab")
    book = eventually(lambda: a.books().get("book"))
    return a, b, book["pages"][0]["id"]


def test_boxes_drawn_at_once_get_different_ids(cluster, pair):
    *servers, page = pair

    def draw(number):
        fields = BOX | {"description": f"Box {number}"}
        return servers[number % 2].post(f"/api/pages/{page}/detections", fields).json(201)

    with ThreadPoolExecutor(8) as pool:
        drawn = list(pool.map(draw, range(24)))
    assert [each["description"] for each in drawn] == [f"Box {number}" for number in range(24)]
    assert {each["id"] for each in drawn} == {f"{page}:{index}" for index in range(24)}
    cluster.wait_until_level()
    assert gallery_of(servers[0]) == gallery_of(servers[1])


def test_of_two_edits_to_one_revision_the_same_one_wins_everywhere(cluster, pair):
    *servers, page = pair
    for _ in range(10):
        made = servers[0].post(f"/api/pages/{page}/detections", BOX).json(201)
        url = f"/api/gallery/image/{made['id']}"

        def edit(side, url=url, made=made):
            headers = {"If-Match": f'"{made["revision"]}"'}
            return servers[side].send("PATCH", url, {"description": f"By {side}"}, headers).status

        with ThreadPoolExecutor(2) as pool:
            statuses = list(pool.map(edit, (0, 1)))
        assert sorted(statuses) == [200, 412]
        cluster.wait_until_level()
        shown = {server.get(url).json()["description"] for server in servers}
        assert shown == {f"By {statuses.index(200)}"}


def test_an_edit_is_not_acknowledged_while_nats_hangs(cluster, pair):
    a, b, page = pair
    cluster.nats.process.send_signal(signal.SIGSTOP)
    assert a.post(f"/api/pages/{page}/detections", BOX).status == 503
    assert a.get(f"/iiif/3/{page}/info.json").status == 200
    cluster.nats.process.send_signal(signal.SIGCONT)
    eventually(lambda: b.post(f"/api/pages/{page}/detections", BOX).status == 201)
    cluster.wait_until_level()
    assert len(gallery_of(a)) == 1


def test_a_task_that_is_done_twice_does_no_harm(cluster, pair):
    a = pair[0]

    def freeze_the_first(call):
        if call.method == "PUT" and "/tiles/" in call.key:
            cluster.bucket.meddle = lambda _: None
            cluster.workers[0].process.send_signal(signal.SIGSTOP)

    cluster.bucket.meddle = freeze_the_first
    slow = cluster.add_worker()
    eventually(lambda: cluster.bucket.keys("packs/"))
    other = cluster.add_worker()
    eventually(lambda: is_idle(a))
    before = a.books(), cluster.bucket.keys("packs/")
    slow.process.send_signal(signal.SIGCONT)
    time.sleep(1)
    assert (slow.stop(), other.stop()) == (1, 1)
    assert (a.books(), cluster.bucket.keys("packs/")) == before


def test_a_long_task_is_not_given_to_another(cluster, pair):
    cluster.bucket.meddle = lambda call: (
        time.sleep(7) if call.key.endswith(".zip") and call.method == "PUT" else None
    )
    workers = [cluster.add_worker() for _ in range(2)]
    eventually(lambda: is_idle(pair[0]))
    assert sum(worker.stop() for worker in workers) == 1
    assert sum(call.method == "PUT" and "/tiles/" in call.key for call in cluster.bucket.calls) == 1


def garbled(image):
    middle = len(image) // 2
    return image[:middle] + bytes(500) + image[middle + 500 :]


def test_damage_fails_a_task_but_an_outage_does_not(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    cluster.bucket.put("library/book/2.png", garbled(scan(2, (400, 400), "PNG")))
    cluster.bucket.meddle = lambda call: (
        refusal(403, "AccessDenied") if call.method == "PUT" and "/tiles/" in call.key else None
    )
    a, worker = cluster.serve("a"), cluster.add_worker()
    eventually(lambda: "AccessDenied" in worker.log.read_text())
    cluster.bucket.meddle = lambda _: None
    eventually(lambda: is_idle(a))
    (job,) = a.get("/api/jobs?status=failed").json()["jobs"]
    assert "book/2.png" in a.get(f"/api/jobs/{job['id']}").text
    assert sum("/tiles/" in key for key in cluster.bucket.keys("packs/")) == 1
    assert "AccessDenied" not in a.get(f"/api/jobs/{job['id']}").text


def test_a_cancelled_job_leaves_the_queue(cluster, pair):
    a, b, _ = pair
    (job,) = eventually(lambda: a.get("/api/jobs?status=running").json()["jobs"])
    b.post(f"/api/jobs/{job['id']}/cancel").json()
    time.sleep(1)
    worker = cluster.add_worker()
    time.sleep(1.5)
    assert not any("/tiles/" in key for key in cluster.bucket.keys("packs/"))
    b.post(f"/api/jobs/{job['id']}/retry").json()
    cluster.wait_until_level()  # Or a would be idle for not having heard of it.
    eventually(lambda: is_idle(a))
    assert worker.stop() == 1


def test_corrections_and_versions_reach_every_search_index(bucket, tmp_path):
    """With the library in a folder that all nodes have."""
    library = Library(tmp_path / "library", tmp_path / "cluster/b")
    lines = typeset("The heron stands\nin the pond")
    printed(lines).save(library.put("book/1.png", ""))
    library.put("book/1.xml", alto(lines).replace("heron", "hcron"))
    with Cluster(tmp_path / "cluster", bucket, library.folder, **TEXT) as cluster:
        a, b = cluster.serve("a"), cluster.serve("b", indexes=False)
        cluster.add_worker()
        eventually(lambda: a.books() and is_idle(a))
        cluster.wait_until_level()
        here, there = Desk(a), Desk(b)
        there.correct(0, 1, "in the lake").json()
        eventually(lambda: here.hits("lake"))
        library.run(
            "pack", "create", "book", "--ocr", "tesseract", "--activate", **cluster.settings
        )
        eventually(lambda: there.hits("heron"))
        assert (len(there.hits("lake")), there.hits("hcron")) == (1, [])
        assert cluster.scanners() == ["a"]
        library.run("pack", "rollback", "book", **cluster.settings)
        eventually(lambda: here.hits("hcron") and is_idle(a))
        library.run("pack", "verify", **cluster.settings)


def test_a_page_that_no_worker_can_read_blocks_no_other_book(cluster):
    for seed, name in enumerate(["a refused", "b sound"]):
        cluster.bucket.put(f"library/{name}/1.jpg", scan(seed))
    a = cluster.serve("a")
    eventually(lambda: len(a.books()) == 2)
    cluster.bucket.meddle = lambda call: (
        refusal(403, "AccessDenied") if "refused" in call.key else None
    )
    cluster.add_worker()
    eventually(lambda: any("/tiles/" in key for key in cluster.bucket.keys("packs/")))
    cluster.bucket.meddle = lambda _: None
    eventually(lambda: is_idle(a))
    assert not a.get("/api/jobs?status=failed").json()["jobs"]
