"""Puts each command's question to the library."""

import re
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from functools import partial
from typing import Any

import sumfit
from sumfit._checks.errors import InputError, ResourceError
from sumfit._checks.numbers import Amount
from sumfit._cli.cut_list import CutList
from sumfit._cli.labelled import labelled
from sumfit._cli.outcomes import Divided, Matched, Outcome, Picked
from sumfit._cli.reconcile import question_of
from sumfit._cli.reconciled import Reconciled
from sumfit._cli.rewording import in_terms_of_flags, naming_flags
from sumfit._cli.sentences import Question
from sumfit._cli.terminal import tell
from sumfit._tables import Items
from sumfit._tables.figures.notation import Value
from sumfit._tables.figures.option import read_option
from sumfit._tables.figures.style import Style
from sumfit._tables.table import Note, quoted

_NEAREST_SECONDS = 1.0  # spent on the closest sum, as a courtesy when nothing matches


class Exit(IntEnum):
    ANSWERED = 0
    NO_MATCH = 1
    BAD_INPUT = 2
    LIMIT = 3
    DEFECT = 70  # EX_SOFTWARE
    INTERRUPTED = 130  # 128 and the signal's number, as a shell reports them
    BROKEN_PIPE = 141


def answer(
    options: Namespace, items: Items, targets: Items | None, note: Note
) -> tuple[Outcome, Exit]:
    def amount(flag: str, typed: str) -> Value:
        return read_option(flag, typed, items.style, options.decimal, note)

    if targets is not None:
        return _reconcile(options, items, targets, note)
    with naming_flags(items):
        if options.command == "partition":
            return _partition(options, items, note)
        if options.command == "pack":
            return _pack(options, items, note)
        target = amount("--target", options.target)
        shown = replace(items, style=items.style.following(options.target))
        if options.command == "match":
            return _match(options, shown, target, amount("--tolerance", options.tolerance))
        return _pick(options, shown, target)


def _best_of(error: ResourceError, items: Items) -> Any:
    """A run that meets the memory limit still hands over what it has."""
    if error.best is None:
        raise error
    tell(f"error: {in_terms_of_flags(str(error), items)}")
    return error.best


def _optimise(
    solver: Callable[..., Any], options: Namespace, items: Items, *args: Any, **keywords: Any
) -> tuple[Any, Exit]:
    try:
        result = solver(
            *args,
            eps=options.eps,
            time_limit=options.time_limit,
            memory_limit=options.memory_limit,
            progress=True,
            **keywords,
        )
    except ResourceError as error:
        return _best_of(error, items), Exit.LIMIT
    return result, Exit.LIMIT if result.status == "stopped" else Exit.ANSWERED


def _pick(options: Namespace, items: Items, target: Value) -> tuple[Outcome, Exit]:
    solver: Callable[..., Any] = sumfit.unbounded_subset_sum
    if options.command == "subset-sum":
        solver = partial(sumfit.subset_sum, counts=items.counts, max_items=options.max_items)
    result, status = _optimise(
        solver,
        options,
        items,
        items.values,
        target,
        side=options.side,
        overshoot=options.overshoot,
        method=options.method,
    )
    return Picked(items, result, target, options.side, getattr(options, "max_items", None)), status


def _groups(options: Namespace, items: Items) -> list[str | None] | None:
    return None if options.group_by is None else items.keys("--group-by", options.group_by)


def _partition(options: Namespace, items: Items, note: Note) -> tuple[Outcome, Exit]:
    groups = _groups(options, items)
    solver = partial(sumfit.partition, method=options.method, counts=items.counts, groups=groups)
    parts = options.shares or options.parts
    result, status = _optimise(
        solver, options, items, labelled(items), parts, equal_sizes=options.equal_sizes
    )
    if options.part is not None and items.layout.label is None:
        note("the rows have no labels, so --part prints their positions from 0; see --label")
    if options.part is not None and not len(result.parts[options.part - 1]):
        note(f"part {options.part} is empty")
    rival = " into equal sizes" * options.equal_sizes + " that keeps the groups" * bool(groups)
    return Divided(items, result, f"split{rival}", options.part), status


def _pack(options: Namespace, items: Items, note: Note) -> tuple[Outcome, Exit]:
    def read(flag: str, typed: str, style: Style = items.style) -> Value:
        may_be_list = flag != "--kerf" and "," not in (style.mark, options.decimal)
        if may_be_list and re.search(r",(?![0-9]{3}(?![0-9]))", typed):
            raise InputError(
                f"{flag} {quoted(typed)} has a comma: put spaces between several, "
                "or pass --decimal , if it is a decimal mark"
            )
        return read_option(flag, typed, style, options.decimal, note)

    prices, kerf = Style(items.style.mark, ""), read("--kerf", options.kerf)
    capacities = [read("--capacity", typed) for typed in options.capacity]
    result, status = _optimise(
        sumfit.pack,
        options,
        items,
        labelled(items),
        capacities if len(capacities) > 1 else capacities[0],
        stock=options.stock,
        costs=options.cost and [read("--cost", typed, prices) for typed in options.cost],
        counts=items.counts,
        groups=_groups(options, items),
        kerf=kerf,
        max_items=options.max_items,
    )
    shown = replace(items, style=items.style.following(options.capacity[0]))
    show_cost = prices.show if options.cost else shown.style.show if len(capacities) > 1 else None
    return CutList(shown, result, kerf, show_cost), status


def _reconcile(
    options: Namespace, items: Items, targets: Items, note: Note
) -> tuple[Outcome, Exit]:
    question, doubts = question_of(options, (items, targets), note)
    limits = {"time_limit": options.time_limit, "memory_limit": options.memory_limit}
    with naming_flags(items):
        try:
            result = sumfit.reconcile(**question, **limits, progress=True)
        except ResourceError as error:
            result = _best_of(error, items)
    status = Exit.LIMIT if result.status == "stopped" else Exit.ANSWERED
    return Reconciled(items, targets, result, doubts), status


def _match(
    options: Namespace, items: Items, target: Value, tolerance: Value
) -> tuple[Outcome, Exit]:
    question = Question(
        target=target,
        tolerance=tolerance,
        min_items=options.min_items,
        max_items=options.max_items,
        repeat=options.repeat,
        limit=None if options.all else options.limit or 1,
    )
    try:
        found = sumfit.find_subsets(
            items.values,
            **question._asdict(),
            counts=items.counts,
            order=options.order,
            time_limit=options.time_limit,
            memory_limit=options.memory_limit,
            progress=True,
        )
    except ResourceError as error:
        found = _best_of(error, items)
    if not found.complete:
        status = Exit.ANSWERED if len(found) == question.limit else Exit.LIMIT
        return Matched(items, found, question), status
    if found:
        return Matched(items, found, question), Exit.ANSWERED
    nearest = None if options.json else _nearest_sum(items, question, options.memory_limit)
    return Matched(items, found, question, nearest), Exit.NO_MATCH


def _nearest_sum(items: Items, question: Question, memory_limit: int | None) -> Amount | None:
    """The closest sum of any rows, if the question allows any rows and it is quickly proved."""
    if question.repeat or question.min_items > 1 or question.max_items is not None:
        return None
    with suppress(InputError, ResourceError):
        pick = sumfit.subset_sum(
            items.values,
            question.target,
            side="nearest",
            counts=items.counts,
            time_limit=_NEAREST_SECONDS,
            memory_limit=memory_limit,
        )
        if pick.optimal and len(pick.indices):
            return pick.total
    return None
