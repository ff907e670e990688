"""Takes the items out of a table, and notes every row that it leaves out."""

from contextlib import suppress
from dataclasses import replace
from itertools import compress

from sumfit._checks.errors import InputError
from sumfit._tables.columns.amounts import Read, read_amounts, read_counts
from sumfit._tables.columns.header import is_year
from sumfit._tables.columns.layout import Layout, find_layout, sampled_anew
from sumfit._tables.columns.signs import Body
from sumfit._tables.doubts import find_doubts
from sumfit._tables.hints import Hints
from sumfit._tables.items import Items
from sumfit._tables.remarks import Remarks
from sumfit._tables.rows.candidates import rows_with_amounts
from sumfit._tables.rows.filters import meeting, without_skipped
from sumfit._tables.rows.totals import LEFT_OUT, Verdict, find_suspects, judge
from sumfit._tables.table import Note, Table, cell_at, filled, quoted
from sumfit._tables.words import names_amounts


def read_items(whole: Table, hints: Hints, note: Note) -> Items:
    hints, remarks = whole.completed(hints), Remarks(note)
    table = without_skipped(whole, hints.skip_rows, note)
    layout = find_layout(table, hints)
    every = rows_with_amounts(table, layout, note)
    layout = sampled_anew(layout, table, every)
    rows = meeting(hints.where, table, layout, every, note)
    if not rows:
        raise InputError(f"{layout.amounts_name} has no amounts")
    others = sorted(set(every) - set(rows)) if rows is not every else []
    read, verdicts = _read_and_judge(Body(table, layout, rows, others), hints, remarks)
    _note_doubts_on_header(table, layout, hints, rows, note)
    if (others or hints.skip_rows) and set(verdicts.values()) - set(LEFT_OUT):
        verdicts |= _totals_of_the_whole(whole, layout, hints, verdicts)
    for verdict in dict.fromkeys(verdicts.values()):
        judged = [index for index in verdicts if verdicts[index] is verdict]
        note(verdict.value.format(rows=table.name_rows(judged)))

    values = read.values
    if gone := {index for index in verdicts if verdicts[index] in LEFT_OUT}:
        is_item = [index not in gone for index in rows]
        values, rows = list(compress(values, is_item)), list(compress(rows, is_item))
    if not rows:
        raise InputError("every row is a total or a balance; --keep-totals reads them as items")
    counts = None if hints.counts is None else read_counts(table, layout, rows, hints, note)
    items = Items(whole, layout, read.style, values, rows, counts, read.written, remarks.doubts)
    for doubt in find_doubts(items, hints):
        remarks.doubt(doubt)
    return items


def _read_and_judge(body: Body, hints: Hints, remarks: Remarks) -> tuple[Read, dict[int, Verdict]]:
    """The verdicts are by index in the table."""
    rows = list(map(body.table.rows.__getitem__, body.rows))
    suspects = {} if hints.keep_totals else find_suspects(rows, body.layout.label)
    no_items = {at for at, each in suspects.items() if each.is_sure or each.caption.is_exact}
    read = read_amounts(replace(body, no_items=no_items), hints, remarks)
    verdicts = {} if hints.keep_totals else judge(rows, read.values, suspects)
    return read, {body.rows[position]: verdict for position, verdict in verdicts.items()}


def _totals_of_the_whole(
    whole: Table, layout: Layout, hints: Hints, unsettled: dict[int, Verdict]
) -> dict[int, Verdict]:
    """A total still counts the rows that the user has left out, unless they cannot be read."""
    silence = Remarks(lambda _: None)
    with suppress(InputError):
        body = Body(whole, layout, rows_with_amounts(whole, layout, silence.note), [])
        verdicts = _read_and_judge(body, hints, silence)[1]
        return {at: verdicts[at] for at in unsettled if verdicts.get(at) in LEFT_OUT}
    return {}


def _note_doubts_on_header(
    table: Table, layout: Layout, hints: Hints, rows: list[int], note: Note
) -> None:
    """A lone word on top may be a spoilt amount, and a year on top may be a name."""
    name = layout.names[layout.column]
    if layout.header is None:
        cells = [cell_at(table.rows[index], layout.column) for index in rows[:3]]
        if is_year(cells[0]) and not all(map(is_year, cells)) and layout.label is not None:
            year = cells[0].strip()
            note(
                f"read {year} in the first row as an amount; if it is a name, pass --column {year}"
            )
    elif hints.amounts is None and not table.keyed:
        is_lone_word = len(filled(table.rows[layout.header])) == 1
        if is_lone_word and not names_amounts(name):
            note(f"took {quoted(name)} in row {table.number(layout.header)} for the header")
