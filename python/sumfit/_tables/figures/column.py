"""Reads one column's cells: as plain numbers if they are, else as signed or measured amounts."""

import re
from collections.abc import Sequence, Set
from dataclasses import replace
from decimal import localcontext
from fractions import Fraction
from typing import Any, NamedTuple

from sumfit._tables.figures.lookalikes import is_figure, untyped
from sumfit._tables.figures.measures import MEASURES, Durations, Measure, Term
from sumfit._tables.figures.notation import EXACTLY, Value, plain, plain_and_shaped
from sumfit._tables.figures.plain_numbers import NotPlain, Source, different_units, read_numbers
from sumfit._tables.figures.sign_words import split_sign
from sumfit._tables.figures.style import Style
from sumfit._tables.table import quoted
from sumfit._tables.words import mentions

_SAMPLE_CELLS = 200
_MARK = re.compile(r"[0-9]([.,])[0-9]")


class Column(NamedTuple):
    values: list[Value]
    style: Style
    suffixes: list[str] | None = None  # each cell's CR, DR or the like, which `values` ignore


def read_column(
    cells: Sequence[str], heading: str, source: Source, signs: Set[str] = frozenset()
) -> Column:
    """`signs` are the keys of words that the user has called signs."""
    column = _read(cells, heading, source, signs)
    return column._replace(style=replace(column.style, heading=heading))


def _read(cells: Sequence[str], heading: str, source: Source, signs: Set[str]) -> Column:
    if not split_sign(cells[0], signs)[1]:  # 12,40 S would pass for seconds
        try:
            return Column(*read_numbers(cells, source))
        except NotPlain:
            pass
    cells = [untyped(cell) if "'" in cell or "=" in cell else cell for cell in cells]
    cells, suffixes = _without_signs(cells, signs)
    try:
        return Column(*read_numbers(cells, source), suffixes)
    except NotPlain as fault:
        with localcontext(EXACTLY):
            return Column(*_read_measured(cells, heading, source, fault), suffixes)


def _without_signs(cells: list[str], signs: Set[str]) -> tuple[list[str], list[str] | None]:
    """Cells of one shape are cut at the same places."""
    texts, shapes = plain_and_shaped(cells)
    cuts: dict[str, tuple[slice | None, str]] = {}
    for shaped in set(shapes):
        amount, word = split_sign(shaped, signs)
        start = shaped.find(amount)
        cuts[shaped] = slice(start, start + len(amount)) if word else None, word
    if not any(word for _, word in cuts.values()):
        return cells, None
    found = list(map(cuts.__getitem__, shapes))
    amounts = [
        text[cut] if cut else cell for cell, text, (cut, _) in zip(cells, texts, found, strict=True)
    ]
    return amounts, [word for _, word in found]


def _read_measured(
    cells: Sequence[str], heading: str, source: Source, fault: NotPlain
) -> tuple[list[Value], Style]:
    backwards = range(len(cells) - 1, -1, -1)
    firsts = dict(zip(reversed(cells), backwards, strict=True))
    positions = sorted(firsts.values())
    texts = [plain(cells[position]) for position in positions]

    def example(index: int) -> str:
        return f"{quoted(texts[index])} in {source.place(positions[index])}"

    measure = _likeliest_measure(texts[:_SAMPLE_CELLS] + texts[-_SAMPLE_CELLS:], texts, heading)
    if measure is None:
        raise fault
    found = list(map(measure.term, texts))
    marked = next(index for index, term in enumerate(found) if term and term.spelling)
    if None in found:
        odd = found.index(None)
        if is_figure(texts[odd]):
            raise different_units(example(marked), example(odd))
        raise NotPlain(f"{source.place(positions[odd])}: {quoted(texts[odd])} is not a number")
    terms = [term for term in found if term]
    spellings = frozenset(term.spelling for term in terms)
    if not measure.is_plausible(spellings):
        raise fault

    numbers, mark = _numbers_of(terms, texts, positions, source)
    for index, term in enumerate(terms):
        if not term.spelling and not measure.takes_bare(numbers[index], spellings):
            raise different_units(example(marked), example(index))
    has_words = all(term.number and term.spelling.isalpha() for term in terms)
    if has_words and len({term.value for term in terms}) == 1:  # "1 minute" beside "5 minutes"
        values, style = numbers, Style(mark, terms[0].spelling)
    else:
        values = _of_one_type([n * term.value for n, term in zip(numbers, terms, strict=True)])
        style = Style(mark, "", measure, spellings)
        if remark := measure.remark(spellings):
            source.note(remark)
    by_cell = dict(zip((cells[position] for position in positions), values, strict=True))
    return list(map(by_cell.__getitem__, cells)), style


def _likeliest_measure(sample: list[str], texts: list[str], heading: str) -> Measure | None:
    """The one that reads most of the sample; where the sample is all bare, of the column."""
    measures = (Durations(hours_first=mentions(heading, "hours")), *MEASURES[1:])
    for some in sample, texts:
        counts = [
            sum(bool(term and term.spelling) for term in map(measure.term, some))
            for measure in measures
        ]
        if max(counts):
            return measures[counts.index(max(counts))]
    return None


def _numbers_of(
    terms: list[Term], texts: list[str], positions: list[int], source: Source
) -> tuple[list[Any], str | None]:
    """Each term's number, 1 for a compound, and the decimal mark. 2m3.5s shows that too."""
    simple = [index for index, term in enumerate(terms) if term.number]
    numbers: list[Value] = [1] * len(terms)
    if not simple:
        return numbers, None
    compounds = (
        _MARK.search(text) for text, term in zip(texts, terms, strict=True) if not term.number
    )
    mark = source.mark or next((found[1] for found in compounds if found), None)
    own = replace(source, mark=mark, place=lambda at: source.place(positions[simple[at]]))
    values, style = read_numbers([terms[index].number for index in simple], own)
    for index, value in zip(simple, values, strict=True):
        numbers[index] = value
    return numbers, style.mark


def _of_one_type(values: list[Value]) -> list[Value]:
    """Decimals and Fractions cannot be added to each other. 1.5G is a whole number of bytes."""
    if Fraction in map(type, values):
        return [Fraction(value) for value in values]
    return [whole if (whole := int(value)) == value else value for value in values]
