"""Other programs that listen on loopback."""

import contextlib
import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

NGINX = "/usr/sbin/nginx"


@contextlib.contextmanager
def running(process: subprocess.Popen[bytes]) -> Iterator[None]:
    try:
        yield
    finally:
        process.terminate()
        process.wait()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port: int = probe.getsockname()[1]
    return port


def wait_for(port: int) -> None:
    for _ in range(1200):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)
    raise TimeoutError(f"nothing listens on port {port}")


def make_certificate(folder: Path, name: str = "IP:127.0.0.1") -> dict[str, Path]:
    """Returns the settings that make a server use it."""
    files = {"server_tls_certificate": folder / "chain.pem", "server_tls_key": folder / "key.pem"}
    command = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -days 1"
    command += f" -subj /CN=test -addext subjectAltName={name}"
    subprocess.run(
        [*command.split(), "-out", folder / "chain.pem", "-keyout", folder / "key.pem"],
        check=True,
        capture_output=True,
    )
    return files
