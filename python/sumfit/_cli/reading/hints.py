"""What the user has said about a file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Hints:
    """What the user has settled with flags. The fields are named after them."""

    column: str | None = None
    label: str | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    keep_totals: bool = False
