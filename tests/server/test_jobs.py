"""/api/jobs, and the operator's token."""

import stat

import pytest

from tests.harness.library import eventually, scan


@pytest.fixture
def idle(library):
    """A server that does not index, so that jobs stay as they are."""
    library.put_book("a", range(3))
    library.index()
    with library.serve() as server:
        yield server


def job_from(reply, status=200):
    assert reply.status == status, reply.text
    reply.status = 200
    return reply.json()


def test_a_job_is_made_cancelled_retried_and_done(library, idle):
    book = idle.books()["a"]
    asked = {"type": "tiles", "book_id": book["id"], "page_ids": [book["pages"][1]["id"]] * 2}
    reply = idle.post("/api/jobs", asked)
    job = job_from(reply, 202)
    url = f"/api/jobs/{job['id']}"
    assert reply.headers["Location"].endswith(url)
    assert (job["status"], job["total"], job["bookId"]) == ("queued", 1, book["id"])
    assert idle.post(url + "/retry").status == 409

    assert job_from(idle.post(url + "/cancel"))["status"] == "cancelled"
    assert idle.books()["a"]["indexing"]["status"] == "cancelled"
    assert idle.post(url + "/cancel").status == 409
    with library.serve(indexes=True):
        scan_url = job_from(idle.post("/api/jobs", {"type": "scan"}), 202)["url"]
        eventually(lambda: idle.get(scan_url).json()["status"] == "done")
        assert idle.get(url).json()["status"] == "cancelled"
        assert idle.post(url + "/retry").status == 200
        eventually(lambda: idle.get(url).json()["status"] == "done")
    assert idle.get(url).json()["done"] == 1

    first = idle.get("/api/jobs?limit=2").json()
    rest = idle.get(first["next"]).json()
    assert [job["id"] for job in first["jobs"] + rest["jobs"]] == ["3", "2", "1"]
    assert rest["next"] is None


def test_a_failed_job_lasts_as_long_as_its_cause(library):
    library.put_book("a", range(1))
    library.put("a/2.jpg", "not a picture")
    with library.serve(indexes=True) as server:
        (job,) = eventually(lambda: server.get("/api/jobs?status=failed").json()["jobs"])
        assert job["errors"][0]["source"] == "a/2.jpg"
        assert server.post(f"{job['url']}/retry").status == 200
        eventually(lambda: server.get(job["url"]).json()["status"] == "failed")
        library.put("a/2.jpg", scan(2))
        eventually(lambda: server.get(job["url"]).json()["status"] == "done")


def test_bad_requests_are_named_and_change_nothing(idle):
    book = idle.books()["a"]["id"]
    before = idle.get("/api/jobs").json()
    for body, status, named in [
        ([], 400, "JSON object"),
        ({}, 400, "type"),
        ({"type": "ocr"}, 400, "type"),
        ({"type": "tiles"}, 400, "book_id"),
        ({"type": "tiles", "book_id": 7}, 400, "book_id"),
        ({"type": "tiles", "book": book}, 400, "book is unknown"),
        ({"type": "tiles", "book_id": book, "page_ids": []}, 400, "page_ids"),
        ({"type": "tiles", "book_id": book, "page_ids": ["p1"]}, 404, "p1"),
        ({"type": "tiles", "book_id": "b1"}, 404, "b1"),
    ]:
        reply = idle.post("/api/jobs", body)
        assert (reply.status, named in reply.text) == (status, True), (body, reply.text)
    assert idle.get("/api/jobs").json() == before
    assert idle.post("/api/jobs/99/cancel").status == 404
    assert [idle.get(f"/api/jobs{path}").status for path in ["/99", "/x", "s", "/"]] == [404] * 4
    assert idle.get("/api/jobs/1/cancel").headers["Allow"] == "POST, OPTIONS"
    assert idle.get("/api/jobs?status=late").status == 400
    assert idle.post("/api/books").status == 405


def test_changes_need_the_token(library, idle):
    file = library.state / "token"
    token = file.read_text().strip()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert f"/login?token={token}" in idle.process.stdout.readline()
    for path in ["/api/jobs", "/api/jobs/1/cancel", "/api/jobs/1/retry"]:
        for given in ["", "Bearer", "Bearer ", f"Bearer {token}x", f"Basic {token}", token]:
            reply = idle.get(path, {"Authorization": given}, "POST", b'{"type": "scan"}')
            assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer")

    with library.serve(admin_token="chosen") as server:
        assert server.post("/api/jobs", {"type": "scan"}).status == 401
        headers = {"Authorization": "bearer chosen"}
        assert server.get("/api/jobs", headers, "POST", b'{"type": "scan"}').status == 202
    with library.serve() as server:
        assert file.read_text().strip() == token


def test_the_login_cookie_needs_its_csrf_token(library, idle):
    assert idle.get("/login?token=wrong").status == idle.get("/login").status == 401
    reply = idle.get("/login?token=" + (library.state / "token").read_text().strip())
    cookie, *attributes = reply.headers["Set-Cookie"].split("; ")
    assert (reply.status, {"HttpOnly", "SameSite=Strict"} <= set(attributes)) == (303, True)
    assert idle.get("/api/session").json() == {"isOperator": False, "csrfToken": None}
    csrf = idle.get("/api/session", {"Cookie": f"a=b; {cookie}"}).json()["csrfToken"]

    def status(headers):
        return idle.get("/api/jobs", headers, "POST", b'{"type": "scan"}').status

    assert status({"Cookie": cookie}) == status({"X-CSRF-Token": csrf}) == 401
    assert status({"Cookie": cookie.replace("=", "=1"), "X-CSRF-Token": csrf}) == 401
    assert status({"Cookie": cookie, "X-CSRF-Token": csrf}) == 202
