"""Reads the stock of each amount, and lines it up with the amounts."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts.labels import positions_by_label
from sumfit._amounts.read import Amounts, read_amounts
from sumfit._checks.errors import InputError, ResourceError, warn
from sumfit._integers.arrays import Integers, exact_sum, narrowed


def read_counts(counts: Any, amounts: Amounts, control: _core.Control) -> Integers:
    """The stock of each amount. Where both carry labels, counts are matched by label."""
    stock = read_amounts(counts, control, "counts")
    if len(stock.integers) != len(amounts.integers):
        raise InputError(
            f"counts has {len(stock.integers):,} items, but values has {len(amounts.integers):,}"
        )
    stock.refuse_negatives("a count cannot be negative")
    integers = stock.integers
    if stock.scale.denominator != 1:
        integers = integers.astype(object)
        broken = np.flatnonzero(integers % stock.scale.denominator)
        if len(broken):
            stock.refuse(int(broken[0]), "a count must be a whole number")
        integers = narrowed(integers // stock.scale.denominator)
    if stock.keys is None:
        return integers
    if amounts.keys is not None:
        positions = positions_by_label(list(stock.keys), list(amounts.keys), "counts")
        return integers if positions is None else integers[positions]
    if _keys_mislead(stock.keys, isinstance(counts, Mapping), amounts, control):
        warn(
            "the keys of counts are ignored, since values has no labels, and its counts are taken "
            "by position; pass a list in the order of values, or give values the same keys"
        )
    return integers


def _keys_mislead(keys: Any, is_mapping: bool, amounts: Amounts, control: _core.Control) -> bool:
    """Keys that are the positions, or the amounts in their order, would change nothing.

    Every Series has an index, so that counts only if it holds the amounts in another order.
    """
    if not len(keys):
        return False
    try:
        named = read_amounts(keys, control)
    except (InputError, ResourceError):
        return is_mapping
    if named.scale.denominator == 1 and np.array_equal(named.integers, np.arange(len(keys))):
        return False
    own, other = named.integers, amounts.integers
    own_unit, other_unit = named.scale.denominator, amounts.scale.denominator
    if exact_sum(own) * other_unit != exact_sum(other) * own_unit:
        return is_mapping
    if own_unit != other_unit:
        own, other = own.astype(object) * other_unit, other.astype(object) * own_unit
    if np.array_equal(own, other):
        return False
    return is_mapping or np.array_equal(np.sort(own), np.sort(other))
