"""What each of several bins or parts holds."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from sumfit._integers.arrays import (
    INT64_MAX,
    Indices,
    Integers,
    exact_sum,
    product,
    run_sums,
    summable,
)


@dataclass(frozen=True, slots=True)
class Holdings:
    """Holder i has the places from `starts[i]` up to the next start."""

    starts: Indices
    positions: Indices  # of the item at each place
    counts: Integers

    @classmethod
    def gathered(cls, size: int, holders: Indices, positions: Indices, counts: Integers) -> Self:
        """For `size` holders, each with its positions ascending and none of them twice."""
        order = np.lexsort((positions, holders))
        holders, positions, counts = holders[order], positions[order], counts[order]
        is_new = np.ones(len(order), bool)
        is_new[1:] = (holders[1:] != holders[:-1]) | (positions[1:] != positions[:-1])
        if not is_new.all():
            counts = np.add.reduceat(summable(counts), np.flatnonzero(is_new))
        return cls(np.searchsorted(holders[is_new], np.arange(size + 1)), positions[is_new], counts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def holders(self) -> Indices:
        """Of each place."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def sums(self, amounts: Integers | None = None) -> list[int]:
        """For each holder: of the amounts that it holds, or else of its counts."""
        held = self.counts if amounts is None else product(amounts[self.positions], self.counts)
        return run_sums(held, np.diff(self.starts))

    def each(self, places: Integers) -> list[Integers]:
        """Cuts an array with an entry for each place into one for each holder."""
        return [places[start:end] for start, end in pairwise(self.starts.tolist())]

    def holds_exactly(self, wanted: Integers, copies: Integers | None = None) -> bool:
        """Whether each item is held as often as `wanted`, if there are `copies` of each holder."""
        counts = self.counts if copies is None else product(self.counts, copies[self.holders()])
        held = np.zeros(len(wanted), object if exact_sum(counts) > INT64_MAX else counts.dtype)
        np.add.at(held, self.positions, counts.astype(held.dtype))
        return bool(self.counts.min(initial=1) > 0 and np.array_equal(held, wanted))
