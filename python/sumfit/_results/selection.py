"""A pick of amounts."""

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
class Selection(Result):
    """A pick of amounts, with a proof of how good it is.

    Attributes:
        indices: The picked positions in `values`, ascending.
        total: The sum of the pick.
        bound: No allowed sum lies closer to the target than this.
        gap: How much further from the target `total` lies than `bound`, as a share of `bound`
            plus the magnitudes of any negative values.
        optimal: Whether `total` equals `bound`.
        status: "optimal", "within_eps", "stopped" when a limit ended the run first, or with
            `max_items` "best_effort".
        method: The engine that gave the answer.
        stats: What the run did. Its keys are for reading, and may change.
    """

    __module__ = "sumfit"
    _ON_DEMAND = ("counts", "labels")

    indices: Indices
    total: Amount
    bound: Amount
    gap: float
    optimal: bool
    status: Status
    method: str
    stats: dict[str, Any]
    _counts: Integers | None = None  # None: one of each
    _labels: Iterable[Any] | None = None  # None: the indices

    def __post_init__(self) -> None:
        self.indices.setflags(write=False)

    @cached_property
    def counts(self) -> Integers:
        """How many copies of each picked value are taken."""
        counts = np.ones(len(self.indices), np.int64) if self._counts is None else self._counts
        counts.setflags(write=False)
        return counts

    @cached_property
    def labels(self) -> list[Any]:
        """The picked keys of a dict or index labels of a Series; otherwise the indices."""
        return self.indices.tolist() if self._labels is None else list(self._labels)

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, with lists in place of arrays."""
        return {
            "indices": self.indices.tolist(),
            "counts": self.counts.tolist(),
            "labels": list(self.labels),
            "total": self.total,
            "bound": self.bound,
            "gap": self.gap,
            "optimal": self.optimal,
            "status": self.status,
            "method": self.method,
            "stats": dict(self.stats),
        }

    def __hash__(self) -> int:
        return hash((self.total, self.indices.tobytes()))

    def __repr__(self) -> str:
        return (
            f"Selection(total={show(self.total)}, bound={show(self.bound)}, "
            f"status={self.status!r}, indices={abridged(self.indices)})"
        )
