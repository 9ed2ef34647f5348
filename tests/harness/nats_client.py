"""Speaks to a NATS server on loopback, as a node of another release would."""

import base64
import json
import socket
from typing import Any, Self

CHANGES = "platen_changes"


class NatsClient:
    def __init__(self, port: int) -> None:
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=30)
        self.replies = self.socket.makefile("rb")
        self.socket.sendall(b'CONNECT {"verbose":false}\r\nSUB reply 1\r\n')

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.replies.close()
        self.socket.close()

    def request(self, subject: str, body: bytes = b"") -> Any:
        self.socket.sendall(f"PUB {subject} reply {len(body)}\r\n".encode() + body + b"\r\n")
        for line in self.replies:
            if not line.startswith(b"MSG "):
                continue
            message = self.replies.read(int(line.split()[-1]) + 2)
            if line.startswith(b"MSG reply "):
                answer = json.loads(message)
                assert "error" not in answer, answer
                return answer
        raise ConnectionError("NATS has closed the connection")

    def listen_for_changes(self) -> None:
        """As every server does that is of the stream's format."""
        self.socket.sendall(b"SUB platen_news 2\r\n")
        self.request("$JS.API.INFO")  # NATS has seen the subscription once this is answered.

    def found_cluster(self, charter: str) -> None:
        config = {"name": CHANGES, "subjects": [f"{CHANGES}.>"], "description": charter}
        self.request(f"$JS.API.STREAM.CREATE.{CHANGES}", json.dumps(config).encode())

    def add_change(self, change: bytes) -> None:
        self.request(f"{CHANGES}.whole", change)

    def changes(self) -> list[bytes]:
        last = self.request(f"$JS.API.STREAM.INFO.{CHANGES}")["state"]["last_seq"]
        asked = (json.dumps({"seq": number}).encode() for number in range(1, last + 1))
        found = [self.request(f"$JS.API.STREAM.MSG.GET.{CHANGES}", each) for each in asked]
        return [base64.b64decode(each["message"]["data"]) for each in found]
