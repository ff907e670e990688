"""What the results share."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from sumfit._checks.numbers import show
from sumfit._results import old_pickles
from sumfit._results.pickling import State, fields_of, state_of

_SHOWN_ITEMS = 6


def abridged(items: Any) -> str:
    shown = ", ".join(show(item) for item in items[:_SHOWN_ITEMS])
    return f"[{shown}, ... {len(items):,} in all]" if len(items) > _SHOWN_ITEMS else f"[{shown}]"


class Result(ABC):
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
        fields = fields_of(state, old_pickles.result_fields)
        for name in self._ON_DEMAND:
            fields[f"_{name}"] = fields.pop(name, None)
        vars(self).update(fields)
        self.__post_init__()  # arrays come out of a pickle writable
