"""find_subsets ends on time and on the memory limit, keeps what it found, and reports progress."""

import io
import random
import re
import sys

import numpy as np
import pytest

from sumfit import ResourceError, find_subsets
from sumfit._run import bar


def hopeless(size, bits):
    rng = random.Random(0)
    values = [rng.getrandbits(bits) for _ in range(size)]
    return values, sum(values[::2]) + 1


@pytest.mark.parametrize(("size", "bits"), [(66, 100), (110, 110), (90, 400)])
def test_a_run_that_runs_out_of_time_is_not_complete(size, bits):
    matches = find_subsets(*hopeless(size, bits), time_limit=0.15)
    assert (len(matches), matches.complete) == (0, False)


@pytest.mark.parametrize("values", [range(1, 200), [7] * 200])
def test_the_matches_found_in_time_are_kept(values):
    matches = find_subsets(values, 700, distinct=False, limit=None, time_limit=1)
    assert not matches.complete
    assert sum(values[index] for index in matches[-1].indices) == 700


def test_too_many_matches_for_the_memory_are_handed_over_with_the_error():
    with pytest.raises(ResourceError, match="set limit to") as raised:
        find_subsets(range(1, 200), 700, limit=None, memory_limit=2**20)
    best = raised.value.best
    assert len(best) > 1000
    assert not best.complete
    assert {match.total for match in best} == {700}


def test_tables_shrink_to_fit_the_memory():
    values, target = hopeless(34, 60)
    matches = find_subsets(values, target - 1, limit=2, memory_limit=2**20)
    assert [match.labels for match in matches] == [list(range(0, 34, 2))]
    assert matches.complete


def test_too_many_values_for_the_memory_are_refused_by_name():
    with pytest.raises(ResourceError, match="raise memory_limit"):
        find_subsets(np.arange(50_000), 700, memory_limit=2**20)


def test_threads_change_no_match():
    values, target = hopeless(300, 40)
    one, many = (find_subsets(values, target, limit=3, threads=count) for count in (1, 4))
    assert len(one) == 3
    assert one == many


def test_progress_names_the_stages_and_what_it_raises_ends_the_run():
    reports = []

    def report(stage, fraction, gap):
        reports.append((stage, fraction))
        if stage == "match" and any(name == "scout" for name, _ in reports):
            raise InterruptedError

    with pytest.raises(InterruptedError):
        find_subsets(*hopeless(110, 110), progress=report, time_limit=60)
    assert reports[0] == ("match", 0)
    assert all(0 <= fraction <= 1 for _, fraction in reports)


def test_the_bar_shows_the_time_spent(monkeypatch):
    terminal = io.StringIO()
    monkeypatch.setattr(terminal, "isatty", lambda: True)
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(bar, "QUIET_SECONDS", 0)
    find_subsets([1, 2, 3], 5, progress=True)
    assert re.search(r"match: .* 00:0\d", terminal.getvalue())


def test_the_command_prints_the_matches_that_fit_its_memory_limit(sumfit):
    text = "\n".join(map(str, range(1, 200)))
    ran = sumfit("match", "-", "--target", 700, "--all", "--memory-limit", "200K", stdin=text)
    assert ran.status == 3
    assert "raise --memory-limit" in ran.err
    assert "700" in ran.out
