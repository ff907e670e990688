"""Checks the picks of a search against the input, and adds them to a table of matches."""

from itertools import chain

import numpy as np

from sumfit._amounts import Amounts
from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices, integer_array, product, run_sums
from sumfit._reduce.match.request import Pick
from sumfit._results.match_table import MatchTable


class Found(MatchTable):
    def __init__(
        self,
        amounts: Amounts,
        target: Exact,
        negative_sum: int,
        sums: tuple[int, int],  # the least and the greatest that a match may have
        sizes: tuple[int, float],  # the same for its number of items
    ) -> None:
        super().__init__(amounts.scale, amounts.labels, target, negative_sum)
        self.amounts, self.sums, self.sizes = amounts, sums, sizes

    def extend(self, picks: list[Pick], position_of: Indices | None) -> int:
        """Keeps picks once they are re-added from the input, and returns the bytes they take.

        Their keys are positions, or else indices into `position_of`.
        """
        if not picks:
            return 0
        lengths = np.fromiter(map(len, picks), np.int64)
        keys = np.fromiter(chain.from_iterable(picks), np.int64)
        positions = keys if position_of is None else position_of[keys]
        copies = list(chain.from_iterable(map(dict.values, picks)))
        counts = integer_array(copies)
        totals = run_sums(product(self.amounts.integers[positions], counts), lengths)
        sizes = run_sums(counts, lengths)
        for numbers, (least, greatest) in (totals, self.sums), (sizes, self.sizes):
            if min(numbers) < least or max(numbers) > greatest:
                raise AssertionError("a pick is no match; this is a fault in sumfit")
        self.positions.frombytes(positions.tobytes())
        self.copies += copies
        self.totals += totals
        self.edges.frombytes((self.edges[-1] + lengths.cumsum()).tobytes())
        total_bytes = 64 + max(map(abs, self.sums)).bit_length() // 7
        return total_bytes * len(picks) + (20 if max(sizes) <= 256 else 52) * len(copies)
