"""All the amounts, in bins."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, TypedDict

from sumfit._checks.numbers import Amount, show
from sumfit._integers.arrays import Indices
from sumfit._results.base import Result, abridged
from sumfit._results.pickling import Fields, State, scale_of
from sumfit._solve.guarantee import Status


@dataclass(frozen=True, repr=False, eq=False)
class Bin(Result):
    """What one bin holds.

    Attributes:
        indices: Its positions in `values`, ascending.
        counts: How many copies of each it holds.
        labels: The keys of a dict or index labels of a Series; otherwise the indices.
        total: The sum of its amounts, without the kerf.
        capacity: The size of the bin.
        copies: How many bins are filled this way, which is 1 unless `counts` was given.
    """

    __module__ = "sumfit"
    _ON_DEMAND = ()

    indices: Indices
    counts: Indices
    labels: list[Any]
    total: Amount
    capacity: Amount
    copies: int

    def __post_init__(self) -> None:
        self.indices.setflags(write=False)
        self.counts.setflags(write=False)

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, with lists in place of arrays."""
        return {
            "indices": self.indices.tolist(),
            "counts": self.counts.tolist(),
            "labels": list(self.labels),
            "total": self.total,
            "capacity": self.capacity,
            "copies": self.copies,
        }

    def __hash__(self) -> int:
        return hash((self.total, self.indices.tobytes()))

    def __repr__(self) -> str:
        return (
            f"Bin(total={show(self.total)}, capacity={show(self.capacity)}, "
            f"copies={self.copies}, indices={abridged(self.indices)})"
        )


class BinTable(TypedDict):
    """The bins as columns, which is also how a pickle holds them."""

    starts: Indices  # of each bin's places in the next three, and the end of the last
    indices: Indices
    counts: Indices
    labels: Iterable[Any] | None  # None: the indices
    totals: list[int]  # in the unit
    unit: Fields
    capacities: list[Amount]
    copies: list[int]


@dataclass(frozen=True, repr=False, eq=False)
class Packing(Result):
    """All the amounts in bins, with a proof of how cheap that is.

    Attributes:
        count: The number of bins, copies included.
        cost: What they cost. With one capacity and no `costs`, it is their number.
        bound: No packing costs less.
        gap: `cost / bound - 1`.
        optimal: Whether `cost` equals `bound`.
        status: "optimal", "within_eps", "best_effort", or "stopped" when a limit ended the run.
        method: The last step that improved the packing or the bound.
        stats: What the run did. Its keys are for reading, and may change.
    """

    __module__ = "sumfit"
    _ON_DEMAND = ()

    count: int
    cost: Amount
    bound: Amount
    gap: float
    optimal: bool
    status: Status
    method: str
    stats: dict[str, Any]
    _table: BinTable

    def __post_init__(self) -> None:
        self._table["indices"].setflags(write=False)
        self._table["counts"].setflags(write=False)

    @cached_property
    def bins(self) -> tuple[Bin, ...]:
        """The largest size first, and of one size the fullest first."""
        table = self._table
        indices, counts = table["indices"], table["counts"]
        labels = indices.tolist() if table["labels"] is None else list(table["labels"])
        places = (slice(*ends) for ends in pairwise(table["starts"].tolist()))
        totals = map(scale_of(table["unit"]).amount, table["totals"])
        return tuple(
            Bin(indices[own], counts[own], labels[own], total, capacity, copies)
            for own, total, capacity, copies in zip(
                places, totals, table["capacities"], table["copies"], strict=True
            )
        )

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, with a dict for each bin."""
        return {
            "bins": [each.to_dict() for each in self.bins],
            "count": self.count,
            "cost": self.cost,
            "bound": self.bound,
            "gap": self.gap,
            "optimal": self.optimal,
            "status": self.status,
            "method": self.method,
            "stats": dict(self.stats),
        }

    def __getstate__(self) -> State:
        version, fields = super().__getstate__()
        fields.pop("bins", None)
        return version, fields

    def __hash__(self) -> int:
        return hash((self.count, self.cost))

    def __repr__(self) -> str:
        return (
            f"Packing(count={self.count}, cost={show(self.cost)}, bound={show(self.bound)}, "
            f"status={self.status!r})"
        )
