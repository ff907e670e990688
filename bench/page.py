"""Writes tables as Markdown, and fills the manual's page from the data file."""

import re
from collections.abc import Iterator, Mapping, Sequence

from bench.cells import LOST, value_of
from bench.results import Table, Tables, shown
from bench.suites import load

PROVENANCE = "provenance"  # a table that each suite's results end with


def markdown(table: Table) -> str:
    columns = list(dict.fromkeys(column for row in table.values() for column in row))
    rows = [
        [name, *(_emphasised(column, row.get(column, "-")) for column in columns)]
        for name, row in table.items()
    ]
    return _lines(["", *columns], rows)


def in_full(tables: Tables) -> str:
    """Every row of a suite, and a last line on how it was run."""
    measured = [markdown(table) for name, table in tables.items() if table and name != PROVENANCE]
    ((command, setting),) = tables[PROVENANCE].items()
    return "\n\n".join([*measured, f"`{command}` on {_worded(setting)}"])


def filled(page: str, suites: Mapping[str, Tables]) -> str:
    """Replaces what stands between `<!-- name -->` and `<!-- /name -->`."""
    sections = {suite: markdown(load(suite).summary(tables)) for suite, tables in suites.items()}
    sections["losses"] = _lines(["Suite", "Row", "Beside", "sumfit", "Ratio"], [*losses(suites)], 3)
    sections["machines"] = _machines(suites)
    for name, text in sections.items():
        before, _, after = re.split(f"(?s)(?<=<!-- {name} -->\n)(.*)(?=<!-- /{name} -->)", page)
        page = f"{before}{text}\n{after}"
    return page


def losses(suites: Mapping[str, Tables]) -> Iterator[list[str]]:
    for suite, tables in suites.items():
        for name, row in (each for table in tables.values() for each in table.items()):
            for column, cell in row.items():
                if _is_loss(column, cell):
                    rival = column.partition("Ratio to ")[2] or row["Peer"]
                    yield [suite, name, *map(shown, (rival, row["sumfit"], cell))]


def _is_loss(column: str, cell: object) -> bool:
    """A ratio to a peer that was cut off is only a lower bound."""
    is_slower = value_of(cell) < 1 and not str(cell).startswith(">")
    return column.startswith("Ratio") and (cell == LOST or is_slower)


def _emphasised(column: str, cell: object) -> str:
    return f"**{shown(cell)}**" if _is_loss(column, cell) else shown(cell)


def _worded(setting: Mapping[str, object]) -> str:
    return f"{setting['Machine']}; {setting['Versions']}."


def _machines(suites: Mapping[str, Tables]) -> str:
    users: dict[str, list[str]] = {}
    for suite, tables in suites.items():
        (setting,) = tables[PROVENANCE].values()
        users.setdefault(_worded(setting), []).append(suite)
    return "\n\n".join(
        f"Measured{f' ({names})' * (len(users) > 1)} on {setting}"
        for setting, names in zip(users, map(", ".join, users.values()), strict=True)
    )


def _lines(header: Sequence[str], rows: Sequence[Sequence[str]], texts: int = 1) -> str:
    """The first `texts` columns are aligned left."""
    rule = ["---"] * texts + ["--:"] * (len(header) - texts)
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, rule, *rows])
