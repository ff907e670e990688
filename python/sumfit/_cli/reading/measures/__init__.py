"""Amounts whose units must be converted: durations, lengths and sizes."""

from sumfit._cli.reading.measures.durations import Durations
from sumfit._cli.reading.measures.lengths import Lengths
from sumfit._cli.reading.measures.measure import Measure, Term
from sumfit._cli.reading.measures.sizes import Sizes

MEASURES: tuple[Measure, ...] = (Durations(), Lengths(), Sizes())

__all__ = ["MEASURES", "Durations", "Measure", "Term"]
