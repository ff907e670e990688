"""A run for the functions that take no limits of their own."""

from collections.abc import Iterator
from contextlib import contextmanager

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._run.run import Run


@contextmanager
def default_run(remedy: str) -> Iterator[_core.Control]:
    """A refusal advises `remedy` in place of arguments that the caller cannot pass."""
    try:
        with Run() as run:
            yield run.control
    except ResourceError as error:
        cause, has_advice, _ = str(error).partition("; ")
        if has_advice and "memory" in cause:
            error.args = (f"{cause}; {remedy}",)
        raise
