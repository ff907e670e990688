"""Pick numbers that add up to a target, with a proof of how good the pick is."""

from sumfit import schemes
from sumfit._api.find_subsets import find_subsets
from sumfit._api.get_include import get_include
from sumfit._api.pack import pack
from sumfit._api.partition import partition
from sumfit._api.reconcile import reconcile
from sumfit._api.smooth_round import smooth_round
from sumfit._api.subset_sum import subset_sum, unbounded_subset_sum
from sumfit._api.subset_sums import subset_sums
from sumfit._api.sumset import sumset
from sumfit._checks.errors import InputError, ResourceError
from sumfit._results.matches import Matches
from sumfit._results.packing import Bin, Packing
from sumfit._results.partition import Partition
from sumfit._results.reconciliation import Reconciliation
from sumfit._results.selection import Selection
from sumfit._results.smooth_rounding import SmoothRounding
from sumfit._results.sum_set import SumSet

__all__ = [
    "Bin",
    "InputError",
    "Matches",
    "Packing",
    "Partition",
    "Reconciliation",
    "ResourceError",
    "Selection",
    "SmoothRounding",
    "SumSet",
    "find_subsets",
    "get_include",
    "pack",
    "partition",
    "reconcile",
    "schemes",
    "smooth_round",
    "subset_sum",
    "subset_sums",
    "sumset",
    "unbounded_subset_sum",
]

# pickle names a function by its module, and the private ones may move.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
del _name
