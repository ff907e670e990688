"""Draws bins and parts as bars, with a labelled block for each piece and the waste hatched."""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes

from sumfit._results.cut_list import Cut

Show = Callable[[Any], str]

_FONT_SIZE = 8
_LETTER_POINTS = 0.62 * _FONT_SIZE  # the width of a digit in matplotlib's own font
_AXES_SHARE = 0.95  # of their first width, once the layout has made room for the ticks
_MOST_BLOCKS = 40  # copies of one cut; more are one block
_HEIGHT = 0.8
_COLOURS = ["#9ecae1", "#fdd0a2", "#a1d99b", "#dadaeb", "#fcbba1", "#f7e8a0", "#b3e2cd", "#f4cae4"]


class Bars:
    """Equal amounts get one colour. Text is never read as mathematics."""

    def __init__(self, ax: Axes, span: float, show: Show, is_labelled: bool) -> None:
        self._ax, self._show, self._is_labelled = ax, show, is_labelled
        self._colours: dict[Any, str] = {}
        width = ax.bbox.width * 72 / ax.figure.dpi
        self._letters_a_unit = width * _AXES_SHARE / _LETTER_POINTS / (span or 1)

    def draw_cuts(self, row: int, cuts: list[Cut], kerf: float = 0) -> None:
        blocks: list[tuple[float, float, Cut]] = []
        start = 0.0
        for cut in cuts:
            together = cut.copies if cut.copies > _MOST_BLOCKS else 1
            for _ in range(cut.copies // together):
                width = (float(cut.amount) + kerf) * together - kerf
                blocks.append((start, width, cut._replace(copies=together)))
                start += width + kerf
        if not blocks:
            return
        starts, widths, shown = zip(*blocks, strict=True)
        colours = [self._colour(cut.amount) for cut in shown]
        self._ax.barh(row, widths, _HEIGHT, starts, color=colours, edgecolor="white", linewidth=0.8)
        for start, width, cut in blocks if self._is_labelled else ():
            if text := self._text(cut, int(width * self._letters_a_unit) - 1):
                centred: dict[str, Any] = {"ha": "center", "va": "center", "in_layout": False}
                self._ax.text(
                    start + width / 2, row, text, size=_FONT_SIZE, parse_math=False, **centred
                )

    def draw_waste(self, row: int, start: float, end: float) -> None:
        if end > start:
            self._ax.broken_barh(
                [(start, end - start)],
                (row - _HEIGHT / 2, _HEIGHT),
                facecolor="white",
                edgecolor="0.6",
                hatch="////",
                linewidth=0,
            )

    def _colour(self, amount: Any) -> str:
        return self._colours.setdefault(amount, _COLOURS[len(self._colours) % len(_COLOURS)])

    def _text(self, cut: Cut, letters: int) -> str:
        """As much as fits: the label over the amount, a part of the label, or the amount alone."""
        amount = f"{cut.copies:,} x " * (cut.copies > 1) + self._show(cut.amount)
        label = "".join(letter if letter.isprintable() else " " for letter in cut.label)
        if len(label) > letters:
            label = label[: letters - 1] + "…" if letters > 4 else ""
        return "\n".join(line for line in (label, amount) if 0 < len(line) <= letters)
