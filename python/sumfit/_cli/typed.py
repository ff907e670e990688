"""Reads what is typed after a flag, where that needs no file. Each is a `type` for argparse."""

import argparse
import re
from fractions import Fraction

from sumfit._tables.figures.notation import Value, exact
from sumfit._tables.formats.cells import SPACE, WHOLE_LINE
from sumfit._tables.hints import Condition

_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": SPACE, "none": WHOLE_LINE}


def column_names(text: str) -> tuple[str, str]:
    name, _, other = text.partition("=")
    return name.strip(), (other or name).strip()


def days(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of days")
    return int(text)


def count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def stock(text: str) -> int | None:
    if text.lower() == "any":
        return None
    if not re.fullmatch("[0-9]{1,18}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is neither a whole number nor any")
    return int(text)


def shares(text: str) -> list[Value]:
    number = r" *(?:[0-9]{1,18}(?:/[1-9][0-9]{0,17})?|[0-9]{0,18}\.[0-9]{1,18}) *"
    listed = [each.removesuffix("%") for each in text.split(":")]
    if text.count("%") not in (0, len(listed)) or not all(
        re.fullmatch(number, each) and Fraction(each) for each in listed
    ):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of shares above 0, such as 2:1:1")
    return [exact(Fraction(each)) for each in listed]


def size(text: str) -> int:
    found = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?) *([KMGT]?)(?:I?B)?", text.upper())
    grouped = re.fullmatch(r"[0-9]{1,3}(,[0-9]{3}){1,5}", text)
    if grouped:
        return int(text.replace(",", ""))
    if found is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500M or 4G")
    return int(float(found[1]) * (1 << 10 * ["", "K", "M", "G", "T"].index(found[2])))


def condition(text: str) -> Condition:
    name, equals, wanted = text.partition("=")
    if not equals or not name.removesuffix("!"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither NAME=TEXT nor NAME!=TEXT")
    return Condition(name.removesuffix("!").strip(), wanted, not name.endswith("!"))


def row_ranges(text: str) -> list[range]:
    ranges = []
    for part in text.split(","):
        found = re.fullmatch(r" *([0-9]{1,18}) *(?:- *([0-9]{1,18}) *)?", part)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
            raise argparse.ArgumentTypeError(f"{text!r} is not a list of rows such as 2,10-12")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return ranges


def mark(text: str) -> str:
    if text.lower() not in _MARKS:
        raise argparse.ArgumentTypeError(f"{text!r} is neither . nor ,")
    return _MARKS[text.lower()]


def separator(text: str) -> str:
    meant = _SEPARATORS.get(text.lower(), text)
    if len(meant) != 1 or meant in '"\r\n':
        raise argparse.ArgumentTypeError(f"{text!r} cannot separate cells")
    return meant
