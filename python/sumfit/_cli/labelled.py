"""A file's amounts with their labels, for the library to deal equal amounts out by."""

from collections.abc import Iterator, Mapping
from typing import Any

from sumfit._tables import Items


class _Labelled(Mapping[str, Any]):
    """Labels may repeat, which the library allows since it takes them in order."""

    def __init__(self, items: Items) -> None:
        self._items = items

    def __len__(self) -> int:
        return len(self._items.values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._items.labels)

    def __getitem__(self, label: str) -> Any:
        return dict(zip(self, self.values(), strict=True))[label]

    def values(self) -> Any:
        return self._items.values


def labelled(items: Items) -> Any:
    return items.values if items.layout.label is None else _Labelled(items)
