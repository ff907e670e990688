"""Pick numbers that add up to a target, with a proof of how good the pick is."""

from sumfit import schemes
from sumfit._errors import InputError, ResourceError
from sumfit._include import get_include
from sumfit._match import find_subsets
from sumfit._optimise import partition, subset_sum, unbounded_subset_sum
from sumfit._results import Matches, Partition, Selection
from sumfit._smooth import SmoothRounding, smooth_round
from sumfit._subset_sums import SumSet, subset_sums
from sumfit._sumset import sumset

__all__ = [
    "InputError",
    "Matches",
    "Partition",
    "ResourceError",
    "Selection",
    "SmoothRounding",
    "SumSet",
    "find_subsets",
    "get_include",
    "partition",
    "schemes",
    "smooth_round",
    "subset_sum",
    "subset_sums",
    "sumset",
    "unbounded_subset_sum",
]
