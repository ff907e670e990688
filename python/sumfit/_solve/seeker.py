"""Looks for an exact match among amounts of any width, by lattice reduction or by a k-tree."""

import math

import numpy as np

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import Integers, Mask, exact_sum

_LONGEST_TRY = 2e10  # as in the table of engines
_DIGIT_BYTES = 4
_MOST_SLACK = 2**1000  # it must fit a float


class Seeker:
    """Seeks a pick of the positive, ascending `values` whose sum is in [low, high].

    Its failure proves nothing. `work` predicts the next try, and is infinite once there is none.
    """

    def __init__(self, values: Integers, low: int, high: int, control: _core.Control) -> None:
        self._values, self._low, self._high, self._control = values, low, high, control
        self._native: _core.Seeker | None = None
        self.work = math.inf
        self.method = self._next = ""  # the engines of the last try and of the next
        if not (0 < len(values) <= _core.MOST_SOUGHT_ITEMS and max(low, 1) <= high):
            return
        width = max(high, int(values[-1])).bit_length() // (8 * _DIGIT_BYTES) + 1
        size = width * _DIGIT_BYTES
        try:
            control.require(3 * (size + 32) * len(values))
            digits = b"".join(each.to_bytes(size, "little") for each in [*values.tolist(), high])
            slack = float(min(high - low, _MOST_SLACK))
            self._native = _core.Seeker(np.frombuffer(digits, "<u4"), width, slack, control)
            self._native.limit_lll(_LONGEST_TRY)
            self._predict(self._native)
        except ResourceError:
            self._native = None

    def advance(self, effort: float) -> Mask | None:
        """Makes a try if `effort` pays for one. A match that comes back has been added up again."""
        native = self._native
        if native is None or self.work > effort:
            return None
        self.method = self._next
        self._control.begin_stage(self.method, effort, math.inf)
        try:
            picked = (native.try_lll if self.method == "lll" else native.try_tree)(effort)
            self._predict(native)
        except ResourceError:  # the caller has other ways
            self._native, self.work = None, math.inf
            return None
        if picked is not None and self._low <= exact_sum(self._values[picked]) <= self._high:
            self._native, self.work = None, math.inf
            return picked
        return None

    def _predict(self, native: _core.Seeker) -> None:
        self.work, self._next = min((native.lll_work(), "lll"), (native.tree_work(), "k-tree"))
        if self.work > _LONGEST_TRY:
            self._native, self.work = None, math.inf
