"""What the solvers return."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, overload

import numpy as np
from numpy.typing import NDArray

from sumfit import _old_pickles
from sumfit._amounts import Amount, show
from sumfit._pickling import State, fields_of, state_of
from sumfit._problem import Integers

Status = Literal["optimal", "within_eps", "best_effort", "stopped"]
Indices = NDArray[np.int64]

_SHOWN_ITEMS = 6


def _abridged(items: Any) -> str:
    shown = ", ".join(show(item) for item in items[:_SHOWN_ITEMS])
    return f"[{shown}, ... {len(items):,} in all]" if len(items) > _SHOWN_ITEMS else f"[{shown}]"


class _Result(ABC):
    """Two results are equal when all but their `stats` is."""

    # Cached properties. Each is made from the field of its name with an underscore before it.
    _ON_DEMAND: ClassVar[tuple[str, ...]] = ("labels",)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    @abstractmethod
    def __post_init__(self) -> None:
        """Makes the arrays read-only."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self.to_dict() | {"stats": None} == other.to_dict() | {"stats": None}

    def __getstate__(self) -> State:
        fields = dict(vars(self))
        for name in self._ON_DEMAND:
            fields.setdefault(name, fields.pop(f"_{name}"))
        return state_of(fields)

    def __setstate__(self, state: Any) -> None:
        fields = fields_of(state, _old_pickles.result_fields)
        for name in self._ON_DEMAND:
            fields[f"_{name}"] = fields.pop(name)
        vars(self).update(fields)
        self.__post_init__()  # arrays come out of a pickle writable


@dataclass(frozen=True, repr=False, eq=False)
class Selection(_Result):
    """A pick of amounts, with a proof of how good it is.

    Attributes:
        indices: The picked positions in `values`, ascending.
        total: The sum of the pick.
        bound: No allowed sum lies closer to the target than this.
        gap: How much further from the target `total` lies than `bound`, as a share of `bound`
            plus the magnitudes of any negative values.
        optimal: Whether `total` equals `bound`.
        status: "optimal", "within_eps", or "stopped" when a limit ended the run first.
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
            f"status={self.status!r}, indices={_abridged(self.indices)})"
        )


@dataclass(frozen=True, repr=False, eq=False)
class Partition(_Result):
    """A split of all the amounts into parts, with a proof of how even it is.

    Attributes:
        parts: For each part, its positions in `values`, ascending.
        totals: The sum of each part, largest first.
        difference: The largest total minus the smallest.
        bound: No split has a largest total below this.
        gap: `max(totals) / bound - 1`; the magnitudes of negative values join the divisor.
        optimal: Whether the largest total equals `bound`.
        status: "optimal", "within_eps", "best_effort", or "stopped" when a limit ended the run.
        method: The engine that gave the answer.
        stats: What the run did. Its keys are for reading, and may change.
    """

    __module__ = "sumfit"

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

    def __post_init__(self) -> None:
        for part in self.parts:
            part.setflags(write=False)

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
            "labels": [list(labels) for labels in self.labels],
            "totals": list(self.totals),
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
            f"Partition(totals={_abridged(self.totals)}, difference={show(self.difference)}, "
            f"status={self.status!r})"
        )


@dataclass(frozen=True, repr=False, eq=False)
class Matches(Sequence[Selection]):
    """The picks that `find_subsets` found, as a sequence.

    Attributes:
        complete: True when no further match exists. Empty and complete means impossible.
    """

    __module__ = "sumfit"

    _found: Sequence[Selection]  # may build its Selections on demand
    complete: bool

    @overload
    def __getitem__(self, index: int) -> Selection: ...
    @overload
    def __getitem__(self, index: slice) -> list[Selection]: ...
    def __getitem__(self, index: int | slice) -> Selection | list[Selection]:
        if isinstance(index, slice):
            return [self._found[position] for position in range(len(self))[index]]
        return self._found[range(len(self))[index]]

    def __iter__(self) -> Iterator[Selection]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def to_dict(self) -> dict[str, Any]:
        """`{"matches": [...], "complete": ...}`, with each match as its own `to_dict()`."""
        return {"matches": [match.to_dict() for match in self], "complete": self.complete}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matches):
            return NotImplemented
        return self.complete == other.complete and list(self) == list(other)

    def __hash__(self) -> int:
        return hash((len(self), self.complete))

    def __repr__(self) -> str:
        return f"Matches({len(self):,} found, complete={self.complete})"

    def __getstate__(self) -> State:
        from sumfit._match_table import MatchTable  # which imports this module

        fields = dict(vars(self))
        found = fields.pop("_found")
        stored = {"table": found.packed()} if isinstance(found, MatchTable) else {"picks": found}
        return state_of(fields | stored)

    def __setstate__(self, state: Any) -> None:
        from sumfit._match_table import unpacked

        fields = fields_of(state, _old_pickles.matches_fields)
        found = unpacked(fields.pop("table")) if "table" in fields else fields.pop("picks")
        vars(self).update(fields, _found=found)
