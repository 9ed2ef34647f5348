"""Starts servers under the kernel's limits."""

import shlex
from pathlib import Path
from typing import Any
from unittest import mock

from tests.harness import server
from tests.harness.library import Library


def serve_under(limit: str, library: Library, **settings: Any) -> server.Server:
    """`limit` is an option of prlimit, such as "--nofile=1024". It holds from the start."""
    starter = Path(library.state.parent / "limited")
    starter.write_text(f'#!/bin/sh\nexec prlimit {limit} {shlex.quote(str(server.PROGRAM))} "$@"\n')
    starter.chmod(0o755)
    with mock.patch.object(server, "PROGRAM", starter):
        return library.serve(**settings)
