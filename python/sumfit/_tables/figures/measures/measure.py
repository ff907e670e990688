"""What durations, lengths and sizes have in common."""

import re
from abc import ABC, abstractmethod
from collections.abc import Set
from decimal import Decimal
from typing import NamedTuple

from sumfit._tables.figures.notation import Value, form_of, shape

DIGITS = r"[0-9]{1,18}"
NUMBER = rf"{DIGITS}(?:[.,]{DIGITS})?"

_LONGEST = 80
_NUMBER_AND_UNIT = re.compile(r"([-+]?[0-9.,' ]*[0-9]) *([^\W\d]*|['\"\u2032\u2033\u201d]|'')\.?")


class Term(NamedTuple):
    """An amount of `number` times `value` base units.

    `number` is still text, since only the whole column shows what 1,250 means. It is empty where
    the cell has several parts, and `value` is then all of it.
    """

    number: str
    value: Value
    spelling: str  # the unit, or a name for the form


class Measure(ABC):
    base: str  # the unit that amounts are counted in

    @abstractmethod
    def factor(self, unit: str) -> int | Decimal | None:
        """How many base units one `unit` holds."""

    @abstractmethod
    def compound(self, text: str) -> Term | None:
        """Reads unsigned text that is more than a number and a unit."""

    @abstractmethod
    def takes_bare(self, value: Value, spellings: Set[str]) -> bool:
        """Whether a number with no unit is in base units, beside cells that are spelt so."""

    @abstractmethod
    def write(self, value: Value, spellings: Set[str]) -> str:
        """A non-negative amount, exactly, in the manner of cells that are spelt so."""

    def is_plausible(self, spellings: Set[str]) -> bool:
        """False for a column that is more likely something else."""
        return True

    def remark(self, spellings: Set[str]) -> str | None:
        """What was assumed, if such cells can be read in more than one way."""
        return None

    def term(self, text: str) -> Term | None:
        """`text` is plain. A bare number has an empty spelling."""
        if len(text) > _LONGEST:
            return None
        if (
            ":" not in text
            and (simple := _NUMBER_AND_UNIT.fullmatch(text))
            and form_of(shape(simple[1]))
        ):
            number, unit = simple.groups()
            if factor := self.factor(unit) if unit else 1:
                return Term(number, factor, unit)
        found = self.compound(text[1:].lstrip() if text.startswith(("-", "+")) else text)
        return found._replace(value=-found.value) if found and text[0] == "-" else found


def number_of(text: str) -> int | Decimal:
    """Text that matches NUMBER. Parts of a compound are too small to have grouped digits."""
    return int(text) if text.isdigit() else Decimal(text.replace(",", "."))
