"""Keeps daemon threads out of other libraries' native code while the interpreter exits.

Python ends a thread that asks for the GIL at that time, which inside pybind11 is a crash.
"""

import atexit
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_WAIT = 5.0  # seconds; after a fork, the threads that were inside never come out

_inside: set[int] = set()
_exiting: set[int] = set()


@contextmanager
def clear_of_exit() -> Iterator[None]:
    """For a short call. The exit waits for it, and then only the exiting thread may begin one."""
    me = threading.get_ident()
    _inside.add(me)
    try:
        if _exiting - {me}:
            _inside.discard(me)
            threading.Event().wait()
        yield
    finally:
        _inside.discard(me)


@atexit.register
def _close() -> None:
    _exiting.add(threading.get_ident())
    deadline = time.monotonic() + _LONGEST_WAIT
    while _inside and time.monotonic() < deadline:
        time.sleep(0.005)
