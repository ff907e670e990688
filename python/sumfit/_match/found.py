"""Keeps matches in flat arrays, and makes a Selection only of those that are looked at."""

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from sumfit._amounts import Amounts, Exact, integer_array
from sumfit._amounts.integers import product
from sumfit._match.request import Pick, run_sums
from sumfit._problem import Integers
from sumfit._results import Indices, Selection


@dataclass(slots=True)
class Found(Sequence[Selection]):
    """`target` is in the amounts' units, and `negative_sum` is the sum of all below zero."""

    amounts: Amounts
    target: Exact
    negative_sum: int
    sums: tuple[int, int]  # the least and the greatest that a match may have
    sizes: tuple[int, float]  # the same for its number of items
    stats: dict[str, Any] = field(default_factory=dict)
    _edges: "array[int]" = field(default_factory=lambda: array("q", [0]))
    _positions: "array[int]" = field(default_factory=lambda: array("q"))
    _copies: list[int] = field(default_factory=list)
    _totals: list[int] = field(default_factory=list)

    def extend(self, picks: list[Pick], position_of: Indices | None) -> int:
        """Keeps picks once they are re-added from the input, and returns the bytes they take.

        Their keys are positions, or else indices into `position_of`.
        """
        if not picks:
            return 0
        lengths = np.fromiter(map(len, picks), np.int64)
        keys = np.fromiter(chain.from_iterable(picks), np.int64)
        positions = keys if position_of is None else position_of[keys]
        copies = list(chain.from_iterable(map(dict.values, picks)))
        counts = integer_array(copies)
        totals = run_sums(product(self.amounts.integers[positions], counts), lengths)
        sizes = run_sums(counts, lengths)
        for numbers, (least, greatest) in (totals, self.sums), (sizes, self.sizes):
            if min(numbers) < least or max(numbers) > greatest:
                raise AssertionError("a pick is no match; this is a fault in sumfit")
        self._positions.frombytes(positions.tobytes())
        self._copies += copies
        self._totals += totals
        self._edges.frombytes((self._edges[-1] + lengths.cumsum()).tobytes())
        total_bytes = 64 + max(map(abs, self.sums)).bit_length() // 7
        return total_bytes * len(picks) + (20 if max(sizes) <= 256 else 52) * len(copies)

    def __len__(self) -> int:
        return len(self._edges) - 1

    def __getitem__(self, index: Any) -> Any:
        index = range(len(self))[index]
        if isinstance(index, range):
            return [self[each] for each in index]
        start, end = self._edges[index], self._edges[index + 1]
        indices = np.array(self._positions[start:end], np.int64)
        copies = self._copies[start:end]
        counts = integer_array(copies)[indices.argsort()] if sum(copies) > len(copies) else None
        indices.sort()
        return self._selection(indices, counts, self._totals[index])

    def _selection(self, indices: Indices, counts: Integers | None, total: int) -> Selection:
        """The bound is the sum nearest to the target that the amounts' unit allows."""
        bound = round(self.target)
        excess = self._distance(total) - self._distance(bound)
        if excess == 0:
            bound = total
        amount = self.amounts.scale.amount
        return Selection(
            indices,
            amount(total),
            amount(bound),
            _share(excess, bound - self.negative_sum) if excess else 0.0,
            excess == 0,
            "within_eps" if excess else "optimal",
            "match",
            dict(self.stats),
            counts,
            self.amounts.labels(indices),
        )

    def _distance(self, total: int) -> Exact:
        return max(total - self.target, self.target - total)


def _share(part: Exact, whole: int) -> float:
    try:
        return float(Fraction(part, abs(whole)))
    except (OverflowError, ZeroDivisionError):
        return math.inf
