"""Chooses a sparse group's factors, trie depth and budget shares by predicted work."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import common_divisor
from sumfit._schemes.parts import Amounts
from sumfit._schemes.settings import WuChen

UNLIMITED = 2**62

_PREFIXES = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
_ROUNDING_SHARES = (0.3, 0.5, 0.7, 0.9)
_NOT_WORTH_PLANNING = 1e7  # planning and the search for scales take about as long
_WITNESS_FACTOR = 1.5  # finding a leaf's witness repeats half of its work
_SCALE_WORK = 4e6  # one windowed vote
_LUCK = 4.0  # standard deviations by which the best of a window's scales beats the mean


@dataclass(frozen=True)
class Plan:
    """No leading factors means one plain grid."""

    rounding_share: float = 1.0
    leading: tuple[tuple[int, int], ...] = ()
    largest_last: int = UNLIMITED
    depth: int = 0
    most_scales: int = UNLIMITED
    work: float = math.inf


@dataclass(frozen=True)
class Profile:
    """All that the cost of a group depends on."""

    count: int
    total: float
    largest: float
    divisor: int
    fitting: int
    cap: float
    budget: int

    @classmethod
    def of(cls, values: Amounts, cap: int, budget: int) -> "Profile":
        sums = np.cumsum(values, dtype=np.float64)
        fitting = int(np.searchsorted(sums, float(cap + budget), side="right"))
        divisor = common_divisor(values)
        total, largest = float(sums[-1]), float(values[-1])
        return cls(len(values), total, largest, divisor, fitting, float(cap), budget)

    def tolerance(self, share: float) -> float:
        return 0.95 * _core.even_tolerance(self.count, self.fitting, share * self.budget)

    def extent(self, count: float) -> float:
        return self.total * count / self.count

    def leaf_work(self, count: float, grid: float) -> float:
        grid = max(grid, self.divisor)
        return _WITNESS_FACTOR * _core.exact_work(count, self.extent(count) / grid, self.cap / grid)


def choose_plan(group: Profile, settings: WuChen) -> Plan:
    share = settings.rounding_share
    plain = Plan(share or 1.0)
    plain = replace(plain, work=group.leaf_work(group.count, 2 * group.tolerance(share or 1.0)))
    if not settings.smooth or group.tolerance(0.01) < 1:
        return plain
    if settings.factors is not None or settings.ranges is not None:
        return replace(_as_set(group, settings), work=plain.work)
    if plain.work < _NOT_WORTH_PLANNING:
        return plain
    shares = (share,) if share else _ROUNDING_SHARES
    one_prefix = functools.partial(_one_prefix, most_scales=settings.scales or UNLIMITED)
    plans = [plain]
    for shape in (one_prefix, _prefix_range):
        for rounding_share in shares:
            plans.append(_cheapest(shape(group, rounding_share, prefix) for prefix in _PREFIXES))
    return min(plans, key=lambda plan: plan.work)


def _cheapest(plans: Iterator[Plan]) -> Plan:
    """Work falls and then rises along `plans`, so two worse than the best end the search."""
    best, worse = next(plans), 0
    for plan in plans:
        best, worse = (plan, 0) if plan.work < best.work else (best, worse + 1)
        if worse == 2:
            break
    return best


def _as_set(group: Profile, settings: WuChen) -> Plan:
    plan = Plan(settings.rounding_share or 0.5, most_scales=settings.scales or UNLIMITED)
    if settings.ranges is not None:
        plan = replace(plan, leading=settings.ranges)
    elif settings.factors is not None:
        root = (group.largest / (2 * group.tolerance(plan.rounding_share))) ** (
            1 / settings.factors
        )
        low, high = max(1, math.ceil(root / 2)), max(2, int(2 * root))
        plan = replace(plan, leading=((low, high),) * (settings.factors - 1), largest_last=high)
    default_depth = (
        len(plan.leading) if settings.ranges is not None else (len(plan.leading) + 3) // 4
    )
    return replace(plan, depth=default_depth if settings.depth is None else settings.depth)


def _search_work(group: Profile, grid: float) -> float:
    """The sieve of products and the first, whole cross-correlation."""
    steps = group.largest / grid
    return 10 * steps + _core.transform_work(steps, 2 * steps, math.inf)


def _merge_work(group: Profile, counts: list[float], share: float) -> float:
    extents = [group.extent(count) for count in counts if count > 0]
    return _core.merge_work(extents, group.cap, int((1 - share) * group.budget))


def _one_prefix(group: Profile, share: float, prefix: int, most_scales: int) -> Plan:
    """Each scale is one leaf, and takes about one in `prefix` of the items left."""
    return _cheapest(_ever_more_scales(group, share, prefix, most_scales))


def _ever_more_scales(
    group: Profile, share: float, prefix: int, most_scales: int
) -> Iterator[Plan]:
    grid = 2 * group.tolerance(share)
    work, left = _search_work(group, grid), float(group.count)
    leaves: list[float] = []
    next_look = 1
    while left > 0 and len(leaves) < most_scales:
        leaves.append(
            min(left, left / prefix + _LUCK * math.sqrt(left * (prefix - 1)) / prefix + 1)
        )
        left -= leaves[-1]
        work += _SCALE_WORK + group.leaf_work(leaves[-1], grid * prefix)
        if len(leaves) >= next_look or left <= 0:
            next_look = len(leaves) * 3 // 2 + 1
            rest = group.leaf_work(left, grid) + _merge_work(group, [*leaves, left], share)
            yield Plan(
                share, ((prefix, prefix),), depth=1, most_scales=len(leaves), work=work + rest
            )


def _prefix_range(group: Profile, share: float, prefix: int) -> Plan:
    """One scale, whose leaves merge exactly on its grid: Lemma 9, for a cap that few items fit."""
    grid = 2 * group.tolerance(share)
    cells = group.cap / grid
    work, left = _search_work(group, grid), float(group.count)
    for factor in range(prefix, 2 * prefix):
        taken = left / factor
        left -= taken
        work += group.leaf_work(taken, grid * factor)
    work += (prefix - 1) * _core.transform_work(cells, cells, cells) + group.leaf_work(left, grid)
    work += _merge_work(group, [group.count - left, left], share)
    return Plan(share, ((prefix, 2 * prefix - 1),), depth=1, most_scales=1, work=work)
