"""Runs a request on the native matcher, or splits it first where its numbers are too large."""

from sumfit import _core
from sumfit._integers.arrays import exact_sum
from sumfit._reduce.match import wide
from sumfit._reduce.match.request import Picks, Request
from sumfit._reduce.match.scout import scouted

NATIVE_MAGNITUDE = 2**124
NATIVE_UNITS = 2**60

_TURN_WORK = 1e6
_LARGEST_BATCH = 256
_REQUEST_WORK = 1e5  # trimming a small request takes about 0.1 ms


def list_picks(request: Request, control: _core.Control) -> Picks:
    """Every match once."""
    control.poll(_REQUEST_WORK)
    if (trimmed := request.trimmed(control)) is None:
        return
    request, kept = trimmed
    for pick in _list_trimmed(request, control):
        if pick and kept is not None:
            pick = dict(zip(kept[list(pick)].tolist(), pick.values(), strict=True))
        yield pick


def _list_trimmed(request: Request, control: _core.Control) -> Picks:
    def list_smaller(smaller: Request) -> Picks:
        yield None
        yield from list_picks(smaller, control)

    least, greatest = request.sum_range()
    countable = exact_sum(request.stock) <= NATIVE_UNITS
    if countable and greatest - least <= NATIVE_MAGNITUDE:
        return _list_natively(request, control)
    if request.fewest_first:
        return wide.count_by_count(request, list_smaller)
    if countable:
        return scouted(request, wide.leading_bits_first(request, list_smaller), control)
    return wide.largest_value_first(request, list_smaller)


def _list_natively(request: Request, control: _core.Control) -> Picks:
    native = _core.Matcher(
        request.values,
        request.stock,
        request.low,
        request.high,
        request.fewest,
        request.most,
        request.fewest_first,
        control,
    )
    yield from picks_of(native)


def picks_of(native: _core.Matcher) -> Picks:
    batch = 1  # most callers want one match, and then to know whether there is another
    while not native.finished:
        picks = native.take(batch // 4 + 1, _TURN_WORK)
        batch = min(batch + len(picks), 4 * _LARGEST_BATCH)
        yield from picks
        if not native.finished:
            yield None
