"""The C++ headers as a solver: native.cpp, built as a user would build it."""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path

from bench.families import Instance
from bench.measure import MEMORY_CAP, REPEAT_FOR, REPEAT_UNDER, TIMEOUT, Outcome
from bench.optimisers import Claim

_GRACE = 30  # for reading the file, and for the repeats


def build(folder: Path, optimisation: str = "-O3") -> Path:
    source, program = Path(__file__).with_suffix(".cpp"), folder / "native"
    headers = Path(__file__).parents[1] / "cpp/include"
    flags = [optimisation, "-std=c++20", "-pthread", f"-I{headers}"]
    subprocess.run(["g++", *flags, source, "-o", program], check=True)
    return program


def measure_all(
    program: Path,
    instances: Sequence[Instance],
    eps: float,
    cap: float,
    threads: int | None = None,
    repeat_under: float = REPEAT_UNDER,
    repeat_for: float = REPEAT_FOR,
) -> list[Outcome]:
    """In one process, with `cap` seconds for each. A crash or a hang loses those that follow."""
    path = program.with_name("instances.txt")
    with path.open("w", encoding="ascii") as file:
        for each in instances:
            target = 0 if each.problem == "partition" else each.target  # half a total may be wide
            print(each.problem, target, len(each.values), *each.values, file=file)
    options = map(str, (eps, cap, MEMORY_CAP, threads or 0, repeat_under, repeat_for))
    command, patience = [program, path, *options], cap * len(instances) + _GRACE
    try:
        printed = subprocess.run(command, stdout=subprocess.PIPE, timeout=patience).stdout
        lost = Outcome(fault="crashed")
    except subprocess.TimeoutExpired as expired:
        printed, lost = expired.stdout or b"", Outcome(fault="hung")
    outcomes = [_outcome(line, cap) for line in printed.split(b"\n")[:-1]]
    return outcomes + [lost] * (len(instances) - len(outcomes))


def _outcome(line: bytes, cap: float) -> Outcome:
    fields = json.loads(line)
    if fault := fields.get("fault"):
        return Outcome(cap, fault=fault) if fault == TIMEOUT else Outcome(fault=fault)
    return Outcome(fields.pop("seconds"), answer=Claim(**fields))
