"""Words and letters that stand for money out or money in."""

import re
from collections.abc import Set
from functools import cache, lru_cache

from sumfit._tables.figures.notation import is_amount, plain
from sumfit._tables.words import phrases, spellings, words_of

_LETTERS = r"[^\W\d_]{1,12}"
_SUFFIXED = re.compile(
    rf"(?P<amount>.*?[^a-zA-Z ]|.* [A-Z]{{3}}(?= )) *\(?(?P<word>{_LETTERS})\.?\)?"
)
_PREFIXED = re.compile(rf"(?P<word>{_LETTERS})\.? +(?P<amount>.*[.,][0-9]{{2}})")
_CENTS = re.compile(r"[.,][0-9]{2}(?![0-9])")
_LONGEST = 60


@lru_cache(maxsize=1024)
def sign_key(cell: str) -> str:
    """The same for "Débit", "DEBIT" and "debit."; empty for an empty cell."""
    has_digit = any(map(str.isdigit, cell))
    return (not has_digit and " ".join(words_of(cell))) or plain(cell).casefold()


@cache
def short_signs() -> list[tuple[str, str]]:
    pairs = (entry.partition("/") for entry in spellings("short_signs"))
    return [(sign_key(out), sign_key(into)) for out, _, into in pairs]


def direction(key: str) -> int:
    """-1 or 1 for a word that means money out or in by itself, else 0."""
    words = tuple(key.split())
    return (words in phrases("in")) - (words in phrases("out"))


def is_short_sign(key: str) -> bool:
    return any(key in pair for pair in short_signs())


def directions(keys: Set[str]) -> dict[str, int]:
    """For the words of one column. Short signs count as a pair, or as the column's only word."""
    known = {key: direction(key) for key in keys if direction(key)}
    rest = keys - known.keys() - {""}
    for out, into in short_signs():
        if rest and rest <= {out, into}:
            return known | {key: -1 if key == out else 1 for key in rest}
    return known


def has_cents(text: str) -> bool:
    return _CENTS.search(text) is not None


def split_sign(cell: str, also: Set[str] = frozenset()) -> tuple[str, str]:
    """8.50 DR as its amount and its word. A letter counts after cents alone, since 12C is a seat.

    `also` has the keys of further words.
    """
    text = plain(cell) if len(cell) <= _LONGEST else ""
    for pattern in _SUFFIXED, _PREFIXED:
        if (found := pattern.fullmatch(text)) and is_amount(amount := found["amount"]):
            key = sign_key(word := found["word"])
            is_letter = word.isupper() and len(word) == 1 and is_short_sign(key)
            if key in also or direction(key) or (is_letter and has_cents(amount)):
                return amount, word
    return cell, ""
