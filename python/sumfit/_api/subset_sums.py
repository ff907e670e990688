"""All the subset sums of some amounts: built once, and asked about many targets."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._amounts import WHOLE, read_amounts
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Amount, show
from sumfit._checks.options import real_option, refuse_option
from sumfit._integers.arrays import exact_sum, narrowed
from sumfit._integers.sorting import sort_stably, within
from sumfit._results import old_pickles
from sumfit._results.pickling import State, fields_of, scale_of, state_of, unit_fields
from sumfit._run.default_run import default_run
from sumfit._solve.members import build_members

_REMEDY = "set a lower cap or a larger eps"


def subset_sums(values: Any, *, cap: Any = None, eps: float = 0) -> "SumSet":
    """Every sum of a subset of `values` up to `cap`, exactly or to within `eps * cap`.

    `cap` defaults to the largest sum. In that product, negative values add their magnitudes to it.
    """
    return SumSet(values, cap, eps)


class SumSet:
    """Made by `subset_sums`. Each subset sum up to the cap is within `error` of a member, and each
    member is within `error` of a subset sum."""

    __module__ = "sumfit"

    def __init__(self, values: Any, cap: Any, eps: float) -> None:
        if not 0 <= (share := real_option(eps)) < 1:
            raise refuse_option("eps", eps, "0, or a number between 0 and 1")
        with default_run(_REMEDY) as control:
            amounts = read_amounts(values, control)
            self._scale, self._eps = amounts.scale, share
            self._integers = amounts.integers.copy()
            self._cap = None if cap is None else math.floor(self._scale.units(cap, "cap"))
            self._build(control)

    def _build(self, control: _core.Control) -> None:
        """Taking a negative amount is leaving out its magnitude, once all of them are counted."""
        self._negative = self._integers < 0
        self._least = exact_sum(self._integers[self._negative])
        magnitudes = np.abs(self._integers)
        order = sort_stably(magnitudes)[1][np.count_nonzero(magnitudes == 0) :]
        room = exact_sum(magnitudes) if self._cap is None else self._cap - self._least
        if room < 0:
            raise InputError(f"cap is below the least sum, {show(self._scale.amount(self._least))}")
        items = narrowed(within(magnitudes[order], room))
        room = min(room, exact_sum(items))
        budget = math.floor(Fraction(self._eps) * room * (1 - Fraction(1, 2**40)))
        self._order = order[: len(items)]
        self._members = build_members(items, room, budget, control)
        self._count: int | None = None

    @property
    def error(self) -> Amount:
        return self._scale.amount(self._members.error, 1)

    def __len__(self) -> int:
        if self._count is None:
            with default_run(_REMEDY) as control:
                self._count = self._members.count(control)
        return self._count

    def __contains__(self, amount: object) -> bool:
        try:
            units = self._scale.units(amount, "the amount") - self._least
        except InputError:
            return False
        return units >= 0 and self._members.at_most(math.floor(units)) == units

    def at_most(self, target: Any) -> Amount:
        """The largest member that does not exceed `target`."""
        units = math.floor(self._scale.units(target, "target")) - self._least
        if units < 0:
            least = show(self._scale.amount(self._least))
            raise InputError(f"target is {show(target)}, but the least sum is {least}")
        return self._scale.amount(self._members.at_most(units) + self._least)

    def witness(self, member: Any) -> NDArray[np.int64]:
        """Ascending positions of values whose sum is within `error` of `member`."""
        if member not in self:
            raise InputError(f"{show(member)} is not a member; at_most() finds the one below it")
        units = int(self._scale.units(member, "member")) - self._least
        taken = self._negative.copy()
        with default_run(_REMEDY) as control:
            taken[self._order[self._members.witness(units, control)]] ^= True
        return np.flatnonzero(taken)

    def to_numpy(self) -> NDArray[Any]:
        """The members, ascending: as int64 or float64 if that is their type and holds them."""
        with default_run(_REMEDY) as control:
            members = self._members.all(control)
            if self._least:
                wide = members.dtype == object or -self._least >= 2**63
                members = (
                    narrowed(members.astype(object) + self._least)
                    if wide
                    else members + self._least
                )
            if self._scale == WHOLE:
                return members
            control.require(150 * len(members))
            kind = np.float64 if self._scale.kind is float else object
            return np.array([self._scale.amount(units) for units in members.tolist()], kind)

    def __repr__(self) -> str:
        return f"SumSet({len(self):,} members, error={show(self.error)})"

    def __getstate__(self) -> State:
        """Only the input is kept, with the values and the cap in units. Loading builds the set."""
        unit = unit_fields(self._scale)
        return state_of(
            {"unit": unit, "eps": self._eps, "values": self._integers, "cap": self._cap}
        )

    def __setstate__(self, state: Any) -> None:
        fields = fields_of(state, old_pickles.sum_set_fields)
        self._scale, self._eps = scale_of(fields["unit"]), fields["eps"]
        self._integers, self._cap = fields["values"], fields["cap"]
        with default_run(_REMEDY) as control:
            self._build(control)
