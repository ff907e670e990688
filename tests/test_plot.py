from decimal import Decimal

import matplotlib.pyplot as plt
import pytest

import sumfit
from sumfit.plot import draw_packing, draw_partition, draw_sum_set


@pytest.fixture(autouse=True)
def _no_screen():
    plt.switch_backend("agg")
    yield
    for number in plt.get_fignums():
        plt.figure(number).canvas.draw()  # a bad layout warns only when drawn
    plt.close("all")


def test_bars_show_each_parts_items_and_the_bound():
    values = {"a": Decimal("3.5"), "b": Decimal(4), "c": Decimal(8)}
    ax = draw_partition(sumfit.partition(values), values)
    assert [(bar.get_x(), bar.get_width()) for bar in ax.patches] == [(0, 8), (0, 4), (4, 3.5)]
    assert ax.lines[0].get_xdata()[0] == 8


@pytest.mark.parametrize("values", [[5, -2, 9, 4], list(range(1000)), []], ids=len)
def test_items_that_cannot_be_stacked_leave_the_totals(values):
    split = sumfit.partition(values)
    _, ax = plt.subplots()
    assert draw_partition(split, values, ax=ax) is ax
    assert tuple(bar.get_width() for bar in ax.patches) == (split.totals if values else ())


def test_values_must_be_those_of_the_split():
    with pytest.raises(sumfit.InputError, match="2 items, but the split has 3"):
        draw_partition(sumfit.partition([1, 2, 3]), [1, 2])


def test_like_bins_share_a_bar_with_their_pieces_and_waste():
    values = {"side": 60, "rail": 15}
    ax = draw_packing(sumfit.pack(values, 100, counts=[3, 6], kerf=2), values, kerf=2)
    assert [(bar.get_x(), bar.get_width()) for bar in ax.patches] == [(0, 60), (62, 15), (79, 15)]
    assert [text.get_text() for text in ax.texts] == ["side\n60", "rail\n15", "rail\n15"]
    assert ax.collections[0].get_paths()[0].get_extents().intervalx.tolist() == [94, 100]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["1 to 3 (3)"]


def test_many_bins_show_how_full_they_are():
    values = list(range(501, 1000))
    ax = draw_packing(sumfit.pack(values, 1000), values)
    assert ax.patches[1].get_data().values.tolist() == values[::-1]


@pytest.mark.parametrize(("values", "counts"), [([], []), ([1], [10**9]), (range(300), [1] * 300)])
def test_a_bin_of_very_many_pieces_is_one_block(values, counts):
    ax = draw_packing(sumfit.pack(values, 10**10, counts=counts), values)
    assert len(ax.patches) == min(len(values), 1)


def test_shares_have_a_bound_each():
    ax = draw_partition(sumfit.partition([2], [3, 1], counts=[4]), [2])
    assert [line[0][0] for line in ax.collections[0].get_segments()] == [6, 2]
    assert len(ax.patches) == 4


def test_a_small_set_has_a_tick_for_each_sum():
    ticks = draw_sum_set(sumfit.subset_sums([3, 5])).collections[0].get_segments()
    assert [tick[0][0] for tick in ticks] == [0, 3, 5, 8]


def test_a_large_even_set_is_drawn_whole_and_flat():
    ax = draw_sum_set(sumfit.subset_sums([7 * 2**power for power in range(12)]))
    counts = ax.patches[0].get_data().values
    assert counts.sum() == 2**12
    assert len(set(counts[:-1])) == 1
