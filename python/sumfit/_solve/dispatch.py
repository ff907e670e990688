"""Runs the method that was asked for on a Problem, with the engines in the core's table."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._checks.errors import InputError, ResourceError
from sumfit._integers.arrays import narrowed
from sumfit._integers.sorting import up_to
from sumfit._run.run import Run
from sumfit._solve.guarantee import DEFAULT_EPS
from sumfit._solve.problem import Answer, Problem, empty_answer, no_copies
from sumfit.schemes import WuChen

METHODS = ("auto", "wu-chen", "fft", "runs", "bitset", "mitm")

_EXACT_WORK = 1e9  # what eps=None spends on an exact answer: about a second


def solve(problem: Problem, method: str | WuChen, run: Run, effort_in_vain: float = 0) -> Answer:
    """Raises InputError if the method cannot do what is asked, and ResourceError with `.best`."""
    name, control = _checked_name(problem, method), run.control
    task = None
    try:
        task = open_task(problem, name, control)
        if name == "auto":
            task.skip_rounds(effort_in_vain)
            name = _by_rounds(task, problem, control)
        elif name in ("wu-chen", "fft"):
            _by_sum_sets(task, problem, method, name, control)
        else:
            _by_one_engine(task, problem, name, control)
        return answer_of(task, problem, name, control)
    except _core.TimeUp:
        return _best_so_far(task, problem, name, control)
    except ResourceError as error:
        error.best = _best_so_far(task, problem, name, control)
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


def open_task(problem: Problem, method: str, control: _core.Control) -> _core.Task:
    values, repeat = up_to(problem.values, problem.target), problem.kind == "unbounded"
    eps = problem.eps or 0
    return _core.Task(values, problem.target, eps, repeat, problem.overshoot, method, control)


def answer_of(task: _core.Task, problem: Problem, method: str, control: _core.Control) -> Answer:
    total, taken = task.pick()
    copies: NDArray[Any]
    if isinstance(taken, dict):
        copies = no_copies(len(problem.values), max(taken.values(), default=0))
        copies[list(taken)] = list(taken.values())
        copies = narrowed(copies)
    elif extra := len(problem.values) - len(taken):
        copies = np.concatenate([taken, np.zeros(extra, bool)])
    else:
        copies = taken
    stats = {"work": int(control.work), "transform_points": control.transform_points}
    return Answer(copies, total, task.bound, method, stats | task.stats(), not task.done)


def _best_so_far(
    task: _core.Task | None, problem: Problem, name: str, control: _core.Control
) -> Answer:
    if task is None:
        nothing = empty_answer(problem, name)
        nothing.stopped = problem.target > 0
        return nothing
    if problem.eps is None:
        task.set_eps(0)
    return answer_of(task, problem, name, control)


def _by_rounds(task: _core.Task, problem: Problem, control: _core.Control) -> str:
    """Returns the name of what finished."""
    if problem.effort < math.inf:
        return task.run_rounds(problem.effort, control) or "auto"
    if problem.eps is None:
        if problem.resolution * problem.target >= 1:
            name = task.run_to_resolution(problem.resolution, control)
        else:
            name = task.run_rounds(_core.ONE_SECOND_EFFORT, control)
        if name:
            return name
        task.set_eps(DEFAULT_EPS)
        if task.done:
            return "auto"
    if name := task.run_rounds(math.inf, control):
        return name
    raise ResourceError("no method can prove this in reasonable time; set a larger eps")


def _by_one_engine(task: _core.Task, problem: Problem, name: str, control: _core.Control) -> None:
    if name != "runs":
        task.set_eps(0)
    if task.done:
        return
    control.begin_stage(name, task.work(name, control), task.gap)
    try:
        if name == "runs" and problem.eps is None:
            task.run(name, _EXACT_WORK, control)
            task.set_eps(DEFAULT_EPS)
        if not task.done:
            task.run(name, math.inf, control)
    except (_core.TimeUp, ResourceError):
        task.try_greedy(Run().control)  # a run that is cut short still has a fair pick
        raise


def _by_sum_sets(
    task: _core.Task, problem: Problem, method: object, name: str, control: _core.Control
) -> None:
    """The greedy pick only sizes the error budget: the answer is the method's own."""
    task.take_largest_first(control)
    if problem.eps is None and (name == "wu-chen" or task.work(name, control) > _EXACT_WORK):
        _require_overshoot(problem, name)
        task.set_eps(DEFAULT_EPS)
    if control.announces_stages:
        control.begin_stage(name, task.work(name, control), task.gap)
    if name == "fft":
        task.run(name, math.inf, control)
    else:
        settings = method if isinstance(method, WuChen) else WuChen()
        task.run_scheme(settings, problem.kind == "partition", control)
