"""Cuts text into rows and cells at a known separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from sumfit._checks.errors import InputError
from sumfit._tables.figures.lookalikes import is_figure
from sumfit._tables.table import MAX_FILE_BYTES, Row, check_size

WHOLE_LINE = "\0"  # decoded text has none, so it separates nothing
SPACE = " "
GAP = "  "  # two or more spaces, as between aligned columns

_BLOCK_CHARACTERS = 2**18
_SPACE_AFTER_QUOTE = re.compile(r'" +(?=[\n\t;|,])')
_DITTO_CELL = "\0"
_STRAY_END = re.compile(r'^[^"]*[^"0-9]"$')
_LINE_END = re.compile(r"\r\n?|\n")


def records(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    csv.field_size_limit(MAX_FILE_BYTES)
    if separator == SPACE:
        text = text.replace("\t", " ")
    lines: Iterator[str] = chain.from_iterable(_blocks(text, separator))
    if separator == GAP:
        return (re.split(r" {2,}", line.strip()) for line in lines)
    if separator == SPACE:
        lines = (line.strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _blocks(text: str, separator: str) -> Iterator[io.StringIO]:
    """Whole lines, a few at a time. One of far too many cells is refused before they are built."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        if (cuts := text.count(separator, start, end)) > 2 * _BLOCK_CHARACTERS:
            check_size(1, cuts)
        yield io.StringIO(text[start:end])
        start = end


def split_rows(text: str, separator: str) -> list[Row]:
    if (hidden := without_lone_quotes(text, separator, _DITTO_CELL)) != text:
        rows = _with_ditto_marks(hidden, text, separator)
        if rows is not None:
            return rows
    with suppress(csv.Error):
        return _collect(records(text, separator, strict=True))
    text = _SPACE_AFTER_QUOTE.sub('"', text)
    with suppress(csv.Error):
        return _collect(records(text, separator, strict=True))
    rows = _collect(records(_with_spoilt_numbers_quoted(text, separator), separator, strict=False))
    # Stray quotes are harmless, unless one of them swallows the rows that follow it.
    for number, row in enumerate(rows, 1):
        if any("\n" in cell for cell in row):
            raise InputError(f'row {number} has a quotation mark (") that its line does not close')
    return rows


def _with_spoilt_numbers_quoted(text: str, separator: str) -> str:
    """The csv module would read "12"34 as 1234. Kept as it is written, it is no number."""
    cut = re.escape(separator)
    spoilt = rf'(?<![^{cut}\n]) *("[^"\n]*"[^{cut}\n]+)'

    def kept(found: re.Match[str]) -> str:
        cell = found[1]
        return (
            '"' + cell.replace('"', '""') + '"' if is_figure(cell.replace('"', "", 2)) else found[0]
        )

    return re.sub(spoilt, kept, text)


def without_lone_quotes(text: str, separator: str, stand_in: str) -> str:
    """A quotation mark that is all of a cell may be a ditto mark."""
    ends = (separator, "\n")
    if separator in (WHOLE_LINE, GAP) or '"' not in text:
        return text
    if not any(f'{left}"{right}' in text for left in (*ends, " ") for right in ends):
        return text
    cut = re.escape(separator)
    return re.sub(rf'(?<![^{cut}\n]) ?"(?=[{cut}\n])', stand_in, text)


def _with_ditto_marks(hidden: str, text: str, separator: str) -> list[Row] | None:
    """The rows, if they come out at least as regular as with the lone quotes taken for quoting."""
    try:
        rows = _collect(records(hidden, separator, strict=True))
    except csv.Error:
        return None
    with suppress(csv.Error):
        quoted = _collect(records(text, separator, strict=True))
        has_stray = any(_STRAY_END.search(cell) for row in rows for cell in row if '"' in cell)
        if has_stray or len(rows) < len(quoted) or _irregular(rows) > _irregular(quoted):
            return None
    return [tuple(cell.replace(_DITTO_CELL, '"') for cell in row) for row in rows]


def _irregular(rows: list[Row]) -> int:
    widths = Counter(len(row) for row in rows if row)
    return widths.total() - max(widths.values(), default=0)


def with_own_line_ends(rows: list[Row], raw: str, text: str) -> list[Row]:
    """`text` is `raw` with a line feed for each line end. Those inside cells are put back."""
    ends = _LINE_END.findall(raw)
    # `text` may have lost a first line, and gained a last line end.
    remaining = iter(ends[len(ends) + (raw[-1] not in "\r\n") - text.count("\n") :])
    restored: list[Row] = []
    for row in rows:
        if any("\n" in cell for cell in row):
            row = tuple(re.sub("\n", lambda _: next(remaining, "\n"), cell) for cell in row)
        restored.append(row)
        next(remaining, None)
    return restored


def _collect(source: Iterator[list[str]]) -> list[Row]:
    rows: list[Row] = []
    widest = 0
    while batch := list(map(tuple, islice(source, 64))):
        rows += batch
        widest = max(widest, *map(len, batch))
        check_size(len(rows), widest)
    return rows
