"""Checks picks against the input, and adds them to a table of matches."""

import math
import operator
from array import array
from collections.abc import Iterable
from itertools import accumulate, chain

import numpy as np

from sumfit import _core
from sumfit._amounts import Amounts
from sumfit._amounts.scale import WHOLE
from sumfit._checks.errors import ResourceError
from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices, integer_array, product, run_sums
from sumfit._results.match_table import MatchTable
from sumfit._results.matches import Matches
from sumfit._solve.guarantee import verify

# Once `limit` is reached, about 2 ms more go into learning whether that was all.
_LOOKAHEAD_WORK = 2e6
_FEW_ITEMS = 100  # are added up before NumPy has started
_BATCH_ITEMS = 8192  # picks are re-added and stored in batches of about a millisecond
_ITEM_BYTES = 20  # a position, and a list's slot for its copies
_INT_BYTES, _LARGEST_SHARED_INT = 32, 256  # Python makes an object for each larger one

_Pick = dict[int, int]  # the copies of each amount that is used
_Added = tuple["array[int]", list[int], list[int]]  # positions; the total and size of each pick


def short_matches(
    values: list[int],
    target: int,
    sums: tuple[int, int],
    sizes: tuple[int, int | None],
    picks: list[list[int]],
    complete: bool,
    work: float,
) -> Matches:
    """For a few picks of positions in a plain list, one copy of each."""
    positions, edges, totals = array("q"), array("q", [0]), []
    most = len(values) if sizes[1] is None else sizes[1]
    for pick in picks:
        total = sum([values[position] for position in pick])
        verify(sums[0] <= total <= sums[1] and sizes[0] <= len(pick) <= most, "a pick is no match")
        positions.fromlist(pick)
        edges.append(len(positions))
        totals.append(total)
    # Only the gap of an inexact match depends on it.
    negative_sum = sum([each for each in values if each < 0]) if sums[0] < sums[1] else 0
    copies, stats = [1] * len(positions), {"work": work}
    table = MatchTable(
        WHOLE, _no_labels, target, negative_sum, stats, edges, positions, copies, totals
    )
    return Matches(table, complete)


def _no_labels(_: Indices) -> None:
    return None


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

    def gather(
        self,
        picks: Iterable[_Pick | None],
        position_of: Indices | None,
        limit: int | None,
        control: _core.Control,
    ) -> Matches:
        """Takes picks until they run out or a limit is met. A None is only a chance to stop.

        Their keys are positions, or else indices into `position_of`.
        """
        batch: list[_Pick] = []
        batch_items, count, complete, last_look = 0, 0, False, math.inf
        failure: type[Exception] | None = None
        try:
            for pick in picks:
                if count == limit and (pick is not None or control.work > last_look):
                    break
                if pick is None:
                    continue
                batch.append(pick)
                batch_items += len(pick) + 1
                count += 1
                if count == limit:
                    last_look = control.work + _LOOKAHEAD_WORK
                elif batch_items >= _BATCH_ITEMS:
                    full, batch, batch_items = batch, [], 0
                    control.charge(self._extend(full, position_of))
                    control.check()
            else:
                complete = True
        except _core.TimeUp:
            pass
        except (ResourceError, RecursionError) as cause:
            failure = type(cause)
        self._extend(batch, position_of)
        if failure and count != limit:
            raise self._too_large(failure)
        self.stats.update(work=control.work)
        return Matches(self, complete)

    def _too_large(self, cause: type[Exception]) -> ResourceError:
        if cause is RecursionError:
            reason = "the values span too many orders of magnitude; round them"
        elif len(self) > 1:
            reason = (
                f"memory ran out after {len(self):,} matches; "
                f"set limit to {len(self) // 2} or less, or raise memory_limit"
            )
        else:
            reason = "matching does not fit in memory; raise memory_limit or pass fewer values"
        error = ResourceError(reason)
        error.best = Matches(self, False)
        return error

    def _extend(self, picks: list[_Pick], position_of: Indices | None) -> int:
        """Keeps picks once they are re-added from the input, and returns the bytes they take."""
        if not picks:
            return 0
        copies = list(chain.from_iterable(map(dict.values, picks)))
        if len(copies) <= _FEW_ITEMS:
            positions, totals, sizes = self._add_few(picks, position_of)
        else:
            positions, totals, sizes = self._add_many(picks, copies, position_of)
        for numbers, (least, greatest) in (totals, self.sums), (sizes, self.sizes):
            verify(least <= min(numbers) and max(numbers) <= greatest, "a pick is no match")
        self.positions.extend(positions)
        self.copies += copies
        self.totals += totals
        self.edges.extend(accumulate(map(len, picks), initial=self.edges.pop()))
        total_bytes = 64 + max(map(abs, self.sums)).bit_length() // 7
        item_bytes = _ITEM_BYTES + _INT_BYTES * (max(sizes) > _LARGEST_SHARED_INT)
        return total_bytes * len(picks) + item_bytes * len(copies)

    def _add_few(self, picks: list[_Pick], position_of: Indices | None) -> _Added:
        positions, totals, amount_at = array("q"), [], self.amounts.integers.item
        for pick in picks:
            own = list(pick if position_of is None else map(position_of.item, pick))
            positions.extend(own)
            totals.append(sum(map(operator.mul, map(amount_at, own), pick.values())))
        return positions, totals, [sum(pick.values()) for pick in picks]

    def _add_many(
        self, picks: list[_Pick], copies: list[int], position_of: Indices | None
    ) -> _Added:
        lengths = np.fromiter(map(len, picks), np.int64)
        keys = np.fromiter(chain.from_iterable(picks), np.int64)
        positions = keys if position_of is None else position_of[keys]
        counts = integer_array(copies)
        totals = run_sums(product(self.amounts.integers[positions], counts), lengths)
        return array("q", positions.tobytes()), totals, run_sums(counts, lengths)
