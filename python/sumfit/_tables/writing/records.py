"""Writes JSON and JSON Lines."""

from collections.abc import Iterator
from typing import Any, BinaryIO

from sumfit._checks.errors import InputError
from sumfit._tables.formats.records import with_cell
from sumfit._tables.table import EmptyText, extent, folded
from sumfit._tables.writing.exact_json import to_json
from sumfit._tables.writing.marked import Marked, unused


def write_json(stream: BinaryIO, marked: Marked, one_a_line: bool) -> None:
    originals = marked.table.records
    records = _from_rows(marked) if originals is None else _from_records(marked, originals)
    try:
        lines = list(map(to_json, records))
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be copied; write CSV") from None
    text = "\n".join(lines) if one_a_line else "[\n" + ",\n".join(lines) + "\n]"
    stream.write(f"{text}\n".encode())


def _from_records(marked: Marked, records: list[dict[str, Any]]) -> Iterator[object]:
    """Objects come back in their own shape, which the table has flattened."""
    columns = marked.table.rows[0]
    for index, record in enumerate(records, 1):
        for column, number in marked.numbers_in(index):
            record = with_cell(record, columns[column], number)
        added = zip(marked.new_names, marked.added(index), strict=True)
        yield record | {name: mark or None for name, mark in added}


def _from_rows(marked: Marked) -> Iterator[object]:
    """Objects under a header, else arrays."""
    keys: list[str] = []
    for index, row in enumerate(marked.rows()):
        if index == marked.header:
            taken: set[str] = set()
            for name in row:
                keys.append(unused(name.strip() or "column", taken))
                taken.add(folded(keys[-1]))
        elif index >= marked.start and extent(row):
            for column, number in marked.numbers_in(index):
                row[column] = number
            cells = [cell if cell or type(cell) is EmptyText else None for cell in row]
            yield dict(zip(keys, cells, strict=True)) if keys else cells
