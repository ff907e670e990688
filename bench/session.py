"""What a suite is handed: the user's choices, and a way to measure that shows progress."""

import importlib.util
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from bench.cells import cell
from bench.measure import REPEAT_UNDER, Job, Outcome, measure

Row = TypeVar("Row")


@dataclass
class Session:
    output: Path
    quick: bool = False
    row_pattern: str = ""
    threads: int | None = None
    durations: Path | None = None
    data: Path | None = None
    _label: str = field(default="", init=False)

    @property
    def peer_cap(self) -> float:
        return 0.25 if self.quick else 3

    @property
    def own_cap(self) -> float:
        """For sumfit and for the baseline."""
        return 3 if self.quick else 30

    def rows(self, named: Iterable[tuple[str, Row]]) -> Iterator[tuple[str, Row]]:
        """The rows whose name the user's pattern finds."""
        chosen = [(name, row) for name, row in named if re.search(self.row_pattern, name)]
        for number, (name, row) in enumerate(chosen, 1):
            self._label = f"[{number}/{len(chosen)}] {name}"
            yield name, row

    def measure(
        self,
        solver: str,
        job: Job,
        cap: float,
        package: str = "sumfit",
        repeat_under: float = REPEAT_UNDER,
    ) -> Outcome:
        if importlib.util.find_spec(package) is None:
            return Outcome(fault="not installed")
        print(f"  {self._label}: {solver} ", end="", file=sys.stderr, flush=True)
        outcome = measure(job, cap, repeat_under)
        print(cell(outcome), file=sys.stderr, flush=True)
        return outcome
