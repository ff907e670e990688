"""--plot: the answer as a picture, in the format that the path's suffix names."""

import warnings
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from sumfit._checks.errors import InputError
from sumfit._tables.table import Note
from sumfit._tables.writing.destination import check_path, replacing

_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "webp")


def check_picture(path: str, source: str) -> None:
    """Called before the work, so that none is lost to a slip in the path."""
    check_path("--plot", path, source)
    if _format(path) not in _FORMATS:
        raise InputError(f"--plot cannot write {path}; use .png, .svg, .pdf, .jpg or .webp")
    try:
        import_module("matplotlib").use("agg")
    except ImportError:
        raise InputError("--plot needs the plot extra: pip install matplotlib") from None


def write_picture(path: str, draw: Callable[[], Any], note: Note) -> None:
    """`draw` returns its axes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = draw().figure
        try:
            with replacing(path) as stream:
                figure.savefig(stream, format=_format(path), dpi=150)
        finally:
            import_module("matplotlib.pyplot").close(figure)
    if any("Glyph" in str(each.message) for each in caught):
        note(f"the font lacks some letters of the labels, so {path} shows boxes for them")


def _format(path: str) -> str:
    return Path(path).suffix.lower().removeprefix(".")
