"""The answer of `pack`, in the three forms of every outcome and as a picture."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any

from sumfit._cli import sentences
from sumfit._cli.listing import WIDEST_PADDING, and_more, most_rows
from sumfit._cli.outcomes import Marks, marks_of
from sumfit._cli.sentences import counted
from sumfit._cli.terminal import printable
from sumfit._results.cut_list import Alike, bin_numbers, cut_list
from sumfit._results.packing import Packing
from sumfit._tables import Items
from sumfit._tables.figures.notation import Value, exact, figure


@dataclass(frozen=True)
class CutList:
    items: Items
    packing: Packing
    kerf: Value
    show_cost: sentences.Show | None  # None where the cost is the number of bins

    def lines(self) -> Iterator[str]:
        show, most = self.items.style.show, most_rows()
        sizes: Counter[Any] = Counter()
        all_free, hidden = Fraction(0), 0
        for number, alike in enumerate(cut_list(self.packing, self.items.values)):
            capacity, total = alike.sample.capacity, alike.sample.total
            free = alike.free(self.kerf)
            sizes[capacity] += alike.copies
            all_free += free * alike.copies
            if most is not None and number >= most:
                hidden += alike.copies
                continue
            name = (
                f"Bin {alike.first}"
                if alike.copies == 1
                else f"Bins {alike.numbers} ({alike.copies:,} alike)"
            )
            yield f"{name}: {show(total)} of {show(capacity)}, {show(exact(free))} free"
            yield from self._cuts(alike, most)
            yield ""
        if hidden:
            yield and_more(counted(hidden, "more bin"))
        yield sentences.on_packing(self.packing, sizes, exact(all_free), show, self.show_cost)
        yield from sentences.on_doubts(self.items.doubts)

    def _cuts(self, alike: Alike, most: int | None) -> Iterator[str]:
        cuts = alike.cuts[:most]
        copies = _aligned([figure(cut.copies) for cut in cuts])
        amounts = _aligned([self.items.style.show(cut.amount) for cut in cuts])
        for count, amount, cut in zip(copies, amounts, cuts, strict=True):
            yield f"  {count} x {amount}  {printable(cut.label)}".rstrip()
        if hidden := len(alike.cuts) - len(cuts):
            yield "  " + and_more(f"{hidden:,} more")

    def fields(self) -> dict[str, Any]:
        return self.packing.to_dict()

    def marks(self) -> Marks:
        holders, first = [], 1
        for each in self.packing.bins:
            holders.append((bin_numbers(first, each.copies), each.indices, each.counts))
            first += each.copies
        return "bin", marks_of(holders, len(self.items.values))

    def draw(self) -> Any:
        return import_module("sumfit.plot").draw_packing(
            self.packing, self.items.values, kerf=self.kerf, show=self.items.style.show
        )


def _aligned(cells: list[str]) -> list[str]:
    width = min(max(map(len, cells)), WIDEST_PADDING)
    return [cell.rjust(width) for cell in cells]
