"""Splits a request whose numbers pass the native range into smaller ones, losing no match."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from sumfit._integers.arrays import integer_array
from sumfit._reduce.match.request import Pick, Picks, Request

Lister = Callable[[Request], Picks]
_Group = tuple[int, Request]  # the index of its first value, and its remainders with their count

_LEADING_BITS = 120


def count_by_count(request: Request, list_picks: Lister) -> Picks:
    """One request for each number of items, the fewest first."""
    fewest = request.fewest
    if request.low > 0:
        fewest = max(fewest, -(-request.low // int(request.values[-1])))
    elif request.high < 0:
        fewest = max(fewest, -(-request.high // int(request.values[0])))
    for count in range(fewest, request.most + 1):
        yield from list_picks(replace(request, fewest=count, most=count, fewest_first=False))


def largest_value_first(request: Request, list_picks: Lister) -> Picks:
    """One request for each number of copies of the value of largest magnitude, the most first."""
    size = len(request.values)
    index, others = (
        (0, slice(1, size))
        if -request.values[0] > request.values[-1]
        else (size - 1, slice(size - 1))
    )
    value = int(request.values[index])
    rest = replace(request, values=request.values[others], stock=request.stock[others])
    least, greatest = rest.sum_range()
    lowest, highest = (int(rest.values[0]), int(rest.values[-1])) if size > 1 else (0, 0)
    # Each (a, b) says that a * copies <= b.
    limits = [
        (value, request.high - least),
        (-value, greatest - request.low),
        (value - lowest, request.high - lowest * (request.fewest if lowest > 0 else request.most)),
        (
            highest - value,
            highest * (request.most if highest > 0 else request.fewest) - request.low,
        ),
        (1, int(request.stock[index])),
        (-1, min(0, sum(rest.stock.tolist()) - request.fewest)),
    ]
    first = min(b // a for a, b in limits if a > 0)
    last = max(-(b // -a) for a, b in limits if a < 0)
    for copies in range(first, last - 1, -1):
        taken = {index: copies} if copies else {}
        for pick in list_picks(_after(rest, value * copies, copies)):
            yield None if pick is None else taken | _moved(pick, others.start or 0)


def leading_bits_first(request: Request, list_picks: Lister) -> Picks:
    """Rounds the values to their leading bits, and matches those within a window that is wider by
    all that was dropped. Each such candidate is then finished exactly, on the remainders.
    """
    least, greatest = request.sum_range()
    grid = 1 << ((greatest - least).bit_length() - _LEADING_BITS)
    values, stock = request.values.tolist(), request.stock.tolist()
    groups: dict[int, _Group] = {}
    for cell, run in groupby(range(len(values)), lambda i: (values[i] + grid // 2) // grid):
        members = list(run)
        remainders = integer_array([values[i] - cell * grid for i in members])
        supply = [stock[i] for i in members]
        groups[cell] = members[0], Request(remainders, integer_array(supply), 0, 0, 0, sum(supply))
    dropped = [group.sum_range() for _, group in groups.values()]
    small = groups.pop(0, None)  # these round to nothing, so a candidate leaves their count open
    cells = list(groups)
    coarse = Request(
        integer_array(cells),
        integer_array([group.most for _, group in groups.values()]),
        -((sum(above for _, above in dropped) - request.low) // grid),
        (request.high - sum(below for below, _ in dropped)) // grid,
        request.fewest - (small[1].most if small else 0),
        request.most,
    )
    for candidate in list_picks(coarse):
        if candidate is None:
            yield None
            continue
        rest = _after(request, grid * coarse.total(candidate), sum(candidate.values()))
        decided: Pick = {}
        undecided: list[_Group] = []
        for index, copies in candidate.items():
            start, group = groups[cells[index]]
            if len(group.values) > 1:
                undecided.append((start, replace(group, fewest=copies, most=copies)))
            else:
                decided[start] = copies
                rest = _after(rest, int(group.values[0]) * copies, 0)
        if small:
            undecided.append((small[0], replace(small[1], fewest=rest.fewest, most=rest.most)))
        yield from _finish(decided, undecided, rest.low, rest.high, list_picks)


def _finish(decided: Pick, groups: list[_Group], low: int, high: int, list_picks: Lister) -> Picks:
    """Adds a pick from each group to `decided`, so that those picks sum to [low, high]."""
    if not groups:
        yield decided if low <= 0 <= high else None
        return
    (start, group), *later = groups
    ranges = [other.sum_range() for _, other in later]
    window = replace(
        group, low=low - sum(r[1] for r in ranges), high=high - sum(r[0] for r in ranges)
    )
    for pick in list_picks(window):
        if pick is None:
            yield None
        else:
            total = group.total(pick)
            yield from _finish(
                decided | _moved(pick, start), later, low - total, high - total, list_picks
            )


def _after(request: Request, total: int, count: int) -> Request:
    return replace(
        request,
        low=request.low - total,
        high=request.high - total,
        fewest=request.fewest - count,
        most=request.most - count,
    )


def _moved(pick: Pick, start: int) -> Pick:
    return {start + index: copies for index, copies in pick.items()}
