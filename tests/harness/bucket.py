"""A bucket in moto, behind a relay that checks signatures, counts requests and can fail them."""

import base64
import contextlib
import hashlib
import http.client
import re
import subprocess
import sys
import threading
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Self
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

import boto3
from botocore.auth import S3SigV4Auth
from botocore.awsrequest import AWSRequest
from botocore.config import Config
from botocore.credentials import Credentials

from tests.harness.daemons import free_port, running, wait_for
from tests.harness.library import QUICK, Library
from tests.harness.server import Server

KEY_ID, SECRET, REGION = "AKIDOFTESTS", "a/secret+of:tests", "us-east-1"


@contextlib.contextmanager
def moto() -> Iterator[int]:
    """Yields the port."""
    port = free_port()
    command = [sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)]
    with running(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)):
        wait_for(port)
        yield port


@dataclass
class Call:
    method: str
    key: str
    query: dict[str, str]
    headers: dict[str, str]
    bytes_sent: int = 0


@dataclass
class Answer:
    """With status 0, the connection is dropped."""

    status: int
    body: bytes = b""
    headers: dict[str, str] = field(default_factory=dict)


def refusal(status: int, code: str) -> Answer:
    return Answer(status, f"<Error><Code>{code}</Code><Message>As told.</Message></Error>".encode())


class Relay(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: "Bucket"

    def log_message(self, *_: object) -> None:
        pass

    def is_genuine(self, call: Call, body: bytes) -> bool:
        """Signs it again as Amazon's own client would, from the decoded key and query."""
        given = re.fullmatch(
            r"AWS4-HMAC-SHA256 Credential=\w+/\d+/([\w-]+)/s3/aws4_request, "
            r"SignedHeaders=(\S+), Signature=(\w+)",
            call.headers.get("authorization", ""),
        )
        if not given or call.headers["x-amz-content-sha256"] != hashlib.sha256(body).hexdigest():
            return False
        md5 = base64.b64encode(hashlib.md5(body).digest()).decode()
        if call.headers.get("content-md5", md5) != md5:
            return False
        names = given[2].split(";")
        url = quote(unquote(urlsplit(self.path).path))
        request = AWSRequest(
            call.method,
            f"http://{call.headers['host']}{url}",
            {name: call.headers[name] for name in names},
            params=call.query,
        )
        request.context["timestamp"] = call.headers["x-amz-date"]
        signer = S3SigV4Auth(Credentials(KEY_ID, SECRET), "s3", given[1])
        text = signer.string_to_sign(request, signer.canonical_request(request))
        unsigned = [name for name in call.headers if name.startswith("x-amz") and name not in names]
        return not unsigned and bool(signer.signature(text, request) == given[3])

    def forward(self, call: Call, body: bytes) -> Answer:
        query = dict(call.query)
        if "list-type" in query:
            query["max-keys"] = str(min(int(query["max-keys"]), self.server.keys_a_page))
        target = f"{urlsplit(self.path).path}?{urlencode(query, quote_via=quote)}"
        headers = {name: value for name, value in call.headers.items() if name != "expect"}
        connection = http.client.HTTPConnection("127.0.0.1", self.server.moto_port)
        with contextlib.closing(connection):
            connection.request(call.method, target, body, headers)
            reply = connection.getresponse()
            answer = Answer(reply.status, reply.read(), dict(reply.getheaders()))
        if "list-type" in query:
            answer.body = answer.body.replace(b"%20", b"+")  # As Amazon writes a space.
        return answer

    def relay(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        url = urlsplit(self.path)
        call = Call(
            self.command,
            unquote(url.path)[1:].partition("/")[2],
            dict(parse_qsl(url.query, keep_blank_values=True)),
            {name.lower(): value for name, value in self.headers.items()},
        )
        self.server.calls.append(call)
        if self.is_genuine(call, body):
            answer = self.server.meddle(call) or self.forward(call, body)
        else:
            self.server.forged.append(call)
            answer = refusal(403, "SignatureDoesNotMatch")
        if answer.status == 0:
            self.close_connection = True
            return
        call.bytes_sent = len(answer.body)
        self.send_response_only(answer.status)
        for name, value in answer.headers.items():
            if name.lower() not in {"content-length", "connection", "transfer-encoding"}:
                self.send_header(name, value)
        self.send_header("Content-Length", str(len(answer.body)))
        self.end_headers()
        self.wfile.write(answer.body)

    do_GET = do_PUT = do_POST = do_DELETE = relay


class Bucket(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, moto_port: int) -> None:
        super().__init__(("127.0.0.1", 0), Relay)
        self.moto_port, self.name = moto_port, f"b{uuid.uuid4().hex[:12]}"
        self.calls: list[Call] = []
        self.forged: list[Call] = []
        self.keys_a_page = 1000
        self.meddle: Callable[[Call], Answer | None] = lambda _: None
        self.client = boto3.client(
            "s3",
            endpoint_url=f"http://127.0.0.1:{moto_port}",
            aws_access_key_id=KEY_ID,
            aws_secret_access_key=SECRET,
            region_name=REGION,
            config=Config(proxies={}, defaults_mode="legacy"),
        )
        self.client.create_bucket(Bucket=self.name)

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # A process that was killed.
            super().handle_error(request, client_address)

    @property
    def variables(self) -> dict[str, Any]:
        return {
            "aws_endpoint_url": f"http://127.0.0.1:{self.server_port}",
            "aws_access_key_id": KEY_ID,
            "aws_secret_access_key": SECRET,
            "aws_region": REGION,
        }

    def url(self, prefix: str) -> str:
        return f"s3://{self.name}/{prefix}"

    def put(self, key: str, content: bytes | str) -> None:
        self.client.put_object(Bucket=self.name, Key=key, Body=content)

    def put_folder(self, folder: Path, prefix: str) -> None:
        for file in folder.rglob("*"):
            if file.is_file():
                self.put(f"{prefix}/{file.relative_to(folder)}", file.read_bytes())

    def get(self, key: str) -> bytes:
        return bytes(self.client.get_object(Bucket=self.name, Key=key)["Body"].read())

    def remove(self, key: str) -> None:
        self.client.delete_object(Bucket=self.name, Key=key)

    def keys(self, prefix: str = "") -> list[str]:
        pages = self.client.get_paginator("list_objects_v2").paginate(
            Bucket=self.name, Prefix=prefix
        )
        return [each["Key"] for page in pages for each in page.get("Contents", [])]

    def take_calls(self) -> list[Call]:
        calls, self.calls = self.calls, []
        return calls


class BucketLibrary(Library):
    """Its scans are under library/ in the bucket, and its packs under packs/."""

    def __init__(self, bucket: Bucket, folder: Path, state: Path) -> None:
        super().__init__(folder, state)
        self.bucket, self.url = bucket, bucket.url("library")
        self.settings = bucket.variables | {"packs_bucket": bucket.url("packs")}

    def put(self, path: str, content: bytes | str) -> Path:
        self.bucket.put(f"library/{path}", content)
        return super().put(path, content)

    def upload(self) -> None:
        """What has been written to its folder by other means than `put`."""
        self.bucket.put_folder(self.folder, "library")

    def start(self, *words: object, **settings: object) -> subprocess.Popen[str]:
        return super().start(*words, **(self.settings | settings))

    def location(self) -> str:
        return self.url

    def serve(self, indexes: bool = False, **settings: Any) -> Server:
        settings = QUICK | self.settings | settings
        return Server(
            self.folder, state=self.state, indexes=indexes, bucket_url=self.url, **settings
        )
