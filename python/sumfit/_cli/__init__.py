"""The `sumfit` command: arguments, reading, commands, then outcomes, exact_json or copy."""

from sumfit._cli.entry import main

__all__ = ["main"]
