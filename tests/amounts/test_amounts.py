"""Every kind of number and container, and what is said about those that cannot be used."""

import array
import math
import random
from collections import deque
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from promises import exact

import sumfit
from sumfit._amounts import read_amounts
from sumfit._integers.arrays import integer_array
from sumfit._integers.sorting import sort_stably
from sumfit._run.run import Run


def read(values):
    amounts = read_amounts(values, Run().control)
    return [Fraction(int(units), amounts.scale.denominator) for units in amounts.integers]


@pytest.mark.parametrize("width", [16, 32, 64])
@given(data=st.data())
def test_a_float_is_the_decimal_that_it_prints_as(width, data):
    floats = st.floats(allow_nan=False, allow_infinity=False, width=width)
    values = np.array(data.draw(st.lists(floats, max_size=6)), f"float{width}")
    printed = [Fraction(str(value)) for value in values]
    assert read(values) == read(list(values)) == printed
    assert read([*values, Decimal(1)]) == [*printed, 1]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_random_bit_patterns_read_as_they_print(dtype):
    values = np.frombuffer(np.random.default_rng(0).bytes(16_000), dtype)
    values = values[np.isfinite(values)]
    assert read(values) == [Fraction(str(value)) for value in values]


@pytest.mark.parametrize("code", [*np.typecodes["AllInteger"], *np.typecodes["Float"], "O", ">i8"])
def test_every_dtype(code):
    values = np.array([100, 0, 120, 0, 7, 0, 90], code)[::2]
    result = sumfit.subset_sum(values, 230)
    assert (result.total, result.indices.tolist()) == (227, [0, 1, 2])
    assert type(result.total) is (float if values.dtype.kind == "f" else int)
    assert sumfit.partition(values).totals == (190, 127)


@pytest.mark.parametrize(
    "values",
    [
        np.array([2**64 - 1, 2**63, 5], np.uint64),
        np.array([-(2**63), 2**63 - 1, 2**63 - 1]),
        np.array([-128, 127, 127], np.int8),
        np.array([True, False, True]),
        [np.uint64(2**64 - 1), -1, np.int8(3)],
        [2**53 + 1, 0.5, -(2**63)],
    ],
)
def test_the_ends_of_a_type_do_not_wrap(values):
    numbers = [exact(value.item() if hasattr(value, "item") else value) for value in values]
    assert read(values) == numbers
    assert sumfit.subset_sum(values, -(2**70), side="above").indices.tolist() == [
        i for i, number in enumerate(numbers) if number < 0
    ]


def test_an_int64_array_is_neither_copied_nor_changed():
    values = np.array([5, 3, 9, -2])
    values.setflags(write=False)
    assert read_amounts(values, Run().control).integers is values
    assert sumfit.subset_sum(values, 10).total == 10


@pytest.mark.parametrize(
    "container", [tuple, iter, deque, set, lambda v: array.array("i", v), pd.Series, pd.array]
)
def test_containers(container):
    assert sumfit.subset_sum(container([3, 5, 9]), 13).total == 12


@pytest.mark.parametrize(
    ("values", "total"),
    [
        ([1, 2], 3),
        ([1, 2.5], 3.5),
        ([Decimal("1.10"), Decimal("2.2")], Decimal("3.30")),
        ([Decimal("1E+1"), 0.5, 1], Decimal("11.5")),
        ([Fraction(1, 3), Decimal("0.5"), 0.25], Fraction(13, 12)),
        ([Fraction(4)], Fraction(4)),
    ],
)
def test_totals_come_back_in_the_callers_type(values, total):
    result = sumfit.subset_sum(values, 100.5)
    assert repr(result.total) == repr(result.bound) == repr(total)


def test_the_decimal_context_rounds_nothing():
    values = [Decimal("123456789012345678901234567890.12"), Decimal("0.01")]
    with localcontext(prec=3) as context:
        context.traps = dict.fromkeys(context.traps, True)
        assert str(sumfit.subset_sum(values, 10**40).total) == "123456789012345678901234567890.13"
        assert sumfit.subset_sum([0.1234, 0.2], 0.3234).total == 0.3234


def test_a_float_bound_is_rounded_to_the_safe_side():
    below = sumfit.subset_sum([1.0, 1e-30], 2)
    assert (below.total, below.bound) == (1.0, math.nextafter(1, 2))
    above = sumfit.subset_sum([1.0, -1e-30], 0.5, side="above")
    assert (above.total, above.bound) == (1.0, math.nextafter(1, 0))
    assert sumfit.partition([1.0, 1.0, 1e-30]).bound == 1.0


def test_a_total_beyond_the_floats_is_refused():
    with pytest.raises(sumfit.ResourceError, match="Decimal"):
        sumfit.partition([1.7e308] * 4)


@pytest.mark.parametrize("container", [dict, pd.Series])
def test_labels(container):
    values = container({"tea": 2.5, "jam": 4.0, "egg": 1.5})
    assert sumfit.subset_sum(values, 5.5).labels == ["jam", "egg"]
    assert sorted(sumfit.partition(values).labels) == [["jam"], ["tea", "egg"]]
    stocked = sumfit.subset_sum(values, 6, counts=container({"egg": 4, "tea": 0, "jam": 0}))
    assert (stocked.labels, stocked.counts.tolist()) == (["egg"], [4])
    with pytest.raises(sumfit.InputError, match="'jam'"):
        sumfit.subset_sum(values, 6, counts={"egg": 4, "tea": 0, "ham": 0})


def test_a_series_gives_positions_and_its_own_labels():
    result = sumfit.subset_sum(pd.Series([7, 5, 3], index=[20, 10, 0]), 8)
    assert (result.indices.tolist(), result.labels) == ([1, 2], [10, 0])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1, math.nan], r"values\[1\] is nan"),
        (np.array([1, 2, -np.inf], np.float32), r"values\[2\] is -inf"),
        ([Decimal("sNaN")], r"values\[0\] is sNaN"),
        ([1, "2"], r"values\[1\] is '2', which is text"),
        (np.array(["7"]), r"values\[0\] is '7', which is text"),
        ([1, None], r"values\[1\] is None"),
        ([1, 2j], r"values\[1\] is 2j"),
        (np.array([1j]), r"values\[0\] is 1j"),
        ([[1, 2], [3, 4]], r"values\[0\] is \[1, 2\]"),
        ({"a": 1, "b": math.inf}, r"values\['b'\] \(position 1\) is inf"),
        (pd.Series([1, None], dtype="Int64"), r"values\[1\] is"),
        (np.ma.array([1, 2], mask=[0, 1]), r"values\[1\] is masked"),
        (np.array([3], "m8[ns]"), "unit of time"),
        (np.array([3], "M8[ns]"), r"values\[0\] is"),
        (np.ones((2, 3)), r"shape \(2, 3\)"),
        (pd.DataFrame({1: [1], 2: [2]}), "one column"),
        ("123", "collection of numbers"),
        (b"123", "collection of numbers"),
        (7, "collection of numbers"),
        (np.int64(7), "collection of numbers"),
        (None, "collection of numbers"),
    ],
)
def test_bad_values_are_named(values, message):
    with pytest.raises(sumfit.InputError, match=message):
        sumfit.subset_sum(values, 5)
    with pytest.raises(sumfit.InputError, match=message):
        sumfit.partition(values)


@pytest.mark.parametrize("last", [1.0, -0.001, 0.1 + 0.2, 1e-22, 1e-23, 9999999999999.99, 1e300])
@pytest.mark.parametrize("kind", [float, lambda value: Decimal(repr(value))])
def test_a_long_list_of_money_with_one_odd_amount_is_read_exactly(last, kind):
    cents = np.random.default_rng(0).integers(-(10**9), 10**9, 40_000).tolist()
    amounts = read_amounts([kind(each / 100) for each in cents] + [kind(last)], Run().control)
    *integers, odd = amounts.integers.tolist()
    assert integers == [each * amounts.scale.denominator // 100 for each in cents]
    assert Fraction(odd, amounts.scale.denominator) == Fraction(repr(last))


@pytest.mark.parametrize("bits", [0, 3, 52, 53, 64, 100, 2000])
def test_sorting_keeps_equal_amounts_in_order(bits):
    rng = random.Random(bits)
    values = [(rng.getrandbits(bits) - 2**bits // 2) | 1 for _ in range(1000)] * 2
    values += [value + 2 * (value < 0) for value in values]
    ordered, order = sort_stably(integer_array(values))
    assert order.tolist() == sorted(range(len(values)), key=values.__getitem__)
    assert ordered.tolist() == sorted(values)


@pytest.mark.parametrize("count", [np.array([1, 2]), np.array(2.5)])
def test_an_array_is_no_count(count):
    with pytest.raises(sumfit.InputError, match=r"max_items is array.* must be an integer"):
        sumfit.find_subsets([3, 4], 7, max_items=count)


def test_a_date_finer_than_a_nanosecond_is_refused_by_name():
    dates = [np.datetime64(1, "ns")], [np.datetime64(1, "ps")]
    with pytest.raises(sumfit.InputError, match=r"dates\[1\]\[0\] is .* finer than a nanosecond"):
        sumfit.reconcile([1], [1], dates=dates, within=1)
