"""find_subsets: from the caller's amounts to a request, and from its picks to Matches."""

import math
from typing import Any, Literal

from sumfit._amounts import Amounts, read_counts
from sumfit._amounts.caution import warn_of_float_error
from sumfit._amounts.containers import items_and_keys
from sumfit._amounts.read import amounts_of
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Exact, show
from sumfit._checks.options import check_truth, count_option, refuse_option
from sumfit._integers.arrays import Integers
from sumfit._reduce.match.closest import closest_first
from sumfit._reduce.match.reduction import Criteria, reduced
from sumfit._results.found import Found, short_matches
from sumfit._results.matches import Matches
from sumfit._run.limits import Limits, Progress
from sumfit._run.run import Run
from sumfit._solve import short


def find_subsets(
    values: Any,
    target: Any,
    *,
    tolerance: Any = 0,
    min_items: int = 1,
    max_items: int | None = None,
    counts: Any = None,
    repeat: bool = False,
    distinct: bool = True,
    limit: int | None = 1,
    order: Literal["closest"] | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Matches:
    """Find picks of `values` that add up to `target`, or prove that there is none.

    Args:
        values: Amounts of either sign, in any iterable, dict or pandas Series.
        target: The sum to match.
        tolerance: How far a sum may lie from the target, on either side.
        min_items: The fewest items in a match. Every copy counts as an item.
        max_items: The most items in a match. When it is given, the shortest matches come first.
        counts: The stock of each value. By default there is one of each.
        repeat: Let each value be used any number of times.
        distinct: Count picks that differ only by swapping equal amounts once.
        limit: The most matches to return; None for all.
        order: "closest" lists the matches by their distance from the target, exact ones first.
            Of equally close ones, the shortest then come first if `max_items` is given.
        time_limit: Seconds after which the matches found so far are returned.
        memory_limit: Bytes. By default, half of what the process may use.
        threads: By default, one for each core that the process may use. It changes no answer.
        progress: True for a bar, or a callable that gets the stage, its fraction done and the gap.

    Returns:
        The matches. If `complete` is true no other exists, so empty and complete means impossible.
        When as many as `limit` come back, a false `complete` leaves open whether there are more:
        ask for two to test whether a match is unique.

    Raises:
        InputError: An argument cannot be used, or all of infinitely many matches were asked for.
        ResourceError: The work does not fit the memory limit. Its `best` holds the matches found.

    Warns:
        UserWarning: Fewer matches exist than were asked for, and a float is a few ulps from a short
            decimal. Or the keys of `counts` are ignored.

    >>> matches = find_subsets({"a": 19.99, "b": 5.01, "c": 12.5, "d": 7.49}, 25, limit=2)
    >>> [match.labels for match in matches], matches.complete
    ([['a', 'b'], ['b', 'c', 'd']], True)
    """
    min_items = count_option("min_items", min_items, 0)
    max_items = None if max_items is None else count_option("max_items", max_items, 0)
    limit = None if limit is None else count_option("limit", limit, 1)
    if max_items is not None and max_items < min_items:
        raise InputError(f"max_items is {show(max_items)}, but min_items is {show(min_items)}")
    check_truth("repeat", repeat)
    check_truth("distinct", distinct)
    if repeat and counts is not None:
        raise InputError("repeat=True lets a value be used freely, but counts limits it; pass one")
    if order is not None and (not isinstance(order, str) or order != "closest"):
        raise refuse_option("order", order, 'None or "closest"')
    limits = Limits(time_limit, memory_limit, threads, progress)
    is_plain = type(target) is type(tolerance) is int and counts is None and limits.are_unset()
    is_plain = is_plain and (order is None or tolerance == 0)
    if is_plain and distinct and not repeat and (plain := short.plain_integers(values)) is not None:
        sums = target - tolerance, target + tolerance
        if listed := short.matches(plain, *sums, min_items, max_items, limit):
            return short_matches(values, target, sums, (min_items, max_items), *listed)
    with Run(limits) as run:
        items, keys = items_and_keys(values, "values", run.control)
        amounts = amounts_of(items, keys, run.control, "values")
        stock = None if counts is None else read_counts(counts, amounts, run.control)
        centre = amounts.scale.units(target, "target")
        radius = amounts.scale.non_negative_units(tolerance, "tolerance")
        low, high = math.ceil(centre - radius), math.floor(centre + radius)
        criteria = Criteria(low, high, min_items, max_items, repeat, distinct, limit)
        matches = _listed(amounts, stock, criteria, centre, 0 if order is None else radius, run)
        if matches.complete and len(matches) != limit:
            warn_of_float_error(items, amounts, target, tolerance)
        return matches


def _listed(
    amounts: Amounts,
    stock: Integers | None,
    criteria: Criteria,
    centre: Exact,
    closest_within: Exact,
    run: Run,
) -> Matches:
    """The closest to `centre` come first, if `closest_within` is a radius above 0."""
    integers, control = amounts.integers, run.control
    control.begin_stage("match", math.inf, math.inf)
    reduction = reduced(integers, stock, criteria, control)
    sizes = criteria.min_items, math.inf if criteria.max_items is None else criteria.max_items
    found = Found(amounts, centre, reduction.negative_sum, (criteria.low, criteria.high), sizes)
    picks = reduction.picks()
    if closest_within > 0:
        closest = closest_first(integers, stock, criteria, reduction.position_of, centre, control)
        picks = closest.picks(closest_within)
    return found.gather(picks, reduction.position_of, criteria.limit, control)
