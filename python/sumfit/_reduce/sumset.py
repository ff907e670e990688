"""A sumset of many sets of any sign, as sumsets of two sets."""

from collections import deque

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Integers, boxed_bytes
from sumfit._reduce.offsets import moved
from sumfit._run.run import charge_while_alive
from sumfit._solve.sumset import Term, add_by_pairs, add_in_bitset, as_term, suits_bitset


def add_all(sets: list[Integers], cap: int | None, control: _core.Control) -> Integers:
    if any(len(members) == 0 for members in sets):
        return np.zeros(0, np.int64)
    terms = deque(map(as_term, sets))
    least, span = sum(term.low for term in terms), sum(term.span for term in terms)
    room = span if cap is None else min(span, cap - least)
    if room < 0:
        return np.zeros(0, np.int64)

    while len(terms) < 2:
        terms.append(Term(np.zeros(1, np.int64), 0, 0))
    while len(terms) > 2:
        terms.append(_partial_sums(terms.popleft(), terms.popleft(), room, control))
    return _add_two(terms.popleft(), terms.popleft(), room, least, control)


def _partial_sums(a: Term, b: Term, room: int, control: _core.Control) -> Term:
    sums = _add_two(a, b, room, 0, control)
    if sums.flags.owndata:  # the core has charged for its own arrays
        charge_while_alive(sums, sums.nbytes + boxed_bytes(sums), control)
    return Term(sums, 0, int(sums[-1]))


def _add_two(a: Term, b: Term, room: int, origin: int, control: _core.Control) -> Integers:
    """The sums up to `room` above the least, moved to start at `origin`."""
    control.check()
    largest = max(abs(origin), abs(origin + room))
    if not suits_bitset(a, b, room):
        a, b = _from_zero(a, control), _from_zero(b, control)
        return moved(add_by_pairs(a.members, b.members, room, control), origin, largest, control)
    a, b = (_from_zero(term, control) if term.members.dtype == object else term for term in (a, b))
    if largest <= INT64_MAX:
        return add_in_bitset(a, b, room, origin, control)
    return moved(add_in_bitset(a, b, room, 0, control), origin, largest, control)


def _from_zero(term: Term, control: _core.Control) -> Term:
    if term.low == 0:
        return term
    control.charge(term.members.nbytes)
    members = moved(term.members.copy(), -term.low, term.span, control)
    control.charge(boxed_bytes(members))
    return Term(members, 0, term.span)
