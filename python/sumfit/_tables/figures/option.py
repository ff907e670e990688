"""Reads an amount on the command line, in the terms of the file's column."""

import re
from decimal import localcontext
from fractions import Fraction

from sumfit._checks.errors import InputError
from sumfit._tables.figures.measures import MEASURES, Measure, Term
from sumfit._tables.figures.measures.lengths import FRACTION, MIXED, ODD_FRACTION
from sumfit._tables.figures.notation import (
    EXACTLY,
    Value,
    exact,
    figure,
    form_of,
    is_currency,
    plain,
    shape,
)
from sumfit._tables.figures.plain_numbers import TOO_LONG, unambiguous
from sumfit._tables.figures.sign_words import direction, sign_key, split_sign
from sumfit._tables.figures.style import Style
from sumfit._tables.table import Note, quoted

_MARK_NAMES = {".": "a decimal point", ",": "a decimal comma"}
# "(s)", "seconds" or "size_mb", but not the "in" of "Paid in".
_UNIT_IN_HEADING = re.compile(r"(?<=[(\[])[^\W\d_]+(?=[)\]])|(?!in\b)(?<![^\W_])[^\W\d_]{2,}")


def read_option(flag: str, typed: str, style: Style, given_mark: str | None, note: Note) -> Value:
    """It may use either decimal mark, whatever the file does, and any unit of the same measure."""
    with localcontext(EXACTLY):
        return _Option(f"{flag} {quoted(typed)}", style, given_mark, note).read(plain(typed))


class _Option:
    def __init__(self, what: str, style: Style, given_mark: str | None, note: Note) -> None:
        self.what, self.style, self.given_mark, self.note = what, style, given_mark, note

    def read(self, text: str) -> Value:
        amount, word = split_sign(text)
        if sign := direction(sign_key(word)):
            value = self.read(amount)
            return -value if sign < 0 < value else value
        if self.style.measure is not None:
            return self._measured(text, self.style.measure)
        form, unit = form_of(shape(text)), self.style.unit
        if form and form.unit.casefold() in ("", unit.casefold()):
            return self._number(text)
        if form and not unit and is_currency(form.unit):
            return self._number(text)
        if (converted := self._in_unit_of_column(text)) is not None:
            return converted
        terms = (measure.term(text) for measure in MEASURES)
        if not form and not any(terms):
            raise InputError(f"{self.what} is not a number")
        given = f"is in {form.unit}" if form else "has a unit"
        found = f"are in {unit}" if unit else "name no unit"
        raise InputError(f"{self.what} {given}, but the file's amounts {found}")

    def _measured(self, text: str, measure: Measure) -> Value:
        if (term := measure.term(text)) is None:
            raise InputError(
                f"{self.what} cannot be converted to {measure.base}, as the file's amounts are"
            )
        value = self._value(term)
        if value and not term.spelling and self.style.show(value) != figure(value):
            self.note(f"read {self.what} as {measure.base}: {self.style.show(value)}")
        elif term.spelling not in self.style.spellings and (
            remark := measure.remark({term.spelling})
        ):
            self.note(f"{self.what}: {remark}")
        return value

    def _in_unit_of_column(self, text: str) -> Value | None:
        """4.7GB beside a column in MB, or 5m under the heading "seconds"."""
        unit = self.style.unit
        units = [unit] if unit else _UNIT_IN_HEADING.findall(self.style.heading)
        for measure in MEASURES:
            if (term := measure.term(text)) is None:
                continue
            if term.spelling in (MIXED, FRACTION, ODD_FRACTION):
                return term.value
            for name in units:
                if factor := measure.factor(name):
                    value = exact(Fraction(self._value(term)) / Fraction(factor))
                    self.note(f"read {self.what} as {figure(value)} {name}")
                    return value
        return None

    def _value(self, term: Term) -> Value:
        if not term.number:
            return term.value
        return exact(Fraction(self._number(term.number)) * Fraction(term.value))

    def _number(self, text: str) -> Value:
        form, style, what = form_of(shape(text)), self.style, self.what
        assert form is not None
        mark = next(iter(form.groups))
        if form.ambiguous:
            if self.given_mark is None and style.mark == "," and "." in text:
                raise InputError(
                    f"{what} is ambiguous beside a file with decimal commas: write "
                    f"{unambiguous(form, text, ',')} or {unambiguous(form, text, '.')}"
                )
            mark = self.given_mark or style.mark or "."
            if mark != "." or style.mark is None:
                self.note(
                    f"read {what} as {unambiguous(form, text, mark)}, with {_MARK_NAMES[mark]}"
                )
        try:
            return form.value(text, mark)
        except OverflowError:
            raise InputError(f"{what} {TOO_LONG}") from None
