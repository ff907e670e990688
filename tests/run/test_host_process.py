"""A call keeps to the cores that its process may use, and leaves that process as it found it."""

import os
import subprocess
import sys

import pytest

from sumfit import _core
from sumfit._run import allowance
from sumfit._run.limits import Limits
from sumfit._run.run import Run

DAEMONS = """
import random, sys, threading, time
import sumfit

rng = random.Random(0)
hard = [rng.getrandbits(90) for _ in range(90)]
wide = [2**300 + rng.getrandbits(60) for _ in range(34)]

def work():
    while True:
        {call}

class SlowToGo:
    def __del__(self, lock=threading.Lock()):
        for _ in range(2):  # so that the threads ask for the GIL while the interpreter is exiting
            lock.acquire(timeout=0.3)

sys.modules["slow"] = SlowToGo()
for _ in range(2):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""

BAR = """
import multiprocessing, random, sys, threading
import sumfit
from sumfit._run import bar

bar.QUIET_SECONDS, bar._is_watched = 0, lambda: True
sumfit.partition([random.Random(i).getrandbits(40) for i in range(300)], 3, progress=True)
assert threading.enumerate() == [threading.main_thread()], threading.enumerate()
multiprocessing.set_start_method("spawn")
assert sys.modules["tqdm"].tqdm.monitor_interval > 0
"""


def run(program):
    return subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=60
    )


@pytest.mark.parametrize(
    "call",
    [
        "sumfit.partition(hard, eps=0)",
        "sumfit.partition(hard, eps=0, method='runs', progress=lambda *_: time.sleep(0.1))",
        "sumfit.partition(wide, 5, eps=0)",
        "sumfit.pack(range(2000, 4000, 7), 10**4, counts=range(10**4, 10286))",
        "sumfit.subset_sum(list(range(3, 23)), 100)",
        "sumfit.find_subsets(hard, sum(hard) // 2)",
        "sumfit.sumset(range(10**6), range(10**6))",
    ],
)
def test_the_interpreter_exits_while_daemon_threads_are_in_a_call(call):
    ended = run(DAEMONS.format(call=call))
    assert (ended.returncode, ended.stderr) == (0, "")


def test_a_bar_leaves_no_thread_and_no_start_method():
    ended = run(BAR)
    assert ended.returncode == 0, ended.stderr
    assert "%|" in ended.stderr


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no CPU affinity")
def test_threads_follow_cpu_affinity(monkeypatch):
    monkeypatch.setattr(allowance, "_quota_cores", lambda: 0)
    allowed = os.sched_getaffinity(0)
    assert Run().control.threads == len(allowed)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert (Run().control.threads, Run(Limits(threads=3)).control.threads) == (1, 3)
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.skipif(sys.platform != "linux", reason="no cgroups")
@pytest.mark.parametrize(
    ("membership", "files", "threads"),
    [
        ("0::/a/b", {"a/b/cpu.max": "100000 100000\n"}, 1),
        ("0::/a/b", {"a/b/cpu.max": "max 100000\n", "a/cpu.max": "250000 100000\n"}, 3),
        ("0::/outside", {"cpu.max": "20000 100000\n"}, 1),
        ("0::/", {"cpu.max": "6400000 100000\n"}, None),
        ("1:cpu,cpuacct:/a", {"cpu/a/cpu.cfs_quota_us": "50", "cpu/a/cpu.cfs_period_us": "50"}, 1),
        ("1:cpu,x:/", {"cpu,x/cpu.cfs_quota_us": "250\n", "cpu,x/cpu.cfs_period_us": "50\n"}, 5),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, None),
        ("", {}, None),
    ],
)
def test_threads_follow_a_cgroup_quota(monkeypatch, tmp_path, membership, files, threads):
    unlimited = _core.Control(1, 1, 0, None).threads
    for name, text in {"cgroup": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(allowance, "_MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(allowance, "_MOUNT", tmp_path)
    monkeypatch.setattr(allowance, "_quota_cores", allowance._quota_cores.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert Run(Limits(memory_limit=1)).control.threads == (threads or unlimited)
