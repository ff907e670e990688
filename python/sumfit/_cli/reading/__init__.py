"""From a file as people save it to exact amounts: bytes, a table of text, a column, numbers."""

from sumfit._cli.reading.hints import Hints
from sumfit._cli.reading.items import Items
from sumfit._cli.reading.reader import read_items
from sumfit._cli.reading.source import load, read_table
from sumfit._cli.reading.table import Table

__all__ = ["Hints", "Items", "Table", "load", "read_items", "read_table"]
