"""find_subsets: from the caller's amounts to a request, and from its picks to Matches."""

import math
import operator
import sys
from typing import Any

from sumfit import _core
from sumfit._amounts import read_counts
from sumfit._amounts.caution import warn_of_float_error
from sumfit._amounts.containers import unpack
from sumfit._amounts.read import amounts_of
from sumfit._checks.errors import InputError, ResourceError
from sumfit._checks.numbers import Exact, show
from sumfit._integers.arrays import Indices, exact_sum
from sumfit._reduce.match.positions import Pools
from sumfit._reduce.match.repeats import can_cancel, repeating_search
from sumfit._reduce.match.request import Pick, Picks, Request
from sumfit._reduce.match.search import search
from sumfit._results.found import Found
from sumfit._results.matches import Matches
from sumfit._run.limits import Limits
from sumfit._run.run import Run

# Once `limit` is reached, about 2 ms more go into learning whether that was all.
_LOOKAHEAD_WORK = 2e6
_POOL_BYTES = 48  # for each amount: its sorted copy, its pool's edge, value and stock, and its rank
_BATCH_ITEMS = 8192  # picks are re-added and stored in batches of about a millisecond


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
    time_limit: float | None = None,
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
        time_limit: Seconds after which the matches found so far are returned.

    Returns:
        The matches. If `complete` is true no other exists, so empty and complete means impossible.
        When as many as `limit` come back, a false `complete` leaves open whether there are more:
        ask for two to test whether a match is unique.

    Raises:
        InputError: An argument cannot be used, or all of infinitely many matches were asked for.
        ResourceError: The matches do not fit in memory. Its `best` holds those found.

    Warns:
        UserWarning: Fewer matches exist than were asked for, and a float is a few ulps from a short
            decimal. Or the keys of `counts` are ignored.

    >>> matches = find_subsets({"a": 19.99, "b": 5.01, "c": 12.5, "d": 7.49}, 25, limit=2)
    >>> [match.labels for match in matches], matches.complete
    ([['a', 'b'], ['b', 'c', 'd']], True)
    """
    min_items = _whole(min_items, "min_items", 0)
    max_items = None if max_items is None else _whole(max_items, "max_items", 0)
    limit = None if limit is None else _whole(limit, "limit", 1)
    if max_items is not None and max_items < min_items:
        raise InputError(f"max_items is {show(max_items)}, but min_items is {show(min_items)}")
    if repeat and counts is not None:
        raise InputError("repeat=True lets a value be used freely, but counts limits it; pass one")
    with Run(Limits(time_limit)) as run:
        items, keys = unpack(values, "values", run.control)
        amounts = amounts_of(items, keys, run.control, "values")
        stock = None if counts is None else read_counts(counts, amounts, run.control)
        centre = amounts.scale.units(target, "target")
        radius = amounts.scale.units(tolerance, "tolerance")
        if radius < 0:
            raise InputError(f"tolerance is {show(tolerance)}, but cannot be negative")

        run.control.require(_POOL_BYTES * len(amounts.integers))
        pools = Pools(amounts.integers, stock, repeat)
        request = _request(pools, centre, radius, min_items, max_items)
        endless = repeat and max_items is None and can_cancel(request)
        if repeat:
            wanted = 1 if endless and limit is None else (limit or sys.maxsize) + 1
            picks = repeating_search(request, max_items, wanted, run)
        else:
            picks = search(request, run)
        if endless and limit is None:
            picks = _none_of(picks)
        found = Found(
            amounts,
            centre,
            request.sum_range()[0],
            (request.low, request.high),
            (min_items, math.inf if max_items is None else max_items),
        )
        if pools.sole_positions is None:
            picks = _by_position(picks, pools, distinct)
        matches = _gather(picks, pools.sole_positions, found, limit, run.control)
        if matches.complete and len(matches) != limit:
            warn_of_float_error(items, amounts, target, tolerance)
        return matches


def _whole(number: Any, name: str, least: int) -> int:
    if isinstance(number, bool) or not hasattr(number, "__index__") or number < least:
        raise InputError(f"{name} is {show(number)}, but must be an integer of at least {least}")
    return operator.index(number)


def _request(pools: Pools, centre: Exact, radius: Exact, fewest: int, most: int | None) -> Request:
    low, high = math.ceil(centre - radius), math.floor(centre + radius)
    ceiling = exact_sum(pools.stock) if most is None else most
    return Request(pools.values, pools.stock, low, high, fewest, ceiling, most is not None)


def _none_of(picks: Picks) -> Picks:
    for pick in picks:
        if pick is not None:
            raise InputError(
                "there are infinitely many matches, since repeat=True and values holds a zero or "
                "both signs; set limit or max_items"
            )
        yield None


def _by_position(picks: Picks, pools: Pools, distinct: bool) -> Picks:
    for pick in picks:
        if pick is None:
            yield None
        elif distinct:
            yield pools.earliest(pick)
        else:
            yield from pools.every_way(pick)


def _gather(
    picks: Picks,
    position_of: Indices | None,
    found: Found,
    limit: int | None,
    control: _core.Control,
) -> Matches:
    batch: list[Pick] = []
    batch_items, count, complete, last_look = 0, 0, False, math.inf
    failure: type[Exception] | None = None
    try:
        for pick in picks:
            if count == limit and (pick is not None or control.work > last_look):
                break
            if pick is None:
                continue
            batch.append(pick)
            batch_items += len(pick) + 1
            count += 1
            if count == limit:
                last_look = control.work + _LOOKAHEAD_WORK
            elif batch_items >= _BATCH_ITEMS:
                full, batch, batch_items = batch, [], 0
                control.charge(found.extend(full, position_of))
                control.check()
        else:
            complete = True
    except _core.TimeUp:
        pass
    except (ResourceError, RecursionError) as cause:
        failure = type(cause)
    found.extend(batch, position_of)
    if failure and count != limit:
        raise _too_large(failure, found)
    found.stats.update(work=control.work)
    return Matches(found, complete)


def _too_large(cause: type[Exception], found: Found) -> ResourceError:
    if cause is RecursionError:
        reason = "the values span too many orders of magnitude; round them"
    elif len(found) > 1:
        reason = (
            f"memory ran out after {len(found):,} matches; set limit to {len(found) // 2} or less"
        )
    else:
        reason = "the search does not fit in memory; pass fewer values"
    error = ResourceError(reason)
    error.best = Matches(found, False)
    return error
