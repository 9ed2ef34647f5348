"""The real Kraken, with a tiny model that is trained here. Run by scripts/test --kraken."""

import io
import os
import random
import subprocess
import uuid
from xml.etree import ElementTree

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


def page_image(lines):
    page = Image.new("L", (1100, 1500), 255)
    for row, text in enumerate(lines):
        ImageDraw.Draw(page).text((130, 200 + 62 * row), text, 0, ImageFont.truetype(FONT, 40))
    out = io.BytesIO()
    page.save(out, "JPEG", quality=90)
    return out.getvalue()


def transcribe(layout, lines):
    """Gives the lines that Kraken has found their text."""
    tree = ElementTree.parse(layout)
    for line in tree.iterfind(".//{*}TextLine"):
        row = round((float(line.get("BASELINE").split()[1]) - 237) / 62)
        namespace = line.tag.removesuffix("TextLine")
        for empty in line.findall("{*}String"):
            line.remove(empty)
        ElementTree.SubElement(line, f"{namespace}String", CONTENT=lines[row])
    tree.write(layout, "utf-8")


@pytest.fixture(scope="module")
def model():
    """It learns from lines as Kraken itself cuts them out, and is kept for the next run."""
    folder, dice = ROOT / "build/kraken", random.Random(0)
    if not list(folder.glob("model/*.safetensors")):
        folder.mkdir(parents=True, exist_ok=True)
        pages = [[words(dice, 5) for _ in range(18)] for _ in range(6)]
        command = ["kraken", "-d", "cpu", "-a"]
        for number, lines in enumerate(pages):
            (folder / f"{number}.jpg").write_bytes(page_image(lines))
            command += ["-i", folder / f"{number}.jpg", folder / f"{number}.xml"]
        subprocess.run([*command, "segment", "-bl"], check=True)
        for number, lines in enumerate(pages):
            transcribe(folder / f"{number}.xml", lines)
        ketos = ["ketos", "-d", "cpu", "--workers", "0", "-s", "1"]
        lines = folder / "lines.arrow"
        subprocess.run(
            [*ketos, "compile", "-f", "xml", "-o", lines, *sorted(folder.glob("*.xml"))], check=True
        )
        options = ["-s", NETWORK, "-q", "fixed", "-N", "15", "-B", "1", "-r", "0.002"]
        subprocess.run(
            [*ketos, "train", "-f", "binary", *options, "-o", folder / "model", lines], check=True
        )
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
