"""Pictures of results. Needs the `plot` extra, which brings matplotlib."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sumfit._checks.errors import InputError

try:
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
    from matplotlib.ticker import MaxNLocator
except ImportError as missing:
    raise ImportError("sumfit.plot needs the plot extra: pip install matplotlib") from missing

if TYPE_CHECKING:
    from sumfit import Partition, SumSet

__all__ = ["draw_partition", "draw_sum_set"]

_MOST_BARS = 500  # past these, single bars, ticks and slices are thinner than a pixel or two
_MOST_NAMED_PARTS = 16
_SLICES = 200


def draw_partition(split: "Partition", values: Any = None, *, ax: Axes | None = None) -> Axes:
    """A bar for each part's total, and a line at the proven bound on the largest.

    Given the `values` that were split, each bar shows its items, unless they are negative or too
    many to see. Draws on `ax`, or on a new figure, and returns the axes.
    """
    totals = _floats(split.totals)
    count = sum(map(len, split.parts))
    amounts = None if values is None else _floats(_listed(values))
    if amounts is not None and amounts.shape != (count,):
        raise InputError(f"values has {amounts.size:,} items, but the split has {count:,}")
    ax = ax or plt.subplots(layout="constrained")[1]
    numbers = np.arange(1, len(totals) + 1)
    if len(totals) > _MOST_BARS:
        ax.stairs(totals, np.arange(len(totals) + 1) + 0.5, orientation="horizontal", fill=True)
    elif amounts is None or count > _MOST_BARS or (amounts < 0).any():
        ax.barh(numbers, totals)
    else:
        for number, part in zip(numbers, split.parts, strict=True):
            widths = np.sort(amounts[part])[::-1]
            starts = np.cumsum(widths) - widths
            ax.barh(number, widths, left=starts, color="C0", edgecolor="white", linewidth=0.8)
    ax.axvline(float(split.bound), color="C3", linestyle="--", label="bound on the largest total")
    if len(totals) <= _MOST_NAMED_PARTS:
        ax.set_yticks(numbers)
        ax.secondary_yaxis("right").set_ticks(numbers, list(map(_figure, split.totals)))
    else:
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="total", ylabel="part", ylim=(len(totals) + 0.5, 0.5))
    status = split.status.replace("_", " ")
    ax.set_title(f"Difference {_figure(split.difference)}, {status}", loc="left")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderaxespad=0)
    return ax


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
