"""The Python interface of 7bebda2 is still there and the same, whatever has been added to it."""

import dataclasses
import importlib
import importlib.metadata
import inspect
import pkgutil
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from inspect import Parameter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sumfit
from sumfit.schemes import WuChen

WEIGHTS = [15, 79, 99, 6, 69, 82, 32]
NAMED = dict(zip("abcdefg", WEIGHTS, strict=True))

OPTIONS = "method='auto', time_limit=None, memory_limit=None, threads=None, progress=None"
PICKING = "values, target, *, eps=None, side='below', overshoot=False"
PROOF = "bound, gap, optimal, status, method, stats"
SIGNATURES = {
    "sumfit:subset_sum": f"{PICKING}, counts=None, {OPTIONS}",
    "sumfit:unbounded_subset_sum": f"{PICKING}, {OPTIONS}",
    "sumfit:partition": f"values, parts=2, *, eps=None, equal_sizes=False, {OPTIONS}",
    "sumfit:find_subsets": "values, target, *, tolerance=0, min_items=1, max_items=None, "
    "counts=None, repeat=False, distinct=True, limit=1, time_limit=None",
    "sumfit:sumset": "*sets, cap=None",
    "sumfit:subset_sums": "values, *, cap=None, eps=0",
    "sumfit:smooth_round": "values, eps, *, factors=2",
    "sumfit:get_include": "",
    "sumfit:Selection": f"indices, total, {PROOF}",
    "sumfit:Selection.to_dict": "self",
    "sumfit:Partition": f"parts, totals, difference, {PROOF}",
    "sumfit:Partition.to_dict": "self",
    "sumfit:Matches.to_dict": "self",
    "sumfit:Matches.index": "self, value, start=0, stop=None",
    "sumfit:Matches.count": "self, value",
    "sumfit:SumSet": "values, cap, eps",
    "sumfit:SumSet.at_most": "self, target",
    "sumfit:SumSet.witness": "self, member",
    "sumfit:SumSet.to_numpy": "self",
    "sumfit:SmoothRounding": "scale, factors",
    "sumfit.schemes:WuChen": "*, factors=None, ranges=None, depth=None, scales=None, "
    "rounding_share=None, smooth=True, dense=True, pool=True",
    "sumfit.schemes:WuChen.paper": "",
    "sumfit.plot:draw_partition": "split, values=None, *, ax=None",
    "sumfit.plot:draw_sum_set": "sums, *, ax=None",
}
EXPORTS = {
    "sumfit": "InputError Matches Partition ResourceError Selection SmoothRounding SumSet "
    "find_subsets get_include partition schemes smooth_round subset_sum subset_sums sumset "
    "unbounded_subset_sum",
    "sumfit.schemes": "WuChen",
    "sumfit.plot": "draw_partition draw_sum_set",
}


def assert_holds(now, released):
    """The same values, of the same types, under the released keys."""
    assert repr({key: now[key] for key in released}) == repr(released)


@pytest.mark.parametrize("module", EXPORTS)
def test_exports(module):
    loaded = importlib.import_module(module)
    assert set(EXPORTS[module].split()) <= set(loaded.__all__) & set(dir(loaded))


@pytest.mark.parametrize("name", SIGNATURES)
def test_signature(name):
    released = inspect.signature(eval(f"lambda {SIGNATURES[name]}: None")).parameters
    now = inspect.signature(pkgutil.resolve_name(name)).parameters
    assert [each for each in now if each in released] == list(released)
    for place, old in enumerate(released.values()):
        new = now[old.name]
        assert new.kind == old.kind
        if old.kind != Parameter.KEYWORD_ONLY:
            assert list(now)[place] == old.name
        if old.default is not Parameter.empty:
            assert repr(new.default) == repr(old.default)
    for added in (now[each] for each in now if each not in released):
        assert added.default is not Parameter.empty or added.kind == Parameter.VAR_KEYWORD


def test_selection():
    pick = sumfit.subset_sum(NAMED, 150, method="bitset")
    plain = {"total": 148, "bound": 148, "gap": 0.0, "optimal": True, "status": "optimal"}
    plain |= {"method": "bitset", "labels": ["b", "e"]}
    assert isinstance(pick, sumfit.Selection)
    assert_holds({name: getattr(pick, name) for name in plain}, plain)
    assert_holds(pick.to_dict(), plain | {"indices": [1, 4], "counts": [1, 1], "stats": pick.stats})
    assert type(pick.stats) is dict
    for array, numbers in (pick.indices, [1, 4]), (pick.counts, [1, 1]):
        assert (array.tolist(), array.dtype, array.flags.writeable) == (numbers, np.int64, False)
    assert repr(pick) == "Selection(total=148, bound=148, status='optimal', indices=[1, 4])"


def test_partition():
    split = sumfit.partition({"a": 17, "b": 12, "c": 13, "d": 14}, 3)
    plain = {"difference": 11, "bound": 25, "gap": 0.0, "optimal": True, "status": "optimal"}
    labels = [["b", "c"], ["a"], ["d"]]
    assert isinstance(split, sumfit.Partition)
    assert_holds({name: getattr(split, name) for name in plain}, plain)
    assert (split.totals, split.labels) == ((25, 17, 14), tuple(labels))
    assert (type(split.parts), type(split.method), type(split.stats)) == (tuple, str, dict)
    assert [(part.dtype, part.flags.writeable) for part in split.parts] == [(np.int64, False)] * 3
    listed = {"parts": [[1, 2], [0], [3]], "labels": labels, "totals": [25, 17, 14]}
    assert_holds(split.to_dict(), plain | listed | {"method": split.method, "stats": split.stats})
    assert repr(split) == "Partition(totals=[25, 17, 14], difference=11, status='optimal')"
    assert sumfit.partition([100, 31, 42, 24], equal_sizes=True).totals == (124, 73)


def test_matches():
    matches = sumfit.find_subsets([1, 2, 4, 9], 8, tolerance=1, max_items=3, limit=None)
    first, second = matches
    assert isinstance(matches, sumfit.Matches)
    assert isinstance(matches, Sequence)
    assert (len(matches), matches.complete, matches[-1], matches[:1]) == (2, True, second, [first])
    assert (matches.index(second), matches.count(first), first in matches) == (1, 1, True)
    assert_holds(
        matches.to_dict(), {"matches": [first.to_dict(), second.to_dict()], "complete": True}
    )
    near = {"indices": [3], "labels": [3], "total": 9, "bound": 8, "gap": 0.125, "optimal": False}
    assert_holds(first.to_dict(), near | {"status": "within_eps", "method": "match"})
    assert repr(matches) == "Matches(2 found, complete=True)"
    with pytest.raises(IndexError):
        matches[2]
    impossible = sumfit.find_subsets([2, 4], 3)
    assert (bool(impossible), impossible.complete) == (False, True)


@pytest.mark.parametrize(
    ("options", "picks"),
    [
        ({}, [[(0, 1), (2, 1)]]),
        ({"distinct": False}, [[(0, 1), (2, 1)], [(1, 1), (2, 1)]]),
        ({"min_items": 3}, []),
        ({"counts": [3, 0, 0]}, [[(0, 3)]]),
        ({"repeat": True, "time_limit": 600}, [[(0, 1), (2, 1)], [(0, 3)]]),
    ],
)
def test_the_options_of_find_subsets(options, picks):
    matches = sumfit.find_subsets([2, 2, 4], 6, limit=None, **options)
    assert sorted(list(zip(m.labels, m.counts.tolist(), strict=True)) for m in matches) == picks


def test_results_are_built_by_position_and_are_frozen_hashable_and_equal_but_for_stats():
    proof = (0.25, False, "stopped", "mine")
    indices, parts = np.array([0, 2]), (np.array([1]), np.array([0]))
    pick = sumfit.Selection(indices, 3, 4, *proof, {})
    split = sumfit.Partition(parts, (5, 3), 2, 4, *proof, {})
    matches = sumfit.Matches([pick], complete=False)
    assert (pick.total, pick.bound, pick.labels, pick.counts.tolist()) == (3, 4, [0, 2], [1, 1])
    assert (split.totals, split.difference, split.bound, split.labels) == ((5, 3), 2, 4, ([1], [0]))
    assert (list(matches), matches.complete) == ([pick], False)
    assert len({matches, sumfit.Matches([pick], False), sumfit.Matches([pick], True)}) == 2
    for result in pick, split:
        assert (result.gap, result.optimal, result.status, result.method) == proof
        assert len({result, dataclasses.replace(result, stats={"work": 1})}) == 1
        assert result != dataclasses.replace(result, bound=5)

    full = sumfit.Selection(indices, 3, 4, *proof, {}, np.array([2, 1]), ["x", "z"])
    assert (full.counts.tolist(), full.labels) == ([2, 1], ["x", "z"])
    named = sumfit.Partition(parts, (5, 3), 2, 4, *proof, {}, (["y"], ["x"]))
    assert named.labels == (["y"], ["x"])
    rounding = sumfit.SmoothRounding(np.array([1.5]), np.array([[2, 3]]))
    assert (rounding.scale.tolist(), rounding.factors.tolist()) == ([1.5], [[2, 3]])
    frozen = [(pick, "gap"), (split, "gap"), (matches, "complete"), (rounding, "scale")]
    for value, field in [*frozen, (WuChen(), "depth")]:
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, field, None)


@pytest.mark.parametrize(
    ("values", "target", "total", "labels"),
    [
        (iter([1, 2, 7]), 4, 3, [0, 1]),
        (np.array([1, 2, 7], np.uint8), np.int64(4), 3, [0, 1]),
        ([0.1, 0.2, 0.7], 0.3, 0.3, [0, 1]),
        (np.array([0.1, 0.2, 0.7], np.float32), Fraction(1, 3), 0.3, [0, 1]),
        ({"a": Decimal("1.50"), "b": 2, "c": 7.5}, 4, Decimal("3.50"), ["a", "b"]),
        ((Fraction(1, 3), Decimal("0.5"), 7), 1, Fraction(5, 6), [0, 1]),
        (pd.Series([2**200, -1, 2**202], ["x", "y", "z"]), 2**200 - 1, 2**200 - 1, ["x", "y"]),
        ([], 1, 0, []),
    ],
)
def test_totals_have_the_type_of_the_amounts(values, target, total, labels):
    pick = sumfit.subset_sum(values, target)
    assert (repr(pick.total), pick.labels) == (repr(total), labels)


def test_sides_and_stock():
    sides = ("below", "above", "nearest")
    assert [sumfit.subset_sum(WEIGHTS, 150, side=side).total for side in sides] == [148, 151, 151]
    stamps = [sumfit.unbounded_subset_sum([47, 83], 400, side=side) for side in sides]
    assert [pick.counts.tolist() for pick in stamps] == [[3, 3], [5, 2], [5, 2]]
    notes = sumfit.subset_sum({"a": 200, "b": 500}, 4100, counts={"b": 8, "a": 3})
    assert notes.counts.tolist() == [3, 7]


@pytest.mark.parametrize("method", ["auto", "wu-chen", "fft", "runs", "bitset", "mitm", WuChen()])
def test_every_method_with_every_shared_option(method):
    options = {"method": method, "eps": 1e-3, "time_limit": 600, "memory_limit": 2**30}
    options |= {"threads": 1, "progress": lambda stage, fraction, gap: None}
    results = [
        sumfit.subset_sum(WEIGHTS, 148, overshoot=True, **options),
        sumfit.unbounded_subset_sum([47, 83], 390, overshoot=True, **options),
        sumfit.partition([100, 31, 42, 24], **options),
    ]
    assert (results[0].total, results[1].total, results[2].totals) == (148, 390, (100, 97))
    if method != "auto":
        assert {result.method for result in results} == {
            method if isinstance(method, str) else "wu-chen"
        }


def test_progress_gets_a_stage_a_fraction_and_a_gap_and_may_end_the_run():
    def stop(stage, fraction, gap):
        raise LookupError(stage, fraction, gap)

    with pytest.raises(LookupError) as caught:
        sumfit.subset_sum(WEIGHTS, 150, method="bitset", progress=stop)
    assert [type(each) for each in caught.value.args] == [str, float, float]


def test_sum_sets():
    for sums in sumfit.subset_sums([3, 5, 9], cap=14), sumfit.SumSet([3, 5, 9], 14, 0):
        assert isinstance(sums, sumfit.SumSet)
        assert (sums.to_numpy().tolist(), len(sums), sums.error) == ([0, 3, 5, 8, 9, 12, 14], 7, 0)
        assert (12 in sums, 13 in sums, "12" in sums, sums.at_most(13)) == (True, False, False, 12)
        assert sums.witness(12).tolist() == [0, 2]
        assert sums.to_numpy().dtype == sums.witness(12).dtype == np.int64
        assert repr(sums) == "SumSet(7 members, error=0)"
    assert sumfit.subset_sums([0.1, 0.2]).to_numpy().tolist() == [0, 0.1, 0.2, 0.3]
    added = sumfit.sumset([0, 1, 5], [10, 11], cap=15)
    assert (added.tolist(), added.dtype) == ([10, 11, 12, 15], np.int64)
    assert sumfit.sumset([2**70], [-1, 1], [0]).tolist() == [2**70 - 1, 2**70 + 1]


def test_smooth_round():
    values = [1_000_003, 1_234_567, 1_999_993]
    rounding = sumfit.smooth_round(values, 1e-3, factors=3)
    assert isinstance(rounding, sumfit.SmoothRounding)
    assert (rounding.scale.dtype, rounding.factors.dtype) == (np.float64, np.int64)
    assert (rounding.scale.shape, rounding.factors.shape) == ((3,), (3, 3))
    assert max(abs(rounding.scale * rounding.factors.prod(axis=1) / values - 1)) <= 1e-3


def test_scheme_settings():
    given = {"factors": 2, "ranges": ((2, 4),), "depth": 1, "scales": 5, "rounding_share": 0.5}
    given |= {"smooth": True, "dense": False, "pool": False}
    assert_holds(dataclasses.asdict(sumfit.schemes.WuChen(**given)), given)
    # Its depth was Partition's in every scheme, which was wrong for Subset-Sum.
    assert dataclasses.replace(WuChen.paper(), depth=3) == WuChen(factors=12, depth=3, pool=False)


def test_errors():
    assert issubclass(sumfit.InputError, ValueError)
    assert issubclass(sumfit.ResourceError, RuntimeError)
    assert sumfit.ResourceError("no room").best is None
    large = [pow(3, 100 + i, 2**61 - 1) for i in range(80)]
    with pytest.raises(sumfit.ResourceError) as caught:
        sumfit.subset_sum(large, 2**65, eps=0, method="bitset")
    best = caught.value.best
    assert isinstance(best, sumfit.Selection)
    assert sum(large[i] for i in best.indices) == best.total <= best.bound <= 2**65
    assert sumfit.subset_sum(large, 2**65, eps=0, time_limit=0).status == "stopped"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sumfit.partition([1.5, float("nan")]), r"values\[1\] is nan"),
        (lambda: sumfit.subset_sum([1, "2"], 3), r"values\[1\]"),
        (lambda: sumfit.subset_sum([1], 1, eps=2), "eps"),
        (lambda: sumfit.subset_sum([1], 1, method="guess"), "method"),
        (lambda: sumfit.subset_sum([1], 1, side="sideways"), "side"),
        (lambda: sumfit.unbounded_subset_sum([1, -1], 1), r"values\[1\]"),
        (lambda: sumfit.find_subsets([1], 1, tolerance=-1), "tolerance"),
        (lambda: sumfit.sumset([0.5]), r"sets\[0\]"),
        (lambda: sumfit.subset_sums([3]).witness(2), "not a member"),
        (lambda: sumfit.smooth_round([3], 0), "eps"),
        (lambda: WuChen(factors=0), "factors"),
    ],
)
def test_bad_input_is_an_input_error_that_names_its_cause(call, cause):
    with pytest.raises(sumfit.InputError, match=cause):
        call()


def test_plots_draw_on_the_axes_given_and_return_them():
    from matplotlib.figure import Figure

    from sumfit.plot import draw_partition, draw_sum_set

    left, right = Figure().subplots(2)
    assert draw_partition(sumfit.partition(NAMED), NAMED, ax=left) is left
    assert sorted(bar.get_width() for bar in left.patches) == sorted(WEIGHTS)
    assert draw_sum_set(sumfit.subset_sums([3, 5]), ax=right) is right
    assert [tick[0][0] for tick in right.collections[0].get_segments()] == [0, 3, 5, 8]


def test_get_include_names_the_installed_headers():
    folder = sumfit.get_include()
    assert type(folder) is str
    if not any(importlib.metadata.distributions(name="sumfit")):
        pytest.skip("only an install puts the headers in the package")
    assert Path(folder, "sumfit/sumfit.hpp").is_file()
    assert any(Path(folder).parent.rglob("sumfitConfig.cmake"))
