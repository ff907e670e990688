"""The optimisers that a user could install instead, each on one thread and told eps if it can be.

Each gets the list that sumfit gets, so building its model is part of its time.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from bench.families import Instance
from bench.optimisers import Claim, Reader

_DP_CELLS = 10**10  # items times target; past that the table cannot be filled within any cap


def _stock(instance: Instance) -> list[int]:
    if instance.problem == "unbounded":
        return [instance.target // value for value in instance.values]
    return [1] * len(instance.values)


def _zero_one(instance: Instance) -> tuple[list[int], Callable[[Iterable[int]], Claim]]:
    """Items that are each used once at most, and the way back: a free value is doubled up."""
    if instance.problem != "unbounded":
        return instance.values, lambda chosen: Claim(list(chosen))
    bundles = [
        (i, 2**k) for i, stock in enumerate(_stock(instance)) for k in range(stock.bit_length())
    ]

    def claim(chosen: Iterable[int]) -> Claim:
        copies: Counter[int] = Counter()
        for index, size in (bundles[each] for each in chosen):
            copies[index] += size
        return Claim(list(copies), list(copies.values()))

    return [instance.values[index] * size for index, size in bundles], claim


def cp_sat(instance: Instance, eps: float) -> Reader:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    copies = [model.new_int_var(0, stock, "") for stock in _stock(instance)]
    total = cp_model.LinearExpr.weighted_sum(copies, instance.values)
    model.add(total <= instance.target)
    model.maximize(total)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.relative_gap_limit = eps
    solver.solve(model)
    return lambda: Claim(np.arange(len(copies)), [solver.value(each) for each in copies])


def knapsack(kind: str, instance: Instance, eps: float) -> Reader:
    """Always exact."""
    from ortools.algorithms.python import knapsack_solver

    items, claim = _zero_one(instance)
    solver = knapsack_solver.KnapsackSolver(
        getattr(knapsack_solver.SolverType, f"KNAPSACK_{kind}_SOLVER"), ""
    )
    solver.init(items, [items], [instance.target])
    solver.solve()
    chosen = [index for index in range(len(items)) if solver.best_solution_contains(index)]
    return lambda: claim(chosen)


def highs(instance: Instance, eps: float) -> Reader:
    from scipy.optimize import Bounds, LinearConstraint, milp

    values = np.array(instance.values, float)
    result = milp(
        -values,
        constraints=LinearConstraint(values, ub=instance.target),
        integrality=1,
        bounds=Bounds(0, _stock(instance)),
        options={"mip_rel_gap": eps},
    )
    return lambda: Claim() if result.x is None else Claim(np.arange(len(values)), result.x.round())


def flsss_band(instance: Instance, eps: float) -> Reader:
    """Looks for a sum within eps of the target, since it cannot maximise."""
    import flsss

    items, claim = _zero_one(instance)
    low = math.ceil((1 - Fraction(eps)) * instance.target)
    found = flsss.gen(np.array(items), low, instance.target, len=0, n_solutions=1, n_threads=1)
    return lambda: claim(found[0].tolist() if found else [])


def differencing(instance: Instance, eps: float) -> Reader:
    """Karmarkar and Karp's method, then its complete form for as long as eps is not met."""
    import numberpartitioning

    enough = (1 - Fraction(eps)) * instance.target
    split = numberpartitioning.karmarkar_karp(instance.values, return_indices=True)
    better = (
        numberpartitioning.complete_karmarkar_karp(instance.values, return_indices=True)
        if min(split.sizes) < enough
        else []
    )
    for split in better:
        if min(split.sizes) >= enough:
            break
    return lambda: Claim(split.partition[split.sizes.index(min(split.sizes))])


def argsort(values: np.ndarray) -> Callable[[], int]:
    """Solves nothing: a yardstick for the cost of touching that many items."""
    return np.argsort(values).__len__


@dataclass(frozen=True)
class Peer:
    package: str
    solve: Callable[[Instance, float], Reader]
    applies: Callable[[Instance], bool] = lambda instance: True


PEERS = {
    "CP-SAT": Peer("ortools", cp_sat),
    "knapsack B&B": Peer("ortools", partial(knapsack, "MULTIDIMENSION_BRANCH_AND_BOUND")),
    "knapsack DP": Peer(
        "ortools",
        partial(knapsack, "DIVIDE_AND_CONQUER"),
        lambda instance: len(instance.values) * instance.target <= _DP_CELLS,
    ),
    "HiGHS": Peer("scipy", highs),
    "flsss": Peer("flsss", flsss_band),
    "differencing": Peer(
        "numberpartitioning", differencing, lambda instance: instance.problem == "partition"
    ),
}
