"""The commands and their flags."""

import argparse
import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from fractions import Fraction
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from sumfit._cli.ledgers import TWINNED
from sumfit._tables.figures.notation import Value, exact
from sumfit._tables.formats.cells import SPACE, WHOLE_LINE
from sumfit._tables.hints import Condition, Hints

_SIGNED_FLAGS = (
    "--target",
    "--tolerance",
    "--eps",
    "--time-limit",
    "--negative",
    "--kerf",
    "--target-negative",
)
_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": SPACE, "none": WHOLE_LINE}
_CLASHES = {
    "debit": ("column", "sign", "negative", "unsigned"),
    "credit": ("column", "sign", "negative", "unsigned"),
    "unsigned": ("sign", "negative"),
    "counts": ("repeat",),
    "part": ("json",),
    "group_by": ("equal_sizes",),
}
_EPILOG = "exit status: 0 answered, 1 proven no match, 2 bad input, 3 ended by a limit"


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    options = parser.parse_args(_with_signs_attached(argv))
    for prefix in ("", "target_") if options.command == "reconcile" else ("",):
        for one, others in _CLASHES.items():
            for other in others:
                given = (getattr(options, prefix + flag, None) for flag in (one, other))
                if all(each not in (None, [], False) for each in given):
                    clash = f"argument --{prefix}{one}: not allowed with argument --{prefix}{other}"
                    parser.error(clash.replace("_", "-"))
    if options.command == "reconcile":
        _check_reconcile(options, parser)
    if options.command == "partition":
        _settle_parts(options, parser)
    return options


def _settle_parts(options: argparse.Namespace, parser: argparse.ArgumentParser) -> None:
    if options.shares and options.parts not in (None, len(options.shares)):
        parser.error(f"--parts is {options.parts}, but --shares has {len(options.shares)}")
    options.parts = len(options.shares) if options.shares else options.parts or 2
    if (options.part or 1) > options.parts:
        parser.error(f"--part is {options.part}, but the parts are 1 to {options.parts}")


def _check_reconcile(options: argparse.Namespace, parser: argparse.ArgumentParser) -> None:
    if (options.date is None) != (options.within is None):
        parser.error("--date and --within go together: pass both, or neither")
    if options.file == options.targets == "-":
        parser.error("only one of the two files can be standard input")


def hints_from(options: argparse.Namespace, of_targets: bool = False) -> Hints:
    """The file of targets shares the decimal mark and the encoding, unless it is given its own."""
    flags = vars(options)
    if of_targets:
        twins = {
            name: flags[f"target_{name}"] for name in (each.replace("-", "_") for each in TWINNED)
        }
        flags = (
            flags | twins | {name: twins[name] or flags[name] for name in ("decimal", "encoding")}
        )
    *earlier, column = flags["column"] or [None]
    settled: dict[str, Any] = {"column": column, "earlier_columns": tuple(earlier)}
    settled |= {name: tuple(flags[name]) for name in ("negative", "where", "skip_rows")}
    settled |= {name: flags[name] and flags[name][of_targets] for name in ("key", "date")}
    return Hints(**{field.name: (flags | settled)[field.name] for field in fields(Hints)})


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
    parser.set_defaults(counts=None, group_by=None, plot=None, key=None, date=None, targets=None)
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
        if name not in ("partition", "pack", "reconcile"):
            added.add_argument("--target", required=True, metavar="T", help="the sum to aim at")
        return added

    match = command("match", "find rows that add up to the target, or prove that none do")
    _add_match_flags(match)
    subset_sum = command("subset-sum", "pick the rows whose sum comes closest to the target")
    unbounded = command("unbounded", "as subset-sum, using each row any number of times")
    partition = command("partition", "split the rows into parts with sums as even as possible")
    _add_partition_flags(partition)
    pack = command("pack", "put the rows into the fewest bins, or the cheapest")
    _add_pack_flags(pack)
    reconcile = command("reconcile", "give each target of a second file rows of its own")
    _add_reconcile_flags(reconcile)
    subset_sum.add_argument("--max-items", type=_count, metavar="K", help="use at most K rows")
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
    for each in (match, subset_sum, partition, pack):
        each.add_argument("--counts", metavar="NAME", help="the column with each row's copies")
    for each in (partition, pack):
        each.add_argument(
            "--group-by",
            metavar="NAME",
            help="rows with the same cell in that column stay together",
        )
        each.add_argument("--plot", metavar="FILE", help="also draw the answer, as PNG, SVG or PDF")
    for each in (subset_sum, unbounded, partition, pack):
        usual = "what can be proved" if each is pack else "1e-6"
        each.add_argument(
            "--eps",
            type=float,
            metavar="E",
            help=f"the relative gap to accept; 0 is exact (default: exact if quick, else {usual})",
        )
    for each in (subset_sum, unbounded, partition):
        each.add_argument("--method", default="auto", help="the engine (default: auto)")
    for each in (match, subset_sum, unbounded, partition, pack, reconcile):
        _add_common_flags(each)
    twins = reconcile.add_argument_group("reading the targets")
    _add_reading_flags(partial(_add_twin, twins), partial(_add_twin, twins))
    return parser


def _add_match_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--tolerance", default="0", metavar="X", help="accept sums within X of the target")
    add("--min-items", type=_count, default=1, metavar="K", help="use at least K rows")
    add("--max-items", type=_count, metavar="K", help="use at most K rows, fewest first")
    add("--repeat", action="store_true", help="let a row be used more than once")
    add("--order", choices=["closest"], help="list exact matches before near ones")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--limit", type=_count, metavar="N", help="stop at N matches (default: 1)")
    add("--all", action="store_true", help="list every match")


def _add_partition_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--parts", type=_count, metavar="K", help="default: 2")
    add("--shares", type=_shares, metavar="A:B", help="parts in these proportions, such as 2:1:1")
    add("--equal-sizes", action="store_true", help="numbers of rows differ by at most one")
    add("--part", type=_count, metavar="I", help="print only the labels of part I, one a line")


def _add_pack_flags(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, nargs="+", action="extend")
    add("--capacity", required=True, metavar="C", help="the size of a bin, or the sizes on offer")
    add("--stock", type=_stock, metavar="N", help="the bins of each size; any for no limit")
    add("--cost", metavar="X", help="the price of each size (default: 1, or each size itself)")
    parser.add_argument("--kerf", default="0", metavar="X", help="lost between neighbours in a bin")
    parser.add_argument("--max-items", type=_count, metavar="K", help="at most K pieces in a bin")


def _add_reconcile_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--targets", required=True, metavar="FILE", help="the sums to match, such as payments")
    add("--key", type=_names, metavar="NAME", help="a column that must agree; or NAME=OTHER")
    add("--date", type=_names, metavar="NAME", help="the column of dates; or NAME=OTHER")
    add("--within", type=_days, metavar="DAYS", help="how far apart the dates may lie")
    add("--tolerance", default="0", metavar="X", help="accept sums within X of a target")
    add("--max-items", type=_count, metavar="K", help="use at most K rows for a target")
    add = partial(
        parser.add_mutually_exclusive_group().add_argument, dest="first", action="store_const"
    )
    add("--day-first", const="day", help="03/04 is the third of April")
    add("--month-first", const="month", help="03/04 is the fourth of March")


def _add_common_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="stop solving after S seconds"
    )
    parser.add_argument("--memory-limit", type=_size, metavar="BYTES", help="such as 500M or 4G")
    _add_reading_flags(
        *(parser.add_argument_group(name).add_argument for name in ("reading", "signs"))
    )
    add = parser.add_argument_group("writing").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    add(
        "--output", metavar="FILE", help="write a copy of the table with the answer in a new column"
    )


def _add_reading_flags(add: Callable[..., object], add_sign: Callable[..., object]) -> None:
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
    add = add_sign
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


def _add_twin(group: Any, flag: str, **options: Any) -> None:
    group.add_argument(f"--target-{flag[2:]}", **options | {"help": f"as {flag}"})


def _names(text: str) -> tuple[str, str]:
    name, _, other = text.partition("=")
    return name.strip(), (other or name).strip()


def _days(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of days")
    return int(text)


def _count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _stock(text: str) -> int | None:
    if text.lower() == "any":
        return None
    if not re.fullmatch("[0-9]{1,18}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is neither a whole number nor any")
    return int(text)


def _shares(text: str) -> list[Value]:
    number = r" *(?:[0-9]{1,18}(?:/[1-9][0-9]{0,17})?|[0-9]{0,18}\.[0-9]{1,18}) *"
    shares = [each.removesuffix("%") for each in text.split(":")]
    if text.count("%") not in (0, len(shares)) or not all(
        re.fullmatch(number, each) and Fraction(each) for each in shares
    ):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of shares above 0, such as 2:1:1")
    return [exact(Fraction(each)) for each in shares]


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
