"""Turns callers' amounts into exact integers, and sums of those integers back into amounts.

amounts = read_amounts(values, run.control)
target = amounts.scale.units(target, "target")  # a Fraction if it lies between two units
total = amounts.scale.amount(exact_sum(amounts.integers[indices]))
"""

from sumfit._amounts.counts import read_counts
from sumfit._amounts.read import Amounts, read_amounts
from sumfit._amounts.scale import WHOLE, Scale

__all__ = ["WHOLE", "Amounts", "Scale", "read_amounts", "read_counts"]
