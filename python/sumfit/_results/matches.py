"""The picks that match a target."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from sumfit._results import old_pickles
from sumfit._results.match_table import MatchTable, table_of
from sumfit._results.pickling import State, fields_of, state_of
from sumfit._results.selection import Selection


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
        fields = dict(vars(self))
        found = fields.pop("_found")
        stored = {"table": found.to_fields()} if isinstance(found, MatchTable) else {"picks": found}
        return state_of(fields | stored)

    def __setstate__(self, state: Any) -> None:
        fields = fields_of(state, old_pickles.matches_fields)
        found = table_of(fields.pop("table")) if "table" in fields else fields.pop("picks")
        vars(self).update(fields, _found=found)
