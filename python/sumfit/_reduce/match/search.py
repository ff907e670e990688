"""Runs a request on the native search, or splits it first where its numbers are too large."""

from sumfit import _core
from sumfit._integers.arrays import exact_sum
from sumfit._reduce.match import wide
from sumfit._reduce.match.request import Picks, Request
from sumfit._reduce.match.scout import Scout
from sumfit._run.run import Run

NATIVE_MAGNITUDE = 2**124
NATIVE_UNITS = 2**60

_TURN_WORK = 1e6
_LARGEST_BATCH = 256
_REQUEST_WORK = 1e5  # trimming a small request takes about 0.1 ms


def search(request: Request, run: Run) -> Picks:
    """Every match once."""
    run.control.poll(_REQUEST_WORK)
    if (trimmed := request.trimmed(run.control)) is None:
        return
    request, kept = trimmed
    for pick in _search_trimmed(request, run):
        if pick and kept is not None:
            pick = dict(zip(kept[list(pick)].tolist(), pick.values(), strict=True))
        yield pick


def _search_trimmed(request: Request, run: Run) -> Picks:
    def search_part(part: Request) -> Picks:
        yield None
        yield from search(part, run)

    least, greatest = request.sum_range()
    countable = exact_sum(request.stock) <= NATIVE_UNITS
    if countable and greatest - least <= NATIVE_MAGNITUDE:
        return _search_natively(request, run)
    if request.fewest_first:
        return wide.count_by_count(request, search_part)
    if countable:
        return wide.leading_bits_first(request, search_part)
    return wide.largest_value_first(request, search_part)


def _search_natively(request: Request, run: Run) -> Picks:
    native = _core.MatchSearch(
        request.values,
        request.stock,
        request.low,
        request.high,
        request.fewest,
        request.most,
        request.fewest_first,
        run.control,
    )
    scout = Scout(request, run)
    batch = 1  # most callers want one match, and then to know whether there is another
    while not (native.finished or scout.found_impossible):
        picks = native.take(batch // 4 + 1, _TURN_WORK, run.control)
        batch = min(batch + len(picks), 4 * _LARGEST_BATCH)
        yield from scout.unseen(picks)
        yield None
        if not native.finished:
            yield scout.turn()
