"""Reads the sizes of bin that are on offer, with their stock and their costs."""

import math
from collections.abc import Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sumfit import _core
from sumfit._amounts.containers import is_list, items_and_keys
from sumfit._amounts.read import Amounts, read_amounts
from sumfit._amounts.scale import WHOLE, Scale
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Exact
from sumfit._checks.options import refuse_option


@dataclass(frozen=True, slots=True)
class Offers:
    """The lists are in line. Capacities and costs are in units of their scales."""

    capacities: list[int]
    scale: Scale
    stock: list[int | None]
    costs: list[int]
    cost_scale: Scale

    def capacities_in(self, scale: Scale) -> list[Exact]:
        rate = Fraction(scale.denominator, self.scale.denominator)
        return [capacity * rate for capacity in self.capacities]


def read_offers(
    capacity: Any, stock: Any, costs: Any, amounts: Amounts, control: _core.Control
) -> Offers:
    sizes = _not_negative(capacity, "capacity", control)
    capacities, scale = sizes.integers.tolist(), sizes.scale
    if not capacities:
        raise InputError("capacity is empty, but there must be a size of bin")
    if 0 in capacities:
        raise InputError(f"{_name('capacity', capacity, capacities.index(0))} must be above 0")
    rate = Fraction(amounts.scale.denominator, scale.denominator)
    if len(amounts.integers) and all((each * rate).denominator == 1 for each in capacities):
        capacities, scale = [int(each * rate) for each in capacities], amounts.scale

    prices, cost_scale = ([1], WHOLE) if len(capacities) == 1 else (capacities, scale)
    if costs is not None:
        read = _not_negative(costs, "costs", control)
        prices, cost_scale = read.integers.tolist(), read.scale
    limits = _limits([None] * len(capacities) if stock is None else stock, control)
    for name, length in ("stock", len(limits)), ("costs", len(prices)):
        if length != len(capacities):
            raise InputError(f"{name} has {length:,} entries, but capacity has {len(capacities):,}")
    return Offers(capacities, scale, limits, prices, cost_scale)


def _name(name: str, given: Any, position: int) -> str:
    return f"{name}[{position}]" if is_list(given) else name


def _in_order(given: Any, name: str) -> Any:
    """The three arguments are lined up by position, which a mapping or a set would hide."""
    if isinstance(given, Mapping | Set):
        raise refuse_option(name, given, "one number, or a list with one for each size of bin")
    return given if is_list(given) else [given]


def _not_negative(given: Any, name: str, control: _core.Control) -> Amounts:
    if not is_list(given):
        WHOLE.non_negative_units(given, name)  # a single number is named without a position
    amounts = read_amounts(_in_order(given, name), control, name)
    amounts.refuse_negatives("it cannot be negative")
    return amounts


def _limits(stock: Any, control: _core.Control) -> list[int | None]:
    limits: list[int | None] = []
    for position, given in enumerate(
        items_and_keys(_in_order(stock, "stock"), "stock", control)[0]
    ):
        name = _name("stock", stock, position)
        if given is None or (isinstance(given, float) and given == math.inf):
            limits.append(None)
        elif isinstance(limit := WHOLE.units(given, name), int) and limit >= 0:
            limits.append(limit)
        else:
            raise refuse_option(name, given, "a whole number of bins, or None for any number")
    return limits
