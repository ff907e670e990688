"""Packings and splits to time: generated families, and public sets in a folder of JSON Lines."""

import json
import random
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

HARD_SETS = ("Hard28", "AI202", "ANI201", "GI", "AI403", "ANI402")


@dataclass(frozen=True)
class Order:
    sizes: list[Any]
    capacities: list[Any]
    counts: list[int] | None = None
    stock: list[int] | None = None
    costs: list[int] | None = None
    optimum: int | None = None

    def pieces(self) -> list[Any]:
        counts = self.counts or [1] * len(self.sizes)
        return [size for size, count in zip(self.sizes, counts, strict=True) for _ in range(count)]


@dataclass(frozen=True)
class Jobs:
    values: list[int]
    parts: int
    optimum: int | None = None


def planted(pieces: int, bins: int, capacity: int, is_narrow: bool = False, seed: int = 0) -> Order:
    """Full bins, cut at random. If it `is_narrow`, no other number of pieces fills a bin."""
    rng, sizes = random.Random(seed), list[int]()
    least, most = (capacity / (pieces + 1), capacity / (pieces - 1)) if is_narrow else (0, capacity)
    while len(sizes) < pieces * bins:
        cuts = [0, *sorted(rng.sample(range(1, capacity), pieces - 1)), capacity]
        cut = [end - start for start, end in pairwise(cuts)]
        sizes += cut if least < min(cut) and max(cut) < most else []
    rng.shuffle(sizes)
    return Order(sizes, [capacity], optimum=bins)


def uniform(items: int, low: float, high: float, capacity: int, seed: int) -> Order:
    rng = random.Random(seed)
    return Order(
        [rng.randint(int(low * capacity), int(high * capacity)) for _ in range(items)], [capacity]
    )


def floats(items: int, low: float, high: float) -> Order:
    rng = random.Random(0)
    return Order([rng.uniform(low, high) for _ in range(items)], [1.0])


def cut_list(lengths: int, seed: int) -> Order:
    rng = random.Random(seed)
    sizes = rng.sample(range(200, 2400), lengths)
    return Order(sizes, [2400, 3000, 4200], [rng.randint(1, 40) for _ in sizes], costs=[24, 29, 43])


def jobs(items: int, parts: int, bits: int, seed: int) -> Jobs:
    rng = random.Random(seed)
    return Jobs([rng.randrange(1, 2**bits) for _ in range(items)], parts)


def public_orders(folder: Path | None, name: str) -> dict[str, list[Order]]:
    sets = defaultdict(list)
    for row in _rows(folder, name):
        capacities = row.get("capacities") or [row["capacity"]]
        rest = (row.get(key) for key in ("counts", "stock", "costs", "optimum"))
        sets[row["set"]].append(Order(row["sizes"], capacities, *rest))
    return sets


def public_jobs(folder: Path | None) -> dict[str, list[Jobs]]:
    sets = defaultdict(list)
    for name in "makespan", "makespan_48_bits":
        for row in _rows(folder, name):
            key = row["set"] if name == "makespan" else f"48 bits, {len(row['values'])} items"
            sets[key].append(Jobs(row["values"], row["parts"], row["optimum"]))
    return sets


def _rows(folder: Path | None, name: str) -> list[dict[str, Any]]:
    if folder is None or not (path := folder / f"{name}.jsonl").is_file():
        return []
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines() if line]
