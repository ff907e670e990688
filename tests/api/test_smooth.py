"""smooth_round() keeps its two inequalities, with few scales."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import exact

from sumfit import InputError, ResourceError, smooth_round
from sumfit._run import run


def check_rounding(values, eps, factors):
    rounding = smooth_round(values, eps, factors=factors)
    assert rounding.scale.shape == (len(values),)
    assert rounding.factors.shape == (len(values), factors)
    assert rounding.factors.dtype == np.int64
    rows = zip(map(exact, values), rounding.scale.tolist(), rounding.factors.tolist(), strict=True)
    for value, scale, row in rows:
        assert abs(value - Fraction(scale) * math.prod(row)) <= Fraction(eps) * abs(value)
        assert min(row) >= 1
        assert Fraction(max(row), 4) ** factors * Fraction(eps) <= 1
    return rounding


AMOUNTS = st.one_of(
    st.lists(st.integers(-20, 20), max_size=12),
    st.lists(st.integers(2**39, 2**40), max_size=40),
    st.lists(st.integers(-(2**200), 2**200), max_size=6),
    st.lists(st.floats(1e-30, 1e30), max_size=6),
    st.lists(st.decimals(-1000, 1000, places=2), max_size=12),
    st.lists(st.fractions(0, 50, max_denominator=30), max_size=12),
)


@pytest.mark.parametrize("factors", range(1, 13))
@settings(max_examples=25)
@given(AMOUNTS, st.sampled_from([0.999, 0.5, 0.25, 0.1, 0.01, 1e-3, 1e-4]))
def test_values_move_little_and_factors_are_small(factors, values, eps):
    check_rounding(values, eps, factors)


@pytest.mark.parametrize(
    ("factors", "eps", "most_scales"), [(1, 1e-6, 1), (2, 1e-6, 20), (3, 1e-5, 30), (12, 1e-3, 60)]
)
def test_a_long_list_needs_few_scales(factors, eps, most_scales):
    values = np.random.default_rng(factors).integers(2**39, 2**40, 3000).tolist()
    rounding = check_rounding(values, eps, factors)
    assert len(np.unique(rounding.scale)) <= most_scales


def test_equal_values_round_alike_in_any_order():
    values = np.random.default_rng(0).integers(1, 10**4, 500)
    forward, backward = smooth_round(values, 1e-3), smooth_round(values[::-1], 1e-3)
    assert np.array_equal(forward.scale, backward.scale[::-1])
    assert np.array_equal(forward.factors, backward.factors[::-1])


def test_a_rounding_pickles():
    rounding = smooth_round([0, -7, Decimal("1.25")], 0.01, factors=3)
    copy = pickle.loads(pickle.dumps(rounding))
    assert np.array_equal(copy.scale, rounding.scale)
    assert np.array_equal(copy.factors, rounding.factors)
    assert repr(copy) == "SmoothRounding(3 values, 3 scales, 3 factors)"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"eps": 0}, "eps is 0"),
        ({"eps": 1}, "eps is 1"),
        ({"eps": float("nan")}, "eps is nan"),
        ({"factors": 0}, "factors is 0"),
        ({"factors": 2.5}, "factors is 2.5"),
        ({"values": [1, None]}, r"values\[1\] is None"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        smooth_round(**{"values": [1, 2], "eps": 0.1} | arguments)


def test_what_does_not_fit_is_refused(monkeypatch):
    with pytest.raises(ResourceError, match="does not fit a float"):
        smooth_round([10**400], 0.1)
    monkeypatch.setattr(run, "allowed_bytes", lambda: 2**24)
    with pytest.raises(ResourceError, match="larger eps") as refusal:
        smooth_round([10**12, 10**12 + 1], 1e-9)
    assert "set memory_limit to" in str(refusal.value)
