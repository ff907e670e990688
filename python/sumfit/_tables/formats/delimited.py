"""Finds how text separates its cells. csv.Sniffer would take decimal commas for separators."""

import re
from itertools import pairwise
from typing import NamedTuple

from sumfit._checks.errors import InputError
from sumfit._tables.figures.lookalikes import has_figure, is_figure, spelling_of
from sumfit._tables.figures.notation import has_amount, is_amount
from sumfit._tables.formats.cells import (
    GAP,
    SPACE,
    WHOLE_LINE,
    records,
    split_rows,
    with_own_line_ends,
    without_lone_quotes,
)
from sumfit._tables.formats.listings import read_ls, rejoined
from sumfit._tables.hints import Hints
from sumfit._tables.table import MAX_COLUMNS, MAX_ROWS, Note, Table, check_size, filled, quoted

_USUAL = ("\t", ";", "|", WHOLE_LINE, ",")  # the earlier, the less likely inside a cell
_UNUSUAL = (GAP, SPACE, ":", "~", "^", "=", "\x1f")
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 2**18
_EXCEL_HINT = re.compile(r'"?sep=([^\n"])"? *\n(?=.)', re.IGNORECASE | re.DOTALL)
_TWO_INTEGERS = re.compile(r"-?[0-9]+([, ])(?:0|[1-9][0-9]*)")
_CLOCK = re.compile(r"(?<![\w.])[0-9]+:[0-5][0-9](?![0-9])")
_BRACKETED_LIST = re.compile(r"\s*[\[({]([-+0-9.,;eE\s]+)[\])}]\s*")


def read_delimited(text: str, hints: Hints, note: Note) -> Table:
    raw = text if "\r" in text and '"' in text else None
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n") + "\n"
    check_size(text.count("\n"), 1)
    separator = hints.separator
    if hint := _EXCEL_HINT.match(text):
        text, separator = text[hint.end() :], separator or hint[1]  # Excel gives it no row
    if (listed := _BRACKETED_LIST.fullmatch(text)) and not is_amount(text):
        text = listed[1] + "\n"
    sample = text[:_SAMPLE_CHARACTERS].lstrip().split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    lines = [line for line in sample if line.strip()]
    if separator in (None, SPACE) and (listing := read_ls(text, lines)):
        return listing
    if hints.amounts is None and (cut := _list_separator(lines, separator, hints)):
        joined = text.replace(",\n", "\n").replace("\n", cut)
        items = joined.split(None if cut == SPACE else cut, MAX_ROWS + 1)
        check_size(len(items) - 1, 1)
        if len(lines) > 1:
            note("read the lines as one list; --column reads them as a table")
        return Table([(item.strip(),) for item in filled(items)], WHOLE_LINE)
    separator = separator or _find_separator(lines, hints)
    rows = split_rows(text, separator)
    if separator == SPACE:
        rows = rejoined(rows)
    table = Table(rows, separator, separator_line=hint is not None)
    if len(rows) < text.count("\n"):  # some cell has several lines
        _note_swallowed_rows(table, note)
        if raw is not None and separator != SPACE:
            table.rows = with_own_line_ends(rows, raw, text)
    return table


def _note_swallowed_rows(table: Table, note: Note) -> None:
    """Two stray quotation marks make valid CSV of the rows between them."""
    separator = table.separator or WHOLE_LINE
    for index, row in enumerate(table.rows):
        for cell in row:
            first, has_more, _ = cell.partition("\n")
            cuts = first.split(separator)
            if has_more and 1 < len(cuts) <= len(row) and has_amount(cuts[1:]):
                note(
                    f"a quoted cell in row {table.number(index)} runs over several lines, of which "
                    f"{quoted(first)} looks like a row; if it is one, take out the quotation marks"
                )
                return


def _list_separator(lines: list[str], given: str | None, hints: Hints) -> str | None:
    """What separates a list that is typed on one line, or wrapped over lines of uneven length."""
    if len(lines) == 1 and given is None and is_figure(line := lines[0].strip()):
        is_bare_list = re.fullmatch(r"[-0-9. ]+|[-0-9.]+(,[0-9.]+){2,}", line)
        if hints.decimal is not None or not is_bare_list:
            return None
    spoilt: dict[str, int] = {}
    for cut in [given] if given else [";", "\t", "|", ", ", SPACE, ","]:
        rows = [line.split(None if cut == SPACE else cut, _SAMPLE_LINES) for line in lines]
        if len(rows) > 1:
            *full, last = map(len, rows)
            is_wrapped = cut in (SPACE, ", ", ",") and min(full) > 2 and set(full) != {last}
            if not is_wrapped or all(map(is_figure, lines)):
                continue
        items = [item.strip().rstrip(",") for row in rows for item in filled(row[:_SAMPLE_LINES])]
        if len(items) > 1 and all(map(is_figure, items)) and _is_one_list(items, cut, len(rows)):
            return cut
        if len(rows) == 1 and items and is_amount(items[0]):
            spoilt[cut] = sum(map(is_amount, items))
    # One line of mostly numbers is a list with a bad item, which is then refused by name.
    return max((cut for cut in spoilt if spoilt[cut] > 1), key=spoilt.__getitem__, default=None)


def _is_one_list(items: list[str], cut: str, line_count: int) -> bool:
    """A line such as 10:15,5 is a row, and in 31 1/2 17 3/4 not every space separates."""
    if cut == SPACE:
        pairs = (f"{left} {right}" for left, right in pairwise(items))
        if joined := next(
            (pair for pair in pairs if not is_amount(pair) and spelling_of(pair)), None
        ):
            raise InputError(
                f"{quoted(joined)} could be one amount or two; put commas between the amounts, "
                "or each on a line of its own"
            )
    if all(map(is_amount, items)):
        return True
    return line_count == 1 and (cut != "," or all(map(spelling_of, items)))


class _Fit(NamedTuple):
    separator: str
    numeric_rows: int
    has_header: bool


def _fit(lines: list[str], separator: str) -> _Fit:
    if any(line.count(separator) > MAX_COLUMNS for line in lines):
        return _Fit(separator, 0, False)
    text = without_lone_quotes("\n".join(lines) + "\n", separator, "")
    rows = list(records(text, separator, strict=False))
    if separator == WHOLE_LINE:  # "1",250 has two cells, though it reads as a number unquoted
        rows = [[line.strip(" ").removeprefix('"').removesuffix('"')] for line in lines]
    least = 1 if separator == WHOLE_LINE else 2
    numeric = [index for index, row in enumerate(rows) if len(row) >= least and has_figure(row)]
    has_header = any(
        len(rows[index - 1]) == len(rows[index]) and not has_figure(rows[index - 1])
        for index in numeric
        if index
    )
    return _Fit(separator, len(numeric), has_header)


def _may_cut(lines: list[str], unusual: str) -> bool:
    """Cutting a bad cell such as 1:30 or "R 12" in two would pass a piece of it for the amount."""
    if unusual == ":" and any(map(_CLOCK.search, lines)):
        return False
    is_table = any(all(usual in line for line in lines) for usual in _USUAL)
    return not is_table or any(map(str.isdigit, lines[0]))


def _find_separator(lines: list[str], hints: Hints) -> str:
    """The first separator that leaves an amount in half as many rows as the best one does."""
    lines = [line for line in lines if not line.startswith(("# ", "//"))] or lines
    fits = [_fit(lines, separator) for separator in _USUAL]
    if 2 * max(fit.numeric_rows for fit in fits) < len(lines):
        fits += [_fit(lines, separator) for separator in _UNUSUAL if _may_cut(lines, separator)]
    most = max(fit.numeric_rows for fit in fits)
    if most == 0:
        return next((mark for mark in "\t;|," if lines and mark in lines[-1]), WHOLE_LINE)
    first, *others = (fit for fit in fits if 2 * fit.numeric_rows >= most)
    rival = next((fit for fit in others if fit.has_header and fit.numeric_rows == most), None)
    if first.separator == WHOLE_LINE:
        return _one_column_or_two(lines, rival, hints)
    if rival and rival.separator == "," and not first.has_header:
        raise InputError(
            f"both {first.separator!r} and ',' could separate the columns; "
            "name the right one with --separator"
        )
    return first.separator


def _one_column_or_two(lines: list[str], rival: _Fit | None, hints: Hints) -> str:
    """Lines such as 1,25 or 1 250 are one number each, or two."""
    if hints.decimal == "," and hints.amounts is None:
        return WHOLE_LINE
    if (rival and rival.separator == ",") or lines[0].rstrip().endswith(","):
        return ","
    pairs = [_TWO_INTEGERS.fullmatch(line.strip()) for line in lines]
    if not pairs[0] or not all(pair and pair[1] == pairs[0][1] for pair in pairs):
        return WHOLE_LINE
    if hints.amounts is not None:
        return pairs[0][1]
    if hints.decimal is not None:
        return WHOLE_LINE
    raise InputError(
        f"{quoted(lines[0])} could be one number or two: pass --decimal , or --decimal . to read "
        "one number a line, or " + ("--column 1 or --column 2" if lines[1:] else "--separator ,")
    )
