"""What every job draws: a call with its check, and amounts of any shape, type and container."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

import numpy as np
import pandas as pd


class Case(NamedTuple):
    arguments: dict[str, Any]  # printed on a fault
    check: Callable[[], None]  # makes the call


def draw_values(rng: Random, count: int, bits: int) -> list[int]:
    top = 2**bits
    step = rng.randint(max(top // 12, 1), top // 2)
    noise = rng.choice([0, 1, 3, step >> rng.randint(3, 20)])
    offset, few = rng.randrange(step), [rng.randint(1, top) for _ in range(3)]
    divisor = rng.choice([2, 3, 10])
    draw = rng.choice(
        [
            lambda: rng.randint(0, top),
            lambda: rng.randint(top // 2, top),
            lambda: top - rng.randint(0, noise),
            lambda: step * rng.randint(1, top // step) + rng.randint(-noise, noise) // 2,
            lambda: offset + step * rng.randint(0, top // step) + rng.randint(0, noise),
            lambda: rng.choice(few),
            lambda: rng.randint(1, 2 ** rng.randint(0, bits)),
            lambda: rng.randint(1, top) // divisor * divisor + (rng.random() < 0.05),
        ]
    )
    return [max(draw(), 0) for _ in range(count)]


def with_signs(rng: Random, values: list[int]) -> list[int]:
    negative = rng.choice([0, 0, 0, 0.2, 0.5, 1])
    return [-value if rng.random() < negative else value for value in values]


class NumberType(NamedTuple):
    """Oracles count in units, and the call gets amounts."""

    unit: Fraction | int
    amount: Callable[[int], Any]
    widths: tuple[int, ...]  # in bits; the type holds sums of such units exactly
    dtype: str | None = None

    def contained(self, rng: Random, units: list[int]) -> Any:
        amounts = list(map(self.amount, units))
        if self.dtype is not None:
            array = np.array(amounts, self.dtype)
            return pd.Series(array) if rng.random() < 0.1 else array
        return rng.choice([amounts, amounts, tuple(amounts), dict(enumerate(amounts))])

    def exactly(self, units: list[int]) -> list[Fraction | int]:
        return [each * self.unit for each in units]


def _hundredths(units: int) -> float:
    return units / 100


_CENT, _ANY_WIDTH = Fraction(1, 100), (3, 6, 10, 24, 40, 60, 63, 64, 100, 123, 126, 200)
NUMBER_TYPES = [
    *[NumberType(1, int, _ANY_WIDTH)] * 3,
    NumberType(1, int, (3, 10, 40, 61), "i8"),
    NumberType(1, int, (3, 13), "i2"),
    NumberType(_CENT, _hundredths, (3, 10, 24, 40)),
    NumberType(_CENT, _hundredths, (6, 40), "f8"),
    NumberType(_CENT, _hundredths, (6, 14), "f4"),
    NumberType(_CENT, lambda units: Decimal(f"{units}e-2"), _ANY_WIDTH),
    NumberType(Fraction(1, 21), lambda units: Fraction(units, 21), _ANY_WIDTH),
]
