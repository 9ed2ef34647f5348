"""IIPImage behind nginx, which also sends static files, and wrk."""

import contextlib
import os
import socket
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from string import Template

from tests.harness.daemons import NGINX, free_port, running, wait_for

IIPIMAGE = "/usr/lib/iipimage-server/iipsrv.fcgi"


def requests_a_second(port: int, paths: Sequence[str], folder: Path, seconds: int) -> float:
    """wrk asks for the paths over and over, on 32 connections. Raises if any request fails."""
    (folder / "paths").write_text("\n".join(paths))
    script = str(Path(__file__).parent / "paths.lua")
    command = ["wrk", "-t1", "-c32", f"-d{seconds}", "--timeout", "60", "-s", script]
    command += [f"http://127.0.0.1:{port}", "--", str(folder / "paths")]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if "Non-2xx" in report or "Socket errors" in report:
        raise RuntimeError(f"requests failed:\n{report}")
    return float(report.split("Requests/sec:")[1].split()[0])


@contextlib.contextmanager
def peers(folder: Path, library: Path, quality: int) -> Iterator[int]:
    """Yields nginx's port, with /iiif/2/ for IIPImage and /static/ for folder/static."""
    cores = len(os.sched_getaffinity(0))
    settings = {
        "FILESYSTEM_PREFIX": f"{library}/",
        "JPEG_QUALITY": str(quality),
        "MAX_IMAGE_CACHE_SIZE": "0",
    }
    with contextlib.ExitStack() as stack:
        # The processes share one socket, so a request goes to whichever is free.
        shared = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        for _ in range(cores):
            stack.enter_context(
                running(subprocess.Popen([IIPIMAGE], stdin=shared.fileno(), env=settings))
            )
        port = free_port()
        template = Template((Path(__file__).parent / "nginx.conf").read_text())
        (folder / "nginx.conf").write_text(
            template.safe_substitute(
                USER="user root;" if os.geteuid() == 0 else "",
                CORES=cores,
                PORT=port,
                IIPIMAGE_PORT=shared.getsockname()[1],
            )
        )
        command = [NGINX, "-p", f"{folder}/", "-c", "nginx.conf", "-e", "stderr"]
        stack.enter_context(running(subprocess.Popen(command)))
        wait_for(port)
        yield port
