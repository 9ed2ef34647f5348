"""Lanes and queues. A decoder is held still with SIGSTOP, so that nothing here depends on speed."""

import contextlib
import os
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.harness.library import eventually
from tests.harness.pictures import picture, save_jp2
from tests.harness.server import Server
from tests.harness.viewer import tiles_of

SOURCE = picture(2000, 1500)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    save_jp2(SOURCE, folder / "a.jp2", "-t 1024,1024 -I -r 20")
    SOURCE.save(folder / "b.jpg")
    return folder


def thumbnail(width):
    return f"/iiif/3/a/full/{width},/0/default.jpg"


def download(width):
    return thumbnail(1500 + width)


@contextlib.contextmanager
def decoders_held(server):
    workers = server.workers()
    assert workers
    for worker in workers:
        os.kill(worker, signal.SIGSTOP)
    try:
        yield
    finally:
        for worker in workers:
            with contextlib.suppress(ProcessLookupError):
                os.kill(worker, signal.SIGCONT)


def send(server, path, headers=None):
    connection = server.connect()
    connection.request("GET", path, headers=headers or {})
    time.sleep(0.05)
    return connection


def test_tiles_pass_downloads(library):
    with Server(library, work_threads=1) as server:
        assert server.get(download(0)).status == 200
        with decoders_held(server):
            downloads = [send(server, download(n)) for n in range(1, 5)]
            assert server.get("/iiif/3/a/0,0,512,512/max/0/default.jpg").status == 200
            assert server.get(thumbnail(90)).status == 200
        assert [each.getresponse().status for each in downloads] == [200] * 4


def test_a_full_queue_answers_503_but_identical_and_cached_requests_pass(library):
    with Server(library, work_threads=1, work_queue_limit=2, cache_blocks_mb=0) as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server):
            waiting = [send(server, thumbnail(width)) for width in [101, 102, 103, *[101, 103] * 5]]
            refused = server.get(thumbnail(104))
            assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
            assert server.get(thumbnail(100)).status == 200
            assert server.get("/iiif/3/b/info.json").status == 200
        assert {each.getresponse().status for each in waiting} == {200}
        assert server.get(thumbnail(104)).status == 200


def test_a_queue_that_one_address_has_filled_lets_another_in(library):
    settings = {"work_threads": 1, "work_queue_limit": 2, "server_trusted_proxies": "127.0.0.1"}
    with Server(library, cache_blocks_mb=0, **settings) as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server):
            waiting = [send(server, thumbnail(width)) for width in (101, 102, 103)]
            eventually(lambda: server.metric('lane_waiting{lane="tiles"}') == 2)
            waiting.append(send(server, thumbnail(104), {"X-Forwarded-For": "192.0.2.1"}))
            eventually(lambda: server.metric('lane_waiting{lane="tiles"}') == 3, 10)
            refused = server.get(thumbnail(105))
            assert (refused.status, refused.headers["Retry-After"]) == (429, "1")
        assert {each.getresponse().status for each in waiting} == {200}


def test_work_on_a_decoder_that_hangs_ends_when_its_client_leaves(library):
    with Server(library, work_threads=1, cache_blocks_mb=0) as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server):
            with contextlib.closing(send(server, thumbnail(101))):
                eventually(lambda: server.metric('lane_running{lane="tiles"}') == 1)
            eventually(lambda: server.metric('lane_running{lane="tiles"}') == 0, 20)


def test_queued_work_of_a_client_that_left_is_dropped(library):
    with Server(library, work_threads=1, cache_blocks_mb=0, log_level="debug") as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server):
            running = send(server, thumbnail(101))
            send(server, thumbnail(102)).close()
            send(server, thumbnail(103)).close()
            staying = send(server, thumbnail(103))
            time.sleep(0.5)
        assert (running.getresponse().status, staying.getresponse().status) == (200, 200)
        # What was rendered is in the cache, and needs no decoder.
        with decoders_held(server):
            assert server.get(thumbnail(103)).status == 200
            dropped = send(server, thumbnail(102))
            dropped.sock.settimeout(0.5)
            with pytest.raises(TimeoutError):
                dropped.getresponse()


def test_shutdown_does_not_wait_for_a_decoder_that_hangs(library):
    with Server(library, work_threads=1, server_shutdown_timeout_seconds=0) as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server), contextlib.closing(send(server, thumbnail(900))):
            server.process.terminate()
            assert server.process.wait(10) == 0


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"cache_blocks_mb": 0, "cache_replies_mb": 0, "cache_open_masters": 1, "work_memory_mb": 1},
    ],
    ids=["defaults", "starved"],
)
def test_concurrent_replies_equal_lone_ones(library, server, shelf, settings):
    paths = [tile.path(3) for tile in tiles_of(*SOURCE.size)] + ["full/max/90/gray.jpg"]
    asks = [(name, path) for path in paths for name in ("a.jp2", "b.jpg")]
    for name in ("a.jp2", "b.jpg"):
        os.link(library / name, shelf / name)
    expected = [shelf.get(name, path).body for name, path in asks]
    with Server(library, **settings) as busy, ThreadPoolExecutor(32) as pool:
        replies = list(pool.map(lambda ask: busy.get(f"/iiif/3/{ask[0]}/{ask[1]}"), asks * 2))
    assert {reply.status for reply in replies} == {200}
    assert [reply.body for reply in replies] == expected * 2


def test_a_client_that_closed_only_its_sending_side_gets_a_slow_reply(library):
    with Server(library, work_threads=1) as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server):
            connection = send(server, thumbnail(900))
            connection.sock.shutdown(socket.SHUT_WR)
            time.sleep(0.5)
        assert connection.getresponse().status == 200


def test_tiles_pass_the_many_requests_that_wait_for_one_master_to_be_unpacked(library):
    save_jp2(picture(2300, 2100), library / "whole.jp2", "-M 64", "grk")
    with Server(library, work_threads=1, work_memory_mb=40) as server:
        assert server.get(thumbnail(100)).status == 200
        with decoders_held(server):
            waiting = [
                send(server, f"/iiif/3/whole/{x},0,64,64/max/0/default.jpg") for x in range(40)
            ]
            assert server.get("/iiif/3/b/full/90,/0/default.jpg").status == 200
        assert {each.getresponse().status for each in waiting} == {200}
