"""A split in integers, as every way to make one hands it back."""

from dataclasses import dataclass
from typing import Any

from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices


@dataclass(slots=True)
class Split:
    """Parts as the caller's positions. No split has a largest total below `bound`."""

    parts: list[Indices]
    bound: Exact  # with shares, on the largest total / share
    offset: Exact  # the magnitudes of the negative amounts
    method: str
    stats: dict[str, Any]
    stopped: bool
    may_part_ties: bool = True  # False if equal amounts are known to share a part
    is_unproven: bool = False  # it was stopped by the limit on work
