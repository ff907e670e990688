"""Where in a table the amounts and their labels stand."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice, pairwise

from sumfit._cli.reading.cells import GAP, SPACE
from sumfit._cli.reading.header import find_header, is_comment, names_amounts
from sumfit._cli.reading.hints import Hints
from sumfit._cli.reading.notation import is_amount, is_blank, is_unit
from sumfit._cli.reading.records import KEY_COLUMN
from sumfit._cli.reading.table import Row, Table, extent, folded, listed, quoted
from sumfit._cli.reading.totals import is_total_label
from sumfit._errors import InputError

_SAMPLE_CELLS = 200
_LAST_WORD = re.compile(r"(?: [^\W\d]+\.?|[CD][Rr]) *$")


@dataclass(frozen=True)
class Layout:
    header: int | None
    start: int  # the first row of data
    names: list[str]  # one for each column, empty where it has none
    column: int
    label: int | None

    @property
    def column_name(self) -> str:
        return _name(self.names, self.column)


def find_layout(table: Table, hints: Hints) -> Layout:
    header, start = find_header(table, hints.column)
    data = table.rows[start:]
    names = [] if header is None else [name.strip() for name in table.rows[header]]
    _check_widths(table, header, start)
    names += [""] * (max(map(len, data), default=0) - len(names))
    samples = [_sample(data, column) for column in range(len(names))]
    if hints.column is None:
        column = _only_numeric(names, samples, table.separator)
    else:
        column = _named(names, "--column", hints.column)
    if hints.label is None:
        label = _likeliest_label(names, samples, column)
    else:
        label = _named(names, "--label", hints.label)
    return Layout(header, start, names, column, label)


def _name(names: list[str], column: int) -> str:
    return quoted(names[column]) if names[column] else str(column + 1)


def _check_widths(table: Table, header: int | None, start: int) -> None:
    """An unquoted 1,250 is cut in two, and would be read as 1."""
    if table.separator is None:
        return
    lengths = Counter(map(len, table.rows[start:]))
    del lengths[0]
    if not lengths:
        return
    usual = max(lengths, key=lambda length: (lengths[length], -length))
    width = usual if header is None else len(table.rows[header])
    by_spaces = table.separator in (SPACE, GAP)
    if max(lengths) <= width and not (by_spaces and min(lengths) < width):
        return
    for index, row in enumerate(table.rows[start:], start):
        if len(row) == width or is_comment(row):
            continue
        if len(row) < width:  # between spaces, an empty cell leaves no trace
            is_shifted = by_spaces and width > 2 and any(map(is_amount, row))
            is_shifted = is_shifted and not is_total_label(row[0])
        else:
            is_shifted = extent(row) > width or (len(row) > usual and _has_cut_number(row))
        if is_shifted:
            raise InputError(
                f"row {table.number(index)} has {len(row)} cells where {width} are expected; put "
                "quotes around a cell that contains the separator, or pass --separator"
            )


def _has_cut_number(row: Row) -> bool:
    return any(is_amount(left) and is_amount(f"{left},{right}") for left, right in pairwise(row))


def _sample(data: list[Row], column: int) -> list[str]:
    cells = (row[column] for row in data if column < len(row) and not is_comment(row))
    return list(islice((cell for cell in cells if not is_blank(cell)), _SAMPLE_CELLS))


def _is_numeric(sample: list[str]) -> bool:
    return 2 * sum(map(is_amount, sample)) >= len(sample) > 0


def _has_figures(sample: list[str]) -> bool:
    """Numeric but for a word that no amount may carry, as in "50 CR" or "12 crates"."""
    return _is_numeric(sample) or _is_numeric([_LAST_WORD.sub("", cell[:80]) for cell in sample])


def _only_numeric(names: list[str], samples: list[list[str]], separator: str | None) -> int:
    """A column that looks like amounts counts even if unreadable, lest IDs stand in for it."""
    columns = [
        column
        for column, (name, sample) in enumerate(zip(names, samples, strict=True))
        if name != KEY_COLUMN and sample and (_has_figures(sample) or _promises_amounts(name))
    ]
    if not any(names_amounts(names[column]) for column in columns):
        columns = sorted(
            {*columns, *(at for at, name in enumerate(names) if _promises_amounts(name))}
        )
    columns = columns or [at for at, sample in enumerate(samples) if any(map(is_amount, sample))]
    columns = columns or [column for column, sample in enumerate(samples) if sample][-1:]
    if not columns:
        raise InputError("the file has no amounts")
    if len(columns) > 1:
        found = listed([_name(names, column) for column in columns])
        advice = "pick one with --column"
        may_be_cut = separator in (",", SPACE) and len(columns) == len(names) <= 3
        if may_be_cut and not any(map(names_amounts, names)):
            advice += ", or pass --separator none if each line is one number"
        raise InputError(f"the columns {found} could each hold the amounts; {advice}")
    return columns[0]


def _promises_amounts(name: str) -> bool:
    """True under "Amount (EUR)", and not under "Value date"."""
    words = [word for word in re.findall(r"[^\W_]+", name.partition("(")[0]) if not is_unit(word)]
    return bool(words) and all(map(names_amounts, words))


def _named(names: list[str], flag: str, wanted: str) -> int:
    """By exact name, else by folded name, else by position."""
    matches = [column for column, name in enumerate(names) if name == wanted]
    matches = matches or [at for at, name in enumerate(names) if folded(name) == folded(wanted)]
    matches = matches or [column for column in range(len(names)) if str(column + 1) == wanted]
    if len(matches) == 1:
        return matches[0]
    if matches:
        positions = listed([str(column + 1) for column in matches])
        raise InputError(f"{flag} {quoted(wanted)} fits the columns {positions}; give its number")
    known = listed([_name(names, column) for column in range(len(names))]) or "none"
    raise InputError(f"{flag} {quoted(wanted)} is not among the file's columns: {known}")


def _likeliest_label(names: list[str], samples: list[list[str]], amounts: int) -> int | None:
    """The first column of words that tells all rows apart, or most; failing that, any text."""

    def rank(column: int) -> tuple[bool, bool, bool]:
        sample = samples[column]
        has_words = 2 * sum(bool(re.search(r"[^\W\d]", cell)) for cell in sample) > len(sample)
        distinct, rows = len(set(sample)), len(samples[amounts])
        return has_words, 2 * distinct > rows, distinct >= rows

    texts = [
        column
        for column, sample in enumerate(samples)
        if column != amounts and sample and (names[column] == KEY_COLUMN or not _is_numeric(sample))
    ]
    return max(texts, key=rank, default=None)
