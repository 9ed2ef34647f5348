import pytest

from tests.harness.bucket import BucketLibrary


@pytest.fixture
def remote(bucket, tmp_path):
    return BucketLibrary(bucket, tmp_path / "scans/library", tmp_path / "remote state")
