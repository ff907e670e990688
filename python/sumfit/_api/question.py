"""What a pick is asked to do, and the check that every way of picking ends with."""

from dataclasses import dataclass
from typing import Any, Literal

from sumfit._amounts import Amounts
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Amount, Exact, show
from sumfit._integers.arrays import Indices, Integers, sum_at, weighted_sum
from sumfit._results.build import build_selection
from sumfit._results.selection import Selection
from sumfit._solve.guarantee import Standing, distance, promised, safe_rounding, verify, within

Side = Literal["below", "above", "nearest"]


@dataclass(slots=True)
class Question:
    amounts: Amounts
    given_target: Amount
    target: Exact  # in the amounts' units, as every sum here is
    eps: float | None
    side: Side
    overshoot: bool = False

    def allows(self, total: int) -> bool:
        if self.side != "below":
            return self.side == "nearest" or total >= self.target
        return total <= self.target or (
            self.overshoot and within(total - self.target, self.target, promised(self.eps))
        )

    def excess(self, total: int, bound: int) -> Exact:
        if self.overshoot and total > self.target:
            return 0
        return distance(total, self.target) - distance(bound, self.target)

    def no_sum(self, closest: int, sums: str = "sum") -> InputError:
        """For when even the `closest` sum lies on the wrong side."""
        relation, extreme = (
            ("reaches", "largest") if self.side == "above" else ("is as low as", "smallest")
        )
        return InputError(
            f"no {sums} {relation} the target {show(self.given_target)}: the {extreme} is "
            f'{show(self.amounts.scale.amount(closest))}; side="nearest" would return that'
        )

    def checked(
        self,
        indices: Indices,
        counts: Integers | None,
        total: int,
        bound: int,
        proved: Standing,
        method: str,
        stats: dict[str, Any],
    ) -> Selection:
        """Adds the pick up again from the caller's own amounts, and holds it to its side."""
        integers, scale = self.amounts.integers, self.amounts.scale
        added = (
            sum_at(integers, indices) if counts is None else weighted_sum(integers[indices], counts)
        )
        verify(added == total, "the pick does not add up to its total")
        verify(self.allows(total), "the total lies on the wrong side of the target")
        labels, towards = self.amounts.labels(indices), safe_rounding(bound, self.target, self.side)
        return build_selection(
            indices, counts, total, bound, proved, method, stats, scale, labels, towards
        )
