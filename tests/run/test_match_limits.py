"""find_subsets ends on time and on the memory limit, and keeps what it found."""

import random
from functools import partial

import pytest

from sumfit import ResourceError, find_subsets
from sumfit._api import find_subsets as _match
from sumfit._run.run import Run


def hopeless(size, bits):
    rng = random.Random(0)
    values = [rng.getrandbits(bits) for _ in range(size)]
    return values, sum(values[::2]) + 1


@pytest.mark.parametrize(("size", "bits"), [(66, 100), (110, 110), (90, 400)])
def test_a_search_that_runs_out_of_time_is_not_complete(size, bits):
    matches = find_subsets(*hopeless(size, bits), time_limit=0.15)
    assert (len(matches), matches.complete) == (0, False)


@pytest.mark.parametrize("values", [range(1, 200), [7] * 200])
def test_the_matches_found_in_time_are_kept(values):
    matches = find_subsets(values, 700, distinct=False, limit=None, time_limit=1)
    assert not matches.complete
    assert sum(values[index] for index in matches[-1].indices) == 700


@pytest.fixture
def _little_memory(monkeypatch):
    monkeypatch.setattr(_match, "Run", partial(Run, memory_limit=2**20))


@pytest.mark.usefixtures("_little_memory")
def test_too_many_matches_for_the_memory_are_handed_over_with_the_error():
    with pytest.raises(ResourceError, match="set limit to") as raised:
        find_subsets(range(1, 200), 700, limit=None)
    best = raised.value.best
    assert len(best) > 1000
    assert not best.complete
    assert {match.total for match in best} == {700}


@pytest.mark.usefixtures("_little_memory")
def test_tables_shrink_to_fit_the_memory():
    values, target = hopeless(34, 60)
    matches = find_subsets(values, target - 1, limit=2)
    assert [match.labels for match in matches] == [list(range(0, 34, 2))]
    assert matches.complete
