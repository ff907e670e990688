"""The packers, sumfit among them, and the check of what they answer.

Each gets the same lists, so building a model is part of its time.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any
from unittest import mock

import sumfit
from bench.orders import Jobs, Order
from sumfit._solve import highs

Filled = tuple[Any, list[Any], int]  # a capacity, the pieces in it, and how many such bins


@dataclass(frozen=True)
class Packed:
    bins: list[Filled]
    bound: float = 0


Reader = Callable[[], Packed]


def ours(order: Order, seconds: float, eps: float = 0) -> Reader:
    options = {"counts": order.counts, "stock": order.stock, "costs": order.costs}
    packing = sumfit.pack(order.sizes, order.capacities, **options, eps=eps, time_limit=seconds)

    def pieces(each: sumfit.Bin) -> list[Any]:
        return [order.sizes[i] for i in each.indices.repeat(each.counts)]

    return lambda: Packed(
        [(each.capacity, pieces(each), each.copies) for each in packing.bins], packing.bound
    )


def ours_without_highs(order: Order, seconds: float) -> Reader:
    """What the headers do."""
    with mock.patch.object(highs.Solvers, "__call__", return_value=None):
        return ours(order, seconds)


def packingsolver(order: Order, seconds: float) -> Reader:
    """With its defaults, and so on every core. It takes integers, so floats keep nine places."""
    from packingsolver import onedimensional as solver

    unit = 10**9 if isinstance(order.capacities[0], float) else 1
    counts, builder = order.counts or [1] * len(order.sizes), solver.InstanceBuilder()
    is_plain = order.costs is None
    builder.set_objective(
        solver.Objective.BinPacking if is_plain else solver.Objective.VariableSizedBinPacking
    )
    for i, capacity in enumerate(order.capacities):
        copies = order.stock[i] if order.stock else sum(counts)
        builder.add_bin_type(
            int(capacity * unit), copies=copies, cost=order.costs and order.costs[i]
        )
    kinds = Counter[Any]()
    for size, count in zip(order.sizes, counts, strict=True):
        kinds[size] += count
    for size, count in kinds.items():
        builder.add_item_type(math.ceil(size * unit), copies=count)
    parameters = solver.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    output = solver.optimize(builder.build(), parameters)

    def read() -> Packed:
        sizes, found = list(kinds), output.solution
        bins = map(found.bin, range(found.number_of_different_bins()))
        filled = [
            (
                order.capacities[each.bin_type_id],
                [sizes[item.item_type_id] for item in each.items],
                each.copies,
            )
            for each in bins
        ]
        return Packed(
            filled,
            output.bin_packing_bound if is_plain else output.variable_sized_bin_packing_bound,
        )

    return read


def binpacking(order: Order, seconds: float) -> Reader:
    import binpacking

    bins = binpacking.to_constant_volume(order.pieces(), order.capacities[0])
    return lambda: Packed([(order.capacities[0], each, 1) for each in bins])


def prtpy(order: Order, seconds: float) -> Reader:
    import prtpy

    bins = prtpy.pack(prtpy.packing.first_fit_decreasing, order.capacities[0], order.pieces())
    return lambda: Packed([(order.capacities[0], each, 1) for each in bins])


def cp_sat(order: Order, seconds: float) -> Reader:
    """The copies of each size in each bin, with as many bins as first-fit decreasing takes."""
    from ortools.sat.python import cp_model

    kinds, (capacity,) = Counter(order.pieces()), order.capacities
    model, most = cp_model.CpModel(), sumfit.pack(order.pieces(), capacity, time_limit=0).count
    is_used = [model.new_bool_var("") for _ in range(most)]
    held = [[model.new_int_var(0, count, "") for count in kinds.values()] for _ in is_used]
    for i, count in enumerate(kinds.values()):
        model.add(sum(copies[i] for copies in held) == count)
    for number, copies in enumerate(held):
        model.add(
            cp_model.LinearExpr.weighted_sum(copies, list(kinds)) <= capacity * is_used[number]
        )
        model.add(is_used[number] <= is_used[max(number - 1, 0)])
    model.minimize(sum(is_used))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    has_answer = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)

    def pieces(copies: list[Any]) -> list[Any]:
        return [
            size
            for size, count in zip(kinds, copies, strict=True)
            for _ in range(solver.value(count))
        ]

    return lambda: Packed(
        [(capacity, pieces(each), 1) for each in held if has_answer], solver.best_objective_bound
    )


def cost_of(order: Order, packed: Packed) -> float:
    """Infinite unless the bins hold just the order's pieces, within their sizes and their stock."""
    held, used, wanted = Counter[Any](), Counter[Any](), Counter[Any]()
    for size, count in zip(order.sizes, order.counts or [1] * len(order.sizes), strict=True):
        wanted[size] += count
    for capacity, pieces, copies in packed.bins:
        if sum(Fraction(str(piece)) for piece in pieces) > Fraction(str(capacity)):
            return math.inf
        used[capacity] += copies * bool(pieces)
        for piece in pieces:
            held[piece] += copies
    bins = [used[capacity] for capacity in order.capacities]
    if held != wanted or any(map(int.__gt__, bins, order.stock or bins)):
        return math.inf
    return sum(map(int.__mul__, bins, order.costs or [1]))


def our_split(jobs: Jobs, seconds: float) -> Callable[[], tuple[list[list[int]], float]]:
    """Each splitter's answer is the parts' positions, and a bound."""
    split = sumfit.partition(jobs.values, jobs.parts, eps=0, time_limit=seconds)
    return lambda: ([part.tolist() for part in split.parts], split.bound)


def cp_sat_split(jobs: Jobs, seconds: float) -> Callable[[], tuple[list[list[int]], float]]:
    from ortools.sat.python import cp_model

    model, positions = cp_model.CpModel(), range(len(jobs.values))
    largest = model.new_int_var(-(-sum(jobs.values) // jobs.parts), sum(jobs.values), "")
    has = [[model.new_bool_var("") for _ in positions] for _ in range(jobs.parts)]
    for i in positions:
        model.add_exactly_one(part[i] for part in has)
    for part in has:
        model.add(cp_model.LinearExpr.weighted_sum(part, jobs.values) <= largest)
    model.minimize(largest)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    parts = has if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else []
    return lambda: (
        [[i for i in positions if solver.value(part[i])] for part in parts],
        solver.best_objective_bound,
    )
