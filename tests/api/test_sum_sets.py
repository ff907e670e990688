"""sumset() and subset_sums(), against brute force."""

import os
import pickle
import random
import subprocess
import sys
from bisect import bisect_left, bisect_right
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import all_sums, exact

import sumfit
from sumfit import InputError, ResourceError, _core, subset_sums, sumset
from sumfit._run import run


@st.composite
def integers(draw, most=10, signed=True):
    """Small, wide or huge; spread out, or close to multiples of one step."""
    top = 2 ** draw(st.sampled_from([3, 7, 14, 40, 62, 63, 64, 125, 200]))
    step = draw(st.sampled_from([1, 1, 6, max(top // 5, 1)]))
    low = -top if signed and draw(st.booleans()) else 0
    multiples = st.integers(low // step, top // step)
    noise = st.integers(0, draw(st.sampled_from([0, 2])))
    return [k * step + e for k, e in draw(st.lists(st.tuples(multiples, noise), max_size=most))]


def bits_of(numbers):
    flags = np.zeros(max(numbers) + 1, bool)
    flags[numbers] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def members_of(bits):
    octets = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(octets, bitorder="little"))


@settings(max_examples=300)
@given(st.lists(integers(most=6), max_size=4), st.data())
def test_a_sumset_is_every_sum_once(sets, data):
    sums = sorted({sum(terms) for terms in product(*sets)})
    cap = data.draw(st.none() | st.sampled_from(sums or [0])) if data.draw(st.booleans()) else None
    cap = cap if cap is None else cap + data.draw(st.sampled_from([-1, 0, Fraction(1, 2), 2**70]))
    expected = [total for total in sums if cap is None or total <= cap]
    found = sumset(*sets, cap=cap)
    assert found.tolist() == expected
    assert found.dtype == (np.int64 if all(abs(s) < 2**63 for s in expected) else object)


@pytest.mark.parametrize("members", [30, 600, 6000], ids=["pairs", "shifts", "transform"])
@pytest.mark.parametrize("cap", [None, 131_072])
def test_long_sumsets(members, cap):
    rng = np.random.default_rng(members)
    a, b = 3 * rng.integers(50_000, size=members), 3 * rng.integers(40_000, size=2 * members) + 1
    expected, b_bits = 0, bits_of(b)
    for member in a.tolist():
        expected |= b_bits << member
    expected = members_of(expected)
    assert np.array_equal(sumset(a, b, cap=cap), expected[expected <= (cap or expected[-1])])


@pytest.mark.parametrize("offset", [0, -5, 2**62 - 9000, -(2**62), 2**70])
@pytest.mark.parametrize("gap", [0, 30_000], ids=["filled", "with a hole"])
def test_dense_sumsets_far_from_zero(offset, gap):
    rng = np.random.default_rng(gap)
    a, b = rng.integers(40_000, size=9000), rng.integers(20_000, size=5000)
    a[a > 30_000] += gap
    expected, b_bits = 0, bits_of(b)
    for member in a.tolist():
        expected |= b_bits << member
    found = sumset(*([member + offset for member in each.tolist()] for each in (a, b)))
    assert found.tolist() == [total + 2 * offset for total in members_of(expected).tolist()]


def test_sumset_takes_any_collection_of_whole_numbers_and_leaves_it_alone():
    array = np.array([5, -3])
    found = sumset(array, {1.0, 2.0}, range(0, 11, 10), [Decimal("100.0")], np.uint8([200]))
    assert found.tolist() == [298, 299, 306, 307, 308, 309, 316, 317]
    assert array.tolist() == [5, -3]
    assert not np.shares_memory(sumset(array), array)


@pytest.mark.parametrize(
    ("sets", "cap", "message"),
    [
        ([[1], [2, 2.5]], None, r"sets\[1\]\[1\] is 2.5, but .* whole numbers"),
        ([[1, "x"]], None, r"sets\[0\]\[1\] is 'x'"),
        ([[float("nan")], [1]], None, r"sets\[0\]\[0\] is nan"),
        ([[1], 7], None, r"sets\[1\]"),
        ([[1], [2]], "9", "cap is '9'"),
    ],
)
def test_sumset_names_bad_input(sets, cap, message):
    with pytest.raises(InputError, match=message):
        sumset(*sets, cap=cap)


def check_set(sums, values, true_sums, cap, eps, probes):
    """`true_sums` are ascending, and all those up to the cap. `probes` are places among members."""
    members = [exact(member) for member in sums.to_numpy().tolist()]
    error, least = exact(sums.error), sum(min(value, 0) for value in values)
    assert 0 <= error <= Fraction(eps) * (cap - least)
    assert members == sorted(set(members))
    assert len(sums) == len(members)
    assert members[-1] <= cap
    if eps == 0:
        assert members == true_sums
    for total in true_sums:
        assert bisect_left(members, total - error) < bisect_right(members, total + error)
    for place in {0, len(members) - 1, *(probe % len(members) for probe in probes)}:
        member = members[place]
        assert member in sums
        assert exact(sums.at_most(member)) == member
        chosen = sums.witness(member).tolist()
        assert chosen == sorted(set(chosen))
        assert abs(sum(values[i] for i in chosen) - member) <= error
        if place:
            between = Fraction(members[place - 1] + 2 * member, 3)
            assert between not in sums
            assert exact(sums.at_most(between)) == members[place - 1]
    assert exact(sums.at_most(cap + 2**130)) == members[-1]
    assert cap + 1 not in sums
    assert least - 1 not in sums


EPS = st.sampled_from([0.5, 0.3, 0.1, 0.02, 3e-3, 1e-5, 1e-15, 0])
SHARE = st.none() | st.fractions(0, Fraction(11, 10), max_denominator=50)
PROBES = st.lists(st.integers(0, 10**6), min_size=6, max_size=6)


def check_against_brute_force(given_values, eps, share, probes):
    values = [exact(value) for value in given_values]
    everything = sorted(all_sums(values, [1] * len(values)))
    cap = None if share is None else everything[0] + share * (everything[-1] - everything[0])
    sums = subset_sums(given_values, cap=cap, eps=eps)
    cap = everything[-1] if cap is None else cap
    check_set(sums, values, everything[: bisect_right(everything, cap)], cap, eps, probes)
    return sums


@settings(max_examples=400)
@given(integers(), EPS, SHARE, PROBES)
def test_subset_sums_cover_and_witness(values, eps, share, probes):
    check_against_brute_force(values, eps, share, probes)


@settings(max_examples=120)
@given(
    st.lists(st.integers(-(10**5), 10**6), min_size=1, max_size=8),
    st.sampled_from([lambda n: n / 100, lambda n: Decimal(n) / 1000, lambda n: Fraction(n, 21)]),
    EPS,
    SHARE,
    PROBES,
)
def test_subset_sums_keep_the_type_of_the_amounts(units, convert, eps, share, probes):
    values = list(map(convert, units))
    sums = check_against_brute_force(values, eps, share, probes)
    kinds = {type(sums.error), type(sums.at_most(0 if share is None else 10**9))}
    assert kinds | set(map(type, sums.to_numpy().tolist())) == {type(values[0])}


SHAPES = {
    "uniform": lambda rng: rng.randint(1, 4000),
    "narrow": lambda rng: rng.randint(3900, 4000),
    "lattice": lambda rng: 500 * rng.randint(1, 8) + rng.randint(0, 1),
    "nearly even": lambda rng: 2 * rng.randint(1000, 2000) + (rng.random() < 0.02),
    "skewed": lambda rng: int(2 ** rng.uniform(0, 14)),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("eps", [0.5, 0.03, 1e-3, 1e-4, 0])
def test_long_lists_of_values(shape, eps):
    rng = random.Random(f"{shape} {eps}")
    for count, share in (40, 1), (300, 1), (300, 0.4), (1000, 0.02):
        values = [SHAPES[shape](rng) for _ in range(count)]
        cap, bits = int(share * sum(values)), 1
        for value in values:
            bits |= bits << value & ((2 << cap) - 1)
        true_sums, sums = members_of(bits), subset_sums(values, cap=cap, eps=eps)
        members = sums.to_numpy()
        assert sums.error <= eps * cap
        assert len(sums) == len(members)
        assert eps > 0 or np.array_equal(members, true_sums)
        above = np.searchsorted(members, true_sums + sums.error, "right")
        assert (np.searchsorted(members, true_sums - sums.error) < above).all()
        for member in [*members[:3], *members[-3:], *rng.choices(members, k=6)]:
            chosen = sums.witness(member).tolist()
            assert len(set(chosen)) == len(chosen)
            assert abs(sum(values[i] for i in chosen) - member) <= sums.error


def test_a_set_pickles_and_does_not_follow_its_input():
    original = np.array([1009 * i * i + i for i in range(1, 30)])
    for eps in 0, 1e-3:
        sums = subset_sums(values := original.copy(), cap=10**6, eps=eps)
        values[:] = 0
        copy = pickle.loads(pickle.dumps(sums))
        assert np.array_equal(copy.to_numpy(), sums.to_numpy())
        assert repr(copy) == f"SumSet({len(sums):,} members, error={sums.error})"
        member = sums.at_most(777_777)
        assert abs(original[copy.witness(member)].sum() - member) <= sums.error


def test_subset_sums_names_bad_input():
    for arguments, message in [
        ({"values": [1, float("inf")]}, r"values\[1\] is inf"),
        ({"values": [[1, 2], [3, 4]]}, "values"),
        ({"eps": 1}, "eps is 1"),
        ({"eps": -0.1}, "eps is -0.1"),
        ({"eps": None}, "eps is None"),
        ({"cap": "ten"}, "cap is 'ten'"),
        ({"cap": -3}, "least sum, -2"),
    ]:
        with pytest.raises(InputError, match=message):
            subset_sums(**{"values": [-2, 5]} | arguments)
    sums = subset_sums([-2, 5])
    assert not any(thing in sums for thing in ("5", None, float("nan"), 4))
    with pytest.raises(InputError, match="4 is not a member"):
        sums.witness(4)
    with pytest.raises(InputError, match="the least sum is -2"):
        sums.at_most(-3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: sumset(np.arange(0, 10**9, 10**5), np.arange(0, 10**9, 10**5 + 1)),
        lambda: sumset([3**i for i in range(500)], [5**i for i in range(500)]),
        lambda: subset_sums([10**7 + i * i for i in range(200)]),
        lambda: subset_sums([3**i for i in range(60)]),
        lambda: subset_sums([3**i for i in range(60)], eps=1e-12),
        lambda: subset_sums([2**i for i in range(24)]).to_numpy(),
    ],
)
def test_work_beyond_memory_is_refused(call, monkeypatch):
    monkeypatch.setattr(run, "allowed_bytes", lambda: 2**24)
    with pytest.raises(ResourceError, match="memory") as refusal:
        call()
    assert "set memory_limit to" in str(refusal.value)
    assert len(sumfit.subset_sums([1, 2])) == 4


def test_the_portable_kernels_pass_too():
    if os.environ.get("SUMFIT_PORTABLE") == "1":
        assert _core.convolution_backend() == "pocketfft"
        return
    files = [__file__, Path(__file__).with_name("test_smooth.py")]
    command = [sys.executable, "-m", "pytest", "-q", "-k", "long or portable", *files]
    environment = os.environ | {"SUMFIT_PORTABLE": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
