"""Further shapes for `mixture`. No engine is tuned on them, so they show what carries over."""

import random

from bench.mixtures import noise


def log_uniform(rng: random.Random, n: int, size: int) -> list[int]:
    decades = rng.uniform(0.5, 5)
    return [max(1, int(size * 10 ** -rng.uniform(0, decades))) for _ in range(n)]


def price_endings(rng: random.Random, n: int, size: int) -> list[int]:
    top = rng.randint(20, 500)
    cent = size / (100 * top)
    return [int(cent * (100 * rng.randrange(top) + rng.choice([49, 95, 99]))) for _ in range(n)]


def harmonic(rng: random.Random, n: int, size: int) -> list[int]:
    least = rng.randint(1, 40)
    return [size * least // rng.randint(least, 4 * least + 8) for _ in range(n)]


def blocks_and_header(rng: random.Random, n: int, size: int) -> list[int]:
    header, doublings = noise(rng, size * 10 ** -rng.uniform(3, 8)), rng.randint(2, 10)
    return [(size >> rng.randrange(doublings)) + header for _ in range(n)]


def order_lines(rng: random.Random, n: int, size: int) -> list[int]:
    prices = [rng.randrange(size // 40, size // 12) for _ in range(rng.randint(2, 30))]
    return [rng.choice(prices) * rng.randint(1, 12) for _ in range(n)]


def progression(rng: random.Random, n: int, size: int) -> list[int]:
    step = size / (2 * n)
    jitter = step * 10 ** -rng.uniform(1, 7)
    return [size // 2 + int(step * place) + noise(rng, jitter) for place in range(n)]


def bell(rng: random.Random, n: int, size: int) -> list[int]:
    deviation = 10 ** -rng.uniform(1, 6)
    return [max(1, int(size * rng.gauss(0.7, deviation))) for _ in range(n)]


def near_twins(rng: random.Random, n: int, size: int) -> list[int]:
    apart = size * 10 ** -rng.uniform(3, 9)
    firsts = [rng.randrange(size // 3, size) for _ in range(n // 2 + 1)]
    return [first + noise(rng, apart) for first in firsts * 2]


HELD_OUT = (
    log_uniform,
    price_endings,
    harmonic,
    blocks_and_header,
    order_lines,
    progression,
    bell,
    near_twins,
)
