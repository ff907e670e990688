"""Checks on the options that the public functions share."""

import math
import operator
from contextlib import suppress
from typing import Any

import numpy as np

from sumfit._checks.errors import InputError
from sumfit._checks.numbers import exact_number, show

_TEXTS_FOR_FALSE = frozenset({"false", "f", "no", "n", "off", "none", "0"})


def refuse_option(name: str, value: Any, expected: str) -> InputError:
    return InputError(f"{name} is {show(value)}, but must be {expected}")


def real_option(value: Any) -> float:
    """`value` as a float. NaN, which fails every comparison, if it is no number."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, bool | np.bool_):
        return math.nan
    try:
        return float(exact_number(value))
    except InputError:
        return math.nan
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def whole_option(name: str, value: Any, most: int) -> int:
    number = real_option(value)
    if not (1 <= number <= most and number.is_integer()):
        raise refuse_option(name, value, f"a whole number from 1 to {most:,}")
    return int(number)


def max_items_option(value: Any, most: int) -> int:
    """Of a bin or of a target. None, like any number above `most`, stands for that."""
    return most if value is None else min(whole_option("max_items", value, 2**64), most)


def count_option(name: str, number: Any, least: int) -> int:
    if isinstance(number, float) and number.is_integer():
        number = int(number)
    with suppress(TypeError):  # an array has __index__ too, whatever it holds
        if not isinstance(number, bool) and (count := operator.index(number)) >= least:
            return count
    raise refuse_option(name, number, f"an integer of at least {least}")


def check_truth(name: str, value: Any) -> None:
    """For flags that go by Python's truth, to which any text is true."""
    if isinstance(value, str) and value.strip().lower() in _TEXTS_FOR_FALSE:
        raise refuse_option(name, value, "True or False")


def flag_option(name: str, value: Any) -> bool:
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise refuse_option(name, value, "True or False")
    return bool(value)
