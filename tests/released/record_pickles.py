"""Writes recorded/pickles.tar.gz, and in recorded/pickles.json what each pickle must mean.

Run it with a build of 7bebda2 only: users hold pickles like these, so they never change.
"""

import io
import json
import pickle
import tarfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd

import sumfit
from sumfit.schemes import WuChen

RECORDED = Path(__file__).with_name("recorded")
PROTOCOLS = range(6)

WEIGHTS = [15, 79, 99, 6, 69, 82, 32]
KINDS = {
    "int": lambda n: n,
    "wide": lambda n: n * (2**130 + 1),
    "float": lambda n: n / 100,
    "decimal": lambda n: Decimal(n).scaleb(-2),
    "fraction": lambda n: Fraction(n, 21),
}
# pandas pickles these three indexes alike in versions 2 and 3, which is not so for its string type.
LABELLED = {
    "dict": dict(zip(["a", "é", 3, (4, "x"), None, 2.5, "=g"], WEIGHTS, strict=True)),
    "series-text": pd.Series(WEIGHTS, pd.Index(list("abcdefg"), dtype=object)),
    "series-int": pd.Series(WEIGHTS, [70, 60, 55, 40, 30, 20, 10]),
    "series-range": pd.Series(WEIGHTS, pd.RangeIndex(100, 107)),
}
LARGE = [2**50 + 7 * i**5 for i in range(300)]
# (values, cap, eps): an approximate set is held to its guarantee, not to its members.
APPROXIMATE = {
    f"sums-approximate-{kind}": ([of(1009 * i**3 + i) for i in range(-2, 11)], of(2_000_000), 0.01)
    for kind, of in KINDS.items()
}
# (values, cap). Close sums are kept as a bitset, and those far apart as a list.
EXACT = {
    **{
        f"sums-bits-{kind}": ([of(n) for n in (3, 5, 9, -4, 0)], of(12))
        for kind, of in KINDS.items()
    },
    **{
        f"sums-list-{kind}": ([of(n) for n in (1, 10**6, 10**9)], None)
        for kind, of in KINDS.items()
    },
    "sums-list-wide-uneven": ([3, 2**70, -(2**90)], None),
    "sums-empty": ([], None),
}
WU_CHEN_FIELDS = "factors ranges depth scales rounding_share smooth dense pool"


def raised(call, *args, **keywords):
    try:
        call(*args, **keywords)
    except (sumfit.InputError, sumfit.ResourceError) as error:
        return error
    raise AssertionError(f"{call.__name__} raised nothing")


def examples():
    """Fresh objects of every public type, by name."""
    made = {}
    for kind, of in KINDS.items():
        values = [of(n) for n in WEIGHTS]
        signed = [*values, of(-40), of(0)]
        made |= {
            f"selection-{kind}": sumfit.subset_sum(signed, of(150)),
            f"selection-counts-{kind}": sumfit.unbounded_subset_sum([of(47), of(83)], of(400)),
            f"partition-{kind}": sumfit.partition(values, 3),
            f"matches-{kind}": sumfit.find_subsets(signed, of(150), tolerance=of(2), limit=None),
            f"rounding-{kind}": sumfit.smooth_round(signed, 0.01),
        }
    for kind, values in LABELLED.items():
        made |= {
            f"selection-{kind}": sumfit.subset_sum(values, 150),
            f"partition-{kind}": sumfit.partition(values),
            f"matches-{kind}": sumfit.find_subsets(values, 150, tolerance=2, limit=None),
        }
    for name, (values, cap) in EXACT.items():
        made[name] = sumfit.subset_sums(values, cap=cap)
    for name, (values, cap, eps) in APPROXIMATE.items():
        made[name] = sumfit.subset_sums(values, cap=cap, eps=eps)
    refusal = raised(sumfit.subset_sum, LARGE, 2**57, eps=0, method="bitset")
    out_of_memory = sumfit.ResourceError("memory ran out after 2 matches")
    out_of_memory.best = sumfit.find_subsets(LABELLED["dict"], 150, tolerance=9, limit=2)
    return made | {
        "selection-empty": sumfit.subset_sum([], 5),
        "selection-wide-counts": sumfit.unbounded_subset_sum([3], 2**80),
        "selection-stopped": sumfit.subset_sum(LARGE, 2**57, eps=0, time_limit=0),
        "selection-wu-chen": sumfit.subset_sum(
            LARGE[:20], 2**53, eps=0.01, overshoot=True, method="wu-chen"
        ),
        "partition-empty-part": sumfit.partition([5, 3], 3),
        "partition-equal-sizes": sumfit.partition(WEIGHTS, equal_sizes=True),
        "matches-none": sumfit.find_subsets({"a": 10, "b": 20}, 15),
        "matches-empty-pick": sumfit.find_subsets({"a": 4, "b": -4}, 0, min_items=0, limit=None),
        "matches-incomplete": sumfit.find_subsets(range(1, 20), 30, limit=3),
        "matches-repeat": sumfit.find_subsets({"x": 5, "y": 3}, 30, repeat=True, limit=None),
        "matches-wide-counts": sumfit.find_subsets([1], 2**70, counts=[2**71]),
        "matches-between-units": sumfit.find_subsets(WEIGHTS, 149.5, tolerance=2, limit=None),
        "matches-infinite-gap": sumfit.find_subsets([1, 2], 0, tolerance=1),
        "matches-of-a-list": sumfit.Matches([sumfit.subset_sum(LABELLED["dict"], 150)], False),
        "rounding-three-factors": sumfit.smooth_round([1_000_003, 1_234_567], 1e-3, factors=3),
        "settings-default": WuChen(),
        "settings-paper": WuChen.paper(),
        "settings-ranges": WuChen(ranges=[(2, 4), (3, 9)], depth=1, scales=5, rounding_share=0.5),
        "settings-plain": WuChen(smooth=False, dense=False),
        "error-input": raised(sumfit.partition, [1.5, float("nan")]),
        "error-without-best": sumfit.ResourceError("the input does not fit"),
        "error-selection": refusal,
        "error-partition": raised(sumfit.partition, LARGE, eps=0, method="bitset"),
        "error-matches": out_of_memory,
    }


def describe(value):
    """All that public names tell of `value`, as JSON data that keeps each number's type."""

    def fields(names):
        return {name: describe(getattr(value, name)) for name in names.split()}

    proof = "bound gap optimal status method stats"
    if isinstance(value, sumfit.Selection):
        return {"type": "Selection"} | fields(f"indices counts labels total {proof}")
    if isinstance(value, sumfit.Partition):
        return {"type": "Partition"} | fields(f"parts labels totals difference {proof}")
    if isinstance(value, sumfit.Matches):
        return {"type": "Matches", "matches": list(map(describe, value))} | fields("complete")
    if isinstance(value, sumfit.SumSet):
        return {"type": "SumSet", "members": describe(value.to_numpy())} | fields("error")
    if isinstance(value, sumfit.SmoothRounding):
        return {"type": "SmoothRounding"} | fields("scale factors")
    if isinstance(value, WuChen):
        return {"type": "WuChen"} | fields(WU_CHEN_FIELDS)
    if isinstance(value, sumfit.InputError):
        return {"type": "InputError"} | fields("args")
    if isinstance(value, sumfit.ResourceError):
        return {"type": "ResourceError"} | fields("args best")
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.tolist()!r}"
    if isinstance(value, tuple) and value and isinstance(value[0], np.ndarray):
        return list(map(describe, value))
    return repr(value)


def main():
    meanings = {}
    with tarfile.open(RECORDED / "pickles.tar.gz", "w:gz") as archive:
        for name, value in examples().items():
            # In 7bebda2 the store behind a Matches needs protocol 2.
            protocols = PROTOCOLS[2:] if "matches" in name else PROTOCOLS
            for state in ("untouched", "touched"):
                for protocol in protocols:
                    data = pickle.dumps(value, protocol)
                    entry = tarfile.TarInfo(f"{name}/{state}-{protocol}.pickle")
                    entry.size = len(data)
                    archive.addfile(entry, io.BytesIO(data))
                meanings[name] = describe(value) | {"repr": repr(value)}  # fills the caches
    lines = (f"{json.dumps(name)}: {json.dumps(meaning)}" for name, meaning in meanings.items())
    (RECORDED / "pickles.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
