"""Words measurements as Markdown, and puts them into the manual."""

import importlib.metadata
import os
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from bench.measure import TIMEOUT, Outcome

NOT_APPLICABLE = Outcome(fault="-")
SKIPPED = Outcome(fault="skipped")

_PACKAGES = [
    "numpy",
    "scipy",
    "pyfftw",
    "ortools",
    "flsss",
    "numberpartitioning",
    "prtpy",
    "dpss",
    "fpylll",
    "highspy",
    "packingsolver",
    "binpacking",
]


def figure(number: float) -> str:
    """Two significant digits, or all before the point."""
    return f"{number:,.0f}" if number >= 10 else f"{number:#.2g}".rstrip(".")


def duration(seconds: float) -> str:
    for unit, size in ("s", 1), ("ms", 1e-3):
        if seconds >= size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds / 1e-6)} µs"


def cell(outcome: Outcome) -> str:
    if outcome.fault == TIMEOUT:
        return f"> {duration(outcome.seconds)}"
    return outcome.fault or duration(outcome.seconds)


def memory(outcome: Outcome) -> str:
    return "-" if outcome.fault else f"{outcome.peak_bytes / 2**20:,.1f}"


def fastest(outcomes: Mapping[str, Outcome]) -> tuple[str, Outcome]:
    """The quickest with a good answer; failing that, the lowest cap that was hit."""
    timed = [(name, each) for name, each in outcomes.items() if each.is_timed]
    if not timed:
        return "none", NOT_APPLICABLE
    name, best = min(timed, key=lambda pair: (bool(pair[1].fault), pair[1].seconds))
    return "none" if best.fault else name, best


def speedup(ours: Outcome, theirs: Outcome) -> str:
    """Their time over ours, in bold where we lose."""
    if not theirs.is_timed or (ours.fault and theirs.fault):
        return "-"
    if ours.fault:
        return "**lost**"
    ratio = theirs.seconds / ours.seconds
    if theirs.fault:
        return f"> {figure(ratio)}"
    return figure(ratio) if ratio >= 1 else f"**{figure(ratio)}**"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def provenance(command: str) -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = [f"Python {platform.python_version()}"]
    for package in _PACKAGES:
        versions += [
            f"{package} {d.version}" for d in importlib.metadata.distributions(name=package)
        ]
    cpu = models[0] if models else platform.machine()
    return f"`{command}` on {cpu}, {len(os.sched_getaffinity(0))} cores; {', '.join(versions)}."


def splice(page: Path, suite: str, results: str) -> None:
    """Replaces what stands between the suite's two markers. Its plots lie in results/."""
    opening, closing = f"<!-- {suite} -->", f"<!-- /{suite} -->"
    before, found, rest = page.read_text(encoding="utf-8").partition(opening)
    if found and closing in rest:
        shown = re.sub(r"(!\[[^\]]*\]\()", r"\1results/", results)
        after = rest[rest.index(closing) :]
        page.write_text(f"{before}{opening}\n{shown}\n{after}", encoding="utf-8")
