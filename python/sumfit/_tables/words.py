"""Looks words up in words.toml, whatever their case, accents and punctuation."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from unicodedata import normalize

Phrase = tuple[str, ...]

_UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"  # Thai, kana, Han, Hangul
_HAS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_PADDING = re.compile(f" (?<=[{_UNSPACED}] ) *(?=[{_UNSPACED}])")
_ACCENT = re.compile("[\u0300-\u036f\u064b-\u0655]")
# Indic and Thai vowel signs are no letters to the re module. "b/f" is one word.
_WORD = re.compile(r"\b[bc]/(?:fwd|f|d)\b|(?:[^\W\d_]|[\u0900-\u0963\u0e31-\u0e4e])+")
_LONGEST_CELL = 200  # no label is longer


@cache
def _languages() -> list[dict[str, str]]:
    return list(
        tomllib.loads(files(__package__).joinpath("words.toml").read_text("utf-8")).values()
    )


def spellings(*roles: str) -> list[str]:
    """The entries of these roles in every language, as they are written."""
    lists = (language[role] for language in _languages() for role in roles if role in language)
    return [entry.strip() for entries in lists for entry in entries.split(",")]


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    bare = _ACCENT.sub("", normalize("NFKD", text).casefold())
    return normalize("NFC", bare).replace("\u0131", "i")


@cache
def _unspaced_words() -> re.Pattern[str]:
    roles = {role for language in _languages() for role in language} - {"short_signs", "symbol"}
    known = {unaccented(entry) for entry in spellings(*roles) if _HAS_UNSPACED.search(entry)}
    return re.compile("|".join(sorted(known, key=lambda word: (-len(word), word))))


def unpadded(text: str) -> str:
    """Short Chinese and Korean labels are spaced out to fill their cells."""
    return text if text.isascii() else _PADDING.sub("", text)


def split_words(text: str) -> list[str]:
    """Where a script has no spaces, known words are cut out of the rest."""
    text = unaccented(text)
    if not text.isascii() and _HAS_UNSPACED.search(text):
        text = _unspaced_words().sub(r" \g<0> ", unpadded(text))
    return _WORD.findall(text)


@lru_cache(maxsize=2**14)
def words_of(cell: str) -> Phrase:
    return tuple(split_words(cell[:_LONGEST_CELL]))


@cache
def phrases(*roles: str) -> frozenset[Phrase]:
    """Unspaced entries are words themselves, so they need no cutting."""
    return frozenset(tuple(_WORD.findall(unaccented(entry))) for entry in spellings(*roles))


def says(cell: str, *roles: str) -> bool:
    """Whether the cell is one such phrase and no more."""
    return words_of(cell) in phrases(*roles)


def mentions(cell: str, *roles: str) -> bool:
    words, known = words_of(cell), phrases(*roles)
    return any(part in known for part in _stretches(words))


def _stretches(words: Phrase) -> Iterable[Phrase]:
    return (words[start : start + size] for size in (1, 2, 3) for start in range(len(words)))


def names_amounts(name: str) -> bool:
    singular = re.sub(r"(?<=[A-Za-z])[sS]\b", "", name[:200])
    return mentions(name, "money", "magnitude") or mentions(singular, "money", "magnitude")
