"""How a column writes its amounts, so that flags are read and answers printed in the same way."""

from dataclasses import dataclass, replace
from decimal import localcontext
from typing import Any, Self

from sumfit._tables.figures.measures import Measure
from sumfit._tables.figures.notation import EXACTLY, figure, plain


@dataclass(frozen=True)
class Style:
    mark: str | None  # None when no amount shows it
    unit: str
    measure: Measure | None = None  # set where the amounts were converted to its base unit
    spellings: frozenset[str] = frozenset()
    heading: str = ""  # may name the unit that the cells leave off

    def show(self, amount: Any) -> str:
        if self.measure is None:
            return figure(amount)
        with localcontext(EXACTLY):
            return ("-" if amount < 0 else "") + self.measure.write(abs(amount), self.spellings)

    def following(self, typed: str) -> Self:
        """Beside a target of 1:00:00, answers have hours too."""
        term = self.measure and self.measure.term(plain(typed))
        return replace(self, spellings=self.spellings | {term.spelling}) if term else self
