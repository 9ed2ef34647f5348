"""NATS as it is run in earnest: replicated, with TLS and with logins."""

import re

import pytest

from tests.harness.cluster import Nats, draw, is_idle, try_to_draw
from tests.harness.daemons import make_certificate
from tests.harness.gallery import gallery_of
from tests.harness.library import Library, eventually, scan
from tests.harness.nats_accounts import Account
from tests.harness.nats_relay import busy_replica

CHANGES = "platen_changes"


@pytest.fixture
def three(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    with Nats.three(cluster.folder) as servers:
        cluster.settings |= {
            "cluster_nats": ",".join(each.url for each in servers),
            "cluster_replicas": 3,
            "cluster_lease_seconds": 10,
        }
        yield servers


def draw_when_possible(server):
    """Returns the box's id."""

    def drawn():
        reply = try_to_draw(server)
        return reply.status != 503 and reply.json(201)["id"]

    return eventually(drawn, 90)


def leader_once_level(servers, name):
    def is_followed(server):
        return [each["current"] for each in server.followers(name)] == [True, True]

    return eventually(lambda: next(filter(is_followed, servers), None), 90)


def test_work_goes_on_without_the_nats_server_that_led_the_queue(cluster, three):
    a = cluster.serve("a")
    eventually(a.books)
    leader_once_level(three, "workers").kill()
    cluster.add_worker()
    eventually(lambda: a.get("/api/library").json()["pages"]["tiled"] == 1, 90)


def test_edits_outlast_one_leader_of_nats_after_another(cluster, three):
    a, b = cluster.serve("a"), cluster.serve("b")
    drawn = {draw_when_possible(b)}
    for _ in three:
        leader = leader_once_level(three, CHANGES)
        leader.kill()
        drawn.add(draw_when_possible(b))
        leader.start()
    for server in (a, b):
        eventually(lambda server=server: drawn <= {item["id"] for item in gallery_of(server)})
        assert "lost changes" not in server.log


def test_a_nats_server_that_is_behind_and_alone_is_not_believed(cluster, three):
    behind, *others = three
    a = cluster.serve("a")
    draw_when_possible(a)
    leader_once_level(three, CHANGES)
    behind.stop()
    drawn = draw_when_possible(a)
    for each in others:
        each.stop()
    behind.start()
    # After ten seconds without a leader, 2.9 tells what it has as if that were all; 2.15 refuses.
    eventually(lambda: re.search("no leader|temporarily unavailable", try_to_draw(a).text))
    assert a.get("/readyz").status == 200
    assert "lost changes" not in a.log
    for each in others:
        each.start()
    assert {drawn, draw_when_possible(a)} <= {item["id"] for item in gallery_of(a)}


@pytest.mark.parametrize(
    ("host", "name", "other_host"),
    [("localhost", "DNS:localhost", "127.0.0.1"), ("127.0.0.1", "IP:127.0.0.1", "localhost")],
)
def test_nats_with_tls_and_a_token(cluster, tmp_path, host, name, other_host):
    chain, key = map(str, make_certificate(tmp_path, name).values())
    cluster.nats.kill()
    cluster.nats = Nats(tmp_path / "tls", "--auth", "s3cret", "--tlscert", chain, "--tlskey", key)
    url = f"tls://s3cret@{host}:{cluster.nats.port}"
    cluster.settings |= {"cluster_nats": url, "cluster_ca_file": chain}
    cluster.bucket.put("library/book/1.jpg", scan(1))
    draw(cluster.serve("a"), 1)

    for mistake, cause in [
        ({"cluster_ca_file": None}, "certificate"),
        ({"cluster_nats": url.replace(host, other_host)}, "mismatch"),
        ({"cluster_nats": url.replace("s3cret", "s3cret2")}, "authentication"),
    ]:
        log = cluster.add_worker(**mistake).log
        eventually(lambda log=log: "held up" in log.read_text())
        assert cause in log.read_text()
        assert "s3cret" not in log.read_text()


def test_nats_with_a_credentials_file(cluster, tmp_path):
    account, file = Account(), tmp_path / "platen.creds"
    cluster.nats.kill()
    cluster.nats = Nats(tmp_path / "jwt", "-c", str(account.write_server_settings(tmp_path / "c")))
    cluster.settings |= {"cluster_nats": cluster.nats.url, "cluster_credentials_file": file}
    cluster.bucket.put("library/book/1.jpg", scan(1))
    for encoding, newline in [("ascii", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]:
        file.write_text(account.new_credentials(), encoding, newline=newline)
        draw(cluster.serve("a"), 1)
        cluster.stop("a")

    # The file is read for each connection, and may be away while it is replaced.
    a = cluster.serve("a")
    cluster.add_worker()
    eventually(lambda: is_idle(a))
    file.unlink()
    cluster.nats.kill()
    cluster.nats.start()
    eventually(lambda: file.name in try_to_draw(a).text)
    assert a.get("/readyz").status == 200
    file.write_text(Account().new_credentials())
    eventually(lambda: "authentication" in try_to_draw(a).text)
    file.write_text(account.new_credentials())
    draw_when_possible(a)
    assert len(gallery_of(a)) == 4


def test_a_wrong_credentials_file_is_named_but_not_quoted(cluster, tmp_path):
    file, node = tmp_path / "platen.creds", Library(tmp_path / "scans", tmp_path / "state")
    text = Account().new_credentials()
    jwt, seed = (line for line in text.splitlines() if line and "---" not in line)
    for content, cause in [
        (None, "No such file"),
        (text.replace(jwt, ""), "no JWT"),
        (text.replace(seed, ""), "no seed"),
        (text.replace(seed, seed[:-1]), "damaged"),
        (text.replace(seed, seed[:-2] + "é"), "damaged"),
        (text.replace(seed, seed[:2] + seed[:1:-1]), "damaged"),
    ]:
        if content:
            file.write_text(content)
        output = node.run("worker", code=2, **cluster.settings, cluster_credentials_file=file)
        assert all(part in output for part in ("cluster.credentials_file", file.name, cause)), (
            output
        )
        assert seed[:20] not in output


def test_a_replica_that_is_still_storing_a_message_is_asked_again(cluster):
    cluster.bucket.put("library/book/1.jpg", scan(1))
    with busy_replica(cluster.nats.port) as relay:
        cluster.settings |= {"cluster_nats": relay.url}
        a, b = cluster.serve("a"), cluster.serve("b")
        cluster.add_worker()
        draw(b, 2)
        eventually(lambda: is_idle(a) and a.get("/api/library").json()["pages"]["tiled"] == 1)
        assert len(gallery_of(a)) == 2
        assert (a.state / "token").read_text() == (b.state / "token").read_text()
        assert "NATS refuses" not in a.log + b.log
        assert set(relay.refused.values()) == {10158, 10164}
