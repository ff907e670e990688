"""Cuts text into rows and cells at a known separator."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from sumfit._cli.reading.table import MAX_FILE_BYTES, Row, check_size
from sumfit._errors import InputError

WHOLE_LINE = "\0"  # decoded text has none, so it separates nothing
SPACE = " "
GAP = "  "  # two or more spaces, as between aligned columns

_BLOCK_CHARACTERS = 2**18
_SPACE_AFTER_QUOTE = re.compile(r'" +(?=[\n\t;|,])')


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
    try:
        return _collect(records(text, separator, strict=True))
    except csv.Error:
        text = _SPACE_AFTER_QUOTE.sub('"', text)
    try:
        return _collect(records(text, separator, strict=True))
    except csv.Error:
        rows = _collect(records(text, separator, strict=False))
    # Stray quotes are harmless, unless one of them swallows the rows that follow it.
    for number, row in enumerate(rows, 1):
        if any("\n" in cell for cell in row):
            raise InputError(f'row {number} has a quotation mark (") that its line does not close')
    return rows


def _collect(source: Iterator[list[str]]) -> list[Row]:
    rows: list[Row] = []
    widest = 0
    while batch := list(map(tuple, islice(source, 64))):
        rows += batch
        widest = max(widest, *map(len, batch))
        check_size(len(rows), widest)
    return rows
