import pytest

from tests.harness.cluster import Cluster


@pytest.fixture
def cluster(bucket, tmp_path):
    with Cluster(tmp_path / "cluster", bucket) as running:
        yield running


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    outcomes = ("passed", "failed", "error")
    passed, failed, broken = (
        {each.nodeid for each in reporter.stats.get(key, [])} for key in outcomes
    )
    print(f"cluster: {len(passed - broken)} passed, {len(failed | broken)} failed")
