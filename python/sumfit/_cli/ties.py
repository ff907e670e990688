"""Deals a file's equal amounts to the parts by their labels, as the library does a dict's."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sumfit._amounts import read_amounts
from sumfit._amounts.ties import deal_by_label
from sumfit._results.partition import Partition
from sumfit._run.run import Run


def with_ties_by_label(split: Partition, values: Any, labels: Sequence[Any]) -> Partition:
    """`split`, made from the bare `values`, with the parts that they get when they have `labels`.

    Labels may repeat. The result's own `labels` are still its positions.
    """
    with Run() as run:
        integers = read_amounts(values, run.control).integers
        parts = deal_by_label(list(split.parts), integers, list(labels), run.control)
    return replace(split, parts=tuple(parts))
