"""Shapes of input that grow with 1/eps and leave gaps in their sums, for the search for slow ones.

Each trait is a number from 0 to 1. Sizes are powers of 1/eps, so one shape is a whole family.
"""

import random
from dataclasses import dataclass

from bench.families import Instance, halves

_TARGET = 10**18


@dataclass(frozen=True)
class Shape:
    problem: str
    fit: float = 0  # how many items fit
    surplus: float = 0  # how many more there are than that
    step: float = 0  # how much wider than the error allowed their step is
    narrowness: float = 0  # of the range of their multiples
    shift: float = 0  # of their lattice from zero
    fine: float = 0  # the share of the step that a second, finer step fills in a sum
    noise: float = 0  # the same for noise
    strays: float = 0  # how many items follow no pattern
    stray_smallness: float = 0
    phase: float = 0.5  # where between two multiples the target lies

    def __call__(self, eps: float, seed: int = 0) -> Instance:
        rng, cells = random.Random(seed), 1 / eps
        fit = round(2 * cells ** (0.6 * self.fit))
        surplus = 1 if self.problem == "partition" else 2 * cells ** (0.8 * self.surplus)
        count = int(min(2 * fit * surplus, max(cells / 50, 2 * fit)))
        size = _TARGET // fit
        step = size // max(1, int(size / (3 * eps * _TARGET * cells ** (0.7 * self.step))))
        reach = int(size // step / 3 * cells ** (-0.5 * self.narrowness))
        fine, noise = (int(step / fit * _share(trait)) for trait in (self.fine, self.noise))
        shift = int(step * max(0, 2 * self.shift - 1) * 0.618)
        values = [
            size
            + step * rng.randint(-reach, reach)
            + shift
            + fine * rng.randrange(2)
            + rng.randrange(noise + 1)
            for _ in range(count)
        ]
        stray_size = int(_TARGET / 2 * eps**self.stray_smallness)
        values += [
            rng.randrange(stray_size // 2, stray_size) for _ in range(int(40**self.strays) - 1)
        ]
        if self.problem == "partition":
            # One more item puts half the total where the phase says.
            last = (int(2 * step * self.phase) - sum(values)) % (2 * step)
            return halves([*values, size + last])
        return Instance(self.problem, values, _TARGET // step * step + int(step * self.phase))


def _share(trait: float) -> float:
    """From a ten-thousandth to ten, and nothing at 0."""
    return 10 ** (5 * trait - 4) if trait > 0 else 0
