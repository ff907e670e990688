"""Makes picks, splits and packings from sums in units, and what was proved about them."""

from collections.abc import Iterable
from typing import Any

from sumfit._amounts import Amounts, Scale
from sumfit._amounts.offers import Offers
from sumfit._checks.numbers import Amount, Exact
from sumfit._integers.arrays import Indices, Integers, narrowed
from sumfit._results.packing import BinTable, Packing
from sumfit._results.partition import Partition
from sumfit._results.pickling import unit_fields
from sumfit._results.selection import Selection
from sumfit._solve.guarantee import Standing
from sumfit._solve.packing import Layout, Packed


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
    bound: Exact,
    standing: Standing,
    method: str,
    stats: dict[str, Any],
    scale: Scale,
    labels: tuple[Iterable[Any], ...] | None,
    counts: tuple[Integers, ...] | None = None,
    shares: tuple[Amount, ...] | None = None,
) -> Partition:
    shown, difference = tuple(map(scale.amount, totals)), scale.amount(max(totals) - min(totals))
    return Partition(
        parts,
        shown,
        difference,
        scale.ratio(bound),
        *standing,
        method,
        stats,
        labels,
        counts,
        shares,
    )


def build_packing(
    layout: Layout, cost: int, packed: Packed, standing: Standing, amounts: Amounts, offers: Offers
) -> Packing:
    holdings, price = layout.holdings, offers.cost_scale
    capacities = list(map(offers.scale.amount, offers.capacities))
    table = BinTable(
        starts=holdings.starts,
        indices=holdings.positions,
        counts=narrowed(holdings.counts),
        labels=amounts.labels(holdings.positions),
        totals=holdings.sums(amounts.integers),
        unit=unit_fields(amounts.scale),
        capacities=[capacities[number] for number in layout.types.tolist()],
        copies=layout.copies.tolist(),
    )
    shown, bound = price.amount(cost), price.amount(packed.bound or 0, -1)
    return Packing(
        sum(table["copies"]), shown, bound, *standing, packed.method, packed.stats, table
    )
