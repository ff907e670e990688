"""Pickles that 7bebda2 wrote open whole, and fresh ones need nothing private to open."""

import copy
import dataclasses
import io
import json
import pickle
import pickletools
import tarfile
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
import pytest
from record_pickles import APPROXIMATE, EXACT, PROTOCOLS, RECORDED, WEIGHTS, describe, examples

import sumfit
from sumfit.schemes import WuChen

MEANINGS = json.loads((RECORDED / "pickles.json").read_text())
ORDINARY_MODULES = {"builtins", "copyreg", "_codecs", "decimal", "fractions", "numpy", "pandas"}


@cache
def stored():
    pickles = {}
    with tarfile.open(RECORDED / "pickles.tar.gz") as archive:
        for entry in archive:
            pickles.setdefault(entry.name.split("/")[0], []).append(
                archive.extractfile(entry).read()
            )
    return pickles


@pytest.fixture(scope="module")
def fresh():
    return examples()


def exact(amount):
    return Fraction(str(amount))


def check_result(result, twin):
    assert result == twin
    assert hash(result) == hash(twin)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.bound = 0
    listed = result.to_dict()
    for name in ("bound", "gap", "optimal", "status", "method", "stats"):
        assert listed[name] == getattr(result, name)
    if isinstance(result, sumfit.Selection):
        arrays = [result.indices, result.counts]
        assert [listed["indices"], listed["counts"]] == [array.tolist() for array in arrays]
        assert (listed["labels"], listed["total"]) == (result.labels, result.total)
    else:
        arrays = result.parts
        assert listed["parts"] == [part.tolist() for part in arrays]
        assert (listed["labels"], listed["totals"]) == (list(result.labels), list(result.totals))
        assert listed["difference"] == result.difference
    assert not any(array.flags.writeable for array in arrays)


def check_matches(matches, twin):
    picks = list(matches)
    assert (matches, hash(matches), len(matches)) == (twin, hash(twin), len(picks))
    assert matches[::-1] == picks[::-1] == [matches[-1 - i] for i in range(len(picks))]
    assert matches.to_dict()["matches"] == [pick.to_dict() for pick in picks]
    assert matches.to_dict()["complete"] is matches.complete
    for pick, other in zip(picks[:2], twin, strict=False):
        check_result(pick, other)


def check_sum_set(sums, values):
    members = sums.to_numpy().tolist()
    assert len(sums) == len(members)
    for member in members[:: len(members) // 8 + 1]:
        assert member in sums
        assert sums.at_most(member) == member
        total = sum(exact(values[i]) for i in sums.witness(member))
        assert abs(total - exact(member)) <= exact(sums.error)
    assert exact(members[-1]) + Fraction(1, 997) not in sums


def check_behaviour(value, twin, name):
    if isinstance(value, sumfit.Selection | sumfit.Partition):
        check_result(value, twin)
    elif isinstance(value, sumfit.Matches):
        check_matches(value, twin)
    elif isinstance(value, sumfit.SumSet):
        check_sum_set(value, EXACT[name][0])
    elif isinstance(value, WuChen):
        assert (value, hash(value)) == (twin, hash(twin))
        assert sumfit.partition(WEIGHTS, eps=0.01, method=value).gap <= 0.01
    elif isinstance(value, Exception):
        assert str(value) == value.args[0]
        check_behaviour(getattr(value, "best", None), getattr(twin, "best", None), name)


def test_every_public_type_was_recorded():
    assert stored().keys() == MEANINGS.keys()
    assert {meaning["type"] for meaning in MEANINGS.values()} == {
        *("Selection", "Partition", "Matches", "SumSet", "SmoothRounding", "WuChen"),
        *("InputError", "ResourceError"),
    }


@pytest.mark.parametrize("name", [name for name in MEANINGS if name not in APPROXIMATE])
def test_a_released_pickle_opens_whole_and_can_be_stored_again(name):
    meaning = dict(MEANINGS[name])
    shown = meaning.pop("repr")
    for data in stored()[name]:
        value = pickle.loads(data)
        again = pickle.loads(pickle.dumps(value))
        assert describe(value) == describe(again) == meaning
        assert repr(value).startswith(shown.removesuffix(")"))  # later fields may follow
        check_behaviour(value, again, name)


@pytest.mark.parametrize("name", APPROXIMATE)
def test_a_released_approximate_set_keeps_its_guarantee(name):
    values, cap, eps = APPROXIMATE[name]
    true_sums = {0}
    for value in map(exact, values):
        true_sums |= {total + value for total in true_sums}
    allowed = exact(eps) * (exact(cap) - min(true_sums))
    loaded = [pickle.loads(data) for data in stored()[name]]
    sums = loaded[0]
    assert all(describe(other) == describe(sums) for other in loaded)
    assert type(sums.error) is type(cap)
    assert exact(sums.error) <= allowed
    check_sum_set(sums, values)
    members = np.array([exact(member) for member in sums.to_numpy().tolist()])
    assert members[-1] <= exact(cap)
    for total in (total for total in true_sums if total <= exact(cap)):
        above = members.searchsorted(total)
        assert min(abs(members[max(above - 1, 0) : above + 1] - total)) <= exact(sums.error)


def names_in(data):
    """The (module, name) of each class or function that a pickle needs."""
    found = set()

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            found.add((module, name))
            return super().find_class(module, name)

    Watcher(io.BytesIO(data)).load()
    return found


def private_words(data):
    """Opcode arguments that name a private module of sumfit, or a private attribute."""
    words = {word for _, word, _ in pickletools.genops(data) if isinstance(word, str)}
    of_others = {"_reconstruct", "_frombuffer", "_new_Index"}  # NumPy's and pandas's own
    attributes = {word for word in words if word.startswith("_") and word.isidentifier()}
    return {word for word in words if word.startswith("sumfit._")} | attributes - of_others


def test_the_search_for_private_names_finds_those_of_the_released_pickles():
    for data in stored()["matches-int"]:
        assert any(word.startswith("sumfit._match.found") for word in private_words(data))
        assert "_found" in private_words(data)


@pytest.mark.parametrize("name", MEANINGS)
def test_a_fresh_pickle_names_nothing_private(name, fresh):
    value = fresh[name]
    public = {("sumfit", each) for each in sumfit.__all__} | {("sumfit.schemes", "WuChen")}
    for _, protocol in product(("untouched", "touched"), PROTOCOLS):
        data = pickle.dumps(value, protocol, fix_imports=False)
        assert private_words(data) == set()
        for module, _ in names_in(data) - public:
            assert module.split(".")[0] in ORDINARY_MODULES
        if protocol == PROTOCOLS[-1]:
            describe(value)  # fills the caches for the second round
    copies = [pickle.loads(pickle.dumps(value, protocol)) for protocol in PROTOCOLS]
    for twin in (*copies, copy.copy(value), copy.deepcopy(value)):
        assert describe(twin) == describe(value)


@pytest.mark.parametrize("name", ["selection-int", "partition-int", "matches-int", "sums-empty"])
def test_a_pickle_from_a_later_release_is_refused_by_name(name, fresh):
    value = fresh[name]
    version, fields = value.__getstate__()
    with pytest.raises(sumfit.InputError, match=f"format {version + 1}.*upgrade sumfit"):
        object.__new__(type(value)).__setstate__((version + 1, fields))


def test_many_matches_take_about_a_byte_an_item():
    matches = sumfit.find_subsets({f"row {i}": i for i in range(1, 41)}, 200, limit=20_000)
    data = pickle.dumps(matches)
    loaded = pickle.loads(data)
    sample = matches[::97]
    assert (len(loaded), loaded[::97]) == (20_000, sample)
    assert len(data) < 20_000 * (max(len(pick.indices) for pick in sample) + 3)


@pytest.mark.parametrize("size", [127, 129, 32_769])
def test_matches_keep_their_labels_and_leave_the_rest_of_the_input_behind(size):
    values = pd.Series([10**6] * (size - 2) + [1, 2], pd.date_range("2020", periods=size, freq="h"))
    matches = sumfit.find_subsets(values, size, tolerance=size, max_items=2, limit=None)
    data = pickle.dumps(matches)
    assert (len(matches), len(data) < 2000) == (3, True)
    assert pickle.loads(data) == matches
    assert pickle.loads(data)[2].labels == list(values.index[-2:])
