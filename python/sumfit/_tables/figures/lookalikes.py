"""Cells that hold an amount without being a plain number.

Times of day, dates and seat numbers look much the same, so these count only in a column that was
asked for, or where no column of plain numbers competes.
"""

import re
from collections.abc import Sequence

from sumfit._tables.figures.measures import MEASURES
from sumfit._tables.figures.measures.durations import LONG_CLOCK, SHORT_CLOCK
from sumfit._tables.figures.measures.lengths import FRACTION, ODD_FRACTION
from sumfit._tables.figures.notation import is_amount, plain
from sumfit._tables.figures.sign_words import split_sign

# How spreadsheets are told to keep a number as text.
_TEXT_TYPED = re.compile(r"""\s*(?:'(.+?)'?|="(.+)")\s*""")
_HAS_DIGIT = re.compile(r"[\d\u00bc-\u00be\u2150-\u215e]")


def untyped(cell: str) -> str:
    """'12.50 and ="12.50" are 12.50."""
    found = _TEXT_TYPED.fullmatch(cell) if len(cell) < 100 else None
    return found[1] or found[2] if found else cell


def spelling_of(cell: str) -> str | None:
    """How a duration, a length or a size is spelt. None if the cell is none of them."""
    text = plain(cell[:100])
    terms = (measure.term(text) for measure in MEASURES)
    return next((term.spelling for term in terms if term and term.spelling), None)


def is_figure(cell: str) -> bool:
    if is_amount(cell):
        return True
    if len(cell) > 100 or not _HAS_DIGIT.search(cell):
        return False
    cell = untyped(cell)
    return is_amount(split_sign(cell)[0]) or spelling_of(cell) is not None


def has_figure(row: Sequence[str]) -> bool:
    return any(map(is_figure, row))


def may_be_moment(cell: str) -> bool:
    """10:15 may be a time of day, and 3/4 a date."""
    return spelling_of(cell) in (SHORT_CLOCK, LONG_CLOCK, FRACTION, ODD_FRACTION)
