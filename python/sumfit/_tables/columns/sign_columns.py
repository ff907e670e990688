"""Finds the column that may hold the amounts' signs. A column of grades C and D is none."""

import re
from operator import mul
from typing import NamedTuple

from sumfit._checks.errors import InputError
from sumfit._tables.columns.layout import Layout
from sumfit._tables.figures.notation import form_of, is_currency, plain, shape
from sumfit._tables.figures.sign_words import direction, directions, has_cents, sign_key
from sumfit._tables.hints import Hints
from sumfit._tables.table import Table, cell_at, listed, quoted
from sumfit._tables.words import mentions, words_of

_DATE = re.compile(r"[0-9]{1,4}[-./ ](?:[0-9]{1,2}|[^\W\d]{3,9})[-./ ][0-9]{2}|^(?:19|20)[0-9]{6}$")


class SignColumn(NamedTuple):
    column: int
    is_trusted: bool  # enough to be applied unasked, if both of its words occur


def find_sign_column(table: Table, layout: Layout, hints: Hints) -> SignColumn | None:
    if hints.sign is not None:
        return SignColumn(layout.find("--sign", hints.sign), True)
    if hints.negative:
        return SignColumn(_column_with(table, layout, hints.negative), True)
    found = [each for column in layout.other_columns if (each := _candidate(table, layout, column))]
    trusted = [each for each in found if each.is_trusted]
    if len(trusted) > 1:
        readings = [_directions_down(table, layout, each.column) for each in trusted]
        if any(-1 in map(mul, readings[0], other) for other in readings[1:]):
            return SignColumn(trusted[0].column, False)
    return next(iter(trusted or found), None)


def _keys(table: Table, layout: Layout, column: int) -> set[str]:
    return set(map(sign_key, {cell_at(row, column) for row in table.rows[layout.start :]}))


def _directions_down(table: Table, layout: Layout, column: int) -> list[int]:
    meant = directions(_keys(table, layout, column))
    return [meant.get(sign_key(cell_at(row, column)), 0) for row in table.rows[layout.start :]]


def _column_with(table: Table, layout: Layout, words: tuple[str, ...]) -> int:
    wanted = set(map(sign_key, words)) - {""}
    columns = [at for at in layout.other_columns if wanted & _keys(table, layout, at)]
    if len(columns) == 1:
        return columns[0]
    where = f"the columns {listed([layout.name(at) for at in columns])}" if columns else "no column"
    raise InputError(f"--negative {quoted(words[0])} is in {where}; name the column with --sign")


def _candidate(table: Table, layout: Layout, column: int) -> SignColumn | None:
    name, sample = layout.names[column], layout.samples[column]
    keys = [sign_key(cell) for cell in sample]
    if set(keys) == {"+"} or (not keys and mentions(name, "sign")):  # samples pass over dashes
        keys += ["-"] * ("-" in _keys(table, layout, column))
    meant = directions(set(keys) - {sign_key(name)})
    is_mostly_signs = 2 * sum(key in meant for key in keys) >= len(keys) > 0
    is_paired = len(set(meant.values())) == 2 and column != layout.label  # an item may be a Deposit
    if not is_mostly_signs and not is_paired:
        return None
    names_signs = mentions(name, "sign") or len(set(directions(set(words_of(name))).values())) == 2
    names_signs = names_signs or re.sub(r"[^-+]", "", name) in ("+-", "-+")
    is_other = mentions(name, "not_sign") and not names_signs
    if any(map(direction, meant)):
        return SignColumn(column, not is_other)
    if names_signs:
        return SignColumn(column, True)
    is_trusted = not words_of(name) or mentions(name, "kind")
    names_the_rows = column == layout.label and not is_trusted and len(set(keys)) == len(keys)
    if is_other or names_the_rows or not _looks_like_a_ledger(layout):
        return None
    return SignColumn(column, is_trusted)


def _looks_like_a_ledger(layout: Layout) -> bool:
    """Named amounts of money, or money with dates."""
    if mentions(layout.names[layout.column], "money"):
        return True
    first = layout.samples[layout.column][:1]
    is_money = any(has_cents(cell) or _has_currency(cell) for cell in first)
    has_dates = any(_DATE.search(sample[0].strip()) for sample in layout.samples if sample)
    return is_money and (has_dates or layout.header is None)


def _has_currency(cell: str) -> bool:
    form = form_of(shape(plain(cell)))
    return form is not None and is_currency(form.unit)
