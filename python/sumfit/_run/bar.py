"""The progress bar behind `progress=True`."""

import functools
import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

QUIET_SECONDS = 0.5  # a bar on shorter work would only flicker
REDRAW_SECONDS = 0.1
_USUAL_COLUMNS = 80


def _is_watched() -> bool:
    """A notebook's stderr is no terminal, but it is shown live and honours carriage returns."""
    if "ipykernel.zmqshell" in sys.modules:
        return True
    return sys.stderr is not None and sys.stderr.isatty()


def _columns() -> int:
    """A fresh pseudo-terminal reports a size of zero, in which tqdm would draw nothing."""
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS
    except (OSError, ValueError):
        return _USUAL_COLUMNS


@functools.cache
def _meter_type() -> Any:
    """tqdm's own class starts a monitor thread that stays, and makes a multiprocessing lock, which
    fixes the start method. This one leaves the settings of the caller's own bars alone."""
    from tqdm import std

    meter: Any = type("Meter", (std.tqdm,), {"monitor_interval": 0})
    meter.set_lock(vars(std)["TqdmDefaultWriteLock"].th_lock)  # which those bars take too
    return meter


class _Bar:
    """Draws nothing, and imports nothing, until the work has proved long."""

    def __init__(self) -> None:
        self._next_draw = time.monotonic() + QUIET_SECONDS if _is_watched() else math.inf
        self._meter: Any = None

    def __call__(self, stage: str, fraction: float, gap: float) -> None:
        now = time.monotonic()
        if now < self._next_draw:
            return
        self._next_draw = now + REDRAW_SECONDS
        if self._meter is None:
            self._meter = _meter_type()(total=1.0, leave=False, nrows=24, bar_format="{desc}")
        self._meter.ncols = _columns() - 1
        self._meter.bar_format = "{l_bar}{bar}| {elapsed}{postfix}"
        self._meter.n = min(max(fraction, 0.0), 1.0)
        self._meter.set_description_str(stage, refresh=False)
        self._meter.set_postfix_str(f"gap {gap:.1e}" if 0 < gap < math.inf else "")

    def close(self) -> None:
        if self._meter is not None:
            self._meter.close()


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float, float], None]]:
    """Yield a callable that takes the stage, its fraction done and the gap (inf until known).

    It draws on stderr, in a terminal or a notebook only, and wipes its line on leaving.
    """
    bar = _Bar()
    try:
        yield bar
    finally:
        bar.close()
