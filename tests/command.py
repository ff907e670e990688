"""Fixtures that run the command."""

import io
import json
import sys
from decimal import Decimal
from typing import NamedTuple

import pytest

from sumfit._cli import main
from sumfit._cli.arguments import hints_from, parse_arguments
from sumfit._tables import read_items, read_table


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


class Read(NamedTuple):
    amounts: list[Decimal]
    notes: str


@pytest.fixture
def read(sumfit):
    """The amounts that the command takes from some text, and its notes."""

    def run(text, *flags):
        words = "partition", "-", "--parts", 1, *flags
        ran = sumfit(*words, "--json", stdin=text)
        assert ran.status == 0, ran.err
        receipt = json.loads(ran.out, parse_float=Decimal)["input"]
        options = parse_arguments([str(word) for word in words])
        hints = hints_from(options)
        items = read_items(read_table(text.encode(), "-", hints, id), hints, id)
        assert receipt["rows"] == len(items.values)
        return Read(items.values, " | ".join(receipt["notes"]))

    return run


@pytest.fixture
def refusal(sumfit):
    def run(text, *flags):
        ran = sumfit("partition", "-", *flags, stdin=text)
        assert (ran.status, ran.out) == (2, "")
        return ran.err

    return run
