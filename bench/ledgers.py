"""Ledgers with their true answers. Amounts are cents, and dates are days."""

import math
import random
from dataclasses import dataclass
from typing import Any, NamedTuple

_PRICES = 4_900, 9_900, 25_000, 50_000


class Row(NamedTuple):
    amount: int
    customer: int
    day: int
    batch: int  # a payment settles the invoices of its own batch


@dataclass(frozen=True)
class Ledger:
    invoices: list[Row]
    payments: list[Row]
    has_keys: bool

    def arguments(self) -> dict[str, Any]:
        """Of `reconcile`."""
        (values, *own), (targets, *other) = (
            [list(column) for column in zip(*rows, strict=True)]
            for rows in (self.invoices, self.payments)
        )
        keys = {"keys": (own[0], other[0]), "dates": (own[1], other[1]), "within": 60}
        return {"values": values, "targets": targets, "max_items": 5} | (
            keys if self.has_keys else {}
        )

    def truth(self) -> list[list[int]]:
        batches: dict[int, list[int]] = {payment.batch: [] for payment in self.payments}
        for position, invoice in enumerate(self.invoices):
            batches.get(invoice.batch, []).append(position)
        return list(batches.values())


def _amount(rng: random.Random) -> int:
    """A fifth repeat a price, and a twentieth are credit notes."""
    amount = (
        rng.choice(_PRICES)
        if rng.random() < 0.2
        else math.ceil(30_000 * rng.lognormvariate(0, 1.2))
    )
    return -math.ceil(amount / 4) if rng.random() < 0.05 else amount


def ledger(size: int, customers: int = 0, paid: float = 0.8, seed: int = 0) -> Ledger:
    """Each payment is for one to five invoices of the 60 days before. With no customers, neither
    keys nor dates are known.
    """
    rng, invoices, payments = random.Random(seed), list[Row](), list[Row]()
    while left := size - len(invoices):
        payment = Row(0, rng.randrange(customers or 1), rng.randrange(60, 365), len(invoices))
        amounts = [_amount(rng) for _ in range(min(rng.randint(1, 5), left))]
        invoices += [
            payment._replace(amount=each, day=payment.day - rng.randint(0, 60)) for each in amounts
        ]
        if sum(amounts) > 0 and rng.random() < paid:
            payments.append(payment._replace(amount=sum(amounts)))
    rng.shuffle(invoices)
    return Ledger(invoices, payments, customers > 0)
