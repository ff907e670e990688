"""find_subsets against exhaustive oracles, over all its options together."""

import itertools
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sumfit import find_subsets


def copies_by_position(match):
    return tuple(zip(match.indices.tolist(), match.counts.tolist(), strict=True))


def chosen_amounts(values, pick):
    amounts = Counter()
    for position, copies in pick:
        amounts[values[position]] += copies
    return tuple(sorted(amounts.items()))


def brute_force(values, stock, low, high, fewest, most):
    for copies in itertools.product(*(range(each + 1) for each in stock)):
        total = sum(value * each for value, each in zip(values, copies, strict=True))
        if low <= total <= high and fewest <= sum(copies) <= most:
            yield tuple((position, each) for position, each in enumerate(copies) if each)


def random_call(rng):
    """Small enough for brute force. The scales reach 64 bits, 128 bits and beyond."""
    size = rng.randint(0, 7)
    lowest = rng.choice([-9, -9, 0, 1, 1])
    scales = rng.choice([[1], [1], [1, 10], [2**58], [1, 2**100], [1, 2**130, 3**200], [7**90]])
    noise = rng.choice([0, 0, 2])
    sign = rng.choice([1, 1, 1, -1])
    values = [
        sign * (rng.randint(lowest, 9) * rng.choice(scales) + rng.randint(0, noise))
        for _ in range(size)
    ]
    options = {"min_items": rng.choice([0, 1, 1, 2, 3]), "distinct": rng.random() < 0.5}
    if rng.random() < 0.5:
        options["max_items"] = options["min_items"] + rng.randint(0, 3)
    stock = [1] * size
    if size <= 5 and rng.random() < 0.4:
        stock = options["counts"] = [rng.randint(0, 4) for _ in values]
    elif size <= 4 and "max_items" in options:
        stock, options["repeat"] = [options["max_items"]] * size, True
    target = sum(value * rng.randint(0, each) for value, each in zip(values, stock, strict=True))
    options["tolerance"] = rng.choice([0, 0, 1, 3, scales[-1]])
    return values, target + rng.choice([0, 0, 1, -2]), stock, options


@settings(max_examples=1500, derandomize=True, deadline=None)
@given(st.integers(0, 2**32))
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    values, target, stock, options = random_call(rng)
    window = target - options["tolerance"], target + options["tolerance"]
    sizes = options["min_items"], options.get("max_items", 99)
    picks = set(brute_force(values, stock, *window, *sizes))
    key = (lambda pick: chosen_amounts(values, pick)) if options["distinct"] else tuple
    expected = set(map(key, picks))
    limit = rng.choice([None, None, 1, 2, 5])

    matches = find_subsets(values, target, limit=limit, **options)

    found = [copies_by_position(match) for match in matches]
    assert set(found) <= picks
    assert len(set(map(key, found))) == len(found) == min(len(expected), limit or len(expected))
    if len(found) != limit or max(map(abs, values), default=0) < 2**110:
        assert matches.complete == (len(found) == len(expected))
    assert not matches.complete or len(found) == len(expected)
    assert [match.total for match in matches] == [sum(values[i] * n for i, n in p) for p in found]
    if "max_items" in options:
        lengths = sorted(sum(copies for _, copies in pick) for pick in expected)
        assert [match.counts.sum() for match in matches] == lengths[: len(found)]

    order = rng.sample(range(len(values)), len(values))
    if "counts" in options:
        options["counts"] = [stock[i] for i in order]
    shuffled = [values[i] for i in order]
    again = find_subsets(shuffled, target, limit=limit, **options)
    assert [chosen_amounts(shuffled, copies_by_position(match)) for match in again] == [
        chosen_amounts(values, pick) for pick in found
    ]


@pytest.mark.parametrize("kind", [float, Decimal, Fraction])
def test_decimal_amounts_match_as_their_cents_do(kind):
    rng = random.Random(1)
    for _ in range(40):
        cents = [rng.randint(-30, 60) for _ in range(7)]
        target, tolerance = rng.randint(-100, 900), rng.choice([0, 5, 14])  # in tenths of a cent
        window = Fraction(target - tolerance, 10), Fraction(target + tolerance, 10)
        matches = find_subsets(
            [kind(f"{each}e-2") for each in cents],
            kind(f"{target}e-3"),
            tolerance=kind(f"{tolerance}e-3"),
            distinct=False,
            limit=None,
        )
        picks = [copies_by_position(match) for match in matches]
        assert sorted(picks) == sorted(brute_force(cents, [1] * 7, *window, 1, 7))
        totals = [kind(f"{sum(cents[i] for i, _ in pick)}e-2") for pick in picks]
        assert [match.total for match in matches] == totals


def count_by_size(values, stock, low, high):
    """How many picks of each size land in the window, from all sums of the two halves."""

    def sums_by_size(half):
        table = {0: np.zeros(1, np.int64)}
        for value, supply in half:
            longer = {}
            for (size, sums), copies in itertools.product(table.items(), range(supply + 1)):
                longer.setdefault(size + copies, []).append(sums + value * copies)
            table = {size: np.concatenate(parts) for size, parts in longer.items()}
        return {size: np.sort(sums) for size, sums in table.items()}

    pairs = list(zip(values, stock, strict=True))
    sizes = Counter()
    halves = sums_by_size(pairs[::2]).items(), sums_by_size(pairs[1::2]).items()
    for (left_size, left), (right_size, right) in itertools.product(*halves):
        within = np.searchsorted(right, high - left, "right") - np.searchsorted(right, low - left)
        sizes[left_size + right_size] += int(within.sum())
    return +sizes


@pytest.mark.parametrize("seed", range(150))
def test_counts_agree_at_sizes_where_tables_and_the_meet_run(seed):
    rng = random.Random(seed)
    stock = []
    while np.log2(np.add(stock, 1)).sum() < 18 + seed % 13:
        stock.append(rng.choice([1, 1, 2, 5]) if seed % 3 == 0 else 1)
    top = 2 ** rng.choice([14, 18, 24, 40])
    step, offset = rng.choice([(1, 0), (1, 0), (1, 9 * top), (2**12, 0)])
    drawn = rng.sample(range(-top if seed % 2 else 1, top), len(stock))
    values = [value * step + offset + rng.randrange(step // 500 + 1) for value in drawn]
    share = rng.choice([0.2, 0.5, 0.8])
    target = sum(v * n for v, n in zip(values, stock, strict=True) if rng.random() < share)
    tolerance = rng.choice([0, 0, top * step >> 20])
    sizes = count_by_size(values, stock, target - tolerance, target + tolerance)
    typical = rng.choice(sorted(sizes))
    fewest, most = rng.choice([(1, None), (typical, None), (1, typical), (typical, typical + 2)])
    fewest = min(fewest, typical)
    expected = sorted(n for n in sizes.elements() if fewest <= n <= (99 if most is None else most))

    matches = find_subsets(
        values,
        target,
        tolerance=tolerance,
        counts=stock,
        min_items=fewest,
        max_items=most,
        limit=1500,
    )

    lengths = [int(match.counts.sum()) for match in matches]
    assert len({copies_by_position(match) for match in matches}) == min(len(expected), 1500)
    assert len(matches) == min(len(expected), 1500)
    assert matches.complete == (len(expected) <= 1500)
    if most is not None:
        assert lengths == expected[:1500]
    elif matches.complete:
        assert sorted(lengths) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_short_list_gives_what_an_array_gives(seed):
    rng = random.Random(seed)
    for _ in range(100):
        top = rng.choice([5, 100, 10**6, 2**62])
        values = [rng.randint(rng.choice([-top, 0, 1]), top) for _ in range(rng.randint(1, 14))]
        target = sum(rng.sample(values, rng.randint(0, len(values))))
        options = {
            "tolerance": rng.choice([0, 0, 1, top // 3]),
            "min_items": rng.choice([0, 1, 3]),
            "max_items": rng.choice([None, 3, 20]),
            "limit": rng.choice([1, 2, 256, 300, None]),
        }
        plain = find_subsets(values, target, **options)
        general = find_subsets(np.array(values), target, **options)
        assert plain.complete == general.complete
        assert [m.to_dict() | {"stats": 0} for m in plain] == [
            m.to_dict() | {"stats": 0} for m in general
        ]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_repeated_unit_may_make_up_the_whole_target(sign):
    matches = find_subsets([sign, 3 * sign], 4 * sign, repeat=True, limit=None)
    assert sorted(match.counts.tolist() for match in matches) == [[1, 1], [4]]
