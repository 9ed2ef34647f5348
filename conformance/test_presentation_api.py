"""Independent parsers, and the official schema, read every kind of document."""

import json
import subprocess
from pathlib import Path

import iiif_prezi3
import jsonschema
import pytest

from tests.harness.library import Library, scan
from tests.harness.printing import SIZE, alto, typeset


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("state"))
    library.put("top.jpg", scan(1))
    library.put("shelf/a/1.jpg", scan(1, SIZE))
    library.put("shelf/a/1.xml", alto(typeset("one line\nand another")))
    library.put("shelf/a/2.jpg", scan(2))
    rights = "http://rightsstatements.org/vocab/NoC-NC/1.0/"
    library.put(
        "shelf/a/book.toml", f'title = "A"\nyear = 1851\nattribution = "Ours"\nrights = "{rights}"'
    )
    library.index(text_sources="supplied")
    library.run("pack", "export", "shelf/a", library.state / "site")
    with library.serve() as server:
        yield server, server.books()["shelf/a"]


@pytest.fixture(scope="module")
def documents(served):
    server, book = served
    page = book["pages"][0]["id"]
    paths = ["3/collection", "3/collection/shelf", f"3/{book['id']}/manifest", f"canvas/{page}"]
    paths += [f"3/page/{page}/{part}" for part in ["images", "image", "lines", "words"]]
    found = [server.get(f"/presentation/{path}").json() for path in paths]
    found.append(server.get(found[-2]["items"][0]["id"]).json())
    return [*found, json.loads((server.state / "site/manifest.json").read_text())]


def test_iiif_prezi3_reads_every_document(documents):
    for document in documents:
        fields = {key: value for key, value in document.items() if key != "@context"}
        parsed = getattr(iiif_prezi3, document["type"])(**fields)
        assert str(parsed.id) == document["id"]


def test_the_official_schema_accepts_them(documents, sample_data):
    schema = json.loads((sample_data / "formats/conformance/iiif_3_0.json").read_text())
    validator = jsonschema.Draft7Validator(schema)
    whole = [
        each for each in documents if each["type"] in ("Manifest", "Collection", "AnnotationPage")
    ]
    assert len(whole) == 7
    for document in whole:
        validator.validate(document)
    assert not validator.is_valid(whole[2] | {"label": "plain"})


@pytest.mark.parametrize("version", [2, 3])
def test_manifesto_finds_everything(served, version):
    server, book = served
    script = Path(__file__).with_name("read_with_manifesto.js")
    command = ["node", script, f"{server.url}presentation/{version}/collection"]
    found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    service = f"{server.url}iiif/{version}/{book['pages'][0]['id']}"
    assert found == {
        "label": "A",
        "year": "1851",
        "paged": True,
        "canvases": [["[1]", *SIZE], ["[2]", 90, 120]],
        "service": service,
        "thumbnail": f"{service}/full/300,200/0/default.jpg",
        "search": f"{server.url}search/1/{book['id']}",
        "renderings": ["application/pdf", "text/plain"],
        "lines": ["one line", "and another"],
    }
