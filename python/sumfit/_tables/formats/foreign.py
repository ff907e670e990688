"""Refuses by name the formats that are not read, lest some of their figures pass for a table."""

import re

from sumfit._checks.errors import InputError
from sumfit._tables.formats.markup import root_of

_EXPORT = "export the transactions as CSV or xlsx"
_SAVE = "open it in a spreadsheet and save it as .xlsx or CSV"
_BY_SIGNATURE = {
    b"\x1f\x8b": "compressed with gzip; unpack it, or pipe it in",
    b"%PDF-": "a PDF; export its table as CSV",
    b"{\\rtf": "rich text; save it as plain text",
}
# A format is known when all of its patterns are found. They ask for whole lines, and where they do
# not start the file, for no quotation mark before them: a quoted cell may hold anything.
_BY_LINES = (
    (
        f"an OFX or QFX bank statement; {_EXPORT}",
        [r"(?i)\A\s*OFXHEADER *: *\d+(?:\s+DATA *:|\s*<)"],
    ),
    (f"an OFX or QFX bank statement; {_EXPORT}", [r'(?i)\A[^"<]*^ *<OFX>\s*<\w+>']),
    (
        f"a QIF file; {_EXPORT}",
        [r"(?i)\A\s*!(?:Type *:[\w /]+|Account|Option:\w+|Clear:\w+) *$", r"^(?:\^|[DTN].*) *$"],
    ),
    (f"a QIF file; {_EXPORT}", [r"\A\s*D *\d[-\d/.' ]+$", r"^[TU][-+]?[\d.,]+ *$", r"^\^ *$"]),
    (
        f"an MT940 or MT942 bank statement; {_EXPORT}",
        [
            r'\A[^"]*?(?:^|@@|\{4:|\x01):2[05]:',
            r"(?:^|@@):(?:6[02][FM]: ?[CD] ?\d{6}|61:\d{6}(?:\d{4}| {4})?[RE]?[CD])",
        ],
    ),
    (f"a web archive (MHTML), whatever its name; {_SAVE}", [r"(?i)\AMIME-Version: *1\.0 *$"]),
    (f"a SYLK sheet; {_SAVE}", [r"\AID;P", r"^C;(?:[XY]\d+;)+K"]),
)
_CAMT = re.compile(r"""xmlns[:\w]{0,40}\s*=\s*["'][^"']{0,80}camt\.\d{3}|<(?:\w+:)?BkToCstmr""")
_HTML_ROOTS = ("html", "head", "body", "meta", "style", "table")
_HTML = re.compile(
    r"""\s*+<!doctype\ html
    | (?=.*?<t[dh][\s>]) (?:                                    # with cells, it is enough that
        \s*+<(?:html|head|meta|style|table)[\s>]                # a page's tag comes first,
      | \s*+<[a-z!?](?:[^\n,;|\t]*?|[^\n,;|\t]*+\n.*?)<table[\s>]  # or a tag that starts no row,
      | [^"]*?\n\ *+<table(?:\s[^<>]*+)?>\ *+\n                 # or <table> has a line to itself
    )""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)


def refuse_foreign(data: bytes, opening: str) -> None:
    """`opening` is the start of the file as text, with "\\n" for line ends."""
    if what := _foreign_format(data, opening):
        raise InputError(f"the file is {what}")


def _foreign_format(data: bytes, opening: str) -> str | None:
    for signature, what in _BY_SIGNATURE.items():
        if data.startswith(signature):
            return what
    root = root_of(opening)
    if root is not None and root.lower().startswith("testsuite"):  # its logs may hold anything
        return None
    for what, patterns in _BY_LINES:
        if all(re.search(pattern, opening, re.MULTILINE) for pattern in patterns):
            return what
    if root == "Workbook":
        return f"an Excel 2003 XML spreadsheet (SpreadsheetML), whatever its name; {_SAVE}"
    if root == "document" and "opendocument" in opening:
        return f"a flat OpenDocument file; {_SAVE}"
    if (root or "").lower() in _HTML_ROOTS or _HTML.match(opening):
        return f"a web page (HTML), whatever its name; {_SAVE}"
    if root is not None and root.upper() == "OFX":
        return f"an OFX or QFX bank statement; {_EXPORT}"
    if root is not None and _CAMT.search(opening):
        return f"a CAMT (ISO 20022) bank statement; {_EXPORT}"
    return None
