"""Gets a file's bytes, decodes them, and hands them to the reader of their format."""

import codecs
import re
import sys
from contextlib import nullcontext
from pathlib import PurePath

from sumfit._checks.errors import InputError
from sumfit._tables.formats.delimited import read_delimited
from sumfit._tables.formats.foreign import refuse_foreign
from sumfit._tables.formats.junit import read_junit
from sumfit._tables.formats.markup import root_of
from sumfit._tables.formats.records import looks_like_json, read_json
from sumfit._tables.formats.workbook import is_workbook, read_workbook
from sumfit._tables.hints import Hints
from sumfit._tables.table import MAX_FILE_BYTES, Note, Table

_BOMS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Common letters in UTF-8, which is then damaged, or more accents in a row than a Western word has.
_NOT_WESTERN = re.compile(rb"\xc3[\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]|[\xa1-\xff]{4}")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_XML_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]{0,80}encoding\s*=\s*["']([-\w.]{1,40})["']""")
_CHUNK_BYTES = 2**20
_OPENING_BYTES = 2**16


def load(path: str) -> bytes:
    """The bytes of a file, or of standard input for "-"."""
    name = "standard input" if path == "-" else path
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    chunks: list[bytes] = []
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                chunks.append(chunk)
                if sum(map(len, chunks)) > MAX_FILE_BYTES:
                    raise InputError(f"{name} passes the limit of {MAX_FILE_BYTES >> 20} MiB")
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    return b"".join(chunks)


def read_table(data: bytes, path: str, hints: Hints, note: Note) -> Table:
    """The content tells the format. The path's suffix counts only where it says JSON."""
    if is_workbook(data):
        return read_workbook(data, hints, note)
    refuse_foreign(data, _opening(data))
    if hints.sheet is not None:
        raise InputError("--sheet was given, but the file is not a workbook")
    text, is_bare_utf8 = _decode(data, hints.encoding or _declared_encoding(data), note)
    text = _COLOUR_CODE.sub("", text)
    if not text.strip():
        raise InputError("the file is empty")
    if root := root_of(text):
        table = read_junit(text, root, hints, note)
    elif PurePath(path).suffix.lower() in (".json", ".jsonl", ".ndjson") or looks_like_json(text):
        table = read_json(text, note)
    else:
        table = read_delimited(text, hints, note)
    table.bom = not is_bare_utf8
    return table


def _marked_encoding(data: bytes) -> str | None:
    return next((name for bom, name in _BOMS if data.startswith(bom)), None)


def _opening(data: bytes) -> str:
    """The start of the text, right in its ASCII whatever the code page."""
    encoding = _marked_encoding(data) or _unmarked_encoding(data)
    text = data[:_OPENING_BYTES].decode(encoding, "replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _declared_encoding(data: bytes) -> str | None:
    """What XML says of itself. A declaration in ASCII bytes is wrong if it says UTF-16."""
    if (declared := _XML_ENCODING.match(data)) is None:
        return None
    name = declared[1].decode()
    try:
        is_right = b"<?xml".decode(name, "replace") == "<?xml"
    except (LookupError, UnicodeError):
        raise InputError(f"the XML is in the unknown encoding {name}; pass --encoding") from None
    return codecs.lookup(name).name if is_right else None


def _decode(data: bytes, given: str | None, note: Note) -> tuple[str, bool]:
    """The text, and whether it was UTF-8 without a byte-order mark."""
    marked = _marked_encoding(data)
    encoding = marked or given or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"--encoding {given} is not a known text encoding") from None
    except UnicodeError as error:
        if marked or given or encoding != "utf-8" or _NOT_WESTERN.search(data):
            raise _undecodable(data, encoding, error) from None
        try:
            text = data.decode(encoding := "cp1252")
        except UnicodeError:
            raise _undecodable(data, "UTF-8", error) from None
        note("the file is not UTF-8, and was read as Windows-1252; --encoding names another")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"line {line} has a NUL byte, so the file is damaged, is not text, or needs --encoding"
        )
    return text.lstrip("\ufeff"), marked is None and encoding == "utf-8"


def _unmarked_encoding(data: bytes) -> str:
    """UTF-16 shows in the zero half of its digits, separators and line ends."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _undecodable(data: bytes, encoding: str, error: UnicodeError) -> InputError:
    line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
    return InputError(
        f"line {line} is not valid {encoding.upper()}; name the file's encoding with --encoding, "
        "such as cp1250, cp1251 or gbk"
    )
