"""find_subsets with every option, against a list of all picks."""

from collections import Counter
from functools import partial
from random import Random
from typing import Any

from promises import exact

import sumfit
from fuzz.soak.case import NUMBER_TYPES, Case, NumberType, draw_values, with_signs
from fuzz.soak.picks import draw_target

Copies = tuple[int, ...]  # at each position


def _identity(copies: Copies, units: list[int], distinct: bool) -> tuple[int, ...]:
    """What tells a match from the others."""
    if not distinct:
        return copies
    return tuple(sorted(unit for unit, n in zip(units, copies, strict=True) for _ in range(n)))


def _every_match(
    units: list[int], stock: list[int], window: range, options: dict[str, Any]
) -> dict[tuple[int, ...], tuple[int, int]]:
    """The sum and the length of each."""
    picks: list[tuple[Copies, int, int]] = [((), 0, 0)]
    most = options["max_items"] or sum(stock)
    for unit, count in zip(units, stock, strict=True):
        picks = [
            ((*copies, taken), total + taken * unit, length + taken)
            for copies, total, length in picks
            for taken in range(min(count, most - length) + 1)
        ]
    return {
        _identity(copies, units, options["distinct"]): (total, length)
        for copies, total, length in picks
        if total in window and length >= options["min_items"]
    }


def _check(
    arguments: dict[str, Any], kind: NumberType, units: list[int], stock: list[int], window: range
) -> None:
    def rank(total: int, length: int) -> tuple[int, int]:
        miss = abs(2 * total - window[0] - window[-1])
        return miss * bool(arguments["order"]), length * bool(arguments["max_items"])

    unseen = _every_match(units, stock, window, arguments)
    wanted = sorted(rank(*each) for each in unseen.values())[: arguments["limit"]]
    found, ranks = sumfit.find_subsets(**arguments), []
    for match in found:
        taken = Counter(dict(zip(match.indices.tolist(), match.counts.tolist(), strict=True)))
        assert list(taken) == sorted(taken) == match.indices.tolist()
        assert all(0 < taken[i] <= stock[i] for i in taken)
        copies = tuple(taken[i] for i in range(len(units)))
        total, length = unseen.pop(_identity(copies, units, arguments["distinct"]))
        assert exact(match.total) == total * kind.unit
        ranks.append(rank(total, length))
    assert ranks == wanted, "a match is lost, or out of order"
    assert not (found.complete and unseen), "a complete list lacks a match"
    assert found.complete or len(found) == arguments["limit"], "a short list is not complete"


def matches(rng: Random) -> Case:
    kind, stocked = rng.choice(NUMBER_TYPES), rng.choice(["once", "once", "counts", "repeat"])
    bits, fewest = rng.choice(kind.widths), rng.choice([0, 1, 1, 1, 2, 3])
    most = rng.choice([None, max(fewest, 1) + rng.randint(0, 3)])
    units = draw_values(rng, rng.randint(0, 9 if stocked == "once" else 4), bits)
    only_sums_limit_copies = stocked == "repeat" and most is None
    units = (
        [max(unit, 2**bits // 2) for unit in units]
        if only_sums_limit_copies
        else with_signs(rng, units)
    )
    stock = [{"once": 1, "counts": rng.randint(0, 4), "repeat": most or 1}[stocked] for _ in units]
    target = draw_target(rng, units, stock)
    tolerance = rng.choice([0, 0, 1, 2, 2**bits >> rng.randint(2, 8)])
    if only_sums_limit_copies:
        stock = [max(target + tolerance, 0) // unit for unit in units]
    arguments = {
        "values": kind.contained(rng, units),
        "target": kind.amount(target),
        "tolerance": kind.amount(tolerance),
        "min_items": fewest,
        "max_items": most,
        "counts": stock if stocked == "counts" else None,
        "repeat": stocked == "repeat",
        "distinct": rng.random() < 0.6,
        "limit": rng.choice([None, None, 1, 2, 5]),
        "order": rng.choice([None, None, "closest"]),
    }
    window = range(target - tolerance, target + tolerance + 1)
    return Case(arguments, partial(_check, arguments, kind, units, stock, window))
