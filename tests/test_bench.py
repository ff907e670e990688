"""The benchmark harness runs, cuts off, and accepts no bad answer. No peer is needed."""

import math
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

if sys.platform != "linux" or not shutil.which("g++"):
    pytest.skip("the harness needs Linux and g++", allow_module_level=True)

from bench import baseline, native, page, results, suites
from bench.cells import beside, figure
from bench.families import Instance
from bench.measure import TIMEOUT, Outcome, measure
from bench.optimisers import Claim, judged
from bench.orders import Order
from bench.packers import Packed, cost_of
from bench.session import Session
from bench.structured import STRUCTURED
from bench.suites import mixtures as mixtures_suite
from bench.suites import native as native_suite
from bench.suites.slopes import slope

ROOT = Path(__file__).parents[1]


def test_the_command_writes_a_table(tmp_path):
    command = ["-m", "bench", "matching", "--quick", "--rows", "50., one", "--output", tmp_path]
    subprocess.run([sys.executable, *command], cwd=ROOT, check=True)
    _, _, row, _, footer = (tmp_path / "matching.md").read_text(encoding="utf-8").splitlines()
    assert row.startswith("| money(50), one match | 1 | ")
    assert row.split(" | ")[2].endswith("s")
    assert footer.startswith("`python -m bench matching --quick --rows ")
    kept = results.read(tmp_path / "rows.csv")["matching"]["rows"]["money(50), one match"]
    assert (kept["Matches"].value, kept["sumfit"]) == (1, row.split(" | ")[2])


def test_a_job_is_held_to_its_caps():
    assert measure(partial(time.sleep, 600), 0.05) == Outcome(0.05, fault=TIMEOUT)
    assert measure(partial(bytes, 2**40), 30).fault == "MemoryError"


def test_only_good_answers_count():
    instance = Instance("subset_sum", [50, 30, 15, 60], 100)
    claims = {
        "": Claim([0, 1, 2], bound=95),
        "short": Claim([1, 3]),
        "over target": Claim([0, 3]),
        "invalid": Claim([0], [2]),
    }
    outcomes = {fault: Outcome(1, answer=claim) for fault, claim in claims.items()}
    assert [each.fault for each in judged(instance, 0.01, outcomes).values()] == list(claims)
    with pytest.raises(AssertionError, match="the bound 90"):
        judged(instance, 0.01, outcomes | {"unsound": Outcome(1, answer=Claim([1, 3], bound=90))})


def test_the_headers_are_timed_and_judged(tmp_path):
    program = native.build(tmp_path, "-O0")
    instances = [
        Instance("subset_sum", [50, 30, 15, 60], 100),
        Instance("unbounded", [47, 83], 400),
        Instance("partition", [2**62] * 5, 5 * 2**61),
        Instance("subset_sum", [-1], 1),
    ]
    *good, refused = native.measure_all(program, instances, 0, 30, repeat_for=0)
    assert [each.answer.bound for each in good] == [95, 390, 2**63]
    for instance, outcome in zip(instances, good, strict=False):
        assert judged(instance, 0, {"": outcome})[""].fault == ""
        assert outcome.seconds > 0
    assert refused.fault == "invalid_argument"
    tables = native_suite.compare(Session(tmp_path, quick=True, row_pattern="clusters"), program)
    assert all(each.value > 0 for each in tables["families"]["clusters"].values())


def test_the_summary_of_mixtures_hides_no_failure():
    headers = [Outcome(1), Outcome(8, fault=TIMEOUT), Outcome(0.1, fault="short"), Outcome(3)]
    table = native_suite.overall("all", [(Outcome(2), each) for each in headers])
    assert [[name, *row.values()] for name, row in table.items()] == [
        ["all, total (1 cut off)", "6.0 s", "> 12 s", "> 2.0"],
        ["all, median", "2.0 s", "3.0 s", "1.5"],
        ["all, worst (seed 1)", "2.0 s", "> 8.0 s", "> 4.0"],
        ["all, left out: seed 2", "2.0 s", "short", "-"],
    ]


def test_the_tail_of_mixtures_counts_what_was_cut_off(tmp_path):
    outcomes = [Outcome(0.002 * k) for k in range(1, 200)] + [Outcome(6, fault=TIMEOUT)]
    assert list(mixtures_suite.tail(outcomes).values()) == [
        200,
        "201 ms",
        "396 ms",
        "6.0 s",
        "46 s",
        1,
    ]
    tables = mixtures_suite.run(Session(tmp_path, quick=True, row_pattern="held out, 1e-6"))
    assert tables["tails"]["held out, 1e-6"]["Calls"] == 50


def test_the_page_shows_what_the_data_file_holds():
    text = (ROOT / "docs/benchmarks.md").read_text("utf-8")
    kept = results.read(ROOT / "docs/results/rows.csv")
    assert list(kept) == suites.NAMES
    assert page.filled(text, kept) == text
    kept["hard"]["rows"]["needle"]["Ratio"] = figure(0.01)
    assert page.filled(text, kept) != text


def test_a_summary_has_the_closest_the_median_and_the_widest():
    ratios = {
        "a": figure(9),
        "b": "-",
        "c": figure(2),
        "d": "lost",
        "e": figure(0.5),
        "f": figure(7),
    }
    rows = results.closest_median_and_widest({name: {"Ratio": r} for name, r in ratios.items()})
    assert list(rows) == ["closest: d", "median of 5: c", "widest: a"]


def test_every_lost_row_is_listed(tmp_path):
    slow, quick, cut_off = Outcome(2), Outcome(1), Outcome(3, fault=TIMEOUT)
    table = {
        "won": beside(quick, {"a": slow, "b": cut_off}),
        "undecided": beside(Outcome(4), {"a": cut_off}),
        "slower": beside(slow, {"a": cut_off, "b": quick}),
        "unanswered": beside(cut_off, {"a": slow}),
        "neither": beside(cut_off, {"a": cut_off}) | {"Ratio to c": figure(0.25)},
    }
    results.write(tmp_path / "rows.csv", {"suite": {"rows": table}})
    assert [line[1:] for line in page.losses(results.read(tmp_path / "rows.csv"))] == [
        ["slower", "b", "2.0 s", "0.50"],
        ["unanswered", "a", "> 3.0 s", "lost"],
        ["neither", "c", "> 3.0 s", "0.25"],
    ]


@pytest.mark.parametrize("family", STRUCTURED)
@pytest.mark.parametrize("eps", [1e-4, 1e-5])
def test_a_structured_optimum_lies_more_than_eps_below_the_target(family, eps):
    instance = family(eps)
    _, high = baseline.bracket(instance.problem, instance.values, instance.target, eps)
    assert high < (1 - eps) * instance.target


@pytest.mark.parametrize(
    ("last", "shown"),
    [(Outcome(10), "1.50"), (Outcome(10, fault=TIMEOUT), "> 1.50"), (Outcome(fault="short"), "-")],
)
def test_a_slope_is_never_taken_from_the_easy_runs_alone(last, shown):
    assert slope({1e-5: Outcome(0.01), 1e-6: Outcome(0.02), 1e-7: last}) == shown


def test_only_true_packings_have_a_cost():
    order = Order([6, 4], [10, 6], counts=[2, 1], stock=[1, 5], costs=[3, 2])
    assert cost_of(order, Packed([(10, [6, 4], 1), (6, [6], 1)])) == 5
    for bins in [(6, [6, 4], 1), (6, [6], 1)], [(10, [6, 4], 1)], [(10, [6], 2), (6, [4], 1)]:
        assert cost_of(order, Packed(bins)) == math.inf
