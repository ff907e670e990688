"""31 1/2", 8'6" and 2 ft 3 in, in inches."""

import re
from collections.abc import Set
from fractions import Fraction
from unicodedata import normalize

from sumfit._tables.figures.measures.measure import DIGITS, NUMBER, Measure, Term, number_of
from sumfit._tables.figures.notation import Value, exact, figure

_FEET = ("'", "\u2032", "ft", "foot", "feet")
_INCHES = ('"', "''", "\u2033", "\u201d", "in", "inch", "inches")
_FACTORS = dict.fromkeys(_INCHES, 1) | dict.fromkeys(_FEET, 12) | {"yd": 36}

# Forms with no unit. The last is no fraction that a ruler has, and more likely a date or a score.
MIXED, FRACTION, ODD_FRACTION = "1 1/2", "1/2", "1/7"
_BOTH = "1'1\""
_RULER = (2, 4, 8, 16, 32, 64, 128)
_VULGAR = re.compile("[\u00bc-\u00be\u2150-\u215e]")
_LENGTH = re.compile(
    rf"(?:(?P<feet>{NUMBER}) ?(?:{'|'.join(_FEET)})(?!')\.?[ -]*)?"
    rf"(?:(?P<whole>{NUMBER})|(?:(?P<integer>{DIGITS})(?: +|-))?"
    r"(?P<top>[1-9][0-9]{0,2})/(?P<bottom>[1-9][0-9]{0,2}))"
    rf" ?(?P<unit>{'|'.join(_FACTORS)})?\.?",
    re.IGNORECASE,
)


class Lengths(Measure):
    base = "inches"

    def factor(self, unit: str) -> int | None:
        return _FACTORS.get(unit.lower())

    def compound(self, text: str) -> Term | None:
        if not text.isascii():
            text = _VULGAR.sub(lambda found: " " + normalize("NFKD", found[0]), text)
            text = text.replace("\u2044", "/").strip()
        if (found := _LENGTH.fullmatch(text)) is None:
            return None
        feet, whole, integer, top, bottom, unit = found.groups()
        if top and int(top) >= int(bottom):
            return None
        value = Fraction(number_of(whole or integer or "0")) + Fraction(
            int(top or 0), int(bottom or 1)
        )
        factor = _FACTORS[unit.lower()] if unit else 1
        if feet:
            is_valid = factor == 1 and value < 12
            return (
                Term("", exact(12 * Fraction(number_of(feet)) + value), _BOTH) if is_valid else None
            )
        if not top:
            return None
        bare = MIXED if integer else FRACTION if int(bottom) in _RULER else ODD_FRACTION
        return Term("", exact(value * factor), unit or bare)

    def is_plausible(self, spellings: Set[str]) -> bool:
        return ODD_FRACTION not in spellings or not spellings <= {"", FRACTION, ODD_FRACTION}

    def takes_bare(self, value: Value, spellings: Set[str]) -> bool:
        """Beside feet alone, it may be feet too."""
        return value == 0 or any((self.factor(each) or 1) == 1 for each in spellings if each)

    def remark(self, spellings: Set[str]) -> str | None:
        has_bare = not spellings.isdisjoint(("", MIXED, FRACTION, ODD_FRACTION))
        return (
            "read lengths with no unit as inches"
            if has_bare and self._has_feet(spellings)
            else None
        )

    def _has_feet(self, spellings: Set[str]) -> bool:
        return _BOTH in spellings or any((self.factor(each) or 1) > 1 for each in spellings)

    def write(self, value: Value, spellings: Set[str]) -> str:
        if not self._has_feet(spellings):
            return _mixed_number(Fraction(value)) + '"' * any(map(self.factor, spellings))
        feet, inches = divmod(Fraction(value), 12)
        return f"{feet}'" * bool(feet) + f'{_mixed_number(inches)}"' * bool(inches or not feet)


def _mixed_number(value: Fraction) -> str:
    whole, part = divmod(value, 1)
    if part.denominator % 5 == 0 or not part:
        return figure(value)
    return f"{whole:,} {part}" if whole else str(part)
