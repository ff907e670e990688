"""For parsers.py: runs a whole command on fuzzed files and flags.

An input is a byte for the command, then its flags, its file and its targets, with BREAK between.
Each flag is a line: a byte that picks it, then its value.
"""

import io
import json
import os
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from sumfit._cli import main
from sumfit._cli.commands import Exit
from sumfit._cli.twins import TWINNED

BREAK = b"\xfe\xfe"
SWITCHES = {"keep-totals", "unsigned", "day-first", "month-first", "equal-sizes", "repeat", "json"}
# No flag that takes a path is here, so that the fuzzer cannot choose where to write.
_OWN_FLAGS = {
    "match": "target tolerance min-items max-items limit order repeat counts",
    "subset-sum": "target side eps method max-items counts",
    "unbounded": "target side eps memory-limit",
    "partition": "parts shares equal-sizes part counts group-by",
    "pack": "capacity stock cost kerf max-items counts group-by eps",
    "reconcile": "key date within tolerance max-items day-first month-first "
    + " ".join(f"target-{flag}" for flag in TWINNED),
}
FLAGS = {command: [*own.split(), *TWINNED, "json"] for command, own in _OWN_FLAGS.items()}
COMMANDS = [*FLAGS, "pack", "reconcile"]
COPIES = [None, None, None, "copy.csv", "copy.json", "copy.tsv", None, "copy.xlsx"]


def _words(command: str, lines: bytes) -> list[str]:
    words = []
    for line in filter(None, lines.split(b"\n")):
        flag = FLAGS[command][(line[0] - ord("A")) % len(FLAGS[command])]
        is_switch = flag.removeprefix("target-") in SWITCHES
        value = os.fsdecode(line[1:].replace(b"\0", b""))  # as an argument can arrive
        words.append(f"--{flag}" if is_switch else f"--{flag}={value}")
    return words


def check_command(data: bytes, folder: Path) -> None:
    """Whatever the input, it ends in an answer or a refusal, and --json prints JSON."""
    copy, number = divmod(data[0], len(COMMANDS))
    command, copy_name = COMMANDS[number], COPIES[copy % len(COPIES)]
    lines, amounts, targets, *_ = [*data[1:].split(BREAK), b"", b""]
    (folder / "amounts").write_bytes(amounts)
    (folder / "targets").write_bytes(targets)
    words = [command, str(folder / "amounts"), *_words(command, lines)]
    words += ["--time-limit=0.05", "--memory-limit=200M"]
    words += [f"--targets={folder / 'targets'}"] * (command == "reconcile")
    words += [f"--output={folder / copy_name}"] if copy_name else []
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8") for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        status = main(words)
    for stream in out, err:
        stream.seek(0)
    printed, told = out.read(), err.read()
    if status == Exit.INTERRUPTED:
        raise KeyboardInterrupt
    assert status != Exit.DEFECT, f"{words}\n{told}"
    assert status != Exit.BAD_INPUT or "error: " in told, words
    if "--json" in words and (printed or status == Exit.ANSWERED):
        json.loads(printed, parse_float=str, parse_int=str)


def _encoded(call: str, *files: bytes, copy: int) -> bytes:
    command, *flags = call.split()
    lines = [
        chr(ord("A") + FLAGS[command].index(flag)) + value
        for flag, _, value in (each.partition("=") for each in flags)
    ]
    first = COMMANDS.index(command) + copy * len(COMMANDS)
    return bytes([first]) + BREAK.join(["\n".join(lines).encode(), *files])


def command_seeds(examples: Path) -> list[bytes]:
    shelves, receivables, statement, invoices = (
        (examples / f"{name}.csv").read_bytes()
        for name in ("shelves", "receivables", "statement", "invoices")
    )
    boards = b"part,length,n,set\na,2' 6\",2,x\nb,31 1/2 in,1,x\nc,4ft,3,\n"
    dated = b"When,Amount\n3 Mar 2026,5\n2026-03-04T10:15:00Z,6\n05.03.26,7\nMarch 6 2026,1\n"
    swappable = b"When;Out;In\n03/04/2026;;11,00\n04/03/2026;7,00;\n"
    calls = [
        ("match target=$1,597.25 tolerance=0.05 max-items=3 order=closest limit=2", invoices),
        ("match target=2730 column=mm repeat where=part!=top skip-rows=4-5,9", shelves),
        ("subset-sum target=5e3 column=2 counts=quantity side=nearest eps=0.01 json", shelves),
        ("unbounded target=1:00 side=above memory-limit=1.5G", b"a,0:07\nb,2m5s\n"),
        ("partition shares=2:1/2:.5 group-by=Customer label=1 part=1", receivables),
        ("partition parts=3 equal-sizes decimal=point separator=, encoding=cp1252", receivables),
        ("pack capacity=2400 kerf=3 column=mm counts=quantity max-items=4", shelves),
        ("pack capacity=8' capacity=3m stock=any stock=2 cost=$11 cost=14.5 column=2", boards),
        ("pack capacity=12ft kerf=1/8in column=length counts=n group-by=set json", boards),
        ("pack capacity=4.7GB", b"1.5G\ta\n700M\tb\n3.2GiB\tc\n"),
        ("pack capacity=4.7GB kerf=1,250", b"name,size (MB)\na,700\nb,1200.5\n"),
        ("reconcile key=Customer=Payer date=Date=Booked within=45", receivables, statement),
        ("reconcile tolerance=1 target-where=2!=x target-skip-rows=3 json", receivables, statement),
        ("reconcile date=When within=30 target-debit=Out target-credit=In", dated, swappable),
        ("reconcile date=When within=3 day-first max-items=2", dated, dated),
    ]
    return [_encoded(*call, copy=copy) for call in calls for copy in (0, 3, 4, 7)]
