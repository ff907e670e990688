"""--output: the input's table with one more column, in the format that the path's suffix names."""

from pathlib import Path
from typing import BinaryIO

from sumfit._checks.errors import InputError
from sumfit._tables.formats.workbook import require_openpyxl
from sumfit._tables.items import Items
from sumfit._tables.writing.delimited import write_delimited
from sumfit._tables.writing.destination import check_path, replacing
from sumfit._tables.writing.marked import Marked
from sumfit._tables.writing.records import write_json
from sumfit._tables.writing.workbook import write_workbook

Columns = list[tuple[str, list[int | str]]]  # each with its name, and a cell for each amount

_OTHER_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".pdf", ".parquet", ".gz", ".zip")


def check_destination(path: str, source: str) -> None:
    """Called before the work, so that none is lost to a slip in the path."""
    check_path("--output", path, source)
    if (suffix := Path(path).suffix.lower()) in _OTHER_SUFFIXES:
        raise InputError(f"--output cannot write {suffix}; use .csv, .tsv, .xlsx, .json or .jsonl")
    if suffix == ".xlsx":
        require_openpyxl()


def targets_path(path: str) -> str:
    """Where the second table goes. A workbook holds both."""
    own = Path(path)
    return path if own.suffix.lower() == ".xlsx" else str(own.with_stem(f"{own.stem}-targets"))


def write_copy(path: str, items: Items, name: str, marks: list[int | str]) -> None:
    with replacing(path) as stream:
        _write(stream, path, _marked(items, [(name, marks)]))


def write_copies(path: str, tables: tuple[Items, Items], marks: tuple[Columns, Columns]) -> None:
    """Of the amounts and of the targets. Neither file is replaced unless both are complete."""
    amounts, targets = map(_marked, tables, marks)
    with replacing(path) as stream:
        if targets_path(path) == path:
            write_workbook(stream, {"Amounts": amounts, "Targets": targets})
            return
        _write(stream, path, amounts)
        stream.flush()
        with replacing(targets_path(path)) as second:
            _write(second, path, targets)


def _marked(items: Items, columns: Columns) -> Marked:
    return Marked(
        table=items.table,
        header=items.layout.header,
        start=items.layout.start,
        names=items.layout.names,
        decimal_mark=items.style.mark,
        numbers={at: dict(zip(rows, values, strict=True)) for at, rows, values in items.written},
        marks={name: dict(zip(items.rows, marks, strict=True)) for name, marks in columns},
    )


def _write(stream: BinaryIO, path: str, marked: Marked) -> None:
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        write_workbook(stream, {"Sheet": marked})
    elif suffix in (".json", ".jsonl", ".ndjson"):
        write_json(stream, marked, one_a_line=suffix != ".json")
    else:
        write_delimited(stream, marked, suffix)
