"""One call's limits and progress reporting."""

import math
import weakref
from collections.abc import Callable
from contextlib import ExitStack
from types import TracebackType
from typing import Self

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._checks.maxima import MAX_THREADS
from sumfit._checks.options import real_option, refuse_option, whole_option
from sumfit._run.allowance import allowed_bytes, default_threads
from sumfit._run.bar import progress_bar
from sumfit._run.limits import Limits

_MAX_BYTES = 2**63
_DEFAULTS = Limits()


class Run:
    """`control` goes to every native call, which raises `_core.TimeUp` when time is up.

    Use it in a `with` statement, which wipes the progress bar and turns a MemoryError into a
    ResourceError.
    """

    __slots__ = ("_bar", "control", "memory_limit", "time_limit")

    def __init__(self, limits: Limits = _DEFAULTS) -> None:
        time_limit, memory_limit = limits.time_limit, limits.memory_limit
        threads, progress = limits.threads, limits.progress
        self.time_limit = math.inf if time_limit is None else _seconds(time_limit)
        self.memory_limit = allowed_bytes() // 2 if memory_limit is None else _bytes(memory_limit)
        if threads is None:
            threads = default_threads()
        else:
            threads = whole_option("threads", threads, MAX_THREADS)
        self._bar: ExitStack | None = None
        if progress is True:
            self._bar = ExitStack()
            progress = self._bar.enter_context(progress_bar())
        elif progress is False:
            progress = None
        elif progress is not None and not callable(progress):
            raise refuse_option("progress", progress, "True, False or a callable")
        self.control = _core.Control(self.time_limit, self.memory_limit, threads, progress)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._bar is not None:
            self._bar.close()
        if isinstance(error, MemoryError):
            raise self.out_of_memory() from error

    def attempt(self, step: Callable[[], object]) -> tuple[bool, ResourceError | None]:
        """Whether a limit stopped `step`, and unless it was time, the error to raise in the end."""
        try:
            step()
        except _core.TimeUp:
            return True, None
        except MemoryError:
            return True, self.out_of_memory()
        except ResourceError as error:
            return True, error.with_traceback(None)  # its frames hold the step's memory
        return False, None

    def out_of_memory(self) -> ResourceError:
        """What to raise in place of a MemoryError."""
        return ResourceError(
            f"the system ran out of memory below the memory limit of {self.memory_limit:,} bytes; "
            "pass fewer values, or set a larger eps or a lower memory_limit for a leaner method"
        )


def charge_while_alive(owner: object, size: int, control: _core.Control) -> None:
    """Counts NumPy arrays against the memory limit for as long as `owner` keeps them."""
    control.charge(size)
    weakref.finalize(owner, control.refund, size)


def _seconds(time_limit: object) -> float:
    seconds = real_option(time_limit)
    if not seconds >= 0:
        raise refuse_option("time_limit", time_limit, "a number of seconds, 0 or more")
    return seconds


def _bytes(memory_limit: object) -> int:
    size = real_option(memory_limit)
    if not size >= 1:
        raise refuse_option("memory_limit", memory_limit, "a positive number of bytes")
    return int(min(size, _MAX_BYTES))
