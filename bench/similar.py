"""Whether a picture is found again from altered copies of its page."""

import json
import random
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PIL import Image, ImageFilter, ImageOps

from tests.harness.library import Library
from tests.harness.server import Server

Alteration = Callable[[Image.Image], Image.Image]


def smaller(page: Image.Image) -> Image.Image:
    return page.resize((page.width * 2 // 5, page.height * 2 // 5))


def heavier(page: Image.Image) -> Image.Image:
    return page.filter(ImageFilter.MinFilter(3))


def fainter(page: Image.Image) -> Image.Image:
    return Image.blend(page, page.filter(ImageFilter.MaxFilter(3)), 0.8)


def browner(page: Image.Image) -> Image.Image:
    return ImageOps.colorize(page.convert("L"), "#50351c", "#b99a62")


def binarised(page: Image.Image) -> Image.Image:
    return ImageOps.autocontrast(page.convert("L"), 2).point([255 * (v > 140) for v in range(256)])


def everything(page: Image.Image) -> Image.Image:
    return smaller(browner(heavier(page))).rotate(1.5, Image.Resampling.BICUBIC)


ALTERATIONS: list[Alteration] = [smaller, heavier, fainter, browner, binarised, everything]


def shaken(box: dict[str, Any], dice: random.Random, most: float) -> dict[str, float]:
    """Each edge moves by up to this share of the box."""
    moved: dict[str, float] = {}
    for start, length in (("x", "width"), ("y", "height")):
        ends = (box[start] + box[length] * (side + dice.uniform(-most, most)) for side in (0, 1))
        first, last = (min(max(end, 0), 1) for end in ends)
        moved |= {start: first, length: last - first}
    return moved


def draw(server: Server, page: str, box: dict[str, float]) -> str:
    return str(server.post(f"/api/pages/{page}/detections", {"bbox": box}).json(201)["id"])


def measure_similar(folder: Path, scans: Path) -> None:
    truth = json.loads((scans / "truth.json").read_text())
    pictures = [
        (name, box)
        for name in truth
        for box in truth[name]["boxes"]
        if box["kind"] == "illustration"
    ]
    library, dice = Library(folder / "library", folder / "state"), random.Random(0)
    for name in {name for name, _ in pictures}:
        shutil.copy(scans / name, library.folder)
        page = Image.open(scans / name).convert("RGB")
        for alter in ALTERATIONS:
            alter(page).save(library.put(f"{alter.__name__}/{name}", b""), quality=70)
    library.index(packs_tiles="false")
    ids = library.ids()
    with library.serve() as server:
        originals = [draw(server, ids[name], shaken(box, dice, 0)) for name, box in pictures]
        print("\n| Copy | Top-1 recall |\n|---|---|")
        for alter in ALTERATIONS:
            right = 0
            for original, (name, box) in zip(originals, pictures, strict=True):
                copy = draw(server, ids[f"{alter.__name__}/{name}"], shaken(box, dice, 0.03))
                found = server.get(f"/api/gallery/image/{copy}/similar").json()["items"]
                right += [item["id"] for item in found[:1]] == [original]
                server.send("DELETE", f"/api/gallery/image/{copy}")
            print(f"| {alter.__name__} | {right} of {len(pictures)} |")
        others = [
            server.get(f"/api/gallery/image/{each}/similar").json()["items"] for each in originals
        ]
        print(f"{sum(map(bool, others))} of the originals have another as similar")
