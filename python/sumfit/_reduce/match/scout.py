"""Looks for a first match of a wide request on all its digits, in turns with what lists them."""

import math
import weakref

import numpy as np

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import Mask
from sumfit._reduce.lots import Lots
from sumfit._reduce.match.request import Pick, Picks, Request
from sumfit._solve.seeker import Seeker

_FIRST_PATIENCE = 5e5
_SETUP_WORK = 2e3  # for each value
_GROWTH = 2
_SHARE = 8  # its effort over the listing's, which has little chance where a search has any


def scouted(request: Request, picks: Picks, control: _core.Control) -> Picks:
    """All `picks` of the request, once each. One may come early. The scout never ends the list."""
    patience = _FIRST_PATIENCE + _SETUP_WORK * len(request.values)
    next_turn = control.work + patience
    scout, found = None, None
    for pick in picks:
        yield pick
        if pick is not None:
            break
        if control.work < next_turn:
            continue
        try:
            scout = scout or _Scout(request, control)
        except ResourceError:
            break
        if found := scout.look(_SHARE * patience):
            yield found
        control.begin_stage("match", math.inf, math.inf)
        if scout.seeker.work == math.inf:
            break
        patience *= _GROWTH
        next_turn = control.work + patience
    del scout
    yield from (None if pick == found else pick for pick in picks) if found else picks


class _Scout:
    """Negative values start out taken, and a picked magnitude puts one back."""

    def __init__(self, request: Request, control: _core.Control) -> None:
        self._request = request
        least = request.sum_range()[0]
        low, high = request.low - least, request.high - least
        self._used = np.flatnonzero(request.values)
        magnitudes = np.abs(request.values[self._used].astype(object))
        self._lots = Lots(magnitudes, request.stock[self._used], max(high, 1), control)
        weakref.finalize(self, control.refund, self._lots.charged)
        self.seeker = Seeker(self._lots.values, low, high, control)

    def look(self, effort: float) -> Pick | None:
        """It knows nothing of item counts, so a pick that breaks their limits is lost."""
        picked = self.seeker.advance(effort)
        pick = {} if picked is None else self._pick_of(picked)
        fits = self._request.fewest <= sum(pick.values()) <= self._request.most
        return pick if pick and fits else None

    def _pick_of(self, picked: Mask) -> Pick:
        values, stock = self._request.values[self._used], self._request.stock[self._used]
        copies = self._lots.copies(picked)
        copies = np.where(values < 0, stock - copies, copies)
        return dict(zip(self._used[copies > 0].tolist(), copies[copies > 0].tolist(), strict=True))
