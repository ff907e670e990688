"""A workbook's numbers, dates and times as cells of text that remember their type."""

import datetime
import math

from sumfit._tables.table import Duration, Moment, Number, TimeOfDay

SHEET_DIGITS = 15  # what lies beyond them is never shown, and is a formula's binary rounding
DAY_SECONDS = 86_400


def number(value: float) -> str:
    if type(value) is int:
        return Number(value)
    if not math.isfinite(value):
        return str(value)
    is_whole = value.is_integer() and abs(value) <= 2**53
    return Number(int(value) if is_whole else f"{value:.{SHEET_DIGITS}g}")


def moment(value: datetime.date) -> str:
    return Moment(str(value).removesuffix(" 00:00:00"))


def duration(seconds: float, on_a_clock: bool) -> str:
    """To the millisecond, which is the finest that a spreadsheet shows."""
    milliseconds = round(seconds * 1000)
    minutes, rest = divmod(abs(milliseconds), 60_000)
    hours, minutes = divmod(minutes, 60)
    tail = f"{minutes:02}:{rest // 1000:02}" + f".{rest % 1000:03}".rstrip("0").rstrip(".")
    if on_a_clock and milliseconds >= 0 and hours < 24:
        return TimeOfDay(f"{hours:02}:{tail}")
    return Duration(f"{'-' * (milliseconds < 0)}{hours}:{tail}")
