"""Gets the items, and their labels, out of whatever holds them."""

from collections.abc import Iterable, Mapping, Sized
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._amounts.columns import BOXED_BYTES, Absent, read_column
from sumfit._checks.errors import InputError
from sumfit._checks.maxima import MAX_ITEMS, MAX_STREAMED_ITEMS
from sumfit._checks.numbers import show

Values = Iterable[Any] | Mapping[Any, Any]
Indexable = list[Any] | NDArray[Any]
Keys = Any  # a list, a pandas Index, or None

_BATCH = 2**16


def items_and_keys(values: Any, name: str, control: _core.Control) -> tuple[Indexable, Keys]:
    """A list or a one-dimensional array, which may be the caller's own, and the labels if any."""
    if type(values) is list:
        return values, None
    if isinstance(values, Mapping):
        return list(values.values()), list(values)
    if isinstance(values, range):
        _check_length(max(0, -((values.start - values.stop) // values.step)), name)
    if hasattr(values, "__array__") and not isinstance(values, np.generic):
        # A pandas Series is known by its index, so that pandas need not be imported.
        index = getattr(values, "index", None)
        keys = index if hasattr(index, "take") else None
        return _from_array(values, name, keys, control), keys
    if isinstance(values, str | bytes | bytearray) or not isinstance(values, Iterable):
        raise InputError(f"{name} is {show(values)}, but must be a collection of numbers")
    if isinstance(values, Sized):
        _check_length(len(values), name)
        control.require(len(values) * (8 if isinstance(values, tuple) else BOXED_BYTES))
        return list(values), None
    return _drain(values, name, control), None


def is_list(given: Any) -> bool:
    is_scalar = isinstance(given, str | bytes) or getattr(given, "shape", None) == ()
    return isinstance(given, Iterable) and not is_scalar


def labels_at(keys: Keys, indices: NDArray[np.int64]) -> Iterable[Any]:
    """A pandas Index stays one, so that no Python object is made until a label is asked for."""
    if isinstance(keys, list):
        return [keys[index] for index in indices.tolist()]
    labels: Iterable[Any] = keys.take(indices)
    return labels


def place(name: str, position: int, keys: Keys) -> str:
    """Names an item for a message."""
    label = position if keys is None else next(iter(labels_at(keys, np.array([position]))))
    if type(label) is int and label == position:
        return f"{name}[{position}]"
    return f"{name}[{show(label)}] (position {position})"


def _from_array(values: Any, name: str, keys: Keys, control: _core.Control) -> NDArray[Any]:
    if isinstance(shape := getattr(values, "shape", None), tuple) and len(shape) > 1:
        _check_shape(shape, name)  # converting a table may fail in a way of its own
    try:
        array = read_column(values, control)
    except Absent as absent:
        where = place(name, absent.args[0], keys)
        raise InputError(f"{where} is {absent.args[1]}, so it is not a number") from None
    _check_shape(array.shape, name)
    return array


def _check_shape(shape: tuple[int, ...], name: str) -> None:
    if len(shape) != 1:
        hint = "; pass one column of the table" if shape else ""
        raise InputError(f"{name} has shape {shape}, but must be one-dimensional{hint}")
    _check_length(shape[0], name)


def _drain(values: Iterable[Any], name: str, control: _core.Control) -> list[Any]:
    items: list[Any] = []
    stream = iter(values)
    while batch := list(islice(stream, _BATCH)):
        control.require((len(items) + len(batch)) * BOXED_BYTES)
        items += batch
        if len(items) > MAX_STREAMED_ITEMS:
            raise InputError(
                f"{name} yields more than {MAX_STREAMED_ITEMS:,} items, the limit for an "
                "iterator; pass a NumPy array"
            )
    return items


def _check_length(length: int, name: str) -> None:
    if length > MAX_ITEMS:
        raise InputError(f"{name} has {show(length)} items, but the limit is {MAX_ITEMS:,}")
