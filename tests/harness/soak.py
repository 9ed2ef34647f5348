"""Readers, an editor and a librarian at once on one server, which is restarted now and then."""

import collections
import contextlib
import http.client
import io
import itertools
import random
import shutil
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from tests.harness.library import Library
from tests.harness.pictures import picture
from tests.harness.pixels import decode
from tests.harness.printing import alto, typeset
from tests.harness.server import Reply, Server
from tests.harness.viewer import tiles_of

SIZE = (1200, 800)
FORMATS = ["jp2", "tif", "png"]  # All lossless, so that a crop is known to the pixel.
SETTINGS: dict[str, Any] = {
    "text_sources": "supplied",
    "illustrations_detect": "true",
    "cache_replies_mb": 8,
    "cache_blocks_mb": 8,
    "cache_open_masters": 16,
    "cache_open_pages": 32,
}


@dataclass
class Findings:
    statuses: collections.Counter[int] = field(default_factory=collections.Counter)
    faults: list[str] = field(default_factory=list)
    edits: int = 0
    books_added: int = 0
    kills: int = 0
    stops: int = 0
    usage: list[tuple[float, int]] = field(default_factory=list)  # MB and descriptors, each second.


class Soak:
    def __init__(self, folder: Path) -> None:
        self.library = Library(folder / "library", folder / "state")
        self.pictures = [picture(*SIZE, seed) for seed in range(6)]
        for number, image in enumerate(self.pictures):
            image.save(self.library.put(f"kept/{number}.{FORMATS[number % 3]}", ""))
            self.library.put(f"kept/{number}.xml", alto(typeset(f"heron{number} stands\nhere")))
        self.library.index(**SETTINGS)
        self.server = self.library.serve(indexes=True, **SETTINGS)
        self.book = self.server.books()["kept"]
        self.pages = [page["id"] for page in self.book["pages"]]
        self.found = Findings()
        self.ended: list[Server] = []
        self.acknowledged: dict[str, str] = {}  # By the illustration's id, its description.
        self.tiles: dict[str, bytes] = {}
        self.numbers = itertools.count()
        self.is_over = threading.Event()

    def ask(self, path: str, method: str = "GET", body: object = None) -> Reply:
        reply = self.server.get(path) if method == "GET" else self.server.send(method, path, body)
        self.found.statuses[reply.status] += 1
        if reply.status == 503:
            raise BlockingIOError
        assert reply.status < 300, f"{method} {path}: {reply.status} {reply.text}"
        return reply

    def read(self, dice: random.Random) -> None:
        number = dice.randrange(len(self.pages))
        service = "/iiif/3/" + dice.choice([self.pages[number], f"kept%2F{number}"])
        kind = dice.choices(["crop", "tile", "search", "manifest", "pdf"], [8, 20, 3, 3, 0.1])[0]
        if kind == "crop":
            x, y = dice.randrange(900), dice.randrange(500)
            path = f"{service}/{x},{y},300,300/max/0/default.png"
            expected = self.pictures[number].crop((x, y, x + 300, y + 300))
            assert decode(self.ask(path).body).tobytes() == expected.tobytes(), path
        elif kind == "tile":
            tile = dice.choice(tiles_of(*SIZE))
            body = self.ask(path := f"{service}/{tile.path(3)}").body
            if self.tiles.setdefault(f"{number} {tile}", body) is body:
                source = self.pictures[number].resize(tile.size, box=tile.box)
                error = np.asarray(decode(body), float) - np.asarray(source, float)
                assert np.abs(error).mean() < 12, path
            assert self.tiles[f"{number} {tile}"] == body, path
        elif kind == "search":
            (hit,) = self.ask(f"/api/search?q=heron{number}").json()["hits"]
            assert hit["pageId"] == self.pages[number]
        elif kind == "manifest":
            assert len(self.ask(f"/presentation/3/{self.book['id']}/manifest").json()["items"]) == 6
        else:
            assert self.ask(f"/text/{self.book['id']}/book.pdf").body.rstrip().endswith(b"%%EOF")

    def edit(self, dice: random.Random) -> None:
        box = {"x": dice.random() / 2, "y": dice.random() / 2, "width": 0.2, "height": 0.2}
        description = f"edit {next(self.numbers)}"
        path = f"/api/pages/{dice.choice(self.pages)}/detections"
        made = self.ask(path, "POST", {"bbox": box, "description": description}).json(201)
        assert made["id"] not in self.acknowledged, f"{made['id']} was given twice"
        self.acknowledged[made["id"]] = description
        self.is_over.wait(0.3)

    def shelve(self, dice: random.Random) -> None:
        """Adds a book, and takes an earlier one away."""
        self.found.books_added += 1
        number = self.found.books_added
        for page in range(3):
            out = io.BytesIO()
            Image.effect_noise((700, 900), dice.uniform(5, 50)).save(out, "JPEG")
            self.library.put(f"passing{number}/{page}.jpg", out.getvalue())
        shutil.rmtree(self.library / f"passing{number - 3}", ignore_errors=True)
        self.is_over.wait(3)

    def repeat(self, step: Callable[[random.Random], None], seed: int) -> None:
        dice = random.Random(seed)
        while not self.is_over.is_set():
            server = self.server
            try:
                step(dice)
            except BlockingIOError:
                time.sleep(0.1)
            except (OSError, http.client.HTTPException) as error:
                time.sleep(0.05)
                if server not in self.ended:
                    self.found.faults.append(f"a connection failed: {error!r}")
            except Exception as error:
                self.found.faults.append(repr(error))

    def stop(self) -> None:
        self.server.__exit__()

    def restart(self) -> None:
        self.ended.append(self.server)
        if self.found.kills <= self.found.stops:
            self.found.kills += 1
            self.server.kill()
        else:
            self.found.stops += 1
            self.stop()
        self.server = self.library.serve(indexes=True, **SETTINGS)
        self.check_edits()

    def check_edits(self) -> None:
        for illustration, description in list(self.acknowledged.items()):
            reply = self.server.get(f"/api/gallery/image/{illustration}")
            if reply.status != 200 or reply.json()["description"] != description:
                self.found.faults.append(f"the edit {illustration} is lost")
        self.found.edits = len(self.acknowledged)

    def note_usage(self) -> None:
        process = Path(f"/proc/{self.server.process.pid}")
        anonymous = next(
            line for line in (process / "status").read_text().splitlines() if "RssAnon" in line
        )
        descriptors = len(list((process / "fd").iterdir()))
        self.found.usage.append((int(anonymous.split()[1]) / 1000, descriptors))

    def run(self, seconds: float, restarts: int) -> Findings:
        """The restarts fall in the first third, so that a leak has the rest to show in. One more
        kill ends it."""
        steps = [self.read] * 4 + [self.edit, self.shelve]
        threads = [threading.Thread(target=self.repeat, args=(s, n)) for n, s in enumerate(steps)]
        with contextlib.ExitStack() as ending:
            ending.callback(self.stop)
            for thread in threads:
                thread.start()
                ending.callback(thread.join)
            ending.callback(self.is_over.set)
            end = time.monotonic() + seconds
            for _ in range(restarts):
                time.sleep(seconds / 3 / restarts)
                self.restart()
            while time.monotonic() < end:
                time.sleep(1)
                self.note_usage()
            self.restart()
        self.library.index(**SETTINGS)
        self.library.verify()
        return self.found
