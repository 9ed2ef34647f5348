import pytest

from tests.harness.web import Corpus, Site


@pytest.fixture
def site():
    with Site() as running:
        yield running


@pytest.fixture
def corpus(tmp_path):
    return Corpus(tmp_path)
