"""pack: against brute force with every option, on planted and public optima, and on bad input."""

import json
import pickle
import random
import subprocess
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from packings import check_packing, only_steps, random_packing, try_packing

import sumfit
from bench import orders
from sumfit import _core
from sumfit._solve import highs


@pytest.mark.parametrize(
    "steps", [(), ("search",), ("lp", "branch"), ("fill", "cover", "lp", "dive", "branch")], ids=str
)
def test_every_option_against_brute_force(steps):
    with only_steps(*steps):
        for seed in range(400):
            rng = random.Random(f"{steps} {seed}")
            try_packing(random_packing(rng), rng.choice([0, 0, None, 0.01, 0.3]))


def test_the_last_digits_of_wide_sizes_and_costs_decide():
    for seed in range(150):
        rng = random.Random(seed)

        def near(units, rng=rng):
            return (units << 200) + rng.randint(-1, 1)

        options = {
            "values": [near(rng.randint(1, 4)) for _ in range(rng.randint(2, 6))],
            "capacity": [near(6), near(rng.randint(3, 6))],
            "costs": [near(2), near(rng.randint(1, 2))],
            "max_items": rng.randint(2, 3),
        }
        try_packing(options, 0)


@pytest.mark.parametrize("seed", range(30))
def test_branching_on_the_linear_program_agrees_with_the_plain_search(seed):
    rng = random.Random(seed)
    options = {
        "values": [rng.randint(20, 55) for _ in range(10)],
        "counts": [rng.randint(1, 3) for _ in range(10)],
        "capacity": [100, rng.randint(60, 130)][: 1 + seed % 2],
        "max_items": rng.choice([3, 9]),
    }
    costs = []
    for steps in ["search"], ["lp", "branch"]:
        with only_steps(*steps):
            packing = sumfit.pack(**options, eps=0)
        check_packing(packing, options)
        costs.append(packing.cost)
    assert costs[0] == costs[1]


@pytest.mark.parametrize("pieces", [3, 4])
@pytest.mark.parametrize("capacity", [1000, 100_000])
@pytest.mark.parametrize("is_narrow", [False, True])
def test_a_planted_perfect_packing_is_found(pieces, capacity, is_narrow):
    order = orders.planted(pieces, 20, capacity, is_narrow)
    options = {"values": [size / 100 for size in order.sizes], "capacity": capacity / 100}
    packing = sumfit.pack(**options, eps=0)
    check_packing(packing, options)
    assert packing.count == 20


def test_many_wide_items_fill_two_bins_to_the_last_unit():
    rng = random.Random(0)
    cuts = [[0, *sorted(rng.sample(range(10**12), 99)), 10**12] for _ in range(2)]
    assert sumfit.pack(np.diff(cuts).ravel(), 10**12, eps=0).count == 2


def test_public_optima(shared_data):
    with (shared_data / "bin_packing.jsonl").open() as file:
        rows = [row for row in map(json.loads, file) if row["set"] not in orders.HARD_SETS]
    for row in rows[::8]:
        options = {"values": row["sizes"], "capacity": row["capacity"], "counts": row["counts"]}
        packing = sumfit.pack(**options, eps=0)
        check_packing(packing, options)
        assert packing.count == row["optimum"]


def test_millions_of_copies_stay_a_few_bins():
    options = {
        "values": [45, 36, 31, 14],
        "capacity": 100,
        "counts": [970_000, 6_100_000, 3_950_000, 2_110_000],
    }
    packing = sumfit.pack(**options, eps=0)
    check_packing(packing, options)
    # The weights 1/2, 1/2, 1/4 and 0 give no bin more than 1.
    assert packing.count == (970_000 + 6_100_000) // 2 + 3_950_000 // 4
    assert len(packing.bins) < 20


def test_many_kinds_go_by_classes_to_a_sound_bound():
    order = orders.planted(3, 1500, 10**9, is_narrow=True)
    options = {"values": order.sizes, "capacity": 10**9}
    with only_steps("classes"):
        packing = sumfit.pack(**options, eps=0.01)
    check_packing(packing, options)
    assert (packing.method, packing.bound) == ("classes", 1500)


def test_classes_that_would_overflow_once_rounded_up_are_left_alone():
    sizes = [*orders.planted(3, 250, 10**9, is_narrow=True).sizes, 1]
    options = {"values": [size << 70 for size in sizes] + [1], "capacity": 10**9 << 70}
    options["counts"] = [1] * len(sizes) + [2**60]
    with only_steps("classes"):
        check_packing(sumfit.pack(**options, eps=0.2), options)


def test_the_price_of_a_size_that_is_out_of_stock_changes_nothing():
    packing = sumfit.pack(
        [6, 3], [6, 3, 9], stock=[None, None, 0], costs=[2, 1, 10**60], counts=[500, 500]
    )
    assert (packing.cost, packing.bound) == (1500, 1500)


@pytest.mark.parametrize("seed", range(20))
def test_even_with_no_time_it_is_as_good_as_first_fit_decreasing(seed):
    rng = random.Random(seed)
    values, rooms = [rng.randint(0, 600) for _ in range(300)], []
    for value in sorted(values, reverse=True):
        first = next((i for i, room in enumerate(rooms) if room >= value), len(rooms))
        rooms[first : first + 1] = [[*rooms, 1000][first] - value]
    packing = sumfit.pack(values, 1000, time_limit=0)
    check_packing(packing, {"values": values, "capacity": 1000})
    assert packing.count <= len(rooms)
    assert packing.status in ("optimal", "stopped")


@pytest.mark.parametrize(
    ("values", "capacity", "count"),
    [
        ([0.1, 0.2], 0.3, 1),
        ([0.5, 0.5, 1e-300], 1, 2),
        (
            [Fraction(1, p) for p in range(2, 120)] + [1 - Fraction(1, p) for p in range(2, 120)],
            1,
            118,
        ),
        ([2, 2], 3.999, 2),
        ([0, 0], 1, 1),
        ([], 5, 0),
    ],
)
def test_amounts_mean_what_they_say(values, capacity, count):
    packing = sumfit.pack(values, capacity, eps=0)
    assert (packing.count, packing.bound) == (count, count)


def test_results_have_the_callers_types():
    packing = sumfit.pack([Decimal("1.50")] * 3, [4, 2], costs=[0.7, 0.4])
    assert repr(packing) == "Packing(count=2, cost=1.1, bound=1.1, status='optimal')"
    assert [(each.total, each.capacity) for each in packing.bins] == [(3, 4), (1.5, 2)]
    assert {type(each.capacity - each.total) for each in packing.bins} == {Decimal}


@pytest.mark.parametrize(
    ("values", "capacity"), [([0.1 + 0.2, 0.7], 1.0), ([0.1, 0.2], [0.7 - 0.4])]
)
def test_the_error_of_a_computed_float_is_pointed_out(values, capacity):
    with pytest.warns(UserWarning, match=r"1 ulp from 0.3. .* round\(x, 1\)"):
        sumfit.pack(values, capacity)


def test_equal_amounts_go_by_their_labels():
    items = [(f"file{i}", 3 + i % 4) for i in range(30)]
    groups = {"file3": "x", "file9": "x", "file5": None}
    packings = [sumfit.pack(dict(each), 17, groups=groups) for each in (items, items[::-1])]
    bins = [[sorted(each.labels) for each in packing.bins] for packing in packings]
    assert bins[0] == bins[1]
    assert any({"file3", "file9"} <= set(labels) for labels in bins[0])


def test_groups_are_matched_by_label_and_a_missing_key_is_no_group():
    values = pd.Series([4, 4, 6, 6], list("abcd"))
    groups = pd.Series([np.nan, np.nan, "k", "k"], list("dcba"))
    assert sorted(each.labels for each in sumfit.pack(values, 10, groups=groups).bins) == [
        ["a", "b"],
        ["c"],
        ["d"],
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"values": {"a": 1, "b": -2}}, r"values\['b'\] \(position 1\) is -2, but an item"),
        ({"values": [1, 11]}, r"values\[1\] is 11, but no bin holds more than 10"),
        (
            {"capacity": [3, 9], "stock": [None, 0]},
            r"values\[0\] is 6, but no bin in stock holds more than 3",
        ),
        ({"groups": "ab"}, "groups is 'ab', but must be a list"),
        ({"groups": [1]}, "groups has 1 items, but values has 2"),
        ({"groups": [0, []]}, r"groups\[1\] cannot be hashed"),
        ({"groups": {"typo": 1}}, "groups has an entry for 'typo'"),
        ({"groups": [0, 0], "kerf": 0.5}, r"the group of values\[0\] needs 21/2 with its kerf"),
        ({"groups": [0, 0], "max_items": 1}, "has 2 pieces, but max_items is 1"),
        ({"capacity": 0}, "capacity must be above 0"),
        ({"capacity": []}, "capacity is empty"),
        ({"capacity": "10"}, "capacity is '10', which is text"),
        ({"capacity": float("inf")}, "capacity is inf"),
        ({"capacity": [10, -1]}, r"capacity\[1\] is -1"),
        ({"capacity": {10: 3}}, "capacity is {10: 3}, but must be one number, or a list"),
        ({"stock": [1, 2]}, "stock has 2 entries, but capacity has 1"),
        ({"stock": 1.5}, "stock is 1.5, but must be a whole number"),
        ({"stock": 0}, "the stock cannot hold"),
        ({"stock": 1, "kerf": 1}, "the stock cannot hold"),
        ({"costs": -1}, "costs is -1"),
        ({"kerf": -1}, "kerf is -1"),
        ({"max_items": 0}, "max_items is 0"),
        ({"counts": [1, 2**61]}, "counts add up to"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(sumfit.InputError, match=message):
        sumfit.pack(**{"values": [6, 4], "capacity": 10} | options)


HARD = {"values": orders.planted(6, 30, 10**9).sizes, "capacity": 10**9}


def test_an_unproven_gap_is_best_effort_unless_eps_was_asked_for(monkeypatch):
    monkeypatch.setattr(_core, "pack_effort", lambda *_: 3e7)
    packing = sumfit.pack(**HARD)
    assert (packing.status, packing.bound, packing.count) == ("best_effort", 30, 31)
    assert packing == sumfit.pack(**HARD, threads=1, progress=lambda *_: None)
    with pytest.raises(sumfit.ResourceError, match=r"only to a gap of 0\.0333") as raised:
        sumfit.pack(**HARD, eps=0)
    check_packing(raised.value.best, HARD)
    with pytest.raises(
        sumfit.ResourceError, match="nor was it proved that there is none"
    ) as raised:
        sumfit.pack(**HARD, stock=30)
    assert raised.value.best is None


def test_a_memory_limit_hands_over_the_best_packing():
    with pytest.raises(sumfit.ResourceError, match="memory_limit") as raised:
        sumfit.pack(**HARD, eps=0, memory_limit=200_000)
    check_packing(raised.value.best, HARD)


def test_progress_names_the_steps_and_may_end_the_run():
    stages = Counter()

    def report(stage, fraction, gap):
        stages[stage] += 1
        assert 0 <= fraction <= 1
        assert gap == pytest.approx(1 / 30)
        if stage == "lp":
            raise EOFError

    with pytest.raises(EOFError):
        sumfit.pack(**HARD, progress=report)
    assert {"fill", "cover", "lp"} <= set(stages)


@pytest.mark.parametrize("is_looked_at", [False, True])
def test_a_pickle_names_only_public_types(is_looked_at):
    packing = sumfit.pack({"a": 0.5, "b": 0.25}, 1, counts=[3, 2])
    stored = pickle.dumps(packing.bins[0] if is_looked_at else packing, protocol=0)
    assert b"sumfit._" not in stored
    loaded = pickle.loads(stored)
    assert loaded == (packing.bins[0] if is_looked_at else packing)
    assert not (loaded if is_looked_at else loaded.bins[0]).counts.flags.writeable


def test_without_highspy_it_says_so_and_goes_on(monkeypatch):
    monkeypatch.setattr(highs, "import_module", lambda _: __import__("no_such_module"))
    with only_steps("lp"), pytest.warns(UserWarning, match="highspy cannot be imported"):
        assert sumfit.pack([5, 4, 4, 3, 2, 2], 10).status == "best_effort"


BESIDE_HIGHS = """
import sys, sumfit

assert sumfit.pack([5, 4, 4, 3, 2, 2], 10).optimal and "highspy" not in sys.modules
for _ in range(2):
    assert sumfit.pack([45, 36, 31, 14], 100, counts=[9700, 61000, 39500, 21100]).method == "lp"
    highspy = sys.modules["highspy"]
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 3)
    model.addVar(0, 1)
    assert model.run() == highspy.HighsStatus.kOk
"""


def test_highs_is_imported_late_and_the_callers_own_models_still_run():
    ended = subprocess.run([sys.executable, "-c", BESIDE_HIGHS], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "", "")
