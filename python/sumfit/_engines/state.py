"""A problem as distinct items to take or leave, with the best pick and bound so far."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import INT64_MAX, Integers, exact_sum, narrowed
from sumfit._integers.sorting import group_starts, sort_stably, within
from sumfit._run.run import Run, charge_while_alive
from sumfit._solve.problem import MAX_TOTAL, Answer, Problem

_DOUBLING_BYTES = 56  # the amounts, origins and levels, unsorted and sorted, and the order
_KEPT_BYTES = 24


class State:
    """`values` are the problem's that fit the target; `instance` holds the pick and the bound."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run, self.control = problem, run, run.control
        self.values = within(problem.values, problem.target)
        self.target = problem.target
        self.stats: dict[str, Any] = {}
        self.notes: dict[str, Any] = {}  # what engines keep between their tries
        self.overshoot: NDArray[Any] | None = None  # a pick with the weak guarantee only
        self.items = self._items()
        self.instance = _core.Instance(self.items, self.target, problem.eps or 0, self.control)

    def _items(self) -> Integers:
        return self.values

    @property
    def done(self) -> bool:
        return self.instance.done or self.overshoot is not None

    @property
    def gap(self) -> float:
        bound = self.instance.bound
        return (bound - self.instance.total) / bound if bound else 0.0

    def for_items(self, weights: NDArray[np.int64]) -> NDArray[np.int64]:
        """The items' weights, given those of the values."""
        return weights

    def total_of(self, copies: NDArray[Any]) -> int:
        return exact_sum(self.values[copies])

    def offer(self, copies: NDArray[Any]) -> None:
        """Keeps `copies` of the values if they are within the target and the best so far."""
        self.instance.offer(copies, self.control)

    def copies(self) -> NDArray[Any]:
        return self.instance.marks()

    def answer(self, method: str, copies: NDArray[Any] | None = None) -> Answer:
        """The best pick so far, unless `copies` is given, which then has the guarantee."""
        copies = self.overshoot if copies is None else copies
        stopped = copies is None and not self.instance.done
        total = self.instance.total if copies is None else self.total_of(copies)
        copies = self.copies() if copies is None else copies
        if extra := len(self.problem.values) - len(copies):
            copies = np.concatenate([copies, np.zeros(extra, copies.dtype)])
        stats = {"work": int(self.control.work), "transform_points": self.control.transform_points}
        return Answer(copies, total, self.instance.bound, method, stats | self.stats, stopped)


class UnboundedState(State):
    """Any count is a sum of distinct powers of two, so the items are each value times those."""

    def __init__(self, problem: Problem, run: Run, stride: int = 1) -> None:
        """With a stride, the items come from a sample: good for picks, and not for bounds."""
        self._stride = stride
        super().__init__(problem, run)

    def _items(self) -> Integers:
        self._bulk = 0
        if len(self.values):
            # Any `smallest` other values hold a multiple of the smallest, so an optimum has fewer.
            smallest = int(self.values[0])
            self._bulk = max(0, self.target // smallest - int(self.values[-1]))
            self.target -= self._bulk * smallest
        # With both ends in it, a sample adds up to the target whenever all the values do.
        count = len(self.values)
        sample = np.minimum(np.arange(0, count + self._stride - 1, self._stride), count - 1)
        distinct = sample[group_starts(self.values[sample])]
        coins = self.values[distinct].astype(object if self.target > INT64_MAX else np.int64)
        sizes = [
            len(within(coins, self.target >> level))
            for level in range(self.target.bit_length() + 1)
        ]
        self.control.require(sum(sizes) * _DOUBLING_BYTES * (2 if coins.dtype == object else 1))
        charge_while_alive(self, sum(sizes) * _KEPT_BYTES, self.control)
        items = np.concatenate([coins[:size] << level for level, size in enumerate(sizes)])
        self.control.check()
        items, order = sort_stably(items)
        self.control.check()
        self._origins = np.concatenate([distinct[:size] for size in sizes])[order]
        self.control.check()
        self._levels = np.repeat(np.arange(len(sizes)), sizes)[order].astype(coins.dtype)
        if exact_sum(items) > MAX_TOTAL:
            raise ResourceError(
                "twice the target times the number of values passes 2**126; use fewer digits"
            )
        return narrowed(items)

    def for_items(self, weights: NDArray[np.int64]) -> NDArray[np.int64]:
        scaled: NDArray[np.float64] = weights[self._origins] * 2.0 ** self._levels.astype(np.int64)
        return np.clip(scaled, -1, 2.0**61).astype(np.int64)

    def total_of(self, copies: NDArray[Any]) -> int:
        used = np.flatnonzero(copies)
        return int((self.values[used].astype(object) * copies[used].astype(object)).sum())

    def offer(self, copies: NDArray[Any]) -> None:
        if self.total_of(copies) <= self.target:
            merged = np.zeros(len(copies), self._levels.dtype)
            np.add.at(
                merged, np.searchsorted(self.values, self.values), copies.astype(merged.dtype)
            )
            super().offer(((merged[self._origins] >> self._levels) & 1).astype(np.bool_))

    def copies(self) -> NDArray[Any]:
        return self.counts_of(self.instance.marks())

    def counts_of(self, marks: NDArray[np.bool_]) -> NDArray[Any]:
        counts = np.zeros(len(self.values), self._levels.dtype)
        np.add.at(counts, self._origins[marks], 1 << self._levels[marks])
        return counts

    def answer(self, method: str, copies: NDArray[Any] | None = None) -> Answer:
        answer = super().answer(method, copies)
        if self._bulk:
            answer.copies = answer.copies.astype(object)
            answer.copies[0] += self._bulk
            answer.copies = narrowed(answer.copies)
            answer.total += self._bulk * int(self.values[0])
            answer.bound += self._bulk * int(self.values[0])
        return answer


def make_state(problem: Problem, run: Run, stride: int = 1) -> State:
    if problem.kind == "unbounded":
        return UnboundedState(problem, run, stride)
    return State(problem, run)
