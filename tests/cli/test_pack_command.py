"""sumfit pack, and the flags that partition shares with it."""

import csv
import json
from pathlib import Path

import pytest

CUTS = "part,mm,quantity\nside,1830,4\nrail,564,5\n=top,900,2\nspare,5000,0\n"
PACK = "pack", "-", "--counts", "quantity", "--capacity"
TESTS = "test,seconds,suite\na,6,1\nb,5,1\nc,4,\nd,3,\ne,2,2\n"


def test_a_cut_list_counts_like_bins_together_and_marks_each_row(sumfit):
    ran = sumfit(*PACK, "2,400", "--kerf", 3, "--output", "out.csv", stdin=CUTS)
    assert ran.status == 0
    assert ran.out.splitlines() == [
        "Bins 1 to 4 (4 alike): 2,394 of 2,400, 3 free",
        "  1 x 1,830  side",
        "  1 x   564  rail",
        "",
        "Bin 5: 2,364 of 2,400, 30 free",
        "  2 x 900  =top",
        "  1 x 564  rail",
        "",
        "It takes 5 bins of 2,400, with 42 free in all; no packing takes fewer.",
    ]
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        marks = {row["part"]: row["bin"] for row in csv.DictReader(file)}
    assert marks == {"side": "1 to 4", "rail": "1 to 4 & 5", "'=top": "5 (x2)", "spare": ""}


def test_like_bins_of_a_plain_list_are_counted_together(sumfit):
    ran = sumfit("pack", "-", "--capacity", "8'", "--kerf", "1/8", stdin='47 7/8"\n' * 6)
    assert ran.out.splitlines()[:2] == [
        "Bins 1 to 3 (3 alike): 7'11 3/4\" of 8', 1/8\" free",
        "  2 x 3'11 7/8\"",
    ]


def test_sizes_with_stock_and_prices(sumfit):
    flags = 2400, 4000, "--stock", "any", 1, "--cost", "$10", "$11.50", "--max-items", 2
    answer = json.loads(sumfit(*PACK, *flags, "--json", stdin=CUTS).out)
    assert (answer["count"], answer["cost"], answer["optimal"]) == (6, 60, True)
    assert answer["bins"][0]["labels"] == ["side", "rail"]
    assert "at a cost of 60.00; no packing costs less" in sumfit(*PACK, *flags, stdin=CUTS).out


def test_an_unread_column_of_quantities_qualifies_the_proof(sumfit):
    ran = sumfit("pack", "-", "--column", "mm", "--capacity", 6000, stdin=CUTS)
    assert "But that is about the amounts as they were read" in ran.out.splitlines()[-1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([1000], "the amount in row 2 is 1830, but no bin holds more than 1000"),
        ([2400, "--stock", 4], "the stock cannot hold the items"),
        ([2400, "--stock", 4, 4], "--stock has 2 entries, but --capacity has 1"),
        ([2400, "--stock", "many"], "neither a whole number nor any"),
        ([2400, "--cost", 1, 2], "--cost has 2 entries"),
        ([2400, "--kerf", -1], "--kerf is -1"),
        ([2400, 0], "one --capacity must be above 0"),
        (["2400,3000"], "put spaces between several"),
        ([2400, "--group-by", "part"], "the group of the amount in row 2 needs 7320"),
        ([2400, "--plot", "cuts.bmp"], "--plot cannot write cuts.bmp"),
        ([2400, "--plot", "nowhere/cuts.png"], "not in a folder"),
    ],
)
def test_bad_flags_are_named(sumfit, flags, message):
    ran = sumfit(*PACK, *flags, stdin=CUTS)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


def test_a_limit_still_prints_a_packing(sumfit):
    ran = sumfit("pack", "-", "--capacity", 10, "--time-limit", 0, stdin="5 4 4 3 2 2")
    assert ran.status == 3
    assert ran.out.endswith("within 50% of the best possible, as no packing takes fewer than 2.\n")


@pytest.mark.parametrize("words", [("pack", "--capacity", 9), ("partition", "--shares", "2:1")])
def test_a_picture_keeps_labels_as_text(sumfit, words):
    table = "name,size\n$\\frac{$ x,6\n日本語,3\n"
    ran = sumfit(words[0], "-", *words[1:], "--plot", "it.svg", stdin=table)
    assert ran.status == 0
    assert "$\\frac{$ x" in Path("it.svg").read_text(encoding="utf-8")
    assert "the font lacks some letters" in ran.err


def test_each_part_prints_its_own_labels_whatever_the_order_of_the_rows(sumfit):
    header, *rows = TESTS.splitlines()
    flags = "--shares", "60%:25%:15%", "--group-by", "suite", "--part"
    for table in rows, rows[::-1]:
        text = "\n".join([header, *table])
        parts = [
            sorted(sumfit("partition", "-", *flags, i, stdin=text).out.split()) for i in (1, 2, 3)
        ]
        assert parts == [["a", "b", "e"], ["c"], ["d"]]


def test_a_split_shows_its_shares_and_copies(sumfit):
    ran = sumfit(
        "partition",
        "-",
        "--shares",
        "3:1",
        "--counts",
        "n",
        "--output",
        "o.csv",
        stdin="x,kg,n\nbag,5,8\n",
    )
    assert "Part 1, share 3: 1 row" in ran.out
    assert ran.out.endswith("The totals follow the shares exactly.\n")
    assert Path("o.csv").read_text(encoding="utf-8").endswith("bag,5,8,1 (x6) & 2 (x2)\n")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--shares", "2,1"], "not a list of shares"),
        (["--shares", "2:0"], "not a list of shares"),
        (["--shares", "2:1", "--parts", "3"], "--parts is 3, but --shares has 2"),
        (["--part", "3"], "the parts are 1 to 2"),
        (["--part", "1", "--json"], "--part: not allowed with argument --json"),
        (
            ["--group-by", "suite", "--equal-sizes"],
            "--group-by: not allowed with argument --equal-sizes",
        ),
    ],
)
def test_bad_flags_of_partition_are_named(refusal, flags, message):
    assert message in refusal(TESTS, *flags)


@pytest.mark.parametrize("words", [("pack", "--capacity", 9), ("partition", "--parts", 3)])
def test_repeated_labels_are_dealt_alike_in_any_order(sumfit, words):
    rows = [f"{'abcde'[i % 5]},{1 + i % 4}" for i in range(30)]
    seen = []
    for table in rows, rows[::-1]:
        ran = sumfit(words[0], "-", *words[1:], "--json", stdin="\n".join(["name,size", *table]))
        answer = json.loads(ran.out)
        holders = answer.get("parts") or [each["indices"] for each in answer["bins"]]
        seen.append([sorted(table[i] for i in holder) for holder in holders])
    assert seen[0] == seen[1]
