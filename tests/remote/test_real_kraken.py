"""The real Kraken, with a tiny model that is trained here. Run by scripts/test --kraken."""

import io
import os
import random
import subprocess
import uuid

import pytest
from PIL import Image, ImageDraw, ImageFont
from rapidfuzz.distance import Levenshtein

from tests.harness.server import ROOT
from tests.harness.web import manifest_of

pytestmark = pytest.mark.skipif(
    "WITH_KRAKEN" not in os.environ, reason="it is slow: run scripts/test --kraken"
)

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf"
DOI = "10.5281/zenodo.1"
NETWORK = "[1,32,0,1 Cr3,5,16 Gn4 Mp2,2 Cr3,5,32 Gn4 Mp2,2 S1(1x0)1,3 Lbx48]"


def words(dice, count):
    return " ".join("".join(dice.choices("aemnorſt", k=dice.randrange(3, 7))) for _ in range(count))


def line_image(text, dice):
    """As Kraken cuts a line from a page: along a ragged outline, with black beyond it."""
    font = ImageFont.truetype(FONT, 40)
    above, below = dice.randrange(32, 62), dice.randrange(2, 30)
    image = Image.new("L", (int(font.getlength(text)) + 12, above + below), 255)
    ImageDraw.Draw(image).text((6, above), text, 0, font, "ls")
    for edge, near in ((0, above - 31), (image.height, above + 2)):
        xs = range(0, image.width + 25, 25)
        outline = [(x, dice.uniform(edge, near)) for x in xs]
        ImageDraw.Draw(image).polygon(
            [(0, edge), *outline, (xs[-1], edge)], dice.choice([0, 0, 255])
        )
    return image


def page_image(lines):
    page = Image.new("L", (1100, 1500), 255)
    for row, text in enumerate(lines):
        ImageDraw.Draw(page).text((130, 200 + 62 * row), text, 0, ImageFont.truetype(FONT, 40))
    out = io.BytesIO()
    page.save(out, "JPEG", quality=90)
    return out.getvalue()


@pytest.fixture(scope="module")
def model():
    """It is kept for the next run."""
    folder, dice = ROOT / "build/kraken", random.Random(0)
    if not list(folder.glob("model/*.safetensors")):
        (folder / "lines").mkdir(parents=True, exist_ok=True)
        for number in range(600):
            text = words(dice, 2)
            line_image(text, dice).save(folder / f"lines/{number}.png")
            (folder / f"lines/{number}.gt.txt").write_text(text)
        command = [
            "ketos",
            "-d",
            "cpu",
            "--workers",
            "0",
            "-s",
            "1",
            "train",
            "-f",
            "path",
            "-s",
            NETWORK,
        ]
        command += ["-q", "fixed", "-N", "5", "-B", "1", "-r", "0.002", "-o", folder / "model"]
        subprocess.run([*command, *sorted(folder.glob("lines/*.png"))], check=True)
    return next(folder.glob("model/*.safetensors"))


@pytest.mark.parametrize("flags", [[], ["--data"]])
def test_it_reads_pages(site, corpus, model, tmp_path, flags):
    dice = random.Random(1)
    pages = [[words(dice, 6) for _ in range(12)] for _ in range(2)]
    urls = [site.put(f"/{n}.jpg", page_image(lines)) for n, lines in enumerate(pages)]
    corpus.put(site.put("/m", manifest_of([{"@id": url} for url in urls])))
    installed = tmp_path / f"htrmopo/{uuid.uuid5(uuid.NAMESPACE_DNS, DOI)}/tiny.safetensors"
    installed.parent.mkdir(parents=True)
    installed.write_bytes(model.read_bytes())
    corpus.run(
        "--engine", "kraken", "--model", DOI, "--no-download", "--model-cache", tmp_path, *flags
    )
    for record, lines in zip(corpus.records(), pages, strict=True):
        assert Levenshtein.normalized_distance(record["text"].strip(), "\n".join(lines)) < 0.15
        assert "ſ" in record["text"]
        assert (record["engine"], record["model_ids"][1]) == ("kraken", DOI)
        assert record["engine_version"][0].isdigit()
        if flags:
            left, top, *_ = record["data"]["blocks"][0]["lines"][0]["box"]
            assert (left, top) == pytest.approx((130, 200), abs=30)


def test_a_broken_model_is_reported(site, corpus, tmp_path):
    corpus.put(site.put("/m", manifest_of([{"@id": site.put("/1.jpg", page_image(["a"]))}])))
    (tmp_path / "broken.mlmodel").write_text("no weights")
    output = corpus.run("--engine", "kraken", "--model", tmp_path / "broken.mlmodel", code=1)
    assert "Kraken has failed on it (exit code 1)" in output
