"""All the subset sums of some amounts: built once, and asked about many targets."""

from typing import Any

from sumfit._results.sum_set import SumSet
from sumfit._run.limits import Limits, Progress


def subset_sums(
    values: Any,
    *,
    cap: Any = None,
    eps: float = 0,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> SumSet:
    """Every sum of a subset of `values` up to `cap`, exactly or to within `eps * cap`.

    `cap` defaults to the largest sum. In that product, negative values add their magnitudes to it.

    There is no partial answer, so a limit that is reached raises ResourceError. The set keeps
    `memory_limit` and `threads` for its own later calls.
    """
    return SumSet(values, cap, eps, _limits=Limits(time_limit, memory_limit, threads, progress))
