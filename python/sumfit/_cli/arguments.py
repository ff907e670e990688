"""Parses the command line, checks the flags against each other, and makes hints of them."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from sumfit._cli.flags import make_parser
from sumfit._cli.twins import TWINNED
from sumfit._tables.hints import Hints

_SIGNED_FLAGS = (
    "--target",
    "--tolerance",
    "--eps",
    "--time-limit",
    "--negative",
    "--kerf",
    "--target-negative",
)
_CLASHES = {
    "debit": ("column", "sign", "negative", "unsigned"),
    "credit": ("column", "sign", "negative", "unsigned"),
    "unsigned": ("sign", "negative"),
    "counts": ("repeat",),
    "part": ("json",),
    "group_by": ("equal_sizes",),
}


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = make_parser()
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
