"""NATS, servers, workers and nginx on loopback."""

import contextlib
import os
import shutil
import signal
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Self

from tests.harness.bucket import Bucket
from tests.harness.daemons import NGINX, free_port, running, wait_for
from tests.harness.library import QUICK, eventually
from tests.harness.server import PROGRAM, Client, Reply, Server, environment_with

NATS = shutil.which("nats-server") or "/usr/sbin/nats-server"
BOX = {"bbox": {"x": 0.1, "y": 0.2, "width": 0.5, "height": 0.25}}


class Nats:
    def __init__(self, folder: Path, *arguments: str) -> None:
        self.folder, self.port, self.arguments = folder, free_port(), arguments
        self.url = f"nats://127.0.0.1:{self.port}"
        self.monitor_port = free_port()
        self.start()

    def start(self) -> None:
        command = [NATS, "-js", "-a", "127.0.0.1", "-p", str(self.port), "-sd", str(self.folder)]
        command += ["-m", str(self.monitor_port), *self.arguments]
        self.process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        wait_for(self.port)

    def streams(self) -> dict[str, Any]:
        """By name, as this server's monitor reports them."""
        report = Client(self.monitor_port, self.folder).get("/jsz?consumers=true&config=true")
        accounts = report.json().get("account_details", [])
        return {each["name"]: each for a in accounts for each in a.get("stream_detail", [])}

    def followers(self, name: str) -> list[dict[str, Any]]:
        """The other replicas of that stream or consumer, if this server leads it."""
        streams = list(self.streams().values())
        for each in streams + [c for s in streams for c in s.get("consumer_detail", [])]:
            group = each.get("cluster", {})
            if each["name"] == name and group.get("leader") == self.folder.name:
                return list(group.get("replicas", []))
        return []

    def stop(self) -> None:
        self.process.send_signal(signal.SIGINT)
        self.process.wait()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    @classmethod
    @contextlib.contextmanager
    def three(cls, folder: Path, *arguments: str) -> Iterator[list[Self]]:
        routes = [f"nats://127.0.0.1:{free_port()}" for _ in range(3)]
        shared = ["--cluster_name", "three", "--routes", ",".join(routes), *arguments]
        with contextlib.ExitStack() as stack:
            servers = []
            for number, route in enumerate(routes):
                name = f"nats{number}"
                servers.append(cls(folder / name, "-n", name, "--cluster", route, *shared))
                stack.callback(servers[-1].kill)
            yield servers


def is_idle(server: Client) -> bool:
    """Whether every task is done, and every book's articles are found."""
    has_tasks = server.get("/api/library").json()["hasWork"]
    return not has_tasks and not server.metric("index_queue_books")


def try_to_draw(server: Client) -> Reply:
    """A box on the first page of the book named "book"."""
    page = eventually(lambda: server.books().get("book", {}))["pages"][0]["id"]
    return server.post(f"/api/pages/{page}/detections", BOX)


def draw(server: Client, count: int) -> None:
    for _ in range(count):
        try_to_draw(server).json(201)


class Worker:
    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        folder.mkdir()
        self.log = folder / "log"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [PROGRAM, "worker", "--state", folder / "state"],
                env=environment_with(settings),
                stdout=log,
                stderr=log,
            )
        eventually(lambda: "Working for" in self.log.read_text())

    def stop(self) -> int:
        """Returns how many tasks it has done."""
        self.process.terminate()
        assert self.process.wait(30) == 0, self.log.read_text()
        return int(self.log.read_text().rpartition("Did ")[2].split()[0])

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


class Cluster:
    """Of the library under library/ in the bucket, unless a folder is given."""

    def __init__(self, folder: Path, bucket: Bucket, library: Path | None = None, **settings: Any):
        self.folder, self.bucket, self.library = folder, bucket, library
        folder.mkdir(parents=True, exist_ok=True)
        self.nats = Nats(folder / "nats")
        self.servers: dict[str, Server] = {}
        self.workers: list[Worker] = []
        self.settings = QUICK | bucket.variables
        self.settings |= {
            "packs_bucket": bucket.url("packs"),
            "cluster_nats": self.nats.url,
            "cluster_lease_seconds": 3,
            "index_workers": 1,
            **settings,
        }

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with contextlib.ExitStack() as stack:
            stack.callback(self.nats.kill)
            for worker in self.workers:
                stack.callback(worker.kill)
            for name, server in self.servers.items():
                server.process.send_signal(signal.SIGCONT)
                if failure or "PYTEST_CURRENT_TEST" in os.environ:
                    print(f"{name}:\n{server.log}")  # pytest shows it only if the test fails.
                stack.push(server)

    def serve(self, name: str, port: int = 0, indexes: bool = True, **settings: Any) -> Server:
        """With the state folder of that name."""
        self.servers[name] = Server(
            self.library or self.folder,
            state=self.folder / name,
            indexes=indexes,
            port=port,
            bucket_url="" if self.library else self.bucket.url("library"),
            **(self.settings | settings),
        )
        return self.servers[name]

    def stop(self, name: str) -> None:
        self.servers.pop(name).__exit__()

    def kill(self, name: str) -> None:
        self.servers.pop(name).kill()

    def add_worker(self, **settings: Any) -> Worker:
        folder = self.folder / f"worker{len(self.workers)}"
        self.workers.append(Worker(folder, self.settings | settings))
        return self.workers[-1]

    def scanners(self) -> list[str]:
        return [name for name, each in self.servers.items() if each.metric("cluster_scanning")]

    def wait_until_level(self) -> None:
        """Until all servers are ready, and have applied the same changes."""
        servers = self.servers.values()
        eventually(lambda: all(server.get("/readyz").status == 200 for server in servers))
        eventually(lambda: len({server.metric("cluster_position") for server in servers}) == 1)


@contextlib.contextmanager
def balancer(folder: Path, ports: Sequence[int], state: Path) -> Iterator[Client]:
    """nginx, which sends requests to each port in turn."""
    port = free_port()
    servers = "".join(f"server 127.0.0.1:{each} max_fails=0;" for each in ports)
    kinds = ("client_body", "fastcgi", "proxy", "scgi", "uwsgi")
    folder.mkdir()
    (folder / "nginx.conf").write_text(
        f"""{"user root;" if os.geteuid() == 0 else ""}
        daemon off; pid nginx.pid; events {{}}
        http {{
          access_log off; {"".join(f"{kind}_temp_path temp;" for kind in kinds)}
          upstream platen {{ {servers} }}
          server {{
            listen 127.0.0.1:{port};
            location / {{ proxy_pass http://platen; proxy_next_upstream error http_503; }}
          }}
        }}"""
    )
    command = [NGINX, "-p", f"{folder}/", "-c", "nginx.conf", "-e", str(folder / "log")]
    with running(subprocess.Popen(command)):
        wait_for(port)
        yield Client(port, state)
