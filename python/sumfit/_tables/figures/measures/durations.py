"""3:45, 1:02:03, 1m30s and PT1M30S, in seconds."""

import re
from collections.abc import Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from sumfit._tables.figures.measures.measure import DIGITS, NUMBER, Measure, Term, number_of
from sumfit._tables.figures.notation import Value, figure

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_NAMES: dict[str, int | Decimal] = {
    "ns": Decimal("1e-9"),
    "us µs μs": Decimal("1e-6"),
    "ms msec millisecond milliseconds": Decimal("1e-3"),
    "s sec secs sek second seconds": 1,
    "m min mins minute minutes": _MINUTE,
    "h hr hrs std hour hours": _HOUR,
    "d day days": _DAY,
}
_FACTORS = {name: factor for names, factor in _NAMES.items() for name in names.split()}

SHORT_CLOCK, LONG_CLOCK, _WORDS = "0:00", "0:00:00", "0m0s"
_CLOCK = re.compile(
    rf"(?:({DIGITS}) ?(?:d|days?),? )?({DIGITS}):([0-5][0-9])(?::([0-5][0-9]))?([.,]{DIGITS})?"
)
_PART = re.compile(rf"({NUMBER}) ?([^\W\d]+)\.?,? *")
_ISO = re.compile(rf"P(?:({DIGITS})D)?T(?=.)(?:({NUMBER})H)?(?:({NUMBER})M)?(?:({NUMBER})S)?")


@dataclass(frozen=True)
class Durations(Measure):
    base = "seconds"
    hours_first: bool = False  # whether 7:30 is hours and minutes

    def factor(self, unit: str) -> int | Decimal | None:
        """Alone, a capital is a size or a sign."""
        return _FACTORS.get(unit.lower() if len(unit) > 1 else unit)

    def compound(self, text: str) -> Term | None:
        if clock := _CLOCK.fullmatch(text):
            return self._clock(*clock.groups())
        if iso := _ISO.fullmatch(text):
            parts = [(n, unit) for n, unit in zip(iso.groups(), "dhms", strict=True) if n]
        elif _PART.sub("", text) or len(parts := _PART.findall(text.lower())) < 2:
            return None
        factors = [_FACTORS.get(unit, 0) for _, unit in parts]
        if not all(factors) or factors != sorted(set(factors), reverse=True):
            return None
        return Term("", sum(number_of(n) * _FACTORS[unit] for n, unit in parts), _WORDS)

    def _clock(
        self, days: str | None, first: str, second: str, third: str | None, fraction: str | None
    ) -> Term:
        whole = 60 * int(first) + int(second)
        if third:
            whole = 60 * whole + int(third)
        value = number_of(f"{whole}{fraction}") if fraction else whole
        if not third and (self.hours_first or days):
            value *= 60
        return Term("", value + _DAY * int(days or 0), LONG_CLOCK if third else SHORT_CLOCK)

    def takes_bare(self, value: Value, spellings: Set[str]) -> bool:
        return value == 0

    def remark(self, spellings: Set[str]) -> str | None:
        if SHORT_CLOCK not in spellings:
            return None
        parts = "hours and minutes" if self.hours_first else "minutes and seconds"
        return f"read times such as 3:45 as {parts}"

    def write(self, value: Value, spellings: Set[str]) -> str:
        minutes, seconds = divmod(Fraction(value), 60)
        hours, past = divmod(minutes, 60)
        if SHORT_CLOCK not in spellings and LONG_CLOCK not in spellings:
            parts = ((hours, "h"), (past, "m"), (seconds, "s"))
            return "".join(f"{figure(count)}{unit}" for count, unit in parts if count) or "0s"
        padded = "0" * (seconds < 10) + figure(seconds)
        if self.hours_first:
            is_long = bool(seconds) or LONG_CLOCK in spellings
            return f"{hours}:{past:02}" + f":{padded}" * is_long
        if LONG_CLOCK in spellings and (hours or SHORT_CLOCK not in spellings):
            return f"{hours}:{past:02}:{padded}"
        return f"{minutes}:{padded}"
