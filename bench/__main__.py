"""Runs benchmark suites, keeps their rows in a data file, and writes them out as Markdown."""

import argparse
import re
import shlex
import sys
import time
from pathlib import Path

from bench import page, results, suites
from bench.provenance import provenance
from bench.results import Tables
from bench.session import Session

SUITES = suites.NAMES
QUICK_SUITES = ["ordinary", "exact", "hard", "scale", "matching", "parts", "kernels"]

ROOT = Path(__file__).parents[1]
PUBLISHED = ROOT / "docs/results"
PAGE = ROOT / "docs/benchmarks.md"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}; default: all")
    add(
        "--quick", action="store_true", help="fewer suites and rows, and lower caps: about a minute"
    )
    add("--rows", default="", metavar="REGEX", help="only the rows whose name this finds")
    add("--threads", type=int, help="for sumfit's optimisers; default: their own")
    add("--durations", type=Path, metavar="CSV", help="a further list to split: its last column")
    add("--data", type=Path, metavar="FOLDER", help="public instances for packing and makespan")
    add(
        "--output",
        type=Path,
        metavar="FOLDER",
        help="default: the manual, or build/bench with --quick, --rows or --threads",
    )
    return parser


def main(arguments: list[str]) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    if unknown := [suite for suite in options.suites if suite not in SUITES]:
        parser.error(f"there is no suite {unknown[0]!r}; choose from {', '.join(SUITES)}")
    if options.durations and not options.durations.is_file():
        parser.error(f"--durations: there is no file {options.durations}")
    if options.data and not options.data.is_dir():
        parser.error(f"--data: there is no folder {options.data}")
    try:
        re.compile(options.rows)
    except re.error as fault:
        parser.error(f"--rows: {fault}")
    partial = options.quick or options.rows or options.threads
    output = options.output or (ROOT / "build/bench" if partial else PUBLISHED)
    output.mkdir(parents=True, exist_ok=True)
    session = Session(
        output, options.quick, options.rows, options.threads, options.durations, options.data
    )
    for suite in options.suites or (QUICK_SUITES if options.quick else SUITES):
        print(f"{suite}:", file=sys.stderr)
        start = time.perf_counter()
        tables = suites.load(suite).run(session)
        tables[page.PROVENANCE] = provenance(_command(suite, options))
        _keep(suite, tables, output)
        print(f"## {suite}\n\n{page.in_full(tables)}\n", flush=True)
        print(f"{suite} took {time.perf_counter() - start:.0f} s; see {output}", file=sys.stderr)


def _keep(suite: str, tables: Tables, output: Path) -> None:
    """The rows of the other suites stay."""
    data = output / "rows.csv"
    kept = results.read(data) | {suite: tables}
    results.write(data, {name: kept[name] for name in SUITES if name in kept})
    if output == PUBLISHED:
        PAGE.write_text(page.filled(PAGE.read_text("utf-8"), results.read(data)), "utf-8")
    else:
        (output / f"{suite}.md").write_text(f"{page.in_full(tables)}\n", "utf-8")


def _command(suite: str, options: argparse.Namespace) -> str:
    """What would run this suite alone, with no path of this machine in it."""
    words = ["python", "-m", "bench", suite]
    words += ["--quick"] if options.quick else []
    words += ["--rows", options.rows] if options.rows else []
    words += ["--threads", str(options.threads)] if options.threads else []
    words += (
        ["--durations", options.durations.name] if options.durations and suite == "parts" else []
    )
    words += ["--data", "FOLDER"] if options.data and suite in ("packing", "makespan") else []
    return shlex.join(words)


if __name__ == "__main__":
    main(sys.argv[1:])
