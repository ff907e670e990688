"""Runs the method that was asked for on a Problem."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._checks.errors import InputError, ResourceError
from sumfit._engines.auto import run_rounds, start
from sumfit._engines.state import State, make_state
from sumfit._engines.sum_sets import (
    find_by_tree,
    find_by_wu_chen,
    lesser_side,
    tree_work,
    weak_budget,
    wu_chen_work,
)
from sumfit._engines.table import ENGINES, SEARCH
from sumfit._integers.sorting import within
from sumfit._run.run import Run
from sumfit._schemes.parts import Context
from sumfit._schemes.settings import WuChen
from sumfit._solve.problem import Answer, Problem

METHODS = ("auto", "wu-chen", "fft", "runs", "bitset", "mitm")

_FALLBACK_EPS = 1e-6
_EXACT_WORK = 1e9  # what eps=None spends on an exact answer: about a second
_LAST_EXACT_EFFORT = _EXACT_WORK / 6  # of a round; its engines take several times that together
_COIN_SAMPLE = 1024
_SAMPLE_EFFORT = 50  # for each coin; doubling them all costs several times that


def solve(problem: Problem, method: str | WuChen, run: Run) -> Answer:
    """Raises InputError if the method cannot do what is asked, and ResourceError with `.best`."""
    name = _checked_name(problem, method)
    state = None
    try:
        stride = _coin_stride(problem)
        if name == "auto" and stride > 1 and (answer := _from_few_coins(problem, run, stride)):
            return answer
        state = make_state(problem, run, stride if name == "wu-chen" else 1)
        if name == "auto":
            return _auto(state)
        if name in ("wu-chen", "fft"):
            return _by_sum_sets(state, name, method if isinstance(method, WuChen) else WuChen())
        return _by_one_engine(state, name)
    except _core.TimeUp:
        return _best_so_far(problem, state, name)
    except ResourceError as error:
        error.best = _best_so_far(problem, state, name)
        raise


def _checked_name(problem: Problem, method: object) -> str:
    name = "wu-chen" if isinstance(method, WuChen) else method
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"method is {method!r}, but must be one of {', '.join(METHODS)}")
    if name == "wu-chen" and problem.eps == 0:
        raise InputError("eps is 0, but method 'wu-chen' approximates; use a larger eps, or 'auto'")
    if name == "wu-chen" or (name == "fft" and problem.eps):
        _require_overshoot(problem, name)
    return name


def _require_overshoot(problem: Problem, name: str) -> None:
    if problem.kind != "partition" and not problem.overshoot:
        raise InputError(
            f"method {name!r} may pass the target by eps when it approximates; "
            "pass overshoot=True with side='below', or use method='auto'"
        )


def _best_so_far(problem: Problem, state: State | None, name: str) -> Answer:
    if state is not None:
        if state.problem.eps is None:
            state.instance.set_eps(0)
        return state.answer(name)
    kind = np.int64 if problem.kind == "unbounded" else np.bool_
    nothing: NDArray[Any] = np.zeros(len(problem.values), kind)
    return Answer(nothing, 0, problem.target, name, {}, stopped=problem.target > 0)


def _auto(state: State) -> Answer:
    start(state)
    if state.problem.eps is None:
        if name := run_rounds(state, _LAST_EXACT_EFFORT):
            return state.answer(name)
        state.instance.set_eps(_FALLBACK_EPS)
        if state.done:
            return state.answer("auto")
    return state.answer(run_rounds(state) or "auto")


def _coin_stride(problem: Problem) -> int:
    """Doubling very many coins takes long, and a sample of them gives about as good a pick."""
    if problem.kind != "unbounded":
        return 1
    count = len(within(problem.values, problem.target))
    return count // _COIN_SAMPLE if count > 4 * _COIN_SAMPLE else 1


def _from_few_coins(problem: Problem, run: Run, stride: int) -> Answer | None:
    """A pick from the sample that is within eps of the target itself, if one is soon found."""
    state = make_state(problem, run, stride)
    start(state)
    name = run_rounds(state, _SAMPLE_EFFORT * len(state.values), (SEARCH,))
    answer = state.answer(name or "search")
    if answer.total < problem.target - state.instance.slack(problem.target):
        return None
    return replace(answer, bound=problem.target, stopped=False)


def _by_one_engine(state: State, name: str) -> Answer:
    engine = ENGINES[name]
    if name != "runs":
        state.instance.set_eps(0)
    if not state.done:
        state.run.control.begin_stage(name, engine.work(state), state.gap)
        try:
            if name == "runs" and state.problem.eps is None:
                engine.run(state, _EXACT_WORK)
                state.instance.set_eps(_FALLBACK_EPS)
            if not state.done:
                engine.run(state, math.inf)
        except (_core.TimeUp, ResourceError):
            _offer_greedy(state)
            raise
    return state.answer(name)


def _offer_greedy(state: State) -> None:
    """A run that is cut short still hands over a reasonable pick."""
    _core.try_greedy(state.instance, Run().control)


def _by_sum_sets(state: State, name: str, settings: WuChen) -> Answer:
    """The greedy pick only sizes the error budget: the answer is the method's own."""
    _core.take_largest_first(state.instance, state.control)
    if state.problem.eps is None and (name == "wu-chen" or tree_work(state) > _EXACT_WORK):
        _require_overshoot(state.problem, name)
        state.instance.set_eps(_FALLBACK_EPS)
    context = Context(state.control, settings)
    predict, find = (
        (wu_chen_work, find_by_wu_chen) if name == "wu-chen" else (tree_work, find_by_tree)
    )
    state.run.control.begin_stage(name, predict(state), state.gap)
    found = find(state, weak_budget(state), context)
    copies = lesser_side(state, next(found.picks))
    state.instance.tighten(found.bound)
    state.stats.update(context.stats())
    return state.answer(name, copies)
