"""Splits into any number of parts, of free or equal sizes.

Differencing makes a split, the two-part solver evens out pairs of its parts, and an exact search
closes what is left between the largest total and the bound.
"""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from sumfit import _core
from sumfit._amounts import INT64_MAX, exact_sum, narrowed
from sumfit._amounts.integers import boxed_bytes
from sumfit._errors import ResourceError
from sumfit._optimise import pairs, sides
from sumfit._optimise.guarantee import gap_of, share, within
from sumfit._optimise.order import sort_stably
from sumfit._optimise.picks import Split, sum_at
from sumfit._optimise.solver import Solver
from sumfit._optimise.wide import ROUNDED_BITS
from sumfit._problem import Integers, Problem
from sumfit._results import Indices

# Counted work, at about a nanosecond a unit.
_STAGE_WORK = 5e8  # what eps=None spends on each of evening out and searching
_PROOF_WORK = 1e10  # what is spent on proving an explicit eps, unless there is a time limit
_PAIR_WORK = 1e5  # Python's share of evening out one pair
_FIRST_PROBE_WORK = 1e7

_COARSE_EPS = 1e-8  # pairs are solved this well in about a millisecond, before any is exact
_MAX_SEARCHED_ITEMS = 1000  # the search recurses once an item


def split(
    integers: Integers, parts: int, equal_sizes: bool, eps: float | None, solver: Solver
) -> Split:
    """Negative amounts come only with one part, or with two of equal sizes."""
    name = solver.check_method("partition", eps)
    size = len(integers)
    solver.run.control.charge(64 * size + 400 * parts + 3 * boxed_bytes(integers))
    offset = -exact_sum(integers[integers < 0])
    nothing = np.zeros(0, np.int64)
    if parts == 1 or size == 0:
        everything = [np.arange(size)] + [nothing] * (parts - 1)
        return Split(everything, exact_sum(integers), offset, name, {}, False)

    lift = 0
    if parts == 2:
        # Parts of exactly the same size can be lifted alike, so that no amount is negative.
        integers = np.append(integers, np.zeros(size % 2, np.int64))
        lift = max(0, -int(integers.min()))
        if lift:
            is_wide = int(integers.max()) + lift > INT64_MAX
            integers = (integers.astype(object) if is_wide else integers) + lift
    values, order = sort_stably(integers)
    raised_by = lift * len(order) // 2
    search = _Search(values, min(parts, len(order)), equal_sizes, eps, solver)
    search.base = offset - raised_by
    search.run()
    positions = [np.sort(order[part]) for part in search.parts]
    positions = [part[part < size] for part in positions] + [nothing] * (parts - len(positions))
    method = "multiway" if solver.method == "auto" else name
    return Split(positions, search.bound - raised_by, offset, method, search.stats, search.stopped)


class _Search:
    """The best split so far of ascending non-negative `values`, and the bound on it."""

    def __init__(
        self, values: Integers, parts: int, equal_sizes: bool, eps: float | None, solver: Solver
    ) -> None:
        self.values, self.count, self.equal_sizes = values, parts, equal_sizes
        self.eps, self.solver, self.control = eps, solver, solver.run.control
        self.base = 0  # the gap's divisor is the bound plus this
        self.stats = {"pairs_solved": 0, "searches": 0}
        self.stopped = False

        # Native code gets the values in whole units, rounded down if need be. Its bounds stay true.
        whole = exact_sum(values)
        self.step = int(np.gcd.reduce(values)) or 1
        self.unit = self.step << max(0, (whole // self.step).bit_length() - ROUNDED_BITS)
        exact = values.astype(object) if self.unit > INT64_MAX else values
        self.units = values if self.unit == 1 else narrowed(exact // self.unit)
        self.bound = 0
        self._raise_bound(max(-(-whole // parts), int(values[-1])))

        back_and_forth = np.concatenate([np.arange(parts), np.arange(parts)[::-1]])
        rounds = -(-len(values) // len(back_and_forth))
        dealt = np.tile(back_and_forth, rounds)[: len(values)][::-1]
        self.parts, self.totals = self._parts_of(dealt)

    def run(self) -> None:
        """With eps=None or 0, the smaller parts are evened out even once the largest is settled."""
        try:
            if not (self.eps and self._settled()):
                self._difference()
            self._improve()
        except _core.TimeUp:
            self.stopped = True
        except ResourceError as error:
            self.stopped, self.solver.failure = True, error
        if self.eps is not None and not self._settled() and not self.stopped:
            self.stopped = True
            self.solver.failure = ResourceError(
                f"a split into {self.count:,} parts could be proven only to a gap of "
                f"{self._gap():.3g}; ask for an eps above that or for eps=None, or set a "
                "time_limit to search for longer"
            )

    def _improve(self) -> None:
        is_auto = self.solver.method == "auto"
        if self.count == 2:
            self._solve_the_pair()
        elif self.eps:
            self._even_out(self.eps / 4)
        else:
            if is_auto and share(_COARSE_EPS, self.bound) > self.step:
                self._even_out(_COARSE_EPS)
            self._even_out(None)
        if self._settled() or self.stopped:
            return
        before = self.parts
        self._close_gap(_STAGE_WORK)
        if not self._settled() and self.count > 2:
            self._bound_by_sums()
        if self.eps is not None and not self.stopped:
            self._close_gap(_PROOF_WORK if self.solver.run.time_limit == math.inf else math.inf)
        if self.parts is not before and not self.eps and self.count > 2:
            self._even_out(None)

    def _settled(self) -> bool:
        return within(max(self.totals) - self.bound, self.bound + self.base, self.eps or 0.0)

    def _gap(self) -> float:
        return gap_of(max(self.totals) - self.bound, self.bound + self.base)

    def _raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, -(-bound // self.step) * self.step)

    def _parts_of(self, owners: Indices) -> tuple[list[Indices], list[int]]:
        by_owner = owners.astype(np.min_scalar_type(self.count)).argsort(kind="stable")
        parts = np.split(by_owner, np.bincount(owners, minlength=self.count).cumsum()[:-1])
        return parts, [sum_at(self.values, part) for part in parts]

    def _offer(self, owners: Indices) -> bool:
        parts, totals = self._parts_of(owners)
        if (max(totals), -min(totals)) >= (max(self.totals), -min(self.totals)):
            return False
        self.parts, self.totals = parts, totals
        return True

    def _difference(self) -> None:
        self.solver.run.begin_stage("differencing", 200 * len(self.values), self._gap())
        self.control.check()
        problem = (self.units, self.count, self.equal_sizes, self.control)
        self._raise_bound(_core.multiway_bound(*problem) * self.unit)
        self._offer(_core.multiway_differencing(*problem))

    def _solve_the_pair(self) -> None:
        """With two parts, the pair's bound is the split's."""
        if not self._settled():
            allowed = None if self.eps is None else share(self.eps, self.bound + self.base)
            self._raise_bound(self._resplit(0, 1, None, allowed))

    def _resplit(
        self, heavy: int, light: int, eps: float | None, allowed: int | None = None
    ) -> int:
        """Splits two parts' items anew, and returns a bound on the larger of any two halves."""
        items = np.sort(np.concatenate([self.parts[heavy], self.parts[light]]))
        values, both = self.values[items], self.totals[heavy] + self.totals[light]
        largest = max(self.totals[heavy], self.totals[light])
        if eps is not None:
            allowed = share(eps, both // 2)
        halve = pairs.halve_equally if self.equal_sizes else pairs.halve
        halves = halve(values, largest, allowed, self.solver)
        self.stats["pairs_solved"] += 1
        self.stopped |= halves.stopped
        if halves.smaller is not None:
            self.parts[heavy], self.parts[light] = items[~halves.smaller], items[halves.smaller]
            self.totals[light] = sum_at(self.values, self.parts[light])
            self.totals[heavy] = both - self.totals[light]
        return halves.bound

    def _even_out(self, eps: float | None) -> None:
        """Resplits pairs until none with a heaviest or a lightest part gains, or work runs out."""
        work_limit = self.control.work + _STAGE_WORK
        tried: set[tuple[int, int, int, int]] = set()
        while not (self.eps and self._settled()):
            self.control.poll(100 * self.count)
            for heavy, light in self._uneven_pairs():
                before = self.totals[heavy]
                if (heavy, light, before, self.totals[light]) in tried:
                    continue
                if self.stopped or self.control.work > work_limit:
                    return
                self.control.poll(_PAIR_WORK)
                self._resplit(heavy, light, eps)
                tried.add((heavy, light, self.totals[heavy], self.totals[light]))
                if self.totals[heavy] < before:
                    break
            else:
                return

    def _uneven_pairs(self) -> Iterator[tuple[int, int]]:
        ranking = sorted(range(self.count), key=self.totals.__getitem__)
        heaviest, lightest = ranking[-1], ranking[0]
        with_heaviest = ((heaviest, light) for light in ranking)
        with_lightest = ((heavy, lightest) for heavy in reversed(ranking))
        for heavy, light in chain(with_heaviest, with_lightest):
            if self.totals[heavy] - self.totals[light] > self.step and len(self.parts[heavy]) > 1:
                yield heavy, light

    def _bound_by_sums(self) -> None:
        """The largest total is a sum of the values, so it is no less than the next such sum."""
        if self.solver.method == "auto":
            positives = self.values[self.values > 0]
            problem = Problem("subset_sum", positives, self.bound, self.eps and self.eps / 4)
            own_solver = Solver("auto", self.solver.run)  # if it fails, its bound is only weaker
            self._raise_bound(sides.above(problem, own_solver, max(self.totals)).bound)
            self.control.check()

    def _close_gap(self, work: float) -> None:
        """Asks whether the items fit parts of some capacity between the bound and the best.

        A lower capacity is sooner refuted and a higher one sooner met, so several are tried
        before any is given more work.
        """
        if len(self.values) > _MAX_SEARCHED_ITEMS:
            return
        work_limit, allowance = self.control.work + work, _FIRST_PROBE_WORK
        self.solver.run.begin_stage("searching", min(work, _PROOF_WORK), self._gap())
        while not self._settled() and self.control.work < work_limit:
            undecided = False
            for capacity in self._capacities():
                left = min(allowance, work_limit - self.control.work)
                if left <= 0:
                    return
                self.stats["searches"] += 1
                complete, owners = _core.multiway_pack(
                    self.units,
                    self.count,
                    self.equal_sizes,
                    capacity // self.unit,
                    left,
                    self.control,
                )
                if owners is not None and self._offer(owners):
                    break
                if owners is None and complete:
                    self._raise_bound(capacity + 1)
                    break
                undecided |= not complete
            else:
                if not undecided:
                    return  # rounding hides what is left of the gap
                allowance *= 4

    def _capacities(self) -> list[int]:
        """Halfway, or the capacity whose refutation would settle the search, come first in turn."""
        best = max(self.totals)
        decisive = best - 1 - share(self.eps or 0.0, self.bound + self.base)
        reach = decisive - self.bound
        shares = (4, 8, 7, 1) if self.stats["searches"] % 2 else (8, 4, 7, 1)
        return list(dict.fromkeys(self.bound + reach * eighths // 8 for eighths in shares))
