"""A module for each suite."""

import importlib
from typing import Protocol, cast

from bench.results import Table, Tables
from bench.session import Session

NAMES = [
    "ordinary",
    "exact",
    "hard",
    "mixtures",
    "scale",
    "matching",
    "frontier",
    "parts",
    "makespan",
    "packing",
    "reconcile",
    "native",
    "engines",
    "schemes",
    "slopes",
    "kernels",
    "limits",
]


class Suite(Protocol):
    def run(self, session: Session) -> Tables:
        """Measures, and puts any plot into `session.output`."""

    def summary(self, tables: Tables) -> Table:
        """The manual's one table, from what `run` returned or the data file kept of it."""


def load(name: str) -> Suite:
    return cast(Suite, importlib.import_module(f"bench.suites.{name}"))
