"""A run for work that has no partial answer."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._run.limits import Limits
from sumfit._run.run import Run


@contextmanager
def all_or_nothing(limits: Limits, remedy: str) -> Iterator[Run]:
    """Each limit ends it with a ResourceError. `remedy` says how the caller can ask for less."""
    run = Run(limits)
    try:
        with run:
            run.control.begin_stage("reading", math.inf, math.inf)
            run.control.check()
            yield run
    except _core.TimeUp:
        raise ResourceError(
            f"the time limit of {run.time_limit:g} s was reached, and there is no partial answer; "
            f"set a higher time_limit, or {remedy}"
        ) from None
    except ResourceError as error:
        # A refusal of memory ends in the solvers' own remedy, which may not apply here.
        refusal, has_remedy, _ = str(error).rpartition(", or ")
        if has_remedy and "memory limit" in refusal:
            error.args = (f"{refusal}, or {remedy}",)
        raise
