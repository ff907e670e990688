"""Draws docs/jobs.png, the README's picture, from sumfit's own answers."""

from pathlib import Path

from matplotlib import colormaps
from matplotlib.figure import Figure

import sumfit

AMOUNTS = [46, 35, 29, 22, 18, 11]

Bar = tuple[list[int], int]  # the positions of its amounts, and the length that it is held to


def answers() -> dict[str, list[Bar]]:
    pick = sumfit.subset_sum(AMOUNTS, 74)
    matches = sumfit.find_subsets(AMOUNTS, 64, limit=None)
    split = sumfit.partition(AMOUNTS, 3)
    packing = sumfit.pack(AMOUNTS, 82)
    payments = [75, 53, 11]
    paid = sumfit.reconcile(AMOUNTS, payments).matches
    return {
        "Pick\nthe most within 74": [(pick.indices.tolist(), 74)],
        "Match\nevery way to make 64": [(each.indices.tolist(), 64) for each in matches],
        "Split\ninto 3 even parts": [(part.tolist(), split.bound) for part in split.parts],
        "Pack\ninto the fewest bins of 82": [(each.indices.tolist(), 82) for each in packing.bins],
        "Reconcile\npayments of 75, 53 and 11": [
            (match.indices.tolist(), payment) for match, payment in zip(paid, payments, strict=True)
        ],
    }


def draw() -> Figure:
    figure = Figure(figsize=(11, 1.9), layout="constrained")
    for axes, (title, bars) in zip(figure.subplots(1, 5), answers().items(), strict=True):
        for row, (positions, length) in enumerate(bars):
            axes.barh(row, length, 0.8, fill=False, hatch="////", edgecolor="0.6", linewidth=0.6)
            start = 0
            for position in positions:
                amount, colour = AMOUNTS[position], colormaps["Set3"](position)
                axes.barh(row, amount, 0.8, start, color=colour, edgecolor="0.4", linewidth=0.6)
                axes.text(start + amount / 2, row, str(amount), ha="center", va="center")
                start += amount
        axes.set(xlim=(-1, 90), ylim=(2.6, -0.6))
        axes.set_title(title, loc="left", fontsize=11)
        axes.set_axis_off()
    return figure


if __name__ == "__main__":
    draw().savefig(Path(__file__).parents[1] / "docs/jobs.png", dpi=120)
