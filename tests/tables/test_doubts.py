"""The receipt, and the notes that say when a sum may mean something else."""

import json

import pytest

DOUBTS = [
    ("n;Währung;Betrag\na;EUR;10\nb;CHF;20\n", "", "--where 'Währung=EUR'"),
    ("a,10,$\nb,20,€\n", "", "--where '3=$'"),
    ("n,Weight,Unit\na,10,g\nb,20,kg\n", "", "--where Unit=g"),
    ("Teil;Anzahl;Länge\na;2;10\nb;1;20\n", "--column Länge", "--counts Anzahl"),
    ("n,Qty ordered,Price\na,2,10\nb,3,20\n", "--column Price", "--counts 'Qty ordered'"),
    ("20\t/srv\n10\t/srv/www/\n", "", "--skip-rows 1"),
    ("Size,Path\n10,C:\\a\\b\n20,C:\\a\n", "", "--skip-rows 3"),
    ("n,A,B\nx,1,10\ny,2,20\n", "--column A --column B", "--debit"),
    ("n,Type,Amount\na,Direct debit,10\nb,Credit interest,20\n", "", "--negative"),
    ("Track,Time\n10,3:45\n20,4:10\n", "", '"Time"'),
    ("Part,Cut,Bin\na,3 1/2,10\nb,4 1/4,20\n", "", '"Cut"'),
]


@pytest.mark.parametrize(("text", "flags", "advice"), DOUBTS)
def test_a_doubt_changes_no_amount(read, text, flags, advice):
    found = read(text, *flags.split())
    assert sorted(found.amounts) == [10, 20]
    assert advice in found.notes


@pytest.mark.parametrize(("text", "flags", "advice"), DOUBTS)
@pytest.mark.parametrize(("command", "status"), [("match", 1), ("subset-sum", 0), ("unbounded", 0)])
def test_a_doubt_follows_a_proof_of_no_match(sumfit, text, flags, advice, command, status):
    ran = sumfit(command, "-", "--target", 25, *flags.split(), stdin=text)
    *_, proof, doubt = ran.out.splitlines()
    assert (ran.status, proof[:21]) == (status, "No exact match exists")
    assert advice in doubt
    assert advice not in sumfit(command, "-", "--target", 30, *flags.split(), stdin=text).out


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("n,Amount,Currency\na,10,EUR\nb,20,eur\n", ""),
        ("n,Amount (EUR),Currency\na,10,USD\nb,20,GBP\n", ""),
        ("Amount,Currency,Fee,Fee currency\n10,EUR,1,USD\n20,EUR,2,GBP\n", "--column Amount"),
        ("n,Amount,Original currency\na,10,USD\nb,20,GBP\n", ""),
        ("n,Amount,Airport\na,10,LHR\nb,20,JFK\n", ""),
        ("n,Qty,Price\na,1,10\nb,1,20\n", "--column Price"),
        ("n,Qty,Each,Line\na,2,5,10\nb,4,5,20\n", "--column Line"),
        ("n,Account,Price\na,2,10\nb,3,20\n", "--column Price"),
        ("10\t./photos\n20\t./photos2/spring\n", ""),
        ("10\tFood\n20\tFood/Snacks\n", ""),
        ("n,A\nx,10\ny,20\n", "--column A --column a"),
        ("Time,Paid\n10:15,10\n11:30,20\n", ""),
    ],
)
def test_look_alikes_raise_no_doubt(read, text, flags):
    assert read(text, *flags.split()) == ([10, 20], "")


def test_the_advice_ends_the_doubt(read):
    text = "n,Amount,Currency\na,10,USD\nb,20,EUR\nc,5,USD\n"
    found = read(text, "--where", "Currency=USD")
    assert found == ([10, 5], "left out row 3, as --where asks")


STOCK = "Part,Length,Quantity\nrail,620,2\nslat,410,5\nleg,300,0\nTotal,1330,7\n"


@pytest.mark.parametrize("command", ["match", "subset-sum"])
def test_counts_are_the_stock(sumfit, command):
    ran = sumfit(command, "-", "--target", 2470, "--counts", "quantity", "--json", stdin=STOCK)
    answer = json.loads(ran.out)
    pick = answer.get("matches", [answer])[0]
    assert (pick["labels"], pick["counts"], pick["total"]) == (["rail", "slat"], [2, 3], 2470)
    assert 'read 3 rows (7 copies) from column "Length", total 3,290' in ran.err


def test_the_closest_sum_keeps_to_the_stock(sumfit):
    ran = sumfit("match", "-", "--target", 300, "--counts", "Quantity", stdin=STOCK)
    assert ran.out == "No exact match exists; the closest sum is 410.\n"


@pytest.mark.parametrize("count", ["-1", "1.5", "", "some"])
def test_a_bad_count_is_named(sumfit, count):
    text = f"n,v,k\na,5,1\nb,6,{count}\n"
    ran = sumfit("match", "-", "--target", 5, "--counts", "k", stdin=text)
    assert ran.status == 2
    assert 'row 3, column "k"' in ran.err


def test_the_receipt(sumfit):
    text = "Title\n\nn,Amount\na,$1.50\nb,$2000.25\n"
    ran = sumfit("match", "-", "--target", "1,500", "--json", stdin=text)
    assert ran.err.splitlines() == [
        "sumfit: note: left out row 1: above the table",
        'sumfit: read 2 rows from column "Amount", total 2,001.75',
    ]
    assert json.loads(ran.out)["input"] == {
        "rows": 2,
        "total": 2001.75,
        "column": "Amount",
        "notes": ["left out row 1: above the table"],
    }
