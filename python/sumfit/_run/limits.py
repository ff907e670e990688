"""The four limits that every function which can run long takes."""

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[str, float, float], object]


@dataclass(slots=True)
class Limits:
    """As the caller gave them. A Run checks them, and fills in the defaults."""

    time_limit: float | None = None
    memory_limit: int | None = None
    threads: int | None = None
    progress: Progress | bool | None = None

    def are_unset(self) -> bool:
        return self.time_limit is self.memory_limit is self.threads is self.progress is None
