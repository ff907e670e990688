"""Where in a table the amounts and their labels stand."""

import re
import shlex
from dataclasses import dataclass, replace
from itertools import islice

from sumfit._checks.errors import InputError
from sumfit._tables.columns.header import find_header, is_comment
from sumfit._tables.columns.widths import check_widths
from sumfit._tables.figures.lookalikes import is_figure
from sumfit._tables.figures.notation import is_amount, is_blank, is_unit
from sumfit._tables.formats.cells import SPACE
from sumfit._tables.formats.records import KEY_COLUMN
from sumfit._tables.hints import Hints
from sumfit._tables.table import Row, Table, Unknown, cell_at, filled, folded, listed, quoted
from sumfit._tables.words import mentions, names_amounts, unaccented

_SAMPLE_CELLS = 200
_LAST_WORD = re.compile(r"(?: [^\W\d]+\.?|[CD][Rr]) *$")


@dataclass(frozen=True)
class Layout:
    header: int | None
    start: int  # the first row of data
    names: list[str]  # one for each column, empty where it has none
    upper_names: Row  # the other row of a header of two
    samples: list[list[str]]  # the first filled cells of each column
    columns: tuple[int, ...] = ()  # of amounts: one, or money out and money in
    debit: int | None = None
    label: int | None = None

    @property
    def column(self) -> int:
        return self.columns[-1]

    @property
    def other_columns(self) -> list[int]:
        return [column for column in range(len(self.names)) if column not in self.columns]

    @property
    def amounts_name(self) -> str:
        names = listed([self.name(column) for column in self.columns])
        return f"column{'s' * (len(self.columns) > 1)} {names}"

    def name(self, column: int) -> str:
        return _name(self.names, column)

    def find(self, flag: str, wanted: str) -> int:
        """By exact name, else by folded name, else by position."""
        every = range(len(self.names))
        matches = (
            [at for at in every if self.names[at] == wanted]
            or [at for at in every if folded(self.names[at]) == folded(wanted)]
            or [at for at in every if str(at + 1) == wanted]
            or [at for at in every if unaccented(self.names[at]) == unaccented(wanted)]
            or [at for at in every if folded(cell_at(self.upper_names, at)) == folded(wanted) != ""]
        )
        if len(matches) == 1:
            return matches[0]
        if matches:
            positions = listed([str(column + 1) for column in matches])
            raise InputError(
                f"{flag} {quoted(wanted)} fits the columns {positions}; give its number"
            )
        known = listed([self.name(column) for column in every]) or "none"
        raise InputError(f"{flag} {quoted(wanted)} is not among the file's columns: {known}")


def find_layout(table: Table, hints: Hints) -> Layout:
    header, start = find_header(table, hints.amounts)
    data = table.rows[start:]
    names = [] if header is None else [name.strip() for name in table.rows[header]]
    check_widths(table, header, start)
    names += [""] * (max(map(len, data), default=0) - len(names))
    samples = [_sample(data, column) for column in range(len(names))]
    layout = Layout(header, start, names, _upper_names(table, header), samples)
    layout = _with_amounts(layout, table, hints)
    if hints.label is not None:
        return replace(layout, label=layout.find("--label", hints.label))
    return replace(layout, label=_likeliest_label(layout))


def sampled_anew(layout: Layout, table: Table, rows: list[int]) -> Layout:
    """Without the words of footers and repeated headers, once those are known."""
    data = [table.rows[index] for index in rows[: 10 * _SAMPLE_CELLS]]
    samples = [_sample(data, at) or old for at, old in enumerate(layout.samples)]
    return replace(layout, samples=samples)


def _upper_names(table: Table, header: int | None) -> Row:
    return table.rows[header - 1] if header and len(filled(table.rows[header - 1])) > 1 else ()


def _with_amounts(layout: Layout, table: Table, hints: Hints) -> Layout:
    if hints.column is not None:
        return replace(layout, columns=(layout.find("--column", hints.column),))
    named = (("--debit", hints.debit), ("--credit", hints.credit))
    sides = tuple(layout.find(flag, name) for flag, name in named if name is not None)
    if len(set(sides)) < len(sides):
        raise InputError(
            "--debit and --credit name the same column; --sign names a column of signs"
        )
    if sides:
        return replace(layout, columns=sides, debit=None if hints.debit is None else sides[0])
    others = (
        ("--counts", hints.counts),
        ("--group-by", hints.group_by),
        ("--key", hints.key),
        ("--date", hints.date),
        ("--sign", hints.sign),
    )
    taken = {layout.find(flag, name) for flag, name in others if name is not None}
    samples = [[] if column in taken else sample for column, sample in enumerate(layout.samples)]
    column = _only_numeric(layout.names, samples, table.separator)
    if (
        layout.header is not None
        and type(name := cell_at(table.rows[layout.header], column)) is Unknown
    ):
        raise InputError(
            f"row {layout.header + 1}, column {column + 1}: {quoted(name)} is not a number"
        )
    return replace(layout, columns=(column,))


def debit_and_credit_flags(names: list[str], columns: list[int]) -> str | None:
    """The flags that read two of the columns as money out and money in, if they are named so."""
    out = [at for at in columns if mentions(names[at], "out") and not mentions(names[at], "in")]
    into = [at for at in columns if mentions(names[at], "in") and not mentions(names[at], "out")]
    if len(out) == len(into) == 1:
        return f"--debit {shlex.quote(names[out[0]])} --credit {shlex.quote(names[into[0]])}"
    return None


def _name(names: list[str], column: int) -> str:
    return quoted(names[column]) if names[column] else str(column + 1)


def _sample(data: list[Row], column: int) -> list[str]:
    cells = (row[column] for row in data if column < len(row) and not is_comment(row))
    return list(islice((cell for cell in cells if not is_blank(cell)), _SAMPLE_CELLS))


def is_numeric(sample: list[str]) -> bool:
    return 2 * sum(map(is_amount, sample)) >= len(sample) > 0


def _is_mostly_unknown(sample: list[str]) -> bool:
    return 2 * sum(type(cell) is Unknown for cell in sample) >= len(sample) > 0


def _has_figures(sample: list[str]) -> bool:
    """Numeric but for a word that no amount may carry, as in "50 CR" or "12 crates"."""
    return is_numeric(sample) or is_numeric([_LAST_WORD.sub("", cell[:80]) for cell in sample])


def _only_numeric(names: list[str], samples: list[list[str]], separator: str | None) -> int:
    """A column that looks like amounts counts even if unreadable, lest IDs stand in for it."""
    columns = [
        column
        for column, (name, sample) in enumerate(zip(names, samples, strict=True))
        if name != KEY_COLUMN and sample and (_has_figures(sample) or _promises_amounts(name))
    ]
    if not any(names_amounts(names[column]) for column in columns):
        promising = (at for at, name in enumerate(names) if _promises_amounts(name))
        spoilt = (at for at, sample in enumerate(samples) if _is_mostly_unknown(sample))
        columns = sorted({*columns, *promising, *spoilt})
    columns = columns or _with_other_figures(names, samples)
    columns = columns or [at for at, sample in enumerate(samples) if any(map(is_amount, sample))]
    columns = columns or [column for column, sample in enumerate(samples) if sample][-1:]
    if not columns:
        raise InputError("the file has no amounts")
    if len(columns) > 1:
        found = listed([_name(names, column) for column in columns])
        advice = "pick one with --column"
        if flags := debit_and_credit_flags(names, columns):
            advice += f", or read money out and money in with {flags}"
        may_be_cut = separator in (",", SPACE) and len(columns) == len(names) <= 3
        if may_be_cut and not any(map(names_amounts, names)):
            advice += ", or pass --separator none if each line is one number"
        raise InputError(f"the columns {found} could each hold the amounts; {advice}")
    return columns[0]


def _with_other_figures(names: list[str], samples: list[list[str]]) -> list[int]:
    """Durations, lengths and the like. A column with a good share of plain numbers is a rival."""
    columns = [
        column
        for column, sample in enumerate(samples)
        if names[column] != KEY_COLUMN and 2 * sum(map(is_figure, sample)) >= len(sample) > 0
    ]
    rivals = [at for at, cells in enumerate(samples) if 3 * sum(map(is_amount, cells)) > len(cells)]
    return sorted({*columns, *rivals}) if columns else []


def _promises_amounts(name: str) -> bool:
    """True under "Amount (EUR)", and not under "Value date"."""
    words = [word for word in re.findall(r"[^\W_]+", name.partition("(")[0]) if not is_unit(word)]
    return bool(words) and all(map(names_amounts, words))


def _likeliest_label(layout: Layout) -> int | None:
    """The first column of words that tells all rows apart, or most; failing that, any text."""
    names, samples = layout.names, layout.samples
    rows = min(sum(len(samples[column]) for column in layout.columns), _SAMPLE_CELLS)

    def rank(column: int) -> tuple[bool, bool, bool]:
        sample = samples[column]
        has_words = 2 * sum(bool(re.search(r"[^\W\d]", cell)) for cell in sample) > len(sample)
        distinct = len(set(sample))
        return has_words, 2 * distinct > rows, distinct >= rows

    texts = [
        column
        for column, sample in enumerate(samples)
        if column not in layout.columns
        and sample
        and (names[column] == KEY_COLUMN or not is_numeric(sample))
    ]
    return max(texts, key=rank, default=None)
