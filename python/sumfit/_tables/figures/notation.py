"""How one amount is written: its sign, currency or unit, digit grouping and decimal mark."""

import re
import sys
import unicodedata
from collections.abc import Sequence
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

from sumfit._checks.maxima import MAX_DIGITS
from sumfit._tables.table import Number
from sumfit._tables.words import spellings

Value = int | Decimal | Fraction  # a Fraction only where no decimal is exact
EXACTLY = Context(prec=MAX_PREC)  # in which sums and products are never rounded

# Only known words count, so that "R-101", "12B" and "2024 Budget" stay text.
_CURRENCY_NAMES = (
    "AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES "
    "KRW MXN MYR NGN NOK NZD PHP PKR PLN RMB RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR "
    "BTC ETH Fr. Ft Kč kr kr. lei Rp Rs Rs. TL zł"
)
_UNIT_NAMES = (
    "% k mg g kg t oz lb lbs mm cm m km in ft yd mi ml l ns us µs μs ms s sec min h hr hrs d days "
    "b bytes kb mb gb tb kib mib gib tib w kw kwh v hz pcs pts"
)
_CURRENCIES = frozenset([*_CURRENCY_NAMES.casefold().split(), *spellings("symbol")])
_UNITS = frozenset(_UNIT_NAMES.casefold().split())

_PLAIN_CHARACTERS = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # full-width ASCII
    | {zero + digit: ord("0") + digit for zero in (0x660, 0x6F0, 0x966) for digit in range(10)}
    | dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013\u2014"), ord("-"))
    | dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), ord(" "))
    | dict.fromkeys(map(ord, "\u2019\u02bc\u066c"), ord("'"))
    | {0x066B: ord("."), 0xFFE5: ord("¥")}
    | dict.fromkeys(map(ord, "\u200b\u200e\u200f\u061c\u202a\u202b\u202c\ufeff"))  # invisible
    | dict.fromkeys(range(0x2066, 0x206A))
)
_ONES = bytes.maketrans(b"23456789", b"1" * 8)
BLOCK_CELLS = 2**12  # worked on at a time, which keeps them in the cache
_LONGEST = 3 * MAX_DIGITS
_LONGEST_AFFIX = 24

_BODY = re.compile(r"(?P<digits>[.,]?[01](?:[01.,'_ ]*[01])?)(?P<exponent>\.?[eE][-+]?[01]+)?")
_BEFORE = re.compile(r"(?P<outer>[-+(]?) *(?P<unit>[^-+() ]*) *(?P<inner>[-+(]?) *")
_AFTER = re.compile(r"(?:[.,]--?|\.)? *(?P<inner>[-)]?) *(?P<unit>[^-+() ]*) *(?P<outer>[-)]?)")
_SIGNS = {"|": "", "+|": "", "-|": "-", "|-": "-", "(|)": "-"}


def _grammar(mark: str, groups: str) -> re.Pattern[str]:
    """Groups of three, or the Indian 12,34,567."""
    group = rf"(?P<group>[{groups}'_ ])"
    grouped = rf"1[01]{{0,2}}{group}(?:(?:[01]{{2}}(?P=group))*|(?:[01]{{3}}(?P=group))*)[01]{{3}}"
    return re.compile(rf"(?:[01]*|{grouped})(?:[{mark}][01]+)?")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


class Form(NamedTuple):
    """What all amounts of one shape have in common."""

    sign: str
    unit: str
    start: int  # where the digits and their exponent lie in the plain text
    end: int
    groups: dict[str, str]  # for each decimal mark under which it is a number, its group mark
    ambiguous: bool  # a number under both marks, but not the same one
    may_be_huge: bool

    def body(self, text: str, mark: str) -> str:
        """The number as Python writes it."""
        body = text[self.start : self.end]
        if group := self.groups[mark]:
            body = body.replace(group, "")
        return self.sign + (body if mark == "." else body.replace(",", "."))

    def value(self, text: str, mark: str) -> int | Decimal:
        """Raises OverflowError past the limit on digits."""
        body = self.body(text, mark)
        if self.may_be_huge:
            return _within_limits(body)
        return Decimal(body) if "." in body else int(body)


def _within_limits(body: str) -> int | Decimal:
    if len(body.lower().partition("e")[2].lstrip("+-0")) > len(str(MAX_DIGITS)):
        raise OverflowError
    number = Decimal(body)
    if number.adjusted() >= MAX_DIGITS or int(number.as_tuple().exponent) < -MAX_DIGITS:
        raise OverflowError
    return int(number) if body.lstrip("-").isdigit() else number


def plain(cell: str) -> str:
    """The cell in ASCII digits and signs. Not NFKC, which would turn 10² into 102."""
    return (cell if cell.isascii() else cell.translate(_PLAIN_CHARACTERS)).strip()


def shape(text: str) -> str:
    """Plain text with 1 for most digits, but never for a leading 0. A column has few shapes."""
    ones = text.encode(errors="replace").translate(_ONES)
    return ones.replace(b"10", b"11").replace(b"10", b"11").decode()


def plain_and_shaped(cells: Sequence[str]) -> tuple[list[str], list[str]]:
    """Works on the column as one text, which is several times faster than cell by cell."""
    column = "\n".join(cells)
    is_plain = column.isascii() or _PLAIN_CHARACTERS.keys().isdisjoint(map(ord, set(column)))
    texts = list(map(str.strip if is_plain else plain, cells))
    shapes: list[str] = []
    for start in range(0, len(texts), BLOCK_CELLS):  # equal shapes are stored once
        shapes += map(sys.intern, shape("\n".join(texts[start : start + BLOCK_CELLS])).split("\n"))
    return texts, shapes if len(shapes) == len(texts) else list(map(shape, texts))


def is_currency(unit: str) -> bool:
    if unit.casefold() in _CURRENCIES or re.fullmatch(r"[A-Z]{1,2}\$", unit):
        return True
    return len(unit) == 1 and unicodedata.category(unit) == "Sc"


def is_unit(unit: str) -> bool:
    return unit.casefold() in _UNITS or is_currency(unit)


@lru_cache(maxsize=4096)
def form_of(shaped: str) -> Form | None:
    body = _BODY.search(shaped)
    if body is None or max(body.start(), len(shaped) - body.end()) > _LONGEST_AFFIX:
        return None
    start, end = body.span()
    if shaped[start] == "." and shaped[:start][-1:].isalpha():  # "Rs.500" is no fraction
        start += 1
    before, after = _BEFORE.fullmatch(shaped, 0, start), _AFTER.fullmatch(shaped, end)
    if not (before and after) or (before["unit"] and after["unit"]):
        return None
    if before["unit"] and not is_currency(before["unit"]):
        return None
    if before["unit"].isalpha() and shaped[:start].endswith(before["unit"] + "-"):
        return None  # "PHP-101" is a ticket
    if after["unit"] and not is_unit(after["unit"]):
        return None
    sign = _SIGNS.get(f"{before['outer']}{before['inner']}|{after['inner']}{after['outer']}")
    digits = shaped[start : body.end("digits")]
    groups = {
        mark: match["group"] or ""
        for mark, grammar in _GRAMMARS.items()
        if (match := grammar.fullmatch(digits))
    }
    if body["exponent"]:
        groups = {mark: group for mark, group in groups.items() if not group}
    if (closing := shaped[body.end("digits") :][:1]) in _GRAMMARS:  # "1.250,-", "5." and "1.e3"
        groups = {closing: groups[closing]} if closing in groups and closing not in digits else {}
    if sign is None or not groups:
        return None
    ambiguous = len(groups) == 2 and groups["."] != groups[","]
    may_be_huge = bool(body["exponent"]) or len(digits) > 100
    return Form(sign, before["unit"] or after["unit"], start, end, groups, ambiguous, may_be_huge)


def is_amount(cell: str) -> bool:
    if type(cell) is Number:
        return True
    if len(cell) > _LONGEST:  # a run of digits is then refused as an amount, and by name
        return cell[-_LONGEST:].strip().isdigit()
    return form_of(shape(plain(cell))) is not None


def has_amount(row: Sequence[str]) -> bool:
    return any(map(is_amount, row))


def is_blank(cell: str) -> bool:
    """Empty, or the dash that accounting formats show for nothing."""
    text = plain(cell)
    return not text.strip("-") or ("-" in text and is_currency(text.replace("-", "").strip()))


def exact(number: Fraction) -> Value:
    """The same number as an int or a Decimal, if it is one."""
    top, bottom = number.as_integer_ratio()
    if bottom == 1:
        return top
    if pow(10, bottom.bit_length(), bottom):
        return number
    places = next(places for places in count(1) if pow(10, places, bottom) == 0)
    return Decimal(top * 10**places // bottom).scaleb(-places, EXACTLY)


def figure(amount: Any) -> str:
    """With every digit, or as a mixed number where the digits never end."""
    if type(amount) is Fraction and type(amount := exact(amount)) is Fraction:
        whole, part = divmod(abs(amount), 1)
        return "-" * (amount < 0) + (f"{figure(whole)} {part}" if whole else str(part))
    return f"{Decimal(amount):,f}"
