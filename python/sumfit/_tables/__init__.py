"""From a file as people save it to exact amounts: bytes, a table of text, a column, numbers."""

from sumfit._tables.formats.source import load, read_table
from sumfit._tables.hints import Hints
from sumfit._tables.items import Items
from sumfit._tables.reader import read_items
from sumfit._tables.table import Table

__all__ = ["Hints", "Items", "Table", "load", "read_items", "read_table"]
