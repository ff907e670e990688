"""Files in layouts that real exports have. Their names and numbers are invented."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

FILES = Path(__file__).with_name("files")
RUNS = [json.loads(line) for line in (FILES / "runs.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("run", RUNS, ids=lambda run: " ".join([run["file"], *run["args"]]))
def test_what_is_read(sumfit, run):
    ran = sumfit("partition", FILES / run["file"], *run["args"], "--json")
    assert run.get("says", "") in ran.err
    if run.get("refused"):
        assert (ran.status, ran.out) == (2, "")
        return
    answer = json.loads(ran.out, parse_float=Decimal)
    read = answer["input"]
    assert ran.status == 0
    assert read["rows"] == sum(map(len, answer["parts"])) == run.get("rows", read["rows"])
    assert read["total"] == sum(answer["totals"]) == Decimal(run.get("total", read["total"]))
