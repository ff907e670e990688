"""Times one job in a process of its own, under a cap on time and on memory. Linux only."""

import multiprocessing
import re
import resource
import signal
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

# A job is picklable, and is what gets timed. It returns a function that reads out its answer.
Job = Callable[[], Callable[[], Any]]

MEMORY_CAP = 8 * 2**30
REPEAT_UNDER = 0.5  # seconds for the first call
REPEAT_FOR = 0.1
_FEWEST_REPEATS = 3
_GRACE = 30  # for all that is not the first call

_context = multiprocessing.get_context("forkserver")
_context.set_forkserver_preload(["bench.preload"])


@dataclass(frozen=True)
class Outcome:
    """With a `fault` there is no usable answer. If it is a timeout, `seconds` is the cap."""

    seconds: float = float("nan")
    peak_bytes: int = 0  # how far resident memory grew during the first call
    answer: Any = None
    fault: str = ""

    @property
    def is_timed(self) -> bool:
        """Whether `seconds` is the time of a good answer, or a cap that was reached."""
        return self.fault in ("", TIMEOUT)


TIMEOUT = "timeout"


def measure(job: Job, cap: float, repeat_under: float = REPEAT_UNDER) -> Outcome:
    """The median time of several calls if they are quick, and else the time of one."""
    ours, theirs = _context.Pipe(duplex=False)
    worker = _context.Process(target=_work, args=(job, cap, repeat_under, theirs))
    worker.start()
    theirs.close()
    try:
        ours.recv()  # the job is loaded
        if not ours.poll(cap):
            return Outcome(cap, fault=TIMEOUT)
        ours.recv()  # the first call is over
        return ours.recv() if ours.poll(_GRACE) else Outcome(fault="hung")
    except EOFError:
        return Outcome(fault="crashed")
    finally:
        worker.kill()
        worker.join()
        ours.close()


def _work(job: Job, cap: float, repeat_under: float, parent: Connection) -> None:
    signal.alarm(int(cap) + 2 * _GRACE)  # ends it even if the parent is killed
    limit = _memory("VmSize") + MEMORY_CAP
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    before = _reset_peak()
    parent.send(None)
    try:
        try:
            first, read_answer = timed(job)
        finally:
            parent.send(None)
        peak = max(0, _memory("VmHWM") - _memory("RssFile") - before)
        answer = read_answer()
        parent.send(Outcome(typical_time(job, first, repeat_under), peak, answer))
    except Exception as error:
        parent.send(Outcome(fault=type(error).__name__))


def typical_time(
    job: Job, first: float, repeat_under: float, repeat_for: float = REPEAT_FOR
) -> float:
    """`first`, which is the first call's time, or if that is short the median of further calls."""
    times: list[float] = []
    while first < repeat_under and (len(times) < _FEWEST_REPEATS or sum(times) < repeat_for):
        times.append(timed(job)[0])
    return statistics.median(times or [first])


def timed(job: Job) -> tuple[float, Callable[[], Any]]:
    start = time.perf_counter()
    read_answer = job()
    return time.perf_counter() - start, read_answer


def _reset_peak() -> int:
    """Returns the resident bytes that are not program code, which is paged in on first use."""
    Path("/proc/self/clear_refs").write_text("5")
    return _memory("VmRSS") - _memory("RssFile")


def _memory(field: str) -> int:
    status = Path("/proc/self/status").read_text()
    return 1024 * int(re.findall(rf"{field}:\s*(\d+) kB", status)[0])
