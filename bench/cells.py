"""Words measurements as the cells of a table."""

import math
from collections.abc import Mapping
from typing import Self

from bench.measure import TIMEOUT, Outcome

NOT_APPLICABLE = Outcome(fault="-")
SKIPPED = Outcome(fault="skipped")
LOST = "lost"  # in place of a ratio, where only the peer's answer counts


class Figure(str):
    """A number as it is shown, with its `value`: in seconds if it is a time."""

    value: float

    def __new__(cls, shown: str, value: float) -> Self:
        figure = super().__new__(cls, shown)
        figure.value = value
        return figure


def value_of(cell: object) -> float:
    """NaN for a cell that holds no number."""
    if isinstance(cell, int):
        return cell
    return cell.value if isinstance(cell, Figure) else math.nan


def at_least(number: Figure, is_cut_off: bool = True) -> Figure:
    return Figure(f"> {number}", number.value) if is_cut_off else number


def figure(number: float) -> Figure:
    """Two significant digits, or all before the point."""
    return Figure(f"{number:,.0f}" if number >= 9.95 else f"{number:#.2g}".rstrip("."), number)


def percentage(share: float, digits: int = 2) -> Figure:
    return Figure(f"{100 * share:.{digits}g}%" if share < 1 else f"{share:.0%}", share)


def duration(seconds: float) -> Figure:
    units = ("s", 1), ("ms", 1e-3), ("µs", 1e-6)
    unit, size = next((each for each in units if seconds >= each[1]), ("ns", 1e-9))
    return Figure(f"{figure(seconds / size)} {unit}", seconds)


def cell(outcome: Outcome) -> str:
    if not outcome.is_timed:
        return outcome.fault
    return at_least(duration(outcome.seconds), outcome.fault == TIMEOUT)


def memory(outcome: Outcome) -> str:
    mebibytes = outcome.peak_bytes / 2**20
    return "-" if outcome.fault else Figure(f"{mebibytes:,.1f}", mebibytes)


def fastest(outcomes: Mapping[str, Outcome]) -> tuple[str, Outcome]:
    """The quickest with a good answer; failing that, the lowest cap that was hit."""
    timed = [(name, each) for name, each in outcomes.items() if each.is_timed]
    if not timed:
        return "none", NOT_APPLICABLE
    name, best = min(timed, key=lambda pair: (bool(pair[1].fault), pair[1].seconds))
    return "none" if best.fault else name, best


def speedup(ours: Outcome, theirs: Outcome) -> str:
    """Their time over ours."""
    if not theirs.is_timed or (ours.fault and theirs.fault):
        return "-"
    if ours.fault:
        return LOST
    return at_least(figure(theirs.seconds / ours.seconds), bool(theirs.fault))


def beside(ours: Outcome, peers: Mapping[str, Outcome]) -> dict[str, object]:
    """The columns that set sumfit against the fastest of `peers`."""
    name, best = fastest(peers)
    return {
        "sumfit": cell(ours),
        "MiB": memory(ours),
        "Peer": name if len(peers) != 1 else next(iter(peers)),
        "Its time": cell(best),
        "Its MiB": memory(best),
        "Ratio": speedup(ours, best),
    }
