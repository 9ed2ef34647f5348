"""A relay before a real NATS server, for refusals that replicated NATS gives only in a race."""

import contextlib
import json
import socket
import socketserver
import threading
from collections.abc import Iterator

# By the header of the message that gets them.
CODES = {b"Nats-Expected-Last-Subject-Sequence": 10164, b"Nats-Msg-Id": 10158}
REFUSALS_OF_EACH = 2


class Connection(socketserver.StreamRequestHandler):
    server: "Relay"
    disable_nagle_algorithm = True

    def send_to_client(self, frame: bytes) -> None:
        with self.sending:
            self.wfile.write(frame)

    def pass_replies(self, nats: socket.socket) -> None:
        with contextlib.suppress(OSError), nats.makefile("rb") as replies:
            for line in replies:
                has_body = line.startswith((b"MSG ", b"HMSG "))
                body = replies.read(int(line.split()[-1]) + 2) if has_body else b""
                self.send_to_client(line + body)

    def handle(self) -> None:
        self.sending = threading.Lock()
        with socket.create_connection(("127.0.0.1", self.server.nats_port)) as nats:
            nats.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self.pass_replies, args=(nats,), daemon=True).start()
            with contextlib.suppress(OSError):
                self.pass_requests(nats)
                nats.shutdown(socket.SHUT_RDWR)

    def pass_requests(self, nats: socket.socket) -> None:
        subscriptions: dict[bytes, bytes] = {}
        refusals: dict[bytes, int] = {}
        for line in self.rfile:
            verb, *words = line.split()
            body = self.rfile.read(int(words[-1]) + 2) if verb in {b"PUB", b"HPUB"} else b""
            if verb == b"SUB":
                subscriptions[words[0].removesuffix(b".*")] = words[-1]
            code = next((code for header, code in CODES.items() if header in body), None)
            if verb != b"HPUB" or not code or refusals.get(words[0]) == REFUSALS_OF_EACH:
                refusals.pop(words[0] if words else b"", None)
                nats.sendall(line + body)
                continue
            subject, inbox = words[:2]
            refusals[subject] = refusals.get(subject, 0) + 1
            self.server.refused[subject] = code
            error = {"code": 400, "err_code": code, "description": "in process"}
            reply = json.dumps({"error": error, "seq": 0}).encode()
            number = subscriptions[inbox.rpartition(b".")[0]]
            self.send_to_client(b"MSG %b %b %d\r\n%b\r\n" % (inbox, number, len(reply), reply))


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, nats_port: int) -> None:
        super().__init__(("127.0.0.1", 0), Connection)
        self.nats_port = nats_port
        self.url = f"nats://127.0.0.1:{self.server_address[1]}"
        self.refused: dict[bytes, int] = {}


@contextlib.contextmanager
def busy_replica(nats_port: int) -> Iterator[Relay]:
    """Answers twice that another message is in process before it lets one with a condition by."""
    with Relay(nats_port) as relay:
        threading.Thread(target=relay.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield relay
        finally:
            relay.shutdown()
