"""The sumset of two sets. Few sums far apart are listed; others go through a bitset."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Indices, Integers, narrowed, object_bytes
from sumfit._integers.sorting import sort_stably

_PAIR_WORK = 40  # adding a pair, and its share of sorting
_BOXED_PAIR_WORK = 600  # the same with Python ints
_BIT_WORK = 0.1  # the least that a bitset costs for each integer in its range
_BAND_WORK = 2e7  # what is listed between two looks at the clock
_SORTING_BYTES = 40  # for each member that is put in order, and each pair in a band


class Term(NamedTuple):
    """A set, with its least and its greatest member."""

    members: Integers
    low: int
    high: int

    @property
    def span(self) -> int:
        return self.high - self.low


def as_term(members: Integers) -> Term:
    if members.dtype == object:
        return Term(members, int(members.min()), int(members.max()))
    return Term(members, *_core.extremes(members))


def suits_bitset(a: Term, b: Term, room: int) -> bool:
    """Whether the sums up to `room` above the least are many enough for their range."""
    largest, pairs = a.span + b.span, len(a.members) * len(b.members)
    return largest <= INT64_MAX and _BIT_WORK * min(room, largest) <= _PAIR_WORK * pairs


def add_in_bitset(a: Term, b: Term, room: int, origin: int, control: _core.Control) -> Integers:
    """Those sums, ascending and moved to start at `origin`. They and the members fit int64."""
    room = min(room, a.span + b.span)
    work = _core.transform_work(min(a.span, room) + 1, min(b.span, room) + 1, room + 1)
    control.begin_stage("adding", work, math.inf)
    return _core.add_terms(a, b, room, origin, control)


def add_by_pairs(a: Integers, b: Integers, cap: int, control: _core.Control) -> Integers:
    """Each a + b up to `cap` once, ascending, in a new array. Both hold 0 and nothing less."""
    largest, pairs = int(a.max()) + int(b.max()), len(a) * len(b)
    cap = min(cap, largest)
    boxed = largest > INT64_MAX
    pair_work = _BOXED_PAIR_WORK if boxed else _PAIR_WORK
    sum_bytes = object_bytes(1, largest.bit_length()) if boxed else 8
    control.require(min(pairs, len(a) + len(b)) * (sum_bytes + _SORTING_BYTES))
    if boxed:
        a, b = a.astype(object), b.astype(object)
    if pairs * pair_work > _BAND_WORK:
        return _list_in_bands(a, b, cap, pair_work, sum_bytes, control)
    control.require(pairs * (sum_bytes + 25))
    control.begin_stage("listing", pairs * pair_work, math.inf)
    sums = np.add.outer(a, b).ravel()
    return narrowed(_distinct(np.sort(sums[sums <= cap])))


def _list_in_bands(
    a: Integers, b: Integers, cap: int, pair_work: int, sum_bytes: int, control: _core.Control
) -> Integers:
    """One sort of all the sums could not be interrupted, so they are made a range at a time."""
    rows, columns = sorted((_distinct(sort_stably(each)[0]) for each in (a, b)), key=len)
    ends = columns.searchsorted(cap - rows, side="right")
    pairs, band = int(ends.sum()), max(int(_BAND_WORK) // pair_work, 4 * len(rows))
    kept = (pairs + len(a) + len(b)) * (sum_bytes + 8)
    control.require(kept + min(band, pairs) * (sum_bytes + _SORTING_BYTES))
    control.begin_stage("listing", pairs * pair_work, math.inf)
    pieces = []
    for starts, lengths in _bands(rows, columns, ends, band, control):
        places = np.repeat(starts - (lengths.cumsum() - lengths), lengths)
        places += np.arange(len(places))
        sums = np.repeat(rows, lengths) + columns[places]
        sums.sort(kind="stable" if sums.dtype == object else None)  # which merges the rows
        pieces.append(_distinct(sums))
        control.poll(len(sums) * pair_work)
    return narrowed(np.concatenate(pieces))


def _bands(
    rows: Integers, columns: Integers, ends: Indices, most: int, control: _core.Control
) -> Iterator[tuple[Indices, Indices]]:
    """Ascending ranges of at most `most` sums: in each row, the first column and how many."""
    starts, pending = np.zeros_like(ends), [ends]
    while pending:
        control.check()
        lengths = pending[-1] - starts
        if lengths.sum() <= most:
            yield starts, lengths
            starts = pending.pop()
            continue
        # The weighted median of the rows' middles has about a quarter of the sums on each side.
        live = np.flatnonzero(lengths)
        middles, order = sort_stably(rows[live] + columns[starts[live] + lengths[live] // 2])
        weights = lengths[live][order].cumsum()
        pivot = middles[weights.searchsorted(weights[-1] // 2)]
        pending.append(columns.searchsorted(pivot - rows))


def _distinct(ascending: Integers) -> Integers:
    is_first = np.ones(len(ascending), bool)
    is_first[1:] = ascending[1:] != ascending[:-1]
    return ascending[is_first]
