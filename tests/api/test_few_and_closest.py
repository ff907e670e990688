"""subset_sum(max_items=) and find_subsets(order="closest"), against brute force."""

import random
from fractions import Fraction
from itertools import product

import pytest
from packings import KINDS
from promises import check_selection, closest, exact

import sumfit
from sumfit._reduce.match import closest as closest_first
from sumfit._reduce.match import few_items


def drawn(rng):
    top, amount = rng.choice([5, 30, 1000, 10**12]), KINDS[rng.choice(list(KINDS))]
    least = rng.choice([0, 1, -top])
    values = [amount(rng.randint(least, top)) for _ in range(rng.randint(0, 7))]
    counts = [rng.randint(0, 2) for _ in values] if rng.random() < 0.3 else None
    target = exact(amount(rng.randint(2 * least - 1, 3 * top))) + exact(amount(1)) * rng.choice(
        [0, 0, Fraction(1, 2), Fraction(1, 3)]
    )
    return values, counts, target, exact(amount(top))


def every_pick(values, counts):
    """Each as its copies, with its sum."""
    for copies in product(*(range(count + 1) for count in counts or [1] * len(values))):
        yield copies, sum(exact(value) * count for value, count in zip(values, copies, strict=True))


@pytest.mark.parametrize("side", ["below", "above", "nearest"])
def test_the_closest_sum_of_few_items(side):
    for seed in range(400):
        rng = random.Random(seed)
        values, counts, target, _ = drawn(rng)
        most, eps = rng.randint(0, 4), rng.choice([0, None, 0.01, 0.3])
        best = closest(
            {total for copies, total in every_pick(values, counts) if sum(copies) <= most},
            target,
            side,
        )
        options = {"side": side, "counts": counts, "max_items": most, "eps": eps}
        if best is None:
            with pytest.raises(sumfit.InputError, match="no sum within max_items"):
                sumfit.subset_sum(values, target, **options)
            continue
        pick = sumfit.subset_sum(values, target, **options)
        assert pick.counts.sum() <= most
        stock = counts or [1] * len(values)
        check_selection(pick, list(map(exact, values)), stock, target, best, eps or 0, side)


def test_a_gap_that_few_items_leave_is_never_passed_off_as_closed(monkeypatch):
    rng = random.Random(0)
    values = [rng.getrandbits(100) for _ in range(2000)]
    assert sumfit.subset_sum(values, 3 << 100, max_items=8, eps=1e-5).status == "within_eps"
    assert (
        sumfit.subset_sum(values, 3 << 100, max_items=8, eps=0, time_limit=0.02).status == "stopped"
    )
    monkeypatch.setattr(few_items, "EFFORTS", (1e6, 1e6, 1e6))
    with pytest.raises(sumfit.ResourceError, match="only to a gap of") as raised:
        sumfit.subset_sum(values, 3 << 100, max_items=8, eps=0)
    assert raised.value.best.total < raised.value.best.bound == 3 << 100


@pytest.mark.parametrize("batch", [2, 2**15])
def test_the_closest_matches_come_first(monkeypatch, batch):
    monkeypatch.setattr(closest_first, "_LARGEST_BATCH", batch)
    for seed in range(300):
        rng = random.Random(seed)
        values, counts, target, top = drawn(rng)
        options = {
            "tolerance": top * rng.choice([0, Fraction(1, 5), 1]),
            "counts": counts,
            "distinct": False,
        }
        options |= {"max_items": rng.choice([None, 3]), "limit": rng.choice([None, 1, 5])}
        wanted = sorted(
            (abs(total - target), sum(copies))
            for copies, total in every_pick(values, counts)
            if abs(total - target) <= options["tolerance"]
            and 1 <= sum(copies) <= (options["max_items"] or 99)
        )
        matches = sumfit.find_subsets(values, target, order="closest", **options)
        found = [(abs(exact(match.total) - target), match.counts.sum()) for match in matches]
        compared = 2 if options["max_items"] else 1
        assert [each[:compared] for each in found] == [
            each[:compared] for each in wanted[: options["limit"]]
        ]
        assert len({(*match.indices, *match.counts) for match in matches}) == len(found)
        assert not matches.complete or len(found) == len(wanted)


def test_the_closest_change_with_repeats():
    matches = sumfit.find_subsets(
        [20, 50], 111, tolerance=30, repeat=True, order="closest", limit=4
    )
    assert [match.total for match in matches] == [110, 120, 120, 100]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sumfit.find_subsets([1], 1, order="best"), "order is 'best'"),
        (lambda: sumfit.subset_sum([1], 1, max_items=-1), "max_items is -1"),
        (lambda: sumfit.subset_sum([1], 1, max_items=1, method="fft"), '"auto" beside max_items'),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sumfit.InputError, match=message):
        call()
