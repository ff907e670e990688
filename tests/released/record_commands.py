"""Writes recorded/commands.json and recorded/copies/: what the command printed and wrote.

Run it with a build of 7bebda2 only. Each question has just one right answer, in just one order, so
no better engine can change it: no two subsets of a file have the same sum, and where several
matches are listed, they differ in length and the shortest come first.
"""

import contextlib
import io
import json
import runpy
import shlex
import shutil
import tempfile
from pathlib import Path
from unittest import mock

import openpyxl

RECORDED = Path(__file__).with_name("recorded")

FILES = {
    "invoices.csv": (
        "Invoice,Customer,Amount\n"
        'INV-1,Harbour,"$1,284.50"\nINV-2,Mill,$312.75\nINV-3,Quay,"$2,046.00"\n'
        "CRN-4,Forge,($148.20)\nINV-5,=1+1,$867.35\nINV-6,Café,$95.99\n"
    ),
    "stamps.txt": "47\n83\n",
    "sizes.txt": "1 2 4 9\n",
    "jobs.tsv": "job\tseconds\nlint\t12\ndocs\t13\nunit\t14\nbuild\t17\n",
    "players.json": '{"ann": 100, "bo": 31, "cy": 42, "di": 24}',
    "rows.jsonl": '{"name": "a", "kg": 1.5}\n{"name": "b", "kg": 2.25}\n{"name": "c", "kg": 8}\n',
    "two.csv": "id,name,net\n1,a,10\n2,b,25\n3,c,70\n",
    "totals.csv": "item,cost\nink,10\npad,25\nfee,\nTotal,35\n",
    "german.csv": "Posten;Betrag\nMiete;1.250,40 €\nGas;89,90 €\nRabatt;120,15- €\n",
    "unclear.csv": "name;amount\na;1,250\nb;2,500\n",
    "bars.txt": "name|amount\na|3\nb|5\n",
    "wide.txt": f"{10**40 + 1}\n{10**41 + 3}\n0.000000000000000000001\n",
    "broken.csv": "name,amount\na,1\nb,N/A\nc,2\n",
    "large.txt": "".join(f"{pow(3, 100 + i, 2**61 - 1)}\n" for i in range(80)),
}
SHEETS = {
    "March": [("name", "amount"), ("a", 3), ("b", 5.5)],
    "April": [("name", "amount"), ("c", 7), ("d", 11.25)],
}
STANDARD_INPUT = b"3\n5\n9\n"

# These run as they stand, and again with --json.
QUESTIONS = """
match invoices.csv --target 408.74
match invoices.csv --target 408.74 --limit 2
match invoices.csv --target 1,136.30 --all
match invoices.csv --target -148.20 --all
match invoices.csv --target 400
match invoices.csv --target 408 --tolerance 1 --all
match invoices.csv --target 408.74 --min-items 3
match invoices.csv --target 408.74 --max-items 1
match invoices.csv --target 408.74 --all --label Customer --time-limit 600
match sizes.txt --target 8 --tolerance 1 --max-items 3 --all
match stamps.txt --target 390 --repeat --all
match - --target 14 --all
subset-sum invoices.csv --target 2000
subset-sum invoices.csv --target 408.74
subset-sum invoices.csv --target 2000 --side below --eps 0
subset-sum invoices.csv --target 2000 --side above
subset-sum invoices.csv --target 2000 --side nearest --time-limit 600 --memory-limit 500M
subset-sum stamps.txt --target 5
subset-sum wide.txt --target 1.05e41 --eps 0
unbounded stamps.txt --target 400
unbounded stamps.txt --target 400 --side above --eps 0 --memory-limit 1G
unbounded stamps.txt --target 400 --side nearest --method auto --time-limit 600
unbounded stamps.txt --target 400 --overshoot --eps 1e-4
partition invoices.csv
partition players.json --eps 0 --method auto --time-limit 600 --memory-limit 1,000,000,000
partition players.json --equal-sizes
partition jobs.tsv --parts 3
subset-sum jobs.tsv --target 28 --method bitset
subset-sum jobs.tsv --target 28 --method mitm
subset-sum jobs.tsv --target 28 --method runs --eps 0
subset-sum jobs.tsv --target 28 --method fft --eps 0
subset-sum jobs.tsv --target 27 --method wu-chen --eps 1e-3 --overshoot
"""
# The last word of each is the file that it writes. READING opens some of them from stored/.
COPIES = """
subset-sum invoices.csv --target 2000 --output chosen.csv
subset-sum invoices.csv --target 2000 --output chosen.tsv
subset-sum invoices.csv --target 2000 --output chosen.json
subset-sum invoices.csv --target 2000 --output chosen.jsonl
subset-sum invoices.csv --target 2000 --output chosen.xlsx
subset-sum invoices.csv --target 2000 --json --output chosen.out
subset-sum totals.csv --target 30 --output left-out.csv
subset-sum german.csv --target 1200 --output german-copy.csv
subset-sum book.xlsx --sheet April --target 12 --output sheet.xlsx
unbounded stamps.txt --target 400 --output copies.csv
partition players.json --output part.json
partition jobs.tsv --parts 3 --output part.tsv
match sizes.txt --target 8 --tolerance 1 --max-items 3 --all --output matches.csv
match jobs.tsv --target 28 --tolerance 100 --min-items 4 --all --output all-rows.jsonl
match stamps.txt --target 390 --repeat --all --output repeats.csv
match sizes.txt --target 14 --tolerance 0 --all --output one.xlsx
match sizes.txt --target 15.5 --tolerance 0.5 --max-items 4 --all --output shared.csv
"""
READING = """
subset-sum rows.jsonl --target 4
subset-sum two.csv --target 40 --column net
subset-sum two.csv --target 40 --column 3 --label id
subset-sum totals.csv --target 100
subset-sum totals.csv --target 100 --keep-totals
subset-sum german.csv --target 1.340,30
subset-sum unclear.csv --target 2 --decimal ,
subset-sum unclear.csv --target 2 --decimal comma
subset-sum unclear.csv --target 2000 --decimal .
subset-sum unclear.csv --target 2000 --decimal point
subset-sum unclear.csv --target 2000 --decimal dot
subset-sum bars.txt --target 4 --separator |
subset-sum jobs.tsv --target 28 --separator tab
subset-sum sizes.txt --target 8 --separator space
subset-sum stamps.txt --target 90 --separator none
subset-sum russian.csv --target 4 --encoding cp1251
subset-sum utf16.csv --target 4
subset-sum book.xlsx --target 9 --sheet March
subset-sum book.xlsx --target 12 --sheet 2
unbounded two.csv --target 27 --column NET --label name --decimal . --separator , --keep-totals
unbounded book.xlsx --target 15 --sheet April --encoding utf-8
partition two.csv --column net --label name --decimal . --separator , --keep-totals
partition book.xlsx --sheet April --encoding utf-8
match two.csv --target 35 --all --column net --label name --decimal . --separator , --keep-totals
match book.xlsx --target 7 --all --sheet April --encoding utf-8
subset-sum stored/chosen.csv --target 2000 --column Amount
subset-sum stored/chosen.tsv --target 2000 --column Amount
subset-sum stored/chosen.json --target 2000 --column Amount
subset-sum stored/chosen.jsonl --target 2000 --column Amount
subset-sum stored/chosen.xlsx --target 2000 --column Amount
subset-sum stored/german-copy.csv --target 1200 --column Betrag
partition stored/part.tsv --parts 3 --column seconds
"""
REFUSALS = """
match missing.csv --target 1
match broken.csv --target 1
match invoices.csv
match invoices.csv --target many
match invoices.csv --target 1 --limit 2 --all
match invoices.csv --target 1 --limit 0
match invoices.csv --target 1 --tolerance -1
match invoices.csv --target 1 --no-such-flag
subset-sum two.csv --target 40
subset-sum two.csv --target 40 --column gross
subset-sum unclear.csv --target 2
subset-sum stamps.txt --target 1000 --side above
subset-sum stamps.txt --target 100 --side sideways
subset-sum stamps.txt --target 100 --eps 2
subset-sum stamps.txt --target 100 --method guess
subset-sum stamps.txt --target 100 --output stamps.txt
unbounded invoices.csv --target 100
partition jobs.tsv --parts 0
no-such-command jobs.tsv
"""


def write_inputs(folder):
    for name, text in FILES.items():
        (folder / name).write_bytes(text.encode())
    (folder / "russian.csv").write_bytes("имя,сумма\nчай,3\nхлеб,5\n".encode("cp1251"))  # noqa: RUF001
    (folder / "utf16.csv").write_bytes("name,amount\n東京,3\nb,5\n".encode("utf-16"))
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in SHEETS.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")


def run(line, stdin=None):
    """The exit status, standard output and standard error of `python -m sumfit line`."""
    sources = stdin or io.BytesIO(STANDARD_INPUT), io.BytesIO(), io.BytesIO()
    into, out, err = (
        io.TextIOWrapper(each, "utf-8", newline="\n", write_through=True) for each in sources
    )
    words = ["sumfit", *shlex.split(line)]
    status = 0
    with mock.patch.multiple("sys", argv=words, stdin=into, stdout=out, stderr=err):
        try:
            runpy.run_module("sumfit", run_name="__main__")
        except SystemExit as stop:
            status = stop.code or 0
    return int(status), out.buffer.getvalue().decode(), err.buffer.getvalue().decode()


def main():
    questions, copies, reading, refusals = (
        block.strip().splitlines() for block in (QUESTIONS, COPIES, READING, REFUSALS)
    )
    runs = {}

    def record(lines):
        for line in lines:
            status, out, _ = run(line)
            runs[line] = {"status": status, "stdout": out.splitlines(keepends=True)}

    stored = RECORDED.resolve() / "copies"
    stored.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_inputs(Path(folder))
        record(form for line in questions for form in (line, f"{line} --json"))
        record(copies)
        for line in copies:
            shutil.copy(line.split()[-1], stored)
        shutil.copytree(stored, "stored")
        record(reading + refusals)
    text = json.dumps(runs, indent=1, ensure_ascii=False)
    (RECORDED / "commands.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
