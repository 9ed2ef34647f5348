"""A short soak. bench/run --only soak is the long one."""

from tests.harness.soak import Soak


def test_nothing_is_wrong_or_lost_across_kills_and_stops(tmp_path):
    found = Soak(tmp_path).run(seconds=12, restarts=2)
    assert found.faults == []
    assert (found.kills, found.stops) == (2, 1)
    assert min(found.edits, found.statuses[200]) > 0
