"""Runs a command, and turns whatever ends it into a message and an exit status."""

import errno
import gc
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Callable, Sequence
from itertools import islice, product
from typing import Any

from sumfit._checks.errors import InputError, ResourceError
from sumfit._cli.arguments import hints_from, parse_arguments
from sumfit._cli.commands import Exit, answer
from sumfit._cli.cut_list import CutList
from sumfit._cli.outcomes import Divided, Outcome
from sumfit._cli.pictures import check_picture, write_picture
from sumfit._cli.receipt import Receipt
from sumfit._cli.reconciled import Reconciled
from sumfit._cli.terminal import prepare_streams, tell, write_error
from sumfit._cli.twins import about_targets, naming_targets
from sumfit._tables import Hints, Items, load, read_items, read_table
from sumfit._tables.table import Note
from sumfit._tables.writing.copy import check_destination, targets_path, write_copies, write_copy
from sumfit._tables.writing.exact_json import to_json

_PRINTED_LINES = 1000  # at a time, since standard output may be unbuffered
_END_KEY = "Ctrl-Z, Enter" if sys.platform == "win32" else "Ctrl-D"


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        if sys.stdout is not None:
            sys.stdout.flush()
    except InputError as error:
        tell(f"error: {error}")
        return Exit.BAD_INPUT
    except (ResourceError, MemoryError) as error:
        tell(f"error: {str(error) or 'out of memory'}")
        return Exit.LIMIT
    except KeyboardInterrupt:
        tell("interrupted")
        return Exit.INTERRUPTED
    except OSError as error:  # files have their own messages, so this is standard output
        # Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_broken_pipe(error):
            return Exit.BROKEN_PIPE
        tell(f"error: cannot write the answer: {error.strerror}")
        return Exit.BAD_INPUT
    except Exception:  # Python's own status would be 1, which claims that no match exists
        write_error(traceback.format_exc())
        return Exit.DEFECT
    return status


def _is_broken_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or on_windows


def _run(argv: Sequence[str]) -> int:
    try:
        options = parse_arguments(argv)
    except SystemExit as stop:
        write_error("")  # argparse may have left its message in a stream that is full
        return int(stop.code or 0)
    _check_paths(options)
    receipt, second = Receipt(), Receipt(about_targets)
    items, targets = _read(options.file, hints_from(options), receipt.note), None
    receipt.show(items)
    if options.targets is not None:
        with naming_targets():
            targets = _read(options.targets, hints_from(options, of_targets=True), second.note)
        second.show(targets)
    outcome, status = answer(options, items, targets, receipt.note)
    if options.output is not None and not _is_written(
        _write_output, options.output, items, outcome
    ):
        status = Exit.BAD_INPUT
    if (
        options.plot is not None
        and isinstance(outcome, CutList | Divided)
        and not _is_written(write_picture, options.plot, outcome.draw, receipt.note)
    ):
        status = Exit.BAD_INPUT
    if options.json:
        read = receipt.fields(items) | ({"targets": second.fields(targets)} if targets else {})
        lines = iter([to_json(outcome.fields() | {"input": read})])
    else:
        lines = outcome.lines()
    while batch := list(islice(lines, _PRINTED_LINES)):
        print("\n".join(batch))
    return status


def _check_paths(options: Namespace) -> None:
    if options.plot is not None:
        check_picture(options.plot, options.file)
    if options.output is not None:
        check_destination(options.output, options.file)
    if options.output is not None and options.targets is not None:
        for path, source in product(
            [options.output, targets_path(options.output)], [options.file, options.targets]
        ):
            check_destination(path, source)


def _write_output(path: str, items: Items, outcome: Outcome) -> None:
    if isinstance(outcome, Reconciled):
        write_copies(path, (items, outcome.targets), ([outcome.marks()], outcome.target_marks()))
    else:
        write_copy(path, items, *outcome.marks())


def _is_written(write: Callable[..., None], *arguments: Any) -> bool:
    """The answer may have taken long, and is still printed if a file cannot be written."""
    try:
        write(*arguments)
    except InputError as error:
        tell(f"error: {error}")
        return False
    return True


def _read(path: str, hints: Hints, note: Note) -> Items:
    if path == "-" and sys.stdin is not None and sys.stdin.isatty():
        tell(f"note: reading amounts from the keyboard, until the end of input ({_END_KEY})")
    was_collecting = gc.isenabled()
    gc.disable()  # rows form no cycles, and collecting would only walk them again and again
    try:
        return read_items(read_table(load(path), path, hints, note), hints, note)
    finally:
        if was_collecting:
            gc.enable()
