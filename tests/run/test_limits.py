"""Past a limit comes a quick, clear refusal, and within memory_limit the call stays within it."""

import subprocess
import sys
import tracemalloc
from decimal import Decimal
from unittest import mock

import numpy as np
import pytest

import sumfit
from sumfit._run import allowance
from sumfit._solve import dispatch

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
import numpy as np
from sumfit import *
from sumfit._run.run import Run
assert Run().memory_limit <= 2**30
for call in {calls!r}:
    try:
        print(eval(call))
    except (InputError, ResourceError) as error:
        print(type(error).__name__, error)
"""

PAST_THE_LIMITS = {
    "subset_sum([1, Decimal('1e999999999')], 5)": "values[1] is 1E+999999999, which passes",
    "subset_sum([Decimal('1e-999999999')], 5)": "limit of 20,000 digits",
    "subset_sum([1], Decimal('1e999999999'))": "target is 1E+999999999",
    "subset_sum([1], 1, eps=Decimal('1e-999999999'))": "InputError eps",
    "subset_sum([Decimal('0e999999999'), 2], 2)": "total=2",
    "subset_sum([1, 1 << 10**8], 5)": "values[1] is about 3.68467e+30102999",
    "subset_sum([1], 5, counts=[1 << 10**8])": "counts[0]",
    "subset_sum([Fraction(1, 1 << 10**8)], 5)": "limit of 20,000 digits",
    "partition([Fraction(1, 10**9 + i) for i in range(10**5)])": "common denominator",
    "partition(range(10**30))": "the limit is 1,000,000,000",
    "partition(np.broadcast_to(1, 10**12))": "the limit is 1,000,000,000",
    "partition(range(10**9))": "ResourceError",
    "partition(np.broadcast_to(0.5, 10**9))": "ResourceError",
    "partition(repeat(1))": "the limit for an iterator",
    "partition([Decimal('1e-19999'), Decimal('1e19999')] * 10**5)": "ResourceError",
    "subset_sum(range(1, 10**4), 10**19000, counts=[10**19000] * 9999)": "ResourceError",
    "partition([1, 2], 10**12)": "from 1 to 1,000,000",
    "partition(np.broadcast_to(1, 5 * 10**8), memory_limit=2**40)": "system ran out of memory",
    "find_subsets(np.broadcast_to(1, 12 * 10**7), 5)": "ResourceError",
    "partition([3, 1, 2])": "totals=[3, 3]",
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs working rlimits")
def test_refusals_under_a_cap_on_memory_and_time():
    script = CAPPED.format(calls=list(PAST_THE_LIMITS))
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for line, expected in zip(done.stdout.splitlines(), PAST_THE_LIMITS.values(), strict=True):
        assert expected in line
        assert len(line) < 300


def test_amounts_at_the_limit_are_solved():
    values = [Decimal("9e19999"), Decimal("1e-20000"), Decimal(3)]
    assert sumfit.subset_sum(values, 4).indices.tolist() == [1, 2]


def test_cgroup_limits_of_both_versions_and_of_parents(tmp_path):
    files = {
        "cgroup": "0::/a/b\n4:cpu,memory:/c\n3:pids:/c\n",
        "a/b/memory.max": "max\n",
        "a/memory.max": "1000\n",
        "memory/c/memory.limit_in_bytes": "2000\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(allowance.cgroup_limits(tmp_path / "cgroup", tmp_path)) == [1000, 2000]
    assert list(allowance.cgroup_limits(tmp_path / "missing", tmp_path)) == []


def test_a_small_memory_limit_is_named_in_bytes():
    with pytest.raises(sumfit.ResourceError, match=r"least \d+ B, but the memory limit is 1 B;"):
        sumfit.partition([1, 2, 3], memory_limit=1)


def test_the_system_tells_its_memory():
    assert 2**28 < allowance.ram_bytes() < 2**50


def test_a_memory_error_in_an_engine_becomes_a_resource_error():
    failing = mock.patch.object(dispatch, "solve", side_effect=MemoryError)
    with failing, pytest.raises(sumfit.ResourceError, match="ran out of memory") as caught:
        sumfit.subset_sum([-3, 7], 5)
    assert (caught.value.best.total, caught.value.best.status) == (4, "stopped")


SIZE = 50_000
INTEGERS = np.random.default_rng(0).integers(1, 2**40, SIZE)
SIGNED, FLOATS, STOCK = INTEGERS - 2**39, 1 / INTEGERS, INTEGERS % 20
DECIMALS = [Decimal(number).scaleb(-2) for number in INTEGERS[:10_000].tolist()]


@pytest.mark.parametrize(
    "solve",
    [
        lambda **options: sumfit.partition(INTEGERS, **options),
        lambda **options: sumfit.partition(SIGNED, **options),
        lambda **options: sumfit.partition(FLOATS, **options),
        lambda **options: sumfit.partition(DECIMALS, **options),
        lambda **options: sumfit.partition(INTEGERS, 5, **options),
        lambda **options: sumfit.subset_sum(INTEGERS, 2**54, side="above", **options),
        lambda **options: sumfit.subset_sum(SIGNED, 2**50, counts=STOCK, **options),
        lambda **options: sumfit.unbounded_subset_sum(INTEGERS, 2**50, **options),
    ],
)
def test_python_side_memory_stays_within_the_limit(solve):
    limit, solved = 2**17, False
    while not solved:
        tracemalloc.start()
        try:
            solved = solve(eps=1e-3, memory_limit=limit).gap <= 1e-3
        except sumfit.ResourceError:
            pass
        finally:
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert peak <= limit <= 2**27
        limit += limit // 2
