"""Small packings and splits with every option, their optima by brute force, and their checks."""

import math
from collections import Counter, defaultdict
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from unittest import mock

import pytest
from promises import exact

import sumfit
from sumfit._solve import packing

KINDS = {
    "int": int,
    "wide": lambda units: units * 3**90,
    "float": lambda units: float(Decimal(units) / 100),
    "decimal": lambda units: Decimal(units) / 100,
    "fraction": lambda units: Fraction(units, 7),
}


def _copies_and_groups(rng, size, most):
    options = {}
    if rng.random() < 0.4:
        options["counts"] = [rng.choice([0, 1, 1, 2, 3]) for _ in range(size)]
        while sum(options["counts"]) > most:
            options["counts"][rng.randrange(size)] = 0
    if rng.random() < 0.3:
        options["groups"] = [rng.choice([None, None, None, "a", "b", i]) for i in range(size)]
    return options


def random_packing(rng, most=9):
    """The arguments of pack."""
    top = rng.choice([10, 30, 100, 1000, 10**6, 10**12])
    low, high = rng.choice([(0, 1), (0, 0.5), (0.2, 0.55), (0.25, 0.4), (0.1, 0.7)])
    amount, size = KINDS[rng.choice(list(KINDS))], rng.randint(0, most)
    values = [amount(rng.randint(int(low * top), int(high * top))) for _ in range(size)]
    if rng.random() < 0.1:  # digits that rounding to the core's integers would lose
        values = [exact(value) + Fraction(rng.randint(0, 2), 2**200) for value in values]
    options = {"values": values, "capacity": amount(top)} | _copies_and_groups(rng, size, most)
    if rng.random() < 0.5:
        sizes = [top] + [rng.randint(top // 3, 3 * top // 2) for _ in range(rng.randint(0, 2))]
        options["capacity"] = list(map(amount, sizes))
        if rng.random() < 0.5:
            options["stock"] = [rng.choice([None, 0, 1, 2, 3, 4]) for _ in sizes]
        if rng.random() < 0.5:
            dearest, price = rng.choice([3, 20, 10**12]), KINDS[rng.choice(list(KINDS))]
            options["costs"] = [price(rng.randint(0, dearest)) for _ in sizes]
    if rng.random() < 0.3:
        options["kerf"] = rng.choice([amount(1), amount(top // 10), Fraction(1, 3)])
    if rng.random() < 0.3:
        options["max_items"] = rng.randint(1, 4)
    return options


def _copies(options):
    return options.get("counts") or [1] * len(options["values"])


def _whole_items(options):
    """The amount and the pieces of each copy, or of each group."""
    items, groups = [], defaultdict(lambda: (0, 0))
    keys = options.get("groups") or [None] * len(options["values"])
    for value, count, key in zip(options["values"], _copies(options), keys, strict=True):
        if key is None:
            items += [(exact(value), 1)] * count
        elif count:
            groups[key] = groups[key][0] + exact(value) * count, groups[key][1] + count
    return items + list(groups.values())


def _offers(options):
    sizes = options["capacity"] if isinstance(options["capacity"], list) else [options["capacity"]]
    costs = options.get("costs") or ([1] if len(sizes) == 1 else sizes)
    stock = [
        math.inf if bins is None else bins for bins in options.get("stock") or [None] * len(sizes)
    ]
    return list(map(exact, sizes)), list(map(exact, costs)), stock


def least_cost(options):
    """Infinite if there is no packing."""
    items, (sizes, costs, stock) = _whole_items(options), _offers(options)
    kerf, most = exact(options.get("kerf", 0)), options.get("max_items", math.inf)
    loads = [(-kerf, 0)]
    for size, pieces in items:
        loads += [(load + size + kerf * pieces, held + pieces) for load, held in loads]
    holders = [
        [i for i, size in enumerate(sizes) if load <= size and held <= most] for load, held in loads
    ]

    @cache
    def best(left, stock):
        if not left:
            return 0
        found, subset = math.inf, left
        while subset:
            for i in holders[subset] if subset & left & -left else ():
                if stock[i]:
                    rest = best(left ^ subset, (*stock[:i], stock[i] - 1, *stock[i + 1 :]))
                    found = found if rest == math.inf else min(found, costs[i] + rest)
            subset = (subset - 1) & left
        return found

    return best(len(loads) - 1, tuple(stock))


def _check_copies(options, holders):
    """`holders` are triples of positions, their counts, and how many hold just that."""
    held, homes = Counter(), defaultdict(set)
    keys = options.get("groups") or [None] * len(options["values"])
    for number, (positions, counts, copies) in enumerate(holders):
        assert positions.tolist() == sorted(set(positions.tolist()))
        for position, count in zip(positions.tolist(), counts.tolist(), strict=True):
            assert count > 0
            held[position] += count * copies
            if keys[position] is not None:
                homes[keys[position]] |= {(number, 0), (number, copies - 1)}
    assert [held[i] for i in range(len(keys))] == list(_copies(options))
    assert all(len(places) == 1 for places in homes.values())


def _total(values, positions, counts):
    return sum(
        exact(values[i]) * count for i, count in zip(positions, counts.tolist(), strict=True)
    )


def check_packing(result, options):
    """The bins are what they claim to be, and break no rule."""
    (sizes, costs, stock), kerf = _offers(options), exact(options.get("kerf", 0))
    _check_copies(options, [(each.indices, each.counts, each.copies) for each in result.bins])
    used = Counter()
    for each in result.bins:
        total, pieces = _total(options["values"], each.indices, each.counts), int(each.counts.sum())
        assert each.total == (float(total) if isinstance(each.total, float) else total)
        assert total + (pieces - 1) * kerf <= exact(each.capacity)
        assert 1 <= pieces <= options.get("max_items", math.inf)
        assert each.copies == 1 or "counts" in options
        used[exact(each.capacity)] += each.copies
    assert result.count == used.total()
    cheapest = 0  # of bins with one size, the result does not say which were taken
    for cost, size, bins in sorted(zip(costs, sizes, stock, strict=True)):
        cheapest += cost * min(bins, used[size])
        used[size] -= min(bins, used[size])
    assert used.total() == 0
    assert exact(result.cost) == cheapest or (len(set(sizes)) < len(sizes) and not result.optimal)
    cost, bound = exact(result.cost), exact(result.bound)
    assert result.optimal == (cost == bound) == (result.status == "optimal")
    assert result.gap == (0 if cost == bound else float(cost / bound - 1) if bound else math.inf)


def try_packing(options, eps):
    if (best := least_cost(options)) == math.inf:
        with pytest.raises(sumfit.InputError, match=r"holds more|max_items|stock cannot"):
            sumfit.pack(**options, eps=eps)
        return
    result = sumfit.pack(**options, eps=eps)
    check_packing(result, options)
    assert exact(result.bound) <= best <= exact(result.cost)
    assert exact(result.cost) <= (1 + Fraction(eps or 0)) * exact(result.bound)


@contextmanager
def only_steps(*names):
    """The cheap steps settle every small packing, so the others are reached only this way."""
    with mock.patch.object(packing, "ONLY_STEPS", names):
        yield


def random_split(rng, most=8):
    """The arguments of partition."""
    top, amount = rng.choice([4, 30, 10**6, 10**12]), KINDS[rng.choice(list(KINDS))]
    size, parts = rng.randint(0, most), rng.randint(1, 4)
    options = {"values": [amount(rng.randint(0, top)) for _ in range(size)], "parts": parts}
    options |= _copies_and_groups(rng, size, most)
    if rng.random() < 0.7:
        share, widest = KINDS[rng.choice(list(KINDS))], rng.choice([1, 3, 1000])
        options["parts"] = [share(rng.randint(1, widest)) for _ in range(parts)]
    if "groups" not in options and rng.random() < 0.3:
        options["equal_sizes"] = True
    return options


def _shares(options):
    parts = options["parts"]
    return list(map(exact, parts)) if isinstance(parts, list) else [1] * parts


def least_quotient(options):
    shares, is_equal = _shares(options), options.get("equal_sizes", False)
    splits = {((0, 0),) * len(shares)}
    for size, _ in _whole_items(options):
        splits = {
            (*split[:i], (split[i][0] + size, split[i][1] + is_equal), *split[i + 1 :])
            for split, i in product(splits, range(len(shares)))
        }
    return min(
        max(Fraction(total) / share for (total, _), share in zip(split, shares, strict=True))
        for split in splits
        if max(size for _, size in split) - min(size for _, size in split) <= 1
    )


def try_split(options, eps):
    result, shares = sumfit.partition(**options, eps=eps), _shares(options)
    held = list(zip(result.parts, result.counts, strict=True))
    _check_copies(options, [(*each, 1) for each in held])
    totals = [_total(options["values"], *each) for each in held]
    assert list(map(exact, result.totals)) == totals
    assert exact(result.difference) == max(totals) - min(totals)
    sizes = [int(counts.sum()) for counts in result.counts]
    assert not options.get("equal_sizes") or max(sizes) - min(sizes) <= 1
    reached = max(Fraction(total) / share for total, share in zip(totals, shares, strict=True))
    best, bound = least_quotient(options), exact(result.bound)
    assert bound <= best <= reached
    rounding = Fraction(1, 2**50) if isinstance(result.bound, float) else 0
    assert reached <= (1 + Fraction(eps or 0)) * (1 + rounding) * bound
    assert result.optimal == (reached <= (1 + rounding) * bound)
