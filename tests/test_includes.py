"""The check on the direction of includes passes the headers, and fails on each kind of fault."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / ".ci/includes.py"
SOUND = {
    "kernel/a.hpp": "#include <vector>",
    "kernel/inner/b.inc": '#include "../a.hpp"',
    "pick/c.hpp": '#include "../kernel/inner/b.inc"',
    "match/d.hpp": "#include <sumfit/pick/c.hpp>",
    "bins/e.hpp": '// #include "../match/d.hpp"',
    "all.hpp": '#include "match/d.hpp"\n#include "bins/e.hpp"',
}


def check(*arguments):
    return subprocess.run([sys.executable, SCRIPT, *arguments], capture_output=True, text=True)


def test_the_headers_pass():
    done = check()
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("sets/x.hpp", '#include "../pick/c.hpp"', "not in an earlier layer"),
        ("sets/deep/x.inc", "  #  include <sumfit/pick/c.hpp>", "not in an earlier layer"),
        ("bins/x.hpp", '#include "../match/d.hpp"', "not in an earlier layer"),
        ("match/x.hpp", '#include "../all.hpp"', "not in an earlier layer"),
        ("kernel/a.hpp", '#include "inner/b.inc"', "a cycle"),
        ("new/x.hpp", "", "no place in LAYERS"),
        ("pick/x.hpp", '#include "kernel/a.hpp"', "not among the headers"),
    ],
)
def test_a_fault_fails_the_check(name, text, fault, tmp_path):
    for each, content in (SOUND | {name: text}).items():
        (tmp_path / each).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / each).write_text(content)
    done = check(tmp_path)
    [line] = done.stderr.splitlines()
    assert done.returncode == 1
    assert fault in line
    assert str(Path(name)) in line


def test_a_wrong_folder_does_not_pass(tmp_path):
    assert "holds no headers" in check(tmp_path).stderr
