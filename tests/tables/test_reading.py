"""Files as people save them give the right amounts, or a message that names the cause."""

import datetime
import io
import zipfile
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sumfit import InputError
from sumfit._tables import Hints, read_items, read_table


def read(data, path="-", **hints):
    notes = []
    data = data.encode() if isinstance(data, str) else data
    table = read_table(data, path, Hints(**hints), notes.append)
    return read_items(table, Hints(**hints), notes.append), " | ".join(notes)


def amounts(text):
    return [Decimal(word) for word in text.split()]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def with_sheet_edited(data, old, new):
    source = zipfile.ZipFile(io.BytesIO(data))
    assert old in source.read("xl/worksheets/sheet1.xml")
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


SAMPLE = "name,amount\nMüller,1250.40\nb,-89.90\nc,7\n"
SAME_SAMPLE = {
    "plain": SAMPLE,
    "crlf": SAMPLE.replace("\n", "\r\n"),
    "cr": SAMPLE.replace("\n", "\r"),
    **{name: SAMPLE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": SAMPLE.encode("cp1252"),
    **{f"by {mark!r}": SAMPLE.replace(",", mark) for mark in ("\t", ";", "|", " ", ":", ", ")},
    "excel hint": "sep=!\n" + SAMPLE.replace(",", "!"),
    "aligned": "the name   amount\nMüller    1250.40\nb b        -89.90\nc c c           7\n",
    "markdown": "| name | amount |\n|---|---:|\n| Müller | 1250.40 |\n| b | -89.90 |\n| c | 7 |\n",
    "headless": SAMPLE.partition("\n")[2],
    "title": "Open items, March\n\n" + SAMPLE,
    "dated title": "March 5, 2024\nname;amount\nMüller;1250,40\nb;-89,90\nc;7,00\n",
    "year title": "2024\n" + SAMPLE,
    "details": "Account,12345\nBalance,500\n\n" + SAMPLE,
    "comments": "# made on 5, 6\n" + SAMPLE.replace("\nb", "\n# 3, 4, 5\nb"),
    "units row": SAMPLE.replace("amount\n", "amount\n,EUR\n"),
    "empty rows": SAMPLE.replace("\nb", "\n\n,\n  \nb") + ",\n\n",
    "header again": SAMPLE.replace("\nb", "\nname,amount\nb"),
    "total": SAMPLE + "Total,1167.50\n",
    "total phrase": SAMPLE + "Total for March,1167.50\n",
    "bare total": SAMPLE + ",1167.50\n",
    "top total": SAMPLE.replace("amount\n", "amount\nTOTAL,1167.5\n"),
    "subtotals": SAMPLE.replace("c,7", "Subtotal,1160.5\nc,7\nSubtotal,7\nGrand total,1167.5"),
    "dollars": 'n,v\nMüller,"$1,250.40"\nb,($89.90)\nc,$7\n',
    "accounting": 'n,v\nMüller," $ 1,250.40 "\nb, $ (89.90)\nz, $ -   \nc, $ 7.00\n',
    "euros": "n;v\nMüller;1.250,40 €\nb;89,90- €\nc;7,- €\n",
    "french": "n;v\nMüller;1\u202f250,40\nb;\u221289,90\nc;7\n",
    "swiss": "n;v\nMüller;CHF 1\u2019250.40\nb;CHF -89.90\nc;CHF 7.-\n",
    "quoted commas": 'n,v\nMüller,"1250,40"\nb,"-89,90"\nc,7\n',
    "spaces after quotes": 'n,v\n"Müller" ,"1,250.40"  \n"b\nb",-89.90\nc,7\n',
    "units": "n,v\nMüller,1250.4 kg\nb,-89.9kg\nc,7 KG\n",
    "exponents": "n,v\nMüller,1.2504E+03\nb,-8.99e1\nc,\uff17\n",
    "dates beside": "d;n;v\n01.02.2024;Müller;1250,4\n2024-02-02;b;-89,9\n3/2/24;c;7\n",
    "json object": '{"Müller": 1250.40, "2": -89.90, "3": 7}',
    "json records": '[{"n": "Müller", "v": 1250.4}, {"v": "-89.90", "n": "b"}, {"v": 7}]',
    "json wrapped": '{"count": 3, "rows": [["Müller", 1250.4], ["b", -89.9], ["c", 7]]}',
    "json columns": '{"n": ["Müller", "b", "c"], "v": [1250.4, -89.9, 7]}',
    "json pandas": '{"n": {"0": "Müller", "1": "b"}, "v": {"0": 1250.4, "1": -89.9, "2": 7}}',
    "json nested": '{"Müller": {"v": {"net": 1250.4}}, "b": {"v.net": -89.9}, "c": {"v.net": 7}}',
    "json lines": '{"n": "Müller", "v": 1250.4}\n{"n": "b", "v": -89.9}\n\n{"n": "c", "v": 7}\n',
    "xlsx": workbook(
        notes=[["nothing here"]],
        data=[
            ["Title"],
            [],
            [None, "day", "name", "amount"],
            [None, datetime.date(2024, 1, 2), "Müller", 1250.4],
            [None, datetime.date(2024, 1, 3), "b", "-89,90"],
            [None, datetime.date(2024, 1, 4), "c", 7],
            [None, "Total", None, "=SUM(D4:D6)"],
        ],
    ),
}


@pytest.mark.parametrize("form", SAME_SAMPLE)
def test_one_sample_in_every_form(form):
    items, _ = read(SAME_SAMPLE[form])
    assert items.values == amounts("1250.40 -89.90 7")
    assert items.labels[0] == "Müller"


@pytest.mark.parametrize(
    ("text", "hints", "expected"),
    [
        ("1\n2\n3", {}, "1 2 3"),
        ("42", {}, "42"),
        ("1,2,3", {}, "1 2 3"),
        ("100,200,300", {}, "100 200 300"),
        ("100 200 300", {}, "100 200 300"),
        ("1.5, 2.5,", {}, "1.5 2.5"),
        ("1,5 2,5 -3", {}, "1.5 2.5 -3"),
        ("1 250,5; 2", {}, "1250.5 2"),
        ("1 2 3 4\n5 6\n", {}, "1 2 3 4 5 6"),
        ("10,20,30\n50,60\n", {}, "10 20 30 50 60"),
        ("(1, 2, 3)", {}, "1 2 3"),
        ("{1, 2, 3}", {}, "1 2 3"),
        ("[1 2 3]", {}, "1 2 3"),
        ("(5)", {}, "-5"),
        ("1.250,40\n89,90\n", {}, "1250.4 89.9"),
        ("12,50\n100,00\n", {}, "12.5 100"),
        ("1,\n2,\n3", {}, "1 2 3"),
        ("[1, 2.50, 1e2]", {}, "1 2.5 100"),
        ("[1.250, 2.500]", {}, "1.25 2.5"),
        ("[2024] Budget\n\namount\n5\n", {}, "5"),
        ("1,5\n2\n", {}, "1.5 2"),
        ("1,250.5\n2,500.5\n3\n", {}, "1250.5 2500.5 3"),
        ("$1,250.50\n$2,500.50\n", {}, "1250.5 2500.5"),
        ("price\n1,5\n2,25\n", {}, "1.5 2.25"),
        ("1,5\n2,25\n", {"decimal": ","}, "1.5 2.25"),
        ("1,5\n2,25\n", {"column": "2"}, "5 25"),
        ("id,n\n1,5\n2,25\n", {"column": "N"}, "5 25"),
        ("1 250\n30\n", {}, "1250 30"),
        ("12,34,567\n1\n", {}, "1234567 1"),
        ("0,250\n1,250\n7\n", {}, "0.25 1.25 7"),
        ("Rs.500\nRs.20\n", {}, "500 20"),
        ("a;1,250\nb;2,500\n", {"decimal": "."}, "1250 2500"),
        ("a;1,250\nb;2,500\n", {"decimal": ","}, "1.25 2.5"),
        ("5\n6\nTotal: 11\n", {}, "5 6"),
        ("a,5\nb,6\nTotal,11\n", {"keep_totals": True}, "5 6 11"),
        ("#101,5\n#102,6\n", {}, "5 6"),
        ("# name,size\na,5\n", {"column": "size"}, "5"),
        ("land,2023,2024\na,1,2\nb,3,4\n", {"column": "2024"}, "2 4"),
        ("Unit Price,n\n1,2\n", {"column": "unit_price"}, "1"),
        ("ticket,hours\nPHP-101,5\nPHP-102,6\n", {}, "5 6"),
        ('a,5" nail,3\n"Big" box,x,4\n', {}, "3 4"),
        ("n,tags,v\na,x;y,1\nb,y;z,2\n", {}, "1 2"),
        ("имя;вес\nа;5\n".encode("cp1251"), {"encoding": "cp1251", "column": "ВЕС"}, "5"),  # noqa: RUF001
        (workbook(a=[[1]], b=[[0.1 + 0.2], [2**53]]), {"sheet": "B"}, f"0.3 {2**53}"),
        (workbook(a=[[1.125], [2.375]]), {}, "1.125 2.375"),
        ("9" * 5000 + "\n1\n", {}, "9" * 5000 + " 1"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_right_amounts(text, hints, expected):
    assert read(text, **hints)[0].values == amounts(expected)


def test_whole_numbers_are_ints_and_none_is_a_float():
    assert [type(value) for value in read("1\n2.5\n")[0].values] == [int, Decimal]


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("Title\n\nn,v\na,1\n", "1", "left out row 1: above the table"),
        ("n,v\na,1\nb,\nc\nd,2\n", "1 2", 'left out rows 3 and 4: no amount in column "v"'),
        ("[1, null, 2]", "1 2", "left out row 2: no amount"),
        ("n,v\na,1\nb,2\nTotal,3\n", "1 2", "left out row 4: a total"),
        ("n,v\na,1\nb,2\nTotal,4\n", "1 2", "the sum differs; --keep-totals"),
        ("id,n,v\nA,a,1\nB,b,2\nC,Total,4\n", "1 2 4", "kept row 4: named like a total"),
        ("n,v\na,1\nb,2\nc,3\n", "1 2 3", "kept row 4: the sum of the rows above"),
        ('n,v\na,"1,250"\n', "1250", "as 1250; --decimal , would make it 1.25"),
        ("n,v\na,5\nb,6\nTotal,11\nTax,2\n", "5 6 2", "kept row 5: below the last total"),
        ("n,v\na,5\nSubtotal,6\nb,1\n", "5 1", "left out row 3"),
        ("1\n2\n4\n7\n", "1 2 4 7", "kept row 4"),
        ("apples\n1\n", "1", 'took "apples" in row 1 for the header'),
        ("land,2024\na,5\nb,6\n", "2024 5 6", "--column 2024"),
        ("é,1\n".encode("cp1252"), "1", "--encoding"),
        ('{"target": 5, "values": [1, 2]}', "1 2", 'left out the JSON under "target"'),
    ],
)
def test_nothing_is_dropped_or_guessed_without_a_note(text, expected, note):
    items, notes = read(text)
    assert items.values == amounts(expected)
    assert note in notes


@pytest.mark.parametrize(
    ("text", "hints", "message"),
    [
        ("", {}, "empty"),
        ("name,amount\n", {}, "no amounts"),
        ("n;v\na;1,250\n", {}, "--decimal . if it means 1250, or --decimal , if it means 1.25"),
        ("1.250\n2.500\n", {}, "--decimal"),
        ("1,5\n2,25\n", {}, "one number or two.*--decimal.*--column"),
        ("1 250\n2 500\n", {}, "one number or two"),
        ("n;v\na;1.5\nb;2,5\n", {}, "row 2.*point.*row 3.*comma"),
        ("n;v\na;1.5\n", {"decimal": ","}, '"1.5" in row 2, column "v"'),
        ("id,v\n1,5\n2,6\n", {}, '"id" and "v".*--column'),
        ("id,amount\n1,5 CR\n2,6 DR\n", {}, "--column"),
        ("n,v\na,5\n", {"column": "w"}, '"w" is not among.*"n" and "v"'),
        ("v,v\n1,5\n", {"column": "v"}, "columns 1 and 2"),
        ("n,v\na,5\n", {"label": "w"}, "--label"),
        ("n,v\na,5\nb,6\nc,abc\n", {}, 'row 4, column "v": "abc" is not a number'),
        ("n,v\na,abc\nb,6\nc,5\n", {}, 'row 2, column "v": "abc"'),
        ("12O\n5\n6\n", {}, 'row 1, column 1: "12O"'),
        ("about 1250\n5\n6\n", {}, "row 1.*--column"),
        ("id,paid\n1,5.00CR\n2,6 Dr\n", {}, "--column"),
        ("5 each\n6\n7\n", {}, "row 1"),
        ("1, 2, x, 4", {}, 'row 3.*"x"'),
        ("id,amount\n1,\n2,\n", {}, "--column"),
        ("Report,2024\n\nname,paid\na,5\n", {}, '"paid".*pass it to --column'),
        ("Items, May\n\n$1,22\n$8,50\n", {}, "--column.*--separator none"),
        ("NaN\n5\n6\n", {}, "row 1"),
        ("5\n6\n#N/A\n", {}, "row 3"),
        ("5\n6\n10²\n", {}, "row 3"),
        ("5\n6\n(-7)\n", {}, "row 3"),
        ("5\n6\n1,23.4\n", {}, "row 3"),
        ("5\n6\n50 XY\n", {}, "row 3"),
        ("n,v\na,$5\nb,€6\n", {}, "different units"),
        ("n,v\na,5 GB\nb,600\n", {}, "different units"),
        ("n,v\na,5\nb,1,250.40\n", {}, "row 3 has 3 cells where 2"),
        ("n,v\na,1,250\nb,2,500\n", {}, "row 2 has 3 cells where 2"),
        ("n,v,note\na,5,\nb,1,250,\nc,6,\n", {"column": "v"}, "row 3 has 4 cells"),
        ("a 5\nrent 1 250\nb 6\n", {}, "row 2 has 3 cells"),
        ('n,v\na,5\n"b,6\nc,7\n', {}, "row 3 has a quotation mark"),
        ("n,v,tags\na,5,1;2\nb,6,3;4\n", {}, "--separator"),
        ("é,1\n".encode() + b"\xe9,2\n", {}, "line 2.*--encoding"),
        (b"a,1\n\x81,2\n", {}, "line 2.*--encoding"),
        ("1\n", {"encoding": "klingon"}, "--encoding klingon"),
        ("1\n", {"sheet": "a"}, "--sheet"),
        ("[1, 2,]", {}, "line 1, column [67] is not valid JSON"),
        ("[1, NaN, 2]", {}, 'row 2.*"NaN"'),
        ("[1, true, 2]", {}, 'row 2.*"true"'),
        ('{"a": 1, "a": 2}', {}, '"a" twice'),
        ("[" * 100_000, {}, "nested too deeply"),
        (b"\xd0\xcf\x11\xe0", {}, "save it as .xlsx"),
        (workbook(a=[[1]])[:-30], {}, "not a readable xlsx"),
        (workbook(a=[[1]], b=[[2]]), {}, '"a" and "b".*--sheet'),
        (workbook(a=[[1], [2], ["=A1+A2"]]), {}, r'row 3.*"=A1\+A2"'),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusals_name_the_cause(text, hints, message):
    with pytest.raises(InputError, match=message):
        read(text, **hints)


def test_a_formula_stands_for_its_saved_value():
    data = workbook(a=[[1], [5], ["=A1*2"]])
    assert read(with_sheet_edited(data, b"</f><v />", b"</f><v>2</v>"))[0].values == [1, 5, 2]


def test_a_wrong_declared_size_hides_no_row():
    data = with_sheet_edited(workbook(a=[[1], [5], [2]]), b'ref="A1:A3"', b'ref="A1:A1"')
    assert read(data)[0].values == [1, 5, 2]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    units=st.lists(st.integers(-(10**10), 10**10) | st.integers(-9999, 9999), min_size=2),
    places=st.integers(0, 4),
    marks=st.sampled_from([".", ",", ".,", ",.", ", ", ".'", ",\u00a0"]),
    negative=st.sampled_from(["-{}", "({})", "{}-"]),
    currency=st.sampled_from(["{}", "${}", "{} €"]),
    separator=st.sampled_from(",;\t|"),
    header=st.booleans(),
)
def test_no_notation_is_misread_silently(
    units, places, marks, negative, currency, separator, header
):
    values = [Decimal(unit).scaleb(-places) for unit in units]
    lines = [f"name{separator}paid"] * header
    for value in values:
        digits = f"{abs(value):,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
        cell = (negative if value < 0 else "{}").format(currency.format(digits))
        lines.append(f"x{separator}" + (f'"{cell}"' if separator in cell else cell))
    text = "\n".join(lines)
    assert read(text, decimal=marks[0])[0].values == values
    try:
        items, said = read(text)
    except InputError as error:
        items, said = None, str(error)
    assert "--decimal" in said or items.values == values
