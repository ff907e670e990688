"""Writes CSV and TSV in which no text runs as a formula."""

import csv
import io
import re
from typing import BinaryIO

from sumfit._tables.figures.notation import is_amount, is_blank, plain
from sumfit._tables.formats.cells import GAP, SPACE, WHOLE_LINE
from sumfit._tables.table import Duration
from sumfit._tables.writing.marked import Marked

# Inside a cell, "a,-b" and "a,@b" are ordinary. A formula has "=", or calls or links to something.
_FORMULA = r'(?="*(?:=[^\s=]|[-+@][\w.+*/-]{0,80}[(|!]))'


def write_delimited(stream: BinaryIO, marked: Marked, suffix: str) -> None:
    table = marked.table
    is_tsv = suffix in (".tsv", ".tab")
    separator = "\t" if is_tsv else _separator(marked, suffix)
    has_line = table.separator_line and (not is_tsv or table.separator == "\t")
    stray = None if has_line or is_tsv else _stray_formula(separator)
    encoding = "utf-8-sig" if table.bom else "utf-8"
    text = io.TextIOWrapper(stream, encoding, "backslashreplace", newline="")
    if has_line:
        text.write(f"sep={separator}\r\n")
    rows = ([_defused(cell, stray) for cell in row] for row in marked.rows())
    csv.writer(text, delimiter=separator).writerows(rows)
    text.detach()


def _separator(marked: Marked, suffix: str) -> str:
    """The input's own, if a spreadsheet would find it or a sep= line names it."""
    own = marked.table.separator
    if own is not None and own not in (WHOLE_LINE, SPACE, GAP):
        is_usual = own in ",;|" or (own == "\t" and suffix != ".csv")
        if is_usual or (marked.table.separator_line and own not in '"\r\n'):
            return own
    return ";" if marked.decimal_mark == "," else ","


def _stray_formula(separator: str) -> re.Pattern[str]:
    """Left to itself a spreadsheet splits at its locale's "," or ";", and quotes then go unseen."""
    cuts = ";" if separator == "," else ",;\r\n".replace(separator, "")
    return re.compile(f"[{cuts}]{_FORMULA}")


def _defused(cell: str, stray: re.Pattern[str] | None) -> str:
    """An apostrophe keeps a spreadsheet from running text. Negative amounts stay numbers."""
    looks_like_formula = plain(cell).startswith(("=", "+", "-", "@"))
    if looks_like_formula and not (is_amount(cell) or is_blank(cell) or type(cell) is Duration):
        cell = f"'{cell}"
    return stray.sub(r"\g<0>'", cell) if stray and stray.search(cell) else cell
