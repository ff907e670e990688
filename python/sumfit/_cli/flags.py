"""The commands and their flags."""

import argparse
from collections.abc import Callable
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from sumfit._cli import typed

_COMMANDS = {
    "match": "find rows that add up to the target, or prove that none do",
    "subset-sum": "pick the rows whose sum comes closest to the target",
    "unbounded": "as subset-sum, using each row any number of times",
    "partition": "split the rows into parts with sums as even as possible",
    "pack": "put the rows into the fewest bins, or the cheapest",
    "reconcile": "give each target of a second file rows of its own",
}
_EPILOG = "exit status: 0 answered, 1 proven no match, 2 bad input, 3 ended by a limit"


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sumfit",
        description="Pick numbers that add up to a target, with a proof of how good the pick is.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"sumfit {_version()}")
    parser.set_defaults(counts=None, group_by=None, plot=None, key=None, date=None, targets=None)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    match, subset_sum, unbounded, partition, pack, reconcile = (
        _add_command(commands, name, purpose) for name, purpose in _COMMANDS.items()
    )
    for each in (match, subset_sum, unbounded):
        each.add_argument("--target", required=True, metavar="T", help="the sum to aim at")
    _add_match_flags(match)
    _add_partition_flags(partition)
    _add_pack_flags(pack)
    _add_reconcile_flags(reconcile)
    subset_sum.add_argument("--max-items", type=typed.count, metavar="K", help="use at most K rows")
    for each in (subset_sum, unbounded):
        _add_side_flags(each)
    for each in (match, subset_sum, partition, pack):
        each.add_argument("--counts", metavar="NAME", help="the column with each row's copies")
    for each in (partition, pack):
        _add_group_and_plot_flags(each)
    for each in (subset_sum, unbounded, partition, pack):
        _add_eps_flag(each, "what can be proved" if each is pack else "1e-6")
    for each in (subset_sum, unbounded, partition):
        each.add_argument("--method", default="auto", help="the engine (default: auto)")
    for each in (match, subset_sum, unbounded, partition, pack, reconcile):
        _add_common_flags(each)
    twins = reconcile.add_argument_group("reading the targets")
    _add_reading_flags(partial(_add_twin, twins), partial(_add_twin, twins))
    return parser


def _add_command(commands: Any, name: str, purpose: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=purpose, description=purpose, epilog=_EPILOG, allow_abbrev=False
    )
    formats = "a list, table, workbook, JSON or JUnit file; - for standard input"
    parser.add_argument("file", metavar="FILE", help=formats)
    return parser


def _add_side_flags(parser: argparse.ArgumentParser) -> None:
    add, sides = parser.add_argument, ("below", "above", "nearest")
    add("--side", choices=sides, default="below", help="where the sum may lie (default: below)")
    add("--overshoot", action="store_true", help="allow up to (1 + eps) times the target")


def _add_group_and_plot_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--group-by", metavar="NAME", help="rows with the same cell in that column stay together")
    add("--plot", metavar="FILE", help="also draw the answer, as PNG, SVG or PDF")


def _add_eps_flag(parser: argparse.ArgumentParser, usual: str) -> None:
    meaning = f"the relative gap to accept; 0 is exact (default: exact if quick, else {usual})"
    parser.add_argument("--eps", type=float, metavar="E", help=meaning)


def _add_match_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--tolerance", default="0", metavar="X", help="accept sums within X of the target")
    add("--min-items", type=typed.count, default=1, metavar="K", help="use at least K rows")
    add("--max-items", type=typed.count, metavar="K", help="use at most K rows, fewest first")
    add("--repeat", action="store_true", help="let a row be used more than once")
    add("--order", choices=["closest"], help="list exact matches before near ones")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--limit", type=typed.count, metavar="N", help="stop at N matches (default: 1)")
    add("--all", action="store_true", help="list every match")


def _add_partition_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--parts", type=typed.count, metavar="K", help="default: 2")
    add(
        "--shares",
        type=typed.shares,
        metavar="A:B",
        help="parts in these proportions, such as 2:1:1",
    )
    add("--equal-sizes", action="store_true", help="numbers of rows differ by at most one")
    add("--part", type=typed.count, metavar="I", help="print only the labels of part I, one a line")


def _add_pack_flags(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, nargs="+", action="extend")
    add("--capacity", required=True, metavar="C", help="the size of a bin, or the sizes on offer")
    add("--stock", type=typed.stock, metavar="N", help="the bins of each size; any for no limit")
    add("--cost", metavar="X", help="the price of each size (default: 1, or each size itself)")
    parser.add_argument("--kerf", default="0", metavar="X", help="lost between neighbours in a bin")
    parser.add_argument(
        "--max-items", type=typed.count, metavar="K", help="at most K pieces in a bin"
    )


def _add_reconcile_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--targets", required=True, metavar="FILE", help="the sums to match, such as payments")
    add(
        "--key",
        type=typed.column_names,
        metavar="NAME",
        help="a column that must agree; or NAME=OTHER",
    )
    add(
        "--date", type=typed.column_names, metavar="NAME", help="the column of dates; or NAME=OTHER"
    )
    add("--within", type=typed.days, metavar="DAYS", help="how far apart the dates may lie")
    add("--tolerance", default="0", metavar="X", help="accept sums within X of a target")
    add("--max-items", type=typed.count, metavar="K", help="use at most K rows for a target")
    add = partial(
        parser.add_mutually_exclusive_group().add_argument, dest="first", action="store_const"
    )
    add("--day-first", const="day", help="03/04 is the third of April")
    add("--month-first", const="month", help="03/04 is the fourth of March")


def _add_common_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="stop solving after S seconds"
    )
    parser.add_argument(
        "--memory-limit", type=typed.size, metavar="BYTES", help="such as 500M or 4G"
    )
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
    add("--decimal", type=typed.mark, metavar="MARK", help="the decimal mark: . or ,")
    add("--separator", type=typed.separator, metavar="S", help="a character, or tab, space or none")
    add("--encoding", metavar="NAME", help="such as cp1251; a byte-order mark overrides it")
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")
    add("--keep-totals", action="store_true", help="read totals and balances as items")
    add(
        "--where",
        type=typed.condition,
        action="append",
        default=[],
        metavar="NAME=TEXT",
        help="read only the rows with TEXT in that column; NAME!=TEXT for the others",
    )
    add(
        "--skip-rows",
        type=typed.row_ranges,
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


def _version() -> str:
    try:
        return version("sumfit")
    except PackageNotFoundError:
        return "(not installed)"
