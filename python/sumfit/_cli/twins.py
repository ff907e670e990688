"""The reading flags have twins for the file of targets, and messages about that file name those."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from sumfit._checks.errors import InputError

TWINNED = (
    "column", "label", "decimal", "separator", "encoding", "sheet", "keep-totals", "where",
    "skip-rows", "debit", "credit", "sign", "negative", "unsigned",
)  # fmt: skip
_TWIN = re.compile(rf"(?<![\w-])--({'|'.join(TWINNED)})\b")


def about_targets(message: str) -> str:
    return "in --targets, " + _TWIN.sub(r"--target-\1", message)


@contextmanager
def naming_targets(is_targets: bool = True) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(about_targets(str(error))) if is_targets else error from None
