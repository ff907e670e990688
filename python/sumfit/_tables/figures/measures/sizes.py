"""8.0K, 700 MiB and 4.7 GB, in bytes."""

from collections.abc import Set
from fractions import Fraction

from sumfit._tables.figures.measures.measure import Measure, Term
from sumfit._tables.figures.notation import Value, figure

_PREFIXES = "KMGTP"
_BYTES = ("B", "b", "byte", "bytes", "Byte", "Bytes")
_BINARY = {prefix: 1024**power for power, prefix in enumerate(_PREFIXES, 1)}
_DECIMAL = {f"{prefix}B": 1000**power for power, prefix in enumerate(_PREFIXES, 1)}
_NAMED_BINARY = {f"{name}I{end}": _BINARY[name] for name in _BINARY for end in ("", "B")}
_EXACT_PLACES = 3
_ROUNDED_PLACES = 2


class Sizes(Measure):
    base = "bytes"

    def factor(self, unit: str) -> int | None:
        """A lone small letter is a metre, a gram or a thousand."""
        if unit in _BYTES:
            return 1
        return _BINARY.get(unit) or _DECIMAL.get(unit.upper()) or _NAMED_BINARY.get(unit.upper())

    def compound(self, text: str) -> Term | None:
        return None

    def takes_bare(self, value: Value, spellings: Set[str]) -> bool:
        """du and ls give no letter to less than 1K."""
        is_from_tool = spellings <= {"", *_BINARY}
        return value == 0 or (is_from_tool and type(value) is int and 0 < value < 1024)

    def remark(self, spellings: Set[str]) -> str | None:
        counted = []
        for names, step in (_BINARY, "1,024s"), (_DECIMAL, "1,000s"):
            if used := sorted(
                (each for each in spellings if each.upper() in names), key=self._rank
            ):
                counted.append(f"{', '.join(used)} in {step}")
        return f"converted sizes to bytes, counting {' and '.join(counted)}" if counted else None

    def _rank(self, unit: str) -> tuple[int, str]:
        return self.factor(unit) or 0, unit

    def write(self, value: Value, spellings: Set[str]) -> str:
        """Sums seldom come out short, and are then given in bytes too."""
        if not spellings.isdisjoint(_BINARY):
            units = _BINARY
        elif any(each.upper() in _DECIMAL for each in spellings):
            units = {f" {name.replace('K', 'k')}": factor for name, factor in _DECIMAL.items()}
        else:
            units = {f" {name}iB": factor for name, factor in _BINARY.items()}
        fitting = [(name, Fraction(value) / units[name]) for name in units if units[name] <= value]
        if not fitting:
            return f"{figure(value)} B"
        for name, count in reversed(fitting[-2:]):
            if (count * 10**_EXACT_PLACES).denominator == 1 and count < 10_000:
                return f"{figure(count)}{name}"
        name, count = fitting[-1]
        return f"{figure(round(count, _ROUNDED_PLACES))}{name} ({figure(Fraction(value))} B)"
