"""The three solvers of the C++ headers beside the wheel, on hard families and random mixtures."""

import statistics
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bench import native
from bench.cells import at_least, cell, duration, figure, value_of
from bench.families import Instance
from bench.measure import Outcome
from bench.mixtures import mixture
from bench.optimisers import REPEAT_IN_BATCH_UNDER, judged, run_sumfit, sumfit_on_each
from bench.results import Cells, Table, Tables
from bench.rows import EPS, hard_rows
from bench.session import Session

_MIXTURES, _QUICK_MIXTURES = 500, 25
_BATCH = 25  # mixtures in one process. The two sides take turns, so that they meet the same noise

_COLUMNS = ["Wheel", "Headers", "Headers over wheel"]

Pair = tuple[Outcome, Outcome]  # of the wheel, and of the headers


def run(session: Session) -> Tables:
    with tempfile.TemporaryDirectory() as folder:
        return compare(session, native.build(Path(folder)))


def summary(tables: Tables) -> Table:
    families = tables["families"]
    shares = {name: value_of(row[_COLUMNS[-1]]) for name, row in families.items()}
    ends = [end(shares, key=shares.__getitem__) for end in (min, max)]
    labels = [f"best hard family ({ends[0]})", f"worst hard family ({ends[1]})"]
    return dict(zip(labels, map(families.__getitem__, ends), strict=True)) | tables["mixtures"]


def compare(session: Session, program: Path) -> Tables:
    families, mixtures = Table(), Table()
    for name, row in session.rows(hard_rows(session.quick)):
        instance = row.instance()
        job = partial(run_sumfit, instance, eps=row.eps, threads=session.threads)
        wheel = session.measure("wheel", job, session.own_cap)
        [headers] = native.measure_all(
            program, [instance], row.eps, session.own_cap, session.threads
        )
        families[name] = _cells(_judged(instance, row.eps, wheel, headers))
    count = _QUICK_MIXTURES if session.quick else _MIXTURES
    for name, _ in session.rows([(f"{count} mixtures", None)]):
        mixtures = overall(name, _mixtures(session, program, count))
    return {"families": families, "mixtures": mixtures}


def _mixtures(session: Session, program: Path, count: int) -> list[Pair]:
    pairs, cap = [], session.peer_cap
    for start in range(0, count, _BATCH):
        batch = [mixture(seed)[1] for seed in range(start, min(start + _BATCH, count))]
        job = partial(sumfit_on_each, batch, EPS, cap, session.threads)
        whole = session.measure(f"from seed {start}", job, 2 * _BATCH * cap, repeat_under=0)
        wheel = [Outcome(fault=f"batch: {whole.fault}")] * len(batch)
        headers = native.measure_all(
            program, batch, EPS, cap, session.threads, REPEAT_IN_BATCH_UNDER, 0
        )
        for instance, *sides in zip(batch, whole.answer or wheel, headers, strict=True):
            pairs.append(_judged(instance, EPS, *sides))
    return pairs


def _judged(instance: Instance, eps: float, wheel: Outcome, headers: Outcome) -> Pair:
    verdicts = judged(instance, eps, {"wheel": wheel, "headers": headers})
    return verdicts["wheel"], verdicts["headers"]


def overall(name: str, pairs: Sequence[Pair]) -> Table:
    """`pairs` go by seed. The headers count with their cap if cut off; other faults get a row."""
    usable = {seed: pair for seed, pair in enumerate(pairs) if _has_ratio(pair)}
    table = Table()
    if usable:
        ratios = {seed: ours.seconds / wheel.seconds for seed, (wheel, ours) in usable.items()}
        worst = max(ratios, key=ratios.__getitem__)
        cut_off = sum(bool(headers.fault) for _, headers in usable.values())
        wheel, headers = (
            [each.seconds for each in side] for side in zip(*usable.values(), strict=True)
        )
        medians = (duration(statistics.median(side)) for side in (wheel, headers))
        table[f"{name}, total" + (f" ({cut_off} cut off)" if cut_off else "")] = _named(
            duration(sum(wheel)),
            at_least(duration(sum(headers)), cut_off > 0),
            at_least(figure(sum(headers) / sum(wheel)), cut_off > 0),
        )
        table[f"{name}, median"] = _named(*medians, figure(statistics.median(ratios.values())))
        table[f"{name}, worst (seed {worst})"] = _cells(usable[worst])
    failed = (seed for seed in range(len(pairs)) if seed not in usable)
    return table | {f"{name}, left out: seed {seed}": _cells(pairs[seed]) for seed in failed}


def _has_ratio(pair: Pair) -> bool:
    return not pair[0].fault and pair[1].is_timed


def _cells(pair: Pair) -> Cells:
    wheel, headers = pair
    if not _has_ratio(pair):
        return _named(cell(wheel), cell(headers), "-")
    ratio = at_least(figure(headers.seconds / wheel.seconds), bool(headers.fault))
    return _named(cell(wheel), cell(headers), ratio)


def _named(*cells: object) -> Cells:
    return dict(zip(_COLUMNS, cells, strict=True))
