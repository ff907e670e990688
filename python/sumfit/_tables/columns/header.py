"""Tells titles and the header from the rows of data."""

import re
from collections import Counter
from itertools import islice

from sumfit._tables.figures.lookalikes import has_figure, is_figure
from sumfit._tables.figures.measures import MEASURES
from sumfit._tables.figures.notation import has_amount, is_amount, is_unit
from sumfit._tables.table import Row, Table, cell_at, extent, filled, folded
from sumfit._tables.words import mentions, names_amounts, words_of

_SAMPLE_ROWS = 200
_BROKEN_AMOUNT = re.compile(
    r"[-+(]?[^\w\s]?[-+]?[0-9][0-9.,'/: -]*\w{0,3}[0-9.,)]*|[-+]?(nan|inf|infinity)|n/?a|null|none"
    r"|#[a-z/0]+[!?]|#n/a|=.+",
    re.IGNORECASE,
)


def _is_heading(cell: str) -> bool:
    """Whether its words are among those that stand over numbers."""
    if any(map(str.isdigit, cell)):
        return False
    is_a_unit = any(
        len(word) > 1 and word != "in" and _is_any_unit(word) for word in words_of(cell)
    )
    return (
        is_a_unit
        or names_amounts(cell)
        or mentions(cell, "heading", "hours", "quantity", "out", "in")
    )


def _is_any_unit(word: str) -> bool:
    return is_unit(word) or any(measure.factor(word) for measure in MEASURES)


def is_broken_amount(cell: str) -> bool:
    """A damaged amount, or the trace of a missing one, is a bad cell and never a column's name."""
    cell = cell.strip()
    if len(cell) > 40 or names_amounts(cell):
        return False
    ends = cell.partition(" ")[0], cell.rpartition(" ")[2]  # "5 each", "about 1250"
    has_number = any(is_amount(word) and not is_year(word) for word in ends)
    return has_number or _BROKEN_AMOUNT.fullmatch(cell) is not None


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
    if named is None:
        return header, start
    if header == named + 1 and _is_lower_header(rows, header, rows[min(start, len(rows) - 1)]):
        return header, start
    return named, named + 1


def _has_name(row: Row, name: str) -> bool:
    return folded(name) in map(folded, row)


def _by_shape(rows: list[Row], sample: list[int]) -> tuple[int | None, int]:
    """The header stands above the first row that has an amount and the table's usual width."""
    numeric = _numeric(rows, sample)
    if not numeric:
        return (sample[0], sample[0] + 1) if sample else (None, 0)
    extents = Counter(extent(rows[at]) for at in numeric)
    usual = max(extents, key=lambda width: (extents[width], width))
    first = next(at for at in numeric if extent(rows[at]) >= usual)
    texts = [at for at in sample if at not in numeric and _may_be_header(rows[at], usual)]
    header = max((at for at in texts if at < first), key=lambda at: _rank(rows, at), default=None)
    if header is None or not any(map(names_amounts, rows[header])):
        # An export's details can be as wide as its table. An empty row then sets them apart.
        for at in texts:
            is_set_apart = first < at < numeric[-1] and not filled(rows[at - 1])
            if is_set_apart and extent(rows[at]) >= usual and any(map(names_amounts, rows[at])):
                return at, at + 1
    if header is not None:
        while header + 1 in texts and _is_lower_header(rows, header + 1, rows[first]):
            header += 1
        return header, header + 1
    return None, next(at for at in sample if at == numeric[0] or _is_broken(rows[at]))


def _numeric(rows: list[Row], sample: list[int]) -> list[int]:
    """A title may have a time in it, so such figures count only where they are the rule."""
    lines = [at for at in sample if not is_comment(rows[at])]
    plain = [at for at in lines if has_amount(rows[at])]
    figured = [at for at in lines if at in plain or has_figure(rows[at])]
    is_bare = [
        any(is_amount(cell) and cell.strip()[-1].isdigit() for cell in rows[at]) for at in plain
    ]
    return figured if 2 * sum(is_bare) <= len(figured) else plain


def _is_lower_header(rows: list[Row], at: int, data: Row) -> bool:
    """The second row of a header names the numbers, where a row with a bad cell would not."""
    row = rows[at]
    over_numbers = [cell_at(row, column) for column, cell in enumerate(data) if is_figure(cell)]
    is_as_full = len(filled(row)) >= len(filled(rows[at - 1]))
    return is_as_full and not is_subheader(row) and any(map(_is_heading, over_numbers))


def _is_broken(row: Row) -> bool:
    cells = filled(row)
    return len(cells) <= 2 and (is_broken_amount(cells[-1]) or is_figure(cells[-1]))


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
    return not is_comment(row), len(set(filled(row))), any(map(names_amounts, row)), last_gap
