"""A proof of no match comes with a warning if it may rest on the error in a computed float."""

import random
from decimal import Decimal

import numpy as np
import pytest

import sumfit

NOISY = [1.1 * 3, 2.2, 5.0]


@pytest.mark.parametrize(
    ("values", "target", "message"),
    [
        (NOISY, 5.5, r"values\[0\] is 3.3000000000000003, which is 1 ulp from 3.3\. .*\(x, 1\)"),
        (iter(NOISY), Decimal("5.5"), r"values\[0\]"),
        (np.array(NOISY), 5.5, r"values\[0\]"),
        ({"a": 2.125, "b": -1.1 * 3}, -1.175, r"values\['b'\].* from -3.3\. .*round\(x, 3\)"),
        ([Decimal("2.2"), 7, 1.1 * 3], 5.5, r"values\[2\]"),
        ([0.1, 0.2, 0.75], 0.1 + 0.2, r"target is 0.30000000000000004.*round\(x, 2\)"),
        ([1, 2], 3.000000000000001, r"target is 3.000000000000001, which is 2 ulps from 3.0"),
        ([100.1 - 100, 0.2], 0.3, r"values\[0\].* from 0.1\."),
        ([np.nextafter(1234567890.12, 0), 1], 1234567891.12, r"from 1234567890.12\."),
        ([1 / 3, 1 / 7, 2 / 7, 1.1 * 3, 2.2], 5.5, r"values\[3\]"),
        (np.array([1.1, 1], np.float32) * 3, 6.3, r"values\[0\] is 3.3000002.* from 3.3\."),
        ([10.0] * 50_000 + NOISY, 5.5, r"values\[50000\]"),
    ],
)
def test_no_match_warns_and_says_how_to_round(values, target, message):
    with pytest.warns(UserWarning, match=message) as caught:
        matches = sumfit.find_subsets(values, target)
    assert (len(matches), matches.complete) == (0, True)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_match_proven_unique_warns_too():
    with pytest.warns(UserWarning, match="may have been missed"):
        assert len(sumfit.find_subsets([*NOISY, 0.5], 5.5, limit=2)) == 1


def test_a_tolerance_warns_only_if_a_sum_can_lie_at_its_edge():
    with pytest.warns(UserWarning, match="ulp"):
        assert not sumfit.find_subsets(NOISY, 5.49, tolerance=0.01)
    with pytest.warns(UserWarning, match="tolerance is"):
        assert not sumfit.find_subsets([5.5], 5.4, tolerance=0.3 - 0.2)
    assert not sumfit.find_subsets(NOISY, 6, tolerance=1e-9)


@pytest.mark.parametrize(
    ("values", "target", "count"),
    [
        (NOISY, 7.2, 1),
        ([round(value, 1) for value in NOISY], 5.5, 1),
        ([3.3, 2.2], 5.4, 0),
        ([3.3000000001, 2.2], 5.5, 0),
        ([Decimal("3.3000000000000003"), 2.2], 5.5, 0),
        ([1e300, 5e-324, 2.0**60, 1 / 3], 5.5, 0),
        ([], 5.5, 0),
    ],
)
def test_other_answers_are_quiet(values, target, count):
    assert len(sumfit.find_subsets(values, target)) == count


@pytest.mark.parametrize("size", [1, 2, 20, 3000])
def test_random_floats_are_quiet(size):
    rng = random.Random(size)
    for _ in range(300 if size < 100 else 10):
        scale = 10 ** rng.randint(-3, 6)
        values = [rng.random() * scale for _ in range(size)]
        matches = sumfit.find_subsets(values, -rng.random())
        assert (len(matches), matches.complete) == (0, True)


@pytest.mark.parametrize(
    ("values", "targets"), [([1.25, 2.05], [1.1 * 3]), ([1.1 * 3, 1.0], [4.25])]
)
def test_the_advice_keeps_the_places_of_both_lists_of_a_reconciliation(values, targets):
    with pytest.warns(UserWarning, match=r"round\(x, 2\)"):
        sumfit.reconcile(values, targets)
