"""Where, and with what, a suite was measured."""

import importlib.metadata
import os
import platform
import re
from pathlib import Path

from bench.results import Table

_PACKAGES = [
    "sumfit",
    "numpy",
    "highspy",
    "scipy",
    "pyfftw",
    "ortools",
    "flsss",
    "numberpartitioning",
    "prtpy",
    "dpss",
    "fpylll",
    "packingsolver",
    "binpacking",
]


def provenance(command: str) -> Table:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = [f"Python {platform.python_version()}"]
    for package in _PACKAGES:
        versions += [
            f"{package} {d.version}" for d in importlib.metadata.distributions(name=package)
        ]
    machine = f"{models[0] if models else platform.machine()}, {len(os.sched_getaffinity(0))} cores"
    return {command: {"Machine": machine, "Versions": ", ".join(versions)}}
