"""The answer of `reconcile`: what is certain, what is doubtful, and what is left on either side."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from sumfit._cli import sentences
from sumfit._cli.listing import Listing, and_more, most_rows
from sumfit._cli.outcomes import Marks
from sumfit._cli.sentences import counted
from sumfit._cli.terminal import printable
from sumfit._results.reconciliation import Reconciliation
from sumfit._results.selection import Selection
from sumfit._tables import Items
from sumfit._tables.figures.notation import EXACTLY, Value, exact


@dataclass(frozen=True)
class Reconciled:
    items: Items
    targets: Items
    result: Reconciliation
    doubts: list[str]

    @cached_property
    def _numbers(self) -> dict[int, int]:
        """Of each target's match, from 1 in the order of the targets."""
        matched = (at for at, match in enumerate(self.result.matches) if match is not None)
        return {at: number for number, at in enumerate(matched, 1)}

    def lines(self) -> Iterator[str]:
        result, show = self.result, self.items.style.show
        certain = [at for at in self._numbers if result.ambiguous[at] is False]
        doubtful = [at for at in self._numbers if result.ambiguous[at] is not False]
        for heading, own in ("Certain", certain), ("Doubtful", doubtful):
            if not own:
                continue
            total = show(_total(self.targets, own))
            yield f"{heading}: {counted(len(own), 'match', 'matches')}, total {total}"
            yield ""
            for at in (shown := own[: most_rows()]):
                yield from self._match(at)
            if hidden := len(own) - len(shown):
                yield from (and_more(f"{hidden:,} more"), "")
        unmatched = [at for at in range(len(result.matches)) if at not in self._numbers]
        for heading, table, own in (
            ("Unmatched targets", self.targets, unmatched),
            ("Open amounts", self.items, result.unused.tolist()),
        ):
            if own:
                yield f"{heading}: {counted(len(own), 'row')}"
                yield from Listing(table).lines(np.array(own), _total(table, own))
        yield sentences.on_reconciliation(result)
        yield from sentences.on_doubts(self.doubts)

    def _match(self, at: int) -> Iterator[str]:
        result, target = self.result, self.targets.values[at]
        yield f"Match {self._numbers[at]}: {_row(self.targets, at)}"
        for pick, opening in (result.matches[at], "="), (result.alternatives[at], "or"):
            if pick is not None:
                yield from self._pick(pick, opening, target)
        if result.ambiguous[at] is None:
            yield "  No other match was found, but none was ruled out."
        yield ""

    def _pick(self, pick: Selection, opening: str, target: Value) -> Iterator[str]:
        for number, position in enumerate(pick.indices.tolist()):
            yield f"  {'+' if number else opening:>2} {_row(self.items, position)}"
        if miss := Fraction(pick.total) - Fraction(target):
            side = "over" if miss > 0 else "short"
            yield f"     which is {self.items.style.show(exact(abs(miss)))} {side}"

    def fields(self) -> dict[str, Any]:
        return self.result.to_dict()

    def marks(self) -> Marks:
        marks: list[int | str] = [""] * len(self.items.values)
        for at, number in self._numbers.items():
            for position in self.result.matches[at].indices.tolist():  # type: ignore[union-attr]
                marks[position] = number
        return "match", marks

    def target_marks(self) -> list[Marks]:
        positions, words = range(len(self.targets.values)), {False: "yes", True: "no", None: "open"}
        return [
            ("match", [self._numbers.get(at, "") for at in positions]),
            (
                "certain",
                [
                    words[self.result.ambiguous[at]] if at in self._numbers else ""
                    for at in positions
                ],
            ),
        ]


def _row(items: Items, position: int) -> str:
    amount, label = items.style.show(items.values[position]), printable(items.labels[position])
    return "  ".join(filter(None, [amount, label, f"(row {items.row_number(position)})"]))


def _total(items: Items, positions: list[int]) -> Any:
    with localcontext(EXACTLY):
        return sum(items.values[at] for at in positions)
