"""Says what was read, so that the user can see which numbers the proof is about."""

from collections.abc import Callable
from typing import Any

from sumfit._cli.sentences import counted
from sumfit._cli.terminal import tell
from sumfit._tables import Items
from sumfit._tables.figures.notation import is_currency


class Receipt:
    def __init__(self, reword: Callable[[str], str] = str) -> None:
        self._reword = reword
        self._notes: list[str] = []

    def note(self, message: str) -> None:
        self._notes.append(self._reword(message))
        tell(f"note: {self._notes[-1]}")

    def show(self, items: Items) -> None:
        copies = (
            "" if items.counts is None else f" ({counted(sum(items.counts), 'copy', 'copies')})"
        )
        total, unit = items.style.show(items.total), items.style.unit
        if unit and not is_currency(unit):
            total += f" {unit}"
        rows = counted(len(items.values), "row")
        tell(self._reword(f"read {rows}{copies} from {items.layout.amounts_name}, total {total}"))

    def fields(self, items: Items) -> dict[str, Any]:
        layout = items.layout
        names = [layout.names[column] or str(column + 1) for column in layout.columns]
        return {
            "rows": len(items.values),
            "total": items.total,
            "column": ", ".join(names),
            "notes": self._notes,
        }
