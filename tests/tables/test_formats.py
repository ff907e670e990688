"""Workbooks and JUnit reports give the right amounts. Other formats are refused by name."""

import datetime
import io
import random
import struct
import tracemalloc
import zipfile
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt
from test_reading import with_sheet_edited, workbook

from sumfit import InputError
from sumfit._tables import Hints, read_items, read_table
from sumfit._tables.formats import workbook as workbook_reader
from sumfit._tables.table import Boolean, Duration, Moment, Number, Unknown


def table_of(data, **hints):
    data = data.encode() if isinstance(data, str) else data
    return read_table(data, "-", Hints(**hints), lambda _: None)


def read(data, **hints):
    notes = []
    data = data.encode() if isinstance(data, str) else data
    table = read_table(data, "-", Hints(**hints), notes.append)
    items = read_items(table, Hints(**hints), notes.append)
    return items, " | ".join(notes)


def values(data, **hints):
    return read(data, **hints)[0].values


def zipped(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


# One description of a sheet, written in each format.


class Error(NamedTuple):
    text: str


class Formula(NamedTuple):
    """As a library that cannot calculate saves it."""

    text: str


class Days(NamedTuple):
    count: float
    number_format: str


class Covered(NamedTuple):
    """A value that lies under the cell above it."""

    value: float


def cells_of(rows):
    for row, cells in enumerate(rows):
        yield from ((row, column, cell) for column, cell in enumerate(cells) if cell is not None)


def xlsx(hidden=(), **sheets):
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for row, column, cell in cells_of(rows):
                match cell:
                    case Error(text):
                        sheet.write_formula(row, column, "=NA()", None, text)
                    case Formula(text):
                        sheet.write_formula(row, column, text)
                    case Days(count, code):
                        sheet.write(row, column, count, book.add_format({"num_format": code}))
                    case Covered(value):
                        sheet.merge.append([row - 1, column, row, column])
                        sheet.write(row, column, value)
                    case _:
                        sheet.write(row, column, cell)
    return stream.getvalue()


def xls(hidden=(), **sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for row, column, cell in cells_of(rows):
            match cell:
                case Error(text):
                    sheet.row(row).set_cell_error(column, text.replace("#N/A", "#N/A!"))
                case Formula(text):
                    sheet.write(row, column, xlwt.Formula(text))
                case Days(count, code):
                    sheet.write(row, column, count, xlwt.easyxf(num_format_str=code))
                case Covered(value):
                    sheet.merged_ranges.append((row - 1, row, column, column))
                    sheet.write(row, column, value)
                case _:
                    sheet.write(row, column, cell)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods_cell(cell):
    def typed(kind, value, more="", shown="", tag="table-cell"):
        key = "value" if kind == "float" else f"{kind}-value"
        return f'<t:{tag} o:value-type="{kind}" o:{key}="{value}" {more}>{shown}</t:{tag}>'

    match cell:
        case None:
            return "<t:table-cell/>"
        case Error(text):
            return typed(
                "string", "", 't:formula="of:=NA()" c:value-type="error"', f"<x:p>{text}</x:p>"
            )
        case Formula(text):
            return f'<t:table-cell t:formula="of:={text}"/>'
        case Days(count, code) if "y" in code:
            return typed("date", datetime.date(1899, 12, 30) + datetime.timedelta(count))
        case Days(count, _):
            return typed("time", f"{'-' * (count < 0)}PT{abs(count) * 86400:f}S")
        case Covered(value):
            return typed("float", value, tag="covered-table-cell")
        case bool():
            return typed("boolean", str(cell).lower())
        case str():
            return f'<t:table-cell o:value-type="string"><x:p>{escape(cell)}</x:p></t:table-cell>'
    return typed("float", cell)


def ods_of(tables, doctype="", manifest="<manifest/>"):
    names = {"o": "office", "t": "table", "x": "text", "s": "style"}
    prefixes = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in names.items()
    )
    content = (
        f"{doctype}<o:document-content {prefixes} "
        'xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">'
        '<s:style s:name="unseen"><s:table-properties t:display="false"/></s:style>'
        f"<o:body><o:spreadsheet>{tables}</o:spreadsheet></o:body></o:document-content>"
    )
    return zipped({"META-INF/manifest.xml": manifest, "content.xml": content})


def ods_rows(*rows):
    """Each row is its attributes, then ">", then its cells."""
    return ods_of(
        f"<t:table>{''.join(f'<t:table-row {row}</t:table-row>' for row in rows)}</t:table>"
    )


def ods(hidden=(), **sheets):
    return ods_of(
        "".join(
            f'<t:table t:name="{name}" t:style-name="{"unseen" * (name in hidden)}">'
            + "".join(f"<t:table-row>{''.join(map(ods_cell, row))}</t:table-row>" for row in rows)
            + "</t:table>"
            for name, rows in sheets.items()
        )
    )


each_format = pytest.mark.parametrize("book", [xlsx, xls, ods])


@each_format
def test_cells_keep_their_places_and_types(book):
    row = [None, "Müller", 0.1 + 0.2, 2**53, True, Days(45418, "yyyy-mm-dd"), Error("#N/A")]
    rows = table_of(book(a=[[], row])).rows
    assert not rows[0]
    assert rows[1] == ["", "Müller", "0.3", str(2**53), "True", "2024-05-06", "#N/A"]
    assert list(map(type, rows[1])) == [str, str, Number, Number, Boolean, Moment, Unknown]


@each_format
def test_the_one_visible_sheet_with_numbers_is_read(book):
    data = book(cover=[["Report"]], old=[[1]], new=[[5], [7]], hidden=["old"])
    assert values(data) == [5, 7]
    assert values(data, sheet="OLD") == values(data, sheet="2") == [1]
    with pytest.raises(InputError, match=r'"a" and "b".*--sheet'):
        read(book(a=[[1]], b=[[2]]))


@each_format
@pytest.mark.parametrize("bad", [Error("#N/A"), Error("#DIV/0!"), Formula("3*50")])
@pytest.mark.parametrize(
    "layout",
    [
        lambda bad: [["Ref", "Amount"], ["a", 5], ["b", bad], ["c", 7]],
        lambda bad: [[5], [7], [bad]],
        lambda bad: [[], [], [None, "a", bad], [None, "b", 5], [None, "c", 7]],
    ],
)
def test_an_error_or_uncalculated_formula_is_no_amount(book, bad, layout):
    with pytest.raises(InputError, match="row 3"):
        read(book(a=layout(bad)))


@each_format
@pytest.mark.parametrize("bad", [Error("#N/A"), Formula("3*50")])
@pytest.mark.parametrize(
    "layout",
    [
        lambda bad: [[bad, "a"], [5, "b"], [7, "c"]],
        lambda bad: [["Id", "Paid"], [1, bad], [2, bad]],
    ],
)
def test_they_pass_for_no_header_and_leave_no_ids_as_the_amounts(book, bad, layout):
    with pytest.raises(InputError):
        read(book(a=layout(bad)))


@each_format
def test_they_do_no_harm_in_another_column(book):
    rows = [["Amount", "Check"], [5, Error("#N/A")], [0, Formula("A3*2")], [7, "x"]]
    items, notes = read(book(a=rows))
    assert items.values == [5, 0, 7]
    assert "formulas in row 3 were never calculated" in notes


def with_results(*results, settings):
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 9)
        for row, result in enumerate(results, 1):
            sheet.write_formula(row, 0, "=B1", None, result)
    return with_workbook_edited(stream.getvalue(), b'calcId="124519" fullCalcOnLoad="1"', settings)


def with_workbook_edited(data, old, new):
    parts = unzipped(data)
    assert old in parts["xl/workbook.xml"]
    return zipped(parts | {"xl/workbook.xml": parts["xl/workbook.xml"].replace(old, new)})


def test_a_calculated_zero_is_an_amount():
    items, notes = read(with_results(0, settings=b'calcId="191029"'))
    assert (items.values, notes) == ([9, 0], "")
    items, notes = read(with_results(0, 4, settings=b'fullCalcOnLoad="1"'))
    assert items.values == [9, 0, 4]
    assert "row 2 are saved as 0" in notes


@pytest.mark.parametrize(
    ("results", "settings"),
    [
        ([0, 0], b'fullCalcOnLoad="true"'),
        ([0, 0], b'calcMode="manual" calcOnSave="0"'),
        ([0, 4], b'calcId="124519" fullCalcOnLoad="1"'),
    ],
)
def test_a_zero_that_stands_in_for_a_result_is_not(results, settings):
    with pytest.raises(InputError, match=r'row 2.*"=B1"'):
        read(with_results(*results, settings=settings))


def test_a_formula_may_give_empty_text():
    data = workbook(a=[[5], ['=""'], [7]])
    assert values(with_sheet_edited(data, b'<c r="A2">', b'<c r="A2" t="str">')) == [5, 7]
    blank = '><t:table-cell t:formula="of:=B1"><x:p/></t:table-cell>'
    assert values(ods_rows(f">{ods_cell(5)}", blank)) == [5]


def test_an_xls_formula_stands_for_its_saved_value():
    unsaved = struct.pack("<Q", 0xFFFF000000000003)
    data = xls(a=[[5], [Formula("A1*2")]])
    assert values(data.replace(unsaved, struct.pack("<d", 10))) == [5, 10]
    with pytest.raises(InputError, match="row 2"):
        read(data.replace(unsaved, struct.pack("<d", 0)))


@pytest.mark.parametrize(
    "cell",
    [
        'o:value-type="float" o:value="0" t:formula="of:=1/0"><x:p>#DIV/0!</x:p>',
        'o:value-type="float" o:value="0" t:formula="of:=SQRT(-1)"><x:p>Err:502</x:p>',
        'o:value-type="float" o:value="0" t:formula="of:=3*50">',
        'o:value-type="float">',
    ],
)
def test_ods_zeros_that_are_none(cell):
    with pytest.raises(InputError, match="row 2"):
        read(ods_rows(f">{ods_cell(5)}", f"><t:table-cell {cell}</t:table-cell>"))


def test_an_unsaved_array_formula_fills_its_range():
    data = with_sheet_edited(
        workbook(a=[["=C1:D2*2", None], [None, None], [5, 6], [7, 8], [9, 10]]),
        b"<f>",
        b'<f t="array" ref="A1:B2">',
    )
    assert table_of(data).rows[0][0] == "=C1:D2*2"
    with pytest.raises(InputError, match="row 1, column 2"):
        read(data, column="2")


@each_format
@pytest.mark.parametrize(
    "rows",
    [
        [["Ref", "Amount"], ["a", 100], ["b", Covered(100)], ["c", 70]],
        [[], [None, 100], [None, Covered(3)], [None, 70]],
    ],
)
def test_a_merged_cell_counts_once(book, rows):
    items, notes = read(book(a=rows))
    assert items.values == [100, 70]
    assert "row 3: hidden under merged cells" in notes


@each_format
def test_a_merged_label_hides_no_amount(book):
    assert values(book(a=[["a", 100], [Covered(1), 100], ["c", 70]])) == [100, 100, 70]


@each_format
@pytest.mark.parametrize(
    ("rows", "hints", "expected"),
    [
        ([["Debit"], ["'310,25 USD"], ["44,00 USD"], [90.5]], {}, "310.25 44 90.5"),
        ([["a", "'12"], ["b", "'-3"], ["c", "7"]], {}, "12 -3 7"),
        ([["Id", "Paid"], [1, "'12"], [2, "'30"]], {"column": "paid"}, "12 30"),
        ([["Id", "Paid"], ["'0012", 5], ["'0013", 7]], {}, "5 7"),
    ],
)
def test_numbers_stored_as_text(book, rows, hints, expected):
    assert values(book(a=rows), **hints) == list(map(Decimal, expected.split()))


@each_format
@pytest.mark.parametrize(
    ("seconds", "code", "text"),
    [
        (93784, "[h]:mm:ss", "26:03:04"),
        (93784, "h:mm", "26:03:04"),
        (93784, "[HH]:MM", "26:03:04"),
        (45000, "[$-409]h:mm AM/PM", "12:30:00"),
        (61.5, "[mm]:ss.00", "0:01:01.5"),
        (-5400, "[h]:mm;-[h]:mm", "-1:30:00"),
    ],
)
def test_durations(book, seconds, code, text):
    [[cell]] = table_of(book(a=[[Days(seconds / 86400, code)]])).rows
    assert cell == text
    assert isinstance(cell, Duration)


@pytest.mark.parametrize("book", [xlsx, xls])
def test_formats_that_only_look_like_durations(book):
    row = [Days(1.5, '0.0 "hours"'), Days(2.5, "[Red]0.0\\h"), Days(45418.5, "h:mm")]
    assert table_of(book(a=[row])).rows == [["1.5", "2.5", "2024-05-06 12:00:00"]]


def test_strict_ooxml_is_read():
    def strict(part):
        usual = b"http://schemas.openxmlformats.org/%s/2006/"
        for name in (b"spreadsheetml", b"officeDocument"):
            part = part.replace(usual % name, b"http://purl.oclc.org/ooxml/%s/" % name)
        return part.replace(b'<c r="B2"><v>1</v>', b'<c r="B2" t="d"><v>2024-05-06</v>')

    parts = unzipped(xlsx(cover=[["x"]], a=[["Amount", "Due"], [5.5, 1], [7]]))
    data = zipped({name: strict(part) for name, part in parts.items()})
    assert table_of(data).rows == [["Amount", "Due"], ["5.5", "2024-05-06"], ["7"]]


@pytest.mark.parametrize("place", ["XFD1", "XFD4000", "XFD1048576"])
def test_a_formatted_blank_takes_no_room(place):
    def with_cell(content):
        row = f'<row r="{place[3:]}"><c r="{place}" s="0">{content}</c></row></sheetData>'
        return with_sheet_edited(workbook(a=[[1]] * 4000), b"</sheetData>", row.encode())

    assert values(with_cell("")) == [1] * 4000
    with pytest.raises(InputError, match="50,000,000 cells"):
        read(with_cell("<v>1</v>"))


def test_rows_stored_out_of_order_are_all_read():
    data = with_sheet_edited(workbook(a=[[1], [5], [2]]), b'r="1"><c r="A1"', b'r="4"><c r="A4"')
    assert values(data) == [5, 2, 1]


def test_ods_repeats_comments_and_spaces():
    twice = '<t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="5"/>'
    rest = '<t:table-cell t:number-columns-repeated="16000"/>'
    label = (
        "<t:table-cell><o:annotation><x:p>9</x:p></o:annotation>"
        '<x:p>a<x:s x:c="2"/><x:span>b</x:span>c</x:p><x:p>d</x:p></t:table-cell>'
    )
    data = ods_rows(
        f't:number-rows-repeated="2">{twice}{rest}',
        f't:number-rows-repeated="2">{rest}',
        f">{label}",
        f't:number-rows-repeated="1048571">{rest}',
    )
    assert table_of(data).rows == [["5", "5"], ["5", "5"], [], [], ["a  bc\nd"]]


@pytest.mark.parametrize(
    ("rows", "columns", "text"),
    [
        (10**12, 1, "5"),
        (1, 10**12, "5"),
        (10**6, 10**4, "5"),
        (10**6, 1, "5" * 1000),
        (1, 1, '<x:s x:c="9999999999"/>'),
    ],
    ids=["rows", "columns", "cells", "text", "spaces"],
)
def test_ods_repeats_past_the_limits_take_no_memory(rows, columns, text):
    cell = f'<t:table-cell t:number-columns-repeated="{columns}"><x:p>{text}</x:p></t:table-cell>'
    data = ods_rows(f't:number-rows-repeated="{rows}">{cell}')
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="passes the limit"):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 2**22
    finally:
        tracemalloc.stop()


def with_stream_named(name):
    entry = "Workbook".encode("utf-16-le").ljust(64, b"\0") + struct.pack("<H", 18)
    renamed = name.encode("utf-16-le").ljust(64, b"\0") + struct.pack("<H", 2 * len(name) + 2)
    return xls(a=[[1]]).replace(entry, renamed)


def without_sheet():
    parts = unzipped(xlsx(a=[[1]], b=[[2]]))
    del parts["xl/worksheets/sheet1.xml"]
    return zipped(parts)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_stream_named("EncryptedPackage"), "password-protected"),
        (xls(a=[[1]]).replace(b"\xe1\0\2\0\xb0\4", b"\x2f\0\2\0\0\0"), "password-protected"),
        (ods_of("", manifest="<m:encryption-data/>"), "password-protected"),
        (with_stream_named("WordDocument"), "no workbook"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "xlsb"),
        (zipped({"a.csv": "1"}), "zip archive"),
        (ods_of(""), "no sheet"),
        (ods_of("", doctype='<!DOCTYPE a [<!ENTITY b "c">]>'), "entities"),
        (ods_of("<t:table>"), "not a readable ods"),
        (xls(a=[[1]])[:2000], "not a readable xls "),
        (without_sheet(), 'lacks its sheet "a"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_workbooks_that_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_damage_to_an_xls_is_bad_input():
    sound, rng, refused = xls(a=[["a", 5], ["b", Formula("1")]]), random.Random(1), 200
    for _ in range(200):
        data = bytearray(sound)
        for _ in range(8):
            data[rng.randrange(8, len(data))] = rng.choice([0, 1, 127, 255])
        with suppress(InputError):
            table_of(bytes(data))
            refused -= 1
    assert 0 < refused < 200


def test_only_xls_needs_xlrd(monkeypatch):
    monkeypatch.setattr(workbook_reader, "find_spec", lambda name: name != "xlrd" or None)
    assert values(xlsx(a=[[5]])) == values(ods(a=[[5]])) == [5]
    with pytest.raises(InputError, match="pip install xlrd"):
        read(xls(a=[[5]]))


# JUnit


def report(*times, suite=""):
    cases = (f'<testcase classname="c" name="t{at}" time="{t}"/>' for at, t in enumerate(times))
    return f"<testsuite {suite}>{''.join(cases)}</testsuite>"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (
            '<?xml version="1.0"?><testsuites><testsuite name="pytest" time="9">'
            '<testcase classname="tests.test_a" name="test_b[1, 2]" time="1.250" file="a.py"/>'
            '<testcase classname="tests.test_a" name="test_c" time="2e-3"><skipped/></testcase>'
            "</testsuite></testsuites>",
            [
                "tests.test_a::test_b[1, 2]|1.250|test_b[1, 2]|tests.test_a|pytest|a.py",
                "tests.test_a::test_c|2e-3|test_c|tests.test_a|pytest|",
            ],
        ),
        (
            '\n<!-- a -->\n<j:testsuite xmlns:j="urn:j" name="Shop">\n<j:testcase name="pays" '
            'time="1,234.5"><flakyFailure time="7"/><system-out><![CDATA[<testcase time="1"/>\n'
            ":20:X\n:61:240506C1\n<OFX><A>\x1b[0m]]></system-out></j:testcase></j:testsuite>",
            ["pays|1234.5|pays||Shop|"],
        ),
        (
            '<testsuites><testsuite name="a" file="a.js"><testsuite name="b">'
            '<testcase classname="x y" name="x y" time="1"/></testsuite>'
            '<testcase name="z" time="2"/><testcase name="z" time="3"/></testsuite>'
            '<testsuite name="c"><testcase name="x y" time="4"/></testsuite></testsuites>',
            [
                "a.js::x y|1|x y|x y|b|a.js",
                "z|2|z||a|a.js",
                "z (#2)|3|z||a|a.js",
                "c::x y|4|x y||c|",
            ],
        ),
    ],
    ids=["pytest", "prefixed", "nested"],
)
def test_a_row_for_each_test_case(text, rows):
    items, notes = read(text)
    assert items.table.rows[0] == ("test", "time", "name", "class", "suite", "file")
    assert ["|".join(row) for row in items.table.rows[1:]] == rows
    assert items.labels == [row.split("|")[0] for row in rows]
    assert not notes


@pytest.mark.parametrize(
    ("text", "hints", "expected", "note"),
    [
        (report("0,123", "1,250", "1.234,5"), {}, "0.123 1.25 1234.5", ""),
        (report("0.5", "1,250"), {}, "0.5 1250", ""),
        (report("1,250", suite='time="1,250.2"'), {}, "1250", ""),
        (report("1,250", "2,500"), {}, "1.25 2.5", "--decimal"),
        (report("1,250", "2,500"), {"decimal": "."}, "1250 2500", ""),
        (report("1.250", "0,5"), {}, "1.25 0.5", ""),
        (report("1", "", "5").replace(' time="5"', ""), {}, "1 0 0", "rows 2 and 3 as 0"),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_times(text, hints, expected, note):
    items, notes = read(text, **hints)
    assert items.values == list(map(Decimal, expected.split()))
    assert note in notes if note else "--decimal" not in notes


def test_names_never_pass_for_amounts_or_totals():
    cases = zip(["1", "2", "Total"], [1, 2, 3], strict=True)
    text = "".join(f'<testcase name="{name}" time="{time}"/>' for name, time in cases)
    assert values(f'<testsuite name="2024">{text}</testsuite>') == [1, 2, 3]


@pytest.mark.parametrize(
    ("name", "declared", "actual"),
    [
        ("größe", "ISO-8859-1", "latin-1"),
        ("試験", "Shift_JIS", "shift_jis"),
        ("größe", "UTF-16", "utf-16"),
        ("größe", "UTF-16", "utf-8"),
    ],
)
def test_declared_encodings(name, declared, actual):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + report(1).replace("t0", name)
    items, notes = read(text.encode(actual))
    assert (items.labels, notes) == ([f"c::{name}"], "")


# Other formats

MT940 = ":20:START\n:25:1234/5678\n:28C:1\n:60F:C240501EUR100,00\n:61:2405060506D41,20NTRF\n-\n"
CAMT = '<{0}Document xmlns{1}="urn:iso:std:iso:20022:tech:xsd:camt.054.001.08">\n<{0}Amt>5</{0}Amt>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("OFXHEADER:100\nDATA:OFXSGML\n\n<OFX>\n<TRNAMT>-41.20\n", "OFX.*CSV"),
        ("\n<OFX>\n<SIGNONMSGSRSV1>\n<TRNAMT>5\n", "OFX"),
        ('<?xml version="1.0"?>\n<?OFX OFXHEADER="200"?>\n<OFX><TRNAMT>5</TRNAMT></OFX>', "OFX"),
        ("!Type:Bank\nD05/06/2024\nT-41.20\nPFuel\n^\n", "QIF.*CSV"),
        ("!Option:AutoSwitch\n!Account\nNSavings\n^\n", "QIF"),
        ("D5/ 6'24\nT-41.20\n^\n", "QIF"),
        (MT940, "MT940.*CSV"),
        ("{1:F01BANK}{2:O940}{4:\n" + MT940, "MT940"),
        ("BANKNL2A\n940\n" + MT940, "MT940"),
        (MT940.replace("\n", "@@"), "MT940"),
        (CAMT.format("", ""), "CAMT.*CSV"),
        ('<?xml version="1.0"?>' + CAMT.format("n:", ":n"), "CAMT"),
        ("<!DOCTYPE html>\n<p>5</p>", "HTML"),
        ("<html><body>Итог, 5<table><tr><td>5</td></tr></table>", "HTML"),
        ("<table border=1>\n<tr><td>1,5</td></tr>\n</table>\n", "HTML"),
        ("<b>Statement</b>\n<table>\n<tr><td>5</td></tr>\n</table>\n", "HTML"),
        ("Statement, May\n<table>\n<tr><td>5</td></tr>\n</table>\n", "HTML"),
        ("MIME-Version: 1.0\nContent-Type: multipart/related\n\n5\n", "MHTML"),
        ('<?xml version="1.0"?>\n<Workbook xmlns="urn:x"><Table/></Workbook>', "2003 XML"),
        ("ID;PWXL\nC;Y1;X1;K5\nE\n", "SYLK"),
        ("<prices>\n<price> 5 </price>\n</prices>\n", 'XML with the root "prices"'),
        ('<list>\n<item cost="5"/>\n<item', 'XML with the root "list"'),
        ('<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]>' + report("&d;"), "entities"),
        (report(1, 2)[:-5], "line 1 of the JUnit report"),
        (report(1) + "\n" + report(2), "line 2 of the JUnit report"),
        ("<testsuites/>", "no test cases"),
        (report("", ""), "has a time"),
        (report(1, 2, "soon"), 'row 3.*"soon"'),
        (report("0.5", "0,5", "1,250"), "--decimal"),
        ('<testsuite><testcase time="1"><testcase/></testcase></testsuite>', "inside another"),
    ],
    ids=lambda value: ascii(value)[:30],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_refused_by_name(text, message, encoding):
    with pytest.raises(InputError, match=message):
        read(text.replace("\n", "\r\n").encode(encoding))


@pytest.mark.parametrize(
    "text",
    [
        "format,amount\nOFXHEADER:100,5\n<OFX>,7\n",
        "OFXHEADER,amount\nMT940 camt.053,5\n!Type:Bank,7\n",
        "!Type:Bank,5\nQIF,7\n",
        f'memo,amount\n"\n{MT940}",5\nb,7\n',
        ":20:,5\n:61:,7\n",
        "<TICKER>,<CLOSE>\nA,5\nB,7\n",
        "<OFX>,5\n<testsuite>,7\n",
        "<b>a</b>,5,<b>x</b>\n<b>b</b>,7,<b>y</b>\n",
        '<a href="x">a</a>\t5\n<a href="y">b</a>\t7\n',
        "<unknown> 5\n<none> 7\n",
        "<table>,5\n<tr>,7\n",
        'page,amount\n"<table><tr><td>a</td></tr></table>",5\nb,7\n',
        "page,amount\n<table><tr><td>a</td></tr></table>,5\nb,7\n",
        "ID;Price\nC;5\nD;7\n",
    ],
)
def test_look_alikes_are_tables(text):
    assert values(text) == [5, 7]
