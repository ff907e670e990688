"""What each command prints, and the status that it ends with."""

import json
import random
from decimal import Decimal
from pathlib import Path

import pytest

import sumfit as library

LEDGERS = {
    "german": (
        "Offene Posten März\r\n\r\nBeleg;Kunde;Betrag\r\nR-101;Müller;1.250,40\r\n"
        "R-102;Söhne;89,90\r\nG-007;Müller;-120,15\r\nR-103;Weiß;2.004,00\r\n"
        "R-104;Söhne;310,05\r\n;;\r\n"
    ).encode("cp1252"),
    "american": (
        'Invoice,Customer,Amount\nR-101,Acme,"$1,250.40"\nR-102,=1+1,$89.90\n'
        'G-007,Acme,($120.15)\nR-103,Birch,"$2,004.00"\nR-104,Cole,$310.05\nTotal,,"$3,534.20"\n'
    ).encode("utf-8-sig"),
}
SEVEN = "15 79 99 6 69 82 32"
SEVEN_READ = "sumfit: read 7 rows from column 1, total 382\n"


def exact(text):
    return json.loads(text, parse_float=Decimal, parse_constant=pytest.fail)


def hard(count=80):
    rng = random.Random(1)
    values = [rng.getrandbits(100) for _ in range(count)]
    return "\n".join(map(str, values)), sum(values) // 2


@pytest.mark.parametrize("ledger", LEDGERS)
@pytest.mark.parametrize("target", ["1440.30", "1440,30", "1,440.30", "1.440,30", "$1 440.3"])
def test_ledgers_have_one_match(sumfit, ledger, target):
    Path("ledger.csv").write_bytes(LEDGERS[ledger])
    ran = sumfit("match", "ledger.csv", "--target", target, "--all", "--json")
    answer = exact(ran.out)
    assert ran.status == 0
    assert answer["complete"] is True
    assert [match["labels"] for match in answer["matches"]] == [["R-101", "G-007", "R-104"]]
    assert '"total": 1440.30,' in ran.out
    assert ("left out row 7: a total" in ran.err) == (ledger == "american")


def test_an_ambiguous_file_names_the_flag_that_settles_it(sumfit):
    text = "item;amount\na;1,250\nb;2,500\nc;3,750\n"
    ran = sumfit("subset-sum", "-", "--target", 5, stdin=text)
    assert (ran.status, ran.out) == (2, "")
    assert "--decimal" in ran.err
    for mark, total in [(",", 5), (".", 0)]:
        ran = sumfit("subset-sum", "-", "--target", 5, "--decimal", mark, "--json", stdin=text)
        assert exact(ran.out)["total"] == total


@pytest.mark.parametrize("target", ["-1250", "-1,250", "-1,250.00", "(1250)", "-$1250", "-1.25e3"])
def test_negative_and_grouped_targets(sumfit, target):
    ran = sumfit("match", "-", "--target", target, "--json", stdin="-1000\n-250\n7\n")
    assert exact(ran.out)["matches"][0]["total"] == -1250


@pytest.mark.parametrize(
    ("words", "stdin", "message"),
    [
        ("match - --target 1.250", "a;1,5\n", "write 1250 or 1.25"),
        ("match - --target 4.7kg", "700 MB\n20 MB\n", "is in kg, but the file's amounts are in MB"),
        ("match - --target five", "1 2", '--target "five" is not a number'),
        ("match - --target 1 --tolerance -1", "1 2", "tolerance"),
        ("match - --target 1 --limit 2 --all", "1 2", "not allowed with"),
        ("match missing.csv --target 1", "", "cannot read missing.csv"),
        ("match . --target 1", "", "cannot read ."),
        ("unbounded - --target 9", "n,v\na,1\nb,-2\n", "the amount in row 3 is -2"),
        ("partition - --eps 2", "1 2", "eps"),
        ("partition - --parts 0", "1 2", "--parts"),
        ("partition - --method magic", "1 2", "magic"),
        ("subset-sum - --target 9 --eps 0.1 --method fft", SEVEN, "--overshoot"),
        ("", "", "COMMAND"),
    ],
)
def test_bad_input_ends_with_2_and_its_cause(sumfit, words, stdin, message):
    ran = sumfit(*words.split(), stdin=stdin)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


@pytest.mark.parametrize(
    ("words", "status", "sentence"),
    [
        ("subset-sum --target 21", 0, "This is an exact match for 21."),
        ("subset-sum --target 150", 0, "No exact match exists; the closest below is 148."),
        (
            "subset-sum --target 150 --side above",
            0,
            "No exact match exists; the closest above is 151.",
        ),
        ("subset-sum --target 150 --side nearest", 0, "No exact match exists; the closest is 151."),
        ("unbounded --target 13", 0, "No exact match exists; the closest below is 12."),
        ("partition", 0, "The totals differ by 4; no split is more even."),
        ("match --target 150", 1, "No exact match exists; the closest sum is 151."),
        ("match --target 53 --max-items 2", 1, "No exact match of at most 2 rows exists."),
        ("match --target 53 --limit 2", 0, "This is the only exact match."),
        ("match --target 150 --tolerance 2 --all", 0, "These are the only 3 matches within 2."),
        (
            "match --target 150 --tolerance 2",
            0,
            "Found 1 match within 2; there may be more, which --all would list.",
        ),
    ],
)
def test_the_last_line_says_what_is_proved(sumfit, words, status, sentence):
    ran = sumfit(*words.split(), "-", stdin=SEVEN)
    assert (ran.status, ran.out.splitlines()[-1], ran.err) == (status, sentence, SEVEN_READ)


def test_uniqueness_is_qualified_when_equal_amounts_could_be_swapped(sumfit):
    assert "stand in" in sumfit("match", "-", "--target", 12, "--all", stdin="5 5 7").out
    assert "stand in" not in sumfit("match", "-", "--target", 10, "--all", stdin="5 5 7").out


def test_an_approximate_answer_claims_no_more_than_its_gap(sumfit):
    text, target = hard()
    words = "subset-sum", "-", "--target", target, "--eps", "0.001"
    answer = exact(sumfit(*words, "--json", stdin=text).out)
    sentence = sumfit(*words, stdin=text).out.splitlines()[-1]
    claimed = Decimal(sentence.partition("within ")[2].partition("%")[0]) / 100
    assert answer["gap"] <= claimed <= answer["gap"] * Decimal("1.1")
    assert "no exact match" not in sentence.lower()


@pytest.mark.parametrize("command", ["match", "subset-sum --eps 0"])
def test_a_time_limit_ends_with_3_and_says_so(sumfit, command):
    text, target = hard()
    ran = sumfit(*command.split(), "-", "--target", target, "--time-limit", 0.05, stdin=text)
    assert ran.status == 3
    assert "Stopped by a limit" in ran.out


def test_a_memory_limit_ends_with_3_and_names_its_flag(sumfit):
    text = "\n".join(str(10**7 + 7 * index**3) for index in range(99))
    words = "partition", "-", "--method", "bitset", "--memory-limit", "1M"
    ran = sumfit(*words, stdin=text)
    assert ran.status == 3
    assert "--memory-limit" in ran.err


def test_a_defect_does_not_pass_for_no_match(sumfit, monkeypatch):
    monkeypatch.setattr(library, "find_subsets", None)
    assert sumfit("match", "-", "--target", 1, stdin="1 2").status == 70


def test_json_is_the_result_with_the_files_labels(sumfit):
    text = "id,name,size\n1,a,3\n2,b,4\n3,c,8\n"
    words = "partition", "-", "--column", "SIZE", "--json"
    answer = exact(sumfit(*words, stdin=text).out)
    assert answer.keys() == library.partition([3, 4, 8]).to_dict().keys() | {"input"}
    assert (answer["totals"], answer["labels"]) == ([8, 7], [["c"], ["a", "b"]])
    assert exact(sumfit(*words, "--label", "id", stdin=text).out)["labels"] == [["3"], ["1", "2"]]


@pytest.mark.parametrize("amount", ["0.1000000000000000000000000000001", "7" * 5000], ids=len)
def test_every_digit_is_printed(sumfit, amount):
    words = "subset-sum", "-", "--target", amount
    assert f'"total": {amount},' in sumfit(*words, "--json", stdin=amount).out
    assert amount in sumfit(*words, stdin=amount).out.replace(",", "")


def test_a_label_cannot_steer_the_terminal(sumfit):
    ran = sumfit("match", "-", "--target", 5, stdin='n,v\n"a\x1b[2J\nb",5\n')
    assert "a\\x1b[2J b" in ran.out


def test_world_population_splits_evenly(sumfit, shared_data):
    population = shared_data / "files/population_2024.csv"
    ran = sumfit("partition", population, "--column", "Value", "--eps", "1e-6", "--json")
    larger, smaller = exact(ran.out)["totals"]
    assert smaller >= (1 - 1e-6) * ((larger + smaller) // 2)


@pytest.mark.parametrize(("label", "encoding"), [("Иванов", "cp1251"), ("北京公司", "gbk")])
def test_another_script_is_not_garbled_as_western_text(sumfit, label, encoding):
    Path("in.csv").write_bytes(f"name;amount\n{label};5\nb;7\n".encode(encoding))
    refused = sumfit("match", "in.csv", "--target", "5")
    assert (refused.status, "--encoding" in refused.err) == (2, True)
    assert label in sumfit("match", "in.csv", "--target", "5", "--encoding", encoding).out


def test_the_column_that_tells_all_rows_apart_labels_them(sumfit):
    Path("in.csv").write_text("customer,invoice,amount\nAcme,R-1,5\nAcme,R-2,7\nCole,R-3,1\n")
    ran = sumfit("match", "in.csv", "--target", "12", "--json")
    assert exact(ran.out)["matches"][0]["labels"] == ["R-1", "R-2"]


@pytest.mark.parametrize("text", ["a,1:30:99\nb,2:15:99\n", "who,paid\na,R 12\nb,R 3\n"])
def test_a_bad_cell_is_not_cut_into_a_number(sumfit, text):
    Path("in.csv").write_text(text)
    ran = sumfit("partition", "in.csv")
    assert (ran.status, "is not a number" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--eps 2", "--eps is 2.0, but must be 0, or a number"),
        ("--side above", "; --side nearest would"),
        ("--method wu-chen", "pass --overshoot with --side below, or use --method auto"),
    ],
)
def test_the_librarys_messages_are_worded_with_flags(sumfit, flags, message):
    Path("in.txt").write_text("3 5 9")
    assert message in sumfit("subset-sum", "in.txt", "--target", "99", *flags.split()).err


@pytest.mark.parametrize("parts", [2, 3])
def test_the_order_of_the_rows_does_not_change_the_parts(sumfit, parts):
    def split(rows):
        ran = sumfit("partition", "-", "--parts", parts, "--json", stdin="\n".join(rows))
        return [sorted(part) for part in exact(ran.out)["labels"]]

    rows = ["a,1", "b,1", "c,2", "d,2", "e,3", "f,3"]
    assert all(split(random.Random(seed).sample(rows, 6)) == split(rows) for seed in range(8))
