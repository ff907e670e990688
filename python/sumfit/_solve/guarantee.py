"""What eps promises, in exact arithmetic."""

import math
from typing import Any, Literal

from sumfit._checks.errors import ResourceError
from sumfit._checks.numbers import Exact
from sumfit._checks.options import real_option, refuse_option

Status = Literal["optimal", "within_eps", "best_effort", "stopped"]
Standing = tuple[float, bool, Status]  # the gap, whether the answer is optimal, and its status
Ending = tuple[bool, ResourceError | None]  # as `Run.attempt` returns it

DEFAULT_EPS = 1e-6
# Reductions aim this far inside eps, so the promise survives float arithmetic: theirs, and that
# of a caller who checks it.
_MARGIN = 1 - 2**-40
_LARGEST_EPS = 0.5  # that `rebased` gives, since the engines need one below 1
_BEYOND_FLOATS = 2**1000
_TOWARDS = {"below": 1, "above": -1, "nearest": 0}


def read_eps(eps: Any) -> float | None:
    if eps is None:
        return None
    number = real_option(eps)
    if not 0 <= number < 1:
        raise refuse_option("eps", eps, "None, 0, or a number between 0 and 1")
    return number * _MARGIN


def promised(eps: float | None) -> float:
    return DEFAULT_EPS if eps is None else eps


def within(excess: Exact, base: Exact, eps: float) -> bool:
    """Whether `excess <= eps * base`."""
    numerator, denominator = eps.as_integer_ratio()
    return excess * denominator <= numerator * base


def share(eps: float, base: int) -> int:
    """`eps * base`, rounded down."""
    numerator, denominator = eps.as_integer_ratio()
    return numerator * base // denominator


def rebased(eps: float, base: int, new_base: int) -> float:
    """An eps whose share of `new_base` is at most the share `eps` of `base`."""
    return min(_LARGEST_EPS, eps * _MARGIN * (min(base, new_base << 64) / new_base)) if base else 0


def distance(total: int, target: Exact) -> Exact:
    return total - target if total > target else target - total


def safe_rounding(bound: int, target: Exact, side: str) -> int:
    """The direction in which a pick's bound may be rounded, as `Scale.amount` takes it."""
    return (bound < target) - (bound > target) or _TOWARDS[side]


def gap_of(excess: Exact, base: Exact) -> float:
    """`excess / base`, which is 0 only if there is no excess."""
    if excess <= 0:
        return 0.0
    if excess >= base * _BEYOND_FLOATS:
        return math.inf
    return max(float(excess / base), math.ulp(0))


def standing(
    excess: Exact,
    base: Exact,
    eps: float | None,
    stopped: bool = False,
    *,
    may_miss: bool = False,
    is_bound: bool = True,
) -> Standing:
    """Of an answer that lies `excess` beyond its bound. It is held to eps, unless it `may_miss`.

    A total that overshoots, or lies across the target, can have no excess and not be the bound.
    """
    if excess == 0 and is_bound:
        return 0.0, True, "optimal"
    verify(excess >= 0, "the answer beats its own bound")
    met = excess == 0 or within(excess, base, promised(eps))
    verify(met or stopped or may_miss, "the gap exceeds eps")
    if stopped and (eps is None or not met):
        return gap_of(excess, base), False, "stopped"
    return gap_of(excess, base), False, "within_eps" if met else "best_effort"


def unproven(what: str, gap: float, time_limit: float) -> ResourceError:
    """For an eps that the work allowed for a proof did not reach."""
    return ResourceError(
        f"{what} could be proven only to a gap of {gap:.3g}; "
        "ask for an eps above that or for eps=None"
        + ("" if time_limit < math.inf else ", or set a time_limit to search for longer")
    )


def judged(
    what: str,
    excess: Exact,
    base: Exact,
    eps: float | None,
    ending: Ending,
    time_limit: float,
    *,
    is_bound: bool = True,
) -> tuple[Standing, ResourceError | None]:
    """As `standing`, where the work may run out first, and the error that is then to be raised.

    With no eps that is a best effort. An eps that is missed is an error, unless time was up.
    """
    stopped, failure = ending
    is_unproven = eps is not None and not stopped and not within(excess, base, eps)
    stopped = stopped or is_unproven
    proved = standing(excess, base, eps, stopped, may_miss=eps is None, is_bound=is_bound)
    gap, is_optimal, _ = proved
    if is_optimal:
        return proved, None
    return proved, unproven(what, gap, time_limit) if is_unproven else failure


def verify(holds: bool, promise: str) -> None:
    """The last check before an answer is returned. Unlike `assert`, it cannot be switched off."""
    if not holds:
        raise RuntimeError(f"sumfit's own check failed: {promise}. This is a bug in sumfit")
