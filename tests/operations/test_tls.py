"""HTTPS, with a certificate that the test makes."""

import http.client
import json
import socket
import ssl

import pytest

from tests.harness.daemons import make_certificate
from tests.harness.library import eventually, scan


def connect(server, folder):
    context = ssl.create_default_context(cafile=folder / "chain.pem")
    return http.client.HTTPSConnection("127.0.0.1", server.port, context=context, timeout=30)


def fetch(connection, path, method="GET", body=None):
    connection.request(method, path, body)
    return connection.getresponse().read()


def test_replies_are_the_same_as_without_it(library, tmp_path):
    library.put("b/1.png", scan(1, (1500, 1100), "PNG"))
    library.index()
    paths = ["0,0,512,512/512,512/0/default.jpg"] * 2 + ["full/max/0/default.tif"]
    with library.serve() as plain:
        expected = [plain.get(f"/iiif/3/b%2F1/{path}").body for path in paths]
    with library.serve(**make_certificate(tmp_path)) as server:
        assert server.url.startswith("https://")
        with pytest.raises((http.client.HTTPException, ConnectionError)):
            server.get("/healthz")
        connection = connect(server, tmp_path)
        assert [fetch(connection, f"/iiif/3/b%2F1/{path}") for path in paths] == expected
        assert json.loads(fetch(connection, "/iiif/3/b%2F1/info.json"))["id"].startswith(server.url)
        assert b"token" in fetch(connection, "/api/jobs", "POST", b" " * 60_000)
        assert b"too long" in fetch(connection, "/" + "x" * 20_000)


def test_a_handshake_that_never_comes_is_given_up(library, tmp_path):
    with (
        library.serve(server_request_timeout_seconds=1, **make_certificate(tmp_path)) as server,
        socket.create_connection(("127.0.0.1", server.port), timeout=20) as silent,
    ):
        assert silent.recv(1) == b""


def test_a_renewed_certificate_is_used_and_a_broken_one_is_not(library, tmp_path):
    files = make_certificate(tmp_path)
    with library.serve(**files) as server:

        def is_trusted():
            try:
                return fetch(connect(server, tmp_path), "/healthz") == b"ok\n"
            except ssl.SSLCertVerificationError:
                return False

        make_certificate(tmp_path)
        eventually(is_trusted)
        files["server_tls_key"].write_text("broken")
        eventually(lambda: is_trusted() and "old certificate stays" in server.log)
    assert "server.tls_key" in library.run("serve", library.folder, code=2, **files)
