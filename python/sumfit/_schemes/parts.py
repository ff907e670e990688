"""Sum sets waiting to be merged, and what every stage that builds them shares."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._schemes.settings import WuChen

Amounts = NDArray[np.int64]  # positive and ascending
Positions = NDArray[np.int64]
Error = tuple[int, int]  # the least and the most of a true sum minus what stands for it

NO_ERROR = (0, 0)

_COUNTS = (
    *("groups", "large_value_groups", "small_value_groups", "sparse_groups", "dense_groups"),
    *("dense_low_ends", "scales", "factors", "depth", "leaves", "bundles", "small_items", "levels"),
)
_STAGES = ("scaling", "bundling", "rounding", "trie", "dense", "squaring", "merging")


def plus(a: Error, b: Error) -> Error:
    return a[0] + b[0], a[1] + b[1]


def width(error: Error) -> int:
    return error[1] - error[0]


def rounded_up(amount: float) -> int:
    """A whole number, 0 at least, above whatever a few float operations rounded to `amount`."""
    return int(amount * (1 + 1e-9)) + 1 if amount > 0 else 0


@dataclass
class Context:
    control: _core.Control
    settings: WuChen = field(default_factory=WuChen)
    counts: Counter[str] = field(default_factory=Counter)
    spent: Counter[str] = field(default_factory=Counter)
    budget: int = 0  # the whole run's, in the units of `spent`
    route: str = ""

    def scope(self, cap: int) -> _core.Scope:
        return _core.Scope(cap, self.settings.dense)

    def stats(self) -> dict[str, Any]:
        """What ran. Errors are shares of the budget, which is eps times a sum known to exist."""
        return {
            "route": self.route,
            **{name: self.counts[name] for name in _COUNTS},
            "error_spent": {stage: self.spent[stage] / max(self.budget, 1) for stage in _STAGES},
        }


@dataclass
class Parts:
    """Sets over disjoint items. They hold rounded items, at a cost of `rounding` to any subset."""

    sets: list[_core.SumSet] = field(default_factory=list)
    rounding: Error = NO_ERROR

    @property
    def spent(self) -> int:
        return width(self.rounding) + sum(width(part.error) for part in self.sets)

    def extend(self, other: "Parts", names: Positions, control: _core.Control) -> None:
        """Takes in the sets of `other`, whose position i is `names[i]` here."""
        self.sets += [_core.restated(part, names, NO_ERROR, control) for part in other.sets]
        self.rounding = plus(self.rounding, other.rounding)

    def merged(self, count: int, cap: int, budget: int, context: Context) -> _core.SumSet:
        """One set of the `count` true items, with an error of at most `budget` in all."""
        scope = context.scope(cap - self.rounding[0])
        merged = _core.merge_all(self.sets, scope, budget - self.spent, context.control)
        return _core.restated(merged, np.arange(count), self.rounding, context.control)
