"""subset_sum and unbounded_subset_sum with every option, against all the sums."""

from functools import partial
from random import Random
from typing import Any

import pytest
from promises import all_sums, check_selection, closest

import sumfit
from fuzz.soak.case import NUMBER_TYPES, Case, NumberType, draw_values, with_signs


def draw_target(rng: Random, units: list[int], counts: list[int]) -> int:
    reached = sum(unit * rng.randint(0, count) for unit, count in zip(units, counts, strict=True))
    low, high = (
        sum(end(unit, 0) * count for unit, count in zip(units, counts, strict=True))
        for end in (min, max)
    )
    edge = rng.choice([low - 1, low, 0, high, high + 1])
    return rng.choice([reached, reached - 1, reached + 1, rng.randint(low, high), edge])


def _draw_options(rng: Random) -> dict[str, Any]:
    side = rng.choice(["below", "below", "above", "nearest"])
    overshoot = side == "below" and rng.random() < 0.3
    return {"eps": rng.choice([0, 0, None, 1e-9, 0.01, 0.3]), "side": side, "overshoot": overshoot}


def _sums_of_few(units: list[int], counts: list[int], most: int) -> set[int]:
    picks = {(0, 0)}
    for unit, count in zip(units, counts, strict=True):
        picks = {
            (total + copies * unit, size + copies)
            for total, size in picks
            for copies in range(min(count, most - size) + 1)
        }
    return {total for total, _ in picks}


def _check(
    solve: partial[sumfit.Selection],
    kind: NumberType,
    units: list[int],
    counts: list[int],
    target: int,
    sums: set[int],
) -> None:
    if (best := closest(sums, target, solve.keywords["side"])) is None:
        with pytest.raises(sumfit.InputError):
            solve()
        return
    result, options = solve(), {name: solve.keywords[name] for name in ("eps", "side", "overshoot")}
    check_selection(result, kind.exactly(units), counts, *kind.exactly([target, best]), **options)
    if (most := solve.keywords.get("max_items")) is not None:
        assert result.counts.sum() <= most


def pick(rng: Random) -> Case:
    kind, has_counts = rng.choice(NUMBER_TYPES), rng.random() < 0.3
    units = draw_values(rng, rng.randint(0, 5 if has_counts else 10), rng.choice(kind.widths))
    units = with_signs(rng, units)
    counts = [rng.randint(0, 5) if has_counts else 1 for _ in units]
    target, most = draw_target(rng, units, counts), rng.choice([None, None, rng.randint(1, 5)])
    arguments = {"values": kind.contained(rng, units), "target": kind.amount(target)}
    arguments |= {"counts": counts if has_counts else None, "max_items": most} | _draw_options(rng)
    sums = all_sums(units, counts) if most is None else _sums_of_few(units, counts, most)
    solve = partial(sumfit.subset_sum, **arguments)
    return Case(arguments, partial(_check, solve, kind, units, counts, target, sums))


def unbounded_pick(rng: Random) -> Case:
    kind = rng.choice(NUMBER_TYPES)
    units = draw_values(rng, rng.randint(0, 4), rng.choice(kind.widths))
    target = rng.randint(-1, 9 * min(filter(None, units), default=1))
    counts = [unit and target // unit + 1 for unit in units]  # enough to pass the target
    arguments = {"values": kind.contained(rng, units), "target": kind.amount(target)}
    arguments |= _draw_options(rng)
    sums = {0}
    for unit in filter(None, units):
        sums |= {total for old in sums for total in range(old, target + unit + 1, unit)}
    solve = partial(sumfit.unbounded_subset_sum, **arguments)
    stock = [2 * count for count in counts]  # an eps lets a pick go further
    return Case(arguments, partial(_check, solve, kind, units, stock, target, sums))
