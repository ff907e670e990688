"""Writes to the terminal, where a file's text must stay text."""

import io
import re
import sys

# Control characters, line separators, and the overrides that reverse the rest of a line.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def prepare_streams() -> None:
    """A label that the terminal cannot encode is shown as escapes, not lost to an error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(
        lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text
    )


def tell(message: str) -> None:
    write_error(f"sumfit: {printable(message)}\n")


def write_error(text: str) -> None:
    """A standard error that is full or closed must cost neither the answer nor its exit status."""
    if sys.stderr is None:
        return
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except (OSError, ValueError):
        sys.stderr = None  # or Python would flush it again as it exits, and end with 120
