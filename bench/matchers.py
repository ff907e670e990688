"""find_subsets and its peers as jobs. Each reads out its matches as lists of amounts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import sumfit

Reader = Callable[[], list[list[int]]]


@dataclass(frozen=True)
class Question:
    values: list[int]
    target: int
    max_items: int | None
    all_matches: bool = False
    min_items: int = 1


def run_sumfit(question: Question) -> Reader:
    limit = None if question.all_matches else 1
    matches = sumfit.find_subsets(
        question.values,
        question.target,
        min_items=question.min_items,
        max_items=question.max_items,
        limit=limit,
    )
    picks = [match.indices for match in matches]
    return lambda: [[question.values[index] for index in pick] for pick in picks]


def run_dpss(question: Question) -> Reader:
    """Always lists every match."""
    import dpss

    found = dpss.find_subset(
        question.values, question.target, question.max_items or len(question.values)
    )
    return lambda: found


def run_cp_sat(question: Question) -> Reader:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    taken = [model.new_bool_var("") for _ in question.values]
    model.add(cp_model.LinearExpr.weighted_sum(taken, question.values) == question.target)
    most = question.max_items or len(taken)
    model.add_linear_constraint(cp_model.LinearExpr.sum(taken), question.min_items, most)
    found = []

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found.append([v for v, x in zip(question.values, taken, strict=True) if self.value(x)])

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = question.all_matches
    solver.solve(model, Collector())
    return lambda: found


def run_flsss(question: Question) -> Reader:
    """One search for each length, the shortest first; length 0 stands for any."""
    import flsss

    values, found = np.array(question.values), []
    wanted = 10**6 if question.all_matches else 1
    for length in range(question.min_items, question.max_items + 1) if question.max_items else [0]:
        found += flsss.gen(values, question.target, question.target, length, wanted, n_threads=1)
        if len(found) >= wanted:
            break
    return lambda: [values[pick].tolist() for pick in found]
