"""Reads a column of dates as people write them."""

import datetime
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from sumfit._checks.errors import InputError
from sumfit._tables.figures.notation import plain
from sumfit._tables.table import quoted
from sumfit._tables.words import unaccented

Order = Literal["day", "month"]  # which comes first

# How each month begins in English, German, French, Spanish, Italian, Dutch and Portuguese.
_MONTHS = (
    "jan ene gen", "feb fev", "mar mrz mrt maa maer", "apr avr abr", "may mai mag mei",
    "jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov",
    "dec dez dic",
)  # fmt: skip
_TIME = re.compile(r"(?:t|,? +(?:at )?)[0-9]{1,2}:[0-9]{2}.*")
_ORDINAL = re.compile(r"(?<=[0-9])(?:st|nd|rd|th|er)\b")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|^[a-z]+\.?, +")
_PART = re.compile(r"[0-9]+|[a-z]+")
_SHEET_EPOCH = datetime.date(1899, 12, 30)
_CENTURY_TURNS = 69  # as strptime has it


class Written(NamedTuple):
    """What a cell means with the day first and with the month first. None where it is no date."""

    day_first: datetime.date | None
    month_first: datetime.date | None


class DateColumn:
    def __init__(self, cells: list[str], place: Callable[[int], str]) -> None:
        """`place` names the row of a cell."""
        self._cells, self._place = cells, place
        self._written = {cell: _read(cell) for cell in dict.fromkeys(cells)}
        for cell, written in self._written.items():
            if not any(written):
                raise self._refusal(
                    cell, "is not a date" if cell.strip() else "is empty, but a date is needed"
                )

    def settled_order(self) -> Order | None:
        """By a cell that can be read in one way only."""
        for written in self._written.values():
            if not all(written):
                return "day" if written.day_first else "month"
        return None

    def doubtful_cell(self) -> str | None:
        """One whose day and month could be swapped, if no other cell rules that out."""
        doubtful = (cell for cell, each in self._written.items() if each[0] != each[1])
        return None if self.settled_order() else next(doubtful, None)

    def dates(self, order: Order) -> list[datetime.date]:
        meant = {}
        for cell, written in self._written.items():
            if (date := written[order == "month"]) is None:
                raise self._refusal(
                    cell, f"is no date with the {order} first, as the column is read"
                )
            meant[cell] = date
        return [meant[cell] for cell in self._cells]

    def _refusal(self, cell: str, fault: str) -> InputError:
        return InputError(f"{self._place(self._cells.index(cell))}: {quoted(cell)} {fault}")


def _read(cell: str) -> Written:
    """A time of day is dropped."""
    text = _ORDINAL.sub("", _WEEKDAY.sub("", _TIME.sub("", unaccented(plain(cell)))))
    parts = [part for part in _PART.findall(text) if part not in ("de", "of")]
    if re.fullmatch(r"[2-7][0-9]{4}(?:\.[0-9]+)?", text):  # a spreadsheet's serial, from 1954 on
        return Written(*[_SHEET_EPOCH + datetime.timedelta(int(parts[0]))] * 2)
    if re.fullmatch("[0-9]{8}", text):
        is_iso = _date(text[:4], text[4:6], text[6:])
        parts = [text[:4], text[4:6], text[6:]] if is_iso else [text[:2], text[2:4], text[4:]]
    if len(parts) != 3:
        return Written(None, None)
    first, second, third = parts
    if first.isdigit() and len(first) == 4:
        return Written(*[_date(first, second, third)] * 2)
    day_first, month_first = _date(third, second, first), _date(third, first, second)
    if first.isdigit() and second.isdigit():
        return Written(day_first, month_first)
    return Written(*[day_first or month_first] * 2)


def _date(year: str, month: str, day: str) -> datetime.date | None:
    if not (year.isdigit() and len(year) in (2, 4) and day.isdigit() and len(day) <= 2):
        return None
    named = (i for i, names in enumerate(_MONTHS, 1) if month.startswith(tuple(names.split())))
    number = int(month) if month.isdigit() and len(month) <= 2 else next(named, 0)
    whole = int(year) + (0 if len(year) == 4 else 2000 if int(year) < _CENTURY_TURNS else 1900)
    try:
        return datetime.date(whole, number, int(day)) if 1900 <= whole < 2200 else None
    except ValueError:
        return None
