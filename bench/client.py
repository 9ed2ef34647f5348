"""A small HTTP client that takes little of the cores it shares with the servers."""

import re
import selectors
import socket
import time
from collections.abc import Sequence

LENGTH = re.compile(rb"(?i)\r\ncontent-length: *(\d+)")
TIMEOUT_SECONDS = 600


def dechunk(data: bytes) -> bytes | None:
    """None if the last chunk has not come yet."""
    body, position = b"", 0
    while (line_end := data.find(b"\r\n", position)) >= 0:
        size = int(data[position:line_end], 16)
        position = line_end + 2 + size + 2
        if size == 0 and position <= len(data):
            return body
        body += data[line_end + 2 : position - 2]
    return None


def body_of(received: bytearray) -> bytes | None:
    """None if the reply is not complete yet. Raises unless its status is 200."""
    head_end = received.find(b"\r\n\r\n")
    if head_end < 0:
        return None
    if not received.startswith(b"HTTP/1.1 200"):
        raise RuntimeError(f"a request failed: {bytes(received[:800])!r}")
    if length := LENGTH.search(received, 0, head_end):
        complete = len(received) - head_end - 4 == int(length[1])
        return bytes(received[head_end + 4 :]) if complete else None
    return dechunk(bytes(received[head_end + 4 :])) if received.endswith(b"0\r\n\r\n") else None


def replay(
    port: int, batches: Sequence[Sequence[str]], connections: int
) -> tuple[float, list[bytes]]:
    """Sends each batch over all connections, after the batch before is answered.

    Returns the seconds taken and the bodies, in order.
    """
    idle = [socket.create_connection(("127.0.0.1", port)) for _ in range(connections)]
    bodies: list[bytes] = []
    start = time.perf_counter()
    with selectors.DefaultSelector() as busy:
        for batch in batches:
            waiting = list(reversed(batch))
            while waiting or busy.get_map():
                while waiting and idle:
                    connection = idle.pop()
                    request = f"GET {waiting.pop()} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n"
                    connection.sendall(request.encode())
                    busy.register(
                        connection, selectors.EVENT_READ, (connection, len(bodies), bytearray())
                    )
                    bodies.append(b"")
                ready = busy.select(TIMEOUT_SECONDS)
                if not ready:
                    raise TimeoutError("the server does not answer")
                for key, _ in ready:
                    connection, index, received = key.data
                    data = connection.recv(1 << 17)
                    if not data:
                        raise ConnectionError("the server closed a connection")
                    received += data
                    if (body := body_of(received)) is not None:
                        bodies[index] = body
                        busy.unregister(connection)
                        idle.append(connection)
    seconds = time.perf_counter() - start
    for connection in idle:
        connection.close()
    return seconds, bodies
