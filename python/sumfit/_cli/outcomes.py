"""Each kind of answer in its three forms: lines for people, JSON fields, and a column of marks."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import compress, count
from typing import Any, Protocol

from sumfit._checks.numbers import Amount
from sumfit._cli import sentences
from sumfit._cli.listing import Listing
from sumfit._cli.sentences import Question, counted
from sumfit._cli.terminal import printable
from sumfit._integers.arrays import Indices, Integers
from sumfit._results.matches import Matches
from sumfit._results.partition import Partition
from sumfit._results.selection import Selection
from sumfit._tables import Items
from sumfit._tables.figures.notation import figure
from sumfit._tables.writing.exact_json import to_json

Marks = tuple[str, list[int | str]]  # the new column's name, and a cell for each amount


class Outcome(Protocol):
    def lines(self) -> Iterator[str]: ...
    def fields(self) -> dict[str, Any]: ...
    def marks(self) -> Marks: ...


def marks_of(holders: Iterable[tuple[str, Indices, Integers]], rows: int) -> list[int | str]:
    """Each holder is a name, its positions and their copies. Names are joined by "&", since a
    spreadsheet may take "1,2" for a number or a date.
    """
    found = defaultdict(list)
    for name, positions, counts in holders:
        for position, held in zip(positions.tolist(), counts.tolist(), strict=True):
            copies = f" (x{to_json(held)})" if held > 1 else ""  # str() has a digit limit
            found[position].append(name + copies)
    cells = (" & ".join(found.get(at, ())) for at in range(rows))
    return [int(cell) if cell.isdigit() else cell for cell in cells]


def _labels(items: Items, positions: list[int]) -> list[int] | list[str]:
    return positions if items.layout.label is None else [items.labels[at] for at in positions]


def _pick_fields(items: Items, pick: Selection) -> dict[str, Any]:
    fields = pick.to_dict()
    return fields | {"labels": _labels(items, fields["indices"])}


@dataclass(frozen=True)
class Picked:
    items: Items
    pick: Selection
    target: Amount
    side: str
    max_items: int | None

    def lines(self) -> Iterator[str]:
        yield from Listing(self.items).lines(self.pick.indices, self.pick.total, self.pick.counts)
        among = "" if self.max_items is None else f"With at most {counted(self.max_items, 'row')}: "
        yield among + sentences.on_pick(self.pick, self.target, self.side, self.items.style.show)
        if sentences.denies_a_match(self.pick, self.target, self.side):
            yield from sentences.on_doubts(self.items.doubts)

    def fields(self) -> dict[str, Any]:
        return _pick_fields(self.items, self.pick)

    def marks(self) -> Marks:
        copies: list[int | str] = [0] * len(self.items.values)
        for position, taken in zip(self.pick.indices, self.pick.counts.tolist(), strict=True):
            copies[position] = taken
        return "chosen", copies


@dataclass(frozen=True)
class Divided:
    items: Items
    split: Partition
    rival: str  # what the bound is about, such as "split into equal sizes"
    part: int | None  # whose labels alone are wanted

    def lines(self) -> Iterator[str]:
        split = self.split
        if self.part is not None:
            yield from (printable(str(label)) for label in split.labels[self.part - 1])
            return
        listing = Listing(self.items)
        for number, part in enumerate(split.parts):
            share = "" if split.shares is None else f", share {figure(split.shares[number])}"
            yield f"Part {number + 1}{share}: {counted(len(part), 'row')}"
            yield from listing.lines(part, split.totals[number], split.counts[number])
        yield sentences.on_split(split, self.rival, self.items.style.show)

    def fields(self) -> dict[str, Any]:
        return self.split.to_dict()

    def marks(self) -> Marks:
        holders = zip(map(str, count(1)), self.split.parts, self.split.counts, strict=False)
        return "part", marks_of(holders, len(self.items.values))

    def draw(self) -> Any:
        draw_partition = import_module("sumfit.plot").draw_partition
        return draw_partition(self.split, self.items.values, show=self.items.style.show)


@dataclass(frozen=True)
class Matched:
    items: Items
    matches: Matches
    question: Question
    nearest: Amount | None = None

    def lines(self) -> Iterator[str]:
        listing = Listing(self.items)
        for number, match in enumerate(self.matches, 1):
            if len(self.matches) > 1:
                yield f"Match {number}"
            yield from listing.lines(match.indices, match.total, match.counts)
        yield sentences.on_matches(self.matches, self.question, self.nearest, self.items.style.show)
        if self.matches.complete and not self.matches:
            yield from sentences.on_doubts(self.items.doubts)
        if self.matches.complete and self._has_stand_ins():
            yield "Rows with equal amounts can stand in for each other; such swaps are not counted."

    def _has_stand_ins(self) -> bool:
        values = self.items.values
        counts = self.items.counts
        rows = Counter(values if counts is None else compress(values, counts))
        if rows.total() == len(rows):
            return False
        picks = (Counter(values[at] for at in match.indices.tolist()) for match in self.matches)
        return any(rows[value] > used for pick in picks for value, used in pick.items())

    def fields(self) -> dict[str, Any]:
        matches = [_pick_fields(self.items, match) for match in self.matches]
        return {"matches": matches, "complete": self.matches.complete}

    def marks(self) -> Marks:
        holders = ((str(n), each.indices, each.counts) for n, each in enumerate(self.matches, 1))
        return "match", marks_of(holders, len(self.items.values))
