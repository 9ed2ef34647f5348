import pytest

from tests.api.checked_api import CheckedApi
from tests.harness.journal import Journal, Style
from tests.harness.library import Library, scan
from tests.harness.plates import LOWER, UPPER, plate
from tests.harness.readers import password_file
from tests.harness.review import TEXT, put_journal

RIVERS = """title = "Rivers"
author = ["Reed, Ann", "Anonymous"]
year = 1851
doi = "10.1000/x_1"
rights = "https://creativecommons.org/publicdomain/zero/1.0/"
attribution = "The Town Library"

[metadata]
Shelfmark = "A 12"

[[contents]]
title = "Mills"
page = 1
"""
SETTINGS = {"text_sources": "supplied"}


def fill(library):
    """Books of which some field is null in one, and has a value in another."""
    journal = Journal(4, Style(), issues=0)
    journal.open_issue(0)
    journal.write_work("The Comet")
    journal.put_advertisement("Pure Cocoa")
    journal.write_work("The Canal")
    journal.write_work("The Harbour")
    journal.advertise()
    put_journal(library, journal)
    library.put("heron/book.toml", 'title = "The Heron"\nyear = "c. 1900"')
    library.put("rivers/1.jpg", plate({UPPER: 1, LOWER: 1}))
    library.put("rivers/1.txt", "The mill by the river")
    library.put("rivers/2.jpg", scan(2))
    library.put("rivers/3.jpg", "not a picture")
    library.put("rivers/book.toml", RIVERS)
    library.put_book("vault/closed", range(3, 4))
    library.put("vault/closed/1.txt", "A secret")
    library.put("vault/closed/book.toml", 'access = "login"')
    library.index(code=1, **TEXT | SETTINGS)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """One server for all of these tests. None may count on what another has edited."""
    folder = tmp_path_factory.mktemp("api")
    library = Library(folder / "library", folder / "state")
    fill(library)
    with library.serve(access_password_file=password_file(folder), **SETTINGS) as server:
        yield server


@pytest.fixture(scope="session")
def document(site):
    return site.get("/api/openapi.json").json()


@pytest.fixture
def api(site, document):
    return CheckedApi(site, document)
