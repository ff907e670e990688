"""Smooth rounding on its own (Lemma 6 of Wu and Chen)."""

from typing import Any

from sumfit._amounts import read_amounts
from sumfit._checks.maxima import MAX_FACTORS
from sumfit._checks.options import real_option, refuse_option, whole_option
from sumfit._reduce.octaves import round_by_octaves
from sumfit._results.smooth_rounding import SmoothRounding
from sumfit._run.all_or_nothing import all_or_nothing
from sumfit._run.limits import Limits, Progress

_LEAST_EPS = 1e-12


def smooth_round(
    values: Any,
    eps: float,
    *,
    factors: int = 2,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> SmoothRounding:
    """Rounds each value to one of few scales times `factors` integers up to 4 / eps**(1/factors).

    Each power of two among the values has scales of its own. A negative value has a negative scale,
    and 0 has the scale 0. Time and memory grow as 1 / eps.

    There is no partial answer, so a limit that is reached raises ResourceError.
    """
    if not _LEAST_EPS <= (share := real_option(eps)) < 1:
        raise refuse_option("eps", eps, f"a number from {_LEAST_EPS} to below 1")
    count = whole_option("factors", factors, MAX_FACTORS)
    limits = Limits(time_limit, memory_limit, threads, progress)
    with all_or_nothing(limits, "use a larger eps") as run:
        amounts = read_amounts(values, run.control)
        denominator = amounts.scale.denominator
        scales, rows = round_by_octaves(amounts.integers, denominator, share, count, run.control)
    return SmoothRounding(scales, rows)
