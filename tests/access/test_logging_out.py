"""Logging out, and guessing the operator's token."""

from tests.harness.readers import cookie_of, log_in, token_for

INFO = "/iiif/3/closed%2F1/info.json"


def operators_cookie(server):
    token = (server.state / "token").read_text().strip()
    reply = server.get("/auth/operator", method="POST", body=f"token={token}".encode())
    assert reply.status == 303
    return cookie_of(reply)


def test_a_logout_ends_that_login_with_its_tokens_everywhere(books, guarded):
    leaving, staying = (cookie_of(log_in(guarded)) for _ in range(2))
    passes = [leaving, token_for(guarded, leaving), staying, token_for(guarded, staying)]
    assert [guarded.get(INFO, each).status for each in passes] == [200] * 4
    assert guarded.get("/auth/1/logout", leaving).status == 200
    with books.serve() as other:
        for server in (guarded, other):
            assert [server.get(INFO, each).status for each in passes] == [401, 401, 200, 200]
    assert guarded.get("/auth/1/token/login", leaving).status == 401


def test_a_logout_takes_back_the_terms(guarded):
    cookie = cookie_of(guarded.get("/auth/1/clickthrough"))
    passes = [cookie, token_for(guarded, cookie, "clickthrough")]
    guarded.get("/auth/2/logout", cookie)
    assert {guarded.get("/iiif/3/terms%2F1/info.json", each).status for each in passes} == {401}


def test_the_operator_logs_out_too(guarded):
    cookie, other = operators_cookie(guarded), operators_cookie(guarded)
    csrf = {"X-CSRF-Token": guarded.get("/api/session", cookie).json()["csrfToken"]}
    token = token_for(guarded, cookie)
    removals = guarded.get("/auth/2/logout", cookie).headers.get_all("Set-Cookie")
    assert any(each.startswith(cookie["Cookie"].split("=")[0] + "=;") for each in removals)
    assert not guarded.get("/api/session", cookie).json()["isOperator"]
    assert guarded.get("/api/jobs", cookie | csrf, "POST", b'{"type": "scan"}').status == 401
    assert [guarded.get(INFO, each).status for each in (cookie, token, other)] == [401, 401, 200]


def test_wrong_tokens_are_limited_by_address_on_every_route(books):
    with books.serve(access_attempts=3, server_trusted_proxies="127.0.0.1") as server:
        right = (books.state / "token").read_text().strip()
        cookie = operators_cookie(server)
        readers = token_for(server, cookie)["Authorization"].split()[1]

        def ask(url, token, client="192.0.2.1", method="GET"):
            headers = {"Authorization": f"Bearer {token}", "X-Forwarded-For": client}
            return server.get(url, headers, method, b'{"type": "scan"}')

        for _ in range(5):
            assert ask("/api/jobs", "outdated", method="POST").status == 401
            assert ask(INFO, readers).status == 200
        assert ask("/api/jobs", right, method="POST").status == 202
        assert ask(INFO, "second").status == ask("/login?token=third", "").status == 401

        refused = ask("/api/jobs", right, method="POST")
        assert (refused.status, int(refused.headers["Retry-After"]) > 800) == (429, True)
        assert ask(f"/login?token={right}", "").status == 429
        assert ask(INFO, right).status == 401
        assert not ask("/api/session", right).json()["isOperator"]
        assert ask("/api/jobs", right, "192.0.2.2", "POST").status == 202
        assert server.get(INFO, cookie | {"X-Forwarded-For": "192.0.2.1"}).status == 200
        assert "second" not in server.log


def test_a_short_token_is_warned_of(library):
    for token, is_short in [("x", True), ("x" * 16, False)]:
        with library.serve(admin_token=token) as server:
            assert ("PLATEN_ADMIN_TOKEN is too short" in server.log) == is_short


def test_a_viewer_of_authorization_flow_alone_gets_info_json(books):
    with books.serve(access_authentication_1="false") as server:
        (probe,) = server.get(INFO).json()["service"]
        assert server.get(probe["id"].removeprefix(server.url[:-1])).json()["status"] == 401
        assert server.get("/iiif/3/closed%2F1/full/max/0/default.jpg").status == 401
