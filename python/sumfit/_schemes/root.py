"""Reads a bound and picks for one target from the sets of all the groups."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from sumfit import _core
from sumfit._schemes.groups import Group
from sumfit._schemes.parts import Context, Parts, Positions, plus, width

_VARIANTS = 8


@dataclass
class Found:
    """No sum within the target exceeds `bound`.

    The first pick has the weak guarantee: it is at least `bound - budget` and at most
    `target + budget`. Later ones are tries at the same without passing the target.
    """

    bound: int
    picks: Iterator[NDArray[Any]]

    def traced(self, bound: int, backtrack: Callable[[Any], NDArray[Any]]) -> "Found":
        """The same result one reduction further out."""
        return Found(bound, map(backtrack, self.picks))


def closest(parts: Parts, target: int, budget: int, context: Context) -> Found:
    """Merges the parts with what is left of `budget` (Corollaries 1 and 2)."""
    control = context.control
    scope = context.scope(target - parts.rounding[0])
    pair = _core.merge_to_pair(parts.sets, scope, budget - parts.spent, control)
    lo, hi = plus(pair.error, parts.rounding)
    context.spent["merging"] += hi - lo - parts.spent
    top = pair.cell_at_most(target - lo, control)

    def picks() -> Iterator[Positions]:
        yield pair.witness(top, 0, control)
        if (safe := pair.cell_at_most(target - hi, control)) != top:
            yield pair.witness(safe, 0, control)
        for variant in range(1, _VARIANTS):
            yield pair.witness(top, variant, control)

    return Found(min(target, top * pair.grid + hi), picks())


def in_the_middle(group: Group, target: int, context: Context) -> Found | None:
    """A dense group whose middle holds the target answers alone, as in Theorem 2."""
    dense = group.dense
    if dense is None:
        return None
    lo, hi = dense.middle_error
    cell = (target - hi) // dense.grid
    if not dense.holds(target - hi) or cell * dense.grid + lo < target - group.budget:
        return None
    context.spent["dense"] += width(dense.middle_error)
    return Found(target, iter([group.positions[dense.middle_witness(cell, context.control)]]))
