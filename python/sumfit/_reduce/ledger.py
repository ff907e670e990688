"""Turns keys and dates into a stretch of items for each target, and ties back into positions."""

import numpy as np

from sumfit._integers.arrays import Indices, Integers, narrowed
from sumfit._integers.holdings import Holdings


def _ranks(*lists: Integers) -> list[Indices]:
    """Small numbers that compare as the given ones do, across the lists."""
    ranks = np.unique(np.concatenate(lists), return_inverse=True)[1]
    return np.split(ranks, np.cumsum([len(each) for each in lists[:-1]]))


class Stretches:
    """The items in order of key and date, so that those which a target may take are neighbours.

    Attributes:
        amounts: The distinct amounts, ascending.
        ranks, stock: Of each tie: the items of one amount that the same targets may take.
        firsts, ends: Of each target's ties. The targets are in `order`, by key and date too.
    """

    def __init__(
        self,
        values: Integers,
        keys: tuple[Indices, Indices],
        dates: tuple[Integers, Integers, int] | None,
    ) -> None:
        own, earliest, latest = keys[0], keys[1], keys[1]
        if dates is not None:
            middle = dates[1].astype(object)
            days = _ranks(dates[0], narrowed(middle - dates[2]), narrowed(middle + dates[2]))
            span = sum(map(len, days))
            own, earliest, latest = (
                key * span + day for key, day in zip((own, earliest, latest), days, strict=True)
            )
        self.order = np.argsort(earliest, kind="stable")
        by_date = np.argsort(own, kind="stable")
        lows = own[by_date].searchsorted(earliest[self.order])
        highs = own[by_date].searchsorted(latest[self.order], "right")
        cuts = np.unique(np.concatenate([[0], lows, highs]))
        segments = cuts.searchsorted(np.arange(len(values)), "right") - 1
        self.amounts, ranks = np.unique(values[by_date], return_inverse=True)
        codes = segments * len(self.amounts) + ranks
        self._members = by_date[np.argsort(codes, kind="stable")]  # the oldest of a tie first
        codes, self.stock = np.unique(codes, return_counts=True)
        self._starts = self.stock.cumsum() - self.stock
        segments, self.ranks = np.divmod(codes, max(len(self.amounts), 1))
        self.firsts, self.ends = (
            segments.searchsorted(cuts.searchsorted(each)) for each in (lows, highs)
        )

    def deal(self, uses: Indices) -> Holdings:
        """Rows of a target, a tie and its copies become positions, by the caller's targets."""
        targets, ties, copies = uses[np.argsort(uses[:, 1], kind="stable")].T
        ties = np.repeat(ties, copies)
        places = self._starts[ties] + np.arange(len(ties)) - ties.searchsorted(ties)
        return self._held(self.order[np.repeat(targets, copies)], self._members[places])

    def deal_otherwise(self, uses: Indices, matches: Holdings) -> Holdings:
        """As `deal`, for each target by itself. None gets just what it has in `matches`."""
        owners = np.full(len(self._members), -1)
        owners[matches.positions] = matches.holders()
        owner_at, starts, stock = (
            owners[self._members].tolist(),
            self._starts.tolist(),
            self.stock.tolist(),
        )
        holders, places = list[int](), list[int]()
        for target, (_, tie, copies) in zip(
            self.order[uses[:, 0]].tolist(), uses.tolist(), strict=True
        ):
            # A target's own are neighbours, and the unused stand last.
            last = range(starts[tie] + stock[tie] - copies, starts[tie] + stock[tie])
            is_own = all(owner_at[place] == target for place in last)
            places += range(starts[tie], starts[tie] + copies) if is_own else last
            holders += [target] * copies
        return self._held(np.array(holders, np.int64), self._members[np.array(places, np.int64)])

    def _held(self, holders: Indices, positions: Indices) -> Holdings:
        return Holdings.gathered(
            len(self.order), holders, positions, np.ones(len(positions), np.int64)
        )
