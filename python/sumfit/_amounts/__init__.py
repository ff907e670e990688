"""Turns callers' amounts into exact integers, and sums of those integers back into amounts.

amounts = read_amounts(values, run.control)
target = amounts.scale.units(target, "target")  # a Fraction if it lies between two units
total = amounts.scale.amount(exact_sum(amounts.integers[indices]))
"""

from sumfit._amounts.counts import read_counts
from sumfit._amounts.integers import INT64_MAX, exact_sum, integer_array, narrowed
from sumfit._amounts.read import Amounts, read_amounts
from sumfit._amounts.scale import WHOLE, Amount, Exact, Scale, show

__all__ = [
    "INT64_MAX",
    "WHOLE",
    "Amount",
    "Amounts",
    "Exact",
    "Scale",
    "exact_sum",
    "integer_array",
    "narrowed",
    "read_amounts",
    "read_counts",
    "show",
]
