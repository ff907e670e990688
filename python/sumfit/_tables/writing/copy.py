"""--output: the input's table with one more column, in the format that the path's suffix names."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from sumfit._checks.errors import InputError
from sumfit._tables.formats.workbook import require_openpyxl
from sumfit._tables.items import Items
from sumfit._tables.writing.delimited import write_delimited
from sumfit._tables.writing.marked import Marked
from sumfit._tables.writing.records import write_json
from sumfit._tables.writing.workbook import write_workbook

_OTHER_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".pdf", ".parquet", ".gz", ".zip")


def check_destination(path: str, source: str) -> None:
    """Called before the work, so that none is lost to a slip in the path."""
    try:
        destination = Path(os.path.realpath(path))
        if path == "-" or (os.path.exists(path) and not destination.is_file()):
            raise InputError(f"--output {path} is not an ordinary file")
        if not os.access(destination.parent, os.W_OK) or not destination.parent.is_dir():
            raise InputError(f"--output {path} is not in a folder that can be written to")
        if destination.exists() and _is_input(destination, source):
            raise InputError(f"--output {path} is the input file; choose another name")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    if (suffix := Path(path).suffix.lower()) in _OTHER_SUFFIXES:
        raise InputError(f"--output cannot write {suffix}; use .csv, .tsv, .xlsx, .json or .jsonl")
    if suffix == ".xlsx":
        require_openpyxl()


def _is_input(destination: Path, source: str) -> bool:
    with suppress(OSError):  # a missing input gets its own message
        read = os.fstat(sys.stdin.fileno()) if source == "-" and sys.stdin else os.stat(source)
        return os.path.samestat(read, destination.stat())
    return False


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
    try:
        with _replacing(Path(os.path.realpath(path))) as stream:
            if suffix == ".xlsx":
                write_workbook(stream, marked)
            elif suffix in (".json", ".jsonl", ".ndjson"):
                write_json(stream, marked, one_a_line=suffix != ".json")
            else:
                write_delimited(stream, marked, suffix)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


@contextmanager
def _replacing(destination: Path) -> Iterator[BinaryIO]:
    """Whatever happens, the destination is either as it was or complete."""
    draft = destination.with_name(f".sumfit-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as stream:
            if destination.exists():
                shutil.copymode(destination, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, destination)
    finally:
        draft.unlink(missing_ok=True)
