"""Reads JSON and JSON Lines into a table, keeping each number as it is written."""

import json
import re
from itertools import zip_longest
from typing import Any

from sumfit._checks.errors import InputError
from sumfit._tables.table import (
    MAX_ROWS,
    Boolean,
    EmptyText,
    JsonText,
    Note,
    Number,
    Row,
    Table,
    check_size,
    listed,
    quoted,
)

KEY_COLUMN = "(key)"  # holds labels, even where they look like numbers

_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:[\[\]{"]|-?[0-9][-+.0-9eE]*\s*(?:,|\]\s*\Z)|null))')
_NOT_SPACE = re.compile(r"\S")
_EMPTY_TEXT, _TRUE, _FALSE = EmptyText(), Boolean("true"), Boolean("false")
_string = json.JSONEncoder(ensure_ascii=False).encode


def looks_like_json(text: str) -> bool:
    """True of [1, 2], and not of a title such as [2024] Budget."""
    return _START.match(text) is not None


def read_json(text: str, note: Note) -> Table:
    if max(text.count(","), text.count("\n")) > 2 * MAX_ROWS:
        raise InputError(f"the file passes the limit of {2 * MAX_ROWS:,} JSON values or lines")
    try:
        documents = _parse(text)
        return _tabulate(documents[0] if len(documents) == 1 else documents, note)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _parse(text: str) -> list[Any]:
    decoder = json.JSONDecoder(
        parse_int=Number, parse_float=Number, parse_constant=JsonText, object_pairs_hook=_unique
    )
    documents, position = [], 0
    while start := _NOT_SPACE.search(text, position):
        document, position = decoder.raw_decode(text, start.start())
        if text[position : position + 1].strip():
            raise json.JSONDecodeError("Extra data", text, position)
        documents.append(document)
    return documents


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"a JSON object has the key {quoted(key)} twice")
        entries[key] = value
    return entries


def _tabulate(document: Any, note: Note) -> Table:
    if isinstance(document, dict):
        return _from_object(document, note)
    items = document if isinstance(document, list) else [document]
    check_size(len(items), 1)
    if items and all(isinstance(item, dict) for item in items):
        return _from_records(items)
    if items and all(isinstance(item, list) for item in items):
        check_size(len(items), max(map(len, items)))
        return Table([tuple(map(_cell, item)) for item in items])
    return Table([("amount",), *((_cell(item),) for item in items)], keyed=True)


def _from_object(entries: dict[str, Any], note: Note) -> Table:
    nested = {key: value for key, value in entries.items() if _is_nested(value)}
    lists = {key: value for key, value in nested.items() if isinstance(value, list)}
    check_size(len(entries), 1)
    if not nested:
        rows = [(key, _cell(value)) for key, value in entries.items()]
        return Table([(KEY_COLUMN, "amount"), *rows], keyed=True)
    if len(nested) == len(entries) > 1 and not lists:
        first = next(iter(nested.values()))
        if all(key.isdigit() for key in first):  # pandas writes columns, keyed by row number
            keys = dict.fromkeys(key for column in nested.values() for key in column)
            check_size(len(keys), len(nested))
            return _from_columns({name: [*map(nested[name].get, keys)] for name in nested})
        return _from_records([{KEY_COLUMN: key} | value for key, value in nested.items()])
    tables = {key: value for key, value in lists.items() if value and _is_nested(value[0])}
    chosen = tables or lists or nested
    if len(chosen) > 1 and chosen is not lists:
        names = listed([quoted(key) for key in chosen])
        raise InputError(f"the JSON holds several tables ({names}); save one of them by itself")
    if others := [quoted(key) for key in entries if key not in chosen]:
        note(f"left out the JSON under {listed(others)}")
    return _from_columns(lists) if chosen is lists else _tabulate(chosen.popitem()[1], note)


def _is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _from_columns(columns: dict[str, list[Any]]) -> Table:
    check_size(max(map(len, columns.values())), len(columns))
    rows = (tuple(map(_cell, row)) for row in zip_longest(*columns.values()))
    return Table([tuple(columns), *rows], keyed=True)


def _from_records(records: list[dict[str, Any]]) -> Table:
    flat = list(map(_flattened, records))
    names = tuple(dict.fromkeys(name for record in flat for name in record))
    check_size(len(flat), len(names))
    rows: list[Row] = [tuple(map(_cell, map(record.get, names))) for record in flat]
    return Table([names, *rows], keyed=True, records=records)


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    """The entries of inner objects become columns such as "price.net"."""
    if dict not in map(type, record.values()):
        return record
    pairs = []
    for key, value in record.items():
        if isinstance(value, dict):
            pairs += [(f"{key}.{name}", inner) for name, inner in _flattened(value).items()]
        else:
            pairs.append((key, value))
    return _unique(pairs)


def with_cell(record: dict[str, Any], column: str, cell: str) -> dict[str, Any]:
    """A copy of the record with another value for a column such as "price.net"."""
    changed = dict(record)
    for key, value in record.items():
        if not isinstance(value, dict):
            changed[key] = cell if key == column else value
        elif column.startswith(f"{key}."):
            changed[key] = with_cell(value, column[len(key) + 1 :], cell)
    return changed


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value or _EMPTY_TEXT
    if isinstance(value, bool):
        return _TRUE if value else _FALSE
    return "" if value is None else JsonText(_as_written(value))


def _as_written(value: Any) -> str:
    """The json module would put quotes around the numbers, which are held as text."""
    if type(value) is list:
        return f"[{', '.join(map(_as_written, value))}]"
    if type(value) is dict:
        entries = [f"{_string(key)}: {_as_written(item)}" for key, item in value.items()]
        return f"{{{', '.join(entries)}}}"
    return str(value) if isinstance(value, Number | JsonText) else _string(value)
