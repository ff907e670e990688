"""Money in is positive and money out negative, wherever the file keeps the sign."""

from decimal import Decimal

import pytest


def amounts(text):
    return [Decimal(word) for word in text.split()]


def statement(heading, out, into, amount="Amount"):
    return (
        f"Date;Text;{amount};{heading}\n02.03.2031;a;12,40;{out}\n"
        f"03.03.2031;b;250,00;{into}\n04.03.2031;c;7,60;{out}\n"
    )


SIGNED, UNSIGNED = amounts("-12.40 250 -7.60"), amounts("12.40 250 7.60")


@pytest.mark.parametrize(
    ("heading", "out", "into"),
    [
        ("Type", "DEBIT", "Credit"),
        ("Anything", "debit", "credit"),
        ("D/C", "D", "C"),
        ("Type", "D", "C"),
        ("Sens", "Débit", "Crédit"),
        ("Soll/Haben", "S", "H"),
        ("Soll/Haben-Kennzeichen", "Soll", "Haben"),
        ("", "S", "H"),
        ("CdtDbtInd", "DBIT", "CRDT"),
        ("Dr/Cr", "Dr.", "Cr."),
        ("Debit/credit", "Af", "Bij"),
        ("Debe/Haber", "D", "H"),
        ("Segno", "D", "A"),
        ("Borç/Alacak", "BORÇ", "ALACAK"),
        ("Тип операции", "Расход", "Приход"),
        ("收/支", "支出", "收入"),
        ("借贷标志", "借", "贷"),
        ("구분", "출금", "입금"),
        ("النوع", "مدين", "دائن"),
        ("+/-", "-", "+"),
        ("Direction", "OUT", "IN"),
    ],
)
def test_a_sign_column_is_applied_with_a_note(read, heading, out, into):
    found = read(statement(heading, out, into))
    assert found.amounts == SIGNED
    assert heading in found.notes
    assert "--unsigned" in found.notes
    assert read(statement(heading, out, into), "--unsigned") == (UNSIGNED, "")


def test_a_sign_column_needs_no_header(read):
    assert read("2031-03-02,D,fuel,41.20\n2031-03-03,C,pay,50.00\n").amounts == amounts("-41.2 50")


def test_a_word_far_down_the_file_counts(read):
    text = "n,Type,Amount\n" + "a,debit,1.00\n" * 500 + "b,credit,7.00\n"
    assert sum(read(text).amounts) == -493


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        (statement("Type", "debit", "debit"), '"debit"'),
        (statement("", "", "CR"), '"CR"'),
        (statement("Type", "debit", "cheque"), '"debit"'),
        (statement("Card type", "debit", "credit"), "Card type"),
        (statement("Depot", "D", "C"), "Depot"),
        (statement("Type;Side", "debit;credit", "credit;debit"), "Type"),
        ("n;Amount\na;12,40\nb;250,00 CR\nc;7,60\n", '"CR"'),
        ("n;Amount\na;12,40 S\nb;250,00 S\nc;7,60 S\n", '"S"'),
    ],
)
def test_weak_evidence_is_reported_and_not_applied(read, sumfit, text, seen):
    found = read(text)
    assert found.amounts == UNSIGNED
    assert seen in found.notes
    ran = sumfit("match", "-", "--target", 230, stdin=text)
    assert "--negative" in ran.out.splitlines()[-1]


@pytest.mark.parametrize(
    "text",
    [
        "Student,Score,Grade\nAda,12.4,C\nBo,250,D\nCy,7.6,C\n",
        "Date,Supplier,Amount,Rating\n2031-03-02,a,12.40,C\n2031-03-03,b,250.00,D\n,c,7.60,D\n",
        "Ada,12.4,C\nBo,250,D\nCy,7.6,C\n",
        "Battery,Type,Weight\naa,C,12.4\nbb,D,250\ncc,C,7.6\n",
        "Name,Amount,Type\na,12.40,A\nb,250.00,C\nc,7.60,D\n",
        "Item,Amount\nDeposit,12.40\nHall,250.00\nCake,7.60\n",
        "Seat,Price\n12C,12.40\n14D,250\n15C,7.60\n",
        statement("Type", "credit", "credit"),
    ],
)
def test_look_alikes_are_left_alone(read, text):
    assert read(text) == (UNSIGNED, "")


def test_signed_amounts_keep_their_signs(read):
    assert read("n,Type,Amount\na,debit,-5\nb,credit,7\n") == ([-5, 7], "")
    assert read("n,Type,Amount\na,debit,5\nb,credit,-7\n") == ([5, -7], "")
    assert read("n,Type,Amount\na,debit,-5\nb,credit,7\n", "--sign", "Type").amounts == [-5, 7]


def test_signs_that_disagree_are_a_doubt_until_asked_for(read):
    text = "n,Type,Amount\na,debit,5\nb,credit,7\nc,debit,-1\nd,debit,2\n"
    assert read(text).amounts == [5, 7, -1, 2]
    assert "do not follow" in read(text).notes
    assert read(text, "--sign", "Type").amounts == [-5, 7, 1, -2]


@pytest.mark.parametrize(
    "cells",
    [
        "12.40DR|250.00CR|7.60DR",
        "12,40 S|250,00 H|7,60 S",
        "12.40 D|250.00 C|7.60 D",
        "$12.40 Dr.|$250.00 Cr.|$7.60 Dr.",
        "12.40 (Dr)|250.00 (Cr)|7.60 (Dr)",
        "12,40 EUR S|250,00 EUR H|7,60 EUR S",
        "12,40 € Af|250,00 € Bij|7,60 € Af",
        "DR 12.40|CR 250.00|DR 7.60",
        "12.40 DR|250.00|7.60 DR",
        "-12.40 DR|250.00 CR|-7.60 DR",
    ],
)
@pytest.mark.parametrize("layout", ["x;{}", "{}"])
def test_suffixes(read, cells, layout):
    assert read("\n".join(map(layout.format, cells.split("|")))).amounts == SIGNED


def test_flags_settle_what_the_file_does_not(read):
    odd = statement("Way", "gone", "came")
    assert read(odd) == (UNSIGNED, "")
    assert read(odd, "--sign", "Way", "--negative", "GONE") == (SIGNED, "")
    assert read(odd, "--negative", "gone") == (SIGNED, "")
    assert read(statement("", "", "CR"), "--sign", 4, "--negative", "") == (SIGNED, "")
    assert read(statement("Way", "-", ""), "--negative", "-").amounts == SIGNED
    assert read("5\n6 CR\n", "--negative", "cr").amounts == [5, -6]
    assert read("5 DR\n6 CR\n", "--unsigned").amounts == [5, 6]
    several = "n,Way,v\na,fee,1\nb,pay,2\nc,card,3\n"
    assert read(several, "--negative", "fee", "--negative", "card").amounts == [-1, 2, -3]


def test_a_filter_does_not_change_a_rows_sign(read):
    text = statement("Type", "debit", "credit")
    assert read(text, "--where", "Text!=b").amounts == amounts("-12.40 -7.60")


@pytest.mark.parametrize(
    "rows",
    [
        "a;12,40;\nb;;250,00\nc;7,60;",
        "a;-12,40;\nb;;250,00\nc;-7,60;",
        "a;12,40;0,00\nb;0,00;250,00\nc;10,00;2,40",
        "a;(12,40);-\nb;-;250\nc;(7,60)",
        "a;12,40;\nb;;250,00\nc;7,60;\nTotal;20,00;250,00",
    ],
)
def test_two_columns(read, rows):
    text = f"Text;Paid out;Paid in\n{rows}\n"
    assert read(text, "--debit", "paid out", "--credit", "3").amounts == SIGNED


def test_one_side_alone(read, refusal):
    text = "Text,Soll,Haben\na,5,\nb,,7\n"
    assert read(text, "--debit", "Soll").amounts == [-5]
    assert "--debit Soll --credit Haben" in read(text, "--column", "Soll").notes
    assert "--debit Soll --credit Haben" in refusal(text)


def test_no_digit_is_lost_to_a_sign(read):
    long = "1." + "3" * 60
    found = read(f"n,Out,In\na,{long},1\nb,{long},\n", "--debit", "Out", "--credit", "In")
    assert found.amounts == amounts(f"-0.{'3' * 60} -{long}")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--sign Way", '"came" and "gone"; name the words that mean money out with --negative'),
        ("--sign Way --negative goen", '"goen" is not in column "Way"'),
        ("--negative goen", "is in no column"),
        ("--sign Nope", '--sign "Nope" is not among'),
        ("--debit Amount --credit Amount", "the same column"),
        ("--debit Amount --column Amount", "not allowed with"),
        ("--sign Way --unsigned", "not allowed with"),
        ("--debit Amount --credit Way", 'row 2, column "Way": "gone" is not a number'),
    ],
)
def test_bad_flags(refusal, flags, message):
    assert message in refusal(statement("Way", "gone", "came"), *flags.split())
