"""Runs the real program on loopback, for tests and benchmarks."""

import contextlib
import http.client
import json
import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("PROGRAM_UNDER_TEST", ROOT / "build/platen"))
SAMPLE_DATA = ROOT.parent / "shared/data"


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self) -> str:
        return self.body.decode(errors="replace")

    def json(self, status: int = 200) -> Any:
        assert self.status == status, self.text
        return json.loads(self.body)


def environment_with(settings: Mapping[str, object]) -> dict[str, str]:
    """This process's variables, with {"cache_replies_mb": 0} as the only settings among them.

    A key such as "aws_region" is a variable of its own. None of the machine's AWS keys get in.
    """
    variables = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PLATEN_", "AWS_"))
    }
    variables |= {"AWS_CONFIG_FILE": os.devnull, "AWS_SHARED_CREDENTIALS_FILE": os.devnull}
    for key, value in settings.items():
        if value is not None:
            variables[("" if key.startswith("aws_") else "PLATEN_") + key.upper()] = str(value)
    return variables


def children_of(parent: int) -> list[int]:
    found = []
    for pid in (int(path.name) for path in Path("/proc").iterdir() if path.name.isdigit()):
        with contextlib.suppress(OSError):
            if int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1]) == parent:
                found.append(pid)
    return found


class Client:
    """Talks to a port on loopback, with the operator's token from a state folder."""

    def __init__(self, port: int, state: Path) -> None:
        self.port, self.state = port, state

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)

    def get(
        self,
        path: str,
        headers: Mapping[str, str] | None = None,
        method: str = "GET",
        body: bytes | None = None,
    ) -> Reply:
        connection = self.connect()
        try:
            connection.request(method, path, body, headers=headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def post(self, path: str, body: object = None) -> Reply:
        return self.send("POST", path, body)

    def send(
        self, method: str, path: str, body: object = None, headers: Mapping[str, str] | None = None
    ) -> Reply:
        """As the operator."""
        token = (self.state / "token").read_text().strip()
        encoded = None if body is None else json.dumps(body).encode()
        return self.get(
            path, {"Authorization": f"Bearer {token}", **(headers or {})}, method, encoded
        )

    def books(self) -> dict[str, Any]:
        """Each with its pages, by path."""
        listed = self.get("/api/books?limit=1000").json()["books"]
        replies = [self.get(f"/api/books/{book['id']}") for book in listed]
        books = [reply.json() for reply in replies if reply.status != 410]  # Gone just now.
        return {book["path"]: book for book in books}

    def metric(self, name: str) -> float:
        lines = self.get("/metrics").text.splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(f"platen_{name} "))


class Server(Client):
    """`platen serve` on a free port. Leaving the `with` block fails unless it stops cleanly."""

    def __init__(
        self,
        library: Path,
        arguments: Sequence[str] = (),
        *,
        state: Path | None = None,
        indexes: bool = False,
        bucket_url: str = "",
        port: int = 0,
        **settings: object,
    ) -> None:
        self.library = library
        self.folder = Path(tempfile.mkdtemp(prefix="platen-"))
        state = state or self.folder / "state"
        command: list[str | Path] = [PROGRAM, "serve", bucket_url or library]
        command += ["--listen", f"127.0.0.1:{port}"]
        command += ["--state", state, *arguments, *([] if indexes else ["--no-index"])]
        with (self.folder / "log").open("wb") as log:
            self.process = subprocess.Popen(
                command,
                stdout=subprocess.PIPE,
                stderr=log,
                env=environment_with(settings),
                text=True,
            )
        assert self.process.stdout
        line = next((line for line in self.process.stdout if line.startswith("Open ")), None)
        assert line, f"the server did not start: {self.log}"
        self.url = line.split()[1]
        super().__init__(urlsplit(self.url).port or 80, state)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.send_signal(signal.SIGTERM)
        try:
            self.process.communicate(timeout=30)
            assert self.process.returncode == 0, f"exit {self.process.returncode}: {self.log}"
        finally:
            self.process.kill()
            shutil.rmtree(self.folder)

    def kill(self) -> None:
        """Instead of leaving the `with` block."""
        self.process.kill()
        self.process.communicate()
        shutil.rmtree(self.folder)

    @property
    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def workers(self) -> list[int]:
        """The process ids of the decoders, and of the indexer's workers."""
        return children_of(self.process.pid)

    def memory_mb(self) -> float:
        """Resident now, with the decoders."""
        pages = 0
        for pid in [self.process.pid, *self.workers()]:
            with contextlib.suppress(OSError):
                pages += int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6

    def peak_memory_mb(self, work: Callable[[], object]) -> float:
        """The most that `memory_mb` is, sampled every 10 ms, while `work` runs."""
        peak = 0.0
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(work)
            while wait([running], timeout=0.01).not_done:
                peak = max(peak, self.memory_mb())
            running.result()
        return max(peak, self.memory_mb())
