"""The best split so far, and the bound on it."""

from itertools import pairwise

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import (
    INT64_MAX,
    Indices,
    Integers,
    common_divisor,
    exact_sum,
    narrowed,
    sum_at,
)
from sumfit._reduce.solver import Solver
from sumfit._reduce.wide import ROUNDED_BITS
from sumfit._solve.guarantee import gap_of, within

_DIFFERENCING_WORK = 200  # for each item


class Layout:
    """Ascending non-negative `values` in `count` parts. The gap's divisor is `bound + base`."""

    def __init__(
        self,
        values: Integers,
        count: int,
        equal_sizes: bool,
        eps: float | None,
        base: int,
        solver: Solver,
    ) -> None:
        self.values, self.count, self.equal_sizes = values, count, equal_sizes
        self.eps, self.base, self.solver, self.control = eps, base, solver, solver.run.control
        self.stats = {"pairs_solved": 0, "searches": 0}
        self.stopped = False

        # Native code gets the values in whole units, rounded down if need be. Its bounds stay true.
        whole = exact_sum(values)
        self.step = common_divisor(values)
        self.unit = self.step << max(0, (whole // self.step).bit_length() - ROUNDED_BITS)
        exact = values.astype(object) if self.unit > INT64_MAX else values
        self.units = values if self.unit == 1 else narrowed(exact // self.unit)
        self.bound = 0
        self.raise_bound(max(-(-whole // count), int(values[-1])))

        back_and_forth = np.concatenate([np.arange(count), np.arange(count)[::-1]])
        rounds = -(-len(values) // len(back_and_forth))
        dealt = np.tile(back_and_forth, rounds)[: len(values)][::-1]
        self.parts, self.totals = self._parts_of(dealt)

    def gap(self) -> float:
        return gap_of(max(self.totals) - self.bound, self.bound + self.base)

    def is_open(self) -> bool:
        """Whether the gap still exceeds what was asked for, and work may go on."""
        excess, divisor = max(self.totals) - self.bound, self.bound + self.base
        return not self.stopped and not within(excess, divisor, self.eps or 0.0)

    def is_good_enough(self) -> bool:
        """With eps=None or 0, the smaller parts are evened out even once the largest is settled."""
        return self.stopped or (bool(self.eps) and not self.is_open())

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, -(-bound // self.step) * self.step)

    def offer(self, owners: Indices) -> bool:
        """Takes the split that puts item i in part `owners[i]`, if it is more even."""
        parts, totals = self._parts_of(owners)
        if (max(totals), -min(totals)) >= (max(self.totals), -min(self.totals)):
            return False
        self.parts, self.totals = parts, totals
        return True

    def try_differencing(self) -> None:
        work = _DIFFERENCING_WORK * len(self.values)
        self.solver.run.control.begin_stage("differencing", work, self.gap())
        self.control.check()
        problem = (self.units, self.count, self.equal_sizes, self.control)
        self.raise_bound(_core.multiway_bound(*problem) * self.unit)
        self.offer(_core.multiway_differencing(*problem))

    def _parts_of(self, owners: Indices) -> tuple[list[Indices], list[int]]:
        by_owner = owners.astype(np.min_scalar_type(self.count)).argsort(kind="stable")
        ends = np.bincount(owners, minlength=self.count).cumsum().tolist()
        parts = [by_owner[start:end] for start, end in pairwise([0, *ends])]
        return parts, [sum_at(self.values, part) for part in parts]
