"""Gives amounts the signs that a file keeps apart from them. Money out is negative."""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from itertools import compress

from sumfit._checks.errors import InputError
from sumfit._tables.columns.layout import Layout
from sumfit._tables.columns.sign_columns import SignColumn, find_sign_column
from sumfit._tables.figures.notation import Value, is_amount
from sumfit._tables.figures.sign_words import direction, directions, is_short_sign, sign_key
from sumfit._tables.hints import Hints
from sumfit._tables.remarks import Remarks
from sumfit._tables.table import Table, listed, quoted


@dataclass(frozen=True)
class Body:
    """The rows whose signs are in question."""

    table: Table
    layout: Layout
    rows: list[int]
    others: list[int]  # rows that --where left out, which still show how the file keeps signs
    # Positions in `rows` of likely totals and balances, whose signs are often written otherwise.
    no_items: Set[int] = frozenset()


def negated(value: Value) -> Value:
    if not value:
        return value
    return value.copy_negate() if type(value) is Decimal else -value


def as_outgoings(values: list[Value], what: str, remarks: Remarks) -> list[Value]:
    """Some banks write debits with a minus and some without. The exceptions are reversals."""
    if min(values, default=0) >= 0:
        return list(map(negated, values))
    below, above = sum(value < 0 for value in values), sum(value > 0 for value in values)
    if above:
        usual, rare = ("negative", "positive") if below > above else ("positive", "negative")
        remarks.doubt(
            f"{what} has both signs; read {usual} amounts as money out, {rare} as refunds"
        )
    return values if below > above else list(map(negated, values))


def with_signs(
    values: list[Value], suffixes: list[str] | None, body: Body, hints: Hints, remarks: Remarks
) -> list[Value]:
    if hints.unsigned:
        return values
    if suffixes is not None and hints.sign is None:
        words = _Words(suffixes, set(suffixes), "the amounts' suffixes", "")
        return _Signer(values, words, body, remarks).by_suffix(hints.negative)
    if (found := find_sign_column(body.table, body.layout, hints)) is None:
        return values
    name = body.layout.name(found.column)
    cells = body.table.cells(body.rows, found.column)
    seen = {*cells, *body.table.cells(body.others, found.column)}
    signer = _Signer(
        values, _Words(cells, seen, f"column {name}", f"--sign {name} "), body, remarks
    )
    if hints.sign is not None or hints.negative:
        return signer.as_asked(hints.negative)
    return signer.if_sure(found)


class _Words:
    """A word for each amount, from a column or from suffixes."""

    def __init__(self, cells: list[str], seen: Set[str], name: str, flag: str) -> None:
        self.cells, self.name, self.flag = cells, name, flag
        self.key_of = {cell: sign_key(cell) for cell in sorted(seen)}
        self.keys = set(self.key_of.values())
        self.directions = directions(self.keys)
        self.unknown = self.keys - self.directions.keys() - {""}

    def meaning(self, sign: int) -> set[str]:
        return {key for key, meant in self.directions.items() if meant == sign}

    def spelt(self, keys: Set[str]) -> str:
        firsts = {key: cell for cell, key in reversed(self.key_of.items()) if key in keys}
        return listed(sorted(map(quoted, firsts.values())))

    def among(self, keys: Set[str]) -> list[bool]:
        cells = {cell for cell, key in self.key_of.items() if key in keys}
        return list(map(cells.__contains__, self.cells))


class _Signer:
    def __init__(self, values: list[Value], words: _Words, body: Body, remarks: Remarks) -> None:
        self.values, self.words, self.body, self.remarks = values, words, body, remarks
        self.out, self.into = words.meaning(-1), words.meaning(1)

    def as_asked(self, negative: Sequence[str]) -> list[Value]:
        words = self.words
        if negative:
            self.out = set(map(sign_key, negative))
            self._check_asked(negative)
        elif words.unknown or not words.directions:
            raise InputError(
                f"{words.name} has {words.spelt(words.unknown or words.keys)}; "
                "name the words that mean money out with --negative"
            )
        else:
            self._doubt_unmarked()
        return self._applied()

    def _check_asked(self, negative: Sequence[str]) -> None:
        words = self.words
        for word in negative:
            if (key := sign_key(word)) not in words.keys:
                found = words.spelt(words.keys)
                absent = f"--negative {quoted(word)} is not in {words.name}, which has {found}"
                if not (direction(key) or is_short_sign(key)):
                    raise InputError(absent)
                self.remarks.doubt(absent)

    def by_suffix(self, negative: Sequence[str]) -> list[Value]:
        """DR needs no CR beside it, but a lone letter may be a unit."""
        if negative:
            return self.as_asked(negative)
        is_clear = bool(self.out) and (bool(self.into) or all(map(direction, self.out)))
        return self._unasked(is_clear and not self.words.unknown)

    def if_sure(self, found: SignColumn) -> list[Value]:
        words = self.words
        is_sure = found.is_trusted and bool(self.out and self.into) and not words.unknown
        if not is_sure and words.unknown and not any(map(direction, words.directions)):
            return self.values  # letters among other letters
        return self._unasked(is_sure)

    def _unasked(self, is_sure: bool) -> list[Value]:
        words = self.words
        if self._is_signed():
            self._doubt_disagreement()
        elif is_sure:
            self.remarks.note(
                f"read {words.spelt(self.out)} in {words.name} as money out, and so as negative; "
                "--unsigned reads the amounts as they stand"
            )
            if self.into:
                self._doubt_unmarked()
            return self._applied()
        elif self.out or words.unknown or "" in words.keys:
            self.remarks.doubt(
                f"read the amounts as they stand, but saw {words.spelt(words.directions.keys())} "
                f"in {words.name}; if that is a sign, pass {words.flag}--negative with the word "
                "for money out"
            )
        return self.values

    def _positions(self, keys: Set[str]) -> list[int]:
        if keys.isdisjoint(self.words.keys):
            return []
        found = compress(range(len(self.values)), self.words.among(keys))
        return [position for position in found if position not in self.body.no_items]

    def _is_signed(self) -> bool:
        body = self.body
        if min(self.values) < 0:
            return any(v < 0 and at not in body.no_items for at, v in enumerate(self.values))
        cells = body.table.cells(body.others, body.layout.column)
        return any(("-" in cell or "(" in cell) and is_amount(cell) for cell in cells)

    def _doubt_disagreement(self) -> None:
        """A card statement has every sign the other way round, which is as good."""
        words = self.words
        sides = [
            {self.values[at] > 0 for at in self._positions(keys) if self.values[at]}
            for keys in (self.out, self.into)
        ]
        if self.out and self.into and not words.unknown and sides[0] & sides[1]:
            self.remarks.doubt(
                f"read the amounts with their own signs, which do not follow {words.name}; "
                f"{words.flag}--negative {words.spelt(self.out)} applies that too"
            )

    def _doubt_unmarked(self) -> None:
        if unmarked := [at for at in self._positions({""}) if self.values[at]]:
            rows = self.body.table.name_rows([self.body.rows[at] for at in unmarked])
            self.remarks.doubt(
                f"{rows}: no sign in {self.words.name}, so read as positive; "
                '--negative "" counts an empty cell as money out'
            )

    def _applied(self) -> list[Value]:
        is_out = self.words.among(self.out)
        what = f"money out in {self.words.name}"
        outgoings = iter(as_outgoings(list(compress(self.values, is_out)), what, self.remarks))
        return [
            next(outgoings) if out else value
            for value, out in zip(self.values, is_out, strict=True)
        ]
