"""The public optimisers: from the caller's question to the engines' Problem, and back.

select, split    check the arguments, and re-add and check the answer
pools            take out order, zeros, signs and stock
ties             deal equal amounts to the parts by label
sides, multiway  answer "above", "nearest" and k parts by asking for largest sums below
solver, wide     hand those to the dispatcher, in integers that it can hold
"""

from sumfit._optimise.select import subset_sum, unbounded_subset_sum
from sumfit._optimise.split import partition

__all__ = ["partition", "subset_sum", "unbounded_subset_sum"]
