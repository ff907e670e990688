"""The instances that the optimisers are measured on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bench import families
from bench.families import Instance
from bench.structured import STRUCTURED

EPS = 1e-6


@dataclass(frozen=True)
class Row:
    family: Callable[[Any], Instance]
    argument: float  # the size, or for a hard family eps
    eps: float = EPS

    def instance(self) -> Instance:
        return self.family(self.argument)


SIZES = {
    families.pthree: [100, 10_000],
    families.psix: [100, 10_000],
    families.evenodd: [100, 10_000],
    families.avis: [100, 10_000],
    families.todd: [20, 40],
    families.uniform: [30, 50, 100, 1000, 100_000],
    families.small_target: [50, 100, 1000, 100_000],
    families.narrow: [101, 1001, 10_001],
    families.few_big: [1000, 100_000],
    families.money: [50, 500, 5000],
    families.coins: [5, 50, 5000],
    families.big_coins: [5, 50, 5000],
}


def ordinary_rows(quick: bool) -> list[tuple[str, Row]]:
    """Each family's sizes in ascending order; if `quick`, the smallest only."""
    return [
        (f"{family.__name__}({size})", Row(family, size))
        for family, sizes in SIZES.items()
        for size in (sizes[:1] if quick else sizes)
    ]


def hard_rows(quick: bool) -> list[tuple[str, Row]]:
    eps = hard_eps(quick)
    return [(family.__name__, Row(family, eps, eps)) for family in families.HARD + STRUCTURED]


def hard_eps(quick: bool) -> float:
    return 10 * EPS if quick else EPS
