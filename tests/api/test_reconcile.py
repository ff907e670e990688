"""reconcile: against brute force with every option, on whole ledgers, and on bad input."""

import datetime
import pickle
import random
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from reconciliations import check_rules, random_reconciliation, try_reconciliation

import sumfit
from bench.ledgers import ledger
from sumfit._api import reconcile


@pytest.mark.parametrize("first", range(0, 1500, 500))
def test_every_option_against_brute_force(first):
    for seed in range(first, first + 500):
        try_reconciliation(random_reconciliation(random.Random(seed)))


@pytest.mark.parametrize("sign", [1, -1])
def test_too_few_items_are_proved_so_for_money_in_and_out(monkeypatch, sign):
    monkeypatch.setattr(reconcile, "EFFORT", 1e-4)
    targets = sign * np.array([2000, 2001, 2002, 1003, 3004, 2005])
    result = sumfit.reconcile(sign * np.arange(1000, 1011), targets, tolerance=50)
    assert (result.matched, result.bound) == (5, 5)


def test_money_out_against_brute_force():
    for seed in range(300):
        options = random_reconciliation(random.Random(seed))
        negated = {side: [-each for each in options[side]] for side in ("values", "targets")}
        try_reconciliation(options | negated)


def test_what_is_claimed_with_hardly_any_work_still_holds(monkeypatch):
    monkeypatch.setattr(reconcile, "EFFORT", 1e-7)
    for seed in range(300):
        try_reconciliation(random_reconciliation(random.Random(-seed), 11), is_finished=False)


@pytest.mark.parametrize(
    ("size", "customers", "paid"), [(2000, 100, 0.8), (150, 1, 0.8), (120, 0, 0.7), (40, 0, 1)]
)
def test_every_payment_is_matched_and_no_false_match_is_certain(size, customers, paid):
    book = ledger(size, customers, paid)
    result = sumfit.reconcile(**book.arguments())
    check_rules(result, book.arguments())
    assert result.matched == len(book.payments)
    assert False in result.ambiguous or paid < 0.8
    for match, truth, verdict in zip(result.matches, book.truth(), result.ambiguous, strict=True):
        assert verdict is not False or match.indices.tolist() == truth


def test_a_list_that_was_cut_short_proves_nothing():
    """Thousands of short picks need the one item that the other target cannot do without."""
    values = [10**6, *range(1, 400), *[200_080] * 5]
    result = sumfit.reconcile(values, [10**6 + 400, 10**6], max_items=5)
    assert [match.indices.tolist() for match in result.matches] == [[*range(400, 405)], [0]]


def test_a_list_of_wide_amounts_that_was_cut_short_proves_nothing():
    """The one long pick comes after a hundred short ones, which all need the other's item."""
    values = [10**6, *range(1, 200), *[250_050] * 4]
    wide = [[each << 130 for each in side] for side in (values, [10**6 + 200, 10**6])]
    assert sumfit.reconcile(*wide, max_items=4).matched == 2


def test_too_few_equal_invoices_in_some_months_bound_the_matches():
    days = [*range(40), *range(45, 400, 3)]
    due = [*(day // 2 for day in range(70)), *range(41, 400, 5)]
    result = sumfit.reconcile([49] * len(days), [49] * len(due), dates=(days, due), within=6)
    free, most = list(days), 0
    for day in sorted(due):  # the earliest that fits is a best choice
        if fitting := [each for each in free if abs(each - day) <= 6]:
            free.remove(fitting[0])
            most += 1
    assert result.matched == result.bound == most < len(due)


def test_too_few_equal_invoices_go_to_the_smallest_payments():
    result = sumfit.reconcile([49] * 2000, [49, 98, 147] * 500)
    assert result.matched == result.bound == 1000 + 500 // 3


def test_a_match_of_many_items_is_found():
    rng = random.Random(0)
    values = [rng.randrange(10**6, 2 * 10**6) for _ in range(80)]
    assert sumfit.reconcile(values, [sum(values[:30]), sum(values[30:55])]).matched == 2


def test_equal_invoices_go_oldest_first_and_are_ambiguous():
    result = sumfit.reconcile({"may": 10, "april": 10}, [10], dates=([5, 4], [6]), within=9)
    assert (result.matches[0].labels, result.alternatives[0].labels) == (["april"], ["may"])
    assert (result.ambiguous, result.unused.tolist()) == ((True,), [0])


@pytest.mark.parametrize(
    "dates",
    [
        lambda days: [datetime.date(2026, 1, day) for day in days],
        lambda days: np.array([f"2026-01-{day:02}" for day in days], "datetime64[ns]"),
        lambda days: np.array([f"2026-01-{day:02}" for day in days], "datetime64[D]"),
        lambda days: pd.Series(pd.to_datetime([f"2026-01-{day:02}" for day in days], utc=True)),
        lambda days: [Decimal(day) + Decimal("0.5") for day in days],
    ],
)
@pytest.mark.parametrize(
    "within", [3, 3.9, datetime.timedelta(3), np.timedelta64(72, "h"), pd.Timedelta(days=3)]
)
def test_dates_of_any_type_reach_just_so_far(dates, within):
    result = sumfit.reconcile(
        [5] * 4, [10], dates=(dates([6, 7, 13, 14]), dates([10])), within=within
    )
    assert (result.matches[0].indices.tolist(), result.ambiguous) == ([1, 2], (False,))


def test_keys_are_matched_by_label_and_missing_ones_are_alike():
    values = pd.Series([5, 5], ["a", "b"])
    result = sumfit.reconcile(
        values, [5, 5], keys=(pd.Series([np.nan, "x"], ["b", "a"]), [None, "x"])
    )
    assert [match.labels for match in result.matches] == [["b"], ["a"]]


def test_the_error_of_a_computed_float_is_pointed_out():
    with pytest.warns(UserWarning, match=r"targets\[0\] is 0.30000000000000004"):
        assert sumfit.reconcile([0.1, 0.2], [0.1 + 0.2]).bound == 0
    assert sumfit.reconcile([0.1, 0.2], [0.1 + 0.2], tolerance=1e-9).matched == 1


DAY = datetime.date(2026, 1, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"targets": 3}, "targets is 3, but must be a collection"),
        ({"targets": [float("nan")]}, r"targets\[0\] is nan"),
        ({"tolerance": -1}, "tolerance is -1"),
        ({"max_items": 0}, "max_items is 0"),
        ({"keys": ["a", "b", "c"]}, "keys is .*, but must be a pair"),
        ({"keys": ["a", "b"]}, r"keys\[0\] is 'a', but must be a list"),
        ({"keys": ([1, 2], [1, 2])}, r"keys\[1\] has 2 items, but targets has 1"),
        ({"dates": ([1, 2], [1])}, "dates and within go together"),
        ({"within": 5}, "dates and within go together"),
        ({"dates": ([1, 2], [1]), "within": -1}, "within is -1"),
        (
            {"dates": ([DAY, None], [DAY]), "within": 1},
            r"dates\[0\]\[1\] is None, which is not a date",
        ),
        ({"dates": ([DAY, DAY], [3]), "within": 1}, r"dates\[1\]\[0\] is 3, which is not a date"),
        ({"dates": ([1, 2], [DAY]), "within": 1}, r"dates\[1\]\[0\] is datetime.date"),
        ({"dates": (["2026-01-01"] * 2, [DAY]), "within": 1}, "which is text"),
        (
            {"dates": ([DAY, DAY], [pd.Timestamp(DAY, tz="UTC")]), "within": 1},
            "a time zone, or none",
        ),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(sumfit.InputError, match=message):
        sumfit.reconcile(**{"values": [1, 2], "targets": [3]} | options)


def test_limits_hand_over_what_there_is():
    options = ledger(200, paid=1).arguments()
    stopped = sumfit.reconcile(**options, time_limit=0.05)
    with pytest.raises(sumfit.ResourceError, match="memory_limit") as raised:
        sumfit.reconcile(**options, memory_limit=600_000)
    for result in stopped, raised.value.best:
        check_rules(result, options)
        assert (result.status, result.bound) == ("stopped", len(options["targets"]))


def test_a_result_is_repeatable_and_its_pickle_names_only_public_types():
    options = ledger(100, 2).arguments() | {"tolerance": 0.5}
    stages = set()
    result = sumfit.reconcile(**options, threads=1, progress=lambda stage, *_: stages.add(stage))
    assert result == sumfit.reconcile(**options)
    assert stages == {"match", "prefer", "doubt"}
    stored = pickle.dumps(result, protocol=0)
    assert b"sumfit._" not in stored
    assert pickle.loads(stored) == result
