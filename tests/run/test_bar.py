import io
import math
import os
import sys
import types

import pytest

from sumfit._run import bar


class Terminal(io.StringIO):
    def isatty(self):
        return True


def drawn(monkeypatch, stream, quiet_seconds=0.0, gap=2.5e-4, fraction=0.25):
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(bar, "QUIET_SECONDS", quiet_seconds)
    with bar.progress_bar() as report:
        report("merging", fraction, gap)
    return stream.getvalue()


def test_a_terminal_shows_stage_fraction_and_gap_and_is_wiped(monkeypatch):
    text = drawn(monkeypatch, Terminal())
    assert "merging:  25%" in text
    assert "gap 2.5e-04" in text
    assert text.rstrip("\r").rsplit("\r", 1)[-1].strip() == ""


def test_an_unknown_gap_is_not_shown(monkeypatch):
    assert "gap" not in drawn(monkeypatch, Terminal(), gap=math.inf)


def test_a_notebook_gets_a_bar_without_a_terminal(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel.zmqshell", types.ModuleType("zmqshell"))
    assert "merging:  25%" in drawn(monkeypatch, io.StringIO())


@pytest.mark.parametrize(("stream", "quiet_seconds"), [(io.StringIO, 0.0), (Terminal, 3600.0)])
def test_pipes_and_short_work_are_silent(monkeypatch, stream, quiet_seconds):
    assert drawn(monkeypatch, stream(), quiet_seconds) == ""


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_that_reports_no_size_gets_a_bar(monkeypatch):
    screen, terminal = os.openpty()
    with open(terminal, "w") as stream, open(screen, "rb", buffering=0) as shown:
        monkeypatch.setattr("sys.stderr", stream)
        monkeypatch.setattr(bar, "QUIET_SECONDS", 0)
        with bar.progress_bar() as report:
            report("merging", 0.5, 1e-3)
        print(flush=True, file=stream)
        assert b"merging:  50%" in shown.readline()
