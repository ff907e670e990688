"""Reads plain numbers under one decimal mark and one unit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, repeat

from sumfit._checks.errors import InputError
from sumfit._checks.maxima import MAX_DIGITS
from sumfit._tables.figures.notation import (
    BLOCK_CELLS,
    Form,
    Value,
    form_of,
    is_currency,
    plain_and_shaped,
)
from sumfit._tables.figures.style import Style
from sumfit._tables.table import Note, Number, quoted

Place = Callable[[int], str]

TOO_LONG = f"passes the limit of {MAX_DIGITS:,} digits on either side of the decimal mark"
_POINT_CURRENCIES = ("$", "£", "¥", "₹")


class NotPlain(InputError):
    """The cells are not numbers in one unit, though they may be amounts of another kind."""


@dataclass(frozen=True)
class Source:
    """What is known about some cells before they are read."""

    place: Place  # names a position for a message
    mark: str | None  # the user's --decimal
    point_is_likely: bool
    note: Note


def read_numbers(cells: Sequence[str], source: Source) -> tuple[list[Value], Style]:
    place = source.place
    texts, shapes = plain_and_shaped(cells)

    def example(position: int) -> str:
        return f"{quoted(cells[position])} in {place(position)}"

    forms: dict[int, Form] = {}
    for position in _first_of_each(shapes, range(len(cells))):
        if (form := form_of(shapes[position])) is None:
            raise NotPlain(f"{place(position)}: {quoted(cells[position])} is not a number")
        forms[position] = form
    unit = _common_unit(forms, example)
    by_shape = {shapes[position]: form for position, form in forms.items()}

    has_stored = Number in set(map(type, cells))
    if has_stored:  # such cells say nothing of how the others are written
        written = [position for position, cell in enumerate(cells) if type(cell) is not Number]
        forms = {at: by_shape[shapes[at]] for at in _first_of_each(shapes, written)}
    mark = _common_mark(forms, source.mark, example)
    doubtful = next((position for position, form in forms.items() if form.ambiguous), None)
    if mark is None and doubtful is not None:
        text = texts[doubtful]
        is_likely = source.point_is_likely or ("," in text and unit.endswith(_POINT_CURRENCIES))
        _assume_point(forms[doubtful], text, example(doubtful), is_likely, source.note)
        mark = "."

    is_one_mark = mark != "," or not has_stored
    if is_one_mark and (quick := _at_once(texts, by_shape, mark or ".")) is not None:
        return quick, Style(mark, unit)
    marks = ("." if type(cell) is Number else "," for cell in cells) if mark == "," else repeat(".")
    values: list[Value] = []
    try:
        values.extend(map(Form.value, map(by_shape.__getitem__, shapes), texts, marks))
    except OverflowError:
        raise InputError(f"{example(len(values))} {TOO_LONG}") from None
    return values, Style(mark, unit)


def _at_once(texts: list[str], forms: dict[str, Form], mark: str) -> list[Value] | None:
    """Deletes all but digits, sign and mark from the whole column, if that suits every shape."""
    table = bytes.maketrans(b"(,", b"-.")
    others = bytes(set(range(256)) - set(f"0123456789-(\n{mark}".encode()))

    def bare(text: str) -> str:
        return text.encode(errors="replace").translate(table, others).decode()

    if any(form.may_be_huge or bare(each) != form.body(each, mark) for each, form in forms.items()):
        return None
    blocks = (texts[start : start + BLOCK_CELLS] for start in range(0, len(texts), BLOCK_CELLS))
    numbers = chain.from_iterable(bare("\n".join(block)).split("\n") for block in blocks)
    return [Decimal(number) if "." in number else int(number) for number in numbers]


def _first_of_each(shapes: list[str], positions: Sequence[int]) -> list[int]:
    backwards = positions[::-1]
    return sorted(dict(zip(map(shapes.__getitem__, backwards), backwards, strict=True)).values())


def _assume_point(form: Form, text: str, what: str, is_likely: bool, note: Note) -> None:
    by_point, by_comma = unambiguous(form, text, "."), unambiguous(form, text, ",")
    if not is_likely:
        raise InputError(
            f"{what} is ambiguous: pass --decimal . if it means {by_point}, "
            f"or --decimal , if it means {by_comma}"
        )
    note(f"read {what} as {by_point}; --decimal , would make it {by_comma}")


def unambiguous(form: Form, text: str, mark: str) -> str:
    """An ambiguous amount in a way that is not."""
    spelled = str(form.value(text, mark))
    if "." not in spelled:
        return spelled
    return spelled.rstrip("0").rstrip(".") if spelled.endswith("0") else spelled + "0"


def _common_unit(samples: dict[int, Form], example: Place) -> str:
    """A currency may be left off some rows. A unit may not: 900 beside 4.7 GB is anyone's guess."""
    firsts: dict[str, int] = {}
    for position, form in samples.items():
        firsts.setdefault(form.unit.casefold(), position)
    if any(is_currency(samples[position].unit) for position in firsts.values()):
        firsts.pop("", None)
    first, *others = firsts.values()
    if others:
        raise different_units(example(first), example(others[0]))
    return samples[first].unit


def different_units(one: str, other: str) -> NotPlain:
    return NotPlain(f"{one} and {other} are in different units; convert them to one")


def _common_mark(samples: dict[int, Form], given: str | None, example: Place) -> str | None:
    shown: dict[str, int] = {}
    for position, form in samples.items():
        if len(form.groups) == 1:
            shown.setdefault(next(iter(form.groups)), position)
    if given is not None:
        if misfits := [position for mark, position in shown.items() if mark != given]:
            raise InputError(f"{example(misfits[0])} is not a number under --decimal {given}")
        return given
    if len(shown) == 2:
        raise InputError(
            f"{example(shown['.'])} needs a decimal point, but {example(shown[','])} needs a "
            "decimal comma; write all amounts one way"
        )
    return next(iter(shown), None)
