"""Reads other libraries' columns, of which `np.asarray` alone may change or invent values.

It fills in Arrow's nulls, widens pandas' sparse numbers and drops masks. No library is imported
here: whoever holds one of its columns has done that.
"""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core

BOXED_BYTES = 48  # a list's slot and the number in it
_DECIMAL_BYTES = 128


class Absent(Exception):
    """Its arguments are the first position that holds no value, and a word for that."""


def read_column(values: Any, control: _core.Control) -> NDArray[Any]:
    """The values of anything with `__array__`, exactly."""
    if type(values) is np.ndarray:
        return values
    if _is_a(values, "pandas", "Series", "Index"):
        if isinstance(values.dtype, np.dtype):
            return np.asarray(values)
        values = values.array
    if _is_a(values, "pandas.api.extensions", "ExtensionArray"):
        return _from_pandas(values, control)
    if _is_a(values, "pyarrow", "Array", "ChunkedArray"):
        return _from_arrow(values, control)
    if _is_a(values, "polars", "Series"):
        return _from_polars(values, control)
    if hasattr(type(values), "null_count") and hasattr(values, "to_pylist") and values.null_count:
        return _from_objects(values.to_pylist())  # from another Arrow library
    array = np.asanyarray(values)
    if array.ndim == 1:
        _refuse_masked(values, array.shape)
        _refuse_masked(array, array.shape)
    return np.asarray(array)


def _is_a(values: Any, module: str, *names: str) -> bool:
    library = sys.modules.get(module)
    return any(isinstance(values, getattr(library, name, ())) for name in names)


def _refuse_any(flags: Any, word: str = "missing") -> None:
    if (flags := np.asarray(flags, bool)).any():
        raise Absent(int(flags.argmax()), word)


def _refuse_masked(values: Any, shape: tuple[int, ...]) -> None:
    """A mask is a flag for each item or one for all. A method or a column named mask is neither."""
    mask = getattr(values, "mask", None)
    is_own = hasattr(type(values), "mask") or "mask" in getattr(values, "__dict__", ())
    if mask is None or callable(mask) or not (is_own or isinstance(mask, np.ndarray)):
        return
    if isinstance(mask, bool | list | tuple) or hasattr(mask, "__array__"):
        flags = np.asarray(mask)
        if flags.dtype.kind == "b" and flags.shape == ():
            _refuse_any(np.broadcast_to(flags, shape), "masked")
        elif flags.dtype.kind in "biu" and flags.shape == shape:
            _refuse_any(flags, "masked")


def _from_pandas(column: Any, control: _core.Control) -> NDArray[Any]:
    if hasattr(column.dtype, "pyarrow_dtype"):
        return _from_arrow(column.__arrow_array__(), control)
    _refuse_any(column.isna())
    if _is_a(column, "pandas", "Categorical"):
        return np.asarray(read_column(column.categories, control)[column.codes])
    if _is_a(column, "pandas.arrays", "SparseArray"):
        return np.asarray(column.to_dense())
    return np.asarray(column, getattr(column.dtype, "numpy_dtype", None))


def _from_arrow(column: Any, control: _core.Control) -> NDArray[Any]:
    """An encoded column may keep nulls among its values, where `null_count` misses them."""
    types, kind = sys.modules["pyarrow"].types, column.type
    if types.is_primitive(kind):
        if column.null_count:
            _refuse_any(column.is_null())
        return np.asarray(column)
    if types.is_dictionary(kind) and types.is_primitive(kind.value_type):
        control.require(8 * len(column))
        return _from_arrow(column.cast(kind.value_type), control)
    control.require(_DECIMAL_BYTES * len(column))
    objects = _from_objects(column.to_pylist())
    while types.is_run_end_encoded(kind) or hasattr(kind, "storage_type"):
        kind = kind.value_type if types.is_run_end_encoded(kind) else kind.storage_type
    # A narrow float prints with other digits once it is a Python float.
    return objects.astype(f"f{kind.bit_width // 8}") if types.is_floating(kind) else objects


def _from_polars(column: Any, control: _core.Control) -> NDArray[Any]:
    if column.null_count():
        _refuse_any(column.is_null())
    if column.dtype.is_nested() or str(column.dtype) in ("Int128", "UInt128"):
        control.require(2 * BOXED_BYTES * len(column))
        return _from_objects(column.to_list())
    return np.asarray(column)


def _from_objects(items: list[Any]) -> NDArray[Any]:
    _refuse_any([item is None for item in items])
    return np.fromiter(items, object, len(items))
