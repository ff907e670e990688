"""Asks the optimiser for matches, which it finds among many wide values where a walk cannot."""

import numpy as np

from sumfit._checks.errors import ResourceError
from sumfit._engines.auto import run_rounds, start
from sumfit._engines.state import make_state
from sumfit._integers.arrays import exact_sum, product
from sumfit._reduce.lots import Bundles
from sumfit._reduce.match.request import Pick, Request
from sumfit._run.run import Run
from sumfit._solve.guarantee import rebased
from sumfit._solve.problem import Answer, Problem

_FIRST_PATIENCE = 4e6  # the walk has answered most questions by then
_SETUP_WORK = 300  # for each value
_GROWTH = 4
_EFFORT_SHARE = 0.25  # a round's engines take several times its effort together
_MOST_VALUES = 2**20  # setting up more would hold up a time limit
_MOST_REMEMBERED = 1000  # a walk that has found this many needs no help


class Scout:
    """Takes a turn whenever the walk has gone long without a match.

    After each pick it gives up one of that pick's copies, so that the next pick is another. It
    ignores item counts, so its proof that no sum lies in the window holds for any.
    """

    def __init__(self, request: Request, run: Run) -> None:
        self._request, self._run = request, run
        self._stock = request.stock  # a copy, once any is given up
        self._patience = _FIRST_PATIENCE + _SETUP_WORK * len(request.values)
        self._next_turn = run.control.work + self._patience
        self._is_retired = len(request.values) > _MOST_VALUES
        self._own: set[frozenset[tuple[int, int]]] = set()
        self._walked: set[frozenset[tuple[int, int]]] = set()
        self.found_impossible = False

    def unseen(self, walked: list[Pick]) -> list[Pick]:
        """Those of the walk's matches that the scout has not reported."""
        if walked and not self._is_retired:
            self._next_turn = self._run.control.work + self._patience
            self._walked.update(frozenset(pick.items()) for pick in walked)
            self._is_retired = len(self._walked) > _MOST_REMEMBERED
        if not self._own:
            return walked
        return [pick for pick in walked if frozenset(pick.items()) not in self._own]

    def turn(self) -> Pick | None:
        """A new match, if a turn is due and finds one."""
        control = self._run.control
        if self._is_retired or control.work < self._next_turn:
            return None
        try:
            pick = self._look()
        except ResourceError:
            pick, self._is_retired = None, True
        self._next_turn = control.work + self._patience
        if pick is None:
            self._patience *= _GROWTH
            return None
        request = self._request
        fits = request.fewest <= sum(pick.values()) <= request.most
        if not (pick and fits) or request.fewest_first:
            self._is_retired = True
            return None
        least = min(pick, key=lambda index: abs(request.values[index]))
        self._stock = self._stock.copy()
        self._stock[least] = pick[least] - 1
        if (key := frozenset(pick.items())) in self._walked:
            return None
        self._own.add(key)
        return pick

    def _look(self) -> Pick | None:
        """Negative values start out taken, and a picked magnitude puts one back."""
        request, control = self._request, self._run.control
        usable = np.flatnonzero((request.values != 0) & (self._stock != 0))
        values, stock = request.values[usable], self._stock[usable]
        negative = values < 0
        offset = -exact_sum(product(values[negative], stock[negative]))
        low, high = request.low + offset, request.high + offset
        if high < 0:
            self._is_retired = True
            return None
        bundles = Bundles(abs(values), stock, high, control)
        try:
            answer = self._largest_sum(Problem("subset_sum", bundles.values, high, 0), low)
        finally:
            control.refund(bundles.charged)
        if answer.bound < low:
            self._is_retired, self.found_impossible = True, self._stock is request.stock
        if answer.total < low:
            return None
        copies = bundles.copies(answer.copies)
        copies[negative] = (stock - copies)[negative]
        used = np.flatnonzero(copies)
        return dict(zip(usable[used].tolist(), copies[used].tolist(), strict=True))

    def _largest_sum(self, problem: Problem, low: int) -> Answer:
        """First with the window's width for an error, which nearly always settles it."""
        state = make_state(problem, self._run)
        state.instance.set_eps(rebased(1, problem.target - low, max(1, problem.target)))
        start(state)
        run_rounds(state, _EFFORT_SHARE * self._patience)
        if state.done and state.instance.total < low <= state.instance.bound:
            state.instance.set_eps(0)
            run_rounds(state, _EFFORT_SHARE * self._patience)
        return state.answer("auto")
