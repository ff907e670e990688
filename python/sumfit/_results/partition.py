"""A split of all the amounts."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sumfit._checks.numbers import Amount, show
from sumfit._integers.arrays import Indices, Integers
from sumfit._results.base import Result, abridged
from sumfit._solve.guarantee import Status


@dataclass(frozen=True, repr=False, eq=False)
class Partition(Result):
    """A split of all the amounts into parts, with a proof of how even it is.

    Attributes:
        parts: For each part, its positions in `values`, ascending.
        totals: The sum of each part, largest first, or in the order of the shares.
        difference: The largest total minus the smallest.
        bound: No split has a largest total below this, or with shares a largest total / share.
        gap: That largest one `/ bound - 1`; the magnitudes of negative values join the divisor.
        optimal: Whether it equals `bound`.
        status: "optimal", "within_eps", "best_effort", or "stopped" when a limit ended the run.
        method: The engine that gave the answer.
        stats: What the run did. Its keys are for reading, and may change.
        shares: Those that were given, or None.
    """

    __module__ = "sumfit"
    _ON_DEMAND = ("counts", "labels")

    parts: tuple[Indices, ...]
    totals: tuple[Amount, ...]
    difference: Amount
    bound: Amount
    gap: float
    optimal: bool
    status: Status
    method: str
    stats: dict[str, Any]
    _labels: tuple[Iterable[Any], ...] | None = None  # None: the indices
    _counts: tuple[Integers, ...] | None = None  # None: one of each
    shares: tuple[Amount, ...] | None = None

    def __post_init__(self) -> None:
        for part in self.parts:
            part.setflags(write=False)

    @cached_property
    def counts(self) -> tuple[Integers, ...]:
        """For each part, the copies that it has of each of its positions."""
        counts = self._counts or tuple(np.ones(len(part), np.int64) for part in self.parts)
        for each in counts:
            each.setflags(write=False)
        return counts

    @cached_property
    def labels(self) -> tuple[list[Any], ...]:
        """For each part, its keys of a dict or index labels of a Series; otherwise its indices."""
        if self._labels is None:
            return tuple(part.tolist() for part in self.parts)
        return tuple(map(list, self._labels))

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, with lists in place of arrays and tuples."""
        return {
            "parts": [part.tolist() for part in self.parts],
            "counts": [counts.tolist() for counts in self.counts],
            "labels": [list(labels) for labels in self.labels],
            "totals": list(self.totals),
            "shares": self.shares and list(self.shares),
            "difference": self.difference,
            "bound": self.bound,
            "gap": self.gap,
            "optimal": self.optimal,
            "status": self.status,
            "method": self.method,
            "stats": dict(self.stats),
        }

    def __hash__(self) -> int:
        return hash(self.totals)

    def __repr__(self) -> str:
        return (
            f"Partition(totals={abridged(self.totals)}, difference={show(self.difference)}, "
            f"status={self.status!r})"
        )
