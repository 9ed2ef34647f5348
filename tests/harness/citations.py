"""One URL of each kind that people cite or rely on, and what it answers."""

import json
import subprocess
from pathlib import Path
from typing import Any

from tests.harness.gallery import local
from tests.harness.library import Library
from tests.harness.pixels import decode
from tests.harness.review import TEXT, Desk
from tests.harness.server import ROOT, Server

SETTINGS: dict[str, Any] = TEXT | {
    "packs_tiles": "true",
    "server_public_url": "https://example.org",
}


def cite_everything(desk: Desk) -> list[str]:
    """Makes a decision of each kind about a journal, and returns the URLs that show them."""
    server, page = desk.server, desk.page_ids[1]
    article = desk.articles()[0]
    desk.correct(1, 6, "a zygote").json()
    desk.edit(article, title="Renamed").json()
    desk.set(1, label="one").json()
    box = {"x": 0.1, "y": 0.2, "width": 0.5, "height": 0.25}
    fields = {"bbox": box, "description": "A map of Ely"}
    kept, deleted = (server.post(f"/api/pages/{page}/detections", fields).json(201) for _ in "12")
    server.send("DELETE", f"/api/gallery/image/{deleted['id']}")
    server.post(f"/api/gallery/image/{kept['id']}/notes", {"text": "Tinted"}).json(201)
    made = server.post("/api/gallery/sets", {"name": "Maps", "items": [kept["id"]]}).json(201)
    urls = [
        *(kept[key] for key in ("url", "imageUrl", "annotation", "canvas", "manifest")),
        *(article[key] for key in ("textUrl", "range")),
        deleted["url"],
        made["manifest"],
        desk.lines(1)[6]["annotation"],
        f"/api/gallery/image/{kept['id']}",
        f"/iiif/2/{page}/0,0,512,512/512,/0/default.jpg",
        f"/search/2/{desk.id}?q=zygote",
        f"{desk.url}/decisions",
    ]
    return [local(url) for url in urls]


def answers_to(server: Server, urls: list[str]) -> dict[str, Any]:
    """Each status with its JSON or text. Of an image, only the size: it may be encoded anew."""
    answers = {}
    for url in urls:
        reply = server.get(url)
        kind = reply.headers["Content-Type"]
        content: Any = reply.text
        if "json" in kind:
            content = reply.json(reply.status)
        elif kind.startswith("image/"):
            content = list(decode(reply.body).size)
        answers[url] = [reply.status, content]
    return answers


def unpack_release(release: str, folder: Path) -> Library:
    """A library with the state folder that this release has written for it."""
    archive = ROOT / f"tests/store/released/{release}.tar.xz"
    subprocess.run(["tar", "-xf", archive, "-C", folder], check=True)
    return Library(folder / "library", folder / "state")


def with_only(known: Any, now: Any) -> Any:
    """Without the fields that have been added since."""
    if isinstance(known, dict) and isinstance(now, dict):
        return {key: with_only(known[key], value) for key, value in now.items() if key in known}
    if isinstance(known, list) and isinstance(now, list) and len(known) == len(now):
        return [with_only(*pair) for pair in zip(known, now, strict=True)]
    return now


def assert_as_released(server: Server, folder: Path) -> None:
    """Every URL answers as the release that is unpacked in the folder did."""
    known = json.loads((folder / "answers.json").read_text())
    now = with_only(known, answers_to(server, list(known)))
    for url, answer in known.items():
        assert now[url] == answer, f"{url}: {now[url]} instead of {answer}"
