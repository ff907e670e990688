"""Labels line counts up with values, and settle which part gets which of equal amounts."""

import os
import random
import subprocess
import sys
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from promises import check_split

import sumfit


@pytest.mark.parametrize(
    ("own", "counted"),
    [
        (pd.Index([1, pd.NA, 2], "Int64"), pd.Index([pd.NA, 2, 1], "Int64")),
        (pd.Index(["a", pd.NA, "b"], "string"), [None, "b", "a"]),
        ([1.0, np.nan, 2.0], [np.nan, 2.0, 1.0]),
        (pd.Index([1, pd.NA, 2], "Int64"), [np.nan, 2.0, 1.0]),
        (pd.to_datetime(["2020", None, "2021"]), pd.to_datetime([None, "2021", "2020"])),
        (
            pd.MultiIndex.from_arrays([[0, 0, 0], [1, np.nan, 2]]),
            pd.MultiIndex.from_arrays([[0, 0, 0], [np.nan, 2, 1]]),
        ),
        (pd.Index([None, float("nan"), 2], object), pd.Index([float("nan"), 2, None], object)),
    ],
)
def test_counts_find_missing_labels(own, counted):
    values, counts = pd.Series([100, 10, 1], own), pd.Series([2, 3, 1], counted)
    assert sumfit.subset_sum(values, 1000, counts=counts).total == 123
    assert sumfit.find_subsets(values, 123, counts=counts)[0].counts.tolist() == [1, 2, 3]


def test_a_missing_label_without_a_count_is_named():
    with pytest.raises(sumfit.InputError, match="label <NA>"):
        sumfit.subset_sum({"a": 1, pd.NA: 2}, 5, counts={"a": 1, "b": 1})


@pytest.mark.parametrize(
    "counts", [{500: 8, 200: 3}, {"a": 8, "b": 3}, {1: 8, 0: 3}, pd.Series({500.0: 8, 200.0: 3})]
)
def test_ignored_keys_of_counts_are_warned_of(counts):
    with pytest.warns(UserWarning, match="keys of counts are ignored") as caught:
        totals = (
            sumfit.subset_sum([200, 500], 10**5, counts=counts).total,
            sumfit.find_subsets([200, 500], 3100, counts=counts)[0].total,
        )
    assert totals == (3100, 3100)
    assert [warning.filename for warning in caught] == [__file__] * 2


@pytest.mark.parametrize(
    "counts", [{200: 8, 500: 3}, {0: 8, 1: 3}, pd.Series([8, 3]), pd.Series([8, 3], [9, 4])]
)
def test_keys_that_agree_with_the_order_pass_quietly(counts):
    assert sumfit.subset_sum([200.0, 500.0], 10**5, counts=counts).total == 3100


def parts_of(items, container, *args, **options):
    labels, values = zip(*items, strict=True)
    labelled = dict(items) if container is dict else pd.Series(values, labels)
    split = sumfit.partition(labelled, *args, **options)
    check_split(split, values, *args, options.get("equal_sizes", False))
    assert [[labels[i] for i in part] for part in split.parts] == list(split.labels)
    return [sorted(part) for part in split.labels]


@pytest.mark.parametrize("container", [dict, pd.Series])
@pytest.mark.parametrize("equal_sizes", [False, True])
@pytest.mark.parametrize(
    ("parts", "least", "unit"), [(2, 0, 1), (2, -3, 1), (2, 1, 2**70 + 1), (3, 0, 1), (7, 1, 1)]
)
def test_the_same_items_in_any_order_give_the_same_parts(
    container, equal_sizes, parts, least, unit
):
    rng = random.Random(parts)
    for size in [*range(1, 16), 40, 301, 1500]:
        items = [(f"t{i}", unit * rng.randint(least, 6)) for i in range(size)]
        expected = parts_of(items, container, parts, equal_sizes=equal_sizes)
        rng.shuffle(items)
        assert parts_of(items, container, parts, equal_sizes=equal_sizes) == expected


@pytest.mark.parametrize("method", ["bitset", "mitm", "fft", "runs"])
def test_ties_with_one_engine(method):
    items = list(enumerate([1, 1, 2, 2, 5, 5, 5, 9]))
    forward, backward = (
        parts_of(each, pd.Series, 2, method=method) for each in (items, items[::-1])
    )
    assert forward == backward


def test_labels_in_order_are_dealt_as_positions_are():
    values = [1, 1, 2, 2, 2, 2]
    labelled = sumfit.partition(dict(zip("abcdef", values, strict=True)))
    assert labelled.to_dict()["parts"] == sumfit.partition(values).to_dict()["parts"]


def test_subset_sum_goes_by_position_alone():
    assert sumfit.subset_sum({"b": 1, "a": 1}, 1, method="bitset").labels == ["b"]
    picks = [sumfit.subset_sum(dict.fromkeys(labels, 1), 1) for labels in ("ab", "ba")]
    assert picks[0].indices.tolist() == picks[1].indices.tolist()


def test_labels_may_repeat():
    rng = random.Random(0)
    rows = [(rng.choice("abcde"), Decimal(rng.randint(1, 4)) / 2) for _ in range(30)]
    seen = []
    for _ in range(5):
        rng.shuffle(rows)
        labels, values = map(list, zip(*rows, strict=True))
        split = sumfit.partition(pd.Series(values, labels), 3)
        seen.append([sorted(rows[i] for i in part) for part in split.parts])
    assert seen == [seen[0]] * 5


class Plain:
    def __init__(self, name):
        self.name, self.owner = name, self


class Slotted:
    __slots__ = ("name",)

    def __init__(self, name):
        self.name = name


@dataclass(frozen=True)
class Tagged:
    tags: frozenset


def dealt_labels(seed):
    """Each of many kinds of label gets a part to itself, so the parts show their whole order."""
    labels = [
        *("a", "b", b"a", 1, 2.5, Decimal(3), Fraction(1, 3), np.float32(7), 1j, 2j),
        *(None, pd.NA, float("nan"), (1, "a"), ("a", 1), (None,), date(2020, 1, 2), Path("a")),
        *(frozenset("abz"), frozenset("acy"), Tagged(frozenset("abz")), Tagged(frozenset("acy"))),
        *(Plain("a"), Plain("b"), Slotted("a"), Slotted("b"), int, str, parts_of, dealt_labels),
        *Enum("Colour", "RED BLUE"),
    ]
    order = random.Random(seed).sample(range(len(labels)), len(labels))
    split = sumfit.partition({labels[i]: 1 for i in order}, len(labels))
    return [order[position] for (position,) in split.parts]


def test_labels_of_any_types_are_dealt_alike_in_any_process():
    expected = dealt_labels(0)
    assert [dealt_labels(seed) for seed in range(1, 20)] == [expected] * 19
    for seed in "12":
        printed = subprocess.check_output(
            [sys.executable, "-c", f"import test_labels; print(test_labels.dealt_labels({seed}))"],
            cwd=Path(__file__).parent,
            env=os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": os.pathsep.join(sys.path)},
            text=True,
        )
        assert printed.strip() == str(expected)
