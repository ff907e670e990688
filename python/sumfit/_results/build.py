"""The one place where results are made: from sums in units, and what was proved about them."""

from collections.abc import Iterable
from typing import Any

from sumfit._amounts import Scale
from sumfit._integers.arrays import Indices, Integers
from sumfit._results.partition import Partition
from sumfit._results.selection import Selection
from sumfit._solve.guarantee import Standing


def build_selection(
    indices: Indices,
    counts: Integers | None,
    total: int,
    bound: int,
    standing: Standing,
    method: str,
    stats: dict[str, Any],
    scale: Scale,
    labels: Iterable[Any] | None,
    towards: int,
) -> Selection:
    """`towards` is the safe way to round the bound."""
    shown, limit = scale.amount(total), scale.amount(bound, towards)
    return Selection(indices, shown, limit, *standing, method, stats, counts, labels)


def build_partition(
    parts: tuple[Indices, ...],
    totals: list[int],
    bound: int,
    standing: Standing,
    method: str,
    stats: dict[str, Any],
    scale: Scale,
    labels: tuple[Iterable[Any], ...] | None,
) -> Partition:
    """The totals descend."""
    shown, difference = tuple(map(scale.amount, totals)), scale.amount(totals[0] - totals[-1])
    return Partition(
        parts, shown, difference, scale.amount(bound, -1), *standing, method, stats, labels
    )
