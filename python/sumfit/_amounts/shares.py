"""Reads the shares that the parts of a split are to have."""

from collections.abc import Set
from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts.read import Amounts, read_amounts
from sumfit._checks.errors import InputError
from sumfit._checks.maxima import MAX_PARTS
from sumfit._checks.options import refuse_option


def read_shares(parts: Any, control: _core.Control) -> Amounts:
    if isinstance(parts, Set):
        raise refuse_option("parts", parts, "a number, or a list of shares in their order")
    shares = read_amounts(parts, control, "parts")
    if not 1 <= len(shares.integers) <= MAX_PARTS:
        raise InputError(
            f"parts has {len(shares.integers):,} shares, but must have from 1 to {MAX_PARTS:,}"
        )
    if shares.integers.min() <= 0:
        shares.refuse(int(np.argmax(shares.integers <= 0)), "a share must be above 0")
    return shares
