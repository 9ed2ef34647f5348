"""Metrics, probes, logs, purging and the policy of pages."""

import json
import re

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.harness.library import Library, eventually
from tests.harness.readers import PASSWORD, cookie_of, log_in, password_file, token_for

CROP = "1,1,50,50/max/0/default.png"


def metrics_of(server):
    families = text_string_to_metric_families(server.get("/metrics").text)
    return {
        (sample.name.removeprefix("platen_"), *sample.labels.values()): sample.value
        for family in families
        for sample in family.samples
    }


def test_metrics_count_requests_caches_and_the_queue(library):
    library.put_book("b", range(3))
    library.put("b/2.xml", "<alto><")
    library.index(code=1, text_sources="supplied")
    with library.serve() as server:
        size = sum(len(server.get(f"/iiif/3/b%2F1/{CROP}").body) for _ in range(3))
        for url in ("/iiif/3/none/info.json", "/nothing"):
            server.get(url)
        server.post("/api/jobs", {"type": "tiles", "book_id": server.books()["b"]["id"]}).json(202)
        found = metrics_of(server)
    for key, value in {
        ("requests_total", "image", "200"): 3,
        ("requests_total", "info", "404"): 1,
        ("requests_total", "other", "404"): 1,
        ("request_duration_seconds_bucket", "image", "+Inf"): 3,
        ("request_duration_seconds_count", "image"): 3,
        ("reply_bytes_total", "image"): size,
        ("cache_hits_total", "replies"): 2,
        ("cache_misses_total", "replies"): 1,
        ("lane_running", "look-ups"): pytest.approx(1, abs=1),
        ("lane_waiting", "tiles"): 0,
        ("index_queue_tasks", "tiles"): 3,
        ("index_failed_pages", "text"): 1,
        ("pages",): 3,
    }.items():
        assert found[key] == value, key


def test_readiness_follows_the_library_and_needs_no_prefix(library):
    library.put_book("b", range(1))
    library.index()
    with library.serve(server_prefix="/scans") as server:
        assert [server.get(url).status for url in ("/readyz", "/scans/readyz")] == [200, 200]
        away = library.folder.rename(library.folder.with_name("away"))
        assert (server.get("/readyz").status, server.get("/healthz").status) == (503, 200)
        library.folder.mkdir()
        assert "unmounted" in server.get("/readyz").text
        away.rename(library.folder)
        assert server.get("/readyz").status == 200


@pytest.mark.parametrize("form", ["text", "json"])
def test_the_log_has_requests_and_no_secrets(library, tmp_path, form):
    settings = {"log_format": form, "log_requests": "true", "log_level": "debug"}
    with library.serve(access_password_file=password_file(tmp_path), **settings) as server:
        operator = (library.state / "token").read_text().strip()
        server.get(f"/login?token={operator}")
        cookie = cookie_of(log_in(server))
        token = token_for(server, cookie)
        log_in(server, PASSWORD, "reader")
        server.get('/iiif/3/a%0A"b/info.json?q=private', cookie | token)
        log = server.log
    for secret in (
        operator,
        "blue",
        cookie["Cookie"][-20:],
        token["Authorization"][-20:],
        "private",
    ):
        assert secret not in log
    if form == "json":
        last = [json.loads(line) for line in log.splitlines()][-1]
        assert (last["message"], last["status"], last["client"]) == ("request", 400, "127.0.0.1")
        assert last["path"] == '/iiif/3/a%0A"b/info.json'
    else:
        assert re.search(
            r'info: request client="127.0.0.1" method="GET" path="/login" status=303', log
        )


@pytest.mark.parametrize("folder", ["secret", "my secret, (old) secret"])
def test_a_failure_shows_no_path_of_the_server_but_the_log_does(tmp_path, folder):
    library = Library(tmp_path / "library", tmp_path / folder / "state")
    library.put_book("b", range(1))
    library.index()
    with library.serve() as server:
        (locks := library.state / "locks").unlink()
        locks.mkdir()
        reply = server.get("/api/search?q=heron")
        assert reply.json(500) == {"error": "cannot open .../locks: Is a directory"}
        assert str(locks) in server.log


def test_a_recorded_problem_shows_no_path_of_the_server(library):
    library.put_book("b", range(1))
    library.run("index", library.folder, "--steps", "text")
    book = library.books()["b"]["id"]
    (pack := library.state / "packs" / book).mkdir(parents=True, exist_ok=True)
    (pack / "tiles").write_text("in the way")
    assert str(pack) in library.index(code=1)
    with library.serve() as server:
        for url in (f"/api/books/{book}", "/api/jobs"):
            text = server.get(url).text
            assert ".../tiles" in text
            assert str(library.state) not in text


def test_one_book_or_image_is_purged(library):
    library.put_book("a", range(2))
    library.put_book("b", range(2, 3))
    library.index()
    with library.serve() as server:

        def made_anew():
            before = metrics_of(server)["cache_misses_total", "replies"]
            for name in ("a%2F1", "a%2F2", "b%2F1"):
                for form in ("png", "jpg"):  # From the master, and from the stored tiles.
                    assert server.get(f"/iiif/3/{name}/{CROP[:-3]}{form}").status == 200
            return metrics_of(server)["cache_misses_total", "replies"] - before

        assert [made_anew(), made_anew()] == [6, 0]
        assert server.post("/api/purge", {"imageId": "b/1"}).json()["purged"] >= 2
        assert made_anew() == 2
        server.post("/api/purge", {"bookId": server.books()["a"]["id"]}).json()
        assert made_anew() == 4
        assert [server.post("/api/purge", body).status for body in ({}, {"bookId": "x"})] == [
            400,
            404,
        ]


def test_every_page_has_a_policy_that_allows_only_its_own_scripts(library):
    library.put_book("b", range(1))
    library.index()
    with library.serve(server_public_url="https://example.org/scans") as server:
        book = eventually(server.books)["b"]["id"]
        pages = ["", "mirador", "universal-viewer", "gallery", "gallery/review", f"review/{book}"]
        for page in [*pages, "gallery/image/none", "auth/2/login", "auth/2/clickthrough"]:
            policy = server.get(f"/{page}").headers["Content-Security-Policy"]
            scripts = "'self' 'unsafe-eval'" if page == "universal-viewer" else "'self'"
            assert f"script-src {scripts};" in policy
            assert "connect-src 'self' https://example.org;" in policy
            assert ("frame-ancestors" in policy) == (page not in ("mirador", "universal-viewer"))


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ('[server]\nlisten = "nowhere"', "server.listen"),
        ('[server]\npublic_url = "ftp://x"', "server.public_url"),
        ('[server]\ntrusted_proxies = ["proxy"]', "server.trusted_proxies"),
        ('[server]\ntls_key = "key.pem"', "server.tls_key"),
        ('[access]\npassword_file = "/no/such/file"', "access.password_file"),
        ('[old_urls]\nimage2 = ["iiif"]', "old_urls.image2"),
        ("[image]\nmax_width = 10", "image.max_width"),
        ('[log]\nformat = "xml"', "log.format"),
        ("[access]\npasword_file = 1", "access.pasword_file"),
    ],
)
def test_a_wrong_setting_stops_the_start_with_its_name_and_line(library, tmp_path, lines, name):
    (file := tmp_path / "platen.toml").write_text(lines)
    said = library.run("serve", library.folder, "--config", file, code=2)
    assert f"{file}, line 2" in said
    assert name in said


def test_an_edit_leaves_no_stale_manifest_in_the_cache(library):
    library.put_book("b", range(1))
    library.index()
    with library.serve() as server:
        book, sizes = server.books()["b"], []
        for number in range(5):
            server.send(
                "PATCH", f"/api/pages/{book['pages'][0]['id']}", {"label": str(number)}
            ).json()
            server.get(book["manifest"]).json()
            sizes.append(metrics_of(server)["cache_bytes", "documents"])
    assert sizes[-1] == pytest.approx(sizes[0], rel=0.1)
