"""Independent parsers, and the official schema, read ranges, hints and split scans."""

import json

import iiif_prezi3
import jsonschema
import pytest

from tests.harness.journal import Journal, Style
from tests.harness.library import Library
from tests.harness.review import TEXT, Desk, put_journal


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("library"), tmp_path_factory.mktemp("state"))
    put_journal(library, Journal(1, Style()))
    library.index(**TEXT)
    with library.serve() as server:
        desk = Desk(server)
        desk.set(1, split_at=0.5).json()
        desk.set(4, is_spread=True).json()
        manifest = desk.manifest()
        return (
            manifest,
            desk.get(manifest["structures"][0]["id"]),
            desk.get(manifest["items"][2]["id"]),
        )


def test_iiif_prezi3_reads_them(documents):
    manifest, issue, half = (
        getattr(iiif_prezi3, each["type"])(**{key: each[key] for key in each if key != "@context"})
        for each in documents
    )
    assert (len(manifest.structures), len(issue.items), half.width) == (2, 4, 750)


def test_the_official_schema_accepts_the_manifest(documents, sample_data):
    validator = jsonschema.Draft7Validator(
        json.loads((sample_data / "formats/conformance/iiif_3_0.json").read_text())
    )
    validator.validate(documents[0])
    assert not validator.is_valid(documents[0] | {"structures": [{"type": "Range"}]})
