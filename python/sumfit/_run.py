"""One call's limits and progress reporting."""

import math
from collections.abc import Callable

from sumfit import _core

Progress = Callable[[str, float, float], object]


class _Reporter:
    """Apart from Run, so that the core's reference to it closes no cycle."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.stage = ""
        self.gap = math.inf

    def __call__(self, fraction: float) -> None:
        self.progress(self.stage, fraction, self.gap)


class Run:
    """`control` goes to every native call, which raises `_core.TimeUp` when time is up."""

    def __init__(
        self,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._reporter = None if progress is None else _Reporter(progress)
        self.control = _core.Control(
            math.inf if time_limit is None else time_limit,
            2**33 if memory_limit is None else memory_limit,
            threads or 0,
            self._reporter,
        )

    def begin_stage(self, stage: str, expected_work: float, gap: float) -> None:
        self.control.begin_stage(expected_work)
        if self._reporter is not None:
            self._reporter.stage, self._reporter.gap = stage, gap
            self._reporter(0.0)
