"""Fixtures for every test that runs the real program."""

import itertools
from pathlib import Path
from urllib.parse import quote

import pytest

from tests.harness.bucket import Bucket, moto
from tests.harness.library import Library
from tests.harness.pixels import decode
from tests.harness.server import SAMPLE_DATA, Server

NUMBERS = itertools.count()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server that does not index. Tests put their files into `shelf`."""
    with Server(tmp_path_factory.mktemp("library")) as running:
        yield running


class Shelf:
    """A folder of a server's library."""

    def __init__(self, server, folder):
        self.server, self.folder = server, folder

    def __truediv__(self, name) -> Path:
        return self.folder / name

    def service(self, name, version=3):
        return f"/iiif/{version}/" + quote(f"{self.folder.name}/{name}", safe="")

    def get(self, name, path, version=3, **options):
        return self.server.get(f"{self.service(name, version)}/{path}", **options)

    def image(self, name, path="full/max/0/default.png", version=3):
        reply = self.get(name, path, version)
        assert reply.status == 200, f"{name} {path}: {reply.text}"
        return decode(reply.body)


@pytest.fixture
def shelf(server):
    folder = server.library / f"shelf{next(NUMBERS)}"
    folder.mkdir()
    return Shelf(server, folder)


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "library", tmp_path / "state")


@pytest.fixture(scope="session")
def s3_port():
    with moto() as port:
        yield port


@pytest.fixture
def bucket(s3_port):
    with Bucket(s3_port) as made:
        yield made
        assert not made.forged


@pytest.fixture
def sample_data():
    if not SAMPLE_DATA.is_dir():
        pytest.skip("this real-data test needs ../shared/data, which is not there")
    return SAMPLE_DATA
