"""Passwords, single sign-on, cookies and tokens."""

import json
import re

import pytest

from tests.harness.library import eventually
from tests.harness.readers import (
    PASSWORD,
    bcrypt_line,
    cookie_of,
    log_in,
    password_file,
    token_for,
)

INFO = "/iiif/3/closed%2F1/info.json"


@pytest.mark.parametrize("name", ["reader", "scholar", " Scholar "])
def test_both_kinds_of_hash_admit(guarded, name):
    assert log_in(guarded, name, PASSWORD + "!").status == 403
    reply = log_in(guarded, name)
    assert "HttpOnly" in reply.headers["Set-Cookie"]
    assert guarded.get(INFO, cookie_of(reply)).status == 200


def test_an_unknown_name_is_not_admitted_by_anothers_password(guarded):
    reply = log_in(guarded, '"><script>')
    assert (reply.status, reply.headers["Set-Cookie"]) == (403, None)
    assert '"><script>' not in reply.text
    assert "script" not in guarded.log


def test_attempts_are_limited_by_name_and_by_address(books, tmp_path):
    settings = {"access_attempts": 2, "server_trusted_proxies": "127.0.0.1"}
    with books.serve(access_password_file=password_file(tmp_path), **settings) as server:

        def statuses(names, client, password="wrong"):
            forwarded = {"X-Forwarded-For": client}
            return [log_in(server, name, password, forwarded).status for name in names]

        assert statuses(["reader"] * 3, "192.0.2.1", PASSWORD) == [200] * 3
        assert statuses(["reader", "READER", "reader"], "192.0.2.1") == [403, 403, 429]
        refused = log_in(server)
        assert (refused.status, refused.headers["Set-Cookie"]) == (429, None)
        assert 0 < int(refused.headers["Retry-After"]) <= 901
        assert statuses("abcdefghijk", "192.0.2.2") == [403] * 10 + [429]
        assert statuses(["scholar"], "192.0.2.3, 192.0.2.2", PASSWORD) == [429]
        assert statuses(["scholar"], "192.0.2.3", PASSWORD) == [200]


def test_the_file_is_checked_at_the_start_and_read_for_each_login(books, tmp_path):
    file = tmp_path / "passwords"
    file.write_text(f"{bcrypt_line('reader')}\nplain:secret\n")
    said = books.run("serve", books.folder, code=2, access_password_file=file)
    assert "passwords, line 2" in said
    assert "secret" not in said
    file.write_text(bcrypt_line("reader") + "\r\n", "utf-16")
    with books.serve(access_password_file=file) as server:
        assert log_in(server).status == 200
        file.write_text(bcrypt_line("other"))
        assert [log_in(server, name).status for name in ("reader", "other")] == [403, 200]


def test_passes_are_signed_and_expire(books, tmp_path):
    with books.serve(
        access_password_file=password_file(tmp_path), access_session_seconds=3
    ) as server:
        cookie = cookie_of(log_in(server))
        token = token_for(server, cookie)
        assert [server.get(INFO, each).status for each in (cookie, token)] == [200, 200]
        name, _, value = cookie["Cookie"].partition("=")
        terms = cookie_of(server.get("/auth/1/clickthrough"))["Cookie"].partition("=")[2]
        for forged in ("9" + value, value[:-1], token["Authorization"].split()[1], terms, ""):
            assert server.get(INFO, {"Cookie": f"{name}={forged}"}).status == 401
        eventually(lambda: server.get(INFO, cookie).status == 401)
        assert server.get(INFO, token).status == 401
        assert server.get("/auth/1/token/login", cookie).json(401)["error"] == "invalidCredentials"


def test_a_cookie_outlasts_a_restart_and_logging_out_removes_it(books, guarded):
    cookie = cookie_of(log_in(guarded))
    with books.serve() as other:
        assert other.get(INFO, cookie).status == 200
    removals = guarded.get("/auth/2/logout", cookie).headers.get_all("Set-Cookie")
    assert any(
        each.startswith(cookie["Cookie"].split("=")[0] + "=; Max-Age=0") for each in removals
    )
    assert (books.state / "secret").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(("proxy", "status"), [("127.0.0.1", 200), ("192.0.2.1", 403)])
def test_only_a_trusted_proxy_can_name_a_reader(books, proxy, status):
    named = {"X-Remote-User": "reader", "X-Forwarded-Proto": "https"}
    with books.serve(access_user_header="X-Remote-User", server_trusted_proxies=proxy) as server:
        assert server.get("/auth/1/login").status == 403
        # The proxy may guard only the login, and pass the header on anywhere else.
        assert server.get(INFO, named).status == 401
        reply = server.get("/auth/1/login", named)
        assert reply.status == status
        if status == 200:
            assert "SameSite=None; Secure" in reply.headers["Set-Cookie"]
            assert server.get(INFO, cookie_of(reply)).status == 200


def test_a_header_without_a_proxy_stops_the_start(books):
    said = books.run("serve", books.folder, code=2, access_user_header="X-Remote-User")
    assert "PLATEN_ACCESS_USER_HEADER" in said
    assert "server.trusted_proxies" in said


def test_the_token_page_holds_its_message_as_data(guarded):
    def message(headers):
        query = "messageId=%3C/script%3E&origin=https://viewer.example"
        page = guarded.get(f"/auth/2/token/clickthrough?{query}", headers).text
        return json.loads(
            re.search(r'data-origin="https://viewer.example">(.*?)</script>', page)[1]
        )

    assert guarded.get("/auth/2/clickthrough").headers["Set-Cookie"] is None
    granted = message(cookie_of(guarded.get("/auth/2/clickthrough", method="POST")))
    assert (granted["type"], granted["messageId"]) == ("AuthAccessToken2", "</script>")
    assert message({})["profile"] == "missingAspect"
    assert guarded.get("/auth/2/token/login?messageId=1&origin=*").status == 400


def test_next_leads_nowhere_but_here(guarded):
    for target in ("%3Fbook%3Db1", "//example.org", "https://example.org", "%0D%0ASet-Cookie:x"):
        location = guarded.get(f"/auth/1/clickthrough?next={target}").headers["Location"]
        assert location is None or location.startswith(guarded.url)
    assert log_in(guarded, headers={"Sec-Fetch-Site": "cross-site"}).status == 400
