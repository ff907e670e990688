"""A file that the command writes: checked before the work, and written whole or not at all."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from sumfit._checks.errors import InputError


def check_path(flag: str, path: str, source: str) -> None:
    try:
        destination = Path(os.path.realpath(path))
        if path == "-" or (os.path.exists(path) and not destination.is_file()):
            raise InputError(f"{flag} {path} is not an ordinary file")
        if not os.access(destination.parent, os.W_OK) or not destination.parent.is_dir():
            raise InputError(f"{flag} {path} is not in a folder that can be written to")
        if destination.exists() and _is_input(destination, source):
            raise InputError(f"{flag} {path} is the input file; choose another name")
        if sys.platform == "win32" and destination.exists():
            _check_unlocked(flag, path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _check_unlocked(flag: str, path: str) -> None:
    """Windows replaces no file that is read-only, or that a spreadsheet has open."""
    try:
        open(path, "r+b").close()
    except PermissionError:
        raise InputError(f"{flag} {path} is read-only, or open in another program") from None


def _is_input(destination: Path, source: str) -> bool:
    with suppress(OSError):  # a missing input gets its own message
        read = os.fstat(sys.stdin.fileno()) if source == "-" and sys.stdin else os.stat(source)
        return os.path.samestat(read, destination.stat())
    return False


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """Whatever happens, the destination is either as it was or complete."""
    try:
        destination = Path(os.path.realpath(path))
        draft = destination.with_name(f".sumfit-{secrets.token_hex(8)}.tmp")
        try:
            with open(draft, "xb") as stream:
                if destination.exists():
                    shutil.copymode(destination, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, destination)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
