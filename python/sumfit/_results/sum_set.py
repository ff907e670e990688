"""What subset_sums returns: a set of sums, asked and answered in the caller's amounts."""

import math
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit._amounts import WHOLE, read_amounts
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Amount, show
from sumfit._checks.options import real_option, refuse_option
from sumfit._integers.arrays import boxed_bytes, least_sum
from sumfit._reduce.signed_sums import SignedSums
from sumfit._results import old_pickles
from sumfit._results.pickling import State, fields_of, scale_of, state_of, unit_fields
from sumfit._run.all_or_nothing import all_or_nothing
from sumfit._run.limits import Limits
from sumfit._run.run import Run

_REMEDY = "set a lower cap or a larger eps"
_LATER_REMEDY = f"{_REMEDY}, in the call of subset_sums that makes the set"
_AMOUNT_BYTES = 150  # a member as a Python int, and as a float, Decimal or Fraction


class SumSet:
    """Made by `subset_sums`. Each subset sum up to the cap is within `error` of a member, and each
    member is within `error` of a subset sum."""

    __module__ = "sumfit"

    def __init__(self, values: Any, cap: Any, eps: float, *, _limits: Limits | None = None) -> None:
        if not 0 <= (share := real_option(eps)) < 1:
            raise refuse_option("eps", eps, "0, or a number between 0 and 1")
        limits = _limits or Limits()
        with all_or_nothing(limits, _REMEDY) as run:
            amounts = read_amounts(values, run.control)
            self._scale, self._eps = amounts.scale, share
            self._memory_limit = None if limits.memory_limit is None else run.memory_limit
            self._threads = None if limits.threads is None else run.control.threads
            run.control.charge(2 * amounts.integers.nbytes)
            self._integers = amounts.integers.copy()
            self._cap = None if cap is None else math.floor(self._scale.units(cap, "cap"))
            if self._cap is not None and self._cap < (least := least_sum(self._integers)):
                raise InputError(f"cap is below the least sum, {show(self._scale.amount(least))}")
            self._build(run)

    def _build(self, run: Run) -> None:
        self._sums = SignedSums(self._integers, self._cap, self._eps, run.control)
        self._count: int | None = None

    def _later_run(self) -> AbstractContextManager[Run]:
        limits = Limits(memory_limit=self._memory_limit, threads=self._threads)
        return all_or_nothing(limits, _LATER_REMEDY)

    @property
    def error(self) -> Amount:
        return self._scale.amount(self._sums.error, 1)

    def __len__(self) -> int:
        if self._count is None:
            with self._later_run() as run:
                self._count = self._sums.count(run.control)
        return self._count

    def __contains__(self, amount: object) -> bool:
        try:
            units = self._scale.units(amount, "the amount")
        except InputError:
            return False
        return units >= self._sums.least and self._sums.at_most(math.floor(units)) == units

    def at_most(self, target: Any) -> Amount:
        """The largest member that does not exceed `target`."""
        units = math.floor(self._scale.units(target, "target"))
        if units < self._sums.least:
            least = show(self._scale.amount(self._sums.least))
            raise InputError(f"target is {show(target)}, but the least sum is {least}")
        return self._scale.amount(self._sums.at_most(units))

    def witness(self, member: Any) -> NDArray[np.int64]:
        """Ascending positions of values whose sum is within `error` of `member`."""
        if member not in self:
            raise InputError(f"{show(member)} is not a member; at_most() finds the one below it")
        with self._later_run() as run:
            return self._sums.witness(int(self._scale.units(member, "member")), run.control)

    def to_numpy(self) -> NDArray[Any]:
        """The members, ascending: as int64 or float64 if that is their type and holds them."""
        with self._later_run() as run:
            members = self._sums.all(run.control)
            if self._scale == WHOLE:
                return members
            run.control.require(_AMOUNT_BYTES * len(members) + 2 * boxed_bytes(members))
            kind = np.float64 if self._scale.kind is float else object
            return np.array([self._scale.amount(units) for units in members.tolist()], kind)

    def __repr__(self) -> str:
        return f"SumSet({len(self):,} members, error={show(self.error)})"

    def __getstate__(self) -> State:
        """Only the input is kept, with the values and the cap in units. Loading builds the set."""
        unit = unit_fields(self._scale)
        return state_of(
            {"unit": unit, "eps": self._eps, "values": self._integers, "cap": self._cap}
            | {"memory_limit": self._memory_limit, "threads": self._threads}
        )

    def __setstate__(self, state: Any) -> None:
        fields = fields_of(state, old_pickles.sum_set_fields)
        self._scale, self._eps = scale_of(fields["unit"]), fields["eps"]
        self._integers, self._cap = fields["values"], fields["cap"]
        self._memory_limit, self._threads = fields.get("memory_limit"), fields.get("threads")
        # A tight limit must not lock a pickle out of a release that needs a little more.
        room = max(self._memory_limit or 0, Run().memory_limit)
        with all_or_nothing(Limits(memory_limit=room, threads=self._threads), _LATER_REMEDY) as run:
            self._build(run)
