"""A packing problem in integers, and the call to the core that solves it."""

from dataclasses import dataclass, replace
from typing import Any, Self

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import Indices, Integers, exact_sum, product
from sumfit._integers.holdings import Holdings
from sumfit._run.run import Run
from sumfit._solve import highs

ONLY_STEPS: tuple[str, ...] = ()  # tests and the benchmark name some, to run those alone


@dataclass(frozen=True, slots=True)
class Order:
    """Nothing in it is negative. The first three lists are in line, and so are the next three."""

    sizes: Integers
    counts: Integers
    pieces: Integers
    capacities: list[int]
    costs: list[int]
    stock: list[int]  # at most the number of pieces
    most_pieces: int

    def of(self, sizes: Integers, counts: Integers, pieces: Integers) -> Self:
        """Other items, for the same bins."""
        return replace(self, sizes=sizes, counts=counts, pieces=pieces)

    @property
    def whole(self) -> int:
        return exact_sum(product(self.sizes, self.counts))

    @property
    def dearest(self) -> int:
        """No packing costs more."""
        return sum(map(int.__mul__, self.costs, self.stock))


@dataclass(frozen=True, slots=True)
class Layout:
    """Bins, each with the number of its size and how many are filled that way."""

    holdings: Holdings
    types: Indices
    copies: Indices

    def bins_of_each(self, order: Order) -> list[int]:
        bins = [0] * len(order.capacities)
        for number, copies in zip(self.types.tolist(), self.copies.tolist(), strict=True):
            bins[number] += copies
        return bins

    def cost(self, order: Order) -> int:
        return sum(map(int.__mul__, order.costs, self.bins_of_each(order)))

    def fits(self, order: Order) -> bool:
        rooms = map(order.capacities.__getitem__, self.types.tolist())
        return (
            all(map(int.__le__, self.holdings.sums(order.sizes), rooms))
            and max(self.holdings.sums(order.pieces), default=0) <= order.most_pieces
            and all(map(int.__le__, self.bins_of_each(order), order.stock))
            and self.holdings.holds_exactly(order.counts, self.copies)
        )


@dataclass(slots=True)
class Packed:
    layout: Layout | None
    bound: int | None  # None: the stock cannot hold the items
    method: str
    stats: dict[str, Any]
    stopped: bool = False  # by the limit on time or on memory
    failure: ResourceError | None = None


def pack_natively(order: Order, eps: float | None, run: Run) -> Packed:
    """The order's whole size and its dearest packing are within `_core.MOST_PACKED`."""
    control, whole = run.control, order.whole
    offers = [
        (min(size, whole), cost if bins else 0)
        for size, cost, bins in zip(order.capacities, order.costs, order.stock, strict=True)
    ]
    pieces = order.pieces if order.pieces.max(initial=1) > 1 else order.pieces[:0]
    job = _core.PackJob(
        order.sizes, order.counts, pieces, offers, order.stock, order.most_pieces, eps or 0, control
    )
    effort = _core.pack_effort(eps is not None, run.time_limit)
    with highs.Solvers(control) as solvers:
        stopped, failure = run.attempt(lambda: job.improve(solvers, effort, ONLY_STEPS, control))
    layout = None
    if job.has_packing:
        starts, types, copies, positions, counts = job.deal(control)
        layout = Layout(Holdings(starts, positions, counts), types, copies)
    bound = None if job.is_impossible else job.bound
    return Packed(
        layout, bound, job.method, job.stats | {"work": int(control.work)}, stopped, failure
    )
