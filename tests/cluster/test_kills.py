"""Two servers behind nginx and two workers index a library, while each kind of part is killed."""

import contextlib
import re
import threading
from dataclasses import dataclass, field

import pytest

from tests.harness.bucket import Bucket
from tests.harness.cluster import Cluster, balancer, is_idle
from tests.harness.daemons import free_port
from tests.harness.gallery import gallery_of
from tests.harness.journal import Journal, Style
from tests.harness.library import Library, eventually
from tests.harness.plates import plate
from tests.harness.printing import printed, typeset
from tests.harness.readers import cookie_of, log_in, password_file, token_for
from tests.harness.review import TEXT, put_journal

SETTINGS = TEXT | {
    "packs_tiles": "true",
    "illustrations_detect": "true",
    "server_public_url": "https://example.org",
}


def fill(library):
    put_journal(library, Journal(2, Style(), issues=1, works=3), is_printed=True)
    for number in range(6):
        printed(typeset("The heron stands\nin the pond")).save(
            library.put(f"recognised/{number}.png", "")
        )
    for number in range(2):
        library.put(f"Zoë's plates + more/{number}.jpg", plate({(150, 300, 750, 720): number}))
    printed(typeset("The closed heron")).save(library.put("closed/1.png", ""))
    library.put("closed/book.toml", 'access = "login"')


@dataclass
class Editor:
    """Makes an edit of each kind in turn, and keeps those that are acknowledged."""

    front: object
    pages: list
    acknowledged: list = field(default_factory=list)

    def edit(self):
        number = len(self.acknowledged)
        page = self.pages[number // 2]
        box = {"x": 0.1, "y": 0.85, "width": 0.2, "height": 0.1}
        edit = [
            (
                "POST",
                f"/api/pages/{page}/detections",
                {"bbox": box, "description": f"Box {number}"},
            ),
            ("PATCH", f"/api/pages/{page}", {"label": f"leaf {number}"}),
        ][number % 2]
        reply = self.front.send(*edit)
        if reply.status < 300:
            self.acknowledged.append(edit)
        return reply


def everything(server):
    """What readers are shown, by its URL."""
    urls = ["/presentation/3/collection", "/api/search?q=heron&limit=100", "/api/search?q=the"]
    for book in server.books().values():
        urls += [f"/presentation/{version}/{book['id']}/manifest" for version in (2, 3)]
        urls += [f"/search/2/{book['id']}?q=the", f"/api/books/{book['id']}/articles"]
        urls += [f"/api/pages/{page['id']}/lines" for page in book["pages"]]
    shown = {url: server.send("GET", url) for url in [*urls, "/api/gallery?limit=1000"]}
    assert {reply.status for reply in shown.values()} == {200}
    return {url: reply.text for url, reply in shown.items()}


def timeless(shown):
    """Without times, and without the hashes of the two files that hold some."""
    varying = r'\d{4}-\d\d-\d\dT[\d:]+Z|"sha256":"\w+","manifestSha256":"\w+"'
    return {url: re.sub(varying, "", text) for url, text in shown.items()}


def kill_a_worker_in_mid_task(cluster):
    """Returns the key that it was storing."""
    is_storing, may_go_on, keys = threading.Event(), threading.Event(), []

    def hold_up(call):
        if call.method == "PUT" and "/tiles/" in call.key and not is_storing.is_set():
            keys.append(call.key)
            is_storing.set()
            may_go_on.wait(60)

    cluster.bucket.meddle = hold_up
    doomed = cluster.add_worker()
    assert is_storing.wait(60)
    cluster.add_worker()
    doomed.kill()
    may_go_on.set()
    cluster.add_worker()
    return keys[0]


@pytest.fixture(scope="module")
def story(s3_port, tmp_path_factory):
    """What was seen on the way, and the cluster as it is at the end."""
    folder, seen = tmp_path_factory.mktemp("kills"), {}
    library = Library(folder / "library", folder / "single")
    fill(library)
    settings = SETTINGS | {"access_password_file": password_file(folder)}
    ports = {"a": free_port(), "b": free_port()}
    with contextlib.ExitStack() as stack:
        bucket = stack.enter_context(Bucket(s3_port))
        bucket.put_folder(library.folder, "library")
        cluster = stack.enter_context(Cluster(folder / "cluster", bucket, **settings))
        for name, port in ports.items():
            cluster.serve(name, port)
        front = stack.enter_context(
            balancer(folder / "nginx", list(ports.values()), folder / "cluster/a")
        )
        cluster.wait_until_level()
        for server in cluster.servers.values():
            eventually(lambda server=server: len(server.books()) == 4)
        books = front.books()
        editor = Editor(front, [page["id"] for page in books["recognised"]["pages"]])

        seen["stored twice"] = kill_a_worker_in_mid_task(cluster)
        seen["edits"] = [editor.edit().status for _ in range(2)]

        (first,) = seen["scanners"] = cluster.scanners()
        seen["edits"].append(editor.edit().status)
        cluster.kill(first)
        seen["edits"] += [editor.edit().status for _ in range(2)]
        seen["scanners"] += eventually(cluster.scanners)
        cluster.serve(first, ports[first])
        seen["edits"].append(editor.edit().status)
        cluster.wait_until_level()

        seen["work left"] = not is_idle(front)
        cluster.nats.kill()
        book = books["recognised"]
        reads = ["/readyz", "/api/gallery", f"/presentation/3/{book['id']}/manifest"]
        reads += ["/api/search?q=heron", f"/iiif/3/{book['pages'][0]['id']}/full/90,/0/default.jpg"]
        seen["reads"] = [each.get(url).status for each in cluster.servers.values() for url in reads]
        seen["refused"] = [editor.edit() for _ in range(2)]
        cluster.nats.start()
        eventually(
            lambda: all(each.metric("cluster_following") for each in cluster.servers.values())
        )
        seen["edits"] += [editor.edit().status for _ in range(2)]

        eventually(lambda: is_idle(front), 300)
        cluster.wait_until_level()
        yield {"seen": seen, "cluster": cluster, "editor": editor, "library": library}


def test_the_task_of_a_killed_worker_is_done_again(story):
    cluster, key = story["cluster"], story["seen"]["stored twice"]
    assert sum(call.method == "PUT" and call.key == key for call in cluster.bucket.calls) >= 2
    jobs = cluster.servers["a"].send("GET", "/api/jobs?limit=1000").json()["jobs"]
    assert {job["status"] for job in jobs} == {"done"}


def test_one_node_scans_and_the_other_takes_over(story):
    assert sorted(story["seen"]["scanners"]) == ["a", "b"]
    assert len(eventually(story["cluster"].scanners)) == 1


def test_without_nats_reading_goes_on_and_writes_get_503(story):
    seen = story["seen"]
    assert seen["work left"]
    assert set(seen["reads"]) == {200}
    for reply in seen["refused"]:
        assert (reply.status, "NATS is out of reach" in reply.text) == (503, True), reply.text


def test_no_acknowledged_edit_is_missing(story):
    assert story["seen"]["edits"] == [201, 200] * 4
    for server in story["cluster"].servers.values():
        boxes = [item["description"] for item in gallery_of(server)]
        assert sorted(box for box in boxes if box and box.startswith("Box")) == [
            f"Box {number}" for number in (0, 2, 4, 6)
        ]
        labels = [page["label"] for page in server.books()["recognised"]["pages"]]
        assert labels[:4] == [f"leaf {number}" for number in (1, 3, 5, 7)]


def test_both_servers_give_the_same(story):
    a, b = story["cluster"].servers.values()
    eventually(lambda: everything(a) == everything(b), 10)
    assert a.send("GET", "/api/search?q=heron").json()["total"] >= 7
    assert len(gallery_of(a)) >= 6


def test_they_give_what_a_single_machine_does(story):
    library = story["library"]
    library.index(**SETTINGS)
    with library.serve(**SETTINGS) as single:
        for edit in story["editor"].acknowledged:
            assert single.send(*edit).status < 300
        library.index(**SETTINGS)
        expected = timeless(everything(single))
    for server in story["cluster"].servers.values():
        for url, text in timeless(everything(server)).items():
            assert text == expected[url], url


def test_tokens_and_cookies_of_one_server_work_on_the_other(story):
    a, b = story["cluster"].servers.values()
    info = f"/iiif/2/{a.books()['closed']['pages'][0]['id']}/info.json"
    cookie = cookie_of(log_in(a))
    assert b.get(info).status == 401
    assert b.get(info, token_for(a, cookie)).status == 200
    assert b.get(info.replace("info.json", "full/90,/0/default.jpg"), cookie).status == 200
    token = (a.state / "token").read_text().strip()
    for headers in (
        cookie_of(a.get(f"/login?token={token}")),
        {"Authorization": f"Bearer {token}"},
    ):
        assert b.get("/api/session", headers).json()["isOperator"]


def test_a_logout_on_one_server_holds_on_the_other(story):
    a, b = story["cluster"].servers.values()
    info = f"/iiif/2/{a.books()['closed']['pages'][0]['id']}/info.json"
    cookie = cookie_of(log_in(a))
    passes = [cookie, token_for(a, cookie)]
    assert a.get("/auth/2/logout", cookie).status == 200
    eventually(lambda: {b.get(info, each).status for each in passes} == {401})


def test_the_packs_are_sound(story):
    cluster = story["cluster"]
    node = Library(story["library"].folder, cluster.servers["a"].state)
    assert "all sound" in node.run("pack", "verify", **cluster.settings)
