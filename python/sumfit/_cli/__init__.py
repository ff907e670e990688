"""The `sumfit` command: arguments, reading, commands, then report, exact_json or copy."""

from sumfit._cli.entry import main

__all__ = ["main"]
