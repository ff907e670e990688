"""A packing as people read it: neighbouring bins that look alike are counted together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from sumfit._checks.numbers import exact_number
from sumfit._results.packing import Bin, Packing


class Cut(NamedTuple):
    amount: Any
    label: str  # empty if the amounts have none
    copies: int


class Alike(NamedTuple):
    first: int  # the bins are numbered from 1, with all their copies
    copies: int
    sample: Bin
    cuts: list[Cut]  # the largest first

    @property
    def numbers(self) -> str:
        return bin_numbers(self.first, self.copies)

    def free(self, kerf: Any) -> Fraction:
        """In each of the bins."""
        capacity, total, lost = (
            Fraction(exact_number(each)) for each in (self.sample.capacity, self.sample.total, kerf)
        )
        return capacity - total - (self.pieces - 1) * lost

    @property
    def pieces(self) -> int:
        return sum(cut.copies for cut in self.cuts)


def bin_numbers(first: int, copies: int) -> str:
    """With a word between them, since a spreadsheet would take 1-3 for a date."""
    return str(first) if copies == 1 else f"{first} to {first + copies - 1}"


def cuts_of(amounts: Sequence[Any], labels: Sequence[Any] | None, counts: list[int]) -> list[Cut]:
    copies: Counter[tuple[Any, str]] = Counter()
    names = [""] * len(amounts) if labels is None else map(str, labels)
    for amount, name, count in zip(amounts, names, counts, strict=True):
        copies[amount, name] += count
    by_label = sorted(copies, key=lambda cut: cut[1])
    return [
        Cut(*cut, copies[cut]) for cut in sorted(by_label, key=lambda cut: cut[0], reverse=True)
    ]


def cut_list(packing: Packing, amounts: Sequence[Any]) -> Iterator[Alike]:
    """`amounts` are the values that were packed, by position."""
    has_labels = packing._table["labels"] is not None

    def look(each: Bin) -> tuple[Any, list[Cut]]:
        own = [amounts[position] for position in each.indices.tolist()]
        return each.capacity, cuts_of(
            own, each.labels if has_labels else None, each.counts.tolist()
        )

    first = 1
    for (_, cuts), group in groupby(packing.bins, look):
        bins = list(group)
        copies = sum(each.copies for each in bins)
        yield Alike(first, copies, bins[0], cuts)
        first += copies
