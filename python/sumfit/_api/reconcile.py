"""reconcile: from the caller's two lists to the core's reconciler, and back to checked picks."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._amounts import Amounts
from sumfit._amounts.caution import warn_of_float_error_in_ledger
from sumfit._amounts.containers import Values, items_and_keys
from sumfit._amounts.dates import read_dates
from sumfit._amounts.groups import read_keys
from sumfit._amounts.read import amounts_of
from sumfit._checks.errors import InputError, ResourceError, hand_over
from sumfit._checks.options import max_items_option, refuse_option
from sumfit._integers.arrays import Indices, Integers, boxed_bytes, least_sum
from sumfit._integers.holdings import Holdings
from sumfit._reduce.ledger import Stretches
from sumfit._reduce.match.listing import NATIVE_UNITS
from sumfit._reduce.reconciler import reconciler_for, sums_around
from sumfit._results.pickling import unit_fields
from sumfit._results.reconciliation import Aims, PickTable, Reconciliation
from sumfit._run.limits import Limits, Progress
from sumfit._run.run import Run
from sumfit._solve import highs
from sumfit._solve.guarantee import Status, verify

EFFORT = 1.0  # scales the counted work of each phase; tests lower it

_ITEM_BYTES, _TARGET_BYTES = 250, 800  # in arrays and lists, on the way down and up


def reconcile(
    values: Values,
    targets: Values,
    *,
    tolerance: Any = 0,
    max_items: int | None = None,
    keys: tuple[Any, Any] | None = None,
    dates: tuple[Any, Any] | None = None,
    within: Any = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Reconciliation:
    """Give as many `targets` as possible their own `values`, and say which matches are certain.

    Among the ways to match that many, it prefers exact matches, and then few items.

    >>> result = reconcile({"a": 30, "b": 20, "c": 50, "d": 25}, [50, 55])
    >>> [match.labels for match in result.matches], result.ambiguous
    ([['c'], ['a', 'd']], (False, False))

    Args:
        values: As for `subset_sum`, such as invoices. Credit notes are negative.
        targets: The sums to match, such as payments.
        tolerance: How far a sum may lie from its target, on either side.
        max_items: The most items for one target.
        keys: A pair: a key for each value, and one for each target. Only equal keys match.
            Missing keys, such as None and NaN, are equal to each other.
        dates: A pair likewise, of dates or of numbers.
        within: How far apart the dates may lie, on either side: days, or a timedelta.
        time_limit: Seconds. It takes the place of the limit on work, for matching more targets.
        memory_limit, threads, progress: As for `subset_sum`.

    Raises:
        InputError: An argument cannot be used.
        ResourceError: The work does not fit the memory limit. Its `best` is the result so far.

    Warns:
        UserWarning: A float is a few ulps from a short decimal and no tolerance covers that, or
            highspy is missing.
    """
    if (dates is None) != (within is None):
        raise InputError("dates and within go together: pass both, or neither")
    most_items = max_items_option(max_items, NATIVE_UNITS)
    with Run(Limits(time_limit, memory_limit, threads, progress)) as run:
        control = run.control
        given = (
            items_and_keys(values, "values", control),
            items_and_keys(targets, "targets", control),
        )
        items, aims = (
            amounts_of(*given[0], control, "values"),
            amounts_of(*given[1], control, "targets"),
        )
        boxes = 4 * (boxed_bytes(items.integers) + boxed_bytes(aims.integers))
        control.charge(
            _ITEM_BYTES * len(items.integers) + _TARGET_BYTES * len(aims.integers) + boxes
        )
        radius = items.scale.non_negative_units(tolerance, "tolerance")
        rate = Fraction(items.scale.denominator, aims.scale.denominator)
        denominator = math.lcm(rate.denominator, radius.denominator)
        factor = int(rate * denominator)
        rules = _Rules(
            items,
            [aim * factor for aim in aims.integers.tolist()],
            int(radius * denominator),
            denominator,
            most_items,
            read_keys(None if keys is None else _pair(keys, "keys"), (items, aims), control),
            None
            if dates is None
            else read_dates(_pair(dates, "dates"), within, (items, aims), control),
        )
        result, failure = _solved(rules, run)
        warn_of_float_error_in_ledger((given[0][0], given[1][0]), (items, aims), tolerance)
        return hand_over(result, failure)


def _pair(given: Any, name: str) -> tuple[Any, Any]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise refuse_option(name, given, "a pair: one list for the values, and one for the targets")
    return given[0], given[1]


@dataclass(frozen=True, slots=True)
class _Rules:
    items: Amounts
    targets: list[int]  # these two are in the items' unit, times `denominator`
    radius: int
    denominator: int
    most_items: int
    keys: tuple[Indices, Indices]
    dates: tuple[Integers, Integers, int] | None

    def table_of(self, picks: Holdings) -> PickTable:
        """Adds each pick up again from the caller's own amounts, and holds it to the rules."""
        totals, sizes = picks.sums(self.items.integers), np.diff(picks.starts)
        holders, positions = picks.holders(), picks.positions
        misses = (
            abs(totals[i] * self.denominator - self.targets[i]) for i in sizes.nonzero()[0].tolist()
        )
        verify(max(misses, default=0) <= self.radius, "a match misses its target")
        verify(
            sizes.max(initial=0) <= self.most_items and picks.counts.max(initial=1) == 1,
            "a match is too long",
        )
        verify(np.array_equal(self.keys[0][positions], self.keys[1][holders]), "the keys differ")
        if self.dates is not None:
            apart = self.dates[0][positions].astype(object) - self.dates[1][holders]
            verify(abs(apart).max(initial=0) <= self.dates[2], "the dates lie too far apart")
        return PickTable(
            starts=picks.starts,
            indices=positions,
            labels=self.items.labels(positions),
            totals=totals,
        )


def _solved(rules: _Rules, run: Run) -> tuple[Reconciliation, ResourceError | None]:
    integers = rules.items.integers
    items = Stretches(integers, rules.keys, rules.dates)
    sums = [
        sums_around(rules.targets[i], rules.radius, rules.denominator) for i in items.order.tolist()
    ]
    core = reconciler_for(items, sums, rules.most_items, run.control)
    with highs.Solvers(run.control) as solvers:
        stopped, failure = run.attempt(lambda: core.run(solvers, EFFORT, run.time_limit < math.inf))

    matches = items.deal(core.uses(False).reshape(-1, 3))
    others = items.deal_otherwise(core.uses(True).reshape(-1, 3), matches)
    uses = np.bincount(matches.positions, minlength=len(integers))
    matched = int(np.count_nonzero(np.diff(matches.starts)))
    verify(
        uses.max(initial=0) <= 1 and matched <= core.bound,
        "an item is used twice, or the bound is beaten",
    )
    verdicts = core.verdicts()[np.argsort(items.order)].tolist()
    ambiguous = tuple(None if verdict < 0 else bool(verdict) for verdict in verdicts)
    is_finished = matched == core.bound and ambiguous.count(None) == len(ambiguous) - matched
    status: Status = "optimal" if matched == core.bound else "best_effort"
    aims = Aims(
        unit=unit_fields(rules.items.scale),
        targets=rules.targets,
        denominator=rules.denominator,
        negative_sum=least_sum(integers),
    )
    result = Reconciliation(
        matched,
        core.bound,
        matched == core.bound,
        np.flatnonzero(uses == 0),
        ambiguous,
        "stopped" if stopped and not is_finished else status,
        {"work": int(run.control.work)},
        aims,
        rules.table_of(matches),
        rules.table_of(others),
    )
    return result, None if is_finished else failure
