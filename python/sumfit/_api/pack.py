"""pack: from the caller's amounts and bins to an order, and from its layout to a Packing."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts import Amounts, read_counts
from sumfit._amounts.caution import warn_of_float_error_in_bins
from sumfit._amounts.containers import Values, items_and_keys, place
from sumfit._amounts.groups import NO_GROUP, read_groups
from sumfit._amounts.offers import Offers, read_offers
from sumfit._amounts.read import amounts_of
from sumfit._amounts.ties import label_ranking
from sumfit._checks.errors import InputError, ResourceError, hand_over
from sumfit._checks.numbers import Exact, show
from sumfit._checks.options import max_items_option
from sumfit._integers.arrays import Indices, Integers, boxed_bytes, exact_sum, narrowed, stretched
from sumfit._integers.holdings import Holdings
from sumfit._reduce.groups import Grouped
from sumfit._reduce.wide_packing import pack_any
from sumfit._results.build import build_packing
from sumfit._results.packing import Packing
from sumfit._run.limits import Limits, Progress
from sumfit._run.run import Run
from sumfit._solve.guarantee import judged, read_eps, verify
from sumfit._solve.packing import Layout, Order

_ITEM_BYTES = 160  # in NumPy's arrays, on the way down and up


def pack(
    values: Values,
    capacity: Any,
    *,
    stock: Any = None,
    costs: Any = None,
    counts: Values | None = None,
    groups: Values | None = None,
    kerf: Any = 0,
    max_items: int | None = None,
    eps: float | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Packing:
    """Put every one of `values` in a bin, at the least cost, and prove how cheap that is.

    >>> pack([5, 4, 4, 3, 2, 2], 10)
    Packing(count=2, cost=2, bound=2, status='optimal')

    Args:
        values: As for `subset_sum`, but none may be negative. Equal amounts are dealt out in the
            order of their labels, if they have any.
        capacity: The size of a bin, or a list of the sizes on offer.
        stock: How many bins there are of each size. None stands for any number.
        costs: The price of each size. By default 1 for a single size, or else its capacity.
        counts: The copies of each value.
        groups: A key for each value. Those with the same key share a bin, with all their copies.
            None and NaN are no key.
        kerf: What is lost between neighbours: k pieces need their sum and (k - 1) * kerf.
        max_items: The most pieces in a bin.
        eps: 0 for the optimum, or the largest gap to accept. None gives the optimum if a few
            seconds' work gets there, and otherwise whatever gap it could prove, as "best_effort".
        time_limit, memory_limit, threads, progress: As for `subset_sum`.

    Raises:
        InputError: An argument cannot be used, an item fits no bin, or the stock is too small.
        ResourceError: `eps` could not be proven within the limits, or no packing within the stock
            was found. Its `best` is the best packing, or None.

    Warns:
        UserWarning: A float is a few ulps from a short decimal, the keys of `counts` are ignored,
            or highspy is missing.
    """
    eps = read_eps(eps)
    most_pieces = max_items_option(max_items, _core.MOST_PIECES)
    with Run(Limits(time_limit, memory_limit, threads, progress)) as run:
        control = run.control
        items, keys = items_and_keys(values, "values", control)
        amounts = amounts_of(items, keys, control, "values")
        amounts.refuse_negatives("an item in a bin cannot be negative")
        size = len(amounts.integers)
        control.charge(_ITEM_BYTES * size + 3 * boxed_bytes(amounts.integers))
        question = _Question(
            amounts,
            np.ones(size, np.int64) if counts is None else read_counts(counts, amounts, control),
            None if groups is None else read_groups(groups, amounts, control),
            read_offers(capacity, stock, costs, amounts, control),
            amounts.scale.non_negative_units(kerf, "kerf"),
            most_pieces,
        )
        warn_of_float_error_in_bins(items, amounts, capacity, kerf)

        return _solved(question, eps, run)


@dataclass(frozen=True, slots=True)
class _Question:
    amounts: Amounts
    counts: Integers
    groups: Indices | None
    offers: Offers
    kerf: Exact  # in the amounts' units
    most_pieces: int

    def as_order(self) -> Order:
        """Without the groups. Each piece takes a kerf, and each bin has one to spare."""
        if (pieces := exact_sum(self.counts)) > _core.MOST_PIECES:
            raise InputError(f"counts add up to {show(pieces)}, but the limit is 2**61")
        kerf, finer = self.kerf.numerator, self.kerf.denominator
        capacities = self.offers.capacities_in(self.amounts.scale)
        return Order(
            stretched(self.amounts.integers, finer, kerf),
            narrowed(self.counts),
            np.ones(len(self.counts), np.int64),
            [math.floor(capacity * finer) + kerf for capacity in capacities],
            self.offers.costs,
            [pieces if bins is None else min(bins, pieces) for bins in self.offers.stock],
            self.most_pieces,
        )

    def refuse_misfits(self, order: Order, grouped: Grouped) -> None:
        amounts, offers = self.amounts, self.offers
        stocked = [number for number, bins in enumerate(order.stock) if bins]
        if not stocked:
            return
        largest = max(stocked, key=offers.capacities.__getitem__)
        misfits = (order.sizes > order.capacities[largest]) | (order.pieces > order.most_pieces)
        if not misfits.any():
            return
        item = min(np.flatnonzero(misfits).tolist(), key=grouped.first_member)
        position, pieces = grouped.first_member(item), int(order.pieces[item])
        in_stock = " in stock" * (offers.capacities[largest] < max(offers.capacities))
        room = offers.scale.amount(offers.capacities[largest])
        holds = f"no bin{in_stock} holds more than {show(room)}"
        if pieces == 1:
            amounts.refuse(position, holds)
        group = f"the group of {place('values', position, amounts.keys)}"
        if pieces > order.most_pieces:
            raise InputError(
                f"{group} has {pieces:,} pieces, but max_items is {order.most_pieces:,}"
            )
        needs = Fraction(int(order.sizes[item]), self.kerf.denominator) - self.kerf
        with_kerf = " with its kerf" * (self.kerf > 0)
        raise InputError(
            f"{group} needs {show(amounts.scale.ratio(needs))}{with_kerf}, but {holds}"
        )

    def keeps_groups(self, holdings: Holdings) -> bool:
        if self.groups is None:
            return True
        keys, holders = self.groups[holdings.positions], holdings.holders()
        homes = np.zeros(len(self.groups) + 1, np.int64)
        homes[keys] = holders
        is_whole = (homes[keys] == holders) & (holdings.counts == self.counts[holdings.positions])
        return bool((is_whole | (keys == NO_GROUP)).all())


def _solved(question: _Question, eps: float | None, run: Run) -> Packing:
    whole, ranking = question.as_order(), label_ranking(question.amounts, run.control)
    grouped = Grouped(whole.sizes, whole.counts, question.groups, ranking)
    order = whole.of(grouped.sizes, narrowed(grouped.counts), grouped.pieces)
    question.refuse_misfits(order, grouped)

    packed = pack_any(order, eps, run)
    if packed.bound is None:
        raise InputError("the stock cannot hold the items: every way to pack them needs more bins")
    if packed.layout is None:
        raise packed.failure or ResourceError(
            "no packing within the stock was found, nor was it proved that there is none; "
            "add stock, or set eps=0 and a longer time_limit"
        )

    inner = packed.layout.holdings
    holdings = grouped.spread(len(inner), inner.holders(), inner.positions, inner.counts)
    layout = Layout(holdings, packed.layout.types, packed.layout.copies)
    verify(layout.fits(whole) and question.keeps_groups(holdings), "the packing breaks a rule")
    cost, bound, ending = layout.cost(whole), packed.bound, (packed.stopped, packed.failure)
    proved, failure = judged("the packing", cost - bound, bound, eps, ending, run.time_limit)
    result = build_packing(layout, cost, packed, proved, question.amounts, question.offers)
    return hand_over(result, failure)
