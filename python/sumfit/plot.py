"""Pictures of results. Needs the `plot` extra, which brings matplotlib."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sumfit._checks.errors import InputError
from sumfit._checks.numbers import exact_number
from sumfit._results.cut_list import Cut, cut_list, cuts_of

try:
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
    from matplotlib.ticker import MaxNLocator

    from sumfit._bars import Bars, Show
except ImportError as missing:
    raise ImportError("sumfit.plot needs the plot extra: pip install matplotlib") from missing

if TYPE_CHECKING:
    from sumfit import Packing, Partition, SumSet

__all__ = ["draw_packing", "draw_partition", "draw_sum_set"]

_MOST_BARS = 500  # past these, single bars, ticks and slices are thinner than a pixel or two
_MOST_NAMED_BARS = 40
_SLICES = 200
_LEGEND: dict[str, Any] = {
    "loc": "lower right",
    "bbox_to_anchor": (1, 1),
    "frameon": False,
    "borderaxespad": 0,
}


def draw_packing(
    packing: "Packing",
    values: Any,
    *,
    kerf: Any = 0,
    ax: Axes | None = None,
    show: Show | None = None,
) -> Axes:
    """A bar for each bin, with its pieces and its waste. Bins that look alike share one bar.

    `values` and `kerf` are those that were packed, and `show` writes an amount. Where the bars
    would be too many, it draws how full the bins are. Draws on `ax`, or on a new figure, and
    returns the axes.
    """
    amounts, show = list(_listed(values)), show or _figure
    needed = max((int(each.indices[-1]) + 1 for each in packing.bins), default=0)
    if len(_floats(amounts)) < needed:
        raise InputError(f"values has {len(amounts):,} items, but the packing has {needed:,}")
    rows = list(islice(cut_list(packing, amounts), _MOST_NAMED_BARS + 1))
    ax = ax or _new_axes(len(rows))
    span = _floats([each.capacity for each in packing.bins]).max(initial=0) or 1
    if len(rows) > _MOST_NAMED_BARS:
        _draw_fullness(packing, ax)
    else:
        bars, frees = Bars(ax, span, show, True), []
        for number, row in enumerate(rows):
            capacity, free = row.sample.capacity, row.free(kerf)
            is_crowded = len(row.cuts) > _MOST_BARS / 5
            together = [Cut(Fraction(exact_number(capacity)) - free, f"{row.pieces:,} pieces", 1)]
            bars.draw_cuts(number, together if is_crowded else row.cuts, float(kerf))
            bars.draw_waste(number, float(capacity) - float(free), float(capacity))
            frees.append(f"{show(free)} free")
        names = [row.numbers + f" ({row.copies:,})" * (row.copies > 1) for row in rows]
        ax.set_yticks(range(len(rows)), names)
        ax.secondary_yaxis("right").set_ticks(range(len(rows)), frees, parse_math=False)
        ax.set_ylim(max(len(rows), 1) - 0.5, -0.5)
    ax.set(xlabel="amount", ylabel="bin", xlim=(0, span))
    cost = f", cost {_figure(packing.cost)}" * (packing.cost != packing.count)
    proof = "optimal" if packing.optimal else f"bound {_figure(packing.bound)}"
    ax.set_title(f"{packing.count:,} bin{'s' * (packing.count != 1)}{cost}, {proof}", loc="left")
    return ax


def _draw_fullness(packing: "Packing", ax: Axes) -> None:
    edges = 0.5 + np.cumsum([0.0, *(each.copies for each in packing.bins)])
    filled: dict[str, Any] = {"orientation": "horizontal", "fill": True}
    ax.stairs(
        _floats([each.capacity for each in packing.bins]),
        edges,
        color="0.85",
        label="waste",
        **filled,
    )
    ax.stairs(_floats([each.total for each in packing.bins]), edges, label="filled", **filled)
    ax.set_ylim(edges[-1], edges[0])
    ax.legend(ncols=2, **_LEGEND)


def draw_partition(
    split: "Partition", values: Any = None, *, ax: Axes | None = None, show: Show | None = None
) -> Axes:
    """A bar for each part's total, with its room below the fullest hatched, and the proven bound.

    Given the `values` that were split, each bar shows its items, unless they are negative or too
    many to see. `show` writes an amount. Draws on `ax`, or on a new figure, and returns the axes.
    """
    totals, show = _floats(split.totals), show or _figure
    shares = np.ones(len(totals)) if split.shares is None else _floats(split.shares)
    amounts = None if values is None else _amounts_of(split, values)
    ax = ax or _new_axes(len(totals))
    numbers, levels = np.arange(1, len(totals) + 1), (totals / shares).max() * shares
    is_named = len(totals) <= _MOST_NAMED_BARS
    bars = Bars(ax, levels.max(), show, is_named)
    if len(totals) > _MOST_BARS:
        ax.stairs(totals, np.arange(len(totals) + 1) + 0.5, orientation="horizontal", fill=True)
    elif amounts is None:
        ax.barh(numbers, totals)
    else:
        for i, part in enumerate(split.parts):
            labels = None if split._labels is None else split.labels[i]
            bars.draw_cuts(
                i + 1, cuts_of([amounts[at] for at in part], labels, split.counts[i].tolist())
            )
    bound: dict[str, Any] = {
        "color": "C3",
        "linestyle": "--",
        "label": "bound on the largest total",
    }
    if split.shares is None:
        ax.axvline(float(split.bound), **bound)
    else:
        bound["label"] = "bound, for each share"
        ax.vlines(float(split.bound) * shares, numbers - 0.5, numbers + 0.5, **bound)
    if is_named:
        for number, total, level in zip(numbers.tolist(), totals, levels, strict=True):
            bars.draw_waste(number, max(total, 0), level)
        ax.set_yticks(numbers)
        ax.secondary_yaxis("right").set_ticks(
            numbers, list(map(show, split.totals)), parse_math=False
        )
    else:
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="total", ylabel="part", ylim=(len(totals) + 0.5, 0.5))
    title = f"Difference {show(split.difference)}" if split.shares is None else "By shares"
    ax.set_title(f"{title}, {split.status.replace('_', ' ')}", loc="left", parse_math=False)
    ax.legend(**_LEGEND)
    return ax


def _amounts_of(split: "Partition", values: Any) -> list[Any] | None:
    """None if they cannot be stacked."""
    listed, held = _listed(values), np.concatenate(split.parts)
    floats, count = _floats(listed), int(held.max(initial=-1)) + 1
    if floats.ndim != 1 or len(floats) < count or (len(floats) > count and split._counts is None):
        raise InputError(f"values has {floats.size:,} items, but the split has {count:,}")
    return None if len(held) > _MOST_BARS or (floats < 0).any() else list(listed)


def _new_axes(bars: int) -> Axes:
    inches = 4.8 if bars > _MOST_NAMED_BARS else 1.3 + 0.45 * max(bars, 1)
    return plt.subplots(figsize=(9, inches), layout="constrained")[1]


def draw_sum_set(sums: "SumSet", *, ax: Axes | None = None) -> Axes:
    """A tick for each sum or, for a large set, how many sums lie in each slice of its range.

    Draws on `ax`, or on a new figure, and returns the axes.
    """
    members = _floats(sums.to_numpy())
    ax = ax or plt.subplots(layout="constrained")[1]
    if len(members) <= _MOST_BARS:
        ax.vlines(members, 0, 1)
        ax.set_yticks([])
    else:
        counts, edges = np.histogram(members, _edges(members))
        ax.stairs(counts, edges, fill=True)
        ax.set_ylabel(f"sums in each slice of {_figure(edges[1] - edges[0])}")
    error = f"to within {_figure(sums.error)}" if sums.error else "exact"
    ax.set_title(f"{len(members):,} sums, {error}", loc="left")
    ax.set_xlabel("sum")
    return ax


def _edges(members: NDArray[np.float64]) -> NDArray[np.float64]:
    """Slices span whole steps of the set, or else an even set would look striped."""
    span = members[-1] - members[0]
    step = max(float(np.diff(members).min()), span * 1e-9, np.spacing(abs(members).max()))
    width = step * np.ceil(max(span / step, 1) / _SLICES)
    return np.asarray(members[0] - step / 2 + width * np.arange((span + step / 2) // width + 2))


def _listed(values: Any) -> Any:
    if isinstance(values, Mapping):
        return list(values.values())
    return values if hasattr(values, "__array__") else list(values)


def _floats(amounts: Any) -> NDArray[np.float64]:
    try:
        floats = np.asarray(amounts, dtype=np.float64)
    except OverflowError:
        floats = np.array([np.inf])
    if not np.isfinite(floats).all():
        raise InputError("only amounts that fit a float can be drawn")
    return floats


def _figure(amount: Any) -> str:
    return f"{float(amount):,.12g}"
