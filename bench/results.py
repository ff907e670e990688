"""What suites measured, and the CSV file that keeps it with a line for each cell."""

import csv
import math
from collections.abc import Iterable, Mapping
from pathlib import Path

from bench.cells import LOST, Figure, value_of

# Three columns mean the same in every table: "sumfit" is our time, "Ratio" is the time of the
# solver named under "Peer" over ours, and so is "Ratio to X" that of X.
Cells = dict[str, object]  # by column
Table = dict[str, Cells]  # by row
Tables = dict[str, Table]  # one suite's, by name

_FIELDS = ["suite", "table", "row", "column", "shown", "value"]


def shown(cell: object) -> str:
    return f"{cell:,}" if isinstance(cell, int) else str(cell)


def with_columns(table: Table, columns: Iterable[str]) -> Table:
    kept = list(columns)
    return {name: {column: row[column] for column in kept} for name, row in table.items()}


def closest_median_and_widest(table: Table, column: str = "Ratio") -> Table:
    """Those three rows, by the ratio in `column`. A lost row is closer than any."""
    names = [name for name, row in table.items() if row[column] != "-"]
    names.sort(key=lambda name: 0 if table[name][column] == LOST else value_of(table[name][column]))
    places = {"closest": 0, f"median of {len(names)}": len(names) // 2, "widest": -1}
    return {f"{rank}: {names[at]}": table[names[at]] for rank, at in places.items() if names}


def read(path: Path) -> dict[str, Tables]:
    """By suite. Nothing if there is no such file."""
    suites: dict[str, Tables] = {}
    if not path.exists():
        return suites
    with path.open(encoding="utf-8", newline="") as file:
        for line in csv.DictReader(file):
            table = suites.setdefault(line["suite"], {}).setdefault(line["table"], {})
            cell = Figure(line["shown"], float(line["value"])) if line["value"] else line["shown"]
            table.setdefault(line["row"], {})[line["column"]] = cell
    return suites


def write(path: Path, suites: Mapping[str, Tables]) -> None:
    lines = [
        [suite, table, row, column, shown(cell), _number(value_of(cell))]
        for suite, tables in suites.items()
        for table, rows in tables.items()
        for row, cells in rows.items()
        for column, cell in cells.items()
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([_FIELDS, *lines])


def _number(value: float) -> str:
    if not math.isfinite(value):
        return ""
    return str(int(value)) if value == int(value) else f"{value:.4g}"
