"""Pick numbers that add up to a target, with a proof of how good the pick is."""

from sumfit._errors import InputError, ResourceError
from sumfit._include import get_include
from sumfit._match import find_subsets
from sumfit._results import Matches, Partition, Selection

__all__ = [
    "InputError",
    "Matches",
    "Partition",
    "ResourceError",
    "Selection",
    "find_subsets",
    "get_include",
]
