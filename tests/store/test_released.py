"""The state folders that releases have written open whole. None of them is ever made anew."""

import pytest

from tests.harness.citations import SETTINGS, assert_as_released, unpack_release

RELEASES = ["0.1.0"]


@pytest.mark.parametrize("release", RELEASES)
def test_every_url_answers_as_it_did(release, tmp_path):
    library = unpack_release(release, tmp_path)
    library.verify()
    for _ in range(2):
        with library.serve(**SETTINGS) as server:
            assert_as_released(server, tmp_path)
        library.index(**SETTINGS)
    library.run("pack", "rollback", "heron")
    library.verify()
