"""A library with its state folder, and the commands that work on them."""

import contextlib
import ctypes
import io
import json
import os
import struct
import subprocess
import time
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

from tests.harness.pictures import picture
from tests.harness.server import PROGRAM, Server, environment_with

Value = TypeVar("Value")
QUICK: dict[str, Any] = {
    "index_settle_seconds": 0,
    "index_rescan_seconds": 1,
    "text_sources": "",
    "illustrations_detect": "false",
}


def eventually(look: Callable[[], Value], seconds: float = 40) -> Value:
    """The first true value that `look` gives."""
    deadline = time.monotonic() + seconds
    while not (value := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def scan(seed: int, size: tuple[int, int] = (90, 120), kind: str = "JPEG", **options: Any) -> bytes:
    out = io.BytesIO()
    picture(*size, seed).save(out, kind, **options)
    return out.getvalue()


def zipped(members: Mapping[str, bytes], method: int = zipfile.ZIP_STORED) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


class Library:
    def __init__(self, folder: Path, state: Path) -> None:
        self.folder, self.state = folder, state
        folder.mkdir(parents=True, exist_ok=True)

    def __truediv__(self, path: str) -> Path:
        return self.folder / path

    def put(self, path: str, content: bytes | str) -> Path:
        target = self.folder / path
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content.encode() if isinstance(content, str) else content)
        return target

    def put_book(self, path: str, seeds: range, size: tuple[int, int] = (90, 120)) -> None:
        for number, seed in enumerate(seeds, 1):
            self.put(f"{path}/{number}.jpg", scan(seed, size))

    def start(self, *words: object, **settings: object) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [PROGRAM, *map(str, words), "--state", self.state],
            env=environment_with(QUICK | settings),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )

    def run(self, *words: object, code: int = 0, **settings: object) -> str:
        """What the command prints. Fails unless it exits with `code`."""
        with self.start(*words, **settings) as process:
            try:
                output = process.communicate(timeout=3600)[0]
            finally:
                process.kill()
        assert process.returncode == code, output
        return output

    def index(self, code: int = 0, **settings: object) -> str:
        return self.run("index", self.location(), code=code, **settings)

    def put_all(self, files: Mapping[str, bytes | str], folder: str = "") -> None:
        for path, content in files.items():
            self.put(f"{folder}/{path}".lstrip("/"), content)

    def check(self, *options: str, code: int = 0) -> dict[str, Any]:
        """What `platen check` finds, with the books by their paths."""
        report = json.loads(self.run("check", self.location(), "--json", *options, code=code))
        return dict(report, books={book["path"]: book for book in report["books"]})

    def location(self) -> str:
        return str(self.folder)

    def verify(self, code: int = 0) -> str:
        return self.run("pack", "verify", code=code)

    def serve(self, indexes: bool = False, **settings: Any) -> Server:
        return Server(self.folder, state=self.state, indexes=indexes, **(QUICK | settings))

    def books(self) -> dict[str, Any]:
        with self.serve() as server:
            return server.books()

    def ids(self) -> dict[str, str]:
        """Of the books by their paths, and of the pages by their sources."""
        books = self.books()
        pages = {page["source"]: page["id"] for book in books.values() for page in book["pages"]}
        return {path: book["id"] for path, book in books.items()} | pages

    def packs(self) -> list[Any]:
        packs: list[Any] = json.loads(self.run("pack", "list", "--json"))["packs"]
        return packs

    def tile_files(self) -> list[Path]:
        return sorted(self.state.glob("packs/*/tiles/*"))

    @contextlib.contextmanager
    def watching_opens(self) -> Iterator[Callable[[], set[str]]]:
        """Yields what names the library's files that any process has opened since its last call."""
        on_open, is_folder = 0x20, 0x40000000
        libc = ctypes.CDLL(None)
        watcher = libc.inotify_init1(os.O_NONBLOCK)
        for folder, _, _ in os.walk(self.folder):
            assert libc.inotify_add_watch(watcher, os.fsencode(folder), on_open) >= 0

        def opened() -> set[str]:
            events, names = b"", set()
            with contextlib.suppress(BlockingIOError):
                events = os.read(watcher, 1 << 22)
            while events:
                _, mask, _, length = struct.unpack_from("iIII", events)
                if not mask & is_folder:
                    names.add(os.fsdecode(events[16 : 16 + length].rstrip(b"\0")))
                events = events[16 + length :]
            return names

        try:
            yield opened
        finally:
            os.close(watcher)
