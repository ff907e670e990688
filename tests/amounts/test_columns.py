"""Columns of Arrow, pandas and polars, and masked arrays, are read as they are or refused."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from test_amounts import read

import sumfit

GAPPED = pa.array([5, None, 7])
TENTHS = np.array([0.1, 0.2, 0], np.float32)
ODD = [2**53 + 1, 2**64 - 1, 0]
MONEY = [Decimal("12345678901234567890.12"), Decimal("0.01")]


def encodings(column):
    """Each way in which Arrow may hold a column."""
    for encoded in (
        column,
        column.dictionary_encode(),
        column.dictionary_encode(null_encoding="encode"),
        pc.run_end_encode(column),
        pa.ExtensionArray.from_storage(pa.opaque(column.type, "amount", "test"), column),
    ):
        chunked = pa.chunked_array([encoded[:1], encoded[1:]])
        yield from (encoded, chunked, pd.Series(pd.arrays.ArrowExtensionArray(chunked)))


class Foreign:
    def __init__(self, **attributes):
        vars(self).update(attributes)

    def __array__(self, dtype=None, copy=None):
        return vars(self).get("data", np.array([5, 6, 7]))


class ForeignArrow(Foreign):
    null_count = 1

    def to_pylist(self):
        return [5, None, 7]


class MaskedSubclass(np.ndarray):
    mask = np.array([False, True, False])


@pytest.mark.parametrize(
    "values",
    [
        *encodings(GAPPED),
        pa.array([Decimal(5), None]),
        pa.array([True, None]),
        ForeignArrow(),
        *(pd.Series([1, None], dtype=kind) for kind in ("Int64", "Float32", "boolean", "category")),
        pd.array([2**64 - 1, None], "UInt64"),
        pd.Index([5, None], "Int8"),
        pd.arrays.SparseArray([5, np.nan]),
        *(pl.Series([5, None], dtype=kind) for kind in (pl.Int64, pl.Int128, pl.UInt128)),
        pl.Series([Decimal(5), None]),
    ],
)
def test_a_null_is_refused_at_its_position(values):
    with pytest.raises(sumfit.InputError, match=r"values\[1\] is missing"):
        sumfit.partition(values)


def test_a_null_is_named_by_its_label():
    counts = pd.Series({"a": 1, "b": None}, dtype="Int64")
    with pytest.raises(sumfit.InputError, match=r"counts\['b'\] \(position 1\) is missing"):
        sumfit.subset_sum({"a": 1, "b": 2}, 3, counts=counts)


def in_pandas(array, *kinds):
    for kind in kinds:
        column = pd.Series(array).astype(kind)
        yield from (column, column.array, pd.Index(column))


@pytest.mark.parametrize(
    "values",
    [
        *encodings(pa.array(TENTHS)),
        *in_pandas(TENTHS, "Sparse[float32]", pd.SparseDtype("float32", 0), "Float32", "category"),
        pd.arrays.SparseArray(TENTHS, fill_value=TENTHS[0]),
        pd.Series(TENTHS, dtype="Float32").astype("category"),
        pl.Series(TENTHS),
        pa.array(TENTHS.astype(np.float16)),
    ],
)
def test_narrow_floats_keep_their_digits(values):
    assert read(values) == [Fraction(1, 10), Fraction(2, 10), 0]
    assert sumfit.find_subsets(values, 0.3)[0].indices.tolist() == [0, 1]


@pytest.mark.parametrize(
    "values",
    [
        *encodings(pa.array(ODD, pa.uint64())),
        *in_pandas(np.array(ODD, np.uint64), "Sparse[uint64]", "UInt64", "category"),
        *(pl.Series(ODD, dtype=kind) for kind in (pl.UInt64, pl.Int128, pl.UInt128)),
    ],
)
def test_wide_integers_keep_their_digits(values):
    assert read(values) == ODD
    assert sumfit.find_subsets(values, ODD[0])[0].indices.tolist() == [0]


def test_the_ends_of_128_bits():
    assert read(pl.Series([-(2**127), 2**127 - 1], dtype=pl.Int128)) == [-(2**127), 2**127 - 1]
    assert read(pl.Series([2**128 - 1], dtype=pl.UInt128)) == [2**128 - 1]


@pytest.mark.parametrize("values", [*encodings(pa.array(MONEY)), pl.Series(MONEY)])
def test_decimal_columns(values):
    assert repr(sumfit.subset_sum(values, 10**30).total) == "Decimal('12345678901234567890.13')"


@pytest.mark.parametrize(
    "values",
    [
        pa.chunked_array([], pa.int64()),
        pa.chunked_array([], GAPPED.dictionary_encode().type),
        pd.Categorical([]),
        pl.Series([], dtype=pl.Int128),
    ],
)
def test_empty_columns(values):
    assert read(values) == []


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (pl.DataFrame({"a": pl.Series([1], dtype=pl.Int128)}), "one column"),
        (pa.table({"a": [1]}), "one column"),
        (pl.Series([[1]], dtype=pl.List(pl.Int128)), r"values\[0\] is \[1\]"),
        (pa.array([[1]]), r"values\[0\] is \[1\]"),
        (pa.array(["7"]).dictionary_encode(), "text"),
        (pd.Series(["7"], dtype="string[pyarrow]"), "text"),
    ],
)
def test_columns_of_other_things_are_refused(values, message):
    with pytest.raises(sumfit.InputError, match=message):
        sumfit.partition(values)


@pytest.mark.parametrize(
    ("values", "position"),
    [
        (np.array([5, 6, 7]).view(MaskedSubclass), 1),
        (Foreign(mask=np.array([False, False, True])), 2),
        (Foreign(mask=[False, True, True]), 1),
        (Foreign(mask=np.array([0, 1, 0], np.uint8)), 1),
        (Foreign(mask=True), 0),
        (Foreign(data=np.ma.array([5, 6, 7], mask=[0, 0, 1])), 2),
    ],
)
def test_any_mask_is_heeded(values, position):
    with pytest.raises(sumfit.InputError, match=rf"values\[{position}\] is masked"):
        sumfit.partition(values)


@pytest.mark.parametrize(
    "values",
    [
        pd.Series([5, 6, 7], ["mask", "recordmask", "null_count"]),
        np.ma.array([5, 6, 7]),
        *(Foreign(mask=mask) for mask in (None, False, 0xFF, "###", len, np.zeros(3, bool))),
    ],
)
def test_what_masks_nothing_is_left_alone(values):
    assert read(values) == [5, 6, 7]
