import pytest

from tests.harness.library import Library
from tests.harness.printing import alto, printed, typeset
from tests.harness.readers import password_file
from tests.harness.review import TEXT

BOOKS = {
    "open": "",
    "closed": 'access = "login"',
    "terms": 'access = "clickthrough"',
    "preview": 'access = "login"\nopen_thumbnails = 120',
}


@pytest.fixture
def books(library):
    """Each has one page, with its own name in its text."""
    for name, toml in BOOKS.items():
        lines = typeset(f"The heron of the {name}book")
        printed(lines).save(library.put(f"{name}/1.png", ""))
        library.put(f"{name}/1.xml", alto(lines))
        library.put(f"{name}/book.toml", toml)
    library.index(**TEXT)
    return library


@pytest.fixture
def guarded(books: Library, tmp_path):
    with books.serve(access_password_file=password_file(tmp_path), **TEXT) as server:
        yield server
