"""Keys that expire: from a container's agent, from STS and from a credential_process."""

import itertools
import json
import shlex
import sys
import threading
from datetime import UTC, datetime, timedelta, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

import pytest

from tests.harness.bucket import KEY_ID, SECRET
from tests.harness.daemons import free_port
from tests.harness.library import eventually, scan

ROLE = "arn:aws:iam::123456789012:role/reader"


def keys(seconds=3600, zone=UTC, **more):
    end = datetime.now(zone) + timedelta(seconds=seconds)
    return {"AccessKeyId": KEY_ID, "SecretAccessKey": SECRET, "Expiration": end.isoformat(), **more}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.asked.append((self.path, self.headers["Authorization"], dict(parse_qsl(form))))
        status, body = self.server.answer()
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def service():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.url = [], f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.05,), daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def keyless(remote):
    remote.put("book/1.jpg", scan(1))
    remote.settings |= {"aws_access_key_id": None, "aws_secret_access_key": None}
    return remote


def tokens_used(library):
    return {call.headers["x-amz-security-token"] for call in library.bucket.take_calls()}


def test_keys_come_from_a_containers_agent_past_any_proxy(keyless, service, monkeypatch):
    service.answer = lambda: (200, json.dumps(keys(Token="of the task")))
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{free_port()}")
    monkeypatch.setenv("no_proxy", "localhost")
    keyless.index(
        aws_endpoint_url=f"http://localhost:{keyless.bucket.server_port}",
        aws_container_credentials_full_uri=f"{service.url}/v2/credentials/7",
        aws_container_authorization_token="Basic abc",
    )
    assert tokens_used(keyless) == {"of the task"}
    assert {each[:2] for each in service.asked} == {("/v2/credentials/7", "Basic abc")}


def test_keys_are_renewed_before_they_expire_and_not_used_after(keyless, service, tmp_path):
    file, numbers = tmp_path / "token", itertools.count()
    file.write_text("first\n")
    service.answer = lambda: (200, json.dumps(keys(5, Token=f"key {next(numbers)}")))
    settings = {
        "aws_container_credentials_full_uri": service.url,
        "aws_container_authorization_token_file": file,
        "aws_container_authorization_token": "not this one",
    }
    images = (f"/iiif/3/{number}.jpg/info.json" for number in itertools.count())
    with keyless.serve(**settings) as server:
        file.write_text("second")
        eventually(lambda: server.get(next(images)) and service.asked[-1][1] == "second")
        assert service.asked[0][1] == "first"
        assert len(tokens_used(keyless)) > 1

        answer, service.answer = service.answer, lambda: (500, "")
        refusal = eventually(lambda: (reply := server.get(next(images))).status != 404 and reply)
        assert (refusal.status, "agent gives no keys" in refusal.text) == (503, True)
        assert "cannot be renewed" in server.log  # They were still good, and were used meanwhile.
        service.answer = answer
        eventually(lambda: server.get(next(images)).status == 404)


def sts_answer():
    fields = "".join(f"<{name}>{text}</{name}>" for name, text in keys(SessionToken="pod").items())
    action = "AssumeRoleWithWebIdentity"
    result = f"<{action}Result><Credentials>{fields}</Credentials></{action}Result>"
    return 200, f"<{action}Response>{result}</{action}Response>"


@pytest.fixture
def identity(tmp_path):
    (tmp_path / "jwt").write_text("a+b.c&d=\n")
    return {"aws_web_identity_token_file": tmp_path / "jwt", "aws_role_arn": ROLE}


@pytest.mark.parametrize("place", ["variables", "profile"])
def test_a_web_identity_is_exchanged_for_keys(keyless, service, identity, tmp_path, place):
    if place == "profile":
        lines = [f"{name.removeprefix('aws_')} = {value}" for name, value in identity.items()]
        (tmp_path / "config").write_text("\n".join(["[default]", *lines]))
        identity = {"aws_config_file": tmp_path / "config"}
    answers = iter([(503, "")])
    service.answer = lambda: next(answers, None) or sts_answer()
    keyless.index(aws_endpoint_url_sts=service.url, **identity)
    assert tokens_used(keyless) == {"pod"}
    assert service.asked[-1][2] == {
        "Action": "AssumeRoleWithWebIdentity",
        "Version": "2011-06-15",
        "RoleArn": ROLE,
        "RoleSessionName": "platen",
        "WebIdentityToken": "a+b.c&d=",
    }


def test_motos_sts_is_understood(keyless, identity):
    keyless.index(
        1, aws_endpoint_url_sts=f"http://127.0.0.1:{keyless.bucket.moto_port}", **identity
    )
    (call,) = keyless.bucket.forged  # The relay knows only its own secret.
    assert "Credential=ASIA" in call.headers["authorization"]
    keyless.bucket.forged.clear()


def test_a_web_identity_that_fails_names_the_cause(keyless, service, identity):
    error = "<ErrorResponse><Error><Code>InvalidIdentityToken</Code></Error></ErrorResponse>"
    service.answer = lambda: (400, error)
    keyless.settings |= identity | {"aws_endpoint_url_sts": service.url}
    assert "InvalidIdentityToken" in keyless.index(code=1)
    assert "AWS_ROLE_ARN" in keyless.index(code=2, aws_role_arn=None)
    identity["aws_web_identity_token_file"].unlink()
    assert "AWS_WEB_IDENTITY_TOKEN_FILE" in keyless.index(code=1)
    assert not keyless.bucket.calls


def test_given_keys_come_before_any_service(remote, service, identity):
    remote.put("1.jpg", scan(1))
    urls = {"aws_endpoint_url_sts": service.url, "aws_container_credentials_full_uri": service.url}
    remote.index(**urls, **identity)
    assert not service.asked


def use_process(library, folder, code, arguments=""):
    script = folder / "my keys.py"
    script.write_text(f"import json, sys, time\n{code}")
    command = f'{shlex.quote(sys.executable)} "{script}" {arguments}'
    (folder / "config").write_text(f"[profile vault]\ncredential_process = {command}\n")
    library.settings |= {"aws_config_file": folder / "config", "aws_profile": "vault"}


def test_keys_come_from_a_credential_process_without_a_shell(keyless, tmp_path):
    # West of Greenwich, so that they would have expired if the time zone were ignored.
    answer = keys(zone=timezone(timedelta(hours=-8)), Version=1)
    code = f"print(json.dumps({answer} | {{'SessionToken': '|'.join(sys.argv[1:])}}))"
    use_process(keyless, tmp_path, code, r"""--role='a b' $HOME; c\ d "e\"f" '' *""")
    keyless.index()
    assert tokens_used(keyless) == {'--role=a b|$HOME;|c d|e"f||*'}


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("sys.exit('the vault is sealed')", "the vault is sealed"),
        (f"print('{SECRET}')", "does not print JSON"),
        (f"print(json.dumps({keys(Version=2)}))", '"Version": 1'),
        ("print(json.dumps({'Version': 1}))", "no AccessKeyId"),
        (f"print(json.dumps({keys(-60, Version=1)}))", "expired at"),
        ("time.sleep(60)", "s3.timeout_seconds"),
        ("print('x' * 10**6, flush=True); time.sleep(60)", "prints too much"),
    ],
    ids=["fails", "no JSON", "version", "no keys", "expired", "hangs", "floods"],
)
def test_a_credential_process_that_fails_names_the_cause(keyless, tmp_path, code, cause):
    use_process(keyless, tmp_path, code)
    output = keyless.index(code=1, s3_timeout_seconds=3)
    assert (cause in output, SECRET in output) == (True, False), output
    assert not keyless.bucket.calls
