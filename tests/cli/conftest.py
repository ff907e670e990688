import io
import sys
from typing import NamedTuple

import pytest

from sumfit._cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def sumfit(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = main([str(word) for word in words])
        return Ran(status, *capsys.readouterr())

    return run
