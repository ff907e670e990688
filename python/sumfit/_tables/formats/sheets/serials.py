"""Excel stores dates and times as numbers of days. Only a cell's format tells them from amounts."""

import datetime
import re
from enum import Enum, auto

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from sumfit._tables.formats.sheets.values import DAY_SECONDS, duration, moment, number
from sumfit._tables.table import Unknown

_LONGEST_DAYS = 10_000  # under a clock's format, more is a date from 1927 on that shows its time
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\[\]]*\]')
_FRACTION = re.compile(r"(?<=s)(\]?)[.,]0+")


class Shown(Enum):
    NUMBER = auto()
    DATE = auto()
    CLOCK = auto()
    ELAPSED = auto()


def shown_as(number_format: str) -> Shown:
    """A format with places for digits, such as 0.00 h, shows no time."""
    codes = _FRACTION.sub(r"\1", _LITERAL.sub("", number_format.lower()).partition(";")[0])
    if not re.search("[0#?y]|general", codes):
        if "[" in codes:
            return Shown.ELAPSED
        if "d" not in codes and re.search("[hs]", codes):
            return Shown.CLOCK
    return Shown.DATE if is_date_format(number_format) else Shown.NUMBER


def serial_cell(value: float, shown: Shown, epoch: datetime.datetime) -> str:
    if shown is Shown.NUMBER:
        return number(value)
    try:
        if shown is Shown.ELAPSED or (shown is Shown.CLOCK and value < _LONGEST_DAYS):
            return duration(value * DAY_SECONDS, on_a_clock=shown is Shown.CLOCK)
        when = from_excel(value, epoch)
    except (OverflowError, ValueError):
        return Unknown("#VALUE!")
    if isinstance(when, datetime.date):
        return moment(when)
    return duration(value * DAY_SECONDS, on_a_clock=True)
