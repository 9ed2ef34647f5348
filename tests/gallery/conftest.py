import pytest

from tests.harness.plates import LOWER, UPPER, plate

ABOUT = 'title = "Rivers"\nauthor = "Reed, Ann"\nyear = 1851\ndoi = "10.1000/x_1"'


@pytest.fixture
def rivers(library):
    """A book with one picture, two, and none."""
    library.put("rivers/1.jpg", plate({UPPER: 1}))
    library.put("rivers/2.jpg", plate({UPPER: 2, LOWER: 3}))
    library.put("rivers/3.jpg", plate({}))
    library.put("rivers/book.toml", ABOUT)
    return library
