"""Durations, lengths and sizes are converted exactly, and answered in their own notation."""

import json
from fractions import Fraction

import pytest


def numbers(text):
    return [Fraction(word) for word in text.split()]


COLUMNS = [
    ("3:45|1:02:03|0:07.5|-0:30", "225 3723 7.5 -30"),
    ("1m30s|45s|2h|1h 2m 3.5s|250ms|0", "90 45 7200 3723.5 0.25 0"),
    ("2 min 5 sec|1 hour|3 minutes", "125 3600 180"),
    ("0m1.234s|1.500s", "1.234 1.5"),
    ("PT1M30S|P1DT2H|0 days 00:01:30", "90 93600 90"),
    ("1,5 h|30 min", "5400 1800"),
    ('31 1/2"|8\'6"|2\'|3/4"', "31.5 102 24 0.75"),
    ("31-1/2|17¾|44|1 ⅛", "31.5 17.75 44 1.125"),
    ("8 ft 6 in|2 ft|5 in|1 yd", "102 24 5 36"),
    ("8\u2032 6 1/2\u2033|5\u2019-3\u201d", "102.5 63"),
    ("1 1/3|2.5", "4/3 2.5"),
    ("8.0K|700M|1.5G|0|512", "8192 734003200 1610612736 0 512"),
    ("1,1K|2M", "1126.4 2097152"),
    ("700 MB|4.7 GB|12 kB|5 B", "700000000 4700000000 12000 5"),
    ("1 KiB|1.5 MiB|2Gi", "1024 1572864 2147483648"),
    ("700 MB|20 MB", "700 20"),
    ("700M|20M", "700 20"),
    ("1 minute|5 minutes", "1 5"),
    ('\'12.50|="7"|3', "12.5 7 3"),
]


@pytest.mark.parametrize(("cells", "expected"), COLUMNS)
@pytest.mark.parametrize(
    ("head", "line"), [("", "{}"), ("", "x y;{}"), ("", "{}\tx y"), ("Item\tTook\n", "x\t{}")]
)
def test_exact_conversion(read, cells, expected, head, line):
    found = read(head + "\n".join(map(line.format, cells.split("|"))))
    assert list(map(Fraction, found.amounts)) == numbers(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3:45 4:10", "225 250"),
        ("31 1/2, 17 3/4", "31.5 17.75"),
        ("31 1/2", "31.5"),
        ("rail 31 1/2\nstile 17 3/4\n", "31.5 17.75"),
        ("top rail 31 1/2\nstile 44\n", "31.5 44"),
        ("api 1m 30s\nui 2m 5s\n", "90 125"),
        ("Blue train 3:45\nRain 4:10\n", "225 250"),
        ("700M ./my photos\n1.5G ./films\n", "734003200 1610612736"),
        ("Day,Hours\nMon,7:30\nTue,0:45\n", "27000 2700"),
        ("Time,Amount\n10:15,5\n11:30,6\n", "5 6"),
        ("Exported;10:15\nName;Paid\na;5\nb;6\n", "5 6"),
        ("Day,Paid\n3/4,5\n1/2,6\n", "5 6"),
        ("1'250\n2'500.50\n", "1250 2500.5"),
    ],
)
def test_layouts_and_look_alikes(read, text, expected):
    assert list(map(Fraction, read(text).amounts)) == numbers(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3:45\n4:70\n", 'row 2, column 1: "4:70" is not a number'),
        ("3:45\n200\n", "different units"),
        ("3:45\n700M\n", "different units"),
        ("8'\n10'\n12\n", "different units"),
        ("85K\n52000\n", "different units"),
        ("5k\n1.2M\n", "different units"),
        ("5 m\n30 cm\n", "different units"),
        ("Day\n3/4\n3/5\n12/25\n", "is not a number"),
        ("1 3/2\n1 1/2\n", "is not a number"),
        ("1,250 MB\n2 GB\n", "--decimal"),
        ("31 1/2 17 3/4", "one amount or two"),
        ("Start,End\n9:00,9:30\n10:00,11:15\n", "--column"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 kB\n2 MB\n", "kB, MB in 1,000s"),
        ("1K\n2M\n", "K, M in 1,024s"),
        ("3:45\n", "minutes and seconds"),
        ("8'6\"\n44\n", "as inches"),
    ],
)
def test_assumptions_are_noted(read, text, note):
    assert note in read(text).notes


@pytest.mark.parametrize(
    ("text", "flags", "sentence"),
    [
        ("3:45\n4:10\n2:58", ["7:00"], "No exact match exists; the closest sum is 7:08."),
        ("3:45\n4:10\n2:58", ["7m", "--tolerance", "0:10"], "This is the only match within 0:10."),
        ("33:45\n34:10", ["1:00:00"], "closest sum is 1:07:55."),
        ("1m30s\n45s", ["2m"], "closest sum is 2m15s."),
        ("31 1/2\n17 3/4", ["49"], "closest sum is 49 1/4."),
        ("31 1/2\n17 3/4", ["4'"], "closest sum is 4'1 1/4\"."),
        ("8'6\"\n2'", ["10' 6 1/2\""], "closest sum is 10'6\"."),
        ("1.5G\n512M", ["2.1G"], "closest sum is 2G."),
        ("1.5G\n700M", ["2G"], "closest sum is 2,236M."),
        ("1.5G\n8K", ["2G"], "closest sum is 1.5G (1,610,620,928 B)."),
        ("700 MB\n4 GB", ["4.8GB"], "closest sum is 4.7 GB."),
        ("700 MB\n4000 MB", ["4.7GB"], "This is the only exact match."),
        ("f,seconds\na,90\nb,30", ["2m"], "This is the only exact match."),
        ("10.5\n21", ["31 1/2"], "This is the only exact match."),
        ("5.00 DR\n7.00 CR", ["5.00 DR"], "This is the only exact match."),
    ],
)
def test_flags_and_answers_use_the_notation(sumfit, text, flags, sentence):
    ran = sumfit("match", "-", "--all", "--target", *flags, stdin=text)
    assert ran.out.splitlines()[-1].endswith(sentence)


def test_a_listing_in_inches(sumfit):
    text = 'Part,Length\nrail,31 1/2"\ntop,44"\n'
    assert sumfit("subset-sum", "-", "--target", "76", stdin=text).out.splitlines()[:4] == [
        "  Row   Length  Part",
        '    2  31 1/2"  rail',
        '    3      44"  top',
        'Total  75 1/2"',
    ]


def test_json_keeps_a_third_exact(sumfit):
    answer = json.loads(sumfit("partition", "-", "--json", stdin="1 1/3\n2.5\n").out)
    assert answer["totals"] == [2.5, "4/3"]


@pytest.mark.parametrize(
    ("text", "target", "message"),
    [("5\n6", "1:30", "name no unit"), ("3:45", "2G", "cannot be converted to seconds")],
)
def test_a_target_of_another_kind_is_refused(sumfit, text, target, message):
    ran = sumfit("match", "-", "--target", target, stdin=text)
    assert (ran.status, message in ran.err) == (2, True)
