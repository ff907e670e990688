"""Keeps matches in flat arrays, and makes a Selection only of those that are looked at."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit._amounts import Scale
from sumfit._amounts.containers import Keys, labels_at
from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices, Integers, integer_array
from sumfit._results.build import build_selection
from sumfit._results.pickling import Fields, scale_of, unit_fields
from sumfit._results.selection import Selection
from sumfit._solve.guarantee import Standing, distance, gap_of


@dataclass(eq=False, repr=False)
class MatchTable(Sequence[Selection]):
    """Match i takes `copies[j]` of `positions[j]`, for j from `edges[i]` to before `edges[i + 1]`.

    `target` and `totals` are in the scale's units. `negative_sum` is the sum of all below zero.
    """

    scale: Scale
    labels: Callable[[Indices], Iterable[Any] | None]
    target: Exact
    negative_sum: int
    stats: dict[str, Any] = field(default_factory=dict)
    edges: "array[int]" = field(default_factory=lambda: array("q", [0]))
    positions: "array[int]" = field(default_factory=lambda: array("q"))
    copies: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.edges) - 1

    def __getitem__(self, index: Any) -> Any:
        index = range(len(self))[index]
        if isinstance(index, range):
            return [self[each] for each in index]
        return self._match(index)

    def __iter__(self) -> Iterator[Selection]:
        return map(self._match, range(len(self)))

    def _match(self, index: int) -> Selection:
        start, end = self.edges[index], self.edges[index + 1]
        indices = np.frombuffer(self.positions[start:end], np.int64).copy()
        copies = self.copies[start:end]
        counts = integer_array(copies)[indices.argsort()] if sum(copies) > len(copies) else None
        indices.sort()
        total, labels = self.totals[index], self.labels(indices)
        return match_of(
            indices, counts, total, self.target, self.negative_sum, self.stats, self.scale, labels
        )

    def to_fields(self) -> Fields:
        """Fields for a pickle. Of the input, only the labels that some match uses are kept."""
        positions = np.frombuffer(self.positions, np.int64)
        is_used = np.zeros(positions.max(initial=-1) + 1, bool)
        is_used[positions] = True
        labelled = np.flatnonzero(is_used)
        labels = self.labels(labelled)
        nearest = round(self.target)
        one_of_each = self.copies.count(1) == len(self.copies)
        return {
            "unit": unit_fields(self.scale),
            "target": self.target,
            "negative_sum": self.negative_sum,
            "stats": self.stats,
            "lengths": _narrowest(np.diff(self.edges)),
            "positions": _narrowest(positions),
            "copies": None if one_of_each else _narrowest(integer_array(self.copies)),
            "misses": _narrowest(integer_array([total - nearest for total in self.totals])),
            "labelled": None if labels is None else _narrowest(labelled),
            "labels": labels,
        }


def match_of(
    indices: Indices,
    counts: Integers | None,
    total: int,
    target: Exact,
    negative_sum: int,
    stats: dict[str, Any],
    scale: Scale,
    labels: Iterable[Any] | None,
) -> Selection:
    """The bound is the sum nearest to the target that the amounts' unit allows."""
    bound = round(target)
    excess = 0 if total == bound else distance(total, target) - distance(bound, target)
    if excess == 0:
        bound = total
    gap = gap_of(excess, abs(bound - negative_sum))
    standing: Standing = gap, excess == 0, "within_eps" if excess else "optimal"
    return build_selection(
        indices, counts, total, bound, standing, "match", dict(stats), scale, labels, 0
    )


def table_of(fields: Fields) -> MatchTable:
    """`copies` and `misses` may be lists or arrays."""
    positions, copies, nearest = fields["positions"], fields["copies"], round(fields["target"])
    labelled = None if fields["labelled"] is None else fields["labelled"].astype(np.int64)
    return MatchTable(
        scale_of(fields["unit"]),
        partial(_kept_labels, labelled, fields["labels"]),
        fields["target"],
        fields["negative_sum"],
        fields["stats"],
        array("q", np.append(0, fields["lengths"].cumsum(dtype=np.int64)).tobytes()),
        array("q", positions.astype(np.int64).tobytes()),
        [1] * len(positions) if copies is None else _listed(copies),
        [nearest + miss for miss in _listed(fields["misses"])],
    )


def _kept_labels(labelled: Indices | None, keys: Keys, indices: Indices) -> Iterable[Any] | None:
    return None if labelled is None else labels_at(keys, labelled.searchsorted(indices))


def _narrowest(numbers: Integers) -> NDArray[Any]:
    """A copy, in the smallest type that holds the numbers."""
    least, greatest = numbers.min(initial=0), numbers.max(initial=0)
    for kind in (np.int8, np.int16, np.int32):
        if np.iinfo(kind).min <= least and greatest <= np.iinfo(kind).max:
            return numbers.astype(kind)
    return numbers.copy()


def _listed(numbers: list[int] | NDArray[Any]) -> list[int]:
    return numbers if isinstance(numbers, list) else numbers.tolist()
