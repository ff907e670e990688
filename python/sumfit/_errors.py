"""The two errors that sumfit raises on purpose."""

import math
from typing import Any


class InputError(ValueError):
    """An argument cannot be used. The message names the position and the value."""

    __module__ = "sumfit"


class ResourceError(RuntimeError):
    """The work does not fit a limit. `best` is the best answer found until then, or None."""

    __module__ = "sumfit"

    best: Any = None


def over_memory_limit(cause: str, needed: float) -> ResourceError:
    """Word the core's refusal of an allocation that would bring its use to `needed` bytes."""
    return ResourceError(
        f"this run {cause}; set memory_limit to {math.ceil(needed):,} or more, "
        "or ask for less with a larger eps"
    )
