import pytest

from tests.harness.journal import Journal, Style
from tests.harness.review import TEXT, Desk, put_journal


@pytest.fixture
def journal():
    return Journal(1, Style())


@pytest.fixture
def indexed(library, journal):
    put_journal(library, journal)
    library.index(**TEXT)
    return library


@pytest.fixture
def desk(indexed):
    with indexed.serve(**TEXT) as server:
        yield Desk(server)
