"""The commands and their flags."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import fields
from importlib.metadata import PackageNotFoundError, version

from sumfit._tables.formats.cells import SPACE, WHOLE_LINE
from sumfit._tables.hints import Condition, Hints

_SIGNED_FLAGS = ("--target", "--tolerance", "--eps", "--time-limit", "--negative")
_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": SPACE, "none": WHOLE_LINE}
_CLASHES = {
    "debit": ("column", "sign", "negative", "unsigned"),
    "credit": ("column", "sign", "negative", "unsigned"),
    "unsigned": ("sign", "negative"),
    "counts": ("repeat",),
}
_EPILOG = "exit status: 0 answered, 1 proven no match, 2 bad input, 3 ended by a limit"


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    options = parser.parse_args(_with_signs_attached(argv))
    *earlier, options.column = options.column or [None]
    options.earlier_columns = tuple(earlier)
    options.negative, options.where = tuple(options.negative), tuple(options.where)
    options.skip_rows = tuple(options.skip_rows)
    for one, others in _CLASHES.items():
        for other in others:
            if all(getattr(options, flag, None) not in (None, (), False) for flag in (one, other)):
                parser.error(f"argument --{one}: not allowed with argument --{other}")
    return options


def hints_from(options: argparse.Namespace) -> Hints:
    return Hints(**{field.name: getattr(options, field.name) for field in fields(Hints)})


def _with_signs_attached(argv: Sequence[str]) -> list[str]:
    """argparse takes -1,250.40 and -$5 for flags, unless they follow an equals sign."""
    words: list[str] = []
    for word in argv:
        if words and words[-1] in _SIGNED_FLAGS and re.match("-[^-]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sumfit",
        description="Pick numbers that add up to a target, with a proof of how good the pick is.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"sumfit {_version()}")
    parser.set_defaults(counts=None)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name, help=purpose, description=purpose, epilog=_EPILOG, allow_abbrev=False
        )
        added.add_argument(
            "file",
            metavar="FILE",
            help="a list, table, workbook, JSON or JUnit file; - for standard input",
        )
        if name != "partition":
            added.add_argument("--target", required=True, metavar="T", help="the sum to aim at")
        return added

    match = command("match", "find rows that add up to the target, or prove that none do")
    _add_match_flags(match)
    subset_sum = command("subset-sum", "pick the rows whose sum comes closest to the target")
    unbounded = command("unbounded", "as subset-sum, using each row any number of times")
    partition = command("partition", "split the rows into parts with sums as even as possible")
    partition.add_argument("--parts", type=_count, default=2, metavar="K", help="default: 2")
    partition.add_argument(
        "--equal-sizes", action="store_true", help="numbers of rows differ by at most one"
    )
    for each in (subset_sum, unbounded):
        each.add_argument(
            "--side",
            choices=("below", "above", "nearest"),
            default="below",
            help="where the sum may lie (default: below)",
        )
        each.add_argument(
            "--overshoot", action="store_true", help="allow up to (1 + eps) times the target"
        )
    for each in (match, subset_sum):
        each.add_argument("--counts", metavar="NAME", help="the column with each row's stock")
    for each in (subset_sum, unbounded, partition):
        _add_optimiser_flags(each)
    for each in (match, subset_sum, unbounded, partition):
        _add_common_flags(each)
    return parser


def _add_match_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--tolerance", default="0", metavar="X", help="accept sums within X of the target")
    add("--min-items", type=_count, default=1, metavar="K", help="use at least K rows")
    add("--max-items", type=_count, metavar="K", help="use at most K rows, fewest first")
    add("--repeat", action="store_true", help="let a row be used more than once")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--limit", type=_count, metavar="N", help="stop at N matches (default: 1)")
    add("--all", action="store_true", help="list every match")


def _add_optimiser_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--eps",
        type=float,
        metavar="E",
        help="the relative gap to accept; 0 is exact (default: exact if quick, else 1e-6)",
    )
    add("--method", default="auto", help="the engine (default: auto)")


def _add_common_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="stop solving after S seconds"
    )
    parser.add_argument("--memory-limit", type=_size, metavar="BYTES", help="such as 500M or 4G")
    add = parser.add_argument_group("reading").add_argument
    add(
        "--column", action="append", metavar="NAME", help="the column of amounts, by name or number"
    )
    add("--label", metavar="NAME", help="the column that names the rows")
    add("--decimal", type=_mark, metavar="MARK", help="the decimal mark: . or ,")
    add("--separator", type=_separator, metavar="S", help="a character, or tab, space or none")
    add("--encoding", metavar="NAME", help="such as cp1251; a byte-order mark overrides it")
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")
    add("--keep-totals", action="store_true", help="read totals and balances as items")
    add(
        "--where",
        type=_condition,
        action="append",
        default=[],
        metavar="NAME=TEXT",
        help="read only the rows with TEXT in that column; NAME!=TEXT for the others",
    )
    add(
        "--skip-rows",
        type=_row_ranges,
        action="extend",
        default=[],
        metavar="ROWS",
        help="leave out rows, such as 2,10-12",
    )
    add = parser.add_argument_group("signs").add_argument
    add("--debit", metavar="NAME", help="the column of money out, which is read as negative")
    add("--credit", metavar="NAME", help="the column of money in")
    add("--sign", metavar="NAME", help="the column that says which way each amount goes")
    add(
        "--negative",
        action="append",
        default=[],
        metavar="WORD",
        help="a word that means money out; may be repeated",
    )
    add("--unsigned", action="store_true", help="apply no sign column and no suffix")
    add = parser.add_argument_group("writing").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    add(
        "--output", metavar="FILE", help="write a copy of the table with the answer in a new column"
    )


def _count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _size(text: str) -> int:
    size = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?) *([KMGT]?)(?:I?B)?", text.upper())
    grouped = re.fullmatch(r"[0-9]{1,3}(,[0-9]{3}){1,5}", text)
    if grouped:
        return int(text.replace(",", ""))
    if size is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500M or 4G")
    return int(float(size[1]) * (1 << 10 * ["", "K", "M", "G", "T"].index(size[2])))


def _condition(text: str) -> Condition:
    name, equals, wanted = text.partition("=")
    if not equals or not name.removesuffix("!"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither NAME=TEXT nor NAME!=TEXT")
    return Condition(name.removesuffix("!").strip(), wanted, not name.endswith("!"))


def _row_ranges(text: str) -> list[range]:
    ranges = []
    for part in text.split(","):
        found = re.fullmatch(r" *([0-9]{1,18}) *(?:- *([0-9]{1,18}) *)?", part)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
            raise argparse.ArgumentTypeError(f"{text!r} is not a list of rows such as 2,10-12")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return ranges


def _mark(text: str) -> str:
    if text.lower() not in _MARKS:
        raise argparse.ArgumentTypeError(f"{text!r} is neither . nor ,")
    return _MARKS[text.lower()]


def _separator(text: str) -> str:
    separator = _SEPARATORS.get(text.lower(), text)
    if len(separator) != 1 or separator in '"\r\n':
        raise argparse.ArgumentTypeError(f"{text!r} cannot separate cells")
    return separator


def _version() -> str:
    try:
        return version("sumfit")
    except PackageNotFoundError:
        return "(not installed)"
