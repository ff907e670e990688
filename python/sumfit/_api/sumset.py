"""Sumsets: every sum of one member from each of several sets."""

from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts import WHOLE, read_amounts
from sumfit._integers.arrays import INT64_MAX, Integers, narrowed
from sumfit._run.default_run import default_run

_SORTED_PAIR_WORK = 40  # adding a pair, and its share of sorting
_BIT_WORK = 0.1  # the least that a bitset costs for each integer in its range


def sumset(*sets: Any, cap: Any = None) -> Integers:
    """Every a + b + ... with one term from each of `sets`, ascending and without repeats.

    The sets hold integers of any size and sign. Sums above `cap` are left out. The result is an
    int64 array, or an array of Python ints if a sum does not fit.
    """
    with default_run("set a lower cap") as control:
        terms = [_integers(members, f"sets[{i}]", control) for i, members in enumerate(sets)]
        return _add_all(terms, None if cap is None else WHOLE.units(cap, "cap") // 1, control)


def _add_all(terms: list[Integers], limit: int | None, control: _core.Control) -> Integers:
    if any(len(members) == 0 for members in terms):
        return np.zeros(0, np.int64)
    ranges = [(int(members.min()), int(members.max())) for members in terms]
    least, span = sum(low for low, _ in ranges), sum(high - low for low, high in ranges)
    room = span if limit is None else min(span, limit - least)
    if room < 0:
        return np.zeros(0, np.int64)

    terms = [
        _moved(members, -low, high - low)
        for members, (low, high) in zip(terms, ranges, strict=True)
    ]
    while len(terms) < 2:
        terms.append(np.zeros(1, np.int64))
    while len(terms) > 1:
        terms = [*terms[2:], _add(terms[0], terms[1], room, control)]
    return _moved(terms[0], least, max(abs(least), abs(least + room)))


def _integers(members: Any, name: str, control: _core.Control) -> Integers:
    amounts = read_amounts(members, control, name)
    if (denominator := amounts.scale.denominator) == 1:
        return amounts.integers
    integers = amounts.integers.astype(object)
    if len(broken := np.flatnonzero(integers % denominator)):
        amounts.refuse(int(broken[0]), "a sumset takes whole numbers only")
    return narrowed(integers // denominator)


def _moved(members: Integers, offset: int, largest_result: int) -> Integers:
    if offset == 0:
        return members
    if members.dtype != object and max(largest_result, abs(offset)) <= INT64_MAX:
        return members + offset
    return narrowed(members.astype(object) + offset)


def _add(a: Integers, b: Integers, cap: int, control: _core.Control) -> Integers:
    """Both hold 0 and nothing less. Few sums far apart are listed; others go through a bitset."""
    largest = int(a.max()) + int(b.max())
    cap = min(cap, largest)
    wide = largest > INT64_MAX
    if not wide and _BIT_WORK * cap <= _SORTED_PAIR_WORK * len(a) * len(b):
        return _core.sumset(a, b, cap, control)
    control.require(len(a) * len(b) * (100 if wide else 25))
    sums = np.add.outer(a.astype(object) if wide else a, b).ravel()
    sums = np.sort(sums[sums <= cap])
    return narrowed(sums[np.diff(sums, prepend=-1) != 0])
