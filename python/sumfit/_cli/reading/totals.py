"""Finds the rows that only repeat the sum of others."""

import re
from decimal import MAX_PREC, localcontext
from enum import Enum

from sumfit._cli.reading.notation import Value, is_amount
from sumfit._cli.reading.table import Row, filled

_WORD = (
    r"(?:(?:grand|sub|sous)[ -]?)?(?:totals?|totale|totaal|totalt)|sum|suma|summa|somme|somma"
    r"|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt(?:betrag)?|razem|celkem|итого|всего"
    r"|[合総总小][計计]|합계"
)
_STEM = re.compile("tota|sum|somm|gesamt|razem|celkem|итого|всего|計|计|합계")  # a quick first test
_LABEL = re.compile(rf"[\s*]*(?:{_WORD})[\s*:.]*", re.IGNORECASE)
_PHRASE = re.compile(rf"^[\s*]*(?:{_WORD})(?:[\s*:.]|$)|\s(?:{_WORD}):?\s*$", re.IGNORECASE)


class Verdict(Enum):
    """Each value words a note about some rows."""

    SUM = "left out {rows}: a total of other rows; --keep-totals keeps it"
    STALE = "left out {rows}: named a total, though the sum differs; --keep-totals keeps it"
    NAMESAKE = "kept {rows}: named like a total, but not the sum of the rows above"
    COINCIDENCE = "kept {rows}: the sum of the rows above, but not named a total"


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
            if adds_up or (is_alone and position == last > 0):
                verdicts[position] = Verdict.SUM if adds_up else Verdict.STALE
                section, start = 0, position + 1
            elif is_plain or position == last:
                verdicts[position] = Verdict.NAMESAKE
        has_labels = last > 1 and all(len(filled(row)) > 1 for row in rows[-3:-1])
        if has_labels and last not in verdicts and values[last] == above + sum(values[start:last]):
            verdicts[last] = Verdict.SUM if len(filled(rows[last])) == 1 else Verdict.COINCIDENCE
    return verdicts


def _named_like_totals(rows: list[Row]) -> list[int]:
    lines = map(str.lower, map("\n".join, rows))
    suspects = (position for position, line in enumerate(lines) if _STEM.search(line))
    return [position for position in suspects if any(map(_PHRASE.search, rows[position]))]
