"""The command answers, exits and writes as 7bebda2 did. Standard error is free to say more."""

import io
import json
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import openpyxl
import pytest
from record_commands import FILES, RECORDED, run, write_inputs

RUNS = json.loads((RECORDED / "commands.json").read_text(encoding="utf-8"))
LARGE = [int(line) for line in FILES["large.txt"].split()]
PROOF_KEYS = {"labels", "bound", "gap", "optimal", "status", "method", "stats"}

COMMON = "--time-limit --column --label --decimal --separator --encoding --sheet --keep-totals"
OPTIMISING = "--eps --method --memory-limit"
FLAGS = {
    "match": "--target --tolerance --min-items --max-items --repeat --limit --all",
    "subset-sum": f"--target --side --overshoot {OPTIMISING}",
    "unbounded": f"--target --side --overshoot {OPTIMISING}",
    "partition": f"--parts --equal-sizes {OPTIMISING}",
}


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("inputs"))
    shutil.copytree(RECORDED / "copies", folder / "stored")
    return folder


@pytest.fixture(autouse=True)
def _among_the_inputs(inputs, monkeypatch):
    monkeypatch.chdir(inputs)


def parsed(text):
    """A fraction stays as it was written, since its places are part of the output."""
    return json.loads(text, parse_float=lambda digits: ("number", digits))


def assert_still_there(now, released, free):
    """Objects may gain keys. The values under the keys in `free` keep only their type."""
    assert type(now) is type(released)
    if isinstance(released, dict):
        assert [key for key in now if key in released] == list(released)
        for key, value in released.items():
            if key in free:
                assert type(now[key]) is type(value)
            else:
                assert_still_there(now[key], value, free)
    elif isinstance(released, list):
        for pair in zip(now, released, strict=True):
            assert_still_there(*pair, free)
    else:
        assert now == released


def content(path):
    if path.suffix != ".xlsx":
        return path.read_bytes()
    return [
        (sheet.title, [[(cell.value, cell.data_type) for cell in row] for row in sheet.rows])
        for sheet in openpyxl.load_workbook(path)
    ]


@pytest.mark.parametrize("line", RUNS)
def test_a_recorded_run(line):
    words = line.split()
    released = "".join(RUNS[line]["stdout"])
    status, out, err = run(line)
    assert status == RUNS[line]["status"]
    if "--json" in words:
        names_its_engine = words[0] == "match" or re.search("--method (?!auto)", line)
        free = {"stats"} if names_its_engine else {"stats", "method"}
        assert out.count("\n") == 1
        assert_still_there(parsed(out), parsed(released), free)
    else:
        assert out == released
    if status == 2:
        assert "error" in err
    elif "--output" in words:
        assert content(Path(words[-1])) == content(RECORDED / "copies" / words[-1])


@pytest.mark.parametrize("command", FLAGS)
def test_help_lists_every_flag(command):
    status, out, _ = run(f"{command} --help")
    assert status == 0
    flags = f"{FLAGS[command]} {COMMON} --json --output --help"
    assert set(flags.split()) <= set(re.findall(r"--[a-z-]+", out))
    assert command in run("-h")[1]


def test_the_version_is_printed():
    status, out, _ = run("--version")
    assert status == 0
    assert re.fullmatch(r"sumfit \S.*\n", out)


def test_reaching_the_limit_on_matches_is_an_answer():
    status, out, _ = run("match sizes.txt --target 8 --tolerance 1 --max-items 3 --json")
    answer = json.loads(out)
    assert (status, answer["complete"]) == (0, False)
    assert [match["indices"] for match in answer["matches"]] == [[3]]


@pytest.mark.parametrize("limit", ["--time-limit 0", "--method bitset --memory-limit 10M"])
def test_a_limit_gives_3_and_the_best_so_far(limit):
    target = sum(LARGE) // 2
    status, out, _ = run(f"subset-sum large.txt --target {target} --eps 0 {limit} --json")
    pick = json.loads(out)
    assert (status, pick["status"], pick["optimal"]) == (3, "stopped", False)
    assert pick.keys() >= PROOF_KEYS | {"indices", "counts", "total"}
    assert sum(LARGE[i] for i in pick["indices"]) == pick["total"] < pick["bound"] <= target

    status, out, _ = run(f"partition large.txt --eps 0 {limit} --json")
    split = json.loads(out)
    assert (status, split["status"]) == (3, "stopped")
    assert split.keys() >= PROOF_KEYS | {"parts", "totals", "difference"}
    assert [sum(LARGE[i] for i in part) for part in split["parts"]] == split["totals"]


def test_a_search_out_of_time_gives_3():
    status, out, _ = run(f"match large.txt --target {sum(LARGE) // 2} --all --time-limit 0 --json")
    assert (status, json.loads(out)["complete"]) == (3, False)


def test_a_copy_replaces_an_older_file_but_never_the_input():
    Path("small.csv").write_text("name,amount\na,3\n")
    before = Path("small.csv").read_bytes()
    assert run("match small.csv --target 3 --output small.csv")[0] == 2
    assert Path("small.csv").read_bytes() == before
    assert run("match small.csv --target 3 --output no-folder/copy.csv")[0] == 2
    Path("older.csv").write_text("older")
    assert run("match small.csv --target 3 --output older.csv")[0] == 0
    assert Path("older.csv").read_text() == "name,amount,match\na,3,1\n"


@pytest.mark.parametrize(("cause", "status"), [(KeyboardInterrupt, 130), (ZeroDivisionError, 70)])
def test_ctrl_c_gives_130_and_a_defect_70(cause, status):
    class Failing(io.RawIOBase):
        def readable(self):
            return True

        def readinto(self, buffer):
            raise cause

    assert run("match - --target 5", io.BufferedReader(Failing()))[:2] == (status, "")


def test_a_closed_pipe_gives_141():
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", "sumfit", "match", "sizes.txt", "--target", "3"]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert done.returncode == 141


def test_the_installed_command_is_the_same(monkeypatch, capsys):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert {"xlsx", "plot"} <= project["optional-dependencies"].keys()
    line = "match invoices.csv --target 400"
    monkeypatch.setattr(sys, "argv", ["sumfit", *line.split()])
    assert pkgutil.resolve_name(project["scripts"]["sumfit"])() == 1
    assert capsys.readouterr().out == "".join(RUNS[line]["stdout"])
