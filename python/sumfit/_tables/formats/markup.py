"""Tells XML and HTML from text that happens to start with "<", and parses XML safely."""

import re
from xml.parsers import expat

from sumfit._checks.errors import InputError

_ROOT = re.compile(
    r"\s*+(?P<prolog>(?:<\?[^>]*+>\s*+|<!--(?>.*?-->)\s*+|<!(?i:doctype)[^>\[]*+(?:\[(?>.*?\]\s*>)|>)"
    r"\s*+)*+)<(?P<name>[^\W\d][\w.:-]*+)(?P<attributes>\s[^<>]*+|/)?>?",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""\s[\w:.-]+\s*=\s*["']""")
_NEXT_TAG = re.compile(r"\s*<")
_END = re.compile(r"\s*\Z")
_TAG = re.compile(r"<[^<>]*>?")
_SEPARATOR = re.compile(r"[,;|\t]")
_LINE_CHARACTERS = 4096


def root_of(text: str) -> str | None:
    """The first element's name without its prefix, unless the text is a table with tags in it."""
    if (root := _ROOT.match(text)) is None:
        return None
    name, attributes = root["name"], root["attributes"] or ""
    local_name = name.rpartition(":")[2]
    if root["prolog"] or " xmlns" in attributes or _END.match(text, root.end()):
        return local_name
    closing = text.find(f"</{name}>")
    if closing >= 0 and _END.match(text, closing + len(name) + 3):
        return local_name
    # A document that is cut short, or nests its root's name, has more tags where a row has cells.
    has_markup = _ATTRIBUTE.search(attributes) or _NEXT_TAG.match(text, root.end())
    line = text[root.end() : root.end() + _LINE_CHARACTERS].partition("\n")[0]
    loose = _TAG.sub("\0", line).rstrip()
    ends_in_cell = len(line) < _LINE_CHARACTERS and loose[-1:] not in ("", "\0")
    is_row = ends_in_cell or _SEPARATOR.search(loose.lstrip())
    is_report = local_name.lower() in ("testsuite", "testsuites") and "<testcase" in text
    has_end_tags = "</" in text or "/>" in text
    return local_name if has_markup and (is_report or (has_end_tags and not is_row)) else None


def safe_parser(namespaces: bool) -> expat.XMLParserType:
    """Without declarations nothing expands, and expat by itself fetches nothing."""

    def refuse_declarations(name: str, system: object, public: object, has_any: bool) -> None:
        if has_any:
            raise InputError("the XML declares entities or defaults in a DOCTYPE; remove it")

    parser = expat.ParserCreate(namespace_separator=" " if namespaces else None)
    parser.StartDoctypeDeclHandler = refuse_declarations
    parser.buffer_text = True
    return parser
