"""Pick numbers that add up to a target, with a proof of how good the pick is."""

from sumfit._errors import InputError, ResourceError

__all__ = [
    "InputError",
    "ResourceError",
]
