"""The `sumfit` command: it reads flags and files, asks the library, and words the answer."""

from sumfit._cli.entry import main

__all__ = ["main"]
