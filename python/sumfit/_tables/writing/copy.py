"""--output: the input's table with one more column, in the format that the path's suffix names."""

from pathlib import Path

from sumfit._checks.errors import InputError
from sumfit._tables.formats.workbook import require_openpyxl
from sumfit._tables.items import Items
from sumfit._tables.writing.delimited import write_delimited
from sumfit._tables.writing.destination import check_path, replacing
from sumfit._tables.writing.marked import Marked
from sumfit._tables.writing.records import write_json
from sumfit._tables.writing.workbook import write_workbook

_OTHER_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".pdf", ".parquet", ".gz", ".zip")


def check_destination(path: str, source: str) -> None:
    """Called before the work, so that none is lost to a slip in the path."""
    check_path("--output", path, source)
    if (suffix := Path(path).suffix.lower()) in _OTHER_SUFFIXES:
        raise InputError(f"--output cannot write {suffix}; use .csv, .tsv, .xlsx, .json or .jsonl")
    if suffix == ".xlsx":
        require_openpyxl()


def write_copy(path: str, items: Items, name: str, marks: list[int | str]) -> None:
    marked = Marked(
        table=items.table,
        header=items.layout.header,
        start=items.layout.start,
        names=items.layout.names,
        decimal_mark=items.style.mark,
        numbers={at: dict(zip(rows, values, strict=True)) for at, rows, values in items.written},
        name=name,
        marks=dict(zip(items.rows, marks, strict=True)),
    )
    suffix = Path(path).suffix.lower()
    with replacing(path) as stream:
        if suffix == ".xlsx":
            write_workbook(stream, marked)
        elif suffix in (".json", ".jsonl", ".ndjson"):
            write_json(stream, marked, one_a_line=suffix != ".json")
        else:
            write_delimited(stream, marked, suffix)
