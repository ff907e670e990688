"""Tells titles and the header from the rows of data."""

import re
from collections import Counter
from itertools import islice

from sumfit._cli.reading.notation import has_amount, is_amount, is_unit
from sumfit._cli.reading.table import Row, Table, extent, filled, folded

_SAMPLE_ROWS = 200
_AMOUNT_NAME = re.compile(
    r"\b(amount|amt|value|price|cost|weight|size|length|duration|betrag|wert|preis|umsatz"
    r"|montant|importe|importo|valor|bedrag|kwota)s?\b|金额|金額|сумма",
    re.IGNORECASE,
)
_BROKEN_AMOUNT = re.compile(
    r"[-+(]?[^\w\s]?[-+]?[0-9][0-9.,'/: -]*\w{0,3}[0-9.,)]*|[-+]?(nan|inf|infinity)|n/?a|null|none"
    r"|#[a-z/0]+[!?]|#n/a|=.+",
    re.IGNORECASE,
)


def names_amounts(name: str) -> bool:
    return _AMOUNT_NAME.search(name.replace("_", " ")) is not None


def is_broken_amount(cell: str) -> bool:
    """A damaged amount, or the trace of a missing one, is a bad cell and never a column's name."""
    cell = cell.strip()
    if len(cell) > 40 or names_amounts(cell):
        return False
    ends = cell.partition(" ")[0], cell.rpartition(" ")[2]  # "5 each", "about 1250"
    has_figure = any(is_amount(word) and not is_year(word) for word in ends)
    return has_figure or _BROKEN_AMOUNT.fullmatch(cell) is not None


def is_year(cell: str) -> bool:
    return re.fullmatch(r"\s*(19|20)[0-9]{2}\s*", cell) is not None


def is_comment(row: Row) -> bool:
    """Not every # starts one: #101 is an invoice, and #N/A a bad cell."""
    first = row[0].lstrip() if row else ""
    if first.startswith(("# ", "// ", "```")):
        return True
    return bool(re.match(r"#[a-z]|#[A-Z][a-z]|#+$", first)) and not has_amount(row)


def is_subheader(row: Row) -> bool:
    """A rule, or a row of units, under the header."""
    cells = [cell.strip() for cell in filled(row)]
    if all(re.fullmatch(r"[-=:+ ]{2,}", cell) for cell in cells):
        return True
    return all(is_unit(cell) or re.fullmatch(r"[(\[]\D*[)\]]|units?|-", cell) for cell in cells)


def find_header(table: Table, wanted: str | None) -> tuple[int | None, int]:
    """The index of the header, if there is one, and that of the first row of data."""
    if table.keyed:
        return 0, 1
    rows = table.rows
    sample = list(islice((at for at, row in enumerate(rows) if filled(row)), _SAMPLE_ROWS))
    header, start = _by_shape(rows, sample)
    if wanted is None or (header is not None and _has_name(rows[header], wanted)):
        return header, start
    if wanted.isdecimal() and len(wanted) < 4:  # a position, unlike the year over a column
        return header, start
    named = next((at for at in sample if _has_name(rows[at], wanted)), None)
    return (header, start) if named is None else (named, named + 1)


def _has_name(row: Row, name: str) -> bool:
    return folded(name) in map(folded, row)


def _by_shape(rows: list[Row], sample: list[int]) -> tuple[int | None, int]:
    """The header stands above the first row that has an amount and the table's usual width."""
    numeric = [at for at in sample if has_amount(rows[at]) and not is_comment(rows[at])]
    if not numeric:
        return (sample[0], sample[0] + 1) if sample else (None, 0)
    extents = Counter(extent(rows[at]) for at in numeric)
    usual = max(extents, key=lambda width: (extents[width], width))
    first = next(at for at in numeric if extent(rows[at]) >= usual)
    texts = [at for at in sample if _may_be_header(rows[at], usual)]
    header = max((at for at in texts if at < first), key=lambda at: _rank(rows, at), default=None)
    if header is None or not any(map(names_amounts, rows[header])):
        # An export's details can be as wide as its table. An empty row then sets them apart.
        for at in texts:
            is_set_apart = first < at < numeric[-1] and not filled(rows[at - 1])
            if is_set_apart and extent(rows[at]) >= usual and any(map(names_amounts, rows[at])):
                return at, at + 1
    if header is not None:
        return header, header + 1
    return None, next(at for at in sample if at == numeric[0] or _is_broken(rows[at]))


def _is_broken(row: Row) -> bool:
    cells = filled(row)
    return len(cells) <= 2 and is_broken_amount(cells[-1])


def _may_be_header(row: Row, usual_width: int) -> bool:
    if has_amount(row) or _is_broken(row):
        return False
    if is_comment(row):
        return len(filled(row)) == usual_width > 1
    return len(filled(row)) > 1 or extent(row) >= usual_width


def _rank(rows: list[Row], at: int) -> tuple[bool, int, bool, int]:
    """Of equals the first wins, so that a bad cell below it is reported and not passed over."""
    row = rows[at]
    last_gap = next((above for above in range(at, -1, -1) if not filled(rows[above])), -1)
    return not is_comment(row), len(filled(row)), any(map(names_amounts, row)), last_gap
