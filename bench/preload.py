"""Imported once by the process that workers are forked from, so that no import is ever timed."""

import contextlib
import importlib

from bench import baseline

for module in (
    "sumfit",
    "ortools.sat.python.cp_model",
    "ortools.algorithms.python.knapsack_solver",
    "scipy.optimize",
    "scipy.signal",
    "flsss",
    "numberpartitioning",
    "prtpy",
    "dpss",
    "fpylll",
    "highspy",
    "packingsolver.onedimensional",
    "binpacking",
):
    with contextlib.suppress(ImportError):
        importlib.import_module(module)

baseline.load()
