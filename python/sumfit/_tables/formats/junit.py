"""Reads a JUnit XML report into a table with a row for each test case."""

import re
from collections import Counter
from typing import NamedTuple
from xml.parsers import expat

from sumfit._checks.errors import InputError
from sumfit._tables.formats.markup import safe_parser
from sumfit._tables.hints import Hints
from sumfit._tables.table import Note, Number, Row, Table, check_size, quoted

_COLUMNS = ("test", "time", "name", "class", "suite", "file")
_IMPLIED = Hints(column="time", label="test", keep_totals=True)  # a test may be called "total"
_SUITE_CHARACTERS = 200  # of a suite's name in a label, since each of its cases repeats them
_PLAIN = re.compile(r"(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")  # 1,250 is grouped, or has a decimal comma
_BY_MARK = {
    ".": re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?"),
    ",": re.compile(r"(?:0|[1-9][0-9]*|[1-9][0-9]{0,2}(?:[. \xa0\u202f][0-9]{3})+),[0-9]+"),
}


class _Case(NamedTuple):
    time: str
    name: str
    classname: str
    suite: str
    file: str


def read_junit(text: str, root: str, hints: Hints, note: Note) -> Table:
    if root.lower() not in ("testsuites", "testsuite"):
        raise InputError(
            f"the file is XML with the root {quoted(root)}, and the only XML that is read is a "
            "JUnit report; export the table as CSV"
        )
    cases, suite_times = _parse(text)
    if not cases:
        raise InputError("the JUnit report has no test cases")
    times = [case.time for case in cases]
    if not any(times):
        raise InputError("no test case in the JUnit report has a time")
    mark = hints.decimal or _decimal_mark(times, suite_times, note)
    rows: list[Row] = [
        (label, _seconds(case.time or "0", mark), *case[1:])
        for label, case in zip(_labels(cases), cases, strict=True)
    ]
    table = Table([_COLUMNS, *rows], keyed=True, implied=_IMPLIED, unit="s")
    if untimed := [index for index, time in enumerate(times, 1) if not time]:
        note(f"counted {table.name_rows(untimed)} as 0 seconds: no time in the report")
    return table


def _parse(text: str) -> tuple[list[_Case], list[str]]:
    """The cases, and the times of the suites. Only the innermost suite names a case."""
    cases: list[_Case] = []
    suite_times: list[str] = []
    suites = [("", "")]  # the name and file of each one that is open
    in_case = False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal in_case
        kind, get = tag.rpartition(":")[2].lower(), attributes.get
        if kind == "testsuite":
            name, file = suites[-1]
            suites.append((get("name") or name, get("file") or get("filepath") or file))
            suite_times.append(get("time", "").strip())
        elif kind == "testcase":
            if in_case:
                raise InputError(
                    f"line {parser.CurrentLineNumber} has a test case inside another, "
                    "so its time might count twice"
                )
            in_case = True
            suite, file = suites[-1]
            time, classname = get("time", "").strip(), get("classname") or get("class", "")
            cases.append(_Case(time, get("name", ""), classname, suite, get("file") or file))
            check_size(len(cases), len(_COLUMNS))

    def end(tag: str) -> None:
        nonlocal in_case
        kind = tag.rpartition(":")[2].lower()
        if kind == "testsuite":
            suites.pop()
        elif kind == "testcase":
            in_case = False

    parser = safe_parser(namespaces=False)
    parser.StartElementHandler, parser.EndElementHandler = start, end
    document = text.lstrip()  # nothing may stand before an XML declaration
    try:
        parser.Parse(document.encode(errors="replace").decode(), True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(document))
        reason = expat.ErrorString(error.code)
        raise InputError(f"line {line} of the JUnit report is not valid XML: {reason}") from None
    return cases, suite_times


def _decimal_mark(times: list[str], suite_times: list[str], note: Note) -> str:
    """How to read 1,250. A report with no decimal point is hardly one of whole, long seconds."""
    doubtful = next(filter(_EITHER.fullmatch, times), None)
    if doubtful is None:
        return "."
    others = [time for time in times + suite_times if not _EITHER.fullmatch(time)]
    marks = {max(".,", key=time.rfind) for time in others if "." in time or "," in time}
    if len(marks) > 1:
        raise InputError(
            f"the time {quoted(doubtful)} is ambiguous in a report with both decimal marks; "
            "pass --decimal . or --decimal ,"
        )
    if not marks:
        seconds = _seconds(doubtful, ",")
        note(f"read the time {quoted(doubtful)} as {seconds}; --decimal . takes commas as grouping")
    return marks.pop() if marks else ","


def _seconds(time: str, likelier_mark: str) -> str:
    """Reports from several machines get merged, so each time is read by itself."""
    if _PLAIN.fullmatch(time):
        return Number(time)
    for mark in (likelier_mark, *_BY_MARK):
        if _BY_MARK[mark].fullmatch(time):
            return Number(re.sub(f"[^0-9{mark}]", "", time).replace(",", "."))
    return time


def _labels(cases: list[_Case]) -> list[str]:
    """class::name, after the file or suite where two would be alike, and then with a count."""
    labels = [
        case.name if case.classname in ("", case.name) else f"{case.classname}::{case.name}"
        for case in cases
    ]
    if len(set(labels)) == len(labels):
        return labels
    places = [(case.file or case.suite)[-_SUITE_CHARACTERS:] for case in cases]
    homes = Counter(label for label, _ in set(zip(labels, places, strict=True)))
    seen: Counter[str] = Counter()
    for index, (label, place) in enumerate(zip(labels, places, strict=True)):
        label = f"{place}::{label}" if place and homes[label] > 1 else label
        seen[label] += 1
        labels[index] = label if seen[label] == 1 else f"{label} (#{seen[label]})"
    return labels
