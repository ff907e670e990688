"""Words the two files and the flags of `reconcile` as its arguments."""

from argparse import Namespace
from typing import Any

from sumfit._cli.labelled import labelled
from sumfit._cli.ledgers import Both, about_targets, read_dates, read_keys
from sumfit._tables.figures.option import read_option
from sumfit._tables.remarks import Remarks
from sumfit._tables.table import Note


def question_of(options: Namespace, both: Both, note: Note) -> tuple[dict[str, Any], list[str]]:
    """The arguments of `reconcile` beside the limits, and the doubts about what was read."""
    (items, targets), remarks = both, Remarks(note)
    units = items.style.unit, targets.style.unit
    if all(units) and units[0] != units[1]:
        remarks.doubt(f"the amounts are in {units[0]}, but the targets in {units[1]}")
    if (sum(map(_sign, items.values)) > 0) != (sum(map(_sign, targets.values)) > 0):
        remarks.doubt("most amounts have one sign, but most targets the other")
    question = {
        "values": labelled(items),
        "targets": targets.values,
        "tolerance": read_option(
            "--tolerance", options.tolerance, items.style, options.decimal, note
        ),
        "max_items": options.max_items,
        "keys": options.key and read_keys(options.key, both, note),
        "dates": options.date and read_dates(options, both, remarks.doubt),
        "within": options.within,
    }
    return question, [*items.doubts, *map(about_targets, targets.doubts), *remarks.doubts]


def _sign(amount: Any) -> int:
    return int(amount > 0) - int(amount < 0)
