"""Signs that the sum of the amounts means something else. None of them changes what is read."""

import re
import shlex
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import Any

from sumfit._tables.columns.layout import debit_and_credit_flags, is_numeric
from sumfit._tables.figures.lookalikes import may_be_moment, spelling_of
from sumfit._tables.figures.notation import is_amount, is_currency, is_unit
from sumfit._tables.figures.sign_words import is_short_sign
from sumfit._tables.hints import Hints
from sumfit._tables.items import Items
from sumfit._tables.table import cell_at, folded, listed, quoted
from sumfit._tables.words import mentions, names_amounts, phrases, says, words_of

_SAMPLE_ROWS = 200
_SHOWN_ROWS = 20
_CODE = re.compile("[A-Z]{3}")


def find_doubts(items: Items, hints: Hints) -> Iterator[str]:
    yield from _repeated_column(items, hints)
    yield from _other_side(items, hints)
    if not (items.doubts or hints.unsigned or hints.sign or hints.negative or hints.credit):
        yield from _signs_in_phrases(items)
    yield from _several_currencies(items)
    yield from _several_units(items)
    if hints.counts is None:
        yield from _quantities(items)
    if hints.amounts is None:
        yield from _measures_passed_over(items)
    yield from _nested_paths(items)


def _repeated_column(items: Items, hints: Hints) -> Iterator[str]:
    earlier = [name for name in hints.earlier_columns if folded(name) != folded(hints.column or "")]
    if earlier:
        yield (
            f"--column was given more than once, and only {items.layout.amounts_name} was read; "
            "for money out and money in, name the two columns with --debit and --credit"
        )


def _other_side(items: Items, hints: Hints) -> Iterator[str]:
    layout = items.layout
    if hints.column is not None and not hints.earlier_columns:
        for other in layout.other_columns:
            flags = debit_and_credit_flags(layout.names, [layout.column, other])
            if flags and is_numeric(layout.samples[other]):
                yield f"column {layout.name(other)} was not read; {flags} reads both, with signs"


def _signs_in_phrases(items: Items) -> Iterator[str]:
    """As with "Direct debit" and "Credit interest" under "Type"."""
    layout = items.layout
    for column in layout.other_columns:
        name, sample = layout.names[column], layout.samples[column]
        if mentions(name, "kind", "sign") and not mentions(name, "not_sign"):
            out = [cell for cell in sample if mentions(cell, "out")]
            into = [cell for cell in sample if mentions(cell, "in") and not mentions(cell, "out")]
            if out and into and min(items.values) >= 0:
                yield (
                    f"read the amounts as they stand, but saw {quoted(out[0])} and "
                    f"{quoted(into[0])} in column {layout.name(column)}; pass --negative with "
                    "each text that means money out"
                )
                return


def _distinct(items: Items, column: int) -> list[str]:
    cells = dict.fromkeys(items.cells(column))
    return list({cell.strip().casefold(): cell.strip() for cell in cells if cell.strip()}.values())


def _mixture(items: Items, column: int, things: str, found: list[str]) -> str:
    name = items.layout.names[column] or str(column + 1)
    return (
        f"column {items.layout.name(column)} has several {things}, "
        f"{listed(list(map(quoted, found)))}, which were added up as if they were one; "
        f"--where {shlex.quote(f'{name}={found[0][:40]}')} reads one of them"
    )


def _several_currencies(items: Items) -> Iterator[str]:
    layout = items.layout
    if is_currency(items.style.unit) or any(
        map(is_currency, words_of(layout.names[layout.column]))
    ):
        return  # the amounts are in one, and the column tells what they were converted from
    columns = [at for at in layout.other_columns if _holds_currencies(items, at)]
    is_foreign = mentions(layout.names[layout.column], "foreign")
    columns = [at for at in columns if is_foreign or not mentions(layout.names[at], "foreign")]
    if not columns:
        return
    # A file puts all its currencies before their amounts, or all after.
    comes_after = columns[0] > 0 and is_numeric(layout.samples[columns[0] - 1])
    own = min(
        columns, key=lambda at: (abs(at - layout.column), (at > layout.column) != comes_after)
    )
    if len(found := _distinct(items, own)) > 1:
        yield _mixture(items, own, "currencies", found)


def _holds_currencies(items: Items, column: int) -> bool:
    cells = [cell.strip() for cell in items.layout.samples[column]]
    if mentions(items.layout.names[column], "currency"):
        return not is_numeric(cells)
    known = sum(map(is_currency, cells))
    return 2 * known >= len(cells) > 0 and all(is_currency(c) or _CODE.fullmatch(c) for c in cells)


def _several_units(items: Items) -> Iterator[str]:
    """As with 500 | g above 2 | kg."""
    layout, beside = items.layout, items.layout.column + 1
    if beside in layout.other_columns and not items.style.unit:
        cells = [cell.strip() for cell in layout.samples[beside]]
        has_units = all(is_unit(cell) and not is_currency(cell) for cell in cells)
        is_lettered = all(is_short_sign(cell.lower()) for cell in cells)  # S and H, or grades
        if has_units and not is_lettered and len(found := _distinct(items, beside)) > 1:
            yield _mixture(items, beside, "units", found)


def _quantities(items: Items) -> Iterator[str]:
    layout = items.layout
    for column in layout.other_columns:
        name = layout.names[column]
        is_quantity = mentions(name, "quantity") and is_numeric(layout.samples[column])
        if not is_quantity or (names_amounts(name) and not says(name, "quantity")):
            continue
        has_several = any(
            is_amount(cell) and _number(cell) != 1 for cell in _distinct(items, column)
        )
        if has_several and not _is_line_total(items, column):
            yield (
                f"each row was read once, though column {layout.name(column)} gives quantities; "
                f"--counts {shlex.quote(name)} takes them as the stock"
            )
            return


def _number(cell: str) -> Decimal | None:
    """Good enough to notice a product, which is all that it decides."""
    try:
        return Decimal(re.sub(r"[^-0-9.]", "", re.sub(r",(?=[0-9]{1,2}\D*$)", ".", cell[:40])))
    except InvalidOperation:
        return None


def _is_line_total(items: Items, quantity: int) -> bool:
    """Whether the amounts are the quantities times another column."""
    rows = [items.table.rows[index] for index in items.rows[:_SAMPLE_ROWS]]

    def numbers(column: int) -> list[Any]:
        return [_number(cell_at(row, column)) or 0 for row in rows]

    amounts, counts = numbers(items.layout.column), numbers(quantity)
    return any(
        all(
            abs(a - n * p) <= Decimal("0.01")
            for a, n, p in zip(amounts, counts, numbers(price), strict=True)
        )
        for price in items.layout.other_columns
        if price != quantity and is_numeric(items.layout.samples[price])
    )


def _measures_passed_over(items: Items) -> Iterator[str]:
    """Track numbers are plain numbers, and the tracks' lengths are not."""
    layout = items.layout
    name = layout.names[layout.column]
    if items.style.measure or items.style.unit or names_amounts(name):
        return
    first = items.values[:_SAMPLE_ROWS]
    is_index = len(first) > 1 and first == [first[0] + step for step in range(len(first))]
    is_no_amount = is_index or words_of(name) in phrases("identifier", "quantity") or name == "#"
    for column in layout.other_columns:
        sample = layout.samples[column]
        measured = [cell for cell in sample if spelling_of(cell)]
        if 2 * len(measured) >= len(sample) > 0 and (
            is_no_amount or not all(map(may_be_moment, measured))
        ):
            yield (
                f"read {layout.amounts_name}, but column {layout.name(column)} has amounts too, "
                f"such as {quoted(measured[0])}; --column picks it"
            )
            return


def _nested_paths(items: Items) -> Iterator[str]:
    """du counts a folder's contents again in the folder."""
    label = items.layout.label
    if label is None or not any(map(_may_be_path, items.layout.samples[label])):
        return
    paths = items.labels
    if "\\" in (text := "\0".join(paths) + "\0") or "/\0" in text:
        paths = [path.replace("\\", "/").rstrip("/") for path in paths]
    if {".", *(path.rpartition("/")[0] for path in paths)}.isdisjoint(paths):
        return
    position_of = dict(zip(paths, range(len(paths)), strict=True))
    inner_of: dict[int, int] = {}
    for position, path in enumerate(paths):
        parent, slash, _ = path.rpartition("/")
        outer = position_of.get(parent) if slash else position_of.get(".") if path != "." else None
        if outer is not None and 0 <= items.values[position] <= items.values[outer]:
            inner_of.setdefault(outer, position)
    if inner_of:
        outer, inner = next(iter(inner_of.items()))
        numbers = [str(items.row_number(position)) for position in sorted(inner_of)]
        flag = f"--skip-rows {','.join(numbers)}" if len(numbers) <= _SHOWN_ROWS else "--skip-rows"
        yield (
            f"{quoted(items.labels[outer])} contains {quoted(items.labels[inner])}, so sizes may "
            f"count twice; {flag} leaves out the outer folders, and du -s lists no inner ones"
        )


def _may_be_path(cell: str) -> bool:
    return ("/" in cell or "\\" in cell) and not re.fullmatch(r"[0-9/ :]+", cell)
