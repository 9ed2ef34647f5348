"""An independent parser, and the official schema, read every field of a description."""

import json

import iiif_prezi3
import jsonschema
import pytest

from tests.harness.descriptions import fill
from tests.harness.library import Library


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("state"))
    fill(library)
    library.index()
    library.run("pack", "export", "herbal", library.state / "site")
    with library.serve() as server:
        urls = [book["manifest"] for book in server.books().values()]
        urls += [each["iiif"] for each in server.get("/api/collections").json()["collections"]]
        found = [server.get(url).json() for url in urls]
    return [*found, json.loads((library.state / "site/manifest.json").read_text())]


def test_iiif_prezi3_reads_descriptions(documents):
    for document in documents:
        fields = {key: value for key, value in document.items() if key != "@context"}
        parsed = getattr(iiif_prezi3, document["type"])(**fields)
        assert (parsed.navPlace is None) == ("navPlace" not in document)


def test_the_official_schema_accepts_descriptions(documents, sample_data):
    schema = json.loads((sample_data / "formats/conformance/iiif_3_0.json").read_text())
    assert sum("navPlace" in document for document in documents) >= 3
    for document in documents:
        jsonschema.Draft7Validator(schema).validate(document)
