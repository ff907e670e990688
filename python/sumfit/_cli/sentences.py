"""Says in one plain sentence what has been proved, and no more than that."""

import math
from collections import Counter
from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from typing import Any, NamedTuple

from sumfit._checks.numbers import Amount
from sumfit._cli.terminal import printable
from sumfit._results.matches import Matches
from sumfit._results.packing import Packing
from sumfit._results.partition import Partition
from sumfit._results.reconciliation import Reconciliation
from sumfit._results.selection import Selection
from sumfit._tables.figures.notation import Value, exact, figure
from sumfit._tables.table import listed

Show = Callable[[Any], str]  # writes an amount in the file's notation


class Question(NamedTuple):
    """The arguments of find_subsets."""

    target: Value
    tolerance: Value
    min_items: int
    max_items: int | None
    repeat: bool
    limit: int | None


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{figure(count)} {thing if count == 1 else things or thing + 's'}"


def on_pick(pick: Selection, target: Any, side: str, show: Show) -> str:
    total: Any = pick.total
    bound: Any = pick.bound
    if total == target:
        return f"This is an exact match for {show(target)}."
    if side == "below" and total > target:
        return f"This is over the target of {show(target)}, as --overshoot allows."
    if pick.optimal:
        closest = "closest" if side == "nearest" else f"closest {side}"
        return f"No exact match exists; the {closest} is {show(total)}."
    opening = "Stopped by a limit: this" if pick.status == "stopped" else "This"
    within = f"{opening} is within {_percentage(pick.gap)}"
    if bound == target:
        return f"{within} of {show(target)}; a closer sum may exist."
    return (
        f"{within} of the best possible; "
        f"no exact match exists, and no sum{'' if side == 'nearest' else f' {side} the target'} "
        f"comes closer than {show(bound)}."
    )


def denies_a_match(pick: Selection, target: Any, side: str) -> bool:
    """Whether `on_pick` says that no exact match exists."""
    total: Any = pick.total
    return bool(pick.bound != target and total != target and (side != "below" or total < target))


def on_doubts(doubts: list[str]) -> list[str]:
    return [
        f"But that is about the amounts as they were read: {printable(doubt)}." for doubt in doubts
    ]


def on_split(split: Partition, rival: str, show: Show) -> str:
    if split.shares is not None and len(set(split.shares)) > 1:
        return _on_shares(split, split.shares, rival, show)
    if split.difference == 0:
        return "The totals are equal."
    differ = f"totals differ by {'up to ' * (len(split.parts) > 2)}{show(split.difference)}"
    if split.optimal:
        better = "is more even" if len(split.parts) == 2 else "has a smaller largest total"
        return f"The {differ}; no {rival} {better}."
    bound = exact(Fraction(split.bound) * Fraction(split.shares[0] if split.shares else 1))
    opening = "Stopped by a limit: the" if split.status == "stopped" else "The"
    return (
        f"{opening} {differ}; the largest is within {_percentage(split.gap)} of the best possible, "
        f"as no {rival} gets it below {show(bound)}."
    )


def _on_shares(split: Partition, shares: tuple[Amount, ...], rival: str, show: Show) -> str:
    quotients = [Fraction(a) / Fraction(b) for a, b in zip(split.totals, shares, strict=True)]
    if len(set(quotients)) == 1:
        return "The totals follow the shares exactly."
    fullest = f"Part {quotients.index(max(quotients)) + 1} has the most for its share"
    if split.optimal:
        return f"{fullest}, {show(exact(max(quotients)))} to each 1; no {rival} gets that lower."
    opening = "Stopped by a limit. " * (split.status == "stopped")
    return (
        f"{opening}{fullest}, within {_percentage(split.gap)} of the best possible, "
        f"as no {rival} gets it below {show(exact(Fraction(split.bound)))} to each 1."
    )


def on_packing(
    packing: Packing, sizes: Counter[Any], free: Value, show: Show, show_cost: Show | None
) -> str:
    """`sizes` counts the bins of each capacity. With no `show_cost`, a bin costs 1."""
    if not sizes:
        return "There is nothing to pack."
    bins = listed([f"{counted(count, 'bin')} of {show(size)}" for size, count in sizes.items()])
    used = f"{bins}, with {show(free)} free in all"
    if show_cost is not None:
        used += f", at a cost of {show_cost(packing.cost)}"
    if packing.optimal:
        return f"It takes {used}; no packing {'costs less' if show_cost else 'takes fewer'}."
    opening = "Stopped by a limit: it" if packing.status == "stopped" else "It"
    least = (
        f"costs less than {show_cost(packing.bound)}"
        if show_cost
        else f"takes fewer than {figure(packing.bound)}"
    )
    return (
        f"{opening} takes {used}; that is within {_percentage(packing.gap)} of the best possible, "
        f"as no packing {least}."
    )


def on_reconciliation(result: Reconciliation) -> str:
    targets, certain = len(result.ambiguous), result.ambiguous.count(False)
    opening = "Stopped by a limit: matched" if result.status == "stopped" else "Matched"
    matched = (
        f"{opening} {result.matched:,} of {counted(targets, 'target')}, {certain:,} for certain"
    )
    if result.matched == targets:
        return f"{matched}."
    proof = (
        "no reconciliation matches more"
        if result.optimal
        else f"at most {result.bound:,} can be matched"
    )
    caution = " Even a certain match's rows may be meant for an unmatched target." * (certain > 0)
    return f"{matched}; {proof}.{caution}"


def on_matches(matches: Matches, question: Question, nearest: Amount | None, show: Show) -> str:
    count = len(matches)
    one, many = _kind(question, "match", show), _kind(question, "matches", show)
    if not matches.complete:
        if count == question.limit:
            return f"Found {counted(count, one, many)}; there may be more, which --all would list."
        if count:
            return f"Stopped by a limit after {counted(count, one, many)}; there may be more."
        return "Stopped by a limit before any match was found; one may still exist."
    if count:
        return f"This is the only {one}." if count == 1 else f"These are the only {count:,} {many}."
    closest = "" if nearest is None else f"; the closest sum is {show(nearest)}"
    return f"No {one} exists{closest}."


def _kind(question: Question, noun: str, show: Show) -> str:
    kind = f"{noun} within {show(question.tolerance)}" if question.tolerance else f"exact {noun}"
    least, most = question.min_items, question.max_items
    if most is None:
        return f"{kind} of at least {least:,} rows" if least > 1 else kind
    span = "at most " if least == 1 else "" if least == most else f"{least:,} to "
    return f"{kind} of {span}{counted(most, 'row')}"


def _percentage(gap: float) -> str:
    """Rounded up, since it is a promise."""
    if not math.isfinite(gap):
        return "an unknown share"
    return f"{Context(prec=2, rounding=ROUND_CEILING).create_decimal(repr(gap)).scaleb(2):f}%"
