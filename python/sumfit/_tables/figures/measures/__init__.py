"""Amounts whose units must be converted: durations, lengths and sizes."""

from sumfit._tables.figures.measures.durations import Durations
from sumfit._tables.figures.measures.lengths import Lengths
from sumfit._tables.figures.measures.measure import Measure, Term
from sumfit._tables.figures.measures.sizes import Sizes

MEASURES: tuple[Measure, ...] = (Durations(), Lengths(), Sizes())

__all__ = ["MEASURES", "Durations", "Measure", "Term"]
