"""Tells from its words whether a row may be a total, a balance or a footer."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from sumfit._tables.figures.notation import is_currency
from sumfit._tables.figures.sign_words import direction, is_short_sign
from sumfit._tables.table import Row
from sumfit._tables.words import Phrase, phrases, split_words, unpadded, words_of


class Kind(Enum):
    TOTAL = auto()
    BALANCE = auto()
    MAYBE_BALANCE = auto()
    STATISTIC = auto()
    COUNT = auto()


class Caption(NamedTuple):
    """What one cell says."""

    kind: Kind
    is_exact: bool  # it says nothing else
    is_specific: bool  # no item is called so: "Opening balance" or "Subtotal", but not "Total"


_ANYWHERE = ("carried", "total", "total_name", "balance", "maybe")  # of the table
# Where a phrase has several roles, the first counts.
_ROLES = (*_ANYWHERE, "statistic", "count", "qualifier", "filler", "out", "in")
_LONGEST_PHRASE = 4
_BLOCK_ROWS = 4096
_ONLY_LETTERS = bytes(code if code > 127 or chr(code).isalpha() else 32 for code in range(256))
_LONGEST_CAPTION = 200
_NO_DIGITS = bytes.maketrans(b"123456789", b"0" * 9)
_SLASHED = (b"b/f", b"c/f")


@cache
def _role_of() -> dict[Phrase, str]:
    return {phrase: role for role in reversed(_ROLES) for phrase in phrases(role)}


def _roles(words: Phrase) -> Iterator[str]:
    """The role of each longest phrase, and "" for each unknown word."""
    known, start = _role_of(), 0
    while start < len(words):
        sizes = range(min(_LONGEST_PHRASE, len(words) - start), 1, -1)
        size = next((size for size in sizes if words[start : start + size] in known), 1)
        word = words[start]
        is_noise = is_currency(word) or is_short_sign(word)
        yield known.get(words[start : start + size], "filler" if is_noise else "")
        start += size


def _caption(words: Phrase) -> Caption | None:
    roles = list(_roles(words))
    found, is_exact = set(roles), "" not in roles
    if not found.isdisjoint(("carried", "balance")):
        return Caption(Kind.BALANCE, is_exact, not found.isdisjoint(("carried", "qualifier")))
    if "total" in found:
        return Caption(Kind.TOTAL, is_exact, True)
    if "total_name" in found and (is_exact or "total_name" in (roles[0], roles[-1])):
        return Caption(Kind.TOTAL, is_exact, is_exact and len(roles) > 1)
    for role, kind in (
        ("statistic", Kind.STATISTIC),
        ("count", Kind.COUNT),
        ("maybe", Kind.MAYBE_BALANCE),
    ):
        if role in found and is_exact:
            return Caption(kind, True, kind is Kind.STATISTIC and len(words) > 1)
    return None


def caption_of(cell: str) -> Caption | None:
    return _caption_of_letters(
        cell[:_LONGEST_CAPTION].encode(errors="replace").translate(_NO_DIGITS)
    )


@lru_cache(maxsize=2**14)
def _caption_of_letters(letters: bytes) -> Caption | None:
    """Without their digits, the cells of a long file are much the same."""
    words = words_of(letters.decode())
    is_spaced_out = len(words) > 3 and max(map(len, words)) == 1
    return _caption(("".join(words),) if is_spaced_out else words)


def is_total_label(cell: str) -> bool:
    """Whether it names a total or a balance, and nothing else."""
    caption = caption_of(cell)
    return caption is not None and caption.is_exact and caption.kind in (Kind.TOTAL, Kind.BALANCE)


def is_mute(cell: str) -> bool:
    """Dates, numbers, currencies and signs do not say what a row is."""
    words = words_of(cell)
    return all(_roles(words)) or bool(direction(" ".join(words)))


def opens_footer(cell: str) -> bool:
    words = words_of(cell)
    is_count = (caption := caption_of(cell)) and caption.kind in (Kind.COUNT, Kind.STATISTIC)
    return bool(is_count) or any(words[:size] in phrases("footer") for size in (1, 2, 3))


@cache
def _telling_words() -> frozenset[str]:
    """One of these is in every caption that may stand among the items."""
    return frozenset(max(phrase, key=len) for phrase in phrases(*_ANYWHERE))


def rows_worth_a_look(rows: Sequence[Row]) -> Iterator[int]:
    """Most rows are passed over on a glance at the distinct words of a whole block."""
    for start in range(0, len(rows), _BLOCK_ROWS):
        block = rows[start : start + _BLOCK_ROWS]
        text = _lowered(",".join(chain.from_iterable(block)))
        if hits := _telling_tokens(text):
            search = re.compile(b"|".join(map(re.escape, hits))).search
            lines = map(_lowered, map(",".join, block))
            yield from (position for position, line in enumerate(lines, start) if search(line))


def _lowered(text: str) -> bytes:
    return unpadded(text).encode(errors="replace").lower()


def _telling_tokens(text: bytes) -> list[bytes]:
    telling = _telling_words()
    tokens = b",".join(set(text.translate(_ONLY_LETTERS).split())).decode()
    hits = [slashed for slashed in _SLASHED if slashed in text]
    if tokens.isascii():
        return hits + [word.encode() for word in telling.intersection(tokens.split(","))]
    if telling.isdisjoint(split_words(tokens)):
        return hits
    return hits + [
        each.encode() for each in tokens.split(",") if telling.intersection(split_words(each))
    ]
