"""Finds the rows that only repeat the sum of others."""

import re
from collections.abc import Iterator
from decimal import MAX_PREC, localcontext
from enum import Enum
from itertools import chain

from sumfit._cli.reading.notation import Value, is_amount
from sumfit._cli.reading.table import Row, filled

_WORD = (
    r"(?:(?:grand|sub|sous)[ -]?)?(?:totals?|totale|totaal|totalt)|sum|suma|summa|somme|somma"
    r"|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt(?:betrag)?|razem|celkem|итого|всего"
    r"|[合総总小][計计]|합계"
)
_STEMS = ("tota", "sum", "somm", "gesamt", "razem", "celkem", "итого", "всего", "計", "计", "합계")
_BLOCK_ROWS = 16
_NO_NAME = re.compile("sub|sous|grand|zwischen", re.IGNORECASE)  # nobody is called Subtotal
_LABEL = re.compile(rf"[\s*]*(?:{_WORD})[\s*:.]*", re.IGNORECASE)
_PHRASE = re.compile(rf"^[\s*]*(?:{_WORD})(?:[\s*:.]|$)|\s(?:{_WORD}):?\s*$", re.IGNORECASE)


class Verdict(Enum):
    """Each value words a note about some rows."""

    SUM = "left out {rows}: a total of other rows; --keep-totals keeps it"
    STALE = "left out {rows}: named a total, though the sum differs; --keep-totals keeps it"
    NAMESAKE = "kept {rows}: named like a total, but not the sum of the rows above"
    COINCIDENCE = "kept {rows}: the sum of the rows above, but not named a total"
    BELOW = "kept {rows}: below the last total"


LEFT_OUT = (Verdict.SUM, Verdict.STALE)


def is_total_label(cell: str) -> bool:
    return _LABEL.fullmatch(cell) is not None


def is_total_line(cell: str) -> bool:
    """As in a plain list that ends with "Total: 55"."""
    label, _, amount = cell.replace(":", " ").strip().partition(" ")
    return is_total_label(label) and is_amount(amount)


def find_totals(rows: list[Row], values: list[Value]) -> dict[int, Verdict]:
    """Name and sum must agree: a customer may be called Total, and 1, 2, 3 is a fair list."""
    last = len(rows) - 1
    verdicts: dict[int, Verdict] = {}
    with localcontext(prec=MAX_PREC):
        above: Value = 0  # the kept rows before `position`
        section: Value = 0  # those of them since the last total
        start = 0
        for position in _named_like_totals(rows):
            more = sum(values[start:position])
            above, section, start = above + more, section + more, position
            is_plain = any(map(is_total_label, rows[position]))
            is_alone = is_plain and len(filled(rows[position])) == 2
            if position == 0:
                adds_up = last > 1 and values[0] == sum(values[1:])
            else:
                adds_up = (is_alone or position > 1) and values[position] in (above, section)
            is_surely_named = position == last > 0 or any(map(_NO_NAME.match, rows[position]))
            if adds_up or (is_alone and is_surely_named):
                verdicts[position] = Verdict.SUM if adds_up else Verdict.STALE
                section, start = 0, position + 1
            elif is_plain or position == last:
                verdicts[position] = Verdict.NAMESAKE
        has_labels = last > 1 and all(len(filled(row)) > 1 for row in rows[-3:-1])
        is_open = last not in verdicts and (has_labels or last > 2)
        if is_open and values[last] == above + sum(values[start:last]):
            is_bare = has_labels and len(filled(rows[last])) == 1
            verdicts[last] = Verdict.SUM if is_bare else Verdict.COINCIDENCE
    if final := max((at for at in verdicts if verdicts[at] in LEFT_OUT), default=0):
        verdicts |= {at: verdicts.get(at, Verdict.BELOW) for at in range(final + 1, last + 1)}
    return verdicts


def _named_like_totals(rows: list[Row]) -> Iterator[int]:
    """A glance at a whole block spares most rows the patterns."""
    for start in range(0, len(rows), _BLOCK_ROWS):
        block = rows[start : start + _BLOCK_ROWS]
        text = "\n".join(chain.from_iterable(block)).lower()
        if any(stem in text for stem in _STEMS):
            for position, row in enumerate(block, start):
                if any(map(_PHRASE.search, row)):
                    yield position
