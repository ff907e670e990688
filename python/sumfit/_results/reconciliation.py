"""Many targets, each with items of its own."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, TypedDict

from sumfit._integers.arrays import Indices
from sumfit._results.base import Result
from sumfit._results.match_table import match_of
from sumfit._results.pickling import Fields, State, scale_of
from sumfit._results.selection import Selection
from sumfit._solve.guarantee import Status


class PickTable(TypedDict):
    """A pick for each target, as columns, which is also how a pickle holds them."""

    starts: Indices  # of each pick in the next two, and the end of the last
    indices: Indices
    labels: Iterable[Any] | None  # None: the indices
    totals: list[int]  # in the unit


class Aims(TypedDict):
    unit: Fields
    targets: list[int]  # in the unit, times the next
    denominator: int
    negative_sum: int


@dataclass(frozen=True, repr=False, eq=False)
class Reconciliation(Result):
    """Items for as many targets as possible, with a proof of how many that is.

    Attributes:
        matched: How many targets have items.
        bound: No reconciliation matches more.
        optimal: Whether `matched` equals `bound`.
        unused: The positions in `values` that no match has, ascending.
        ambiguous: For each target: True if it could take other items while as many targets are
            matched, False if it is proved that it could not, and None if that is open or it has
            no match.
        status: "optimal", "best_effort", or "stopped" when a limit ended the run first.
        stats: What the run did. Its keys are for reading, and may change.
    """

    __module__ = "sumfit"
    _ON_DEMAND = ()

    matched: int
    bound: int
    optimal: bool
    unused: Indices
    ambiguous: tuple[bool | None, ...]
    status: Status
    stats: dict[str, Any]
    _aims: Aims
    _matches: PickTable
    _alternatives: PickTable

    def __post_init__(self) -> None:
        for array in self.unused, self._matches["indices"], self._alternatives["indices"]:
            array.setflags(write=False)

    @cached_property
    def matches(self) -> tuple[Selection | None, ...]:
        """For each target, in the order given."""
        return self._picks(self._matches)

    @cached_property
    def alternatives(self) -> tuple[Selection | None, ...]:
        """For each target that is ambiguous, other items that it could take."""
        return self._picks(self._alternatives)

    def _picks(self, table: PickTable) -> tuple[Selection | None, ...]:
        aims, scale = self._aims, scale_of(self._aims["unit"])
        labels = None if table["labels"] is None else list(table["labels"])
        picks: list[Selection | None] = []
        ends = pairwise(table["starts"].tolist())
        for (start, end), total, aim in zip(ends, table["totals"], aims["targets"], strict=True):
            target = aim if aims["denominator"] == 1 else Fraction(aim, aims["denominator"])
            indices, own = table["indices"][start:end], labels and labels[start:end]
            picks.append(
                match_of(indices, None, total, target, aims["negative_sum"], {}, scale, own)
                if end > start
                else None
            )
        return tuple(picks)

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, with lists in place of arrays and a dict for each pick."""
        return {
            "matches": [pick and pick.to_dict() for pick in self.matches],
            "matched": self.matched,
            "bound": self.bound,
            "optimal": self.optimal,
            "unused": self.unused.tolist(),
            "ambiguous": list(self.ambiguous),
            "alternatives": [pick and pick.to_dict() for pick in self.alternatives],
            "status": self.status,
            "stats": dict(self.stats),
        }

    def __getstate__(self) -> State:
        version, fields = super().__getstate__()
        return version, {
            name: fields[name] for name in fields if name not in ("matches", "alternatives")
        }

    def __hash__(self) -> int:
        return hash((self.matched, self.ambiguous))

    def __repr__(self) -> str:
        return (
            f"Reconciliation(matched={self.matched} of {len(self.ambiguous)}, "
            f"certain={self.ambiguous.count(False)}, bound={self.bound}, status={self.status!r})"
        )
