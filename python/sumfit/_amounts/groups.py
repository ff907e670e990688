"""Reads the key of each amount, and numbers the keys."""

from collections.abc import Iterable, Mapping, Set, Sized
from itertools import islice
from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts.containers import place
from sumfit._amounts.labels import is_missing, positions_by_label
from sumfit._amounts.read import Amounts
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import show
from sumfit._checks.options import refuse_option
from sumfit._integers.arrays import Indices

NO_GROUP = -1
_KEY_BYTES = 120  # as a Python object, in a list and in a dict


def read_groups(groups: Any, amounts: Amounts, control: _core.Control) -> Indices:
    """Equal keys get the same number. A missing key, as None or NaN is, gets NO_GROUP."""
    return _numbered(groups, "groups", amounts, {}, control)


def read_keys(
    keys: tuple[Any, Any] | None, both: tuple[Amounts, Amounts], control: _core.Control
) -> tuple[Indices, Indices]:
    """As `read_groups`, across two lists. With no keys, all are alike."""
    numbers: dict[Any, int] = {}
    own, other = (
        np.zeros(len(amounts.integers), np.int64)
        if keys is None
        else _numbered(keys[i], f"keys[{i}]", amounts, numbers, control)
        for i, amounts in enumerate(both)
    )
    return own, other


def _numbered(
    keys: Any, name: str, amounts: Amounts, numbers: dict[Any, int], control: _core.Control
) -> Indices:
    control.require(_KEY_BYTES * len(amounts.integers))
    found: list[int] = []
    try:
        for key in keys_in_line(keys, name, amounts):
            found.append(NO_GROUP if is_missing(key) else numbers.setdefault(key, len(numbers)))
    except TypeError:
        where = place(name, len(found), amounts.keys)
        raise InputError(f"{where} cannot be hashed, so it cannot be a key") from None
    return np.array(found, np.int64)


def keys_in_line(keys: Any, name: str, amounts: Amounts) -> list[Any]:
    """One for each amount. Where both carry labels, they are matched by label."""
    size = len(amounts.integers)
    if isinstance(keys, Mapping):
        return _by_label(keys, name, list(range(size) if amounts.keys is None else amounts.keys))
    is_table = len(getattr(keys, "shape", ())) > 1
    if is_table or isinstance(keys, str | bytes | Set) or not isinstance(keys, Iterable):
        raise refuse_option(name, keys, f"a list with an entry for each of {amounts.name}")
    if isinstance(keys, Sized) and len(keys) != size:
        raise InputError(f"{name} has {len(keys):,} items, but {amounts.name} has {size:,}")
    listed = _listed(keys, size)
    if len(listed) != size:
        raise InputError(f"{name} must yield {size:,} items, one for each of {amounts.name}")
    index: Any = getattr(keys, "index", None)
    if amounts.keys is None or not hasattr(index, "take"):
        return listed
    positions = positions_by_label(list(index), list(amounts.keys), name)
    return listed if positions is None else [listed[position] for position in positions]


def _listed(keys: Any, size: int) -> list[Any]:
    """Arrays and columns give plain Python objects, and None for what is masked or null."""
    if isinstance(keys, np.ndarray) and keys.dtype.kind in "mM":
        return list(keys)  # tolist would make bare numbers of nanoseconds
    for method in "to_pylist", "tolist", "to_list":
        if hasattr(keys, method):
            return list(getattr(keys, method)())
    return list(islice(keys, size + 1))


def _by_label(keys: Mapping[Any, Any], name: str, labels: list[Any]) -> list[Any]:
    """A mapping may leave labels out, but one that names no amount is a slip."""
    known = set(labels)
    for label in keys:
        if label not in known:
            raise InputError(f"{name} has an entry for {show(label)}, but no amount has that label")
    return [keys.get(label) for label in labels]
