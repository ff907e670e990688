"""What smooth_round returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class SmoothRounding:
    """Value i is within eps of `scale[i] * factors[i].prod()`, relative to itself."""

    __module__ = "sumfit"

    scale: NDArray[np.float64]
    factors: NDArray[np.int64]

    def __repr__(self) -> str:
        count, factors = self.factors.shape
        scales = len(np.unique(self.scale))
        return f"SmoothRounding({count:,} values, {scales:,} scales, {factors} factors)"
