"""The two errors that sumfit raises on purpose, and its warnings."""

import math
import sys
import warnings
from typing import Any, TypeVar

_Result = TypeVar("_Result")


class InputError(ValueError):
    """An argument cannot be used. The message names the position and the value."""

    __module__ = "sumfit"


class ResourceError(RuntimeError):
    """The work does not fit a limit. `best` is the best answer found until then, or None."""

    __module__ = "sumfit"

    best: Any = None


def hand_over(result: _Result, failure: ResourceError | None) -> _Result:
    """Returns `result`, or raises `failure` with it as its `best`."""
    if failure is None:
        return result
    failure.best = result
    raise failure


def warn(message: str) -> None:
    """Points at the line that called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("sumfit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)


def over_memory_limit(cause: str, needed: float) -> ResourceError:
    """Word the core's refusal of an allocation that would bring its use to `needed` bytes."""
    return ResourceError(
        f"this run {cause}; set memory_limit to {math.ceil(needed):,} or more, "
        "or ask for less, as with a larger eps or fewer values"
    )
