"""Reads dates, or numbers that stand for them, and finds those that lie near each other."""

import datetime
import math
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts.containers import place
from sumfit._amounts.groups import keys_in_line
from sumfit._amounts.labels import is_missing
from sumfit._amounts.read import Amounts, read_amounts
from sumfit._amounts.scale import WHOLE
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Exact, show
from sumfit._checks.options import refuse_option
from sumfit._integers.arrays import Integers, integer_array, stretched

_DAY = 86_400 * 10**9  # nanoseconds
_NAIVE_EPOCH = datetime.datetime(1970, 1, 1)
_NANOSECONDS = {
    "W": 7 * _DAY,
    "D": _DAY,
    "h": _DAY // 24,
    "m": 60 * 10**9,
    "s": 10**9,
    "ms": 10**6,
    "us": 1000,
    "ns": 1,
}
_TOO_FINE = "ps", "fs", "as"
_MOMENTS = datetime.date, np.datetime64


def read_dates(
    dates: tuple[Any, Any], within: Any, both: tuple[Amounts, Amounts], control: _core.Control
) -> tuple[Integers, Integers, int]:
    """The values' dates, the targets' dates and how far apart they may lie, all in one unit."""
    names = "dates[0]", "dates[1]"
    lists = [keys_in_line(*each) for each in zip(dates, names, both, strict=True)]
    days = _days(within)
    first = next((each[0] for each in lists if each), 0)
    if isinstance(first, _MOMENTS):
        own, other = (_moments(*each, first) for each in zip(lists, names, both, strict=True))
        return own, other, math.floor(days * _DAY)
    left, right = (
        read_amounts(each, control, name) for each, name in zip(lists, names, strict=True)
    )
    unit = math.lcm(left.scale.denominator, right.scale.denominator)
    own, other = (
        stretched(each.integers, unit // each.scale.denominator, 0) for each in (left, right)
    )
    return own, other, math.floor(days * unit)


def _days(within: Any) -> Exact:
    is_length = isinstance(within, datetime.timedelta | np.timedelta64) and not is_missing(within)
    if is_length and isinstance(within, np.timedelta64) and _unit(within) not in _NANOSECONDS:
        raise refuse_option(
            "within", within, "a length of time in a unit from weeks to nanoseconds"
        )
    days = Fraction(_length(within), _DAY) if is_length else WHOLE.units(within, "within")
    if days < 0:
        raise InputError(f"within is {show(within)}, but cannot be negative")
    return days


def _length(length: Any) -> int:
    """In nanoseconds, which pandas adds to a timedelta."""
    if isinstance(length, np.timedelta64):
        unit, count = np.datetime_data(length.dtype)
        return int(length.astype(np.int64)) * count * _NANOSECONDS[unit]
    whole: int = length.days * _DAY + length.seconds * 10**9 + length.microseconds * 1000
    return whole + int(getattr(length, "nanoseconds", 0))


def _unit(time: np.datetime64 | np.timedelta64) -> str:
    return np.datetime_data(time.dtype)[0]


def _has_zone(moment: Any) -> bool:
    return getattr(moment, "tzinfo", None) is not None


def _moments(listed: list[Any], name: str, amounts: Amounts, first: Any) -> Integers:
    """A date stands for its midnight."""
    epoch = _NAIVE_EPOCH.replace(tzinfo=datetime.UTC) if _has_zone(first) else _NAIVE_EPOCH
    found: list[int] = []
    for moment in listed:
        if is_missing(moment) or not isinstance(moment, _MOMENTS):
            fault = "which is not a date"
        elif _has_zone(moment) != _has_zone(first):
            fault = "but either all dates must have a time zone, or none"
        elif isinstance(moment, np.datetime64) and _unit(moment) in _TOO_FINE:
            fault = "whose unit is finer than a nanosecond"
        elif isinstance(moment, np.datetime64):
            found.append(_length(moment - np.datetime64(0, "D")))
            continue
        else:
            is_timed = isinstance(moment, datetime.datetime)
            found.append(_length(moment - (epoch if is_timed else epoch.date())))
            continue
        raise InputError(f"{place(name, len(found), amounts.keys)} is {show(moment)}, {fault}")
    return integer_array(found)
