"""Expert settings for Wu and Chen's schemes. Pass a `WuChen` as `method`."""

import operator
from dataclasses import dataclass
from typing import Any

from sumfit._checks.errors import InputError
from sumfit._checks.maxima import MAX_FACTORS
from sumfit._checks.options import check_truth

__all__ = ["WuChen"]


@dataclass(frozen=True, kw_only=True)
class WuChen:
    """Settings for `method="wu-chen"`. The planner chooses whatever is left at None.

    factors         how many factors an item is rounded to, all of about one size
    ranges          instead, the (low, high) of each factor but the last, which is free
    depth           how many leading factors the trie branches on; with `factors`, a quarter of
                    them for Partition and half for Subset-Sum
    scales          the most scales for one group; items left over are rounded plainly
    rounding_share  the share of a group's error budget that goes to rounding its items
    smooth          False rounds each group to one plain grid, so that its trie is a single leaf
    dense           False turns off the dense step, and all skipping of full stretches with it
    pool            False keeps one group, or level of coins, for each power of two

    With `factors`, `ranges` or any False, only the paper's own route is taken.
    """

    factors: int | None = None
    ranges: tuple[tuple[int, int], ...] | None = None
    depth: int | None = None
    scales: int | None = None
    rounding_share: float | None = None
    smooth: bool = True
    dense: bool = True
    pool: bool = True

    @classmethod
    def paper(cls) -> "WuChen":
        """Twelve factors, each scheme's own depth, and one group for each power of two."""
        return cls(factors=12, pool=False)

    def __post_init__(self) -> None:
        for name in ("smooth", "dense", "pool"):
            check_truth(name, getattr(self, name))
        count = self.factors
        if count is not None:
            _check_whole("factors", count, 1, MAX_FACTORS)
        if self.ranges is not None:
            ranges = _checked_ranges(self.ranges)
            object.__setattr__(self, "ranges", ranges)
            if count not in (None, len(ranges) + 1):
                raise InputError(f"factors is {count}, but ranges stands for {len(ranges) + 1}")
            count = len(ranges) + 1
        if not self.smooth and (count or 1) > 1:
            raise InputError("smooth is False, so there can be only one factor")
        if self.depth is not None:
            if count is None:
                raise InputError(f"depth is {self.depth!r}, which needs factors or ranges too")
            _check_whole("depth", self.depth, 0, count - 1)
        if self.scales is not None:
            _check_whole("scales", self.scales, 1, 2**62)
        share = self.rounding_share
        if share is not None and not (isinstance(share, float) and 0.01 <= share <= 0.95):
            raise InputError(f"rounding_share is {share!r}, but must be from 0.01 to 0.95")


def _check_whole(name: str, value: object, low: int, high: int) -> None:
    if not (isinstance(value, int) and low <= value <= high):
        raise InputError(f"{name} is {value!r}, but must be a whole number from {low} to {high}")


def _checked_ranges(given: Any) -> tuple[tuple[int, int], ...]:
    try:
        ranges = tuple((operator.index(low), operator.index(high)) for low, high in given)
    except (TypeError, ValueError):
        raise InputError(f"ranges is {given!r}, but must hold (low, high) pairs") from None
    _check_whole("the number of ranges", len(ranges), 0, MAX_FACTORS - 1)
    for position, (low, high) in enumerate(ranges):
        if not 1 <= low <= high < 2**62:
            raise InputError(f"ranges[{position}] is {(low, high)}, but needs 1 <= low <= high")
    return ranges
