"""The library's errors name positions and keywords, where the user knows rows and flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from sumfit._checks.errors import InputError, ResourceError
from sumfit._tables import Items

_AS_FLAGS = (
    (r"\beps=None", "no --eps"),
    (r"\bNone, 0, or", "0, or"),
    (r"\b(overshoot|equal_sizes|repeat)=True", r"--\1"),
    (r"\b(method|side)=['\"]([\w-]+)['\"]", r"--\1 \2"),
    (r"^(capacity|cost)s?\[[0-9]+\]", r"one --\1"),
    (r"^costs\b", "--cost"),
    (r"\bbut capacity has", "but --capacity has"),
    (r"\bset eps=0\b", "set --eps 0"),
    (
        r"^(eps|method|tolerance|parts|capacity|stock|kerf)\b|(?<!-)\b(\w+_limit|m.._items|equal_sizes)\b",
        r"--\1\2",
    ),
    (r"(--[a-z]+)_", r"\1-"),
)


@contextmanager
def naming_flags(items: Items) -> Iterator[None]:
    try:
        yield
    except (InputError, ResourceError) as error:
        raise type(error)(in_terms_of_flags(str(error), items)) from None


def in_terms_of_flags(message: str, items: Items) -> str:
    message = re.sub(
        r"values\[(?:([0-9]+)\]|.*\] \(position ([0-9]+)\))",
        lambda at: f"the amount in row {items.row_number(int(at[1] or at[2]))}",
        message,
    )
    for keyword, flag in _AS_FLAGS:
        message = re.sub(keyword, flag, message)
    return message
