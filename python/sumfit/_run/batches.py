"""Cuts a pass over Python ints into steps short enough for the time limit and Ctrl-C."""

from collections.abc import Iterator

from sumfit import _core

_BATCH = 2**14
BOXED_WORK = 60  # one operation on one Python int in an array


def batches(count: int, control: _core.Control) -> Iterator[slice]:
    for start in range(0, count, _BATCH):
        end = min(start + _BATCH, count)
        control.poll(BOXED_WORK * (end - start))
        yield slice(start, end)
